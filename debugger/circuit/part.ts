import type { Link, Net } from './network';
import type { PartState } from './types';
import type { Values } from './values';

/** All that a part can reach. Only `now`, `notice` and what the others gave may be used once the part has been made. */
export interface Socket {
  readonly id: string;
  /** Those that the part's type lists have been checked, and an empty one has been left out. */
  readonly attrs: Readonly<Record<string, string | undefined>>;
  readonly ground: Net;
  readonly supply: Net;
  /** Emulated seconds. */
  now(): number;
  net(pin: string): Net;
  isWired(pin: string): boolean;
  /** `onChange` is called at the start, and whenever one of the nets has a new level. */
  watch(nets: readonly Net[], onChange: () => void): void;
  /** Gives the way to drive a pin. `undefined` lets go of it. */
  output(pin: string): (high: boolean | undefined) => void;
  resistor(from: Net, to: Net, ohms: number): Link;
  /** Gives the way to close and open a contact, which is open at first. */
  contact(from: string, to: string): (closed: boolean) => void;
  /** Gives the way to have `onTime` called at a time. A new time replaces the last, and `Infinity` is never. */
  timer(onTime: () => void): (seconds: number) => void;
  /** Puts an object into the snapshots. All that changes in a part is in one: numbers, booleans and typed arrays. */
  keep<State extends object>(state: State): State;
  notice(message: string): void;
}

export interface Part {
  /**
   * Ways to say its state, of which the first is the usual one. Neither this nor `view` may change anything.
   * `isInstant` asks for this very moment, without what the eye would blend into it.
   */
  readings(isInstant?: boolean): string[];
  view(isInstant?: boolean): Omit<PartState, 'value' | 'control'>;
  /** `value` is in lower case, and is one that its type's `control` takes. Gives the seconds for which it bounces. */
  set?(value: string): number;
}

export interface PartType {
  /** Wokwi's names for it. */
  readonly types: readonly string[];
  /** Without the ending that tells apart pins that are joined inside: `1` stands for `1.l` and `1.r`. With none, any name goes. */
  readonly pins: readonly string[];
  readonly attributes?: Readonly<Record<string, Values>>;
  /** What `;expect` and `;set` take. */
  readonly readings?: Values;
  readonly control?: { readonly kind: NonNullable<PartState['control']>; readonly values: Values };
  /** Gives nothing if the part has no state. */
  create(socket: Socket): Part | void;
}

/** `GND` for `GND.2`, `1` for `1.l`, and the column `5t` for a breadboard's hole `5t.c`. */
export function terminalOf(pin: string): string {
  return pin.replace(/\.(\d+|[a-z])$/, '');
}

export function numbered(stem: string, count: number, first = 0): string[] {
  return Array.from({ length: count }, (_, index) => `${stem}${first + index}`);
}
