import * as vscode from 'vscode';
import { VENDOR_FILES_URL } from '../../core/assembler';
import {
  CancelledError,
  describeFailure,
  InterruptedError,
  LockedError,
  type Progress,
  type Question,
  Session,
  type UploadOptions,
} from '../../core/board';
import { UserError } from '../../core/errors';
import { PortError, saveBackup } from '../../host/board';
import { asPlainText, type Buttons, notify } from '../notifications';
import { remoteAdvice } from './port-choice';
import type { SerialConsole } from './serial-console';

export function restoreButton(backup: string): Buttons {
  return { 'Restore Backup': () => vscode.commands.executeCommand('mirtos.restoreBackup', vscode.Uri.file(backup)) };
}

function commandButton(title: string, command: string): Buttons {
  return { [title]: () => vscode.commands.executeCommand(command) };
}

/** Shows an error with the buttons that lead out of it. */
export function showFailure(error: UserError, message = error.message, retry: Buttons = {}): void {
  const buttons = {
    ...(error instanceof InterruptedError && error.backup && restoreButton(error.backup)),
    ...(error instanceof LockedError && commandButton('Open Serial Console', 'mirtos.openSerialConsole')),
    ...(error instanceof PortError && commandButton('Select Port', 'mirtos.selectPort')),
    ...(message.includes(VENDOR_FILES_URL) && commandButton('Use the Vendor’s Files…', 'mirtos.selectVendorFiles')),
    ...retry,
  };
  const advice = error instanceof PortError ? remoteAdvice() : undefined;
  notify(error instanceof CancelledError ? 'information' : 'error', advice ? `${message} ${advice}` : message, buttons);
}

/**
 * Runs `work` under a progress notification that can cancel it. Undefined means that the user knows why it did not.
 * VS Code does not show a fourth notification within 800 ms, which could be the outcome, so warnings share one.
 */
export async function onBoard<T>(
  serial: SerialConsole,
  title: string,
  work: (session: Session) => Promise<T>,
  retry: Buttons = {},
): Promise<T | undefined> {
  const options = { title: asPlainText(title), location: vscode.ProgressLocation.Notification, cancellable: true };
  const warnings: string[] = [];
  try {
    const result = await serial.lend(title, async (stream) =>
      vscode.window.withProgress(options, (progress, token) => {
        const cancellation = new AbortController();
        token.onCancellationRequested(() => cancellation.abort());
        const onProgress = ({ step, done, total }: Progress): void =>
          progress.report({ message: total > 1 ? `${step}, ${Math.floor((100 * done) / total)}%` : step });
        const onWarning = (message: string): void => void warnings.push(message);
        return Session.run(stream, { signal: cancellation.signal, onProgress, onWarning }, work);
      }),
    );
    if (warnings.length > 0) notify('warning', warnings.join(' '));
    return result;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    showFailure(error, [describeFailure(error), ...warnings].join(' '), retry);
    return undefined;
  }
}

const ANSWERS: Readonly<Record<Question['kind'], { yes: string; no?: string; detail?: string }>> = {
  overwrite: { yes: 'Overwrite', detail: 'What is there now will be saved as a backup first.' },
  entry: { yes: 'Go On Anyway' },
  mismatch: { yes: 'Go On Anyway' },
  probe: { yes: 'Try the Routines', no: 'Only Read' },
};

export async function confirm({ kind, message }: Question): Promise<boolean> {
  const { yes, no = 'Cancel', detail } = ANSWERS[kind];
  const buttons = [{ title: yes }, { title: no, isCloseAffordance: true }];
  return (await vscode.window.showWarningMessage(message, { modal: true, detail }, ...buttons))?.title === yes;
}

export function uploadOptions(backupFolder: string, name: string): UploadOptions {
  return { confirm, saveBackup: (backup) => saveBackup(backupFolder, name, backup) };
}
