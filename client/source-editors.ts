// Where documents open. Left to itself, VS Code takes the active group, which may be one of the debugger's views.
import * as vscode from 'vscode';

const { tabGroups } = vscode.window;

/** VS Code puts a prefix of its own before a view type. */
const holdsView = ({ tabs }: vscode.TabGroup): boolean =>
  tabs.some(({ input }) => input instanceof vscode.TabInputWebview && input.viewType.includes('mirtos.'));

const holds = (tab: vscode.Tab | undefined, test: (uri: vscode.Uri) => boolean): boolean =>
  tab?.input instanceof vscode.TabInputText && test(tab.input.uri);

const sameAs =
  (file: vscode.Uri) =>
  (uri: vscode.Uri): boolean =>
    String(uri) === String(file);

/** Shows a file where it is open already, or else among the other sources. */
export async function showFile(file: vscode.Uri, options?: vscode.TextDocumentShowOptions): Promise<vscode.TextEditor> {
  const isFile = sameAs(file);
  const plain = [tabGroups.activeTabGroup, ...tabGroups.all].filter((group) => !holdsView(group));
  const group =
    tabGroups.all.find(({ activeTab }) => holds(activeTab, isFile)) ??
    plain.find(({ tabs }) => tabs.some((tab) => holds(tab, isFile))) ??
    plain.find(({ activeTab }) => holds(activeTab, ({ scheme }) => scheme === 'file')) ??
    plain.at(0);
  if (!group) await vscode.commands.executeCommand('workbench.action.newGroupAbove');
  return vscode.window.showTextDocument(file, { ...options, viewColumn: group?.viewColumn });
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

/** Shows both. A laptop has no room for a third column, so the report joins whatever is on the source's right. */
export async function showBeside(source: vscode.Uri, report: vscode.Uri): Promise<void> {
  const { viewColumn } = await showFile(source, { preview: false });
  const present = tabGroups.all.find(({ tabs }) => tabs.some((tab) => holds(tab, sameAs(report))));
  await vscode.window.showTextDocument(report, { viewColumn: present?.viewColumn ?? viewColumn });
  // Unlike ViewColumn.Beside, this takes a locked group too, and never the one below.
  if (!present || present.viewColumn === viewColumn)
    await vscode.commands.executeCommand('workbench.action.moveEditorToRightGroup');
}
