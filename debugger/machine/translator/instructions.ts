// Each instruction as the interpreter runs it. Where the interpreter would decline one, so does this.
import { BLANK } from '../../../core/image/sparse-image';
import { Guard } from '../bus';
import { Region, Word } from '../cpu/memory';
import { FlashRead, Op } from '../cpu/operations';
import { At, Sreg } from '../cpu/registers';
import type { BlockWriter } from './block-writer';
import type { Step } from './blocks';
import { call, enableInterrupts, jumpIndirect, pop, push, returnToCaller } from './stack';
import { byteAt, Local, word, wordOffset } from './state';
import { add, and, type Code, equal, get, isZero, load8, or, shiftLeft, shiftRight, type Value, xor } from './wasm';

const ADDRESS = get(Local.Address);
const RESULT = get(Local.Result);
const SP = get(Local.Sp);

const guarded = (guard: Guard, address: Value): Code => and(load8(Region.Guards, address), guard);

function store({ onlyRepeats }: Step, writer: BlockWriter, address: number, value: Code): void {
  if (onlyRepeats) return writer.declineIf(or(guarded(Guard.Watched, address), xor(value, byteAt(address))));
  writer.declineIf(guarded(Guard.Write | Guard.Watched, address));
  writer.body.store8(Region.Data + address, value);
}

function throughPointer({ op, d, k }: Step, writer: BlockWriter): void {
  const { body } = writer;
  const pointer = (k & 15) * 2;
  const loads = op <= Op.LoadDecrement;
  const step = op === Op.Load || op === Op.Store ? 0 : op === Op.LoadIncrement || op === Op.StoreIncrement ? 1 : -1;
  const start = writer.pair(pointer);
  body.set(Local.Address, step < 0 ? and(add(start, -1), 0xffff) : k >> 4 ? add(start, k >> 4) : start);
  writer.declineIf(guarded(loads ? Guard.TranslatedRead : Guard.TranslatedWrite, ADDRESS));
  if (!loads) body.store8(Region.Data, writer.read(d), ADDRESS);
  if (step !== 0) writer.setPair(pointer, step < 0 ? ADDRESS : add(ADDRESS, 1));
  if (loads) writer.write(d, load8(Region.Data, ADDRESS));
}

function loadFlash({ d, k }: Step, writer: BlockWriter): void {
  const { body, chip } = writer;
  const extended = k & FlashRead.Extended;
  body.set(Local.Address, or(writer.pair(At.Z), extended ? shiftLeft(byteAt(At.Rampz), 16) : 0));
  body.set(Local.Result, load8(Region.Flash, and(ADDRESS, chip.flashBytes - 1)));
  writer.declineIf(equal(RESULT, BLANK));
  if (k & FlashRead.Increment) {
    writer.setPair(At.Z, add(ADDRESS, 1));
    if (extended) body.store8(At.Rampz, shiftRight(add(ADDRESS, 1), 16));
  }
  writer.write(d, RESULT);
}

function writeCpuRegister({ d, k }: Step, writer: BlockWriter): void {
  const { body } = writer;
  const value = writer.read(d);
  if (k === At.Spl) return body.set(Local.Sp, or(and(SP, 0xff00), value));
  if (k === At.Sph) return body.set(Local.Sp, or(and(SP, 0xff), shiftLeft(value, 8)));
  const enables = and(and(value, xor(byteAt(At.Sreg), -1)), Sreg.I);
  writer.declineIf(and(enables, word(Word.InterruptWaits)));
  body.when(enables, () => body.store32(wordOffset(Word.EnabledAfter), writer.executed));
  writer.setSreg(value);
}

function skipIf({ k, next }: Step, writer: BlockWriter, condition: Code): void {
  writer.goToIf(condition, next + (k >> 8), k >> 8);
}

/** For all but `Arithmetic`'s. Code that does not leave the block goes on to the next instruction. */
export function writeInstruction(step: Step, writer: BlockWriter): void {
  const { op, d, k } = step;
  const io = At.Io + d;
  switch (op) {
    case Op.Load:
    case Op.LoadIncrement:
    case Op.LoadDecrement:
    case Op.Store:
    case Op.StoreIncrement:
    case Op.StoreDecrement:
      return throughPointer(step, writer);
    case Op.LoadDirect:
    case Op.In:
      writer.declineIf(guarded(Guard.Read, k));
      return writer.write(d, byteAt(k));
    case Op.StoreDirect:
    case Op.Out:
      return store(step, writer, k, writer.read(d));
    case Op.SetIoBit:
    case Op.ClearIoBit:
      return store(step, writer, io, op === Op.SetIoBit ? or(byteAt(io), k) : and(byteAt(io), ~k));
    case Op.LoadFlash:
      return loadFlash(step, writer);
    case Op.InCpu:
      writer.declineIf(guarded(Guard.Watched, k));
      return writer.write(d, k === At.Sreg ? writer.sreg() : k === At.Spl ? and(SP, 0xff) : shiftRight(SP, 8));
    case Op.OutCpu:
      writer.declineIf(guarded(Guard.Watched, k));
      return writeCpuRegister(step, writer);
    case Op.SetFlag:
      return enableInterrupts(writer);
    case Op.Push:
      return push(step, writer);
    case Op.Pop:
      return pop(step, writer);

    case Op.BranchIfSet:
    case Op.BranchIfClear:
      return writer.goToIf(op === Op.BranchIfSet ? writer.flag(1 << d) : isZero(writer.flag(1 << d)), k, 1);
    case Op.SkipIfEqual:
      return skipIf(step, writer, equal(writer.read(d), writer.read(k & 31)));
    case Op.SkipIfBitSet:
    case Op.SkipIfBitClear: {
      const bit = and(writer.read(d), k & 0xff);
      return skipIf(step, writer, op === Op.SkipIfBitSet ? bit : isZero(bit));
    }
    case Op.SkipIfIoBitSet:
    case Op.SkipIfIoBitClear: {
      const bit = and(byteAt(io), k & 0xff);
      writer.declineIf(guarded(Guard.Read, io));
      return skipIf(step, writer, op === Op.SkipIfIoBitSet ? bit : isZero(bit));
    }
    case Op.Jump:
      return writer.goTo(k);
    case Op.JumpIndirect:
      return jumpIndirect(step, writer);
    case Op.Call:
    case Op.CallIndirect:
      return call(step, writer);
    case Op.Return:
      return returnToCaller(step, writer);
    default:
      return writer.declineIf(1);
  }
}
