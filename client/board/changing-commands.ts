import path from 'node:path';
import * as vscode from 'vscode';
import {
  confirmEntries,
  describeHookChange,
  describeUpload,
  entriesOf,
  HOOK_NOUNS,
  type HookKind,
  hookOfKind,
  install,
  type Payload,
  restore,
  uninstall,
  upload,
} from '../../core/board';
import { UserError } from '../../core/errors';
import { hex } from '../../core/numbers';
import { assembleFile } from '../../host/files';
import {
  BACKUP_FOLDER,
  BACKUP_SUFFIX,
  backupFolderOf,
  hookPlacesNear,
  payloadOfAssembly,
  readBackup,
} from '../../host/board';
import type { ConsoleProgram } from '../consoles';
import { activeProgram } from '../editing';
import { type Buttons, notify } from '../notifications';
import { programSettings } from '../settings';
import { confirm, onBoard, restoreButton, uploadOptions } from './board-session';
import { projectSettings } from './project';
import type { SerialConsole } from './serial-console';

const INSTALLS = {
  extension: {
    button: 'Install Extension',
    command: 'mirtos.installExtension',
    title: 'Install Command Extension',
    placeHolder: 'It will run on every command. A wrong label can lock the console for good.',
  },
  eachMain: {
    button: 'Install Task',
    command: 'mirtos.installTask',
    title: 'Install EachMain Task',
    placeHolder: 'It will run on every pass of the main loop. One that does not return locks the console for good.',
  },
} as const;

/** Everything that rules a program out is found here, before a port is opened. */
async function programPayload(
  file: vscode.Uri | undefined,
): Promise<{ main: vscode.Uri; payload: Payload } | undefined> {
  const main = (await activeProgram(file))?.main;
  if (!main) return undefined;
  const assembly = assembleFile(main.fsPath, programSettings(main));
  const error = assembly.diagnostics.find(({ severity }) => severity === 'error');
  if (error) {
    throw new UserError(
      `Nothing was sent. ${path.basename(error.place.file)}:${error.place.line + 1}: ${error.message}`,
    );
  }
  return { main, payload: payloadOfAssembly(assembly) };
}

export async function uploadToBoard(serial: SerialConsole, file: vscode.Uri | undefined): Promise<void> {
  const { main, payload } = (await programPayload(file)) ?? {};
  if (!main || !payload) return;
  const { base, name } = path.parse(main.fsPath);
  const options = uploadOptions(backupFolderOf(main.fsPath), name);
  const result = await onBoard(serial, `Uploading ${base}`, (session) => upload(session, payload, options));
  if (!result) return;
  const program: ConsoleProgram = { program: main.fsPath, mcu: payload.mcu };
  const buttons: Buttons = {};
  for (const kind of ['extension', 'eachMain'] as const) {
    const isLive = (address: number): boolean =>
      payload.entries[kind].includes(address) && result.hookChanges.some(({ to }) => to === address);
    program[kind] = [...payload.labels].find(([, address]) => isLive(address))?.[0];
    if (payload.entries[kind].length === 0 || program[kind]) continue;
    buttons[INSTALLS[kind].button] = () => vscode.commands.executeCommand(INSTALLS[kind].command, main);
  }
  serial.program = program;
  notify('information', describeUpload(result).join(' '), { ...buttons, ...restoreButton(result.backup) });
}

async function pickLabel({ labels, entries }: Payload, kind: HookKind): Promise<string | undefined> {
  const items = [...labels]
    .map(([label, address]) => ({ label, address, fits: entries[kind].includes(address) }))
    .sort((a, b) => Number(b.fits) - Number(a.fits) || a.address - b.address)
    .map(({ label, address, fits }) => ({
      label,
      description: hex(address, 4) + (fits ? `, ${HOOK_NOUNS[kind]}` : ''),
    }));
  const { title, placeHolder } = INSTALLS[kind];
  return (await vscode.window.showQuickPick(items, { title, placeHolder }))?.label;
}

export async function installOnBoard(
  serial: SerialConsole,
  kind: HookKind,
  file: vscode.Uri | undefined,
): Promise<void> {
  const { main, payload } = (await programPayload(file)) ?? {};
  if (!main || !payload) return;
  // What is missing is said before the user is asked for a label.
  hookOfKind(kind, payload);
  const label = await pickLabel(payload, kind);
  if (!label) return;
  const entries = entriesOf(payload, { [kind]: label });
  const changes = await onBoard(serial, `Installing ${label}`, async (session) => {
    await confirmEntries(payload, entries, { confirm });
    return install(session, payload, entries);
  });
  if (!changes) return;
  const known = serial.program?.program === main.fsPath ? serial.program : {};
  serial.program = { ...known, program: main.fsPath, mcu: payload.mcu, [kind]: label };
  notify('information', describeHookChange(changes[0]));
}

export async function removeTask(serial: SerialConsole): Promise<void> {
  const { folder, settings } = projectSettings();
  const places = folder === undefined ? {} : hookPlacesNear(folder, settings);
  const hook = hookOfKind('eachMain', places);
  const change = await onBoard(serial, 'Removing the task', (session) => uninstall(session, hook, places));
  if (!change) return;
  serial.program &&= { ...serial.program, eachMain: undefined };
  notify('information', describeHookChange(change));
}

async function pickBackup(): Promise<vscode.Uri | undefined> {
  // Backups are usually ignored by Git, and may be hidden from searches.
  const found = await vscode.workspace.findFiles(`**/${BACKUP_FOLDER}/*${BACKUP_SUFFIX}`, null);
  const takenAt = (uri: vscode.Uri): string => path.basename(uri.fsPath, BACKUP_SUFFIX).replace(/.*\./, '');
  const items = found
    .sort((a, b) => takenAt(b).localeCompare(takenAt(a)))
    .map((uri) => ({
      label: path.basename(uri.fsPath),
      description: path.dirname(vscode.workspace.asRelativePath(uri)),
      uri,
    }));
  const title = 'Restore Backup to Board';
  const choice = await vscode.window.showQuickPick([...items, { label: 'Browse...', uri: undefined }], { title });
  if (!choice || choice.uri) return choice?.uri;
  return (await vscode.window.showOpenDialog({ title, filters: { Backups: ['hex'] } }))?.[0];
}

export async function restoreBackup(serial: SerialConsole, given: vscode.Uri | undefined): Promise<void> {
  const file = (given ?? (await pickBackup()))?.fsPath;
  if (file === undefined) return;
  const backup = readBackup(file);
  const options = uploadOptions(path.dirname(file), 'before-restore');
  // The button that led here is gone, and the board may not have been plugged in again yet.
  const retry = restoreButton(file);
  const result = await onBoard(serial, 'Restoring the backup', (session) => restore(session, backup, options), retry);
  if (!result) return;
  serial.program = undefined;
  notify('information', ['The backup is restored.', ...describeUpload(result)].join(' '));
}
