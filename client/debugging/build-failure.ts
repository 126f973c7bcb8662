import path from 'node:path';
import * as vscode from 'vscode';
import type { CustomEvents } from '../../debugger/adapter/protocol';
import { programSettings } from '../settings';
import { notify } from '../notifications';
import { showSource } from '../source-editors';

/** Takes the user to the error that stopped a launch, a restart or Apply Changes. */
export async function showBuildFailure(failure: CustomEvents['mirtos/buildFailed']): Promise<void> {
  const where = `${path.basename(failure.path)}:${failure.line}`;
  notify('error', `The program does not assemble. ${where}: ${failure.message}`);
  if (path.isAbsolute(failure.path)) await showSource(failure.path, failure.line - 1, failure.column - 1);
}

/** Tells whether the program has an error, and if so shows the first. */
export async function reportIfBroken(main: vscode.Uri): Promise<boolean> {
  const { assembleFile } = await import('../../host/files');
  const error = assembleFile(main.fsPath, programSettings(main)).diagnostics.find(
    ({ severity }) => severity === 'error',
  );
  if (!error) return false;
  const { file, line, start } = error.place;
  await showBuildFailure({ path: file, line: line + 1, column: start + 1, message: error.message });
  return true;
}
