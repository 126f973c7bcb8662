import { type CodeAction, CodeActionKind, type TextEdit, type WorkspaceEdit } from 'vscode-languageserver';
import type { Assembly } from '../../core/assembler';
import type { ConversionEdit, Selection } from '../../core/convert';
import { UserError } from '../../core/errors';
import { nodeFiles } from '../../host/files';
import { filesOf } from '../workspace/documents';
import type { Workspace } from '../workspace/workspace';
import type { ActionSource } from './action';

/** Actions are asked for at each move of the cursor. */
const wholePrograms = new WeakMap<Assembly, readonly ConversionEdit[]>();

async function editsFor(workspace: Workspace, { path }: Assembly, only?: Selection): Promise<ConversionEdit[]> {
  const { conversionEdits } = await import('../../core/convert');
  const { mcu, includePaths } = workspace.settings.of(path);
  try {
    return conversionEdits(path, {
      files: filesOf(workspace.documents, nodeFiles, new Set()),
      mcu,
      includePaths,
      only,
    });
  } catch (error) {
    // The assembler has already said what cannot be read.
    if (error instanceof UserError) return [];
    throw error;
  }
}

function workspaceEdit(workspace: Workspace, assembly: Assembly, edits: readonly ConversionEdit[]): WorkspaceEdit {
  const changes: Record<string, TextEdit[]> = {};
  for (const [file, ofFile] of groupedByFile(edits)) {
    const { lines: old } = workspace.textOf(file, assembly);
    changes[workspace.uriOf(file)] = ofFile.map(({ first, last, lines }) => {
      const takesLineEnd = lines.length === 0 && last + 1 < old.length;
      const end = takesLineEnd ? { line: last + 1, character: 0 } : { line: last, character: old[last].length };
      return { range: { start: { line: first, character: 0 }, end }, newText: lines.join('\n') };
    });
  }
  return { changes };
}

function groupedByFile(edits: readonly ConversionEdit[]): Map<string, ConversionEdit[]> {
  const files = [...new Set(edits.map(({ file }) => file))];
  return new Map(files.map((file) => [file, edits.filter((edit) => edit.file === file)]));
}

/** Converts the line, the selection or the whole program from Atmel's dialect or from the C preprocessor's. */
export const conversions: ActionSource = {
  kinds: [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite],
  async actions({ workspace }, { path, text, assembly }, { range: { start, end }, context }) {
    if (assembly.ok) return [];
    const { showsOtherDialect } = await import('../../core/convert');
    const last = end.line > start.line && end.character === 0 ? end.line - 1 : end.line;
    const isAtFault = showsOtherDialect(text.lines.slice(start.line, last + 1));
    const isDialect = (code: unknown): boolean => code === 'atmel-syntax' || code === 'c-preprocessor';
    if (!isAtFault && !assembly.diagnostics.some(({ code }) => isDialect(code))) return [];

    const action = (what: string, edits: readonly ConversionEdit[], kind: CodeActionKind): CodeAction[] => {
      const diagnostics = context.diagnostics.filter(({ code }) => isDialect(code));
      const title = `Convert ${what} to GNU syntax`;
      return edits.length > 0 ? [{ title, kind, diagnostics, edit: workspaceEdit(workspace, assembly, edits) }] : [];
    };
    const whole = wholePrograms.get(assembly) ?? (await editsFor(workspace, assembly));
    wholePrograms.set(assembly, whole);
    const others = [...groupedByFile(whole).keys()].filter((file) => file !== path).length;
    const scope = others > 0 ? `this file and ${others} more of its program` : 'this file';
    const kind = isAtFault ? CodeActionKind.QuickFix : CodeActionKind.RefactorRewrite;
    const isSelection = last > start.line || end.character > start.character;
    const part =
      isAtFault || isSelection ? await editsFor(workspace, assembly, { file: path, first: start.line, last }) : [];
    return [...action(scope, whole, kind), ...action(last > start.line ? 'the selection' : 'this line', part, kind)];
  },
};
