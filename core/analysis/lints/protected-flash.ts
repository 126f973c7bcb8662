/**
 * Code or data lies in page 0, in the system area, or past the end of the chip.
 *
 * ```asm
 * .ORG 0x4000
 *    RET                               ; On a 328P, user code ends at 0x3EFF
 * ```
 *
 * Page 0 (0x00 to 0xFF) holds SoftVector, and a program with no `.ORG` lands there. The user area ends at 0x3EFF on
 * the 328P, 0x1ADFF on the 1284P and 0x3ABFF on the 2560; these ends are inferred from where the manual puts the
 * master copy of page 0. An upload refuses such an image. Past the end of the chip, this is an error. A program that
 * is not for MIRTOS may use all of its chip.
 *
 * There is no quick fix for an address that you chose, because only your board can tell which is free. A program with no
 * `.ORG` is offered the one that the templates have.
 */
import type { Assembly, SourceFile } from '../../assembler';
import { CHIPS } from '../../avr/chips';
import { FLASH_MAPS, FREE_ORIGIN } from '../../mirtos';
import { hex } from '../../numbers';
import type { Fix } from '../finding';
import { runsIn } from '../flow/graph';
import { fixOf } from '../rewriting';
import { insertLineAbove, linesOf, reportAt, siteOf } from '../source';
import type { Lint } from './lint';

const ORIGIN = /^[^;]*\.org\b/i;

/** Above the first statement, its labels and their header. */
function originFix(assembly: Assembly): Fix[] {
  const { file, line: first } = siteOf(assembly.statements[0]);
  const hasOrigin = ({ builtIn, lines }: SourceFile): boolean => !builtIn && lines.some((text) => ORIGIN.test(text));
  const lines = linesOf(assembly, file);
  if (file !== assembly.path || assembly.files.some(hasOrigin)) return [];
  const labels = [...assembly.symbols.values()].filter(
    ({ kind, memory, value }) => kind === 'label' && memory === 'flash' && value === 0,
  );
  let line = Math.min(
    first,
    ...labels.flatMap(({ definitions }) => definitions.flatMap((place) => (place.file === file ? place.line : []))),
  );
  while (/^\s*;/.test(lines[line - 1] ?? '')) line--;
  if (lines[line - 1]?.trimEnd().endsWith('*/'))
    line = Math.max(
      0,
      lines.findLastIndex((text, at) => at < line && text.includes('/*')),
    );
  const text = `.ORG ${hex(FREE_ORIGIN)}`;
  return fixOf(`Add ${text}`, [{ ...insertLineAbove({ file, line }, text), movesCode: true }]);
}

export const protectedFlash: Lint = {
  code: 'protected-flash',
  severity: 'warning',
  *check({ assembly, graph, kind }) {
    const { mcu, image, diagnostics } = assembly;
    const { name, flashBytes } = CHIPS[mcu];
    const { userStart, userEnd } = FLASH_MAPS[mcu];
    const advice = kind === 'mirtos' ? ` Use .ORG to put it between ${hex(userStart)} and ${hex(userEnd - 1)}.` : '';
    const areas = [
      { start: 0, end: userStart, where: 'in page 0, which holds SoftVector and the system’s constants' },
      { start: userEnd, end: flashBytes, where: `in the system area of the ${name}` },
      { start: flashBytes, end: Infinity, where: `past the end of the ${name}’s FLASH` },
    ].slice(kind === 'mirtos' ? 0 : -1);
    // An `.ORG` that failed, or was in a conditional that did, leaves the code at 0.
    const lostOrigin = diagnostics.some(({ severity, place }) => {
      const first = graph.statements[0]?.place;
      return severity === 'error' && place.file === first?.file && place.line < first.line;
    });
    for (const { where, ...area } of areas) {
      for (const { address, statement } of runsIn(image, graph, area)) {
        if (address === 0 && lostOrigin) continue;
        yield {
          severity: area.end === Infinity ? 'error' : 'warning',
          message: `Address ${hex(address, 4)} is ${where}.${advice}`,
          ...reportAt(statement),
          topic: where,
          fixes: address === 0 ? originFix(assembly) : [],
        };
      }
    }
  },
};
