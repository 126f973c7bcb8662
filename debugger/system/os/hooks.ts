import { EXTENSION_CONTRACT, formatRegisterSet, SCRATCH, SYSTEM_REGISTERS } from '../../../core/mirtos';
import { hex } from '../../../core/numbers';
import type { Hook } from '../types';
import { JUNK } from './junk';
import { flashWord, isErased } from './memories';
import { INTERRUPT_FLAG, type Os, Z, ZERO_FLAG } from './os';

export const HOOK_NAMES: Readonly<Record<Hook, string>> = {
  extension: 'command extension',
  call: '@ command',
  'each-main': 'EachMain',
  task: 'Task List',
};

const SUBJECTS: Readonly<Record<Hook, string>> = {
  extension: 'The command extension',
  call: 'The routine',
  'each-main': 'The EachMain routine',
  task: 'The task',
};

const NONE: readonly never[] = [];

/** An ICALL and the checks before it. */
const ENTRY_CYCLES = 16;

/** For `Os.registerWords`: each of the registers holds its `value`, and the others 0. */
function wordsWith(registers: readonly number[], value: (n: number) => number = () => 0xff): Int32Array {
  return new Int32Array(Uint8Array.from({ length: 32 }, (_, n) => (registers.includes(n) ? value(n) : 0)).buffer);
}

const SYSTEM_WORDS = wordsWith(SYSTEM_REGISTERS);
const KEPT_WORDS = wordsWith(EXTENSION_CONTRACT.keptWhenPassingOn);
const JUNK_WORDS = wordsWith(SCRATCH.registers, (n) => JUNK + n);

/** We lack the stock extension's bytes, so the model stands in for it until other code is put in its place. */
export function isStockExtension(os: Os, address: number): boolean {
  return address === os.flashMap.stockExtension && isErased(os, address);
}

/** MIRTOS skips a hook that points at no code. */
export function isCallable(os: Os, address: number): boolean {
  if (address >= os.flashMap.systemStart) return false;
  const word = flashWord(os, address & ~1);
  return word === 0xffff ? isStockExtension(os, address) : word !== 0;
}

/** MIRTOS uses the scratch registers itself, so nothing in them lasts from one hook to the next. */
export function useScratchRegisters(os: Os): void {
  const { registerWords: words, machine } = os;
  if (machine.hasWatchpoints) for (const n of SCRATCH.registers) os.refresh(n, 1, JUNK + n);
  for (let i = 0; i < words.length; i++) words[i] = (words[i] & SYSTEM_WORDS[i]) | JUNK_WORDS[i];
  machine.sreg = INTERRUPT_FLAG;
  machine.clearScrambled(-1, 0xff);
}

/** Calls user code. Z holds its word address, as after an ICALL. */
export function enterHook(os: Os, hook: Hook, address: number): void {
  const { state, machine, entryWords, registerWords } = os;
  os.set(Z, 2, address >> 1);
  for (let i = 0; i < entryWords.length; i++) entryWords[i] = registerWords[i];
  machine.call(address & ~1, os.bindings.places.hookReturn);
  os.spend(ENTRY_CYCLES);
  state.hook = hook;
  state.hookDeadline = Math.max(machine.cycles, state.stalledUntil) + os.returnLimit;
}

function anyChanged({ registerWords, entryWords }: Os, mask: Int32Array): boolean {
  let changes = 0;
  for (let i = 0; i < mask.length; i++) changes |= (registerWords[i] ^ entryWords[i]) & mask[i];
  return changes !== 0;
}

function describeChanges({ data, entryRegisters }: Os, registers: readonly number[]): string {
  const changed = registers.filter((n) => data[n] !== entryRegisters[n]);
  const [first] = changed;
  const values = `${hex(entryRegisters[first])}, and is now ${hex(data[first])}`;
  return `${formatRegisterSet({ registers: changed, flags: [] })} changed: R${first} was ${values}`;
}

/** Raises a fault for the first rule that the returning hook has broken, and tells whether it has broken any. */
export function checkReturn(os: Os, hook: Hook): boolean {
  const { machine } = os;
  let broken = false;
  if (machine.sp !== os.stackBase) {
    broken = true;
    const hint = 'PushAll must be called, and PopAll jumped to.';
    os.raise(
      'wrong-return',
      `${SUBJECTS[hook]} came back to MIRTOS with SP at ${hex(machine.sp, 4)}, not ${hex(os.stackBase, 4)}. ${hint}`,
    );
  }
  if (anyChanged(os, SYSTEM_WORDS)) {
    broken = true;
    const rule = 'R1 must be zero, and R2-R17 and Y must be restored.';
    os.raise(
      'system-register',
      `${SUBJECTS[hook]} returned to MIRTOS with ${describeChanges(os, SYSTEM_REGISTERS)}. ${rule}`,
    );
  }
  if (!(machine.sreg & INTERRUPT_FLAG)) {
    broken = true;
    os.raise(
      'interrupts-off',
      `${SUBJECTS[hook]} returned to MIRTOS with interrupts off, which stops its clock and console.`,
    );
  }
  const kept = EXTENSION_CONTRACT.keptWhenPassingOn;
  if (hook === 'extension' && machine.sreg & ZERO_FLAG && anyChanged(os, KEPT_WORDS)) {
    broken = true;
    const rule = 'Restore R20-R23 and X, or clear the zero flag if the command was handled.';
    os.raise(
      'extension-register',
      `${SUBJECTS[hook]} passed the command on with ${describeChanges(os, kept)}. ${rule}`,
    );
  }
  return broken;
}

/** Puts right what a hook broke, so that a debugger can go on past the fault. */
export function repairAfterHook(os: Os): void {
  for (const n of SYSTEM_REGISTERS) os.refresh(n, 1, os.entryRegisters[n]);
  os.machine.sp = os.stackBase;
  os.setFlag(INTERRUPT_FLAG, true);
}

export function leaveHook({ state, machine, bindings }: Os): void {
  state.hook = undefined;
  state.hookDeadline = state.pollingSince = Infinity;
  state.wantsInput = false;
  state.unanswered = undefined;
  state.bodies = state.nestedCommands = NONE;
  machine.pc = bindings.places.mainLoop;
}

/** Called after routines and on ticks outside a stall: places that are the same however a run is sliced. */
export function checkDeadline(os: Os): void {
  const { state, machine } = os;
  if (state.hook === undefined || state.nextTick - os.cyclesPerMs < state.hookDeadline) return;
  state.hookDeadline = state.nextTick + os.returnLimit;
  const off = machine.sreg & INTERRUPT_FLAG ? '' : ' Interrupts are off, so the clocks stand still.';
  const time = `${os.returnLimit / machine.clockHz} s`;
  os.raise(
    'no-return',
    `${SUBJECTS[state.hook]} has run for ${time} without returning, and MIRTOS does nothing until it does.${off}`,
  );
}
