import type { TextEdit } from 'vscode-languageserver';
import { includeEdit } from '../../core/analysis';
import type { AsmSymbol, Assembly } from '../../core/assembler';
import { splitLines } from '../../core/text/decode';
import type { Scope } from '../describe/scope';
import { definitionOf } from '../symbols/kinds';
import { rangeOf, SourceText } from '../text/source-text';
import type { FileView } from '../workspace/workspace';

/** The definitions file to include for a symbol of the library. It may get the symbol from an include of its own. */
export function includeBringing({ includes, path: main }: Assembly, symbol: AsmSymbol): string | undefined {
  let file = definitionOf(symbol)?.file;
  for (const { path, place, name } of includes.toReversed()) {
    if (path !== file) continue;
    if (place.file === main) return name;
    file = place.file;
  }
  return undefined;
}

/** Includes a file in the document itself, above the line that needs it. */
export function includeEditIn({ assembly, path }: FileView, fileName: string, line: number): TextEdit {
  const { place, text } = includeEdit(assembly, fileName, { file: path, line, start: 0, end: 0 }, path);
  return { range: rangeOf(place), newText: text };
}

/** The includes that some code will need when it is inserted at a line. */
export function includesNeededBy(view: FileView, scope: Scope, code: string, line: number): TextEdit[] {
  const text = SourceText.of(splitLines(code));
  const names = text.lines.flatMap((_, index) => text.tokens(index)).filter(({ kind }) => kind === 'name');
  const missing = names.flatMap(({ text }) => scope.find(text) ?? []).filter((symbol) => !scope.includes(symbol));
  const files = new Set(missing.flatMap((symbol) => includeBringing(scope.library, symbol) ?? []));
  return [...files].map((file) => includeEditIn(view, file, line));
}
