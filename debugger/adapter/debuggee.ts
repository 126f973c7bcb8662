import type { ProgramUpdate } from '../load';
import type { InputLog, LoggedInput } from '../load/input-log';
import type { Emulator } from '../system';
import { describeHits } from './breakpoints/accesses';
import type { Breakpoints } from './breakpoints/breakpoints';
import { type Frame, framesOf } from './call-stack';
import { type Client, THREAD_ID } from './dap-client';
import { ConsoleOutput } from './console';
import { CircuitFile } from './edits/circuit-file';
import type { Documents } from './edits/documents';
import { carryVariables } from './edits/moved-variables';
import { Updater } from './edits/updater';
import { Controller } from './execution/controller';
import type { Halt } from './execution/halt';
import { PinLog } from './pin-log';
import { levelsAt, type Program, programOf } from './program/program';
import { References } from './variables/references';
import { Stopwatches } from './variables/time';

/** As `mirtos run` exits after a fault. */
const FAULT_EXIT_CODE = 3;
/** How often the files are read again, for a client that does not say when it saves. */
const FILE_CHECK_MS = 400;

/** What an edit is called in the log of inputs. */
type Input = { readonly keys: string } | { readonly line: string } | { readonly other: string };

/** What outlives a run. */
interface Surroundings {
  readonly client: Client;
  readonly breakpoints: Breakpoints;
  readonly documents: Documents;
}

/** One run of the program, from a launch or a restart to the next. */
export class Debuggee {
  readonly emulator: Emulator;
  readonly controller: Controller;
  readonly output: ConsoleOutput;
  readonly updater: Updater;
  readonly circuitFile: CircuitFile;
  readonly pins: PinLog;
  readonly references = new References();
  readonly stopwatches: Stopwatches;
  /** Whether the client has ever opened the scope of the current line. */
  hasOpenedLineScope = false;
  /** Unlike the history's, these are never pruned. */
  private readonly inputs: LoggedInput[];
  /** The call stack that the client was given at this stop. */
  private shownFrames: string | undefined;
  private readonly fileCheck = setInterval(() => this.lookAtFiles(), FILE_CHECK_MS);

  constructor(
    public program: Program,
    private readonly surroundings: Surroundings,
  ) {
    const { client, breakpoints, documents } = surroundings;
    const { emulator, launch } = program;
    this.emulator = emulator;
    this.inputs = launch.commands.map((line) => ({ seconds: 0, line }));
    this.pins = new PinLog(emulator.machine);
    this.stopwatches = new Stopwatches(emulator);
    this.output = new ConsoleOutput(client, emulator, launch.__terminal ?? false);
    this.updater = new Updater(client, {
      program: () => this.program,
      install: (update) => this.install(update),
      tell: (message) => this.tell(message),
    });
    this.circuitFile = new CircuitFile(emulator, documents.files, program.origin.options.circuit, {
      edit: (change) => this.edit({ other: 'a change of the circuit' }, change),
      tell: (message) => this.tell(message),
      changed: () => client.send('mirtos/circuitChanged', {}),
    });
    this.controller = new Controller(() => this.program, breakpoints, {
      betweenPieces: () => this.updater.applyIfSafe(),
      afterSlice: () => this.output.flush(),
      halted: (halt) => this.report(halt),
      tell: (message) => this.tell(message),
    });
    const { history } = this.controller;
    emulator.listeners = {
      onOutput: (text) => void (history.live && this.output.write(text)),
      onNotice: (message) => void (history.live && this.output.notice(message)),
    };
    emulator.machine.onPinChange = (change) => void (history.live && this.pins.record(change));
  }

  get inputLog(): InputLog {
    const { emulator, program, surroundings } = this;
    const { files: _files, ...options } = program.origin.options;
    return {
      options: { ...options, mcu: emulator.machine.chip.mcu },
      ignoredFaults: surroundings.breakpoints.ignoredFaults,
      inputs: this.inputs.filter(({ seconds }) => seconds <= emulator.seconds),
      seconds: emulator.seconds,
    };
  }

  /** Every change from outside goes through here, and replay calls it again. One that throws must change nothing. */
  edit(input: Input, change: () => void): void {
    const { emulator, controller, pins, inputs } = this;
    const { pc } = emulator.machine;
    change();
    if (!controller.history.live) for (const log of [pins, this.output]) log.forgetTheFuture();
    controller.record(change);
    inputs.length = inputs.findLastIndex(({ seconds }) => seconds <= emulator.seconds) + 1;
    inputs.push({ seconds: emulator.seconds, ...input });
    if (emulator.machine.pc !== pc && controller.halt) controller.halt = { reason: 'goto' };
  }

  /** The call stack, in the files as they are now. */
  frames(): Frame[] {
    const halt = this.controller.requireHalt();
    this.lookAtFiles();
    return framesOf(this.program, halt);
  }

  /** The same, for the client to show. */
  showFrames(): Frame[] {
    this.shownFrames = undefined;
    const frames = this.frames();
    this.shownFrames = JSON.stringify(frames);
    return frames;
  }

  lookAtFiles(): void {
    this.circuitFile.refresh();
    if (!this.surroundings.documents.refresh()) return;
    this.surroundings.breakpoints.followEdits();
    // VS Code would move the cursor of someone who is typing, so our own client asks for this when it is ready.
    if (!this.program.launch.__terminal) this.redrawFrames();
  }

  /** Has the client fetch the call stack again, if what it shows is no longer true, and tells whether it is so. */
  redrawFrames(): boolean {
    const { client } = this.surroundings;
    const { halt } = this.controller;
    if (!halt || !this.shownFrames || this.shownFrames === JSON.stringify(framesOf(this.program, halt))) return false;
    this.shownFrames = undefined;
    if (client.takesInvalidatedEvents) client.send('invalidated', { areas: ['stacks'] });
    return true;
  }

  dispose(): void {
    clearInterval(this.fileCheck);
    this.controller.dispose();
    this.surroundings.client.send('mirtos/inputLog', this.inputLog);
  }

  private tell(message: string): void {
    this.output.notice(message);
    this.output.flush();
  }

  /** The lines of the old build are gone, so the time in which it ran can no longer be shown. */
  private install({ loaded, apply, changedBytes }: ProgramUpdate): boolean {
    const { client, breakpoints, documents } = this.surroundings;
    const hooks = JSON.stringify(this.emulator.hooks);
    apply();
    const movedVariables = carryVariables(this.program, loaded);
    const differs = changedBytes > 0 || movedVariables || JSON.stringify(this.emulator.hooks) !== hooks;
    if (differs) {
      this.edit({ other: 'Apply Changes' }, () => {});
      this.controller.forgetThePast();
    }
    documents.refresh();
    this.program = programOf(loaded, this.program.launch, documents, client);
    breakpoints.attach(this.program);
    this.redrawFrames();
    return differs;
  }

  private report(halt: Halt): void {
    const { client } = this.surroundings;
    const { reason, description, accesses, hitBreakpointIds, fault } = halt;
    this.output.flush();
    this.shownFrames = undefined;
    this.lookAtFiles();
    if (fault) this.printFault(fault.address, fault.message);
    if (reason === 'exited' || (fault && this.program.launch.noDebug)) {
      client.send('exited', { exitCode: fault ? FAULT_EXIT_CODE : 0 });
      client.send('mirtos/inputLog', this.inputLog);
      return client.send('terminated', undefined);
    }
    this.stopwatches.stopped();
    client.send('stopped', {
      reason,
      description: accesses ? describeHits(this.program, accesses) : description,
      text: fault?.message,
      hitBreakpointIds,
      threadId: THREAD_ID,
      allThreadsStopped: true,
    });
  }

  private printFault(address: number, message: string): void {
    const { client } = this.surroundings;
    const { sources, labels } = this.program;
    const level = levelsAt(this.program, address)?.at(-1);
    const place = level && sources.placeOf(level);
    const where = place
      ? `${place.source.path ?? place.source.name}:${place.line - client.firstLine + 1}:${place.column - client.firstColumn + 1}`
      : labels.describe(address);
    client.say(`${where}: error: ${message}`, { category: 'stderr', ...place });
    if (this.program.launch.noDebug) client.send('mirtos/faulted', { message, place: client.filePlaceOf(place) });
  }
}
