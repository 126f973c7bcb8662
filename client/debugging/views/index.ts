import * as vscode from 'vscode';
import { assemblyEditor } from '../../editing';
import type { FromPage, ToPage, ViewName } from '../../webviews/messages';
import type { DebugRun } from '../debug-run';
import type { DebugRuns } from '../debug-runs';
import { ViewFeed } from './view-feed';
import { type TabKind, type TabListener, ViewTab } from './view-tab';

/** 70 columns of the default font, with the gutter and the scroll bar. A DumpRegs row fits under them too. */
const SOURCE_PIXELS = 690;

/** The tab's title, a line for the PC and the flags, and three rows. */
const DUMP_REGS: TabKind = {
  viewType: 'mirtos.dumpRegs',
  title: 'DumpRegs',
  page: 'dump-regs',
  edge: 'bottom',
  size: () => 108,
};

/** From room for half rows of memory, to room for whole ones in a full-sized font. */
const VIEWS: TabKind = {
  viewType: 'mirtos.views',
  title: 'MIRTOS Views',
  page: 'views',
  edge: 'right',
  size: (total) => Math.min(Math.max(total - SOURCE_PIXELS, 300), 620),
};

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

/**
 * DumpRegs, in a strip under the source, and the other views beside it. A laptop has no other place for a row of 93
 * columns: the side bar is too narrow, and the panel has the console.
 */
export class Views implements vscode.Disposable {
  private readonly dumpRegs: ViewTab;
  private readonly others: ViewTab;
  private readonly registrations: vscode.Disposable;
  private feed?: ViewFeed;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly runs: DebugRuns,
  ) {
    const listener: TabListener = {
      received: (message, tab) => this.receive(message, tab),
      visibilityChanged: () => this.feed?.refresh(),
    };
    this.dumpRegs = new ViewTab(DUMP_REGS, context, listener);
    this.others = new ViewTab(VIEWS, context, listener);
    const show = (command: string, view: ViewName): vscode.Disposable =>
      vscode.commands.registerCommand(command, () => this.others.open({ type: 'reveal', view }));
    this.registrations = vscode.Disposable.from(
      ...this.tabs.map((tab) => vscode.window.registerWebviewPanelSerializer(tab.kind.viewType, tab)),
      vscode.commands.registerCommand('mirtos.showDumpRegs', () => this.dumpRegs.open({ type: 'reveal' })),
      show('mirtos.showBoard', 'board'),
      show('mirtos.showMemory', 'memory'),
      show('mirtos.showWatch', 'watch'),
      vscode.debug.onDidChangeBreakpoints(() => this.post(breakpointsMessage())),
      vscode.debug.onDidChangeActiveDebugSession(() => this.followCurrentRun()),
    );
  }

  attach(run: DebugRun): void {
    run.on('mirtos/loaded', () => this.show(run));
    run.on('underWay', () => {
      if (run.state === 'ended' || !vscode.workspace.getConfiguration('mirtos').get('debug.openViews')) return;
      for (const tab of this.tabs) void tab.open();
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
