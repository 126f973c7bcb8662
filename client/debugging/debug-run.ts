import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import { nextEvent } from '../next-event';
import type { CustomEvents, CustomRequests } from '../../debugger/adapter/protocol';
import type { RunState } from '../webviews/messages';

interface Requests extends CustomRequests {
  evaluate: { args: DebugProtocol.EvaluateArguments; body: DebugProtocol.EvaluateResponse['body'] };
  setExpression: { args: DebugProtocol.SetExpressionArguments; body: DebugProtocol.SetExpressionResponse['body'] };
  readMemory: { args: DebugProtocol.ReadMemoryArguments; body: DebugProtocol.ReadMemoryResponse['body'] };
}

interface Events extends CustomEvents {
  /** The program has started, stopped or ended, or the user has changed something in it. */
  changed: undefined;
  /** After each load, once a stop that comes at once has been shown: the time for the console and the views to open. */
  underWay: undefined;
  /** An expression of VS Code's own Watch view, the first time that it has a value. */
  watched: string;
}

const RESUMING = new Set(['continue', 'next', 'stepIn', 'stepOut', 'stepBack', 'reverseContinue']);
const EDITING = /^(setVariable|setExpression|writeMemory|mirtos\/set\w+)$/;

/** How long a first stop is waited for, and then how long VS Code is given to show it. */
const FIRST_STOP_MS = 120;
const SHOWING_STOP_MS = 1000;

/** One debug session, followed by listening to what VS Code and the adapter say to each other. */
export class DebugRun implements vscode.DebugAdapterTracker {
  state: RunState = 'running';
  /** Goes up whenever the program stops, goes on or is loaded, so an answer from before can be told from one after. */
  epoch = 0;
  loaded?: CustomEvents['mirtos/loaded'];
  /** Whether the present stop is the end of a Step Over or a Step Into. */
  hasStepped = false;

  private readonly events = new vscode.EventEmitter<{ name: string; body: unknown }>();
  /** The evaluations that VS Code is waiting for, by their numbers. */
  private readonly evaluations = new Map<number, DebugProtocol.EvaluateArguments>();
  private readonly watched = new Set<string>();
  private lastResumedBy = '';
  private markConfigured = (): void => undefined;
  private readonly configured = new Promise<void>((resolve) => (this.markConfigured = resolve));

  constructor(
    readonly session: vscode.DebugSession,
    private readonly askAfterTheEnd: (command: string, args: object) => Promise<unknown>,
  ) {}

  on<Name extends keyof Events>(name: Name, listener: (body: Events[Name]) => void): vscode.Disposable {
    return this.events.event((event) => event.name === name && listener(event.body as Events[Name]));
  }

  async request<Name extends keyof Requests>(
    name: Name,
    args: Requests[Name]['args'],
  ): Promise<Requests[Name]['body']> {
    if (this.state === 'ended') return this.askAfterTheEnd(name, args) as Promise<Requests[Name]['body']>;
    return this.session.customRequest(name, args);
  }

  /** The value as the Watch view shows it. A number comes first, in hex. */
  evaluate(expression: string): Promise<Requests['evaluate']['body']> {
    return this.request('evaluate', { expression, context: 'watch' });
  }

  onWillReceiveMessage({ seq, command, arguments: args }: DebugProtocol.Request): void {
    if (command === 'evaluate') this.evaluations.set(seq, args);
    else if (command === 'disconnect') this.enter('ended');
  }

  onDidSendMessage(message: DebugProtocol.Event | DebugProtocol.Response): void {
    if ('event' in message) this.heard(message);
    else this.answered(message);
  }

  onWillStopSession(): void {
    this.enter('ended');
  }

  onExit(): void {
    this.enter('ended');
  }

  private answered({ command, success, request_seq: seq }: DebugProtocol.Response): void {
    const evaluation = this.evaluations.get(seq);
    this.evaluations.delete(seq);
    if (command === 'configurationDone') this.markConfigured();
    if (!success) return;
    if (RESUMING.has(command)) {
      this.lastResumedBy = command;
      this.enter('running');
    } else if (EDITING.test(command) || evaluation?.context === 'repl') {
      // A line in the Debug Console may be an assignment.
      this.events.fire({ name: 'changed', body: undefined });
    } else if (evaluation?.context === 'watch' && evaluation.frameId !== undefined) {
      if (!this.watched.has(evaluation.expression)) this.events.fire({ name: 'watched', body: evaluation.expression });
      this.watched.add(evaluation.expression);
    }
  }

  private heard({ event, body }: DebugProtocol.Event): void {
    if (event === 'mirtos/loaded') {
      this.loaded = body;
      this.lastResumedBy = '';
      this.enter('running');
      void this.announceOnceSettled();
    }
    if (event === 'stopped') this.hasStepped = body.reason === 'step' && /^(next|stepIn)$/.test(this.lastResumedBy);
    if (event === 'stopped') this.enter('paused');
    else if (event === 'continued') this.enter('running');
    else if (event === 'terminated') this.enter('ended');
    else this.events.fire({ name: event, body });
  }

  /** Building a terminal and two pages keeps the window busy, and would hold up the start and the first stop. */
  private async announceOnceSettled(): Promise<void> {
    await this.configured;
    const canStop = this.session.configuration.stopOnEntry || vscode.debug.breakpoints.length > 0;
    if (canStop && this.state === 'running') await nextEvent((listener) => this.on('changed', listener), FIRST_STOP_MS);
    if (this.state === 'paused') {
      const onFrame = (listener: () => void): vscode.Disposable =>
        vscode.debug.onDidChangeActiveStackItem((item) => item instanceof vscode.DebugStackFrame && listener());
      await nextEvent(onFrame, SHOWING_STOP_MS);
    }
    this.events.fire({ name: 'underWay', body: undefined });
  }

  private enter(state: RunState): void {
    if (this.state === 'ended') return;
    this.state = state;
    this.epoch++;
    this.events.fire({ name: 'changed', body: undefined });
  }
}
