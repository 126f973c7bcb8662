import * as vscode from 'vscode';
import { messageOf } from '../../core/errors';
import { hostPaths } from '../../host/files/node-files';
import { Method, type ProgramInfo } from '../../server/protocol';
import { saveDocument } from '../saving';
import { LANGUAGE_ID } from '../settings';
import { notify } from '../notifications';
import { ask } from './language-client';

const MAIN_FILE = /\.asm$/i;
const MOST_OFFERED = 200;

export interface Program extends Omit<ProgramInfo, 'main' | 'files'> {
  /** The file that assembly starts from. */
  main: vscode.Uri;
  /** The user's files in the program, the main one first. */
  files: vscode.Uri[];
}

/** The program that includes `file`, or else the one that starts at it. The file need not be open. */
export async function programOf(file: vscode.Uri): Promise<Program> {
  const info = await ask<ProgramInfo>(Method.program, { uri: file.toString() });
  return { ...info, main: vscode.Uri.parse(info.main), files: info.files.map((uri) => vscode.Uri.parse(uri)) };
}

/** Another extension may hold `.asm`, so the name counts as well as the language. */
function isAssembly({ languageId, uri }: vscode.TextDocument): boolean {
  return languageId === LANGUAGE_ID || MAIN_FILE.test(uri.path);
}

/** The editor that a command is about. Focus may be in a terminal or an output channel, so a visible one will do. */
export function assemblyEditor(): vscode.TextEditor | undefined {
  return [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find(
    (editor) => editor && isAssembly(editor.document),
  );
}

let lastEdited: vscode.Uri | undefined;

export function rememberLastEdited(): vscode.Disposable {
  const remember = (): unknown => (lastEdited = assemblyEditor()?.document.uri ?? lastEdited);
  remember();
  return vscode.window.onDidChangeActiveTextEditor(remember);
}

/** The assembly file that is showing, or else the one in a tab behind, such as behind the walkthrough. */
export function openAssemblyFile(): vscode.Uri | undefined {
  const showing = assemblyEditor()?.document.uri;
  if (showing) return showing;
  const inTabs = vscode.window.tabGroups.all
    .flatMap(({ tabs }) => tabs)
    .flatMap(({ input }) => (input instanceof vscode.TabInputText ? [input.uri] : []));
  return (
    inTabs.find((uri) => String(uri) === String(lastEdited)) ?? inTabs.findLast(({ path }) => MAIN_FILE.test(path))
  );
}

/**
 * The file that a command is about: an open one, or else one of the workspace's, which the user picks if there are
 * several. When there is none, the user has been told why.
 */
export async function chooseAssemblyFile(): Promise<vscode.Uri | undefined> {
  const open = openAssemblyFile();
  if (open) return open;
  const files = await vscode.workspace.findFiles('**/*.[Aa][Ss][Mm]', undefined, MOST_OFFERED);
  if (files.length === 1) return files[0];
  if (files.length === 0) {
    const create = 'New MIRTOS Program';
    void vscode.window
      .showErrorMessage('Open a MIRTOS .Asm file first.', create)
      .then((answer) => answer && vscode.commands.executeCommand('mirtos.newProgram'));
    return undefined;
  }
  const choices = files.map((uri) => ({ label: vscode.workspace.asRelativePath(uri), uri }));
  choices.sort((a, b) => a.label.localeCompare(b.label));
  return (await vscode.window.showQuickPick(choices, { placeHolder: 'Which program?', ignoreFocusOut: true }))?.uri;
}

/**
 * The program of `named`, or of `chooseAssemblyFile`, with its files saved, for a command that reads it from disk.
 * When there is none, the user has been told why.
 */
export async function activeProgram(named?: vscode.Uri): Promise<Program | undefined> {
  const file = named ?? (await chooseAssemblyFile());
  if (!file) return undefined;
  const program = await programOf(file);
  if (program.main.scheme !== 'file') return refuse('Save the program as an .Asm file on this computer first.');
  const members = new Set(program.files.map(({ fsPath }) => hostPaths.key(fsPath)));
  const documents = vscode.workspace.textDocuments.filter(({ uri }) => members.has(hostPaths.key(uri.fsPath)));
  return Promise.all(documents.map(saveDocument)).then(
    () => program,
    (error) => refuse(messageOf(error)),
  );
}

function refuse(reason: string): undefined {
  notify('error', reason);
  return undefined;
}
