// What the walk through a routine notes for the lints to judge.
import type { TimerCall, Use } from './effect';
import type { OutsideRoutine } from './outside';
import type { State } from './state';
import type { Value } from './values';

/** A path leaves the routine. */
export interface Exit {
  readonly kind: 'exit';
  readonly node: number;
  /** `unknown`: through a jump to code of which nothing is known. `chain`: to another command extension. */
  readonly how: 'return' | 'pop-all' | 'tail-call' | 'chain' | 'unknown';
  /** As the routine's caller will find it. */
  readonly state: State;
}

export interface ClobberedRead {
  readonly kind: 'clobbered-read';
  readonly node: number;
  readonly slot: number;
  /** The call that altered it. */
  readonly call: number;
  /** Set if `node` is itself a call, which uses it. */
  readonly use: Use | undefined;
}

/** An argument may still hold what it held when the routine was entered. */
export interface ArgumentFromEntry {
  readonly kind: 'argument-from-entry';
  readonly node: number;
  readonly use: Use;
  readonly onEveryPath: boolean;
}

/** Execution leaves the instructions without returning. */
interface RunOff {
  readonly kind: 'run-off';
  readonly node: number;
  /** Where it goes on. */
  readonly address: number;
}

/** PushAll is jumped to, or PopAll is called. */
interface WrongEntry {
  readonly kind: 'wrong-entry';
  readonly node: number;
  readonly routine: OutsideRoutine;
}

export interface Store {
  readonly kind: 'store';
  readonly node: number;
  readonly address: number;
  readonly value: Value;
}

/** Noted for I/O registers only. */
interface Load {
  readonly kind: 'load';
  readonly node: number;
  readonly address: number;
}

/** A register is compared with something, or has a constant taken from it. */
export interface Comparison {
  readonly kind: 'comparison';
  readonly node: number;
  readonly value: Value;
  /** What it is compared with, or NOT_KNOWN. */
  readonly constant: number;
}

/** A command extension calls a routine of the program. */
interface ExtensionCall {
  readonly kind: 'extension-call';
  readonly node: number;
  readonly slots: readonly Value[];
}

export type FlowEvent =
  | Comparison
  | ExtensionCall
  | Exit
  | ClobberedRead
  | ArgumentFromEntry
  | RunOff
  | WrongEntry
  | Store
  | Load
  | ({ readonly kind: 'timer-call' } & TimerCall);

type EventOf<Kind extends FlowEvent['kind']> = Extract<FlowEvent, { kind: Kind }>;

export function eventsOf<Kind extends FlowEvent['kind']>(events: readonly FlowEvent[], kind: Kind): EventOf<Kind>[] {
  return events.filter((event): event is EventOf<Kind> => event.kind === kind);
}
