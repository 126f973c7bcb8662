import * as vscode from 'vscode';
import { messageOf } from '../../core/errors';
import { activeProgram } from '../editing';
import { LANGUAGE_ID } from '../settings';
import { notify } from '../notifications';
import type { DebugRun } from './debug-run';
import type { DebugRuns } from './debug-runs';

/** Save All saves files one by one, and they are to be applied together. */
const SAVES_QUIET_MS = 150;

/** The adapter tells the console of the outcome. What is left to show here is a refusal. */
async function apply(run: DebugRun): Promise<void> {
  let isBuildFailure = false;
  const listener = run.on('mirtos/buildFailed', () => (isBuildFailure = true));
  try {
    const { message } = await run.request('mirtos/applyChanges', {});
    vscode.window.setStatusBarMessage(message.replaceAll('$(', '\\$('), 5000);
  } catch (error) {
    if (!isBuildFailure && run.state !== 'ended') offerRestart(messageOf(error));
  } finally {
    listener.dispose();
  }
}

function offerRestart(reason: string): void {
  notify('warning', reason, { Restart: () => vscode.commands.executeCommand('workbench.action.debug.restart') });
}

/** The command Apply Changes, and the setting that runs it at each save. */
export function registerApplyChanges(runs: DebugRuns): vscode.Disposable {
  let timer: NodeJS.Timeout | undefined;
  let isSaving = false;

  async function saveAndApply(): Promise<void> {
    const run = runs.current;
    if (!run?.loaded) {
      void vscode.window.showInformationMessage('Nothing is running. Press F5 to start the program.');
      return;
    }
    isSaving = true;
    const program = await activeProgram(vscode.Uri.file(run.loaded.program)).finally(() => (isSaving = false));
    if (program) await apply(run);
  }

  function saved(document: vscode.TextDocument): void {
    const isWanted = vscode.workspace.getConfiguration('mirtos', document).get('debug.applyOnSave');
    if (isSaving || !isWanted || document.languageId !== LANGUAGE_ID) return;
    clearTimeout(timer);
    timer = setTimeout(() => runs.going.forEach((run) => void apply(run)), SAVES_QUIET_MS);
  }

  return vscode.Disposable.from(
    vscode.commands.registerCommand('mirtos.applyChanges', saveAndApply),
    vscode.workspace.onDidSaveTextDocument(saved),
    { dispose: () => clearTimeout(timer) },
  );
}
