// Where translated code keeps the chip's state. Between blocks nearly all of it is in memory: each variable that lives
// across them adds to the time that V8 takes to compile, and a host has too few registers to keep them anyway.
import { Region, Word } from '../cpu/memory';
import { At, Sreg } from '../cpu/registers';
import {
  and,
  anyOf,
  type Body,
  type Code,
  get,
  isZero,
  load32,
  load8,
  or,
  shiftLeft,
  shiftRight,
  type Value,
  xor,
} from './wasm';

/** What a block keeps in variables once it has used it. 0 to 31 are the registers. */
export const enum Cell {
  /** N is bit 7. */
  Negative = 32,
  /** V is bit 7 XOR bit 8, as in the carries of a sum. S is N XOR V, unless bits 20 and 21 differ, as no carries do. */
  Overflow,
  /** H is bit 4. */
  HalfCarry,
  Count,
}

export const enum Local {
  // The arguments.
  Block,
  /** The cycles left, shifted by `CYCLES_SHIFT`, plus the instructions executed: one addition keeps both. */
  Meter,

  /** 0 or 1. */
  Carry,
  /** 0 when Z is set. */
  NotZero,
  Sp,
  // For use within one instruction.
  Left,
  Right,
  Result,
  Address,
  FirstCell,

  Count = FirstCell + Cell.Count,
  Arguments = Carry,
}

export const CYCLES_SHIFT = 16;
export const EXECUTED_MASK = (1 << CYCLES_SHIFT) - 1;

const ODD_SIGN_BIT = 20;

export const wordOffset = (which: Word): number => Region.Words + 4 * which;
export const word = (which: Word): Code => load32(wordOffset(which));
/** Not for a register. */
export const byteAt = (address: number): Code => load8(Region.Data + address);
export const bitOf = (value: Value, bit: number): Code => and(shiftRight(value, bit), 1);

const flagOffset = (cell: Cell): number => wordOffset(Word.Flags + cell - Cell.Negative);
const differsFromNext = (value: Code, bit: number): Code => bitOf(xor(value, shiftRight(value, 1)), bit);

/** T and I stay in SREG. */
const KEPT_APART = [Sreg.C, Sreg.Z, Sreg.N, Sreg.V, Sreg.S, Sreg.H];

/** The registers and flags, as one block sees them. An expression that it gives holds until the next write. */
export class State {
  private readonly loaded = new Set<Cell>();
  private readonly changed = new Set<Cell>();

  constructor(readonly body: Body) {}

  read(cell: Cell): Code {
    if (!this.loaded.has(cell)) {
      this.body.set(Local.FirstCell + cell, cell < Cell.Negative ? byteAt(cell) : load32(flagOffset(cell)));
      this.loaded.add(cell);
    }
    return get(Local.FirstCell + cell);
  }

  /** A register's value must fit in a byte. */
  write(cell: Cell, value: Value): void {
    this.body.set(Local.FirstCell + cell, value);
    this.loaded.add(cell);
    this.changed.add(cell);
  }

  /** Brings memory up to date, as it must be wherever the block may be left. */
  save(): void {
    this.changed.forEach((cell) => {
      if (cell < Cell.Negative) this.body.store8(Region.Data + cell, get(Local.FirstCell + cell));
      else this.body.store32(flagOffset(cell), get(Local.FirstCell + cell));
    });
    this.changed.clear();
  }

  // A byte at a time: a wide read of what narrow writes have just stored stalls the host's processor.
  pair(low: number): Code {
    return or(this.read(low), shiftLeft(this.read(low + 1), 8));
  }

  /** `value` must not depend on the pair. */
  setPair(low: number, value: Code): void {
    this.write(low, and(value, 0xff));
    this.write(low + 1, and(shiftRight(value, 8), 0xff));
  }

  /** 0 or 1. */
  flag(mask: Sreg): Code {
    if (mask === Sreg.C) return get(Local.Carry);
    if (mask === Sreg.Z) return isZero(get(Local.NotZero));
    if (mask === Sreg.N) return bitOf(this.read(Cell.Negative), 7);
    if (mask === Sreg.V) return differsFromNext(this.read(Cell.Overflow), 7);
    if (mask === Sreg.H) return bitOf(this.read(Cell.HalfCarry), 4);
    if (mask !== Sreg.S) return bitOf(byteAt(At.Sreg), Math.log2(mask));
    return xor(xor(this.flag(Sreg.N), this.flag(Sreg.V)), differsFromNext(this.read(Cell.Overflow), ODD_SIGN_BIT));
  }

  /** `value` is 0 or 1. */
  setFlag(mask: Sreg, value: Value): void {
    const within = (sreg: Code): Code => or(and(sreg, ~mask), shiftLeft(value, Math.log2(mask)));
    if (mask === Sreg.C) this.body.set(Local.Carry, value);
    else if (mask === Sreg.Z) this.body.set(Local.NotZero, xor(value, 1));
    else if (KEPT_APART.includes(mask)) this.setSreg(within(this.sreg()));
    else this.body.store8(At.Sreg, within(byteAt(At.Sreg)));
  }

  sreg(): Code {
    const flags = KEPT_APART.map((mask) => shiftLeft(this.flag(mask), Math.log2(mask)));
    return or(and(byteAt(At.Sreg), Sreg.I | Sreg.T), anyOf(flags));
  }

  setSreg(value: Code): void {
    const { body } = this;
    const sreg = get(Local.Result);
    body.set(Local.Result, value);
    body.store8(At.Sreg, sreg);
    body.set(Local.Carry, and(sreg, Sreg.C));
    body.set(Local.NotZero, and(xor(sreg, -1), Sreg.Z));
    const signIsOdd = xor(differsFromNext(sreg, 2), bitOf(sreg, 4));
    this.write(Cell.Negative, shiftLeft(sreg, 5));
    this.write(Cell.Overflow, or(shiftLeft(and(sreg, Sreg.V), 4), shiftLeft(signIsOdd, ODD_SIGN_BIT)));
    this.write(Cell.HalfCarry, shiftRight(sreg, 1));
  }
}
