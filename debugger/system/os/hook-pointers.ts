// The places where MIRTOS keeps the address of user code.
import { SYSTEM_EEPROM_BYTES } from '../../../core/mirtos';
import { littleEndian } from '../../../core/numbers';
import type { HookPointer, MemoryRange, ProgramChange } from '../types';
import type { Os } from './os';
import { taskListRange, taskRoutineWords } from './tasks';

/** The system's EEPROM ends with eight pointers to user code. */
export const EEPROM_POINTERS = Array.from({ length: 8 }, (_, n) => SYSTEM_EEPROM_BYTES - 16 + 2 * n);

/** A pointer, with the way to change it that no watchpoint sees. */
interface Cell extends HookPointer {
  write(target: number): void;
}

function eepromPointers({ at, bindings }: Os): number[] {
  return [
    ...new Set(
      [...EEPROM_POINTERS, at['command extension'], at.EEfptrWS2812Exts, bindings.eachMainPointer ?? []].flat(),
    ),
  ];
}

export function hookPointers(os: Os): Cell[] {
  const { at, bindings, machine, state } = os;
  const entries = new Map<number | undefined, HookPointer['entry']>([
    [at['command extension'], 'extension'],
    [bindings.eachMainPointer, 'eachMain'],
  ]);
  const inEeprom = (pointer: number): Cell => ({
    target: os.eepromWord(pointer),
    entry: entries.get(pointer),
    write: (target) => machine.pokeEeprom(pointer, littleEndian(target, 2)),
  });
  const inTaskList = (word: number, entry: number): Cell => ({
    target: os.get(word, 2),
    entry,
    write: (target) => machine.data.set(littleEndian(target, 2), word),
  });
  const cells = [...eepromPointers(os).map(inEeprom), ...taskRoutineWords(os).map(inTaskList)];
  if (state.pendingCall === undefined) return cells;
  return [...cells, { target: state.pendingCall, entry: 'call', write: (target) => (state.pendingCall = target) }];
}

export function moveHooks(os: Os, follow: ProgramChange['follow']): void {
  for (const cell of hookPointers(os)) cell.write(follow(cell));
}

/** uVars is the user's, and so is what the script pointer points at. */
export function systemRanges(os: Os): MemoryRange[] {
  return [
    ...os.bindings.variables.filter(({ name }) => name !== 'uVars.B' && name !== 'ScriptNextOp'),
    taskListRange(os),
    { space: 'eeprom', address: 0, size: SYSTEM_EEPROM_BYTES },
    ...eepromPointers(os).map((address): MemoryRange => ({ space: 'eeprom', address, size: 2 })),
  ];
}
