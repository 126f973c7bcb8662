import type { ChildProcess } from 'node:child_process';
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { Method } from '../../server/protocol';
import { LANGUAGE_ID } from '../settings';
import { spawnScript } from '../spawn-script';

const analysed = new vscode.EventEmitter<void>();
let started: () => Promise<LanguageClient>;

/** Runs `update` whenever the server has analysed a change, and now, since its first analysis may be over. */
export function followAnalyses(update: () => unknown): vscode.Disposable {
  update();
  return analysed.event(update);
}

export function mirtosCommand(context: vscode.ExtensionContext): string {
  return context.asAbsolutePath('dist/mirtos.js');
}

async function start(context: vscode.ExtensionContext): Promise<LanguageClient> {
  // The client reports a server that fails to start, when it finds the pipes closed.
  const spawnServer = (): ChildProcess => spawnScript(mirtosCommand(context), ['lsp', '--stdio']).on('error', () => {});
  // The server starts up while the client's library loads. A restart gets a new process.
  const waiting = [spawnServer()];
  const client = (await import('./protocol-client')).protocolClient(() => waiting.pop() ?? spawnServer());
  context.subscriptions.push(
    client,
    client.onNotification(Method.analysed, () => analysed.fire()),
  );
  // The client shows a failure to start by itself.
  client.start().catch(() => {});
  return client;
}

/**
 * The server starts with the first file of ours or the first question, so a workspace of other code never has one.
 * Says whether it is starting now.
 */
export function startLanguageClient(context: vscode.ExtensionContext): boolean {
  let client: Promise<LanguageClient> | undefined;
  started = () => (client ??= start(context));
  const startFor = ({ languageId }: vscode.TextDocument): void => void (languageId === LANGUAGE_ID && started());
  vscode.workspace.textDocuments.forEach(startFor);
  context.subscriptions.push(vscode.workspace.onDidOpenTextDocument(startFor));
  return client !== undefined;
}

/** Sends one of our own requests, once the server is up and has every edit. */
export async function ask<Answer>(method: string, params: object): Promise<Answer> {
  return (await started()).sendRequest<Answer>(method, params);
}
