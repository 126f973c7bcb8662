import path from 'node:path';
import * as vscode from 'vscode';
import { download } from '../../core/board';
import { BACKUP_FOLDER, definitionsNear, saveDownload, saveReport } from '../../host/board';
import { notify } from '../notifications';
import { showFile } from '../source-editors';
import { onBoard, uploadOptions } from './board-session';
import { projectSettings } from './project';
import type { SerialConsole } from './serial-console';

const DOWNLOAD_FOLDER = 'mirtos-downloads';

async function downloadFolder(): Promise<string | undefined> {
  const workspace = vscode.workspace.workspaceFolders?.find(({ uri }) => uri.scheme === 'file');
  if (workspace) return path.join(workspace.uri.fsPath, DOWNLOAD_FOLDER);
  const options = { title: 'Folder for the Board’s Files', canSelectFolders: true, canSelectFiles: false };
  return (await vscode.window.showOpenDialog(options))?.[0].fsPath;
}

export async function downloadFromBoard(serial: SerialConsole): Promise<void> {
  const folder = await downloadFolder();
  const memories = folder && (await onBoard(serial, 'Downloading from the board', (session) => download(session)));
  if (!memories) return;
  const files = saveDownload(folder, memories);
  const attributes = JSON.stringify({ mcu: memories.mcu, ...files }, undefined, 2).slice(2, -2);
  const [flash, eeprom] = [files.flash, files.eeprom].map((file) => vscode.workspace.asRelativePath(file));
  notify('information', `Saved ${flash} and ${eeprom}.`, {
    'Copy for launch.json': () => vscode.env.clipboard.writeText(attributes),
  });
}

export async function compareWithBoard(serial: SerialConsole): Promise<void> {
  const out = await downloadFolder();
  if (!out) return;
  const { compare, formatReport, summarize } = await import('../../debugger/compare');
  const { folder = out, settings } = projectSettings();
  const comparison = await onBoard(serial, 'Comparing the emulator with the board', (session) =>
    compare(session, {
      ...uploadOptions(path.join(folder, BACKUP_FOLDER), 'compare'),
      mcu: settings.mcu,
      definitionsFor: (mcu) => definitionsNear(folder, { ...settings, mcu }),
    }),
  );
  if (!comparison) return;
  await showFile(vscode.Uri.file(saveReport(out, formatReport(comparison))));
  notify('information', summarize(comparison));
}
