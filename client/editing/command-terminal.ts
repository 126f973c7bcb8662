import type { ChildProcess } from 'node:child_process';
import * as vscode from 'vscode';
import { spawnScript } from '../spawn-script';

/**
 * A task terminal that shows one run of the `mirtos` command, on the editor's own Node. It reads the output through
 * pipes, because on Windows that Node is a GUI program, which cannot be relied on to write to a terminal.
 */
export class CommandTerminal implements vscode.Pseudoterminal {
  private readonly written = new vscode.EventEmitter<string>();
  private readonly closed = new vscode.EventEmitter<number>();
  readonly onDidWrite = this.written.event;
  readonly onDidClose = this.closed.event;
  private child?: ChildProcess;

  constructor(
    private readonly script: string,
    private readonly args: string[],
    private readonly cwd: string,
  ) {}

  open(): void {
    this.write(`mirtos ${this.args.join(' ')}\n`);
    const child = (this.child = spawnScript(this.script, this.args, this.cwd));
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text: string) => this.write(text));
    }
    child.on('error', (error) => this.write(`${error.message}\n`));
    child.on('close', (status) => {
      this.write(status === 0 ? 'Finished.\n' : 'Failed.\n');
      this.closed.fire(status ?? 1);
    });
  }

  close(): void {
    this.child?.kill();
  }

  private write(text: string): void {
    this.written.fire(text.replace(/\r?\n/g, '\r\n'));
  }
}
