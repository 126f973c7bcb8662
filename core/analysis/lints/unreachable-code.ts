/**
 * Instructions follow a jump or a return, and have no label by which anything could reach them.
 *
 * ```asm
 *    SBI     PORTB, 5
 *    RET
 *    CBI     PORTB, 5                  ; Never runs
 *    RET
 * ```
 *
 * Labelled code is never reported, since MIRTOS or another program may enter it. Nor are tables of jumps, the code
 * after an indirect jump, `NOP` used as filler, the unused end of a macro, or code that `.ORG` or a table of interrupt
 * vectors gives an address of its own.
 *
 * There is no quick fix, because the slip may be the code, the jump above it, or a label that is missing.
 */
import { counted } from '../../numbers';
import { reportAt, siteOf } from '../source';
import type { Lint } from './lint';

export const unreachableCode: Lint = {
  code: 'unreachable-code',
  severity: 'warning',
  *check({ assembly, graph: { instructions, next }, routines: { deadStarts, root } }) {
    // After an error, the branch that reaches it may be the line that could not be read.
    if (!assembly.ok) return;
    for (const start of deadStarts) {
      let end = start;
      while (next[end] === end + 1 && root[end + 1] === start) end++;
      const dead = instructions.slice(start, end + 1).filter(({ form }) => form.mnemonic !== 'NOP');
      const before = instructions[start - 1];
      const first = dead.find((statement) => !statement.expansion || siteOf(statement) !== siteOf(before));
      if (!first) continue;
      const what =
        dead.length === 1 ? 'This instruction' : `This and the next ${counted(dead.length - 1, 'instruction')}`;
      yield {
        message: `${what} can never run: nothing leads past the ${before.form.mnemonic} above.`,
        ...reportAt(first),
        unnecessary: true,
      };
    }
  },
};
