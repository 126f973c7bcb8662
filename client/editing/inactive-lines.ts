import * as vscode from 'vscode';
import { type LineSpan, Method } from '../../server/protocol';
import { LANGUAGE_ID } from '../settings';
import { ask, followAnalyses } from './language-client';

/** Dims the .IF branches that are not assembled. A semantic token could only recolour them. */
export function registerInactiveLines(): vscode.Disposable[] {
  const dimmed = vscode.window.createTextEditorDecorationType({ opacity: '0.45', isWholeLine: true });

  async function dim(editor: vscode.TextEditor): Promise<void> {
    const { uri, languageId } = editor.document;
    const spans = languageId === LANGUAGE_ID ? await ask<LineSpan[]>(Method.inactiveLines, { uri: String(uri) }) : [];
    const ranges = spans.map(({ first, last }) => new vscode.Range(first, 0, last, Number.MAX_SAFE_INTEGER));
    editor.setDecorations(dimmed, ranges);
  }

  function update(): void {
    // If the server is restarting, its next analysis brings another update.
    for (const editor of vscode.window.visibleTextEditors) dim(editor).catch(() => {});
  }

  return [dimmed, followAnalyses(update), vscode.window.onDidChangeVisibleTextEditors(update)];
}
