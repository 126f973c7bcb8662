// Finds the user's files for a program, and gives the program the routines that they tell of.
import { assemble, type AssembleOptions, type Assembly, type FileSource, withBuffers } from '../assembler';
import { DEFAULT_MCU, type Mcu, parseMcu } from '../avr/chips';
import { UserError } from '../errors';
import { lazy } from '../lazy';
import { type BuiltInFile, builtInFile, findRoutine } from '../mirtos';
import { type Descriptions, EXTRA_ROUTINES_FILE, isExtraRoutines, readDescriptions } from './descriptions';
import { type ExtraRoutines, extraRoutinesIn, preamble, problem, roomForBodies } from './extra-routines';
import { withStalePointers } from './pointer-files';
import { Remembered } from './remembered';
import { RoutineSet } from './routine-set';
import { vendorFiles, type VendorNumbers, vendorNumbersIn } from './vendor-numbers';

/** ExtraRoutines.Asm, read but not assembled, since that takes the program's chip. */
interface ExtraFile {
  readonly path: string;
  readonly text: string;
  readonly descriptions: Descriptions;
  /** Our .Def files, with stand-ins for the routines that only this file names. */
  readonly builtIn: (name: string) => BuiltInFile | undefined;
}

const sets = new WeakMap<Assembly, RoutineSet>();
const extraFiles = new Remembered<ExtraFile>();
const vendorNumbers = new Remembered<VendorNumbers>();
const extraRoutines = new Remembered<ExtraRoutines>();

function usersFile(name: string, folder: string, { files, includePaths = [] }: AssembleOptions): string | undefined {
  for (const each of [folder, ...includePaths]) {
    const spelt = files.list(each).find((entry) => entry.toLowerCase() === name.toLowerCase());
    const path = files.paths.resolve(each, spelt ?? name);
    if (textOf(files, path) !== undefined) return path;
  }
  return undefined;
}

/** Empty for a file that cannot be read, since assembling it will say why. */
function textOf(files: FileSource, path: string): string | undefined {
  try {
    return files.readText(path)?.text;
  } catch (error) {
    if (error instanceof UserError) return '';
    throw error;
  }
}

function readExtraFile(path: string | undefined, source: FileSource): ExtraFile | undefined {
  if (path === undefined) return undefined;
  return extraFiles.get(path, source, (files) => {
    const text = textOf(files, path) ?? '';
    const descriptions = readDescriptions(path, text);
    const unknown = descriptions.labels.filter(({ name, header }) => header && !findRoutine(name));
    const names = [...new Set(unknown.map(({ name }) => name))];
    const extended = new Map<BuiltInFile, BuiltInFile>();
    const builtIn = (name: string): BuiltInFile | undefined => {
      const file = builtInFile(name);
      if (file && !extended.has(file)) extended.set(file, file.withRoutines(names));
      return file && extended.get(file);
    };
    return { path, text, descriptions, builtIn };
  });
}

/** Assembles lines of ours as if they were a file in `folder`, unless nothing has changed since the last time. */
function fromLines<Value>(
  cache: Remembered<Value>,
  lines: readonly string[],
  folder: string,
  options: AssembleOptions,
  extra: ExtraFile | undefined,
  derive: (assembly: Assembly) => Value,
): Value {
  const { paths } = options.files;
  const path = paths.resolve(folder, '(definitions).Asm');
  const text = `${lines.join('\n')}\n`;
  const described = extra?.descriptions.labels.flatMap(({ name, header }) => (header ? name : []));
  return cache.get(JSON.stringify([path, text, options.includePaths, described]), options.files, (source) => {
    const files = withBuffers(source, (wanted) => (paths.same(wanted, path) ? text : undefined));
    return derive(assemble(path, { ...options, files, builtIn: extra?.builtIn }));
  });
}

/** What the program was assembled with wins over what lies near it. */
function gather(
  folder: string,
  options: AssembleOptions & { mcu: Mcu },
  extra?: ExtraFile,
  program?: Assembly,
): RoutineSet {
  const { mcu } = options;
  const names = vendorFiles(mcu).map(([name]) => name);
  const includes = names.map((name) => `.INCLUDE "${name}"`);
  const anyFound = extra !== undefined || names.some((name) => usersFile(name, folder, options));
  const near: VendorNumbers = anyFound
    ? fromLines(vendorNumbers, includes, folder, options, extra, vendorNumbersIn)
    : new Map();
  const own = lazy((): VendorNumbers => (program ? vendorNumbersIn(program) : new Map()));
  const numbers = lazy(() => new Map([...near, ...own()]));
  if (!extra) return new RoutineSet(numbers, undefined);

  const assignments = [...own()].flatMap(([name, { value }]) =>
    near.get(name)?.value === value ? [] : `${name} = ${value}`,
  );
  const room = roomForBodies(mcu, numbers());
  const assembled = fromLines(
    extraRoutines,
    preamble(mcu, extra.path, room, assignments),
    folder,
    options,
    extra,
    (whole) => extraRoutinesIn(whole, extra.path, extra.descriptions, numbers(), room),
  );
  const set = new RoutineSet(numbers, assembled);
  if (!sets.has(assembled.assembly)) sets.set(assembled.assembly, set);
  return set;
}

/** The routines for a program in `folder` that has no source, such as a .Hex, or that will be uploaded later. */
export function routinesNear(folder: string, options: AssembleOptions & { mcu: Mcu }): RoutineSet {
  return gather(folder, options, readExtraFile(usersFile(EXTRA_ROUTINES_FILE, folder, options), options.files));
}

function refusingExtraRoutines(assembly: Assembly): Assembly {
  const include = assembly.includes.find(({ kind, name }) => kind === 'file' && isExtraRoutines(name));
  if (!include) return assembly;
  const message = `Remove this line: ${EXTRA_ROUTINES_FILE} is found with no .INCLUDE, and its code must not reach a board.`;
  return { ...assembly, ok: false, diagnostics: [problem('error', message, include.place), ...assembly.diagnostics] };
}

/**
 * `assemble`, for a MIRTOS program: `routinesOf` then knows the user's .Def files, included or not, and
 * ExtraRoutines.Asm. Given that file itself, it gives the file's own assembly, whose image is for the emulator only.
 */
export function assembleProgram(mainPath: string, options: AssembleOptions): Assembly {
  const { files } = options;
  const path = files.paths.normalize(mainPath);
  const folder = files.paths.dirname(path);
  const isExtra = isExtraRoutines(path) && textOf(files, path) !== undefined;
  const extra = readExtraFile(isExtra ? path : usersFile(EXTRA_ROUTINES_FILE, folder, options), files);
  if (extra && isExtra) {
    const mcu = options.mcu ?? parseMcu(/^\s*PROCESSOR\s*=\s*(\d+)/m.exec(extra.text)?.[1]) ?? DEFAULT_MCU;
    return (gather(folder, { ...options, mcu }, extra).extra as ExtraRoutines).assembly;
  }
  const withExtra = { ...options, builtIn: extra?.builtIn };
  const assembly = withStalePointers(refusingExtraRoutines(assemble(path, withExtra)), withExtra);
  sets.set(assembly, gather(folder, { ...options, mcu: assembly.mcu }, extra, assembly));
  return assembly;
}

/** For an assembly that did not come from `assembleProgram`, only ours and those in the files that it includes. */
export function routinesOf(assembly: Assembly): RoutineSet {
  if (!sets.has(assembly))
    sets.set(
      assembly,
      new RoutineSet(
        lazy(() => vendorNumbersIn(assembly)),
        undefined,
      ),
    );
  return sets.get(assembly) as RoutineSet;
}
