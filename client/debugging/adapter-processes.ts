import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import { type Message, StreamMessageReader, StreamMessageWriter } from 'vscode-languageclient/node';
import { UserError } from '../../core/errors';
import { assemblyEditor } from '../editing';
import { spawnScript } from '../spawn-script';

/** The first diagnostics, or the end of a run, go first. */
const SPARE_DELAY_MS = 1500;
const LAST_ANSWERS_MS = 200;
const ENDED = 'The debug adapter has ended.';
/** Our own requests are numbered apart from VS Code's. */
const FIRST_OWN_SEQ = 2 ** 30;

/**
 * `mirtos dap`, which frames its messages as a language server does, and ends when its input does. It outlives its
 * session, so that the views and Export Waveforms can still read the run.
 */
class AdapterProcess implements vscode.DebugAdapter {
  private readonly sent = new vscode.EventEmitter<vscode.DebugProtocolMessage>();
  readonly onDidSendMessage = this.sent.event;
  hasEnded = false;
  isSessionOver = false;
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly writer: StreamMessageWriter;
  /** The commands that it has yet to answer, by their numbers. */
  private readonly unanswered = new Map<number, string>();
  private readonly asked = new Map<number, (response: Partial<DebugProtocol.Response>) => void>();
  private nextSeq = FIRST_OWN_SEQ;
  private isKept = false;
  private errorText = '';

  constructor(script: string) {
    this.child = spawnScript(script, ['dap']);
    this.writer = new StreamMessageWriter(this.child.stdin);
    const reader = new StreamMessageReader(this.child.stdout);
    reader.listen((message) => this.deliver(message as Partial<DebugProtocol.Response>));
    this.child.stderr.on(
      'data',
      (chunk: Buffer) => (this.errorText = (this.errorText + chunk.toString()).slice(-2000)),
    );
    this.child.on('error', ({ message }) => this.lost(message));
    this.child.on('close', (code, signal) => this.lost(this.errorText || `It ended with ${signal ?? code}.`));
  }

  handleMessage(message: vscode.DebugProtocolMessage): void {
    const { seq, command, arguments: args } = message as DebugProtocol.Request;
    this.unanswered.set(seq, command);
    if (command === 'disconnect') {
      this.isKept = true;
      message = { ...message, arguments: { ...args, __keep: true } };
    }
    if (this.hasEnded) this.refuseUnanswered();
    // A failure to write is followed by the process's end, which is told.
    else this.writer.write(message as Message).catch(() => undefined);
  }

  /** A request that does not go through VS Code, which takes none once the session is over. */
  ask(command: string, args: object): Promise<unknown> {
    const seq = this.nextSeq++;
    return new Promise((resolve, reject) => {
      this.asked.set(seq, ({ success, body, message }) => (success ? resolve(body) : reject(new UserError(message!))));
      this.handleMessage({ type: 'request', seq, command, arguments: args });
    });
  }

  /** VS Code calls this at the end of the session. */
  dispose(): void {
    this.isSessionOver = true;
    this.sent.dispose();
    // One that has not answered `disconnect` may still be running the program.
    if (!this.isKept || [...this.unanswered.values()].includes('disconnect')) this.kill();
  }

  kill(): void {
    this.hasEnded = true;
    this.child.kill();
  }

  private deliver(message: Partial<DebugProtocol.Response>): void {
    const seq = message.request_seq ?? -1;
    const settle = this.asked.get(seq);
    this.unanswered.delete(seq);
    this.asked.delete(seq);
    if (settle) settle(message);
    else this.sent.fire(message);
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
      this.deliver({ type: 'response', request_seq: seq, command, success: command === 'disconnect', message: ENDED });
    }
  }
}

/** Keeps an adapter started ahead while a program is being edited, so that F5 does not wait for Node to load it. */
export class AdapterProcesses implements vscode.DebugAdapterDescriptorFactory, vscode.Disposable {
  private spare?: AdapterProcess;
  /** By the id of their sessions. */
  private readonly used = new Map<string, AdapterProcess>();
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

  createDebugAdapterDescriptor(session: vscode.DebugSession): vscode.DebugAdapterDescriptor {
    const adapter = this.spare?.hasEnded === false ? this.spare : new AdapterProcess(this.script);
    this.spare = undefined;
    this.used.set(session.id, adapter);
    return new vscode.DebugAdapterInlineImplementation(adapter);
  }

  ask(session: vscode.DebugSession, command: string, args: object): Promise<unknown> {
    return this.used.get(session.id)?.ask(command, args) ?? Promise.reject(new UserError(ENDED));
  }

  /** For when another run has taken their place in the views. */
  endThoseKept(): void {
    for (const [id, adapter] of this.used) {
      if (!adapter.isSessionOver) continue;
      adapter.kill();
      this.used.delete(id);
    }
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.listeners.dispose();
    for (const adapter of [this.spare, ...this.used.values()]) adapter?.kill();
  }

  private prepareSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const isWanted = vscode.workspace.isTrusted && assemblyEditor() && !this.isBusy();
      if (isWanted) this.spare ??= new AdapterProcess(this.script);
    }, SPARE_DELAY_MS);
  }
}
