import type { Mcu } from '../../core/avr/chips';
import type { SparseImage } from '../../core/image/sparse-image';
import type { Routine, SystemVariable } from '../../core/mirtos';
import type { RoutineSet } from '../../core/routines';
import type { Diagram } from '../circuit';
import type { CallFrame, FaultKind, MachineSnapshot, Stop } from '../machine';

/** A Task List entry. */
export interface Task {
  readonly address: number;
  readonly intervalMs: number;
}

/** Every FLASH address in this layer is in bytes. */
export interface EmulatorSetup {
  readonly mcu: Mcu;
  /** 16 MHz unless given. */
  readonly clockHz?: number;
  /** No MIRTOS: the chip starts at its reset vector, and the console is USART0. */
  readonly bare?: boolean;
  /** Where a bare chip starts after each reset, as with a boot loader. 0 unless given. */
  readonly start?: number;
  readonly circuit?: Diagram;
  /** Laid over a new board's memories. */
  readonly flash?: SparseImage;
  readonly eeprom?: SparseImage;
  /** The user's own numbers for .Def names. The built-in ones fill in. */
  readonly definitions?: ReadonlyMap<string, number>;
  /** For what ExtraRoutines.Asm adds: contracts, and bodies. */
  readonly routines?: RoutineSet;
  readonly extension?: number;
  readonly eachMain?: number;
  /** Called once, as `@` would, before the first prompt. */
  readonly call?: number;
  readonly tasks?: readonly Task[];
  /** The emulated seconds for which user code may run without returning or polling for input. */
  readonly returnLimit?: number;
  /** These end no run: each gives a notice instead. */
  readonly ignoreFaults?: readonly EmulatorFaultKind[];
  /** Whether the program has a byte here that starts no instruction. A return to one is a wrong return. */
  readonly isData?: (address: number) => boolean;
}

/** A pointer to the user's code, at which a run is entered. */
export interface HookPointer {
  readonly target: number;
  /** The part of the setup that fills it, if one does. A number is an index into `tasks`. */
  readonly entry?: 'extension' | 'eachMain' | 'call' | 'start' | number;
}

export type MemoryRange = Pick<SystemVariable, 'space' | 'address' | 'size'>;

/** A new build of the program that is running. */
export interface ProgramChange extends Pick<EmulatorSetup, 'routines' | 'isData'> {
  /** What to write. */
  readonly flash: SparseImage;
  /** What a fresh start would have as the setup's `flash`. */
  readonly image: SparseImage;
  /** The new target. It is asked only for the pointers among `Emulator.hooks`. */
  follow(pointer: HookPointer): number;
}

export interface RunLimits {
  /** Stops at the first boundary where `cycles` has reached it, idle time included. */
  readonly untilCycle?: number;
  /** Stops once `steps` has reached it and an instruction or a system routine is about to run. */
  readonly untilStep?: number;
  /** Stops as soon as `settled` is true. */
  readonly untilSettled?: boolean;
}

export type SystemFaultKind =
  'system-register' | 'extension-register' | 'interrupts-off' | 'no-return' | 'unmodelled-routine';

export type EmulatorFaultKind = FaultKind | SystemFaultKind;

export interface EmulatorFault {
  readonly kind: EmulatorFaultKind;
  /** Whole sentences for the user. */
  readonly message: string;
  /** The user's instruction to blame. */
  readonly address: number;
  /** Nothing can follow: every further run gives it again, even if its kind is switched off. */
  readonly fatal: boolean;
}

export type EmulatorStop =
  | Extract<Stop, { kind: 'limit' | 'breakpoint' | 'watchpoint' | 'break' | 'returned' }>
  | { readonly kind: 'settled' }
  /** A bare program has ended, at SLEEP with interrupts off. Every further run gives it again. */
  | { readonly kind: 'halted' }
  | { readonly kind: 'fault'; readonly fault: EmulatorFault };

/** The ways in which MIRTOS enters user code. `call` is the `@` command. */
export type Hook = 'extension' | 'call' | 'each-main' | 'task';

/** What the program counter is on. */
export type Location =
  | { readonly kind: 'user' }
  /** About to run a system routine, with its arguments intact. `routine` is absent if only its name is known. */
  | { readonly kind: 'routine'; readonly name: string; readonly routine: Routine | undefined }
  /** MIRTOS itself: idle, or busy with a command. */
  | { readonly kind: 'system' };

/** A system routine with the numbers in use. One that only the user's .Def files know has no `routine`. */
export interface BoundRoutine {
  readonly name: string;
  readonly routine: Routine | undefined;
  readonly address: number;
  readonly index: number | undefined;
  /** The address of the user's code for it, from ExtraRoutines.Asm. */
  readonly body: number | undefined;
}

export interface EmulatorFrame extends CallFrame {
  /** On an `external` frame, who called: `MIRTOS command extension`, `ICALL_IfValid_PGM` and the like. */
  readonly caller?: string;
}

/** What one WS2812 call sent. */
export interface PixelFrame {
  /** The port's letter, and the mask of its pins. */
  readonly port: string;
  readonly pins: number;
  /** 0xRRGGBB, first LED first. */
  readonly pixels: readonly number[];
}

/** Immutable. It can be restored any number of times, on the emulator that made it. */
export interface EmulatorSnapshot {
  readonly cycles: number;
  readonly steps: number;
  /** Roughly the memory that it holds and does not share with the snapshot before it. */
  readonly bytes: number;
  readonly machine: MachineSnapshot;
  readonly firmware: unknown;
}

/** What the emulator tells the outside. Replaying a run calls these again, so unset them to mute it. */
export interface EmulatorListeners {
  /** Serial output, one character a byte (Latin-1). MIRTOS's is reported when it is queued. */
  onOutput?: (text: string) => void;
  /** Where the model had to guess, or met something that it does not model. Each comes once, but for the reason
   * why a typed command did nothing. */
  onNotice?: (message: string) => void;
  onPixels?: (frame: PixelFrame) => void;
  /** After each system routine, with the cycles that it takes, waiting included. */
  onRoutine?: (name: string, cycles: number) => void;
}
