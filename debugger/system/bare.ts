import { ioOf } from '../../core/avr/io';
import { DEFAULT_DUMP_REG_FLAGS } from '../../core/mirtos';
import { hex } from '../../core/numbers';
import type { Fault } from '../machine';
import { type Firmware, type Hardware, LIMIT, SETTLED } from './firmware';
import type { EmulatorStop, Location, RunLimits } from './types';
import type { Typing } from './typist';

/** A bare program has no prompt, so its reply counts as over after this much silence. */
const QUIET_MS = 50;

interface BareState {
  halted: boolean;
  /** The cycle at which the serial line is next looked at. */
  nextCheck: number;
  /** The cycle of the last traffic in either direction. */
  lastTraffic: number;
  quiet: boolean;
  /** The bytes that were still on their way in at the last look, and the cycle at which that count last changed. */
  backlog: number;
  lastInput: number;
}

/** The user's program alone, from the reset vector, with USART0 as its console. */
export class BareFirmware implements Firmware {
  readonly location: Location = { kind: 'user' };
  readonly stalled = false;
  readonly routines = [];
  readonly variables = [];
  readonly hooks = [];
  readonly inputWaiting = false;
  readonly pixels = undefined;
  readonly dumpRegFlags = DEFAULT_DUMP_REG_FLAGS;
  private state: BareState = {
    halted: false,
    nextCheck: 0,
    lastTraffic: 0,
    quiet: false,
    backlog: 0,
    lastInput: -Infinity,
  };

  constructor(private readonly hardware: Hardware) {
    this.goToStart();
    hardware.machine.onSerialByte = (byte, usart) => {
      if (usart !== 0) return;
      this.state.lastTraffic = hardware.machine.cycles;
      hardware.listeners.onOutput?.(String.fromCharCode(byte));
    };
  }

  get steps(): number {
    return this.hardware.machine.instructions;
  }

  get settled(): boolean {
    return this.state.halted || (this.state.quiet && this.hardware.typist.finished);
  }

  get idle(): boolean {
    return this.state.halted;
  }

  run({ untilCycle = Infinity, untilStep = Infinity, untilSettled }: RunLimits): EmulatorStop {
    const { machine } = this.hardware;
    for (;;) {
      if (this.state.halted) return { kind: 'halted' };
      if (untilSettled && this.settled) return SETTLED;
      if (machine.cycles >= untilCycle || this.steps >= untilStep) return LIMIT;
      const stop = machine.run(Math.min(untilCycle, this.state.nextCheck), untilStep);
      if (machine.cycles >= this.state.nextCheck) this.checkLine();
      if (stop.kind === 'sleep') this.state.halted = true;
      else if (stop.kind === 'reset') this.goToStart();
      else if (stop.kind === 'fault') return { kind: 'fault', fault: { ...this.explain(stop.fault), fatal: false } };
      else if (stop.kind !== 'limit' && stop.kind !== 'trap') return stop;
    }
  }

  private goToStart(): void {
    const { machine, setup } = this.hardware;
    if (setup.start !== undefined) machine.pc = setup.start;
  }

  private explain(fault: Fault): Fault {
    const { machine, setup } = this.hardware;
    const frame = machine.callStack().find(({ kind }) => kind === 'interrupt');
    if (frame) {
      const { vectors } = ioOf(setup.mcu);
      // The table may have been moved to the boot section, which starts at a multiple of 512.
      const { name } = vectors.find(({ address }) => address === frame.target % 512)!;
      const cause = `This happened in the ${name} interrupt, whose vector is at ${hex(frame.target, 4)}.`;
      return { ...fault, message: `${fault.message} ${cause}` };
    }
    if (fault.kind !== 'erased-flash' || this.steps > 0 || setup.start !== undefined) return fault;
    return { ...fault, message: `${fault.message} To run a boot loader, give its address with --start.` };
  }

  private checkLine(): void {
    const { machine, typist } = this.hardware;
    const { state } = this;
    const ms = machine.clockHz / 1000;
    state.nextCheck = machine.cycles - (machine.cycles % ms) + ms;
    const backlog = machine.serialBacklog();
    if (backlog > 0) state.lastTraffic = machine.cycles;
    if (backlog !== state.backlog) state.lastInput = machine.cycles;
    state.backlog = backlog;
    state.quiet = machine.cycles - state.lastTraffic >= QUIET_MS * ms && !typist.waiting;
    while (this.isItsTurn(typist.due)) this.send(typist.take());
  }

  /** A directive gives the program time for the input before it, but does not wait for one that never falls silent. */
  private isItsTurn(next: Typing | undefined): boolean {
    const { machine } = this.hardware;
    if (next === undefined) return false;
    if (next.kind === 'line') return this.state.quiet;
    return next.kind === 'keys' || machine.cycles - this.state.lastInput >= (QUIET_MS * machine.clockHz) / 1000;
  }

  send(text: string): void {
    const { machine } = this.hardware;
    machine.sendSerial(Array.from(text, (character) => character.charCodeAt(0) & 0xff));
    if (text !== '') this.state.lastInput = machine.cycles;
    this.state.lastTraffic = machine.cycles;
    this.state.quiet = false;
  }

  reboot(): void {
    this.hardware.machine.reset();
    this.goToStart();
    this.state.halted = false;
  }

  snapshot(): unknown {
    return { ...this.state };
  }

  restore(state: unknown): void {
    this.state = { ...(state as BareState) };
  }
}
