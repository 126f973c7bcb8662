import path from 'node:path';
import * as vscode from 'vscode';
import type { CustomEvents } from '../../debugger/adapter/protocol';
import { notify } from '../notifications';
import { showSource } from '../source-editors';
import type { DebugRuns } from './debug-runs';

type Fault = CustomEvents['mirtos/faulted'];

export function describeFault({ message, place }: Fault): string {
  return `Fault${place ? ` at ${path.basename(place.path)}:${place.line}` : ''}: ${message}`;
}

/** A run without debugging has no stop to show its fault, so the line is marked until the next edit or run. */
export function registerFaultReports(runs: DebugRuns): vscode.Disposable {
  const marks = vscode.languages.createDiagnosticCollection('mirtos-run');

  async function report(fault: Fault): Promise<void> {
    notify('error', describeFault(fault));
    if (!fault.place) return;
    const { path: file, line, column } = fault.place;
    // The user may be typing in the console, and those keys must not go into the source.
    const { document } = await showSource(file, line - 1, column - 1, { preserveFocus: true });
    const range = document.validateRange(new vscode.Range(line - 1, column - 1, line - 1, Number.MAX_SAFE_INTEGER));
    marks.set(document.uri, [Object.assign(new vscode.Diagnostic(range, fault.message), { source: 'MIRTOS run' })]);
  }

  return vscode.Disposable.from(
    marks,
    runs.onDidStart((run) => {
      run.on('mirtos/loaded', () => marks.clear());
      run.on('mirtos/faulted', (fault) => void report(fault));
    }),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0 && marks.has(document.uri)) marks.delete(document.uri);
    }),
  );
}
