import * as vscode from 'vscode';
import { Command } from '../../server/protocol';
import { trustedCommand } from '../trusted-command';
import { registerBuild } from './build-task';
import { registerChipStatus } from './chip-status';
import { registerFileClaim } from './claim-files';
import { registerDropIns, showDescription } from './drop-ins';
import { registerInactiveLines } from './inactive-lines';
import { mirtosCommand } from './language-client';
import { rememberLastEdited } from './programs';
import { registerSelectionSum } from './selection-sum';

export { activeProgram, assemblyEditor, openAssemblyFile, type Program } from './programs';

/** What only a command needs is loaded when it is run. */
export function activateEditing(context: vscode.ExtensionContext): void {
  const { registerCommand } = vscode.commands;
  context.subscriptions.push(
    ...registerBuild(mirtosCommand(context)),
    ...registerChipStatus(),
    ...registerFileClaim(context),
    ...registerInactiveLines(),
    ...registerSelectionSum(),
    registerDropIns(),
    rememberLastEdited(),
    registerCommand('mirtos.insertTimer', async () => (await import('./insert-timer')).insertTimer()),
    registerCommand(Command.insertDropIn, async (name) => (await import('./insert-drop-in')).insertDropIn(name)),
    registerCommand(Command.showDescription, showDescription),
    registerCommand(Command.openManual, async (page: unknown, anchor: unknown) =>
      (await import('./manual')).openManual(context.extensionUri, page, anchor),
    ),
    trustedCommand(Command.selectVendorFiles, async (folder) =>
      (await import('./vendor-files')).selectVendorFiles(folder),
    ),
  );
}
