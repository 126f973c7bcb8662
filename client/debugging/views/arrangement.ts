import * as vscode from 'vscode';
import {
  columnCount,
  type Edge,
  type EditorLayout,
  type Extent,
  extentOf,
  groupCount,
  showsMaximized,
  withGroupAt,
} from './editor-layout';
import type { ViewTab } from './view-tab';

/** 70 columns of the default font, with the gutter and the scroll bar; and 60, under which a DumpRegs row just fits. */
const SOURCE_WIDTH = { wanted: 690, least: 580 };
/** From room for half rows of memory, to room for whole ones in a full-sized font. */
const VIEWS_WIDTH = { least: 300, most: 620 };
/** Under the source, the views leave it a few lines. */
const VIEWS_HEIGHT = { share: 0.55, most: 420 };
const TAB_BAR_HEIGHT = 37;
/** A line for the PC and the flags, and three rows. */
const USUAL_DUMP_REGS_HEIGHT = 71;
/** What a tab may take of the room that it shares with the source. */
const LARGEST_SHARE: Record<Edge, number> = { right: 0.5, bottom: 0.7 };

const SIZE_TOLERANCE = 2;
const QUIET_MS = 50;
const TOLD_OF_STRIP = 'toldOfViewsInStrip';

const readLayout = async (): Promise<EditorLayout> => vscode.commands.executeCommand('vscode.getEditorLayout');
const writeLayout = async (layout: EditorLayout): Promise<void> =>
  vscode.commands.executeCommand('vscode.setEditorLayout', layout);

const differ = (a: number, b: number): boolean => Math.abs(a - b) > SIZE_TOLERANCE;

const isFile = ({ input }: vscode.Tab): boolean => input instanceof vscode.TabInputText && input.uri.scheme === 'file';

/** How an edge was left, and all that its size was worked out from. */
interface Fit {
  size: number;
  total: number;
  natural: number;
  tab: ViewTab;
  groups: number;
}

/**
 * Keeps DumpRegs in a strip under the source, since a laptop has no other place for a row of 93 columns. The other views
 * go beside the source, or into the strip while that would leave it too narrow. A tab that the user has moved is left be.
 */
export class Arrangement implements vscode.Disposable {
  /** Changes of the layout take turns, since each reads it and writes it back. */
  private work: Promise<unknown> = Promise.resolve();
  private timer?: NodeJS.Timeout;
  private hadRoomBeside?: boolean;
  private hasLostSourceGroup = false;
  private readonly fits = new Map<Edge, Fit>();
  private readonly lockedGroups = new WeakSet<vscode.TabGroup>();
  private readonly changes = new vscode.EventEmitter<void>();
  private readonly listener = vscode.window.tabGroups.onDidChangeTabs(({ opened, closed }) => {
    if (opened.length + closed.length > 0) this.followSoon();
  });

  constructor(
    private readonly dumpRegs: ViewTab,
    private readonly views: ViewTab,
    private readonly context: vscode.ExtensionContext,
  ) {}

  /** Opens the tab if it is closed, and brings it out from behind any tab but our other one. */
  open(tab: ViewTab): Promise<void> {
    return this.inTurn(async () => {
      if (!tab.isOpen) await this.create(tab);
      else if (!this.tabs.some((each) => each.isVisible && each.column === tab.column)) tab.bringForward();
    });
  }

  tabChanged(): void {
    this.changes.fire();
    this.lockActiveGroup();
    this.followSoon();
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.changes.dispose();
    this.listener.dispose();
  }

  private get tabs(): ViewTab[] {
    return [this.dumpRegs, this.views];
  }

  private isOurs(tab: vscode.Tab): boolean {
    return this.tabs.some((each) => each.is(tab));
  }

  private followSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.inTurn(() => this.follow()), QUIET_MS);
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.work.then(work);
    this.work = done.catch(() => undefined);
    return done;
  }

  /** The tab that is showing in the last group along an edge. */
  private at(edge: Edge, layout: EditorLayout): { tab: ViewTab; column: number; extent: Extent } | undefined {
    for (const tab of edge === 'right' ? [this.views] : this.tabs) {
      const { column } = tab;
      const extent = tab.isVisible && column !== undefined && extentOf(column, edge, layout);
      if (extent) return { tab, column, extent };
    }
    return undefined;
  }

  private async create(tab: ViewTab): Promise<void> {
    await tab.close();
    for (const edge of ['right', 'bottom'] as const) await this.context.workspaceState.update(dragKey(edge, tab), 0);
    // The layout has no width for a group that spans the window, so the page in the strip has to tell.
    while (tab === this.views && this.dumpRegs.isVisible && !this.dumpRegs.size) await this.nextChange();
    const layout = await readLayout();
    const strip = this.at('bottom', layout);
    if (tab === this.views) this.hadRoomBeside = this.hasRoomBeside(layout);
    if (tab === this.dumpRegs && strip) tab.showIn(strip.column);
    else if (strip && this.hadRoomBeside === false) this.putViewsInStrip(strip.column);
    else await this.showInNewGroup(tab, tab === this.views ? 'right' : 'bottom');
  }

  private nextChange(): Promise<void> {
    return new Promise((resolve) => {
      const listening = this.changes.event(() => {
        listening.dispose();
        resolve();
      });
    });
  }

  private hasRoomBeside(layout: EditorLayout): boolean | undefined {
    const beside = this.at('right', layout);
    const width = beside?.extent.total ?? this.at('bottom', layout)?.tab.size?.width;
    const sources = columnCount(layout) - (beside ? 1 : 0);
    return width === undefined ? undefined : width >= sources * SOURCE_WIDTH.least + VIEWS_WIDTH.least;
  }

  private async showInNewGroup(tab: ViewTab, edge: Edge): Promise<void> {
    const layout = withGroupAt(edge, await readLayout());
    const column = groupCount(layout);
    await writeLayout(layout);
    this.fits.delete(edge);
    await this.fit(edge, tab, column);
    tab.showIn(column);
  }

  private putViewsInStrip(column: number): void {
    this.views.showIn(column);
    this.dumpRegs.bringForward();
    if (this.context.globalState.get(TOLD_OF_STRIP)) return;
    void this.context.globalState.update(TOLD_OF_STRIP, true);
    void vscode.window.showInformationMessage('Close a side bar to see the Board beside the code.');
  }

  private async follow(): Promise<void> {
    if (!this.tabs.some((tab) => tab.isOpen)) return void (this.hasLostSourceGroup = false);
    const layout = await readLayout();
    const { all } = vscode.window.tabGroups;
    // With a second window, the layout may be of either.
    if (groupCount(layout) !== all.length) return;
    // The source's group goes with its last tab. The next file then opens over the views or beside them.
    if (!all.some(({ tabs }) => tabs.some(isFile))) {
      this.hasLostSourceGroup = all.every(({ tabs }) => tabs.some((tab) => this.isOurs(tab)));
    } else if (this.hasLostSourceGroup) return this.startAfresh();
    if (this.hasMaximizedGroup(layout)) return;
    const [beside, strip] = [this.at('right', layout), this.at('bottom', layout)];
    const hasRoom = this.hasRoomBeside(layout);
    // The views move only when the room comes or goes, so the user can put them back.
    const isNews = hasRoom !== this.hadRoomBeside;
    this.hadRoomBeside = hasRoom ?? this.hadRoomBeside;
    if (isNews && beside && !hasRoom) {
      if (strip) return this.putViewsInStrip(strip.column);
      if (!this.dumpRegs.isOpen) return this.showInNewGroup(this.views, 'bottom');
    }
    if (isNews && strip && strip.column === this.views.column && hasRoom) {
      return this.showInNewGroup(this.views, 'right');
    }
    if (beside) await this.fit('right', beside.tab, beside.column);
    if (strip) await this.fit('bottom', strip.tab, strip.column);
  }

  private async startAfresh(): Promise<void> {
    this.hasLostSourceGroup = false;
    const closed: ViewTab[] = [];
    for (const tab of this.tabs) if (await tab.close()) closed.push(tab);
    for (const tab of closed) await this.create(tab);
  }

  /** Writing the layout would then bring the hidden groups back. */
  private hasMaximizedGroup(layout: EditorLayout): boolean {
    return [...this.fits].some(([edge, last]) => {
      const now = last.groups === groupCount(layout) && this.at(edge, layout)?.extent;
      return now && showsMaximized(now, last);
    });
  }

  private naturalSize(edge: Edge, tab: ViewTab, total: number): number {
    if (edge === 'right') return Math.min(Math.max(total - SOURCE_WIDTH.wanted, VIEWS_WIDTH.least), VIEWS_WIDTH.most);
    if (tab === this.views) return Math.min(total * VIEWS_HEIGHT.share, VIEWS_HEIGHT.most);
    return TAB_BAR_HEIGHT + (tab.size?.neededHeight ?? USUAL_DUMP_REGS_HEIGHT);
  }

  /**
   * VS Code scales every group when the panel, a side bar or the window changes, which this undoes. A size that changes
   * while all else stays was dragged, and is from then on kept that much above or below the natural one.
   */
  private async fit(edge: Edge, tab: ViewTab, column: number): Promise<void> {
    const layout = await readLayout();
    const extent = extentOf(column, edge, layout);
    if (!extent || this.hasMaximizedGroup(layout)) return;
    const { size, total } = extent;
    const now = { size, total, natural: this.naturalSize(edge, tab, total), tab, groups: groupCount(layout) };
    const last = this.fits.get(edge);
    const store = this.context.workspaceState;
    if (last?.tab === tab && last.groups === now.groups && last.natural === now.natural && last.total === total) {
      if (differ(size, last.size)) await store.update(dragKey(edge, tab), size - now.natural);
    } else {
      const wanted = Math.min(now.natural + store.get(dragKey(edge, tab), 0), total * LARGEST_SHARE[edge]);
      if (differ(wanted, size)) {
        extent.resize(wanted);
        await writeLayout(layout);
        const fitted = extentOf(column, edge, await readLayout()) ?? extent;
        [now.size, now.total] = [fitted.size, fitted.total];
      }
    }
    this.fits.set(edge, now);
  }

  /**
   * After a click in the views, the next source file would open on top of them. Only the active group can be locked,
   * and it is done once, so the user may unlock it.
   */
  private lockActiveGroup(): void {
    const { all, activeTabGroup: group } = vscode.window.tabGroups;
    const isOurs = group.tabs.length > 0 && group.tabs.every((tab) => this.isOurs(tab));
    if (!isOurs || all.length === 1 || this.lockedGroups.has(group)) return;
    this.lockedGroups.add(group);
    void vscode.commands.executeCommand('workbench.action.lockEditorGroup');
  }
}

const dragKey = (edge: Edge, { kind }: ViewTab): string => `dragged:${edge}:${kind.viewType}`;
