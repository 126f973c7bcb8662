import type * as vscode from 'vscode';
import { UserError } from '../../core/errors';
import { showFailure } from './board-session';
import { installOnBoard, removeTask, restoreBackup, uploadToBoard } from './changing-commands';
import { selectPort } from './port-choice';
import type { PortStatus } from './port-status';
import { compareWithBoard, downloadFromBoard } from './reading-commands';
import { SerialConsole } from './serial-console';

const COMMANDS = {
  selectPort: async (serial) => {
    if (await selectPort()) await serial.followPortChoice();
  },
  openSerialConsole: (serial) => serial.show(),
  captureConsole: (serial) => serial.toggleCapture(),
  upload: uploadToBoard,
  installExtension: (serial, file) => installOnBoard(serial, 'extension', file),
  installTask: (serial, file) => installOnBoard(serial, 'eachMain', file),
  removeTask,
  restoreBackup,
  downloadFromBoard,
  compareWithBoard,
} satisfies Record<string, (serial: SerialConsole, file: vscode.Uri | undefined) => Promise<void>>;

export type BoardCommand = keyof typeof COMMANDS;

/** The commands that use the serial port. */
export class BoardCommands implements vscode.Disposable {
  private readonly serial: SerialConsole;

  constructor(status: PortStatus) {
    this.serial = new SerialConsole(status);
  }

  async run(name: BoardCommand, file: vscode.Uri | undefined): Promise<void> {
    try {
      await COMMANDS[name](this.serial, file);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      showFailure(error);
    }
  }

  dispose(): void {
    this.serial.dispose();
  }
}
