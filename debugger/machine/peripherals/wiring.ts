import type { Chip, Mcu } from '../../../core/avr/chips';
import { ioOf, type ChipIo } from '../../../core/avr/io';
import type { Core, Interrupt } from '../cpu/core';
import { At } from '../cpu/registers';
import type { PinChange } from '../types';

export interface Listeners {
  blankRead?: (address: number) => void;
  notice?: (message: string) => void;
  pinChange?: (change: PinChange) => void;
  serialByte?: (byte: number, usart: number) => void;
}

export interface BitPlace {
  readonly address: number;
  readonly mask: number;
}

/** A hook for writes to an I/O register. `mask` is the one bit that SBI or CBI means to change. */
type WriteHook = (value: number, before: number, mask: number) => void;

const storeAsUsual = (): boolean => false;

const places = new Map<Mcu, Map<string, BitPlace>>();

function placesOf(mcu: Mcu): Map<string, BitPlace> {
  let known = places.get(mcu);
  if (!known) {
    known = new Map();
    for (const { name, address, bits } of ioOf(mcu).registers) {
      known.set(name, { address, mask: 0xff });
      for (const bit of bits) known.set(bit.name, { address, mask: 1 << bit.bit });
    }
    places.set(mcu, known);
  }
  return known;
}

/** Finds registers, bits and vectors by their data-sheet names, so that no peripheral holds an address. */
export class Wiring {
  readonly io: ChipIo;

  constructor(
    readonly core: Core,
    readonly chip: Chip,
    readonly clockHz: number,
    readonly listeners: Listeners,
    /** How many cycles the instruction under way takes. A write happens at its end. */
    readonly instructionCycles: () => number,
  ) {
    this.io = ioOf(chip.mcu);
  }

  notice(message: string): void {
    this.listeners.notice?.(message);
  }

  has(name: string): boolean {
    return placesOf(this.chip.mcu).has(name);
  }

  place(name: string): BitPlace {
    const place = placesOf(this.chip.mcu).get(name);
    if (!place) throw new Error(`The ${this.chip.name} has no ${name}.`);
    return place;
  }

  address(name: string): number {
    return this.place(name).address;
  }

  addresses<Name extends string>(...names: Name[]): Record<Name, number> {
    return Object.fromEntries(names.map((name) => [name, this.address(name)])) as Record<Name, number>;
  }

  masks<Name extends string>(...names: Name[]): Record<Name, number> {
    return Object.fromEntries(names.map((name) => [name, this.place(name).mask])) as Record<Name, number>;
  }

  isSet(name: string): boolean {
    const { address, mask } = this.place(name);
    return (this.core.data[address] & mask) !== 0;
  }

  /** As a word address. */
  vector(name: string): number {
    const vector = this.io.vectors.find((candidate) => candidate.name === name);
    if (!vector) throw new Error(`The ${this.chip.name} has no ${name} vector.`);
    return vector.address / 2;
  }

  interrupt(vector: string, flag: string, enable: string, extras: Partial<Interrupt> = {}): Interrupt {
    const { address: flagRegister, mask: flagMask } = this.place(flag);
    const { address: enableRegister, mask: enableMask } = this.place(enable);
    // Every interrupt has every field, which keeps the code that handles them fast.
    const defaults = { constant: false, inverseFlag: false, acknowledge: undefined };
    return { address: this.vector(vector), flagRegister, flagMask, enableRegister, enableMask, ...defaults, ...extras };
  }

  /** The hook decides what the register holds afterwards. */
  onWrite(address: number, hook: WriteHook): void {
    this.core.writeHooks[address] = (value, before, mask) => {
      hook(value, before, mask);
      return true;
    };
  }

  /** The hook runs once a write has changed the register. */
  onChange(address: number, hook: () => void): void {
    const { core } = this;
    this.onWrite(address, (value, before) => {
      core.data[address] = value;
      if (value !== before) hook();
    });
    core.changeHooks.add(core.writeHooks[address]);
  }

  /** The hook runs before the write has its usual effect. */
  beforeWrite(address: number, hook: () => void): void {
    const usual = this.core.writeHooks[address];
    this.core.writeHooks[address] = (value, before, mask) => {
      hook();
      return usual?.(value, before, mask);
    };
  }

  /** Gives each register its first value, and has reserved addresses, reserved bits and read-only bits ignore writes. */
  layOutRegisters(): void {
    const { core } = this;
    core.fixedBits.fill(0xff, At.Io, this.chip.sramStart);
    for (const { address, size, reserved, readOnly, initial } of this.io.registers) {
      if (size === 2) continue;
      core.fixedBits[address] = reserved | readOnly;
      core.data[address] |= initial;
    }
    core.fixedBits.forEach((fixed, address) => {
      if (fixed !== 0) core.writeHooks[address] ??= storeAsUsual;
    });
  }

  /** The hook runs once the write has had its usual effect. */
  afterWrite(address: number, hook: WriteHook): void {
    const usual = this.core.writeHooks[address];
    this.onWrite(address, (value, before, mask) => {
      if (!usual?.(value, before, mask)) this.core.data[address] = value;
      hook(value, before, mask);
    });
  }
}
