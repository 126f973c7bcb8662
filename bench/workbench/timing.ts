// Runs inside VS Code's extension host, in an empty workspace. The programs lie beside that, and so activate nothing.
import fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import * as vscode from 'vscode';

/** Long enough for the work that follows a start, or a stop, to be out of the way. */
export const REST_MS = 2000;

export const beside = (name: string): vscode.Uri =>
  vscode.Uri.joinPath(vscode.workspace.workspaceFolders![0].uri, '..', name);

export async function timeUntil<T>(
  act: () => unknown,
  event: vscode.Event<T>,
  isEnd: (value: T) => unknown,
): Promise<number> {
  await delay(REST_MS);
  const start = performance.now();
  await new Promise<void>((resolve) => {
    const listening = event((value) => {
      if (!isEnd(value)) return;
      listening.dispose();
      resolve();
    });
    act();
  });
  return performance.now() - start;
}

/** From opening a file, which activates the extension, to its first problem. */
export function timeToDiagnostics(extension: string, file: vscode.Uri): Promise<number> {
  return timeUntil(
    () => {
      if (vscode.extensions.getExtension(extension)!.isActive) throw new Error('It is active already.');
      return vscode.workspace.openTextDocument(file);
    },
    vscode.languages.onDidChangeDiagnostics,
    () => vscode.languages.getDiagnostics(file).length > 0,
  );
}

export function report(timings: object): void {
  fs.writeFileSync(beside('timings.json').fsPath, JSON.stringify(timings));
}
