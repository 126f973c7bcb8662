// The places where MIRTOS keeps the address of user code.
import { SYSTEM_EEPROM_BYTES } from '../../../core/mirtos';
import { littleEndian } from '../../../core/numbers';
import type { Os } from './os';
import { taskRoutineWords } from './tasks';

/** The system's EEPROM ends with eight pointers to user code. */
export const EEPROM_POINTERS = Array.from({ length: 8 }, (_, n) => SYSTEM_EEPROM_BYTES - 16 + 2 * n);

function eepromPointers({ at, bindings }: Os): number[] {
  return [
    ...new Set(
      [...EEPROM_POINTERS, at['command extension'], at.EEfptrWS2812Exts, bindings.eachMainPointer ?? []].flat(),
    ),
  ];
}

export function hookAddresses(os: Os): number[] {
  return [
    ...eepromPointers(os).map((pointer) => os.eepromWord(pointer)),
    ...taskRoutineWords(os).map((word) => os.get(word, 2)),
    ...(os.bindings.eachMainPointer === undefined && os.setup.eachMain !== undefined ? [os.setup.eachMain] : []),
  ];
}

export function moveHooks(os: Os, moved: ReadonlyMap<number, number>): void {
  const follow = (address: number): number => moved.get(address) ?? address;
  for (const pointer of eepromPointers(os))
    os.machine.pokeEeprom(pointer, littleEndian(follow(os.eepromWord(pointer)), 2));
  for (const word of taskRoutineWords(os)) os.machine.data.set(littleEndian(follow(os.get(word, 2)), 2), word);
  if (os.state.pendingCall !== undefined) os.state.pendingCall = follow(os.state.pendingCall);
}
