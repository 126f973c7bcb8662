import * as vscode from 'vscode';
import type { Mcu } from '../../core/avr/chips';
import type { InputLog } from '../../debugger/load/input-log';
import { Dialogue } from './dialogue';
import { LineEditor } from './line-editor';
import { styledNotice, wrapNotices } from './notice-text';

/** What is known of the program behind a console. */
export interface ConsoleProgram {
  /** The path of the main source file, or of a .Hex file. */
  program: string;
  mcu?: Mcu;
  includePaths?: string[];
  extension?: string;
  eachMain?: string;
  call?: string;
  bare?: boolean;
}

export interface ConsoleOptions {
  name: string;
  /** The id of a theme icon. */
  icon: string;
  /** Takes keystrokes, one character a byte. Enter is CR and Backspace is 08. */
  send(text: string): void;
  /** Called when the user closes the terminal. Unless it is disposed of, the console goes on and can be shown again. */
  closed?(): void;
  /** Ctrl+Alt+Enter, where the user's own `terminal.integrated.commandsToSkipShell` has taken the place of ours. */
  applyChanges?(): void;
}

/** A terminal gives this for Enter with Alt, whether or not Ctrl is down. */
const ALT_ENTER = '\x1b\r';
/** About as much as a terminal's scrollback holds. */
const KEPT_CHARACTERS = 100_000;

/** Shared by all consoles, and never stored: it may hold a password. */
const history: string[] = [];
const openConsoles = new Set<ConsoleTerminal>();

/** The console in `terminal`, if it is one of ours. */
export function consoleIn(terminal: vscode.Terminal | undefined): ConsoleTerminal | undefined {
  return [...openConsoles].find((candidate) => candidate.isIn(terminal));
}

/** The console in the active terminal, or else the one opened last. One whose terminal was closed comes after those. */
export function activeConsole(): ConsoleTerminal | undefined {
  const all = [...openConsoles];
  return consoleIn(vscode.window.activeTerminal) ?? all.findLast(({ hasTerminal }) => hasTerminal) ?? all.at(-1);
}

/** A VS Code terminal for a MIRTOS console, emulated or real. The far end echoes what is typed. */
export class ConsoleTerminal implements vscode.Disposable {
  dialogue = new Dialogue();
  /** RetAdd links lead into this program. Without it they lead into the one in the editor. */
  program?: ConsoleProgram;
  /** Only an emulator has one. */
  inputLog?: () => Promise<InputLog | undefined>;

  private created?: vscode.Terminal;
  private readonly editor = new LineEditor(history, (keys) => this.dialogue.entered(keys));
  private readonly output = new vscode.EventEmitter<string>();
  /** The latest text, with which each terminal starts. VS Code drops what is written before it has opened one. */
  private shown = '';
  private isOpen = false;
  /** What has been shown since the last line end, as long as it surely fits in one row. */
  private line: string | undefined = '';
  private columns = 80;
  private startedAt = performance.now();

  constructor(private readonly options: ConsoleOptions) {
    openConsoles.add(this);
  }

  /** It is made when it is asked for, and again if the user has closed it. */
  get terminal(): vscode.Terminal {
    return (this.created ??= vscode.window.createTerminal({
      name: this.options.name,
      iconPath: new vscode.ThemeIcon(this.options.icon),
      isTransient: true,
      pty: {
        onDidWrite: this.output.event,
        open: (size: vscode.TerminalDimensions | undefined) => this.opened(size),
        setDimensions: ({ columns }: vscode.TerminalDimensions) => (this.columns = columns),
        close: () => this.closed(),
        handleInput: (input: string) => this.typed(input),
      },
    }));
  }

  get hasTerminal(): boolean {
    return this.created !== undefined;
  }

  isIn(terminal: vscode.Terminal | undefined): boolean {
    return terminal !== undefined && terminal === this.created;
  }

  /** Shows and records what the board sent, one character a byte. */
  write(text: string): void {
    this.dialogue.record(text, (performance.now() - this.startedAt) / 1000);
    // To a terminal these bytes open control strings, so one of them in line noise would hide all that follows.
    this.display(text.replace(/[\x80-\x9f]/g, '\ufffd'));
  }

  /** Shows words of ours, which are no part of the dialogue. */
  notice(message: string): void {
    this.display((this.line === '' ? '' : '\r\n') + styledNotice(message));
  }

  /** A notice in mid-dialogue. It goes above the prompt and whatever has been typed after it. */
  remark(message: string): void {
    const { line } = this;
    if (line) {
      this.display('\r\x1b[K');
      this.line = '';
    }
    this.notice(message);
    this.display(line ?? '');
  }

  /** Puts an earlier line in place of the unfinished one, for when the far end has gone back to it. */
  returnToLine(line: string): void {
    this.display(this.line === undefined ? '\r\n' : '\r\x1b[K');
    this.line = '';
    this.write(line);
    this.editor.allowFor(line.length);
  }

  /** Starts a new dialogue, for a new connection in the same terminal. */
  restart(): void {
    this.dialogue = new Dialogue();
    this.editor.reset();
    this.startedAt = performance.now();
  }

  dispose(): void {
    openConsoles.delete(this);
    this.created?.dispose();
    this.output.dispose();
  }

  private typed(input: string): void {
    if (input === ALT_ENTER) return this.options.applyChanges?.();
    const text = this.editor.press(input);
    if (text !== '') this.options.send(text);
  }

  private display(text: string): void {
    if (text === '') return;
    const start = text.lastIndexOf('\n') + 1;
    const line = start > 0 ? text.slice(start) : this.line?.concat(text);
    this.line = line !== undefined && line.length < this.columns ? line : undefined;
    if (this.isOpen) this.output.fire(wrapNotices(text, this.columns));
    this.shown += text;
    if (this.shown.length > 2 * KEPT_CHARACTERS)
      this.shown = this.shown.slice(-KEPT_CHARACTERS).replace(/^[^\n]*\n/, '');
  }

  private opened(size: vscode.TerminalDimensions | undefined): void {
    this.columns = size?.columns ?? this.columns;
    this.isOpen = true;
    this.output.fire(wrapNotices(this.shown, this.columns));
  }

  private closed(): void {
    this.created = undefined;
    this.isOpen = false;
    this.options.closed?.();
  }
}
