import type { IoPort } from '../../../core/avr/io';
import { Drive, type PinState, type WiredPort } from '../types';
import type { BitPlace, Wiring } from './wiring';

/** What a serial peripheral makes of a pin. */
export const enum Role {
  Free = 0,
  /** Flags: the level is the peripheral's, and is high; the direction is too. */
  Level = 1,
  IsHigh = 2,
  Output = 4,
  Input = 8,
  /** These leave the direction to DDR. */
  Low = Level,
  High = Level | IsHigh,
  OutputLow = Output | Low,
  OutputHigh = Output | High,
}

export interface TimerOutput {
  /** Takes the level over from the PORT register; `undefined` gives it back. */
  override(high: boolean | undefined): void;
  isSeen(): boolean;
}

interface EdgeListener {
  readonly onEdge: (rising: boolean) => void;
  readonly matters: () => boolean;
}

function withBit(bits: number, mask: number, set: boolean | number | undefined): number {
  return set ? bits | mask : bits & ~mask;
}

/** One pin, as a peripheral uses it. */
export class Pin {
  readonly mask: number;
  readonly edgeListeners: EdgeListener[] = [];
  /** Told of every change of its state, an edge or not. */
  onState: (() => void) | undefined;
  /** The waveform that drives it, whose edges may be behind the times: see `Wave`. */
  wave: { expose(): void } | undefined;
  private timers = 0;

  constructor(
    readonly port: Port,
    readonly bit: number,
  ) {
    this.mask = 1 << bit;
  }

  get name(): string {
    return `P${this.port.io.letter}${this.bit}`;
  }

  /** As the PIN register has it. */
  get isHigh(): boolean {
    return (this.port.outside.read & this.mask) !== 0;
  }

  get state(): PinState {
    const { outputs, drivenInputs, high } = this.port.outside;
    const isHigh = (high & this.mask) !== 0;
    if (outputs & this.mask) return isHigh ? 'high' : 'low';
    if (drivenInputs & this.mask) return isHigh ? 'input-high' : 'input-low';
    return isHigh ? 'pull-up' : 'floating';
  }

  /** Whether anything could tell if one of its edges came late, or not at all. */
  get isWatched(): boolean {
    return this.port.isSeen(this.mask) || this.isHeeded;
  }

  /** Whether its edges can have an effect, beyond being recorded. */
  get isHeeded(): boolean {
    const { port } = this;
    if (port.outside.wired & this.mask || port.use.isPolled) return true;
    for (const { matters } of this.edgeListeners) if (matters()) return true;
    return false;
  }

  /** While `matters` is false the listener does not mind missing edges. Call `expose` before that can change. */
  onEdge(onEdge: (rising: boolean) => void, matters: () => boolean): void {
    this.edgeListeners.push({ onEdge, matters });
  }

  expose(): void {
    this.wave?.expose();
  }

  /** A second timer on one pin is the 2560's modulator. */
  timerOutput(): TimerOutput {
    const { port, mask } = this;
    const place = mask << (8 * this.timers++);
    return {
      override: (high) => {
        port.timed = withBit(port.timed, place, high !== undefined);
        port.timedHigh = withBit(port.timedHigh, place, high);
        port.refresh();
      },
      isSeen: () => port.isSeen(mask),
    };
  }

  take(role: Role): void {
    this.port.take(this.mask, role);
  }

  /** A hand on the pin; `undefined` lets go. */
  hold(high: boolean | undefined): void {
    const { outside } = this.port;
    this.expose();
    outside.held = withBit(outside.held, this.mask, high !== undefined);
    outside.heldHigh = withBit(outside.heldHigh, this.mask, high);
    this.port.refresh();
  }

  /** The level that the terminal at the other end of a serial line gives; `undefined` if there is none. */
  setTerminal(high: boolean | undefined): void {
    const { port, mask } = this;
    port.terminal = withBit(port.terminal, mask, high !== undefined);
    port.terminalHigh = withBit(port.terminalHigh, mask, high);
    port.refresh();
  }

  setDigitalInput(on: boolean): void {
    this.port.digitalOff = withBit(this.port.digitalOff, this.mask, !on);
    this.port.refresh();
  }
}

/** An I/O port. Every number here is a mask of its pins. */
export class Port {
  readonly pins: readonly Pin[];
  /** What a reset of the chip does not touch. */
  readonly outside = {
    held: 0,
    heldHigh: 0,
    wired: 0,
    onDrive: undefined as ((changed: number) => void) | undefined,
    fed: 0,
    fedHigh: 0,
    /** What the circuit was told last. */
    driveOutputs: 0,
    driveHeld: 0,
    driveHigh: 0,
    /** What everything else was told last. */
    outputs: 0,
    drivenInputs: 0,
    high: 0,
    read: 0,
  };
  /** Whether the program has ever read the PIN register. No part of a snapshot. */
  readonly use = { isPolled: false };
  /** What timers drive. A pin's second timer has the same bit of the second byte. */
  timed = 0;
  timedHigh = 0;
  terminal = 0;
  terminalHigh = 0;
  digitalOff = 0;
  private taken = 0;
  private takenHigh = 0;
  private madeOutputs = 0;
  private madeInputs = 0;
  private readonly pullUpsOff: BitPlace;

  constructor(
    private readonly wiring: Wiring,
    readonly io: IoPort,
  ) {
    const { data } = wiring.core;
    this.pullUpsOff = wiring.place('PUD');
    this.pins = Array.from({ length: io.pins }, (_, bit) => new Pin(this, bit));
    wiring.onChange(io.port, () => this.refresh());
    wiring.onChange(io.ddr, () => this.refresh());
    wiring.onWrite(io.pin, (value, _, mask) => {
      data[io.port] ^= value & mask;
      if (value & mask) this.refresh();
    });
  }

  /** Whether something outside the chip is told of these pins. */
  isSeen(mask: number): boolean {
    return this.wiring.listeners.pinChange !== undefined || (this.outside.wired & mask) !== 0;
  }

  take(mask: number, role: Role): void {
    this.taken = withBit(this.taken, mask, role & Role.Level);
    this.takenHigh = withBit(this.takenHigh, mask, role & Role.IsHigh);
    this.madeOutputs = withBit(this.madeOutputs, mask, role & Role.Output);
    this.madeInputs = withBit(this.madeInputs, mask, role & Role.Input);
    this.refresh();
  }

  /** Until a pin is fed, it keeps the level that it has. */
  wire(mask: number, onDrive?: (changed: number) => void): WiredPort {
    const { outside } = this;
    Object.assign(outside, { wired: mask, onDrive, fed: outside.drivenInputs & mask, fedHigh: outside.high & mask });
    return {
      driveOf: (bit) => {
        const high = (outside.driveHigh >> bit) & 1;
        if ((outside.driveOutputs >> bit) & 1) return high ? Drive.High : Drive.Low;
        if ((outside.driveHeld >> bit) & 1) return high ? Drive.HeldHigh : Drive.HeldLow;
        return high ? Drive.PullUp : Drive.Open;
      },
      feed: (bit, high) => {
        outside.fed = withBit(outside.fed, 1 << bit, high !== undefined);
        outside.fedHigh = withBit(outside.fedHigh, 1 << bit, high);
        if (((outside.driveOutputs >> bit) & 1) === 0) this.publish();
      },
    };
  }

  /** Works out what the chip does to each pin, lets the circuit answer, and publishes the result. */
  refresh(): void {
    const { outside, io, pullUpsOff, timed, timedHigh } = this;
    const { data } = this.wiring.core;
    const port = data[io.port];
    // The modulator ORs its two timers while the PORT bit is set, and ANDs them while it is clear.
    const anded = timed & (timed >> 8) & ~port & (timedHigh ^ (timedHigh >> 8));
    const levels = (port & ~(timed | (timed >> 8))) | ((timedHigh | (timedHigh >> 8)) & ~anded);
    const outputs = (data[io.ddr] | this.madeOutputs) & ~this.madeInputs;
    const held = (outside.held | this.terminal) & ~outputs;
    const pulledUp = data[pullUpsOff.address] & pullUpsOff.mask ? 0 : port & ~outputs & ~held;
    const heldHigh = (outside.heldHigh | (this.terminalHigh & ~outside.held)) & held;
    const high = (((levels & ~this.taken) | this.takenHigh) & outputs) | heldHigh | pulledUp;

    const changed = (outputs ^ outside.driveOutputs) | (held ^ outside.driveHeld) | (high ^ outside.driveHigh);
    outside.driveOutputs = outputs;
    outside.driveHeld = held;
    outside.driveHigh = high;
    if (changed & outside.wired) outside.onDrive!(changed & outside.wired);
    this.publish();
  }

  private publish(): void {
    const { outside, io, pins } = this;
    const { core, listeners } = this.wiring;
    const { driveOutputs: outputs, driveHigh, driveHeld } = outside;
    const wiredInputs = outside.wired & ~outputs;
    const high = (driveHigh & ~wiredInputs) | (outside.fedHigh & wiredInputs);
    const drivenInputs = driveHeld | (outside.fed & wiredInputs & ~(driveHigh & high));
    const read = (core.data[io.pin] = high & ~this.digitalOff);

    const changed = (outputs ^ outside.outputs) | (high ^ outside.high) | (drivenInputs ^ outside.drivenInputs);
    const edges = read ^ outside.read;
    outside.outputs = outputs;
    outside.high = high;
    outside.drivenInputs = drivenInputs;
    outside.read = read;
    for (let left = changed | edges; left !== 0; left &= left - 1) {
      const pin = pins[31 - Math.clz32(left & -left)];
      if (changed & pin.mask) {
        listeners.pinChange?.({ port: io.letter, bit: pin.bit, state: pin.state, cycle: core.cycles });
        pin.onState?.();
      }
      if (edges & pin.mask) for (const { onEdge } of pin.edgeListeners) onEdge((read & pin.mask) !== 0);
    }
  }
}
