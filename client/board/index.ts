import type * as vscode from 'vscode';
import { lazy } from '../../core/lazy';
import { trustedCommand } from '../trusted-command';
import type { BoardCommand } from './commands';
import { PortStatus } from './port-status';

const NAMES: readonly BoardCommand[] = [
  'selectPort',
  'openSerialConsole',
  'captureConsole',
  'upload',
  'installExtension',
  'installTask',
  'removeTask',
  'restoreBackup',
  'downloadFromBoard',
  'compareWithBoard',
];

/** The commands are loaded when the first is run. */
export function activateBoard({ subscriptions }: vscode.ExtensionContext): void {
  const status = new PortStatus();
  const loaded = lazy(async () => {
    const commands = new (await import('./commands')).BoardCommands(status);
    subscriptions.push(commands);
    return commands;
  });
  subscriptions.push(
    status,
    ...NAMES.map((name) => trustedCommand(`mirtos.${name}`, async (file) => (await loaded()).run(name, file))),
  );
}
