import * as vscode from 'vscode';
import { parsePeriod, timerChoices } from '../../core/dropins';
import { messageOf } from '../../core/errors';
import { clockMHz } from '../settings';
import { editorForDropIn, fitDropIn, insertFitted, showRefusal } from './insert-drop-in';

const TITLE = 'Insert Timer';

function problemWith(period: string): string | undefined {
  try {
    parsePeriod(period);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

export async function insertTimer(): Promise<void> {
  const editor = await editorForDropIn();
  if (!editor) return;
  const period = await vscode.window.showInputBox({
    title: TITLE,
    prompt: 'The period, such as 500ms, 90 s or 1 day',
    value: '500ms',
    validateInput: problemWith,
  });
  if (period === undefined) return;
  const timer = { period, clockMHz: clockMHz(editor.document.uri) };
  const choices = timerChoices(parsePeriod(period), timer.clockMHz);
  const fits = await Promise.all(choices.map(({ label }) => fitDropIn(editor, { name: label, timer })));
  const possible = choices.filter((_, index) => !('refusal' in fits[index]));
  if (possible.length === 0 && 'refusal' in fits[0]) return showRefusal(fits[0]);
  const choice = await vscode.window.showQuickPick(possible, { title: `${TITLE}: ${period.trim()}` });
  if (choice) await insertFitted(editor, { name: choice.label, timer });
}
