import * as vscode from 'vscode';
import { UserError } from '../../core/errors';
import { runOnChips, updateTranscript } from '../../debugger/transcripts';
import { showFile } from '../source-editors';
import { running, transcriptAt } from './documents';
import { isTranscript, nameOf } from './names';
import type { ProfileView } from './profile-view';

async function chosenTranscript(given: vscode.Uri | undefined): Promise<vscode.TextDocument | undefined> {
  const active = vscode.window.activeTextEditor?.document;
  if (given) return vscode.workspace.openTextDocument(given);
  if (active && isTranscript(active)) return active;
  const found = await vscode.workspace.findFiles('**/*.transcript', '**/node_modules/**');
  if (found.length === 0) throw new UserError('There is no .transcript file in this workspace.');
  const items = found.map((uri) => ({ label: nameOf(uri.fsPath), uri })).sort((a, b) => a.label.localeCompare(b.label));
  const choice = await vscode.window.showQuickPick(items, { title: 'Transcript' });
  return choice && vscode.workspace.openTextDocument(choice.uri);
}

export async function profileTranscript(profiles: ProfileView, given: vscode.Uri | undefined): Promise<void> {
  const document = await chosenTranscript(given);
  const results =
    document &&
    (await running(document.uri, (options) => runOnChips(transcriptAt(document.uri), { ...options, measure: true })));
  if (results) await profiles.show(document.uri, results);
}

/** The change is an unsaved edit, which the user can read and undo. */
export async function updateExpectedText(given: vscode.Uri | undefined): Promise<void> {
  const document = await chosenTranscript(given);
  if (!document) return;
  const { uri, version } = document;
  const update = await running(uri, (options) =>
    updateTranscript(transcriptAt(uri), (next) => runOnChips(next, options)),
  );
  if (!update) return;
  if (update.refusal) throw new UserError(update.refusal);
  if (document.version !== version) throw new UserError('Not updated: the transcript was edited while it ran.');
  if (update.text !== undefined) {
    const { text } = update;
    const editor = await showFile(uri);
    await editor.edit((edit) => edit.replace(new vscode.Range(0, 0, document.lineCount, 0), text));
  }
  const failure = update.results.flatMap(({ failures }) => failures).at(0);
  if (failure) throw new UserError(`The transcript still fails: ${failure.message}`);
  if (update.text === undefined) void vscode.window.showInformationMessage('The expected text is up to date.');
}
