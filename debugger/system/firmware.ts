import type { SystemVariable } from '../../core/mirtos';
import type { CallFrame, Machine } from '../machine';
import type {
  EmulatorFaultKind,
  EmulatorListeners,
  EmulatorSetup,
  EmulatorStop,
  BoundRoutine,
  HookPointer,
  Location,
  MemoryRange,
  PixelFrame,
  ProgramChange,
  RunLimits,
} from './types';
import type { Typist } from './typist';

/** What the emulator lends to whatever runs on it. */
export interface Hardware {
  readonly machine: Machine;
  readonly typist: Typist;
  /** Replaced when the program is. */
  setup: EmulatorSetup;
  listeners: EmulatorListeners;
  readonly ignoredFaults: ReadonlySet<EmulatorFaultKind>;
  notice(message: string, everyTime?: boolean): void;
}

/** MIRTOS, or nothing but the user's program. `Emulator` documents the members. */
export interface Firmware {
  readonly steps: number;
  readonly settled: boolean;
  readonly idle: boolean;
  readonly stalled: boolean;
  readonly location: Location;
  readonly routines: readonly BoundRoutine[];
  readonly variables: readonly SystemVariable[];
  readonly pixels: PixelFrame | undefined;
  readonly dumpRegFlags: number;
  readonly hooks: readonly HookPointer[];
  readonly systemRanges?: readonly MemoryRange[];
  readonly surprises?: readonly string[];
  /** Keys sent now would be added to others that have not been read yet. */
  readonly inputWaiting: boolean;
  run(limits: RunLimits): EmulatorStop;
  send(text: string): void;
  /** The typist has a new line. */
  expectLine?(): void;
  callerOf?(frame: CallFrame): string | undefined;
  noteEdit?(registers: number, flags: number): void;
  /** The setup is a new one, and FLASH has its code. */
  followProgram?(follow: ProgramChange['follow']): void;
  reboot(): void;
  snapshot(): unknown;
  restore(state: unknown): void;
}

export const LIMIT: EmulatorStop = { kind: 'limit' };
export const SETTLED: EmulatorStop = { kind: 'settled' };
