/**
 * A routine changes a register that its header lists under neither `Alters:` nor `Returns:`.
 *
 * ```asm
 * ; Purpose: Double a byte.
 * ; Passed:  R24 the byte
 * ; Returns: R24 twice that
 * ; Alters:  SREG
 * Double:                              ; R25 is changed too
 *    MOV     R25, R24
 *    ADD     R24, R25
 *    RET
 * ```
 *
 * Save the register, or add it to the header: the quick fix adds it under `Alters:`. Flags are not checked, and neither
 * is a header with no `Alters:`.
 */
import type { Place } from '../../assembler';
import { formatRegisterSet, SYSTEM_REGISTERS } from '../../mirtos';
import type { Fix } from '../finding';
import { possibleResults } from '../flow/effect';
import { ALL_SLOTS, FIRST_FLAG, nameSlots, slotsOf } from '../flow/slots';
import { isUnbalanced } from '../flow/stack-balance';
import type { Header } from '../headers/header';
import type { Program } from '../program';
import { fixOf } from '../rewriting';
import { linesOf } from '../source';
import { changesAt, type Lint } from './lint';

const REGISTERS = ALL_SLOTS.slice(0, FIRST_FLAG);

const ALTERS = /(\bAlters\s*:[ \t]*)((?:nothing|none)\b)?(.*)/i;

/** Edits the `Alters:` line that is nearest to the label and has the header's own words. */
function listFix({ assembly }: Program, { file, line: at }: Place, header: Header, names: string): Fix[] {
  const words = header.sections.find(({ title }) => title === 'Alters')?.text.split('\n')[0] ?? '';
  const lines = linesOf(assembly, file);
  const fits = (text: string): boolean => ALTERS.test(text) && text.includes(words);
  let line = at;
  while (/^\s*;/.test(lines[line + 1] ?? '')) line++;
  while (line >= 0 && !fits(lines[line])) line--;
  const match = ALTERS.exec(lines[line] ?? '');
  if (!match) return [];
  const start = match.index + match[1].length;
  const place = { file, line, start, end: start + (match[2]?.length ?? 0) };
  return fixOf(`Add ${names} under Alters:`, [{ place, text: match[2] ? names : `${names}, ` }]);
}

export const headerMismatch: Lint = {
  code: 'header-mismatch',
  severity: 'info',
  *check(program) {
    for (const { routine, exits, isExtension } of program.flow.routines) {
      const { header, label, role, name } = routine;
      const results = header?.alters && possibleResults(header);
      if (!header || !results || !label || isExtension) continue;
      // An entry point's system registers are the business of callee-saved.
      const excused = [...results, ...slotsOf(header.mentions.Alters), ...(role === 'called' ? [] : SYSTEM_REGISTERS)];
      const sound = exits.filter((exit) => exit.how !== 'unknown' && !isUnbalanced(exit));
      const { changed, related } = changesAt(
        program,
        sound,
        REGISTERS.filter((register) => !excused.includes(register)),
      );
      if (changed.length === 0) continue;
      yield {
        message: `${name} changes ${nameSlots(changed)}, which its header does not list.`,
        place: label.definitions[0],
        related,
        fixes: listFix(program, label.definitions[0], header, formatRegisterSet({ registers: changed, flags: [] })),
      };
    }
  },
};
