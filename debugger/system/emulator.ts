import { UserError } from '../../core/errors';
import { BLANK } from '../../core/image/sparse-image';
import type { SystemVariable } from '../../core/mirtos';
import { Circuit } from '../circuit';
import { FAULT_KINDS, Machine } from '../machine';
import { BareFirmware } from './bare';
import { type Directive, parseDirective } from './directives';
import type { Firmware, Hardware } from './firmware';
import { Mirtos } from './os/mirtos';
import { previewRegisterDump } from './os/register-dump';
import type {
  EmulatorFault,
  EmulatorFaultKind,
  EmulatorFrame,
  EmulatorListeners,
  EmulatorSetup,
  EmulatorSnapshot,
  EmulatorStop,
  BoundRoutine,
  HookPointer,
  Location,
  MemoryRange,
  PixelFrame,
  ProgramChange,
  RunLimits,
} from './types';
import { Typist, type TypistState } from './typist';

/** Roughly what a snapshot holds besides the machine's. */
const SNAPSHOT_BYTES = 600;

/** An ignored fault can come at every instruction, each with its own message. */
const MOST_NOTICES_OF_A_FAULT = 10;

/** A chip with MIRTOS modelled on it, or a bare one. Its next state depends only on its snapshot and its inputs. */
export class Emulator {
  /** For registers, memory, breakpoints, watchpoints, pins, analog inputs and profiles. Never run or restore it. */
  readonly machine: Machine;
  readonly bare: boolean;
  private readonly hardware: Hardware;
  private readonly typist: Typist;
  private readonly firmware: Firmware;
  private readonly ignoredFaults = new Set<EmulatorFaultKind>();
  private readonly noticed = new Set<string>();
  private readonly passedFaults = new Map<EmulatorFaultKind, Set<string>>();

  /** Throws a `UserError` for a setup that no board could have. */
  constructor(setup: EmulatorSetup) {
    const { mcu, clockHz, isData, bare = false } = setup;
    const isCode =
      isData &&
      ((address: number) =>
        !this.hardware.setup.isData?.(address) &&
        (this.machine.flash[address] & this.machine.flash[address + 1]) !== BLANK);
    this.bare = bare;
    this.machine = new Machine({ mcu, clockHz, isCode, vectors: bare });
    this.typist = new Typist(this.machine, (directive) => this.setInputInTurn(directive));
    const { machine, typist, ignoredFaults } = this;
    const hardware = (this.hardware = {
      machine,
      typist,
      setup,
      ignoredFaults,
      listeners: {},
      notice: this.notice.bind(this),
    });
    machine.onNotice = hardware.notice;
    if (setup.circuit) new Circuit(machine, setup.circuit);
    if (bare) {
      for (const { address, bytes } of setup.flash ?? []) this.machine.writeFlash(address, bytes);
      for (const { address, bytes } of setup.eeprom ?? []) this.machine.pokeEeprom(address, bytes);
    }
    this.firmware = bare ? new BareFirmware(hardware) : new Mirtos(hardware);
    for (const kind of setup.ignoreFaults ?? []) this.passedFaults.set(kind, new Set());
    // The model has its own notice for going past this one.
    if (this.passedFaults.has('unmodelled-routine')) this.enableFault('unmodelled-routine', false);
  }

  get listeners(): EmulatorListeners {
    return this.hardware.listeners;
  }

  set listeners(listeners: EmulatorListeners) {
    this.hardware.listeners = listeners;
  }

  get cycles(): number {
    return this.machine.cycles;
  }

  /** Instructions and system routines run so far. */
  get steps(): number {
    return this.firmware.steps;
  }

  /** Emulated time. */
  get seconds(): number {
    return this.machine.cycles / this.machine.clockHz;
  }

  /** All input has been dealt with, dumps and waits included, and the next line could be typed. */
  get settled(): boolean {
    return this.firmware.settled;
  }

  /** No user code will run until there is input. */
  get idle(): boolean {
    return this.firmware.idle;
  }

  /** A routine or command has done its work, but is still waiting, as for room in the transmit queue. */
  get stalled(): boolean {
    return this.firmware.stalled;
  }

  get location(): Location {
    return this.firmware.location;
  }

  /** Empty with no MIRTOS, like `variables`. */
  get routines(): readonly BoundRoutine[] {
    return this.firmware.routines;
  }

  /** At the addresses in use, with `uVars.B` at its present size. */
  get variables(): readonly SystemVariable[] {
    return this.firmware.variables;
  }

  /** The parts that are wired to the chip. A snapshot brings back the circuit of its time, so do not keep it. */
  get circuit(): Circuit | undefined {
    return Circuit.of(this.machine);
  }

  /** The last WS2812 frame. */
  get pixels(): PixelFrame | undefined {
    return this.firmware.pixels;
  }

  /** The pointers to the user's code that MIRTOS has now, and those with which a reboot would start. */
  get hooks(): readonly HookPointer[] {
    const { start, eachMain, tasks = [] } = this.hardware.setup;
    const entries: [HookPointer['entry'], number | undefined][] = [
      ['start', start],
      ['eachMain', eachMain],
      ...tasks.map(({ address }, index): [number, number] => [index, address]),
    ];
    return [
      ...this.firmware.hooks,
      ...entries.flatMap(([entry, target]) => (target === undefined ? [] : { target, entry })),
    ];
  }

  /** The memory in which MIRTOS keeps its own state, hooks included. */
  get systemRanges(): readonly MemoryRange[] {
    return this.firmware.systemRanges ?? [];
  }

  /** Why code that the user expects to run will not, as the notices of a fresh start say it. */
  get surprises(): readonly string[] {
    return this.firmware.surprises ?? [];
  }

  cyclesIn(milliseconds: number): number {
    return Math.ceil((milliseconds * this.machine.clockHz) / 1000);
  }

  /** An idle board reaches no step, so give `untilStep` an `untilCycle` too. */
  run(limits: RunLimits): EmulatorStop {
    for (;;) {
      const stop = this.firmware.run(limits);
      if (stop.kind !== 'fault' || !this.passes(stop.fault)) return stop;
    }
  }

  private passes({ kind, message, fatal }: EmulatorFault): boolean {
    const told = this.passedFaults.get(kind);
    if (!told || fatal) return false;
    if (told.size < MOST_NOTICES_OF_A_FAULT) {
      told.add(message);
      this.notice(`Ignored ${kind}: ${message}`);
    }
    return true;
  }

  /** Raw keystrokes, one character a byte. They arrive at the line rate, whatever is running. */
  send(text: string): void {
    this.firmware.send(text);
  }

  /**
   * Keystrokes that may have been pasted. Under MIRTOS, whose queue is short, each line after the first waits for the
   * prompt. A bare program gets them as they are, once the directives before them have had their turn.
   */
  sendPaced(text: string): void {
    const { typist, firmware, bare } = this;
    const pieces = bare ? [text] : text.split(/(?<=\r)/);
    const mustWait = bare
      ? !typist.finished
      : typist.state.queue.some(({ kind }) => kind === 'keys') || (text.length > 1 && firmware.inputWaiting);
    if (!mustWait) firmware.send(pieces.shift() ?? '');
    if (pieces.length === 0) return;
    typist.add(pieces.map((keys) => ({ kind: 'keys', text: keys })));
    firmware.expectLine?.();
  }

  /**
   * Queues a line, to be typed with its CR once the prompt is back. A directive such as `;wait 4s` takes its turn too,
   * but is not typed: see `directiveIn`, whose errors this throws.
   */
  typeLine(line: string): void {
    this.typist.add([this.directiveIn(line) ?? { kind: 'line', text: line }]);
    this.firmware.expectLine?.();
  }

  /** `parseDirective` for this chip and circuit. It throws a `UserError` for a part that cannot be set so, too. */
  directiveIn(line: string): Directive | undefined {
    const directive = parseDirective(line, this.machine.chip.mcu, this.circuit !== undefined);
    if (directive?.kind === 'part') this.circuitWith(directive.id).checkInput(directive.id, directive.value);
    return directive;
  }

  /** Carries out a `;set` at once. It gives the milliseconds for which the input bounces. */
  setInput(directive: Exclude<Directive, { kind: 'wait' }>): number {
    if (directive.kind === 'part') return this.circuitWith(directive.id).set(directive.id, directive.value);
    if (directive.kind === 'pin') this.machine.setPin(directive.port, directive.bit, directive.high);
    else this.machine.setAnalogInput(directive.channel, directive.volts);
    return 0;
  }

  /** The circuit may have been replaced while the directive waited. */
  private setInputInTurn(directive: Exclude<Directive, { kind: 'wait' }>): number {
    try {
      return this.setInput(directive);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.notice(error.message, true);
      return 0;
    }
  }

  private circuitWith(id: string): Circuit {
    if (this.circuit) return this.circuit;
    throw new UserError(`${id} would be a part of a circuit, but this run has no circuit.`);
  }

  /**
   * The user has set these registers (bit n is Rn) and SREG flags. They no longer count as scrambled, and at a routine
   * that is not modelled they are its results.
   */
  noteEdit(registers: number, flags: number): void {
    this.machine.clearScrambled(registers, flags);
    this.firmware.noteEdit?.(registers, flags);
  }

  /** Writes new code as an upload would, and moves the entries to their labels. Restoring a snapshot undoes it. */
  changeProgram({ flash, image, follow, routines, isData }: ProgramChange): void {
    const { hardware, machine, firmware } = this;
    const { setup } = hardware;
    const moved = (entry: 'start' | 'eachMain'): number | undefined => {
      const target = setup[entry];
      return target === undefined ? undefined : follow({ target, entry });
    };
    const extension = firmware.hooks.find(({ entry, target }) => entry === 'extension' && target === setup.extension);
    for (const { address, bytes } of flash) machine.writeFlash(address, bytes);
    hardware.setup = {
      ...setup,
      flash: image,
      routines,
      isData,
      start: moved('start'),
      extension: extension && follow(extension),
      eachMain: moved('eachMain'),
      tasks: setup.tasks?.map((task, entry) => ({ ...task, address: follow({ target: task.address, entry }) })),
    };
    firmware.followProgram?.(follow);
  }

  /** Innermost first. */
  callStack(): EmulatorFrame[] {
    return this.machine
      .callStack()
      .map((frame) => (frame.kind === 'external' ? { ...frame, caller: this.firmware.callerOf?.(frame) } : frame));
  }

  /** All but `scrambled-read` are on at first. Switching one never changes the states that follow. */
  enableFault(kind: EmulatorFaultKind, enabled: boolean): void {
    const ofMachine = FAULT_KINDS.find((each) => each === kind);
    if (ofMachine) this.machine.enableFault(ofMachine, enabled);
    if (enabled) this.ignoredFaults.delete(kind);
    else this.ignoredFaults.add(kind);
  }

  reboot(): void {
    this.firmware.reboot();
  }

  /** The lines that `CALL ADumpRegs_Begin` would print here, header first. It changes nothing. */
  dumpRegisters(): string[] {
    return previewRegisterDump(this.machine, this.firmware.dumpRegFlags, this.location.kind === 'routine');
  }

  snapshot(): EmulatorSnapshot {
    const machine = this.machine.snapshot();
    const firmware = [this.typist.state, this.hardware.setup, this.firmware.snapshot()];
    return { cycles: this.cycles, steps: this.steps, bytes: machine.bytes + SNAPSHOT_BYTES, machine, firmware };
  }

  restore(snapshot: EmulatorSnapshot): void {
    const [typist, setup, firmware] = snapshot.firmware as [TypistState, EmulatorSetup, unknown];
    this.machine.restore(snapshot.machine);
    this.typist.state = typist;
    this.hardware.setup = setup;
    this.firmware.restore(firmware);
  }

  private notice(message: string, everyTime = false): void {
    if (!this.listeners.onNotice || (this.noticed.has(message) && !everyTime)) return;
    this.noticed.add(message);
    this.listeners.onNotice(message);
  }
}
