import { FLAG_LETTERS } from '../avr/instructions/forms';

type LetterOf<Text> = Text extends `${infer First}${infer Rest}` ? First | LetterOf<Rest> : never;

export type Flag = LetterOf<typeof FLAG_LETTERS>;

/** SREG's flags from bit 0 up. */
export const SREG_FLAGS = [...FLAG_LETTERS] as readonly Flag[];

/** Registers and flags, such as those a call alters. */
export interface RegisterSet {
  /** Register numbers, ascending. */
  readonly registers: readonly number[];
  readonly flags: readonly Flag[];
}

/** One value that a routine takes or gives back. */
export interface Parameter {
  /** As the manual writes it: `R25:R24`, `R20` or `SREG.Z`. */
  readonly place: string;
  /** Most significant first. Empty for a flag. */
  readonly registers: readonly number[];
  readonly flag?: Flag;
  /** `BYTE`, `CHAR`, `WORD`, `INT`, `LONG`, `ULONG`, `flag`, or a pointer such as `BYTE *`. */
  readonly type: string;
  readonly name?: string;
  readonly meaning: string;
  /** On the 1284P and 2560, a FLASH pointer has its third byte in this register. */
  readonly farRegister?: number;
}

/** A routine that alters "SREG" still leaves interrupts as they were. */
const ALTERABLE_FLAGS = SREG_FLAGS.filter((flag) => flag !== 'I');

/** Reads lists such as `R0, R22-R27, R31:R30, SREG` and `SREG.Z`. Words that name no register are passed over. */
export function parseRegisterSet(text: string): RegisterSet {
  const registers = new Set<number>();
  const flags = new Set<Flag>();
  for (const [, first, last, flag] of text.matchAll(/\bR(\d+)(?:\s*-\s*R(\d+))?\b|\bSREG(?:\.([CZNVSHTI]))?\b/g)) {
    if (first !== undefined)
      for (let n = Number(first); n <= Math.min(31, Number(last ?? first)); n++) registers.add(n);
    else for (const each of flag ? [flag as Flag] : ALTERABLE_FLAGS) flags.add(each);
  }
  return { registers: [...registers].sort((a, b) => a - b), flags: SREG_FLAGS.filter((flag) => flags.has(flag)) };
}

/** The reverse of `parseRegisterSet`: `R0, R22-R27, SREG`. An empty set gives an empty string. */
export function formatRegisterSet({ registers, flags }: RegisterSet): string {
  const parts: string[] = [];
  for (let first = 0, last = 0; first < registers.length; first = ++last) {
    while (registers[last + 1] === registers[last] + 1) last++;
    const [low, high] = [`R${registers[first]}`, `R${registers[last]}`];
    parts.push(last === first ? low : last === first + 1 ? `${low}, ${high}` : `${low}-${high}`);
  }
  const whole = ALTERABLE_FLAGS.every((flag) => flags.includes(flag));
  return [...parts, ...(whole ? ['SREG'] : flags.map((flag) => `SREG.${flag}`))].join(', ');
}

/** The tables name the same few places again and again, at every start. */
const places = new Map<string, RegisterSet>();

export function parameter(place: string, type: string, name: string | undefined, meaning: string): Parameter {
  if (!places.has(place)) places.set(place, parseRegisterSet(place));
  const { registers, flags } = places.get(place)!;
  return { place, registers: registers.toReversed(), flag: flags[0], type, name, meaning };
}

export function flagResult(flag: Flag, meaning: string): Parameter {
  return parameter(`SREG.${flag}`, 'flag', undefined, meaning);
}

export function withoutParameters(set: RegisterSet, parameters: readonly Parameter[]): RegisterSet {
  return {
    registers: set.registers.filter((n) => !parameters.some(({ registers }) => registers.includes(n))),
    flags: set.flags.filter((each) => !parameters.some(({ flag }) => flag === each)),
  };
}

/** What any routine may change, by the calling convention. */
export const SCRATCH = parseRegisterSet('R0, R18-R27, R30, R31, SREG');

/** What user code must hand back to MIRTOS as it found it. R1 is always zero. */
export const SYSTEM_REGISTERS = parseRegisterSet('R1-R17, R28, R29').registers;

/** What a command extension finds on entry, and what it may change. */
export const EXTENSION_CONTRACT = {
  passed: [
    parameter('R31:R30', 'WORD', undefined, "the extension's own word address"),
    parameter('R29:R28', 'BYTE *', undefined, 'uVars.B[0]'),
    parameter('R27:R26', 'BYTE *', undefined, 'the command: a count byte, then NUL-terminated text'),
    parameter('R23', 'CHAR', undefined, 'third character in upper case, or 0'),
    parameter('R22', 'CHAR', undefined, 'second character in upper case, or 0'),
    parameter('R21', 'CHAR', undefined, 'first character in upper case'),
    parameter('R20', 'BYTE', undefined, 'length of the command'),
    parameter('R19:R18', 'WORD', undefined, 'word address of the built-in handler'),
  ],
  returns: [flagResult('Z', 'set to pass the command on to MIRTOS, clear if it was handled')],
  /** Must be unchanged, besides `SYSTEM_REGISTERS`, when the command is passed on. The vendor's pages disagree on Z. */
  keptWhenPassingOn: parseRegisterSet('R20-R23, R26, R27').registers,
} as const;
