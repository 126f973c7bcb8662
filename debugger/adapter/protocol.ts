// What the adapter adds to the Debug Adapter Protocol. Clients import this file, so it holds types alone.
import type { Mcu } from '../../core/avr/chips';
import type { Diagram, PartState } from '../circuit/types';
import type { InputLog } from '../load/input-log';

/** How the program's code is entered. */
export interface EntryAttributes {
  extension?: string;
  eachMain?: string;
  call?: string;
  /** Task List entries, such as `Blink=500ms`. */
  tasks?: string[];
  bare?: boolean;
  commands?: string[];
}

/** The arguments of `launch`. package.json describes each. */
export interface LaunchAttributes extends EntryAttributes {
  program: string;
  mcu?: Mcu | `${Mcu}`;
  includePaths?: string[];
  /** Where a bare chip starts: a label or a byte address. */
  start?: string;
  stopOnEntry?: boolean;
  clock?: 8 | 16;
  speed?: number;
  flash?: string;
  eeprom?: string;
  circuit?: string;
  noDebug?: boolean;
  /** Set by a client that shows `mirtos/console` events: console text then stays out of `output` events. */
  __terminal?: boolean;
}

export type MemoryName = 'sram' | 'eeprom' | 'flash';

export interface MemorySymbol {
  name: string;
  memory: MemoryName;
  /** Within that memory, in bytes. */
  address: number;
  /** In bytes, where it is known. */
  size?: number;
}

/** A name that stands for a number, which may be an address. */
export interface NamedValue {
  name: string;
  value: number;
  /** Where the `A` name of a label points. */
  memory?: MemoryName;
  /** It is defined in one of the user's files. */
  isUsers?: boolean;
}

export interface PinState {
  /** Such as `PB5`. */
  name: string;
  output: boolean;
  high: boolean;
  /** The level that `mirtos/setPin` applies. Absent while the pin floats. */
  driven?: boolean;
  /** A peripheral listens to it, as for an external interrupt. */
  sensed?: boolean;
}

export interface PinChange {
  pin: string;
  seconds: number;
  high: boolean;
}

export interface BoardState {
  /** Emulated time since the launch. */
  seconds: number;
  cycles: number;
  /** Present in the past: the time that the run had reached, and up to which going forward is a replay. */
  replayUntil?: number;
  /** At a stop no time passes, so an LED is lit or dark, and never dimmed to its duty. */
  isStopped: boolean;
  /** In bytes. */
  pc: number;
  /** Such as `Lamp+0x10`, a system routine's name, or `MIRTOS`. */
  pcLabel: string;
  sreg: number;
  sp: number;
  /** The 8-bit I/O registers that the program names or addresses, by ascending data address. */
  io: { address: number; value: number }[];
  pins: PinState[];
  /** Each value is 0 to 1023. `used` says that the program has read the channel. */
  analog: { channel: number; value: number; used?: boolean }[];
  /** By id, if the run has a circuit. */
  parts?: Record<string, PartState>;
  /** The WS2812 pixels, as 0xRRGGBB. */
  strip: number[];
  /** The latest edges of each pin, oldest first. None is later than `seconds`. */
  changes: PinChange[];
}

/** What the instruction at the program counter is about to use. */
export interface LineValues {
  /** The frame's line in the present text, from 0. Absent where there is none. */
  place?: { path: string; line: number };
  /** Empty for a caller's frame, whose line saw other values. */
  values: { expression: string; value: string }[];
}

export interface AppliedChanges {
  /** `waiting`: the run still relies on the old build, and `mirtos/applied` follows once it no longer does. */
  outcome: 'applied' | 'waiting' | 'unchanged';
  message: string;
}

type Nothing = Record<string, never>;

/**
 * Each of these is answered while the program runs too. After a `disconnect` with `"__keep": true`, the adapter stays
 * until its input ends, so that the last state of the run can still be read.
 */
export interface CustomRequests {
  /** Keystrokes for the console, one character a byte. End a line with CR. What follows it waits for the prompt. */
  'mirtos/input': { args: { text: string }; body: Nothing };
  /** What DumpRegs_Begin would print for the present state, always with the header. Lines end with LF. */
  'mirtos/dumpRegs': { args: Nothing; body: { text: string } };
  /** The program's labels and MIRTOS's variables, every other name, and the first FLASH address of the program. */
  'mirtos/symbols': {
    args: Nothing;
    body: { symbols: MemorySymbol[]; values: NamedValue[]; starts: { flash?: number } };
  };
  'mirtos/board': { args: Nothing; body: BoardState };
  /** A `level` of null lets the pin float. */
  'mirtos/setPin': { args: { pin: string; level: boolean | null }; body: Nothing };
  'mirtos/setAnalog': { args: { channel: number; value: number }; body: Nothing };
  /** The circuit of this moment, which after going back may be an earlier one. Empty if there is none. */
  'mirtos/circuit': { args: Nothing; body: { path?: string; diagram?: Diagram } };
  /** Wires a diagram.json in place of any other, and follows that file from then on. */
  'mirtos/setCircuit': { args: { path: string }; body: Nothing };
  /** `value` is as in `;set ID = value`. */
  'mirtos/setPart': { args: { id: string; value: string }; body: Nothing };
  /** Every pin that has changed up to now, as a Value Change Dump. `cut` says that the oldest edges are missing. */
  'mirtos/waveforms': { args: Nothing; body: { vcd: string; cut: boolean } };
  /** All that was done to the emulator from outside, from the launch or restart up to now. */
  'mirtos/inputLog': { args: Nothing; body: InputLog };
  /**
   * A file's unsaved text, which line numbers then refer to. Without `text`, the file is as on disk again. If frames
   * have moved, `redraw` asks for an `invalidated` event, which a client with `__terminal` gets for no other edit.
   */
  'mirtos/sourceEdited': { args: { path: string; text?: string; redraw?: boolean }; body: { redrawn?: boolean } };
  'mirtos/lineValues': { args: { frameId: number }; body: LineValues };
  /** What to evaluate for a hover. The line and columns count from 0, in the present text. */
  'mirtos/expressionAt': {
    args: { path: string; line: number; column: number };
    body: { start: number; end: number; expression: string } | Nothing;
  };
  /** Assembles the saved files, and puts the code into the running emulator. If it fails, nothing has changed. */
  'mirtos/applyChanges': { args: Nothing; body: AppliedChanges };
}

export interface CustomEvents {
  /** At each launch and restart, before any console text. */
  'mirtos/loaded': EntryAttributes & { program: string; mcu: Mcu; bare: boolean; clockHz: number };
  /** The first error of a build that stopped a launch, a restart or Apply Changes. Line and column are 1-based. */
  'mirtos/buildFailed': { path: string; line: number; column: number; message: string };
  /** The fault that ends a run with `noDebug`. The place is absent where there is no source file, and is 1-based. */
  'mirtos/faulted': { message: string; place?: { path: string; line: number; column: number } };
  /** Console output, one character a byte. Text is sent once: running again over stepped-back time repeats none. */
  'mirtos/console': { text: string; seconds: number };
  /** The emulator's or the debugger's own words, in order with the console's. They may have several lines. */
  'mirtos/notice': { text: string };
  /** A change was made in the past. `line` is the console's unfinished line at that moment, as it was printed. */
  'mirtos/futureDropped': { line: string };
  /** Apply Changes has put a new build in, so symbols and FLASH have changed. */
  'mirtos/applied': { message: string };
  /** The circuit's file was read again. */
  'mirtos/circuitChanged': Nothing;
  /** As the run ends: before `terminated`, and before the response to `terminate` or `disconnect`. */
  'mirtos/inputLog': InputLog;
}
