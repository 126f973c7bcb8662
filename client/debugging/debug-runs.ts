import * as vscode from 'vscode';
import type { AdapterProcesses } from './adapter-processes';
import { DebugRun } from './debug-run';

export const DEBUG_TYPE = 'mirtos';

/** The MIRTOS debug sessions of this window. */
export class DebugRuns implements vscode.DebugAdapterTrackerFactory {
  private readonly started = new vscode.EventEmitter<DebugRun>();
  /** Fires before the adapter has said anything. */
  readonly onDidStart = this.started.event;
  private runs: DebugRun[] = [];
  private lastLoaded?: DebugRun;

  constructor(private readonly adapters: AdapterProcesses) {}

  get going(): DebugRun[] {
    return this.runs.filter((run) => run.state !== 'ended');
  }

  /** The one that the debug tool bar controls, or else the latest that is still going. */
  get current(): DebugRun | undefined {
    const { going } = this;
    return going.find((run) => run.session.id === vscode.debug.activeDebugSession?.id) ?? going.at(-1);
  }

  /** The current one, or else the last that ran, which can still be read. */
  get latest(): DebugRun | undefined {
    return this.current ?? this.lastLoaded;
  }

  createDebugAdapterTracker(session: vscode.DebugSession): DebugRun {
    const run = new DebugRun(session, (command, args) => this.adapters.ask(session, command, args));
    run.on('mirtos/loaded', () => {
      this.lastLoaded = run;
      this.adapters.endThoseKept();
    });
    this.runs = [...this.going, run];
    this.started.fire(run);
    return run;
  }
}
