import path from 'node:path';
import * as vscode from 'vscode';
import { CHIPS, type Mcu, parseMcu } from '../../core/avr/chips';
import { messageOf } from '../../core/errors';
import { TranscriptError } from '../../debugger/transcripts/types';
import { isTranscript, nameOf } from './names';

const PATTERN = '**/*.transcript';

/** The chip of an item that stands for one. */
export function chipOf(item: vscode.TestItem): Mcu | undefined {
  return item.parent && parseMcu(item.id);
}

/** Keeps an item for each transcript, with a child for each chip where it names several, and marks format errors. */
export class TestTree implements vscode.Disposable {
  /** Settles once the workspace has been searched. */
  discovered: Promise<void>;
  private readonly problems = vscode.languages.createDiagnosticCollection('mirtos-transcript');
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly controller: vscode.TestController) {
    const watcher = vscode.workspace.createFileSystemWatcher(PATTERN);
    // Only its folder is reported when a file goes with it.
    const deletions = vscode.workspace.createFileSystemWatcher('**', true, true);
    const edited = (document: vscode.TextDocument): unknown => isTranscript(document) && this.update(document.uri);
    this.subscriptions = vscode.Disposable.from(
      this.problems,
      watcher,
      deletions,
      watcher.onDidCreate((uri) => this.update(uri)),
      watcher.onDidChange((uri) => this.update(uri)),
      deletions.onDidDelete((uri) => this.remove(uri)),
      vscode.workspace.onDidOpenTextDocument(edited),
      vscode.workspace.onDidChangeTextDocument(({ document }) => edited(document)),
      vscode.workspace.onDidChangeWorkspaceFolders(() => this.discover()),
    );
    controller.refreshHandler = () => (this.discovered = this.discover());
    this.discovered = this.discover();
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async discover(): Promise<void> {
    const open = vscode.workspace.textDocuments.filter(isTranscript).map(({ uri }) => uri);
    const uris = [...(await vscode.workspace.findFiles(PATTERN, '**/node_modules/**')), ...open];
    const ids = new Set(uris.map(String));
    for (const [id, item] of [...this.controller.items]) if (!ids.has(id)) this.remove(item.uri!);
    await Promise.all(uris.map((uri) => this.update(uri)));
  }

  private async update(uri: vscode.Uri): Promise<void> {
    if (uri.scheme !== 'file') return;
    const { transcriptAt } = await import('./documents');
    let item = this.controller.items.get(uri.toString());
    if (!item) {
      item = this.controller.createTestItem(uri.toString(), path.basename(uri.fsPath), uri);
      item.description = path.dirname(nameOf(uri.fsPath)).replace(/^\.$/, '');
      item.range = new vscode.Range(0, 0, 0, 0);
      this.controller.items.add(item);
    }
    let mcus: readonly Mcu[] = [];
    try {
      mcus = transcriptAt(uri).header.mcus;
      this.problems.delete(uri);
    } catch (error) {
      const line = error instanceof TranscriptError ? error.line : 0;
      this.problems.set(uri, [new vscode.Diagnostic(new vscode.Range(line, 0, line, 1000), messageOf(error))]);
    }
    const { children } = item;
    const chipItem = (mcu: Mcu, index: number): vscode.TestItem =>
      Object.assign(children.get(String(mcu)) ?? this.controller.createTestItem(String(mcu), CHIPS[mcu].name, uri), {
        sortText: String(index),
      });
    children.replace(mcus.length > 1 ? mcus.map(chipItem) : []);
  }

  private remove(fileOrFolder: vscode.Uri): void {
    const removed = fileOrFolder.toString();
    for (const [id, item] of [...this.controller.items]) {
      if (id !== removed && !id.startsWith(`${removed}/`)) continue;
      this.controller.items.delete(id);
      this.problems.delete(item.uri!);
    }
  }
}
