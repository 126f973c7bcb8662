// A slot is a register (0 to 31) or a flag (32 to 39, in SREG order).
import { FLAG_LETTERS } from '../../avr/instructions';
import { formatRegisterSet, type Parameter, type RegisterSet } from '../../mirtos';
import { listInWords } from '../source';

export const FIRST_FLAG = 32;
export const SLOTS = 40;
export const CARRY_FLAG = FIRST_FLAG + FLAG_LETTERS.indexOf('C');
export const INTERRUPT_FLAG = SLOTS - 1;
export const ZERO_FLAG = FIRST_FLAG + FLAG_LETTERS.indexOf('Z');
export const ZERO_REGISTER = 1;
export const X = 26;
export const Y = 28;
export const Z = 30;

/** What any code that MIRTOS enters may read. R8 is bFlags_OS, and R15 is EEbConfig_uVars. */
export const ALWAYS_SET: readonly number[] = [ZERO_REGISTER, 8, 15, Y, Y + 1];

export const ALL_SLOTS: readonly number[] = Array.from({ length: SLOTS }, (_, slot) => slot);

const FLAG_NAMES = ['carry', 'zero', 'negative', 'overflow', 'sign', 'half-carry', 'T', 'interrupt'];

export function slotsOf(set: RegisterSet | undefined): number[] {
  return set ? [...set.registers, ...set.flags.map((flag) => FIRST_FLAG + FLAG_LETTERS.indexOf(flag))] : [];
}

export function slotsOfParameters(parameters: readonly Parameter[] = []): number[] {
  return parameters.flatMap(({ registers, flag }) => slotsOf({ registers, flags: flag ? [flag] : [] }));
}

/** `R22-R25, R30 and the zero flag`. */
export function nameSlots(slots: readonly number[]): string {
  const sorted = slots.toSorted((a, b) => a - b);
  const registers = formatRegisterSet({ registers: sorted.filter((slot) => slot < FIRST_FLAG), flags: [] });
  const flags = sorted.filter((slot) => slot >= FIRST_FLAG).map((slot) => `the ${FLAG_NAMES[slot - FIRST_FLAG]} flag`);
  return listInWords([...(registers ? registers.split(', ') : []), ...flags]);
}
