import * as vscode from 'vscode';
import type { TextEdit } from 'vscode-languageclient';
import { dropInThatGave } from '../../core/dropins';
import { type DropInInfo, type DropInParams, type FittedDropIn, Method, type Refusal } from '../../server/protocol';
import { notify } from '../notifications';
import { showFile } from '../source-editors';
import { ask } from './language-client';
import { assemblyEditor, chooseAssemblyFile } from './programs';

type Choice = Pick<DropInParams, 'name' | 'timer'>;

/** The editor to insert into. When there is none, the user has been told why. */
export async function editorForDropIn(): Promise<vscode.TextEditor | undefined> {
  const file = await chooseAssemblyFile();
  return file && (assemblyEditor() ?? (await showFile(file)));
}

export function fitDropIn({ document, selection }: vscode.TextEditor, choice: Choice): Promise<FittedDropIn | Refusal> {
  const { line, character } = selection.active;
  const params: DropInParams = { uri: document.uri.toString(), position: { line, character }, ...choice };
  return ask(Method.fitDropIn, params);
}

export function showRefusal({ refusal }: Refusal): void {
  notify('error', `The drop-in was not inserted. ${refusal}`);
}

function asSnippetEdit(
  { range: { start, end }, newText }: TextEdit,
  { eol }: vscode.TextDocument,
): vscode.SnippetTextEdit {
  const range = new vscode.Range(start.line, start.character, end.line, end.character);
  // In an edit of several parts, VS Code misplaces the tab stops unless the line ends are the document's.
  const snippet = eol === vscode.EndOfLine.CRLF ? newText.replaceAll('\n', '\r\n') : newText;
  return Object.assign(new vscode.SnippetTextEdit(range, new vscode.SnippetString(snippet)), { keepWhitespace: true });
}

export async function insertFitted(shown: vscode.TextEditor, choice: Choice): Promise<void> {
  const { document, viewColumn } = shown;
  // Only the editor with the focus gets tab stops.
  const editor =
    shown === vscode.window.activeTextEditor ? shown : await vscode.window.showTextDocument(document, viewColumn);
  const { version } = document;
  const fitted = await fitDropIn(editor, choice);
  if (document.version !== version) return insertFitted(editor, choice);
  if ('refusal' in fitted) return showRefusal(fitted);

  const edit = new vscode.WorkspaceEdit();
  edit.set(
    document.uri,
    [...fitted.others, fitted.code].map((each) => asSnippetEdit(each, document)),
  );
  if (!(await vscode.workspace.applyEdit(edit))) return showRefusal({ refusal: 'The file could not be changed.' });
  const first = editor.selections.find(
    ({ start }) => start.line >= fitted.code.range.start.line + fitted.others.length,
  );
  editor.revealRange(first ?? editor.selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  for (const note of fitted.notes) notify('information', note);
}

/** With no name, it asks for one. */
export async function insertDropIn(name: unknown): Promise<void> {
  const editor = await editorForDropIn();
  if (!editor) return;
  if (typeof name === 'string') return insertFitted(editor, { name });
  const dropIns = await ask<DropInInfo[]>(Method.dropIns, { uri: editor.document.uri.toString() });
  const items = dropIns.map((each) => ({
    label: each.name,
    description: each.prefix.filter((word) => word !== each.name).join(', '),
    detail: each.description,
  }));
  const item = await vscode.window.showQuickPick(items, { title: 'Insert Drop-in', matchOnDescription: true });
  if (item) await insertFitted(editor, { name: item.label });
}

/** Puts one fitted drop-in in the place of the static snippets that `changes` inserted, one for each cursor. */
export async function refit(
  editor: vscode.TextEditor,
  version: number,
  changes: readonly vscode.TextDocumentContentChangeEvent[],
): Promise<void> {
  const { document } = editor;
  const dropIn = dropInThatGave(changes[0].text);
  // If the user has typed on, it stays as VS Code put it.
  if (!dropIn || document.version !== version) return;
  let shift = 0;
  const inserted = changes
    .toSorted((a, b) => a.rangeOffset - b.rangeOffset)
    .map(({ rangeOffset, rangeLength, text }) => {
      const start = rangeOffset + shift;
      shift += text.length - rangeLength;
      return new vscode.Range(document.positionAt(start), document.positionAt(start + text.length));
    });
  await vscode.commands.executeCommand('leaveSnippet');
  const options = { undoStopBefore: false, undoStopAfter: false };
  if (
    document.version !== version ||
    !(await editor.edit((builder) => inserted.forEach((each) => builder.delete(each)), options))
  )
    return;
  editor.selection = new vscode.Selection(inserted[0].start, inserted[0].start);
  await insertFitted(editor, { name: dropIn.name });
}
