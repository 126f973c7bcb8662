import type { InlayHint, Range } from 'vscode-languageserver';
import { registerUse } from '../../core/analysis';
import type { Statement } from '../../core/assembler';
import { formatRegisterSet, type RegisterSet } from '../../core/mirtos';
import { counted, hex, hexDigits } from '../../core/numbers';
import type { Feature } from '../feature';
import { Method, type SelectionParams, type SelectionSum } from '../protocol';
import { cyclesIn, formatCycles, statementsByLine } from '../symbols/line-costs';
import type { FileSettings } from '../workspace/settings';
import type { FileView } from '../workspace/workspace';

const MOST_BYTES_SHOWN = 8;

function lastLineOf({ start, end }: Range): number {
  return end.character === 0 && end.line > start.line ? end.line - 1 : end.line;
}

function linesIn({ assembly, path }: FileView, range: Range): [number, readonly Statement[]][] {
  return [...statementsByLine(assembly, path)].filter(
    ([line]) => range.start.line <= line && line <= lastLineOf(range),
  );
}

function bytesLabel(statements: readonly Statement[]): string {
  // The bytes of a line with an error mean nothing.
  const bytes = statements.flatMap((each) => each.bytes.map((byte) => (isBroken(each) ? '??' : hexDigits(byte, 2))));
  const shown = bytes.slice(0, MOST_BYTES_SHOWN).join(' ');
  return bytes.length > MOST_BYTES_SHOWN ? `${shown} … (${bytes.length} bytes)` : shown;
}

function isBroken(statement: Statement): boolean {
  return statement.kind === 'instruction' && !statement.valid;
}

function hintsOf(view: FileView, range: Range, wanted: FileSettings['inlayHints']): InlayHint[] {
  return linesIn(view, range).flatMap(([line, statements]) => {
    const cycles = cyclesIn(statements, view.assembly.mcu);
    const label = [
      wanted.address && hex(statements[0].address, 4),
      wanted.bytes && bytesLabel(statements),
      wanted.cycles && cycles.most > 0 && formatCycles(cycles),
    ]
      .filter(Boolean)
      .join(' · ');
    // At the end of the line, a hint leaves the columns of the comments alone.
    const position = { line, character: view.text.lines[line]?.length ?? 0 };
    return label ? [{ position, label, paddingLeft: true }] : [];
  });
}

function shortList({ registers, flags }: RegisterSet): string {
  const named = flags.length > 0 && `${flags.length > 1 ? 'flags' : 'flag'} ${flags.join('')}`;
  return [formatRegisterSet({ registers, flags: [] }), named].filter(Boolean).join(', ');
}

function registersIn({ assembly, path }: FileView, range: Range): SelectionSum['registers'] {
  const use = registerUse(assembly, { file: path, firstLine: range.start.line, lastLine: lastLineOf(range) });
  if (!use) return undefined;
  const [reads, changes, untouched, free] = [use.reads, use.changes, use.untouched, use.free].map(shortList);
  return { reads, changes, untouched, free, unknown: use.unknown };
}

function sumOf(view: FileView, range: Range): SelectionSum | null {
  const statements = linesIn(view, range).flatMap(([, ofLine]) => ofLine);
  const bytes = statements.reduce((sum, statement) => sum + statement.bytes.length, 0);
  const cycles = cyclesIn(statements, view.assembly.mcu);
  const label = `Σ ${counted(bytes, 'byte')}${cycles.most > 0 ? `, ${formatCycles(cycles)}` : ''}`;
  return bytes > 0 ? { bytes, cycles, label, registers: registersIn(view, range) } : null;
}

export const inlayHints: Feature = ({ connection, workspace, settled }) => {
  connection.languages.inlayHint.on(
    settled(({ textDocument: { uri }, range }) => {
      const wanted = workspace.settings.of(workspace.uris.pathOf(uri)).inlayHints;
      return Object.values(wanted).includes(true) ? hintsOf(workspace.view(uri), range, wanted) : [];
    }),
  );
  connection.onRequest(
    Method.selectionSum,
    settled(({ uri, range }: SelectionParams) => sumOf(workspace.view(uri), range)),
  );
  return { inlayHintProvider: true };
};
