import * as vscode from 'vscode';
import { registerEncodingRepair } from './editing/encoding';
import { startLanguageClient } from './editing/language-client';

/** A server that is slow, or fails, must not hold up the commands for longer. */
const HEAD_START_MS = 1000;

function firstDiagnostics(): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      listening.dispose();
      resolve();
    };
    const timer = setTimeout(end, HEAD_START_MS);
    const listening = vscode.languages.onDidChangeDiagnostics(end);
  });
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const isServerStarting = startLanguageClient(context);
  // It cannot wait, since it has to come before the first edit.
  context.subscriptions.push(registerEncodingRepair());
  // With few cores, loading the rest would slow the server's start. VS Code holds a command back until this has ended.
  if (isServerStarting) await firstDiagnostics();
  (await import('./features')).activateFeatures(context);
}
