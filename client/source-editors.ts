// Where documents open. Left to itself, VS Code takes the active group, which may be one of the debugger's views.
import * as vscode from 'vscode';

const { tabGroups } = vscode.window;

/** VS Code puts a prefix of its own before a view type. */
const holdsView = ({ tabs }: vscode.TabGroup, viewType = 'mirtos.'): boolean =>
  tabs.some(({ input }) => input instanceof vscode.TabInputWebview && input.viewType.includes(viewType));

const holds = (tab: vscode.Tab | undefined, test: (uri: vscode.Uri) => boolean): boolean =>
  tab?.input instanceof vscode.TabInputText && test(tab.input.uri);

async function newGroup(side: 'Above' | 'Right'): Promise<vscode.ViewColumn> {
  await vscode.commands.executeCommand(`workbench.action.newGroup${side}`);
  return vscode.ViewColumn.Active;
}

/** Shows a file where it is open already, or else among the other sources. */
export async function showFile(file: vscode.Uri, options?: vscode.TextDocumentShowOptions): Promise<vscode.TextEditor> {
  const isFile = (uri: vscode.Uri): boolean => String(uri) === String(file);
  const plain = [tabGroups.activeTabGroup, ...tabGroups.all].filter((group) => !holdsView(group));
  const group =
    tabGroups.all.find(({ activeTab }) => holds(activeTab, isFile)) ??
    plain.find(({ tabs }) => tabs.some((tab) => holds(tab, isFile))) ??
    plain.find(({ activeTab }) => holds(activeTab, ({ scheme }) => scheme === 'file')) ??
    plain.at(0);
  const viewColumn = group?.viewColumn ?? (await newGroup('Above'));
  return vscode.window.showTextDocument(file, { ...options, viewColumn });
}

/** Puts the cursor at a 0-based place. */
export function showSource(
  path: string,
  line: number,
  column = 0,
  options?: vscode.TextDocumentShowOptions,
): Promise<vscode.TextEditor> {
  return showFile(vscode.Uri.file(path), { ...options, selection: new vscode.Range(line, column, line, column) });
}

/** Shows both. A laptop has no room for a third column, so the report shares one with whatever is beside the source. */
export async function showBeside(source: vscode.Uri, report: vscode.Uri): Promise<void> {
  const { viewColumn: taken } = await showFile(source);
  const free = tabGroups.all.filter((group) => group.viewColumn !== taken && !holdsView(group, 'mirtos.dumpRegs'));
  const group =
    free.find(({ tabs }) => tabs.some((tab) => holds(tab, ({ scheme }) => scheme === report.scheme))) ?? free.at(0);
  await vscode.window.showTextDocument(report, { viewColumn: group?.viewColumn ?? (await newGroup('Right')) });
}
