// What an instruction does to the state. Where it leads is the walk's business.
import type { InstructionStatement } from '../../assembler';
import {
  Flag,
  flagsRead,
  flagsWritten,
  allForms,
  type InstructionForm,
  registersRead,
  registersWritten,
} from '../../avr/instructions';
import { IO_START } from '../../avr/io';
import { FIRST_FLAG, INTERRUPT_FLAG, Y, ZERO_FLAG } from './slots';
import type { State } from './state';
import type { Tracker } from './tracker';
import {
  CLOBBERED,
  constant,
  constantOf,
  entrySlotOf,
  entryValue,
  FROM_CONSTANTS,
  isEntryValue,
  isFromConstants,
  loadedFrom,
  LOWERED,
  MOVED,
  moved,
  NOT_KNOWN,
  RAISED,
  UNKNOWN,
  WRITTEN,
} from './values';

export const SPL = 0x5d;
export const SPH = 0x5e;
export const SREG = 0x5f;

const IO_END = 0x200;

/** A copy of SREG that was taken too late to put back the flags that the routine was entered with. */
const CHANGED_FLAGS = loadedFrom(SREG) | WRITTEN;

type Step = (tracker: Tracker, state: State, statement: InstructionStatement, node: number) => void;

function lowestBit(mask: number): number {
  return 31 - Math.clz32(mask & -mask);
}

function readAll(tracker: Tracker, state: State, registers: number, flags: number, node: number): void {
  for (let mask = registers; mask !== 0; mask &= mask - 1) tracker.read(state, lowestBit(mask), node);
  for (let mask = flags; mask !== 0; mask &= mask - 1) tracker.read(state, FIRST_FLAG + lowestBit(mask), node);
}

function writeFlags(state: State, statement: InstructionStatement, value = WRITTEN): void {
  for (let mask = flagsWritten(statement); mask !== 0; mask &= mask - 1)
    state.slots[FIRST_FLAG + lowestBit(mask)] = value;
}

/** Any instruction with no rule of its own. `direction` is for arithmetic that other arithmetic can undo. */
function compute(direction = 0): Step {
  return (tracker, state, statement, node) => {
    // A subtraction with carry does read the zero flag, but only to pass it on.
    const flags = statement.form.flow === 'branch' ? flagsRead(statement) : flagsRead(statement) & ~Flag.Z;
    const read = registersRead(statement);
    readAll(tracker, state, read, flags, node);
    let fromConstants = read !== 0 && flags === 0;
    for (let mask = read; mask !== 0 && fromConstants; mask &= mask - 1)
      fromConstants = isFromConstants(state.slots[lowestBit(mask)]);
    for (let mask = registersWritten(statement); mask !== 0; mask &= mask - 1) {
      const register = lowestBit(mask);
      const value = direction === 0 ? WRITTEN : moved(state.slots[register], direction);
      state.set(register, fromConstants ? FROM_CONSTANTS : value, node);
    }
    writeFlags(state, statement);
  };
}

const plain = compute();
const reversible = compute(MOVED);
const raising = compute(RAISED);
const lowering = compute(LOWERED);

function loadConstant(byteOf: (values: readonly number[]) => number): Step {
  return (tracker, state, statement, node) => {
    tracker.write(state, statement.values[0], constant(byteOf(statement.values)), node);
    writeFlags(state, statement);
    if (statement.form.flagsWritten !== 0) state.slots[ZERO_FLAG] = constant(1);
  };
}

const clear = loadConstant(() => 0);

/** `EOR R5, R5` and the like. */
function ifSameRegister(same: Step, different: Step): Step {
  return (tracker, state, statement, node) =>
    (statement.values[0] === statement.values[1] ? same : different)(tracker, state, statement, node);
}

function ifOperand(value: number, then: Step, otherwise: Step): Step {
  return (tracker, state, statement, node) =>
    (statement.values[1] === value ? then : otherwise)(tracker, state, statement, node);
}

const test: Step = (tracker, state, statement, node) => {
  const byte =
    statement.form.operands[0].kind === 'upperPair' ? NOT_KNOWN : constantOf(state.slots[statement.values[0]]);
  readAll(tracker, state, registersRead(statement), 0, node);
  writeFlags(state, statement);
  if (byte !== NOT_KNOWN) state.slots[ZERO_FLAG] = constant(byte === 0 ? 1 : 0);
};

const compareEqual: Step = (_tracker, state, statement) => {
  writeFlags(state, statement);
  state.slots[ZERO_FLAG] = constant(1);
};

/** Notes what is compared with what, and then steps. */
function comparing(then: Step): Step {
  return (tracker, state, statement, node) => {
    const { form, values } = statement;
    const first = state.slots[values[0]];
    const second = form.operands[1].kind === 'byte' ? constant(values[1] & 0xff) : state.slots[values[1]];
    const [value, other] = constantOf(second) === NOT_KNOWN ? [second, first] : [first, second];
    tracker.events.push({ kind: 'comparison', node, value, constant: constantOf(other) });
    then(tracker, state, statement, node);
  };
}

const setBits: Step = (tracker, state, statement, node) => {
  raising(tracker, state, statement, node);
  state.slots[ZERO_FLAG] = constant(0);
};

/** Bits are often shifted into a register, or from a carry, whose old contents do not matter. */
const shiftIn: Step = (_tracker, state, statement, node) => {
  state.set(statement.values[0], moved(state.slots[statement.values[0]], MOVED), node);
  writeFlags(state, statement);
};

const loadBit: Step = (tracker, state, statement, node) => {
  readAll(tracker, state, 0, Flag.T, node);
  shiftIn(tracker, state, statement, node);
};

/** A copy of a value on entry is no use of it: it may only be a way to save it. */
function copy(width: number): Step {
  return (tracker, state, { values: [to, from] }, node) => {
    // Half of a pair may be copied only because MOVW is short.
    const meaningless = state.slots[from] & state.slots[from + width - 1] & CLOBBERED;
    for (let byte = 0; byte < width; byte++) {
      if (meaningless) tracker.reportClobbered(state, from + byte, node);
      tracker.write(state, to + byte, state.slots[from + byte], node);
    }
  };
}

/** The data address that an operand of OUT, SBI, STS or their kin names, or NOT_KNOWN for any other operand. */
export function addressIn({ form, values, valid }: InstructionStatement, operand: number): number {
  const kind = valid ? form.operands.at(operand)?.kind : undefined;
  return kind === 'port' || kind === 'lowPort'
    ? values[operand] + IO_START
    : kind === 'dataAddress'
      ? values[operand]
      : NOT_KNOWN;
}

/** Reads and steps the pointer. Gives the data address, if it is the same on every path. */
function access(
  tracker: Tracker,
  state: State,
  statement: InstructionStatement,
  operand: number,
  node: number,
): number {
  const { form, values } = statement;
  if (!form.pointer) return addressIn(statement, operand);
  const { register, step } = form.pointer;
  let pointer = 0;
  const isOwn = entrySlotOf(state.slots[register]) < 0;
  for (let half = 0; half < 2; half++) {
    tracker.read(state, register + half, node);
    const value = state.slots[register + half];
    const byte = value === entryValue(Y + half) ? tracker.systemConstant(Y + half) : constantOf(value);
    pointer = byte === NOT_KNOWN ? NaN : pointer + (byte << (8 * half));
    if (step !== 0) state.set(register + half, moved(value, step > 0 ? RAISED : LOWERED), node);
  }
  if (Number.isNaN(pointer)) return NOT_KNOWN;
  if (step !== 0 && isOwn) {
    state.set(register, constant((pointer + step) & 0xff), node);
    state.set(register + 1, constant(((pointer + step) >> 8) & 0xff), node);
  }
  return (pointer + (step < 0 ? step : values[operand])) & 0xffff;
}

const load: Step = (tracker, state, statement, node) => {
  const address = access(tracker, state, statement, 1, node);
  tracker.copiesFlags ||= address === SREG;
  const isLateCopy = address === SREG && state.slots.slice(FIRST_FLAG, INTERRUPT_FLAG).some((flag) => flag & WRITTEN);
  state.set(statement.values[0], isLateCopy ? CHANGED_FLAGS : loadedFrom(address), node);
  if (address > SREG && address < IO_END) tracker.events.push({ kind: 'load', node, address });
};

const loadFlash: Step = (tracker, state, statement, node) => {
  if (!statement.form.pointer) return plain(tracker, state, statement, node);
  access(tracker, state, statement, 1, node);
  state.set(statement.values[0], WRITTEN, node);
};

/** A register's value on entry may be the caller's copy of SREG, unless the routine took a copy itself. */
function storeFlags(tracker: Tracker, state: State, value: number): void {
  const isOther = value === CHANGED_FLAGS || isFromConstants(value) || (tracker.copiesFlags && isEntryValue(value));
  state.slots.fill(isOther ? WRITTEN : UNKNOWN, FIRST_FLAG, INTERRUPT_FLAG);
  state.slots[INTERRUPT_FLAG] = UNKNOWN;
}

const store: Step = (tracker, state, statement, node) => {
  const register = statement.values[1];
  const value = state.slots[register];
  const address = access(tracker, state, statement, 0, node);
  tracker.read(state, register, node);
  if (address === SREG) return storeFlags(tracker, state, value);
  if (isEntryValue(value) && entrySlotOf(value) < FIRST_FLAG) tracker.stored |= 1 << entrySlotOf(value);
  if (address === SPL || address === SPH) state.loseStack();
  else if (address === NOT_KNOWN) return;
  else if (address < FIRST_FLAG) state.set(address, UNKNOWN, node);
  else tracker.events.push({ kind: 'store', node, address, value });
};

const pop: Step = (tracker, state, { values }, node) => {
  tracker.underflows ||= state.depth === 0;
  tracker.write(state, values[0], state.pop(values[0]), node);
};

const STEPS: Readonly<Record<string, Step>> = {
  LDI: loadConstant((values) => values[1]),
  SER: loadConstant(() => 0xff),
  CLR: clear,
  EOR: ifSameRegister(clear, reversible),
  ADD: raising,
  SUB: ifSameRegister(clear, lowering),
  SBC: ifSameRegister(plain, lowering),
  ADC: ifSameRegister(shiftIn, raising),
  AND: ifSameRegister(test, lowering),
  OR: ifSameRegister(test, raising),
  CP: ifSameRegister(compareEqual, comparing(plain)),
  CPI: comparing(plain),
  CPSE: comparing(plain),
  SUBI: comparing(reversible),
  TST: test,
  ANDI: ifOperand(0, clear, ifOperand(0xff, test, lowering)),
  CBR: lowering,
  ORI: ifOperand(0, test, setBits),
  SBR: ifOperand(0, test, setBits),
  ADIW: ifOperand(0, test, raising),
  SBIW: ifOperand(0, test, lowering),
  INC: raising,
  DEC: lowering,
  ...Object.fromEntries(['SBCI', 'COM', 'NEG', 'SWAP'].map((mnemonic) => [mnemonic, reversible])),
  ROL: shiftIn,
  ROR: shiftIn,
  BLD: loadBit,
  MOV: copy(1),
  MOVW: copy(2),
  ...Object.fromEntries(['LD', 'LDD', 'LDS', 'IN'].map((mnemonic) => [mnemonic, load])),
  ...Object.fromEntries(['ST', 'STD', 'STS', 'OUT'].map((mnemonic) => [mnemonic, store])),
  LPM: loadFlash,
  ELPM: loadFlash,
  PUSH: (_tracker, state, { values }, node) => state.push(state.slots[values[0]], node, values[0]),
  POP: pop,
};

function stepOf({ mnemonic, opcode }: InstructionForm): Step {
  // SEZ, CLC and the rest are all BSET or BCLR, which differ in one bit.
  if ((opcode & 0xff0f) !== 0x9408) return STEPS[mnemonic] ?? plain;
  return (_tracker, state, statement) => writeFlags(state, statement, constant(opcode & 0x80 ? 0 : 1));
}

const STEP_OF_FORM = new Map(allForms().map((form) => [form, stepOf(form)]));

export const step: Step = (tracker, state, statement, node) => {
  (STEP_OF_FORM.get(statement.form) ?? plain)(tracker, state, statement, node);
};

/** The flag that a branch tests, and the value for which it is taken. */
export function conditionOf(statement: InstructionStatement): { slot: number; takenIf: number } {
  return { slot: FIRST_FLAG + lowestBit(flagsRead(statement)), takenIf: statement.form.opcode & 0x400 ? 0 : 1 };
}
