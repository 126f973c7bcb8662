import * as vscode from 'vscode';
import { UserError } from '../core/errors';
import { notify } from './notifications';

/**
 * Registers a command that opens a port or writes a file. The manifest only hides it in an untrusted workspace: a key
 * binding, a link or another extension can still run it. A `UserError` is shown as it is.
 */
export function trustedCommand(
  id: string,
  run: (resource: vscode.Uri | undefined) => Promise<void>,
): vscode.Disposable {
  return vscode.commands.registerCommand(id, async (argument: unknown) => {
    try {
      if (!vscode.workspace.isTrusted) throw new UserError('This MIRTOS command needs a trusted workspace.');
      await run(argument instanceof vscode.Uri ? argument : undefined);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      notify('error', error.message);
    }
  });
}
