import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { UserError } from '../../core/errors';
import {
  parseTranscript,
  recordBoardDialogue,
  type Recording,
  recordRun,
  runOnChips,
} from '../../debugger/transcripts';
import { activeConsole, type ConsoleTerminal } from '../consoles';
import { notify } from '../notifications';
import { showFile } from '../source-editors';
import { running } from './documents';

/** Makes the test that is to be saved as `file`. Undefined if the user backs out. */
type Maker = (file: vscode.Uri) => Promise<Recording | undefined>;

function unusedTranscript(folder: vscode.Uri, name: string): vscode.Uri {
  for (let copy = 1; ; copy++) {
    const file = vscode.Uri.joinPath(folder, `${name}${copy > 1 ? `-${copy}` : ''}.transcript`);
    if (!fs.existsSync(file.fsPath)) return file;
  }
}

async function ofEmulator(source: ConsoleTerminal): Promise<Maker> {
  const log = await source.inputLog?.();
  if (!log) throw new UserError('The emulator has not run yet, or it ended without saying what it had done.');
  return (file) => running(file, (options) => recordRun(log, file.fsPath, options));
}

/** A board has no log of inputs, and has been through things that a new emulator has not, so the two may disagree. */
function ofBoard({ dialogue, program }: ConsoleTerminal): Maker {
  const lines = [...dialogue.lines];
  if (lines.length === 0) throw new UserError('The console has shown nothing yet.');
  const caveats = dialogue.truncated ? ['The dialogue was too long, so its end is left out.'] : [];
  return async (file) => {
    const text = recordBoardDialogue(lines, program ?? {}, file.fsPath);
    const results = await running(file, (options) => runOnChips(parseTranscript(text, file.fsPath), options));
    const failure = results?.[0].failures.at(0);
    if (!failure) return results && { text, caveats };
    const message = 'The emulator does not answer as the board did, so this test will fail in it.';
    const detail = `${failure.message} "mirtos test --port" runs it on the board.`;
    const answer = await vscode.window.showWarningMessage(message, { modal: true, detail }, 'Save Anyway');
    return answer && { text, caveats };
  };
}

export async function saveConsoleAsTest(): Promise<void> {
  const source = activeConsole();
  if (!source) throw new UserError('No MIRTOS console is open. Run a program, or open the serial console.');
  // The dialogue ends now, however long the user takes over its name.
  const record = source.inputLog ? await ofEmulator(source) : ofBoard(source);
  const { dir, name } = path.parse(source.program?.program ?? 'Console');
  const folder = dir ? vscode.Uri.file(dir) : vscode.workspace.workspaceFolders?.[0].uri;
  const file = await vscode.window.showSaveDialog({
    title: 'Save Console Dialogue as Test',
    defaultUri: folder && unusedTranscript(folder, name),
    filters: { Transcripts: ['transcript'] },
  });
  const recording = file && (await record(file));
  if (!recording) return;
  await vscode.workspace.fs.writeFile(file, Buffer.from(recording.text));
  await showFile(file);
  if (recording.caveats.length > 0) notify('warning', recording.caveats.join(' '));
}
