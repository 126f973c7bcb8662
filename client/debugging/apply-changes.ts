import path from 'node:path';
import * as vscode from 'vscode';
import { messageOf } from '../../core/errors';
import { activeProgram } from '../editing';
import { LANGUAGE_ID } from '../settings';
import { notify } from '../notifications';
import { showBuildFailure } from './build-failure';
import type { DebugRun } from './debug-run';
import type { DebugRuns } from './debug-runs';

/** Save All saves files one by one, and they are to be applied together. */
const SAVES_QUIET_MS = 150;

function showInStatusBar(message: string): void {
  vscode.window.setStatusBarMessage(message.replaceAll('$(', '\\$('), 5000);
}

/** The adapter tells the console of the outcome. What is left to show here is a refusal. */
async function apply(run: DebugRun): Promise<void> {
  let isBuildFailure = false;
  const listener = run.on('mirtos/buildFailed', () => (isBuildFailure = true));
  try {
    const { message } = await run.request('mirtos/applyChanges', {});
    showInStatusBar(message);
  } catch (error) {
    if (!isBuildFailure && run.state !== 'ended') offerRestart(messageOf(error));
  } finally {
    listener.dispose();
  }
}

function offerRestart(reason: string): void {
  notify('warning', reason, { Restart: () => vscode.commands.executeCommand('workbench.action.debug.restart') });
}

/** The command Apply Changes, the setting that runs it at each save, and the showing of any build that fails. */
export function registerApplyChanges(runs: DebugRuns): vscode.Disposable {
  let timer: NodeJS.Timeout | undefined;
  let isSaving = false;
  let isAutoSave = false;
  /** The user is in the middle of typing, so an error must not take the cursor. */
  const applyingAutoSave = new Set<DebugRun>();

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
    timer = setTimeout(() => runs.going.forEach((run) => void applySaved(run)), SAVES_QUIET_MS);
  }

  async function applySaved(run: DebugRun): Promise<void> {
    if (isAutoSave) applyingAutoSave.add(run);
    await apply(run);
    applyingAutoSave.delete(run);
  }

  return vscode.Disposable.from(
    vscode.commands.registerCommand('mirtos.applyChanges', saveAndApply),
    vscode.workspace.onWillSaveTextDocument(({ reason }) => {
      isAutoSave = reason !== vscode.TextDocumentSaveReason.Manual;
    }),
    vscode.workspace.onDidSaveTextDocument(saved),
    runs.onDidStart((run) =>
      run.on('mirtos/buildFailed', (failure) => {
        if (!applyingAutoSave.has(run)) return void showBuildFailure(failure);
        showInStatusBar(`Not applied: ${path.basename(failure.path)}:${failure.line}: ${failure.message}`);
      }),
    ),
    { dispose: () => clearTimeout(timer) },
  );
}
