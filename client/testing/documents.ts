import * as vscode from 'vscode';
import { CancelledError } from '../../core/board';
import { UserError } from '../../core/errors';
import {
  parseTranscript,
  readTranscript,
  type RunOptions,
  type Transcript,
  TranscriptError,
} from '../../debugger/transcripts';
import { saveDocument } from '../saving';
import { LANGUAGE_ID, programSettings } from '../settings';
import { nameOf } from './names';

/** As it is in the editor, if it is open. */
export function transcriptAt(uri: vscode.Uri): Transcript {
  const open = vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());
  return open?.isDirty ? parseTranscript(open.getText(), uri.fsPath) : readTranscript(uri.fsPath);
}

/** Programs are assembled from disk. */
export async function saveSources(): Promise<void> {
  for (const document of vscode.workspace.textDocuments) {
    if (document.languageId === LANGUAGE_ID && !document.isUntitled) await saveDocument(document);
  }
}

export function runOptions(uri: vscode.Uri, token: vscode.CancellationToken): RunOptions {
  const cancellation = new AbortController();
  token.onCancellationRequested(() => cancellation.abort());
  const { mcu, includePaths } = programSettings(uri);
  return { defaultMcu: mcu, includePaths, signal: cancellation.signal };
}

/** Runs the transcript at `uri` under a progress notification. Undefined if the user cancels. */
export async function running<T>(uri: vscode.Uri, work: (options: RunOptions) => Promise<T>): Promise<T | undefined> {
  await saveSources();
  const progress = {
    title: 'Running the transcript',
    location: vscode.ProgressLocation.Notification,
    cancellable: true,
  };
  try {
    return await vscode.window.withProgress(progress, (_, token) => work(runOptions(uri, token)));
  } catch (error) {
    if (error instanceof CancelledError) return undefined;
    throw error instanceof TranscriptError
      ? new UserError(`${nameOf(uri.fsPath)}:${error.line + 1}: ${error.message}`)
      : error;
  }
}
