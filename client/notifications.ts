import * as vscode from 'vscode';

/** What surely fits in the one line of a folded notification. */
const FOLDED_COLUMNS = 50;

/** Buttons by title. Nothing waits for a notification: the user may never answer it. */
export type Buttons = Record<string, () => unknown>;

/** A notification turns `[text](command:…)` into a link, and a file's name could spell one. */
export function asPlainText(message: string): string {
  return message.replaceAll('](', ']\u200b(');
}

/** Shows the whole message. VS Code folds one that has no button into a single line, so a long one is given OK. */
export function notify(kind: 'information' | 'warning' | 'error', message: string, buttons: Buttons = {}): void {
  const { showInformationMessage, showWarningMessage, showErrorMessage } = vscode.window;
  const show = { information: showInformationMessage, warning: showWarningMessage, error: showErrorMessage }[kind];
  const titles = Object.keys(buttons);
  if (titles.length === 0 && message.length > FOLDED_COLUMNS) titles.push('OK');
  void show(asPlainText(message), ...titles).then((title) => title && buttons[title]?.());
}
