import { type Flag, type RegisterSet, SREG_FLAGS } from '../../../core/mirtos';
import type { Os } from './os';
import type { Masks } from './state';

/** Rn gets this plus n. It is easy to spot, and as a pointer it is outside every chip's SRAM. */
export const JUNK = 0xa0;

export function flagMask(flag: Flag): number {
  return 1 << SREG_FLAGS.indexOf(flag);
}

export function masksOf({ registers, flags }: RegisterSet): Masks {
  return {
    registers: registers.reduce((mask, n) => mask | (1 << n), 0),
    flags: flags.reduce((mask, flag) => mask | flagMask(flag), 0),
  };
}

/** Gives every one of them a value that it did not have, and the same one on every run. */
export function scramble(os: Os, { registers, flags }: Masks, by: string): void {
  const { machine } = os;
  const { data } = machine;
  for (let rest = registers; rest !== 0; rest &= rest - 1) {
    const n = 31 - Math.clz32(rest & -rest);
    data[n] = data[n] === JUNK + n ? JUNK - 0x20 + n : JUNK + n;
  }
  if (machine.hasWatchpoints)
    os.actingAs({ kind: 'routine', name: by }, () => machine.noteRegisters(registers, 'write'));
  machine.sreg ^= flags;
  if (registers | flags) machine.markScrambled(registers, flags, by);
}
