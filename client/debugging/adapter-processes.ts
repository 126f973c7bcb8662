import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import * as vscode from 'vscode';
import { type Message, StreamMessageReader, StreamMessageWriter } from 'vscode-languageclient/node';
import { assemblyEditor } from '../editing';
import { spawnScript } from '../spawn-script';

/** The first diagnostics, or the end of a run, go first. */
const SPARE_DELAY_MS = 1500;
const LAST_ANSWERS_MS = 200;

/** `mirtos dap`, which frames its messages as a language server does, and ends when its input does. */
class AdapterProcess implements vscode.DebugAdapter {
  private readonly sent = new vscode.EventEmitter<vscode.DebugProtocolMessage>();
  readonly onDidSendMessage = this.sent.event;
  hasEnded = false;
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly writer: StreamMessageWriter;
  /** The commands that it has yet to answer, by their numbers. */
  private readonly unanswered = new Map<number, string>();
  private errorText = '';

  constructor(script: string) {
    this.child = spawnScript(script, ['dap']);
    this.writer = new StreamMessageWriter(this.child.stdin);
    const reader = new StreamMessageReader(this.child.stdout);
    reader.listen((message) => {
      this.unanswered.delete((message as { request_seq?: number }).request_seq ?? -1);
      this.sent.fire(message);
    });
    this.child.stderr.on(
      'data',
      (chunk: Buffer) => (this.errorText = (this.errorText + chunk.toString()).slice(-2000)),
    );
    this.child.on('error', ({ message }) => this.lost(message));
    this.child.on('close', (code, signal) => this.lost(this.errorText || `It ended with ${signal ?? code}.`));
  }

  handleMessage(message: vscode.DebugProtocolMessage): void {
    const { seq, command } = message as { seq: number; command: string };
    this.unanswered.set(seq, command);
    if (this.hasEnded) this.refuseUnanswered();
    // A failure to write is followed by the process's end, which is told.
    else this.writer.write(message as Message).catch(() => undefined);
  }

  dispose(): void {
    this.hasEnded = true;
    this.child.kill();
    this.sent.dispose();
  }

  /** VS Code watches only a process that it has started itself, and would wait for ever for this one. */
  private lost(reason: string): void {
    const isExpected = this.hasEnded || this.child.exitCode === 0;
    this.hasEnded = true;
    if (!isExpected) {
      const output = `The MIRTOS debug adapter has failed. ${reason}\n`;
      this.sent.fire({ type: 'event', event: 'output', body: { category: 'important', output } });
    }
    // The reader may still hold the last answers.
    setTimeout(() => {
      this.refuseUnanswered();
      this.sent.fire({ type: 'event', event: 'terminated' });
    }, LAST_ANSWERS_MS);
  }

  private refuseUnanswered(): void {
    for (const [seq, command] of this.unanswered) {
      const message = 'The debug adapter has ended.';
      this.sent.fire({ type: 'response', request_seq: seq, command, success: command === 'disconnect', message });
    }
    this.unanswered.clear();
  }
}

/** Keeps an adapter started ahead while a program is being edited, so that F5 does not wait for Node to load it. */
export class AdapterProcesses implements vscode.DebugAdapterDescriptorFactory, vscode.Disposable {
  private spare?: AdapterProcess;
  private timer?: NodeJS.Timeout;
  private readonly listeners = vscode.Disposable.from(
    vscode.window.onDidChangeVisibleTextEditors(() => this.prepareSoon()),
    vscode.debug.onDidTerminateDebugSession(() => this.prepareSoon()),
  );

  constructor(
    private readonly script: string,
    private readonly isBusy: () => boolean,
  ) {
    this.prepareSoon();
  }

  createDebugAdapterDescriptor(): vscode.DebugAdapterDescriptor {
    const { spare } = this;
    this.spare = undefined;
    return new vscode.DebugAdapterInlineImplementation(
      spare?.hasEnded === false ? spare : new AdapterProcess(this.script),
    );
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.listeners.dispose();
    this.spare?.dispose();
  }

  private prepareSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const isWanted = vscode.workspace.isTrusted && assemblyEditor() && !this.isBusy();
      if (isWanted) this.spare ??= new AdapterProcess(this.script);
    }, SPARE_DELAY_MS);
  }
}
