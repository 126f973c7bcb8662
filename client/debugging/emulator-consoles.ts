import path from 'node:path';
import * as vscode from 'vscode';
import { CHIPS } from '../../core/avr/chips';
import type { CustomEvents } from '../../debugger/adapter/protocol';
import { ConsoleTerminal } from '../consoles';
import { notify } from '../notifications';
import type { DebugRun } from './debug-run';
import { describeEntry } from './entries';
import { describeFault } from './fault-reports';

/** The terminal of one run. It outlives the run, so its text can be read and saved, and serves the next one. */
class EmulatorConsole {
  readonly console: ConsoleTerminal;
  /** The stop at which the user was last told that typing has to wait. */
  private toldAtEpoch = -1;

  constructor(public run: DebugRun) {
    this.console = new ConsoleTerminal({
      name: 'MIRTOS Console',
      icon: 'chip',
      send: (text) => this.send(text),
      applyChanges: () => void vscode.commands.executeCommand('mirtos.applyChanges'),
    });
  }

  private send(text: string): void {
    const { state, epoch } = this.run;
    if (state !== 'running' && this.toldAtEpoch !== epoch) {
      this.toldAtEpoch = epoch;
      this.console.remark(
        state === 'paused'
          ? 'The program is paused. What you type shows when it continues.'
          : 'Nothing is running. Press F5 to start the program.',
      );
    }
    // The request fails only if the run is ending, and the console says that itself.
    if (state !== 'ended') this.run.request('mirtos/input', { text }).catch(() => undefined);
  }
}

/** Gives each debug run a terminal. */
export class EmulatorConsoles implements vscode.Disposable {
  private readonly consoles = new Set<EmulatorConsole>();

  attach(run: DebugRun): void {
    run.on('mirtos/loaded', (loaded) => this.begin(run, loaded));
    // At a stop, the source has the focus.
    run.on('underWay', () => this.find(run)?.terminal.show(run.state === 'paused'));
    run.on('mirtos/console', ({ text }) => this.find(run)?.write(text));
    run.on('mirtos/notice', ({ text }) => this.find(run)?.remark(text));
    run.on('mirtos/futureDropped', ({ line }) => this.find(run)?.returnToLine(line));
    run.on('mirtos/faulted', (fault) => this.find(run)?.notice(describeFault(fault)));
    run.on('mirtos/inputLog', (log) => {
      const console = this.find(run);
      if (console) console.inputLog = async () => log;
    });
    run.on('changed', () => run.state === 'ended' && this.find(run)?.notice('The run has ended.'));
  }

  show(run: DebugRun | undefined): void {
    const console = run ? this.find(run) : [...this.consoles].at(-1)?.console;
    if (console) console.terminal.show();
    else notify('information', 'Nothing is running. Press F5 in an .Asm file to start the emulator.');
  }

  dispose(): void {
    for (const { console } of this.consoles) console.dispose();
  }

  private find(run: DebugRun): ConsoleTerminal | undefined {
    return [...this.consoles].find((candidate) => candidate.run === run)?.console;
  }

  private begin(run: DebugRun, loaded: CustomEvents['mirtos/loaded']): void {
    const console = this.connect(run);
    const subject = `${path.basename(loaded.program)} on an emulated ${CHIPS[loaded.mcu].name}`;
    console.notice(`${subject}: ${describeEntry(loaded)}.${loaded.bare ? '' : ' Type help for the commands.'}`);
  }

  private connect(run: DebugRun): ConsoleTerminal {
    // A new run does not bring back the text that the user has closed.
    for (const each of this.consoles) {
      if (each.run.state !== 'ended' || each.console.hasTerminal) continue;
      each.console.dispose();
      this.consoles.delete(each);
    }
    const all = [...this.consoles];
    const free = all.find((candidate) => candidate.run === run) ?? all.find(({ run }) => run.state === 'ended');
    const chosen = free ?? new EmulatorConsole(run);
    this.consoles.add(chosen);
    chosen.run = run;
    chosen.console.restart();
    chosen.console.inputLog = () => run.request('mirtos/inputLog', {});
    chosen.console.program = run.loaded && { ...run.loaded, includePaths: run.session.configuration.includePaths };
    return chosen.console;
  }
}
