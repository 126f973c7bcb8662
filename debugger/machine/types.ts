import type { Mcu } from '../../core/avr/chips';

export interface MachineOptions {
  mcu: Mcu;
  /** 16 MHz unless given. */
  clockHz?: number;
  /**
   * False when the vector table belongs to firmware that is not loaded. No interrupt is then ever entered, and the
   * first request of each is an `unhandled-interrupt` fault.
   */
  vectors?: boolean;
  /**
   * Whether an instruction starts at this FLASH address. It tells a RET to an address that the program worked out
   * from one to left-over data. By default, any word that is not erased counts.
   */
  isCode?: (address: number) => boolean;
  /** How many instructions are interpreted before hot code is translated. It changes only the speed. */
  readonly translateAfter?: number;
}

export const FAULT_KINDS = [
  'erased-flash',
  'illegal-opcode',
  'outside-sram',
  'stack-overflow',
  'wrong-return',
  'spm-outside-boot',
  'scrambled-read',
  'unhandled-interrupt',
  'unmodelled-hardware',
] as const;

export type FaultKind = (typeof FAULT_KINDS)[number];

/**
 * No fault is fatal. The instruction at fault has not run yet, and running on executes it as the chip would. The
 * last two kinds, and faults in `Machine`'s own methods, are reported after the event.
 */
export interface Fault {
  readonly kind: FaultKind;
  /** Whole sentences for the user. */
  readonly message: string;
  /** The FLASH address to blame: the program counter, or for `erased-flash` the instruction that led there. */
  readonly address: number;
}

/** `data` is the registers (0 to 31), I/O and SRAM, as LD and ST address them. */
export type MemorySpace = 'data' | 'eeprom';

export interface Watchpoint {
  readonly space: MemorySpace;
  readonly address: number;
  readonly length: number;
  readonly access: 'read' | 'write' | 'readWrite';
}

/** What makes an access, when it is not an instruction. */
export type Agent =
  /** The chip, as it pushes the return address of an interrupt. */
  | { readonly kind: 'interrupt-entry' }
  /** Firmware that is modelled: a routine that was called, a command, an interrupt handler, or any other part. */
  | { readonly kind: 'routine' | 'command' | 'handler' | 'firmware'; readonly name: string };

export interface WatchHit {
  /** The very object that was given to `setWatchpoints`. */
  readonly watchpoint: Watchpoint;
  readonly access: 'read' | 'write';
  readonly address: number;
  /** The byte read or written. */
  readonly value: number;
  /** The FLASH address of the instruction that made the access. With an agent, that of the last one that ran. */
  readonly pc: number;
  readonly agent?: Agent;
}

export type Stop =
  /** The cycle or instruction limit was reached. Whatever is at the program counter has not been looked at yet. */
  | { readonly kind: 'limit' }
  /** The program counter is at a trap. Every run stops so until the caller moves it. */
  | { readonly kind: 'trap' }
  /** Before the instruction or trap at the program counter. The next run goes past it. */
  | { readonly kind: 'breakpoint' }
  /** After the accesses, which are in their order. */
  | { readonly kind: 'watchpoint'; readonly hits: readonly WatchHit[] }
  /** After a BREAK instruction. */
  | { readonly kind: 'break' }
  /** After a SLEEP that no interrupt can end: the I flag is clear, or there are no vectors. See `wake`. */
  | { readonly kind: 'sleep' }
  /** After a return that left fewer frames than `stopBelowDepth`. It is `expected` if it went to the return address. */
  | { readonly kind: 'returned'; readonly expected: boolean }
  /** The watchdog has reset the chip. */
  | { readonly kind: 'reset' }
  | { readonly kind: 'fault'; readonly fault: Fault };

export interface CallFrame {
  /** `external` frames are made by `Machine.call`. */
  readonly kind: 'call' | 'interrupt' | 'external';
  /** The call instruction, or the instruction that was interrupted. */
  readonly callSite: number;
  /** The routine called, or the interrupt's vector. */
  readonly target: number;
  readonly returnAddress: number;
  /** SP just after the return address was pushed. */
  readonly stackPointer: number;
}

/** Counters indexed by FLASH word (the byte address halved). Snapshots leave them alone. */
export interface Profile {
  readonly executions: Float64Array;
  /** How often a branch was taken, or a skip skipped. The rest of its executions fell through. */
  readonly taken: Float64Array;
  readonly cycles: Float64Array;
}

/** `pull-up` and `floating` are inputs that nothing drives; `input-low` and `input-high` are driven from outside. */
export type PinState = 'low' | 'high' | 'pull-up' | 'floating' | 'input-low' | 'input-high';

export interface PinChange {
  /** The port's letter: `B` for PORTB. */
  readonly port: string;
  readonly bit: number;
  readonly state: PinState;
  readonly cycle: number;
}

/** What the chip, or a hand on one of its inputs, does to a pin's wire. */
export const enum Drive {
  Open,
  Low,
  High,
  PullUp,
  HeldLow,
  HeldHigh,
}

/** Some pins of one port, as the circuit that they are wired to sees them. */
export interface WiredPort {
  driveOf(bit: number): Drive;
  /** Gives the level of a pin's wire, with the pin's own drive counted in; `undefined` if it floats. */
  feed(bit: number, high: boolean | undefined): void;
}

export interface OutsideState {
  /** Roughly the memory that it holds. */
  readonly bytes: number;
  restore(): void;
}

/** What is wired to the pins. It is part of the machine's snapshots, and a reset of the chip does not touch it. */
export interface Outside {
  /** The volts on an ADC channel's wire; NaN if it has none, or it floats. */
  analogVolts(channel: number): number;
  /** The cycle given to `Machine.setAlarm` has come. */
  onAlarm(): void;
  save(): OutsideState;
}
