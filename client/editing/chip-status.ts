import * as vscode from 'vscode';
import { CHIPS, MCUS } from '../../core/avr/chips';
import { counted, withThousands } from '../../core/numbers';
import { Command } from '../../server/protocol';
import { decidingLevel, LANGUAGE_ID } from '../settings';
import { followAnalyses } from './language-client';
import { openAssemblyFile, type Program, programOf } from './programs';

const SELECT_CHIP = 'mirtos.selectChip';

/** In the status bar: the chip and the FLASH used, with the chip picker behind them, and whether a board can have it. */
export function registerChipStatus(): vscode.Disposable[] {
  const item = vscode.window.createStatusBarItem('mirtos.chip', vscode.StatusBarAlignment.Right, 101);
  item.name = 'MIRTOS Chip and FLASH';
  item.command = SELECT_CHIP;
  const emulatorOnly = vscode.window.createStatusBarItem('mirtos.emulatorOnly', vscode.StatusBarAlignment.Right, 102);
  emulatorOnly.name = 'MIRTOS Emulator Only';
  emulatorOnly.text = '$(info) Emulator only';
  emulatorOnly.command = Command.selectVendorFiles;
  const foreignFiles = new Set<string>();

  function hide(): void {
    item.hide();
    emulatorOnly.hide();
  }

  /** The editor's title bar has no Build or Debug for these. */
  function noteForeign({ fsPath, path }: vscode.Uri, foreign: boolean): void {
    if (foreignFiles.has(path) === foreign) return;
    for (const spelling of [fsPath, path]) foreignFiles[foreign ? 'add' : 'delete'](spelling);
    void vscode.commands.executeCommand('setContext', 'mirtos.foreignFiles', [...foreignFiles]);
  }

  async function refresh(): Promise<void> {
    const document = vscode.window.activeTextEditor?.document;
    if (document?.languageId !== LANGUAGE_ID) return hide();
    const program = await programOf(document.uri);
    noteForeign(document.uri, program.foreign);
    if (document !== vscode.window.activeTextEditor?.document) return;
    if (program.foreign) return hide();
    item.text = `$(chip) ${CHIPS[program.mcu].name} · ${withThousands(program.flashBytes)} B FLASH`;
    item.tooltip = details(program);
    item.show();
    emulatorOnly.tooltip = `A board needs the vendor's numbers for ${program.standIns.join(', ')}.\nClick to use the vendor's .Def files.`;
    if (program.standIns.length > 0) emulatorOnly.show();
    else emulatorOnly.hide();
  }
  const update = (): void => void refresh().catch(hide);

  return [
    item,
    emulatorOnly,
    followAnalyses(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.commands.registerCommand(SELECT_CHIP, selectChip),
  ];
}

function details({ main, mcu, mcuChosenBy, flashBytes, userFlashBytes }: Program): string {
  const percent = ((100 * flashBytes) / userFlashBytes).toFixed(1);
  return [
    `Program: ${vscode.workspace.asRelativePath(main)}`,
    `Chip: ${CHIPS[mcu].name}, from ${mcuChosenBy}`,
    `FLASH: ${withThousands(flashBytes)} of the ${counted(withThousands(userFlashBytes), 'byte')} in the user area (${percent}%)`,
    'Click to choose the chip.',
  ].join('\n');
}

async function selectChip(): Promise<void> {
  const file = openAssemblyFile();
  const settings = vscode.workspace.getConfiguration('mirtos', file && (await programOf(file)).main);
  const current = settings.get('mcu');
  const choices = [
    { value: 'auto', label: 'Automatic', detail: 'PROCESSOR in the source decides, then the included .Def files' },
    ...MCUS.map((mcu) => ({
      value: String(mcu),
      label: CHIPS[mcu].name,
      detail: `${CHIPS[mcu].flashBytes / 1024} KB of FLASH; overrides PROCESSOR in the source`,
    })),
  ];
  const choice = await vscode.window.showQuickPick(
    choices.map((each) => ({ ...each, description: each.value === current ? 'current' : undefined })),
    { title: 'Select Chip', placeHolder: 'The chip to check, build, debug and upload for' },
  );
  if (choice)
    await settings.update('mcu', choice.value, decidingLevel(settings, 'mcu', vscode.ConfigurationTarget.Workspace));
}
