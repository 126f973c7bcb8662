// Walks a program's lines, and those of its includes, through the translator of its dialect.
import { type AssembleOptions, Budget, LimitExceeded, LIMITS, Loader, notAFile, Problem, quoted } from '../assembler';
import { DEFAULT_MCU, type Mcu } from '../avr/chips';
import { UserError } from '../errors';
import type { TextEncoding } from '../text/decode';
import { includedName, opensAtmelsData, segmentOf, statementOf } from './atmel/statement';
import { AtmelTranslator } from './atmel/translator';
import { chipInclude } from './chip-names';
import { dialectOf, isAtmel, isMirtos } from './dialect';
import { Draft, type Includer, type Translator } from './draft';
import { type Dialect, type Line, linesOf, textOf } from './line';
import { PreprocessorTranslator } from './preprocessor/translator';

/** Whole lines of one of the program's files, counted from 0. */
export interface Selection {
  readonly file: string;
  readonly first: number;
  readonly last: number;
}

export interface ConvertOptions extends AssembleOptions {
  /** Converts only these lines. The rest is read for what its names are. */
  readonly only?: Selection;
}

export interface ConvertedProgram {
  readonly drafts: readonly Draft[];
  readonly dialect: Dialect;
  readonly lineEnd: string;
  encodingOf(line: Line): TextEncoding;
}

export function* everyDraft(drafts: readonly Draft[]): Generator<Draft> {
  for (const draft of drafts) {
    yield draft;
    if (draft.included) yield* everyDraft(draft.included);
  }
}

/**
 * A macro is converted whole, and with its calls, since the form of their arguments changes with it. So is a `.dseg` or
 * an `.eseg`, since nothing else shows that its `.byte` lines are Atmel's.
 */
function selectedLines(lines: readonly Line[], { first, last }: Selection): Set<number> {
  const selected = new Set(lines.filter((line) => line.last >= first && line.first <= last));
  const statements = lines.map(statementOf);
  const usedInData = new Set<string | undefined>();
  const starts = statements.flatMap((statement, index) => (segmentOf(statement) ? index : []));
  starts.forEach((start, index) => {
    if (!opensAtmelsData(statements[start])) return;
    const block = lines.slice(start, starts[index + 1]);
    if (!block.some((line) => selected.has(line))) return;
    for (const line of block) selected.add(line);
    for (const { key } of statements.slice(start, starts[index + 1])) usedInData.add(key);
  });
  const names = new Set<string | undefined>();
  let opening = -1;
  statements.forEach(({ key }, index) => {
    if (key === '.macro') opening = index;
    if (opening < 0 || (key !== '.endm' && key !== '.endmacro')) return;
    const macro = lines.slice(opening, index + 1);
    const name = statements[opening].tokens[0]?.text.toLowerCase();
    if (usedInData.has(name) || (macro.some((line) => selected.has(line)) && macro.some(isAtmel))) {
      for (const line of macro) selected.add(line);
      names.add(name);
    }
    opening = -1;
  });
  return new Set(
    lines.filter((line, index) => selected.has(line) || names.has(statements[index].key)).map((line) => line.first),
  );
}

/** For a program that was only assumed to be Atmel's. */
function warnOfDoubling({ line, code, warnings }: Draft): void {
  const { key } = statementOf(line);
  if (!code || (key[0] === '.' && key !== '.org')) return;
  const [before, after] = [textOf(line.tokens).trim(), code.at(-1)?.trim() ?? ''];
  const numbersIn = (text: string): string => (text.match(/\b\d\w*/g) ?? []).map(Number).join();
  if (numbersIn(before) === numbersIn(after)) return;
  warnings.push(
    `The file does not show its dialect, so it was read as Atmel's, whose FLASH addresses are doubled: ${quoted(before)} became ${quoted(after)}. If it is GNU's, use it as it was.`,
  );
}

class Walker implements Includer {
  private readonly budget = new Budget();
  private readonly loader: Loader;
  private readonly files = new Map<string, readonly Line[]>();
  private readonly encodings = new Map<string, TextEncoding>();
  private selected: { file: string; lines: Set<number> } | undefined;
  private depth = 0;
  private dialect: Dialect = 'atmel';
  private translator!: Translator;

  constructor(
    private readonly path: string,
    private readonly options: ConvertOptions,
  ) {
    this.loader = new Loader(path, options, new Budget());
  }

  convert(): ConvertedProgram {
    const { path, options } = this;
    const main = this.loader.source(path);
    if (!main) throw new UserError(notAFile(options.files, path));
    const judged = options.only ? (this.loader.source(options.only.file) ?? main) : main;
    const judgedLines = linesOf(judged.path, judged.lines, 'atmel');
    if (options.only) this.selected = { file: judged.path, lines: selectedLines(judgedLines, options.only) };
    const hasAtmelPart = !options.only && judgedLines.some(isMirtos) && this.includesAtmel(judgedLines);
    const dialect = hasAtmelPart ? 'atmel' : dialectOf(judged.path, judgedLines, (line) => this.isSelected(line));
    this.dialect = dialect;
    const lines = this.read(main);
    this.translator =
      dialect === 'atmel'
        ? new AtmelTranslator(lines, this, {
            mcu: options.mcu,
            isSelected: options.only && ((line) => this.isSelected(line)),
          })
        : new PreprocessorTranslator(lines, this, options.mcu ?? DEFAULT_MCU);
    const drafts = this.walk(lines);
    if (dialect === 'atmel' && ![...this.files.values()].flat().some(isAtmel))
      for (const draft of everyDraft(drafts)) warnOfDoubling(draft);
    this.addChipNames([...everyDraft(drafts)], this.translator.mcu);
    return {
      drafts,
      dialect,
      lineEnd: main.text.includes('\r\n') ? '\r\n' : '\n',
      encodingOf: (line) => this.encodingOf(line),
    };
  }

  linesOf(name: string, { file }: Line): readonly Line[] | undefined {
    if (this.loader.isOwnPointers(name, file)) return undefined;
    try {
      const found = this.loader.include(name, file);
      return found && this.read(found);
    } catch (problem) {
      throw problem instanceof Problem ? new UserError(problem.message) : problem;
    }
  }

  enter(draft: Draft, lines: readonly Line[]): void {
    draft.included = this.walk(lines);
  }

  within(lines: readonly Line[], visit: () => void): void {
    if (this.depth++ > LIMITS.includeDepth)
      throw new LimitExceeded(
        `Includes are nested more than the limit of ${LIMITS.includeDepth} deep. Does ${lines[0].file} include itself?`,
      );
    this.spend(lines.reduce((sum, { tokens }) => sum + 1 + tokens.length, 0));
    visit();
    this.depth--;
  }

  encodingOf({ file }: Line): TextEncoding {
    return this.encodings.get(file)!;
  }

  spend(steps: number): void {
    this.budget.spend(steps);
  }

  private read({ path, lines, origin }: NonNullable<ReturnType<Loader['source']>>): readonly Line[] {
    this.encodings.set(path, origin.encoding);
    if (!this.files.has(path)) this.files.set(path, linesOf(path, lines, this.dialect));
    return this.files.get(path)!;
  }

  private isSelected({ file, first }: Line): boolean {
    return !this.selected || (file === this.selected.file && this.selected.lines.has(first));
  }

  /** Text may have been pasted into a part of a MIRTOS program, whose main file then shows nothing of it. */
  private includesAtmel(lines: readonly Line[], seen = new Set<string>()): boolean {
    return lines.some((line) => {
      const statement = statementOf(line);
      const name = includedName(statement);
      if (statement.key !== '.include' || /\.(def|ptr)$/i.test(name)) return false;
      const found = this.loader.include(name, line.file);
      if (!found || seen.has(found.path) || seen.size > LIMITS.includeDepth) return false;
      const included = linesOf(found.path, found.lines, 'atmel');
      return included.some(isAtmel) || this.includesAtmel(included, seen.add(found.path));
    });
  }

  private walk(lines: readonly Line[]): Draft[] {
    const drafts = lines.map((line) => new Draft(line));
    this.within(lines, () => {
      for (const draft of drafts) {
        try {
          this.translator.translate(draft);
        } catch (problem) {
          if (!(problem instanceof Problem)) throw problem;
          draft.reset();
          draft.failure = problem.message;
        }
        if (!this.isSelected(draft.line)) draft.keep();
      }
    });
    return drafts;
  }

  /** Includes the IOM file if the source took its names for granted, and defines those that the file lacks. */
  private addChipNames(drafts: readonly Draft[], mcu: Mcu): void {
    const needs = new Map(drafts.flatMap(({ needs }) => [...needs]));
    const first = drafts.find(({ line }) => line.tokens.length > 0 && this.isSelected(line));
    if (needs.size === 0 || !first) return;
    const definitions = [...needs.values()].filter(Boolean);
    const includes = drafts.filter(({ includesChip, isLive }) => includesChip && isLive);
    const converted = includes.filter(({ line }) => this.isSelected(line));
    for (const draft of converted) draft.below.push(...definitions.map((text) => draft.margin + text));
    if (converted.length > 0) return;
    const added = [...(includes.length > 0 ? [] : [`.include ${chipInclude(mcu)}`]), ...definitions];
    if (added.length > 0) first.above.unshift(...added, '');
  }
}

/** Throws a `UserError` if a file cannot be read, or passes one of the assembler's limits. */
export function convertProgram(path: string, options: ConvertOptions): ConvertedProgram {
  try {
    return new Walker(options.files.paths.normalize(path), options).convert();
  } catch (problem) {
    if (problem instanceof Problem || problem instanceof LimitExceeded)
      throw new UserError(`Cannot convert ${path}. ${problem.message}`);
    throw problem;
  }
}
