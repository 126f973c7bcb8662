import { DEFAULT_MCU } from '../avr/chips';
import { fileNameOf } from '../paths';
import type { AssembleOptions, Assembly, Diagnostic, Include, Place } from './assembly';
import { Budget, LimitExceeded, LIMITS } from './diagnostics/limits';
import { Problem, Reporter, type Site } from './diagnostics/reporter';
import { linkedProgram } from './link/image';
import { type ChosenChip, layOut } from './link/layout';
import { Pass } from './pass/pass';
import { notAFile } from './sources/file-source';
import { Loader } from './sources/loader';
import type { Source } from './sources/parsed-file';
import { PROCESSOR } from './statements/definitions';
import { runFile } from './statements/directives/includes';
import { runItems } from './statements/dispatch';
import { closeConditionals } from './statements/macros/expand';

/** The user cannot mend a built-in file, and may not see it, so its messages go to the line that includes it. */
function outOfBuiltIns(diagnostic: Diagnostic, includes: readonly Include[]): Diagnostic {
  const includeOf = ({ file }: Place): Include | undefined =>
    includes.find(({ kind, path }) => kind === 'built-in' && path === file);
  let { place } = diagnostic;
  for (let include; (include = includeOf(place));) place = include.place;
  if (place === diagnostic.place) return diagnostic;
  const message = `In ${fileNameOf(diagnostic.place.file)}: ${diagnostic.message}`;
  const related = [{ place: diagnostic.place, message: 'In this line.' }, ...(diagnostic.related ?? [])];
  return { ...diagnostic, place, message, related, replacement: undefined };
}

function resultOf(
  path: string,
  pass: Pass,
  chip: ChosenChip,
  program: ReturnType<typeof linkedProgram>,
  report = pass.report,
): Assembly {
  const files = pass.files.size > 0 ? [...pass.files] : [{ path, lines: [''], builtIn: false }];
  const includes = [...pass.includes.values()];
  const diagnostics = report.diagnostics(
    files.map((file) => file.path),
    (diagnostic) => outOfBuiltIns(diagnostic, includes),
  );
  return {
    path,
    ...chip,
    ...program,
    ok: diagnostics.every(({ severity }) => severity !== 'error'),
    diagnostics,
    macros: pass.macros.all,
    files,
    includes,
    inactive: pass.conditionals.inactive,
    standIns: [...pass.standIns.values()],
  };
}

/** An assembly that could not be finished has one error and no program: all else would be an effect of the same cause. */
function abandoned(path: string, pass: Pass, { code, message }: Problem, site: Site): Assembly {
  const report = new Reporter();
  report.error(code, message, site);
  const chip: ChosenChip = {
    mcu: pass.forcedMcu ?? DEFAULT_MCU,
    chipChoice: { by: pass.forcedMcu ? 'option' : 'default', place: undefined },
  };
  return resultOf(path, pass, chip, { image: [], eeprom: [], statements: [], sram: [], symbols: new Map() }, report);
}

function runPass(pass: Pass, main: Source): ChosenChip {
  if (pass.forcedMcu) pass.symbols.entry(PROCESSOR).binding.set(pass.forcedMcu, undefined);
  runFile(pass, main, (items) => runItems(pass, items));
  closeConditionals(pass, 0);
  return layOut(pass);
}

/**
 * Assembles and links a program. Bad input gives diagnostics, never an exception.
 *
 * Operands are filled in after the layout, so most programs take one pass. Another is needed only when the layout
 * itself asked about something further on, as `.ifdef ALoop` does, and got the wrong answer.
 */
export function assemble(mainPath: string, options: AssembleOptions): Assembly {
  const { files, mcu } = options;
  const path = files.paths.normalize(mainPath);
  const budget = new Budget();
  const loader = new Loader(path, options, budget);
  const top: Site = { place: { file: path, line: 0, start: 0, end: 0 }, expansion: undefined };
  let pass = new Pass(loader, budget, mcu, undefined);
  try {
    const main = loader.source(path);
    if (!main) throw new Problem('unreadable-file', notAFile(files, path));
    for (let count = 1; ; count++) {
      const chip = runPass(pass, main);
      const place = pass.wrongAssumption();
      if (!place) return resultOf(path, pass, chip, linkedProgram(pass, chip.mcu));
      if (count === LIMITS.passes) {
        const message = `The layout has not settled after the limit of ${count} passes: what this line assembles changes the value that it depends on.`;
        return abandoned(path, pass, new Problem('unstable-layout', message), { place, expansion: undefined });
      }
      pass = new Pass(loader, budget, mcu, pass);
    }
  } catch (problem) {
    if (problem instanceof Problem) return abandoned(path, pass, problem, top);
    if (!(problem instanceof LimitExceeded)) throw problem;
    return abandoned(path, pass, new Problem('limit-exceeded', problem.message), pass.item ? pass.site : top);
  }
}
