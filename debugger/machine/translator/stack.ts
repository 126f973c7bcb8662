// The instructions that use the stack, and with it the shadow of the calls.
import type { Chip } from '../../../core/avr/chips';
import { FrameKind } from '../call-stack';
import { Region, Slot, Word } from '../cpu/memory';
import { Op } from '../cpu/operations';
import { At, Sreg } from '../cpu/registers';
import type { BlockWriter } from './block-writer';
import type { Step } from './blocks';
import { byteAt, Local, word, wordOffset } from './state';
import {
  add,
  and,
  anyOf,
  atMost,
  type Code,
  differ,
  equal,
  get,
  less,
  load16,
  load32,
  load8,
  or,
  shiftLeft,
  type Value,
  xor,
} from './wasm';

const SP = get(Local.Sp);
const TARGET = get(Local.Result);
/** The first slot of the innermost frame, while a call or a return is worked out. */
const TOP_FRAME = get(Local.Right);
const FRAME_OFFSET = shiftLeft(TOP_FRAME, 2);

const slotOffset = (slot: number): number => Region.Frames + 4 * slot;
const innermost = (slot: Slot): Code => load32(slotOffset(slot), FRAME_OFFSET);

function stackChange({ op }: Step, { returnAddressBytes }: Chip): number {
  if (op === Op.Push || op === Op.Pop) return op === Op.Push ? -1 : 1;
  return op === Op.Call || op === Op.CallIndirect ? -returnAddressBytes : op === Op.Return ? returnAddressBytes : 0;
}

/** One check for all that the block does with the stack from here on, until it may branch or may set SP. */
function checkStack(writer: BlockWriter): void {
  const { block, chip } = writer;
  if (writer.index < writer.stackCheckedUntil) return;
  let [offset, lowest, highest] = [0, 0, 0];
  let pushes = false;
  let end = writer.index;
  for (; end < block.length; end++) {
    const step = block[end];
    if (step.op >= Op.BranchIfSet || (step.op === Op.OutCpu && step.k !== At.Sreg)) break;
    const change = stackChange(step, chip);
    offset += change;
    pushes ||= change < 0;
    lowest = Math.min(lowest, offset);
    highest = Math.max(highest, offset);
  }
  writer.stackCheckedUntil = end;

  const guards = pushes ? [less(add(SP, lowest), word(Word.StackFloor))] : [];
  for (let at = lowest + 1; at <= highest;) {
    const width = highest - at >= 3 ? 4 : highest > at ? 2 : 1;
    guards.push((width === 4 ? load32 : width === 2 ? load16 : load8)(Region.Guards + at, SP));
    at += width;
  }
  writer.declineIf(anyOf(guards));
}

export function push({ d }: Step, writer: BlockWriter): void {
  checkStack(writer);
  writer.body.store8(Region.Data, writer.read(d), SP);
  writer.body.set(Local.Sp, add(SP, -1));
}

export function pop({ d }: Step, writer: BlockWriter): void {
  checkStack(writer);
  writer.write(d, load8(Region.Data + 1, SP));
  writer.body.set(Local.Sp, add(SP, 1));
}

/** Declines while a request waits, which the run loop has to see to. */
export function enableInterrupts(writer: BlockWriter): void {
  writer.declineIf(word(Word.InterruptWaits));
  writer.body.store32(wordOffset(Word.EnabledAfter), writer.executed);
  writer.setFlag(Sreg.I, 1);
}

function indirectTarget({ k }: Step, writer: BlockWriter): Code {
  const address = k ? or(shiftLeft(and(byteAt(At.Eind), k), 16), writer.pair(At.Z)) : writer.pair(At.Z);
  writer.body.set(Local.Result, and(address, writer.chip.flashBytes / 2 - 1));
  return TARGET;
}

export function jumpIndirect(step: Step, writer: BlockWriter): void {
  writer.body.set(Local.Right, word(Word.TopFrame));
  const target = indirectTarget(step, writer);
  writer.declineIf(equal(innermost(Slot.ReturnPc), target));
  writer.goTo(target);
}

export function call(step: Step, writer: BlockWriter): void {
  const { body, chip } = writer;
  const { returnAddressBytes: bytes } = chip;
  const back = step.next & (chip.flashBytes / 2 - 1);
  checkStack(writer);
  body.set(Local.Right, word(Word.TopFrame));
  // Such frames have to be unwound first.
  writer.declineIf(less(innermost(Slot.StackPointer), add(SP, 2 - bytes)));
  const target: Value = step.op === Op.Call ? step.k : indirectTarget(step, writer);
  body.set(Local.Sp, add(SP, -bytes));
  for (let byte = 0; byte < bytes; byte++) body.store8(Region.Data + bytes - byte, back >> (8 * byte), SP);
  body.when(differ(target, back), () => {
    const fill = (slot: Slot, value: Value): void => body.store32(slotOffset(Slot.Count + slot), value, FRAME_OFFSET);
    body.store32(wordOffset(Word.TopFrame), add(TOP_FRAME, Slot.Count));
    fill(Slot.StackPointer, SP);
    fill(Slot.ReturnPc, back);
    fill(Slot.Target, target);
    fill(Slot.Site, step.pc);
    fill(Slot.Kind, FrameKind.Call);
  });
  writer.goTo(target);
}

export function returnToCaller({ k }: Step, writer: BlockWriter): void {
  const { body } = writer;
  const { returnAddressBytes: bytes } = writer.chip;
  checkStack(writer);
  body.set(Local.Right, word(Word.TopFrame));
  const parts = Array.from({ length: bytes }, (_, byte) => shiftLeft(load8(Region.Data + bytes - byte, SP), 8 * byte));
  body.set(Local.Result, anyOf(parts));
  const isUnexpected = or(xor(innermost(Slot.ReturnPc), TARGET), xor(innermost(Slot.StackPointer), SP));
  writer.declineIf(or(isUnexpected, atMost(TOP_FRAME, word(Word.GuardedFrame))));
  if (k) enableInterrupts(writer);
  body.store32(wordOffset(Word.TopFrame), add(TOP_FRAME, -Slot.Count));
  body.set(Local.Sp, add(SP, bytes));
  writer.goTo(TARGET);
}
