// A drop-in does not choose its own names and storage: it asks for them, so that it can be fitted to any program.

/** What a program has to spare. Each method throws a `UserError` if there is none. */
export interface Supply {
  /** What its labels and constants start with. */
  name(usual: string): string;
  /** The offset of so many free bytes. */
  uVars(bytes: number, usual: number): number;
  /** The EEPROM address, below 0x100, of a byte that is to hold this offset in uVars. */
  eepromIndex(offset: number): number;
  /** The first of these that the program leaves alone, or already sets up with the operands `sharing` gives. */
  hardwareTimer<Timer extends number>(timers: readonly Timer[], sharing?: (timer: Timer) => string): Timer;
  /** The letter for a new console command, and the label of the program's extension, which gets all others. */
  command(): { letter: string; next?: string };
}

/** For a program of which nothing is known. */
export const USUAL: Supply = {
  name: (usual) => usual,
  uVars: (_, usual) => usual,
  eepromIndex: () => 0xff,
  hardwareTimer: ([first]) => first,
  command: () => ({ letter: 'K' }),
};

/** Where a drop-in can go. */
export type Form =
  /** The start of a program. */
  | 'preamble'
  /** Between routines. */
  | 'routine'
  /** A routine that must be called on each pass of the main loop. Its label is tab stop 1. */
  | 'task'
  /** Where execution passes. */
  | 'inline'
  /** Inline, where execution passes often. */
  | 'polled'
  /** Inline, where R25:R24 holds a number. */
  | 'reading'
  /** Inline, while X still points at the command. */
  | 'argument'
  /** Inline, but it ends the routine, so other code can follow it only if it is called. */
  | 'push-all'
  /** In place of a RET. */
  | 'pop-all';

export interface DropIn {
  readonly form: Form;
  /** In snippet syntax. */
  write(supply: Supply): string;
}

export interface NamedDropIn extends DropIn {
  readonly name: string;
  /** What the user types to get it. */
  readonly prefix: readonly string[];
  readonly description: string;
}
