/**
 * The definitions of another chip are included.
 *
 * ```asm
 * PROCESSOR = 328
 * .INCLUDE "SystemSRAM2560.Def"        ; Every variable in it is 0x100 too high for a 328P
 * ```
 *
 * The program assembles, but calls and stores go to the wrong addresses. The quick fix names the file for the chip in
 * use, or removes the line if that file is included too. To serve several chips, put each chip's includes in an
 * `.IF PROCESSOR == ...` block.
 */
import type { Assembly, Place } from '../../assembler';
import { CHIPS } from '../../avr/chips';
import { builtInFile, builtInFilesFor } from '../../mirtos';
import { fileNameOf } from '../../paths';
import type { Fix } from '../finding';
import { statementRemoved } from '../fixes/layout';
import { fixOf } from '../rewriting';
import { textAt } from '../source';
import type { Lint } from './lint';

const FAMILY = /^[A-Za-z]+/;

function includeFix(assembly: Assembly, place: Place, written: string, right: string): Fix[] {
  if (assembly.includes.some(({ name }) => builtInFile(fileNameOf(name))?.name === right))
    return fixOf(`Remove this, since ${right} is included`, [statementRemoved(assembly, place)]);
  const text = textAt(assembly, place);
  return text.includes(written)
    ? fixOf(`Include ${right} instead`, [{ place, text: text.replace(written, right) }])
    : [];
}

export const wrongChip: Lint = {
  code: 'wrong-chip',
  severity: 'warning',
  *check({ assembly }) {
    const { mcu, chipChoice } = assembly;
    for (const { name, place } of assembly.includes) {
      const written = fileNameOf(name);
      const file = builtInFile(written);
      if (file?.mcu === undefined || file.mcu === mcu) continue;
      const right = builtInFilesFor(mcu).find((each) => FAMILY.exec(each.name)?.[0] === FAMILY.exec(file.name)?.[0]);
      const decidedAt = chipChoice.by === 'option' ? undefined : chipChoice.place;
      yield {
        message: `${written} is for the ${CHIPS[file.mcu].name}, but the program is assembled for the ${CHIPS[mcu].name}.`,
        place,
        related: decidedAt ? [{ place: decidedAt, message: 'The chip is chosen here' }] : [],
        fixes: right ? includeFix(assembly, place, written, right.name) : [],
      };
    }
  },
};
