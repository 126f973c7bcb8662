// Looks over a folder of the vendor's .Def files, as the user has saved them.
import { assemble, type AsmSymbol, withBuffers } from '../core/assembler';
import { CHIPS, DEFAULT_MCU } from '../core/avr/chips';
import { BUILT_IN_FILES, type BuiltInFile } from '../core/mirtos';
import { counted } from '../core/numbers';
import { hostPaths, nodeFiles } from './files';

export interface VendorSurvey {
  /** The folder that was named, or the one inside it that has the files, as after unpacking an archive. */
  readonly folder: string;
  readonly found: readonly { readonly name: string; readonly remark: string }[];
  readonly faulty: readonly { readonly name: string; readonly remark: string }[];
  /** Saved under a name that no `.INCLUDE` finds, such as `Indices.Def.txt`. */
  readonly misnamed: readonly { readonly name: string; readonly savedAs: string }[];
  readonly missing: readonly BuiltInFile[];
}

const MOST_SUBFOLDERS = 200;
const WEB_PAGE = /^\s*(?:<!doctype|<html|<\?xml|<head|<pre|<body)/i;
const WEB_PAGE_REMARK = 'it is a web page; save the file itself, as plain text';

function entryFor({ name }: BuiltInFile, entries: readonly string[]): string | undefined {
  const asBrowsersSave = new RegExp(`^${name.replace('.Def', '')}(?: ?\\(\\d+\\)|[._]def|\\.txt|\\.html?)+$`, 'i');
  const same = entries.find((entry) => entry.toLowerCase() === name.toLowerCase());
  return same ?? entries.findLast((entry) => asBrowsersSave.test(entry));
}

function folderWithFiles(named: string): string {
  const count = (folder: string): number => {
    const entries = nodeFiles.list(folder);
    return BUILT_IN_FILES.filter((file) => entryFor(file, entries)).length;
  };
  if (count(named) > 0) return named;
  const inside = nodeFiles
    .list(named)
    .slice(0, MOST_SUBFOLDERS)
    .map((name) => hostPaths.resolve(named, `./${name}`));
  return inside.reduce((best, folder) => (count(folder) > count(best) ? folder : best), named);
}

/** The names that the file defines, or why it cannot be used. It may rest on the two files that programs include first. */
function namesIn(path: string, { name, mcu = DEFAULT_MCU }: BuiltInFile): AsmSymbol[] | string {
  const first = ['BinDefs.Def', 'CommonDefs.Def'];
  const includes = [
    ...first.slice(0, first.includes(name) ? first.indexOf(name) : undefined),
    hostPaths.basename(path),
  ];
  const main = hostPaths.resolve(hostPaths.dirname(path), '(survey).Asm');
  const text = includes.map((each) => `.INCLUDE "${each}"\n`).join('');
  const files = withBuffers(nodeFiles, (wanted) => (hostPaths.same(wanted, main) ? text : undefined));
  const assembly = assemble(main, { files, mcu });
  const isOwn = ({ file }: { file: string }): boolean => hostPaths.same(file, path);
  if (
    WEB_PAGE.test(
      assembly.files
        .find((file) => hostPaths.same(file.path, path))
        ?.lines.slice(0, 20)
        .join('') ?? '',
    )
  )
    return WEB_PAGE_REMARK;
  const error = assembly.diagnostics.find(
    ({ severity, place }) =>
      severity === 'error' && (isOwn(place) || (place.file === main && place.line === includes.length - 1)),
  );
  if (error) return `${isOwn(error.place) ? `line ${error.place.line + 1}: ` : ''}${error.message.replace(/\.$/, '')}`;
  const own = [...assembly.symbols.values()].filter(({ definitions }) => definitions.some(isOwn));
  return own.length > 0 ? own : 'it defines no name';
}

function judge(path: string, file: BuiltInFile): { usable: boolean; remark: string } {
  const symbols = namesIn(path, file);
  if (typeof symbols === 'string') return { usable: false, remark: symbols };
  const prefix = file.name.startsWith('Addresses') ? 'A' : file.name === 'Indices.Def' ? 'I_' : undefined;
  if (prefix === undefined) return { usable: true, remark: counted(symbols.length, 'name') };
  const routines = symbols.filter(({ name }) => name.startsWith(prefix));
  if (routines.length === 0) return { usable: false, remark: `it has no name that starts with ${prefix}` };
  const chip = file.mcu && CHIPS[file.mcu];
  const beyond = chip && routines.find(({ value = 0 }) => value >= chip.flashBytes);
  if (beyond)
    return {
      usable: false,
      remark: `${beyond.name} is beyond the FLASH of the ${chip.name}, so it is for another chip`,
    };
  const [one, many] = file.mcu ? ['address', 'addresses'] : ['index', 'indices'];
  return { usable: true, remark: counted(routines.length, one, many) };
}

export function surveyVendorFiles(named: string): VendorSurvey {
  const folder = folderWithFiles(named);
  const entries = nodeFiles.list(folder);
  const present = BUILT_IN_FILES.flatMap((file) => {
    const savedAs = entryFor(file, entries);
    if (savedAs === undefined) return [];
    const isNamedRight = savedAs.toLowerCase() === file.name.toLowerCase();
    return { name: file.name, savedAs, isNamedRight, ...judge(hostPaths.resolve(folder, savedAs), file) };
  });
  return {
    folder,
    found: present.filter(({ usable, isNamedRight }) => usable && isNamedRight),
    faulty: present.filter(({ usable }) => !usable).map(({ savedAs, remark }) => ({ name: savedAs, remark })),
    misnamed: present.filter(({ usable, isNamedRight }) => usable && !isNamedRight),
    missing: BUILT_IN_FILES.filter(({ name }) => !present.some((each) => each.name === name)),
  };
}

/** A paragraph for each kind of finding. */
export function describeSurvey({ found, faulty, misnamed, missing }: VendorSurvey): string {
  const hasStandIns = ({ definitions }: BuiltInFile): boolean =>
    [...definitions.values()].some(({ evidence }) => evidence === 'stand-in');
  const names = (files: readonly BuiltInFile[]): string[] => files.map(({ name }) => name);
  const paragraphs: [string, string[]][] = [
    ['Found', found.map(({ name, remark }) => `${name} (${remark})`)],
    ['Cannot be used', faulty.map(({ name, remark }) => `${name} (${remark})`)],
    ['Saved under another name', misnamed.map(({ name, savedAs }) => `${savedAs} (for ${name})`)],
    ['Missing, so a program that needs one stays for the emulator only', names(missing.filter(hasStandIns))],
    [
      'Missing, but needed only for names that the built-in ones lack',
      names(missing.filter((file) => !hasStandIns(file))),
    ],
  ];
  return paragraphs
    .flatMap(([title, items]) => (items.length > 0 ? `${title}: ${items.join(', ')}.` : []))
    .join('\n\n');
}
