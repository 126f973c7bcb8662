import * as vscode from 'vscode';
import { LANGUAGE_ID } from '../settings';
import { asPlainText } from '../notifications';
import { programOf } from './programs';

const EXTENSIONS = ['asm', 'def', 'ptr'];
const DECLINED = 'mirtos.claimDeclined';
const [TAKE, NEVER] = ['Use MIRTOS', 'Don’t Ask Again'];

function isHeldByAnother({ uri, languageId }: vscode.TextDocument, extensions: readonly string[]): boolean {
  return languageId !== LANGUAGE_ID && extensions.some((extension) => uri.path.toLowerCase().endsWith(`.${extension}`));
}

/** A workspace's own associations win over every extension's. Where none can be written, the open files still change. */
async function claimFiles(): Promise<void> {
  if (vscode.workspace.workspaceFolders && vscode.workspace.isTrusted) {
    const settings = vscode.workspace.getConfiguration('files');
    const before = Object.entries(settings.inspect<Record<string, string>>('associations')?.workspaceValue ?? {});
    const ours = EXTENSIONS.map((extension) => [`*.${extension}`, LANGUAGE_ID]);
    const others = before.filter(([pattern]) => !ours.some(([own]) => own === pattern.toLowerCase()));
    await settings.update(
      'associations',
      Object.fromEntries([...others, ...ours]),
      vscode.ConfigurationTarget.Workspace,
    );
  }
  for (const document of vscode.workspace.textDocuments.filter((each) => isHeldByAnother(each, EXTENSIONS))) {
    await vscode.languages.setTextDocumentLanguage(document, LANGUAGE_ID);
  }
}

/** PlatformIO and others register `.asm` too. When one of them holds an AVR program, this offers once to take it. */
export function registerFileClaim({ workspaceState }: vscode.ExtensionContext): vscode.Disposable[] {
  let asked = workspaceState.get(DECLINED, false);

  async function offer(document: vscode.TextDocument | undefined): Promise<void> {
    if (asked || document?.uri.scheme !== 'file' || !isHeldByAnother(document, ['asm'])) return;
    if ((await programOf(document.uri)).foreign || asked) return;
    asked = true;
    const name = vscode.workspace.asRelativePath(document.uri);
    const question = `${name} is open as "${document.languageId}", so MIRTOS does not check or debug it. Use MIRTOS for this workspace’s .Asm files?`;
    const answer = await vscode.window.showInformationMessage(asPlainText(question), TAKE, NEVER);
    if (answer === TAKE) await claimFiles();
    if (answer === NEVER) await workspaceState.update(DECLINED, true);
  }

  // The language client reports a server that does not start.
  const onEditor = (editor: vscode.TextEditor | undefined): void => void offer(editor?.document).catch(() => {});
  onEditor(vscode.window.activeTextEditor);
  return [
    vscode.commands.registerCommand('mirtos.claimFiles', claimFiles),
    vscode.window.onDidChangeActiveTextEditor(onEditor),
  ];
}
