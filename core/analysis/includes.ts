import type { Assembly, Place } from '../assembler';
import type { Mcu } from '../avr/chips';
import { builtInFile, builtInFilesFor } from '../mirtos';
import { fileNameOf } from '../paths';
import type { TextEdit } from './finding';
import { insertLineAbove, linesOf } from './source';

const OPENS_BLOCK = /^\s*\.(?:if\w*|macro|rept|irpc?)\b/i;
const CLOSES_BLOCK = /^\s*\.(?:endif|endm|endr)\b/i;
const SETS_UP = /^\s*(?:\.include\b|PROCESSOR\s*=)/i;
const CHIP_BLOCK = /^\.(?:else)?if\s*\(?\s*PROCESSOR\s*==\s*(\d+)\s*\)?$/i;
const TESTS_CHIP = /^\.(?:else)?if(?:eq|ne)?\b.*\bPROCESSOR\b/i;
const INDENT = '   ';

/** The first line of the file at `path` that leads to `place`, through any number of includes. */
export function lineLeadingTo({ includes }: Assembly, place: Place, path: string): number | undefined {
  let at: Place | undefined = place;
  for (let steps = 0; at && at.file !== path && steps <= includes.length; steps++) {
    const file: string = at.file;
    at = includes.find((include) => include.path === file)?.place;
  }
  return at?.file === path ? at.line : undefined;
}

/** A line with something on it besides comments. */
interface CodeLine {
  readonly line: number;
  /** Without comments, and with nothing between a string's quotes. */
  readonly code: string;
  /** How many blocks it is in. */
  readonly depth: number;
  /** A comment starts on it and goes on below. */
  readonly opensComment: boolean;
}

function codeLines(lines: readonly string[], limit: number): CodeLine[] {
  const found: CodeLine[] = [];
  let depth = 0;
  let inComment = false;
  for (let line = 0; line < limit; line++) {
    const startsInComment: boolean = inComment;
    const text: string = (inComment ? `/*${lines[line]}` : lines[line]).replace(/"[^"]*"|\/\*.*?\*\/|;.*/g, '');
    inComment = text.includes('/*');
    const code = text.replace(/\/\*.*/, '').trim();
    if (code === '' || code.startsWith('#') || startsInComment) continue;
    if (CLOSES_BLOCK.test(code)) depth--;
    found.push({ line, code, depth, opensComment: inComment });
    if (OPENS_BLOCK.test(code)) depth++;
  }
  return found;
}

/** After the last include outside any block, or else before the first line that is not a comment. */
function lineForIncludes(above: readonly CodeLine[]): number {
  const setUp = above.findLast(({ code, depth, opensComment }) => depth === 0 && !opensComment && SETS_UP.test(code));
  if (setUp) return setUp.line + 1;
  // The comments above a label are its header, and must stay with it.
  return above.length === 0 || /^[\w.]+:/.test(above[0].code) ? 0 : above[0].line;
}

/** The line after which a file for this chip alone goes: its last such include, or else the opening of its block. */
function anchorForChip(
  { includes, inactive, mcu }: Assembly,
  file: string,
  above: readonly CodeLine[],
): CodeLine | undefined {
  const includesChipFile = ({ line }: CodeLine): boolean =>
    includes.some(({ place, name }) => place.file === file && place.line === line && chipOf(name) === mcu);
  const isLeftOut = (line: number): boolean =>
    inactive.some((range) => range.file === file && range.firstLine <= line && line <= range.lastLine);
  const opensBlock = ({ code, depth, line }: CodeLine): boolean =>
    depth <= (/^\.else/i.test(code) ? 1 : 0) && Number(CHIP_BLOCK.exec(code)?.[1]) === mcu && !isLeftOut(line + 1);
  const usable = above.filter(({ opensComment }) => !opensComment);
  return usable.findLast(includesChipFile) ?? usable.find(opensBlock);
}

/** Whether `file` tests `PROCESSOR`, or a file does that it includes above `line`. */
function choosesChip(assembly: Assembly, file: string, line: number): boolean {
  const isIncludedAbove = (path: string): boolean =>
    (lineLeadingTo(assembly, { file: path, line: 0, start: 0, end: 0 }, file) ?? line) < line;
  return assembly.files
    .filter(({ path, builtIn }) => path === file || (!builtIn && isIncludedAbove(path)))
    .some(({ lines }) => codeLines(lines, lines.length).some(({ code }) => TESTS_CHIP.test(code)));
}

function chipOf(fileName: string): Mcu | undefined {
  return builtInFile(fileNameOf(fileName))?.mcu;
}

function includeLine(fileName: string): string {
  return `.INCLUDE "${fileName}"`;
}

/**
 * Adds includes to `file`, with its others and before the place that needs them. In a program that chooses by
 * `PROCESSOR`, a file for one chip goes inside that chip's block. The `opening` lines come first.
 */
function setUpEdits(
  assembly: Assembly,
  names: readonly string[],
  usedAt: Place | undefined,
  file: string,
  opening: readonly string[] = [],
): TextEdit[] {
  const lines = linesOf(assembly, file);
  const uses = [usedAt, assembly.statements[0]?.place].map(
    (place) => (place && lineLeadingTo(assembly, place, file)) ?? lines.length,
  );
  const above = codeLines(lines, Math.min(...uses));
  const insert = (line: number, added: readonly string[]): TextEdit[] => {
    if (added.length === 0) return [];
    if (line < lines.length || line === 0) return [insertLineAbove({ file, line }, added.join('\n'))];
    const end = lines[line - 1].length;
    return [{ place: { file, line: line - 1, start: end, end }, text: `\n${added.join('\n')}` }];
  };
  const usual = lineForIncludes(above);
  const ofChip = names.filter(chipOf).map(includeLine);
  const anchor = anchorForChip(assembly, file, above);
  const isInBlock = anchor && (anchor.depth > 0 || CHIP_BLOCK.test(anchor.code));
  if (ofChip.length === 0 || (!isInBlock && (anchor || !choosesChip(assembly, file, usual))))
    return insert(usual, [...opening, ...names.map(includeLine)]);
  const common = [...opening, ...names.filter((name) => !chipOf(name)).map(includeLine)];
  if (!isInBlock)
    return insert(usual, [
      ...common,
      `.IF PROCESSOR == ${assembly.mcu}`,
      ...ofChip.map((each) => INDENT + each),
      '.ENDIF',
    ]);
  const indent = /^\s*/.exec(lines[anchor.line])?.[0] + (CHIP_BLOCK.test(anchor.code) ? INDENT : '');
  return [
    ...insert(usual, common),
    ...insert(
      anchor.line + 1,
      ofChip.map((each) => indent + each),
    ),
  ];
}

export function includeEdit(assembly: Assembly, fileName: string, usedAt?: Place, file = assembly.path): TextEdit {
  return setUpEdits(assembly, [builtInFile(fileName)?.name ?? fileName], usedAt, file)[0];
}

/** Every program needs these, and a part of one may test for their names before it uses them. */
const USUAL_FILES = /^(?:Addresses|SystemSRAM|CommonDefs)/;

/** What a file lacks to be assembled alone: its chip, its own `.Ptr`, the `needed` files and the usual ones. */
export function preambleEdits(assembly: Assembly, needed: ReadonlySet<string>, lacksChip: boolean): TextEdit[] {
  const { path, mcu, includes, diagnostics } = assembly;
  const isIncluded = (file: string): boolean =>
    includes.some(({ name }) => fileNameOf(name).toLowerCase() === file.toLowerCase());
  const isPart = !includes.some(({ name }) => builtInFile(fileNameOf(name)));
  const files = builtInFilesFor(mcu)
    .map(({ name }) => name)
    .filter((name) => needed.has(name) || (isPart && USUAL_FILES.test(name)));
  const own = isPart && /\.asm$/i.test(path) ? [ownPointersName(assembly)] : [];
  const names = [...own, ...files].filter((file) => !isIncluded(file));
  const firstUse = diagnostics.find(
    ({ code, name }) => code === 'undefined-symbol' && (!lacksChip || name === 'PROCESSOR'),
  )?.place;
  return setUpEdits(assembly, names, firstUse, path, lacksChip ? [`PROCESSOR = ${mcu}`] : []);
}

export function ownPointersName({ path }: Assembly): string {
  return `${fileNameOf(path).replace(/\.[^.]*$/, '')}.Ptr`;
}
