import * as vscode from 'vscode';
import { nextEvent } from './next-event';
import { UserError } from '../core/errors';

const TRIES = 3;
/** As long as VS Code lets an extension hold up a save. */
const OTHER_SAVE_MS = 1500;

function savedByAnother(document: vscode.TextDocument): Promise<void> {
  return nextEvent(
    (passOn) => vscode.workspace.onDidSaveTextDocument((saved) => saved === document && passOn()),
    OTHER_SAVE_MS,
  );
}

/**
 * Returns once the file holds the editor's text. VS Code turns a save down while another is under way, such as Auto
 * Save's or the one that it makes for a test run, and answers just as it does when the file cannot be written.
 */
export async function saveDocument(document: vscode.TextDocument): Promise<void> {
  for (let tries = 1; document.isDirty && !(await document.save()) && document.isDirty; tries++) {
    if (tries === TRIES) throw new UserError(`${vscode.workspace.asRelativePath(document.uri)} could not be saved.`);
    await savedByAnother(document);
  }
}
