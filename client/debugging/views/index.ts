import * as vscode from 'vscode';
import { assemblyEditor } from '../../editing';
import type { FromPage, ToPage, ViewName } from '../../webviews/messages';
import type { DebugRun } from '../debug-run';
import type { DebugRuns } from '../debug-runs';
import { Arrangement } from './arrangement';
import { keepStopInSight } from './stop-in-sight';
import { ViewFeed } from './view-feed';
import { type TabKind, type TabListener, ViewTab } from './view-tab';

const DUMP_REGS: TabKind = { viewType: 'mirtos.dumpRegs', title: 'DumpRegs', page: 'dump-regs' };
const VIEWS: TabKind = { viewType: 'mirtos.views', title: 'MIRTOS Views', page: 'views' };

const FOR_DUMP_REGS = new Set<ToPage['type']>(['state', 'blank', 'registers', 'breakpoints']);

function breakpointsMessage(): ToPage {
  const enabled = vscode.debug.breakpoints.filter(({ enabled }) => enabled);
  const names = enabled.flatMap((each) => (each instanceof vscode.FunctionBreakpoint ? each.functionName : []));
  return { type: 'breakpoints', names };
}

/** No extension can add a data breakpoint, so the adapter takes a function breakpoint such as `write R24` for one. */
function toggleBreakpoint(name: string): void {
  const present = vscode.debug.breakpoints.filter(
    (each) => each instanceof vscode.FunctionBreakpoint && each.functionName === name,
  );
  if (present.length > 0) vscode.debug.removeBreakpoints(present);
  if (!present.some(({ enabled }) => enabled)) vscode.debug.addBreakpoints([new vscode.FunctionBreakpoint(name)]);
}

/** The DumpRegs tab and the tab of the other views, fed by the current run. */
export class Views implements vscode.Disposable {
  private readonly dumpRegs: ViewTab;
  private readonly others: ViewTab;
  private readonly arrangement: Arrangement;
  private readonly registrations: vscode.Disposable;
  private feed?: ViewFeed;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly runs: DebugRuns,
  ) {
    const listener: TabListener = {
      received: (message, tab) => this.receive(message, tab),
      changed: () => {
        this.arrangement.tabChanged();
        this.feed?.refresh();
      },
    };
    this.dumpRegs = new ViewTab(DUMP_REGS, context.extensionUri, listener);
    this.others = new ViewTab(VIEWS, context.extensionUri, listener);
    this.arrangement = new Arrangement(this.dumpRegs, this.others, context);
    const show = (command: string, tab: ViewTab, view?: ViewName): vscode.Disposable =>
      vscode.commands.registerCommand(command, async () => {
        await this.arrangement.open(tab);
        tab.focus({ type: 'reveal', view });
      });
    this.registrations = vscode.Disposable.from(
      this.arrangement,
      keepStopInSight(() => this.runs.current?.state === 'paused'),
      ...this.tabs.map((tab) => vscode.window.registerWebviewPanelSerializer(tab.kind.viewType, tab)),
      show('mirtos.showDumpRegs', this.dumpRegs),
      show('mirtos.showBoard', this.others, 'board'),
      show('mirtos.showMemory', this.others, 'memory'),
      show('mirtos.showWatch', this.others, 'watch'),
      vscode.debug.onDidChangeBreakpoints(() => this.post(breakpointsMessage())),
      vscode.debug.onDidChangeActiveDebugSession(() => this.followCurrentRun()),
    );
  }

  attach(run: DebugRun): void {
    run.on('mirtos/loaded', () => this.show(run));
    run.on('underWay', () => {
      if (run.state === 'ended' || !vscode.workspace.getConfiguration('mirtos').get('debug.openViews')) return;
      for (const tab of this.tabs) void this.arrangement.open(tab);
    });
    run.on('changed', () => run.state === 'ended' && this.returnToSource());
  }

  dispose(): void {
    this.feed?.dispose();
    this.registrations.dispose();
  }

  private get tabs(): ViewTab[] {
    return [this.dumpRegs, this.others];
  }

  private show(run: DebugRun): void {
    if (!run.loaded) return;
    this.feed?.dispose();
    this.feed = new ViewFeed(run, run.loaded, this.context.workspaceState, {
      isVisible: () => this.tabs.some((tab) => tab.isVisible),
      post: (message) => this.post(message),
    });
  }

  private followCurrentRun(): void {
    const run = this.runs.current;
    if (run && run !== this.feed?.run) this.show(run);
  }

  /** F5 asks the active editor which debugger to use, and the views have no answer. */
  private returnToSource(): void {
    const editor = assemblyEditor();
    if (!editor || !this.tabs.some((tab) => tab.isActive)) return;
    void vscode.window.showTextDocument(editor.document, editor.viewColumn);
  }

  private receive(message: FromPage, tab: ViewTab): void {
    if (message.type === 'copy') void vscode.env.clipboard.writeText(message.text);
    else if (message.type === 'addPart') void vscode.commands.executeCommand('mirtos.addPart');
    else if (message.type === 'toggleBreakpoint') toggleBreakpoint(message.name);
    else if (message.type === 'ready') {
      for (const each of [...(this.feed?.latest ?? []), breakpointsMessage()]) this.post(each, [tab]);
      this.feed?.refresh();
    } else void this.feed?.receive(message, (answer) => tab.post(answer));
  }

  private post(message: ToPage, tabs = this.tabs): void {
    for (const tab of tabs) if (tab === this.others || FOR_DUMP_REGS.has(message.type)) tab.post(message);
  }
}
