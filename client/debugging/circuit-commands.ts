import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import type { Mcu } from '../../core/avr/chips';
import { messageOf, UserError } from '../../core/errors';
import { addPart, pinChoices, type Recipe, RECIPES } from '../../debugger/circuit';
import { hostPaths, writeWhole } from '../../host/files';
import { chooseAssemblyFile, programOf } from '../editing/programs';
import { saveDocument } from '../saving';
import { asPlainText, notify } from '../notifications';
import { diagramBeside } from './configurations';
import type { DebugRun } from './debug-run';

/** The running program's diagram, or else the one beside the program in the editor. */
async function diagramInQuestion(run: DebugRun | undefined): Promise<{ file: string; mcu: Mcu } | undefined> {
  if (run?.loaded) {
    const { path: file = diagramBeside(run.loaded.program) } = await run.request('mirtos/circuit', {});
    return { file, mcu: run.loaded.mcu };
  }
  const source = await chooseAssemblyFile();
  if (!source) return undefined;
  const { main, mcu } = await programOf(source);
  if (main.scheme !== 'file') throw new UserError('Save the program as an .Asm file on this computer first.');
  return { file: diagramBeside(main.fsPath), mcu };
}

async function askForPins(recipe: Recipe, text: string | undefined, mcu: Mcu): Promise<string[] | undefined> {
  const pins: string[] = [];
  for (const { label, need } of recipe.pins) {
    const choices = pinChoices(text, mcu, need)
      .filter(({ name }) => !pins.includes(name))
      .map(({ name, chipName, functions, usedBy }) => ({
        label: name,
        description: [name === chipName ? [] : chipName, functions, usedBy.map((id) => `wired to ${id}`)]
          .flat()
          .join(' · '),
        isTaken: usedBy.length > 0 || functions.includes('console'),
      }))
      .sort((a, b) => Number(a.isTaken) - Number(b.isTaken));
    const options = { title: `${label}: which pin?`, matchOnDescription: true, ignoreFocusOut: true };
    const pin = await vscode.window.showQuickPick(choices, options);
    if (!pin) return undefined;
    pins.push(pin.label);
  }
  return pins;
}

/** Through its editor, so that unsaved changes are kept and Undo works. */
async function replaceText(document: vscode.TextDocument, text: string): Promise<void> {
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, new vscode.Range(0, 0, document.lineCount, 0), text);
  if (!(await vscode.workspace.applyEdit(edit))) throw new UserError(`${document.fileName} could not be changed.`);
  await saveDocument(document);
}

/** The command Add Part. */
export async function askAndAddPart(run: DebugRun | undefined): Promise<void> {
  const { file, mcu } = (await diagramInQuestion(run)) ?? {};
  if (!file || !mcu) return;
  const unsaved = (): vscode.TextDocument | undefined =>
    vscode.workspace.textDocuments.find(({ isDirty, uri }) => isDirty && hostPaths.same(uri.fsPath, file));
  const read = (): string | undefined =>
    unsaved()?.getText() ?? (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined);

  const recipe = await vscode.window.showQuickPick(RECIPES, { title: 'Add which part?', ignoreFocusOut: true });
  const pins = recipe && (await askForPins(recipe, read(), mcu));
  if (!recipe || !pins) return;
  const id = await vscode.window.showInputBox({
    title: 'Name the part',
    prompt: 'Tests and the console know it by this id.',
    value: addPart(read(), mcu, recipe, pins).id,
    ignoreFocusOut: true,
    validateInput(value) {
      try {
        return void addPart(read(), mcu, recipe, pins, value);
      } catch (error) {
        return asPlainText(messageOf(error));
      }
    },
  });
  if (id === undefined) return;

  const { text } = addPart(read(), mcu, recipe, pins, id);
  const document = unsaved();
  if (document) await replaceText(document, text);
  else writeWhole(file, text);
  if (!run || run.state === 'ended') {
    notify('information', `${id} is in ${path.basename(file)}. F5 shows the circuit.`);
    return;
  }
  const wire = (): Promise<unknown> => run.request('mirtos/setCircuit', { path: file });
  // A restart knows only the launch's attributes. A file that has gone bad by then is left out.
  if (!run.session.configuration.circuit) run.on('mirtos/loaded', () => void wire().catch(() => undefined));
  await wire();
  await vscode.commands.executeCommand('mirtos.showBoard');
}

/** The command Export Waveforms. */
export async function exportWaveforms(run: DebugRun | undefined): Promise<void> {
  if (!run?.loaded) throw new UserError('Nothing has run yet. Press F5 to start the program.');
  const { dir, name } = path.parse(run.loaded.program);
  // Taken first, so that it ends at the moment that the user asked for it.
  const { vcd, cut } = await run.request('mirtos/waveforms', {});
  const file = await vscode.window.showSaveDialog({
    title: 'Export Waveforms',
    defaultUri: vscode.Uri.file(path.join(dir, `${name}.vcd`)),
    filters: { 'Value Change Dump': ['vcd'] },
  });
  if (!file) return;
  writeWhole(file.fsPath, vcd);
  const loss = cut ? ' The run was long, so its oldest edges are missing.' : '';
  notify('information', `${path.basename(file.fsPath)} is ready for PulseView or GTKWave.${loss}`);
}
