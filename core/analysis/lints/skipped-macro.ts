/**
 * A skip is followed by a macro or a repeat block of several instructions, of which it skips only the first.
 *
 * ```asm
 * .MACRO Pulse
 *    SBI     PORTB, 5
 *    CBI     PORTB, 5
 * .ENDM
 *    SBIC    PINB, 0
 *    Pulse                             ; The CBI always runs
 *    RET
 * ```
 *
 * The quick fix skips on the opposite condition, over a jump past the macro.
 */
import type { Expansion, Statement } from '../../assembler';
import type { Fix } from '../finding';
import { linesBelow } from '../fixes/layout';
import type { Program } from '../program';
import { fixOf, jumpPast, roomAround, siteSpan } from '../rewriting';
import { reportAt } from '../source';
import type { Lint } from './lint';

/** Each run of a repeat block is an expansion of its own, and they count as one. */
function isIn(statement: Statement | undefined, { call, parent }: Expansion): boolean {
  let each = statement?.expansion;
  while (each && (each.call !== call || each.parent !== parent)) each = each.parent;
  return each !== undefined;
}

/** The outermost macro call or repeat block that a statement is in and the one before it is not. */
function macroOpenedBy(statement: Statement, previous: Statement): Expansion | undefined {
  let macro: Expansion | undefined;
  for (let each = statement.expansion; each && !isIn(previous, each); each = each.parent) macro = each;
  return macro;
}

function jumpFix(program: Program, node: number, { kind, name, parent }: Expansion): Fix[] {
  const span = siteSpan(program, node + 1);
  if (kind !== 'macro' || parent || roomAround(program, span) !== 'once') return [];
  const [edits, label] = jumpPast(program, span, `After${name.replace(/\W/g, '')}`);
  return fixOf(`Jump past the whole of ${name}`, [...edits, linesBelow(program, node, span.place, [label])]);
}

export const skippedMacro: Lint = {
  code: 'skipped-macro',
  severity: 'warning',
  *check(program) {
    const { instructions, transfers, next } = program.graph;
    for (const node of transfers) {
      const skip = instructions[node];
      const macro = skip.form.flow === 'skip' && next[node] === node + 1 && macroOpenedBy(instructions[node + 1], skip);
      if (!macro || !isIn(instructions[node + 2], macro)) continue;
      yield {
        message: `${skip.form.mnemonic} skips only the first instruction of ${macro.name}, and the rest always runs.`,
        ...reportAt(skip, [{ place: macro.call, message: 'It is expanded here' }]),
        fixes: jumpFix(program, node, macro),
      };
    }
  },
};
