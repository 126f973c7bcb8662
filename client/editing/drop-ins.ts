import * as vscode from 'vscode';
import { LANGUAGE_ID } from '../settings';
import { showFile } from '../source-editors';

/** VS Code inserts a snippet of `snippets/` as it is, at the cursor. It is taken out again, and fitted to the program. */
export function registerDropIns(): vscode.Disposable {
  return vscode.workspace.onDidChangeTextDocument(async ({ document, contentChanges, reason }) => {
    const editor = vscode.window.activeTextEditor;
    if (editor?.document !== document || document.languageId !== LANGUAGE_ID || reason !== undefined) return;
    if (contentChanges.length === 0 || !contentChanges.every(({ text }) => text.startsWith('; Drop-in: '))) return;
    const { version } = document;
    await (await import('./insert-drop-in')).refit(editor, version, contentChanges);
  });
}

/** Shows a routine's skeleton in ExtraRoutines.Asm, with the line to paste over selected. */
export async function showDescription(uri: string, name: string): Promise<void> {
  const editor = await showFile(vscode.Uri.parse(uri), { preview: false });
  const label = editor.document.getText().split(/\r?\n/).lastIndexOf(`${name}:`);
  if (label < 1) return;
  editor.selection = new vscode.Selection(label - 1, 0, label - 1, editor.document.lineAt(label - 1).text.length);
  editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}
