import type { Chip } from '../../../core/avr/chips';

/**
 * Byte offsets. `Data` comes first, so that a data address is an offset too. The busy ones differ in their low 12 bits,
 * by which a processor guesses whether a load follows a store.
 */
export const enum Region {
  Data = 0,
  Guards = 0x10400,
  Words = 0x20e00,
  Flash = 0x21000,
  Entries = 0x61100,
  /** Room for a frame at every second byte of 64 KB. */
  Frames = 0xa1a00,
  End = 0x150000,
}

/** The 32-bit words at `Region.Words`. */
export const enum Word {
  TopFrame,
  // What translated code is told.
  StackFloor,
  /** A return that would leave this frame, or one further out, is declined. */
  GuardedFrame,
  /** The I flag's mask if one does, or 0. */
  InterruptWaits,
  // What it leaves behind.
  Exit,
  Pc,
  LastPc,
  /** How many instructions had run when the I flag was last set, or 0. */
  EnabledAfter,
  /** The first of three that it keeps while it runs. */
  Flags,
  Count = Flags + 3,
}

/** The 32-bit words of each frame at `Region.Frames`. */
export const enum Slot {
  StackPointer,
  ReturnPc,
  Target,
  Site,
  Kind,
  Count,
}

/** Translated code does not wrap an address that has run past the end, but finds a guard there. */
const GUARDED_SPACE = 0x10100;
const WASM_PAGE_BYTES = 0x10000;
/** A skip over a two-word instruction can land this far past the last word. */
export const OVERRUN_WORDS = 3;

/** Each one reserves gigabytes of addresses, which a system may refuse, and `node --jitless` has no WebAssembly. */
function tryWasmMemory(): WebAssembly.Memory | undefined {
  const pages = Region.End / WASM_PAGE_BYTES;
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    return undefined;
  }
}

/** One buffer for all that both the interpreter and translated code work on. */
export class Memory {
  /** Without it, nothing is translated. */
  readonly wasm: WebAssembly.Memory | undefined;
  readonly data: Uint8Array<ArrayBuffer>;
  readonly guards: Uint8Array;
  readonly words: Int32Array;
  /** A copy, for LPM in translated code. */
  readonly flash: Uint8Array;
  /** By word address: the number of the translated block that starts there, or 0. */
  readonly entries: Uint16Array;
  readonly frames: Int32Array;

  constructor(chip: Chip, translates: boolean) {
    this.wasm = translates ? tryWasmMemory() : undefined;
    const buffer = this.wasm?.buffer ?? new ArrayBuffer(Region.End);
    this.data = new Uint8Array(buffer, Region.Data, chip.sramEnd + 1);
    this.guards = new Uint8Array(buffer, Region.Guards, GUARDED_SPACE);
    this.words = new Int32Array(buffer, Region.Words, Word.Count);
    this.flash = new Uint8Array(buffer, Region.Flash, chip.flashBytes);
    this.entries = new Uint16Array(buffer, Region.Entries, chip.flashBytes / 2 + OVERRUN_WORDS);
    this.frames = new Int32Array(buffer, Region.Frames);
  }
}
