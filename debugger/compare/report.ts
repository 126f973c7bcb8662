import { CHIPS } from '../../core/avr/chips';
import { counted, hexDigits } from '../../core/numbers';
import { version } from '../../package.json';
import type { Comparison } from './compare';

export function summarize({ checks, differences: { length } }: Comparison): string {
  return length === 0
    ? `The board and the emulator agree in ${checks > 1 ? 'all ' : ''}${counted(checks, 'check')}.`
    : `The board differs from the emulator in ${length} of ${counted(checks, 'check')}.`;
}

/** Between bars and with its control characters spelt out, since a difference may be a space or a line end. */
function side(name: string, lines: readonly string[]): string[] {
  const visible = (line: string): string =>
    line.replace(/[^ -~]/g, (odd) => (odd === '\r' ? '\\r' : `\\x${hexDigits(odd.charCodeAt(0), 2)}`));
  return lines.map((line, index) => `  ${(index === 0 ? name : '').padEnd(10)}|${visible(line)}|`);
}

export function formatReport(comparison: Comparison): string {
  return [
    `mirtos compare ${version}, on an ${CHIPS[comparison.mcu].name}`,
    'This report holds no serial number, password or EEPROM contents.',
    '',
    summarize(comparison),
    ...comparison.notes,
    ...comparison.differences.flatMap(({ title, emulator, board }) => [
      '',
      title,
      ...side('Emulator:', emulator),
      ...side('Board:', board),
    ]),
    '',
  ].join('\n');
}
