import path from 'node:path';
import * as vscode from 'vscode';
import { CHIPS, MCUS } from '../core/avr/chips';
import { LANGUAGE_ID } from './settings';
import { showFile } from './source-editors';

const title = 'New MIRTOS Program';
/** The walkthrough takes the focus when it has loaded, which would close a question. */
const STEP = { title, ignoreFocusOut: true };
const DEFAULT_NAME = 'Program.Asm';

function exists(file: vscode.Uri): Thenable<boolean> {
  return vscode.workspace.fs.stat(file).then(
    () => true,
    () => false,
  );
}

async function askForFile(): Promise<vscode.Uri | undefined> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  if (folders.length !== 1) {
    const defaultUri = folders[0] && vscode.Uri.joinPath(folders[0].uri, DEFAULT_NAME);
    return vscode.window.showSaveDialog({ title, defaultUri, filters: { 'MIRTOS Assembly': ['Asm'] } });
  }
  const fileNamed = (name: string): vscode.Uri =>
    vscode.Uri.joinPath(folders[0].uri, `${name.trim().replace(/\.asm$/i, '')}.Asm`);
  const name = await vscode.window.showInputBox({
    ...STEP,
    prompt: 'The name of the file',
    value: DEFAULT_NAME,
    valueSelection: [0, DEFAULT_NAME.indexOf('.')],
    validateInput: async (text) => {
      if (!/^[^\\/:*?"<>|.][^\\/:*?"<>|]*$/.test(text.trim()))
        return 'Type a file name, with none of \\ / : * ? " < > |';
      return (await exists(fileNamed(text))) ? 'That file already exists.' : undefined;
    },
  });
  return name === undefined ? undefined : fileNamed(name);
}

async function newProgram(): Promise<void> {
  const { newProgramText, PROGRAM_KINDS, workLineOf } = await import('../core/dropins');
  const kinds = PROGRAM_KINDS.map((program) => ({ label: program.label, detail: program.description, program }));
  const kind = await vscode.window.showQuickPick(kinds, { ...STEP, placeHolder: 'How MIRTOS enters it' });
  if (!kind) return;
  const chips = MCUS.map((mcu) => ({ label: CHIPS[mcu].name, mcu }));
  const chip = await vscode.window.showQuickPick(chips, { ...STEP, placeHolder: 'The chip' });
  if (!chip) return;
  const file = await askForFile();
  if (!file) return;
  const text = newProgramText(kind.program, path.posix.parse(file.path).name, chip.mcu);
  await vscode.workspace.fs.writeFile(file, Buffer.from(text));
  const line = workLineOf(kind.program);
  const cursor = new vscode.Position(line, text.split('\n')[line].length);
  const { document } = await showFile(file, { preview: false, selection: new vscode.Range(cursor, cursor) });
  // Another extension may claim .asm files too.
  await vscode.languages.setTextDocumentLanguage(document, LANGUAGE_ID);
}

export function activateNewProgram(context: vscode.ExtensionContext): void {
  context.subscriptions.push(vscode.commands.registerCommand('mirtos.newProgram', newProgram));
}
