import * as vscode from 'vscode';
import { CONSOLE_BITS_PER_SECOND } from '../../core/mirtos/console';

interface PortSettings {
  readonly path: string;
  readonly baudRate: number;
}

/** With no port in the settings, the answer holds until the window closes. */
let answered: string | undefined;

/** The extension runs on the far side of a remote window, and sees only the ports that are there. */
export function remoteAdvice(): string | undefined {
  const { remoteName } = vscode.env;
  if (remoteName === undefined) return undefined;
  return remoteName === 'wsl'
    ? 'This window runs in WSL, which cannot see the COM ports of Windows. Reopen the folder in Windows.'
    : 'This is a remote window, so only the ports of the remote computer can be used.';
}

async function askForPort(): Promise<string | undefined> {
  const { listPorts } = await import('../../host/board');
  const other = { label: 'Another port...', description: '' };
  const items = (await listPorts()).map(({ path, description }) => ({ label: path, description }));
  const choice =
    items.length === 0
      ? other
      : await vscode.window.showQuickPick([...items, other], { title: 'Serial Port', placeHolder: remoteAdvice() });
  if (choice !== other) return choice?.label;
  const prompt =
    `${items.length === 0 ? 'No port was found. ' : ''}Name one, such as COM6 or /dev/ttyUSB0. ${remoteAdvice() ?? ''}`.trim();
  return (
    (await vscode.window.showInputBox({ title: 'Serial Port', prompt, ignoreFocusOut: true }))?.trim() || undefined
  );
}

/** Asks for the port and stores it in the settings. False if the user backs out. */
export async function selectPort(): Promise<boolean> {
  const path = await askForPort();
  if (path === undefined) return false;
  const settings = vscode.workspace.getConfiguration('mirtos.serial');
  // A port belongs to the computer, so it goes in the workspace only where one there would hide it.
  const { Global, Workspace } = vscode.ConfigurationTarget;
  await settings.update('port', path, settings.inspect('port')?.workspaceValue === undefined ? Global : Workspace);
  return true;
}

/** The port that the next command will use without asking. */
export function knownPort(): string | undefined {
  const configured: unknown = vscode.workspace.getConfiguration('mirtos.serial').get('port');
  return (typeof configured === 'string' && configured.trim()) || answered;
}

/** Undefined if the user backs out. */
export async function chosenPort(): Promise<PortSettings | undefined> {
  const path = knownPort() ?? (answered = await askForPort());
  const baudRate = Number(vscode.workspace.getConfiguration('mirtos.serial').get('baudRate'));
  return path
    ? { path, baudRate: Number.isInteger(baudRate) && baudRate > 0 ? baudRate : CONSOLE_BITS_PER_SECOND }
    : undefined;
}

/** After a port would not open, the next command asks again. */
export function forgetAnswer(): void {
  answered = undefined;
}
