import type { Agent, WatchHit } from '../../machine';
import type { Emulator, EmulatorFault, EmulatorStop } from '../../system';

/**
 * MIRTOS's own work, at which a data breakpoint has stopped. The model does it between two steps, so the program counter
 * may be on a line of the user's that has no part in it. That line counts as not reached yet.
 */
export interface Aside {
  readonly agent: Extract<Agent, { name: string }>;
  /** False after Step Back, when it is about to be done. */
  readonly isDone: boolean;
}

/** Why a run has ended. `reason` is the protocol's, or `exited` once a bare program is over. */
export interface Halt {
  readonly reason: string;
  readonly description?: string;
  readonly hitBreakpointIds?: number[];
  readonly fault?: EmulatorFault;
  /** At a data breakpoint. They are put into words when the stop is reported, with the files as they are then. */
  readonly accesses?: readonly WatchHit[];
  readonly aside?: Aside;
  /** Which of the instruction's levels is the current line. The innermost, unless given. */
  readonly level?: number;
}

/** Addresses at which a step needs the emulator to stop, each with its condition. */
export type Waypoints = ReadonlyMap<number, () => boolean>;

/** Decides which of the emulator's stops are the user's. */
export interface Referee {
  judge(stop: EmulatorStop): Halt | undefined;
  /** The same for a replay in search of the past, where nothing may be counted or logged. */
  recall(stop: EmulatorStop): Halt | undefined;
  setWaypoints(waypoints: Waypoints | undefined): void;
}

/** Work done in short pieces, so that requests get in between. It yields `waiting` when ahead of the wall clock. */
export type Activity = Generator<'busy' | 'waiting', Halt>;

/** An instruction or a system routine runs next, unless an interrupt comes first. */
export function isPoised(emulator: Emulator): boolean {
  return emulator.location.kind !== 'system' && !emulator.stalled && !emulator.machine.sleeping;
}
