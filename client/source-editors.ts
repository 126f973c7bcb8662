import * as vscode from 'vscode';

/** Puts the cursor at a 0-based place, in the editor that already shows the file or else beside the other sources. */
export async function showSource(path: string, line: number, column = 0): Promise<void> {
  const uri = vscode.Uri.file(path);
  const editors = vscode.window.visibleTextEditors.filter((editor) => editor.viewColumn !== undefined);
  const editor = editors.find(({ document }) => document.uri.toString() === uri.toString()) ?? editors.at(0);
  const selection = new vscode.Range(line, column, line, column);
  await vscode.window.showTextDocument(uri, { selection, viewColumn: editor?.viewColumn });
}
