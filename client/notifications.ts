import * as vscode from 'vscode';

/** What surely fits in the one line of a folded notification. */
const FOLDED_COLUMNS = 50;

/** Buttons by title. Nothing waits for a notification: the user may never answer it. */
export type Buttons = Record<string, () => unknown>;

/** A notification turns `[text](command:…)` into a link, and a file's name could spell one. */
export function asPlainText(message: string): string {
  return message.replaceAll('](', ']\u200b(');
}

/**
 * Shows the whole message. VS Code folds one that has no button into a single line, so a long one is given OK. An error
 * with a button would stay over the console until it is answered, so one that has only OK is shown as a warning.
 */
export function notify(kind: 'information' | 'warning' | 'error', message: string, buttons: Buttons = {}): void {
  const { showInformationMessage, showWarningMessage, showErrorMessage } = vscode.window;
  const titles = Object.keys(buttons);
  const needsOk = titles.length === 0 && message.length > FOLDED_COLUMNS;
  const error = needsOk ? showWarningMessage : showErrorMessage;
  const show = { information: showInformationMessage, warning: showWarningMessage, error }[kind];
  void show(asPlainText(message), ...(needsOk ? ['OK'] : titles)).then((title) => title && buttons[title]?.());
}
