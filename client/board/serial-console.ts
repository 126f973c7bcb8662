import * as vscode from 'vscode';
import type { ByteStream } from '../../core/board';
import { UserError } from '../../core/errors';
import { Capture, Connection, PacedKeys } from '../../host/board';
import { type ConsoleProgram, ConsoleTerminal } from '../consoles';
import { notify } from '../notifications';
import { chosenPort, forgetAnswer } from './port-choice';
import type { PortStatus } from './port-status';

/** The one serial port, which is open while its terminal is, and while a command has borrowed it. */
export class SerialConsole implements vscode.Disposable {
  private connection: Connection | undefined;
  private connecting: Promise<Connection | undefined> | undefined;
  private console: ConsoleTerminal | undefined;
  private capture: Capture | undefined;
  private heldProgram: ConsoleProgram | undefined;
  private borrowed = false;
  private readonly keys = new PacedKeys((keys) => this.connection?.send(keys));

  constructor(private readonly status: PortStatus) {}

  async show(): Promise<void> {
    const wasShowing = this.console && this.connection;
    const connection = this.borrowed ? this.connection : await this.connect();
    if (!connection) return;
    this.console ??= new ConsoleTerminal({
      name: 'MIRTOS Board',
      icon: 'plug',
      send: (keys) => this.typed(keys),
      closed: () => this.terminalClosed(),
    });
    this.console.program = this.program;
    this.console.terminal.show();
    // Nothing is sent: Enter would run whatever another program left half typed.
    const hint = 'Enter shows the prompt, and _ switches the echo.';
    if (!wasShowing) this.startDialogue(`Connected to ${connection.path} at ${connection.baudRate} bps. ${hint}`);
  }

  async followPortChoice(): Promise<void> {
    if (!this.console || this.borrowed) return;
    await this.disconnect();
    await this.show();
  }

  async toggleCapture(): Promise<void> {
    if (this.capture) return this.stopCapture();
    await this.show();
    if (!this.console) return;
    const folder = vscode.workspace.workspaceFolders?.[0].uri;
    const defaultUri = folder && vscode.Uri.joinPath(folder, 'console.log');
    const file = await vscode.window.showSaveDialog({ title: 'Capture the Serial Console', defaultUri });
    if (!file || !this.console) return;
    this.capture = new Capture(file.fsPath, (message) => {
      this.capture = undefined;
      notify('error', message);
    });
    this.console.notice(`Capturing to the end of ${file.fsPath}.`);
  }

  /** Gives `work` the port to itself. The terminal stays open, and takes no part. Undefined if no port is chosen. */
  async lend<T>(purpose: string, work: (stream: ByteStream) => Promise<T>): Promise<T | undefined> {
    if (this.borrowed) throw new UserError('Another MIRTOS command is using the board.');
    this.borrowed = true;
    try {
      const connection = await this.connect();
      this.keys.discard();
      if (connection) this.console?.notice(`${purpose}...`);
      const result = await connection?.withStream(work);
      // The line is now known to be empty, so Enter only brings the prompt back.
      if (this.console) connection?.send('\r');
      return result;
    } finally {
      this.borrowed = false;
      if (!this.console) await this.disconnect();
      else if (this.connection) this.startDialogue('The console is free again.');
    }
  }

  /** What the board is known to hold, for RetAdd links and saved tests. */
  get program(): ConsoleProgram | undefined {
    return this.heldProgram;
  }

  set program(program: ConsoleProgram | undefined) {
    this.heldProgram = program;
    if (this.console) this.console.program = program;
  }

  dispose(): void {
    this.terminalClosed();
    void this.disconnect();
  }

  private startDialogue(notice: string): void {
    this.console?.restart();
    this.console?.notice(notice);
  }

  private connect(): Promise<Connection | undefined> {
    return (this.connecting ??= this.openChosenPort().finally(() => (this.connecting = undefined)));
  }

  private async openChosenPort(): Promise<Connection | undefined> {
    const port = await chosenPort();
    if (!port) return undefined;
    if (this.connection?.path === port.path && this.connection.baudRate === port.baudRate) return this.connection;
    await this.disconnect();
    const connection = await Connection.open(port.path, port.baudRate).catch((error: unknown) => {
      forgetAnswer();
      this.status.showOpen(undefined);
      throw error;
    });
    connection.on('data', (text) => this.received(text));
    connection.on('closed', (lost) => {
      if (this.connection === connection) this.connection = undefined;
      this.status.showOpen(this.connection?.path);
      this.keys.discard();
      if (lost) this.console?.notice(`${lost.message} Enter connects again.`);
    });
    this.status.showOpen(connection.path);
    return (this.connection = connection);
  }

  private async disconnect(): Promise<void> {
    await this.connection?.close();
  }

  private received(text: string): void {
    if (this.borrowed) return;
    this.console?.write(text);
    this.capture?.write(text);
    this.keys.heard(text);
  }

  private typed(keys: string): void {
    if (this.borrowed) return;
    if (this.connection) this.keys.press(keys);
    else if (keys.includes('\r')) void vscode.commands.executeCommand('mirtos.openSerialConsole');
  }

  private stopCapture(): void {
    this.capture?.close();
    if (this.capture) this.console?.notice(`The capture to ${this.capture.file} has ended.`);
    this.capture = undefined;
  }

  private terminalClosed(): void {
    this.console?.dispose();
    this.console = undefined;
    this.stopCapture();
    if (!this.borrowed) void this.disconnect();
  }
}
