// .Def files of our own in the shape of the vendor's: all 128 routines, at numbers that are not the stand-ins.
import type { Mcu } from '../../core/avr/chips';
import { builtInFile, FLASH_MAPS, allRoutines } from '../../core/mirtos';
import { hex } from '../../core/numbers';

const OURS = allRoutines()
  .map(({ name }) => name)
  .filter((name) => name !== 'SoftVector');

/** Made-up names for the routines that the catalogue lacks: Mystery0, Mystery1 and so on. */
export const UNKNOWN_ROUTINES = Array.from({ length: 128 - OURS.length }, (_, n) => `Mystery${n}`);
const NAMES = [...OURS, ...UNKNOWN_ROUTINES];

export const EACH_MAIN_POINTER = 0x40;

/** PushAll keeps its documented 0. */
export const vendorIndex = (name: string) => (NAMES.indexOf(name) * 37) % 128;
export const vendorAddress = (name: string, mcu: Mcu = 328) =>
  FLASH_MAPS[mcu].systemStart + 0x20 + 0x3e * vendorIndex(name);
export const vendorComment = (name: string) => `What the vendor says of ${name}`;

/** The ways in which people save a file. `form` gives the bytes of its text. */
export const SAVED_FORMS = {
  plain: (text: string) => Buffer.from(text),
  windows: (text: string) => Buffer.from(`; Copyright \xA9\n${text}\x1A`.replaceAll('\n', '\r\n'), 'latin1'),
  'utf-8 with a mark': (text: string) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`),
  'utf-16': (text: string) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  '.equ and tabs': (text: string) => Buffer.from(text.replace(/^(\w+) += /gm, '\t.EQU\t$1,\t')),
};

function copyOf(name: string): string {
  return [...builtInFile(name)!.definitions.values()].map((each) => `${each.name} = ${each.value}\n`).join('');
}

/** Texts by `prefix` and file name, for `memoryFiles` or `temporaryFolder`. The variables and bits keep our numbers. */
export function vendorFiles(mcu: Mcu = 328, prefix = ''): Record<string, string> {
  const lines = (line: (name: string) => string) =>
    NAMES.map((name) => `${line(name)} ; ${vendorComment(name)}\n`).join('');
  const files = {
    [`Addresses${mcu}.Def`]: `ASoftVector = 0\n${lines((name) => `A${name} = ${hex(vendorAddress(name, mcu), 4)}`)}`,
    'Indices.Def': lines((name) => `I_${name} = ${vendorIndex(name)}`),
    'CommonDefs.Def': copyOf('CommonDefs.Def'),
    [`SystemSRAM${mcu}.Def`]: copyOf(`SystemSRAM${mcu}.Def`),
    'SystemEEPROM.Def': `${copyOf('SystemEEPROM.Def')}EEfptrEachMain = ${EACH_MAIN_POINTER}\n`,
  };
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [prefix + name, text]));
}
