import * as vscode from 'vscode';
import type { Mcu } from '../../core/avr/chips';
import { CancelledError } from '../../core/board';
import { UserError } from '../../core/errors';
import { failureOf, type Result, type RunOptions, runTranscript, type Transcript } from '../../debugger/transcripts';
import { addCoverage } from './coverage';
import { debugTranscript } from './debug';
import { runOptions, saveSources, transcriptAt } from './documents';
import { messageFor, reportResult } from './results';
import { chipOf } from './test-tree';

const { Debug, Coverage } = vscode.TestRunProfileKind;

/** The runnable items under `items`: chips, and transcripts that name at most one. */
function leavesOf(items: readonly vscode.TestItem[], excluded: readonly vscode.TestItem[]): vscode.TestItem[] {
  return items
    .filter((item) => !excluded.includes(item))
    .flatMap((item) =>
      item.children.size > 0
        ? leavesOf(
            [...item.children].map(([, child]) => child),
            excluded,
          )
        : item,
    );
}

/** Hands `work` the item's transcript and chip. What the user can put right becomes the item's error. */
async function withItem<T>(
  item: vscode.TestItem,
  run: vscode.TestRun,
  work: (transcript: Transcript, mcu: Mcu | undefined, options: RunOptions) => Promise<T>,
): Promise<T | undefined> {
  try {
    if (!vscode.workspace.isTrusted) throw new UserError('Tests need a trusted workspace.');
    await saveSources();
    const transcript = transcriptAt(item.uri!);
    return await work(transcript, chipOf(item) ?? transcript.header.mcus.at(0), runOptions(item.uri!, run.token));
  } catch (error) {
    if (!(error instanceof CancelledError)) run.errored(item, messageFor(item.uri!, failureOf(error)));
    return undefined;
  }
}

export async function runTests(controller: vscode.TestController, request: vscode.TestRunRequest): Promise<void> {
  const run = controller.createTestRun(request);
  const kind = request.profile?.kind;
  const measure = kind === Coverage;
  const items = leavesOf(request.include ?? [...controller.items].map(([, item]) => item), request.exclude ?? []);
  const results = new Map<vscode.TestItem, Result>();
  try {
    for (const item of items) run.enqueued(item);
    for (const item of items) {
      if (run.token.isCancellationRequested) return;
      run.started(item);
      const result = await withItem(item, run, (transcript, mcu, options) =>
        runTranscript(transcript, mcu, { ...options, measure }),
      );
      if (!result) continue;
      results.set(item, result);
      reportResult(run, item, result);
    }
    addCoverage(run, [...results.values()]);
    // The verdicts come first, from runs of their own: registers can be changed in the debugger, and Stop cancels.
    const tested = [...results.keys()];
    const debugged = tested.find((item) => results.get(item)?.status === 'failed') ?? tested.at(0);
    if (kind === Debug && debugged && !run.token.isCancellationRequested) {
      await withItem(debugged, run, (transcript, mcu, options) => debugTranscript(transcript, mcu, options, run));
    }
  } finally {
    run.end();
  }
}
