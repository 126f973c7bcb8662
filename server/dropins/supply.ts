// The names, bytes and timers that a program has to spare.
import { perAssembly } from '../../core/analysis';
import { uVarsAddress } from '../../core/analysis/flow';
import { programOf } from '../../core/analysis/program';
import type { Assembly } from '../../core/assembler';
import { ioOf } from '../../core/avr/io';
import { type DropIn, expandSnippet, type Supply } from '../../core/dropins';
import { UserError } from '../../core/errors';
import { gapsIn, memoryMap, ownersIn } from '../../core/memory';
import { builtInFile, SYSTEM_EEPROM_BYTES, uVarsBytes } from '../../core/mirtos';
import { counted, hex } from '../../core/numbers';
import { fileNameOf } from '../../core/paths';

/** The furthest that `LDD` reaches from Y. */
const OFFSETS = 64;
/** None is a known command of MIRTOS. */
const LETTERS = 'KJGHILMWYZ';
const COMMAND_REGISTER = 21;

/** The user's code with no comments, whether it was assembled or not. */
const codeOf = perAssembly(({ files }) =>
  files
    .flatMap(({ path, lines }) => (builtInFile(fileNameOf(path)) ? [] : lines))
    .join('\n')
    .replace(/"(?:\\.|[^"\n])*"|'.'|;.*/g, ''),
);

/** A name that is only used so far is taken too: the user is about to define it. */
const wordsOf = perAssembly(
  (assembly): ReadonlySet<string> => new Set([...(codeOf(assembly).match(/\w+/g) ?? []), ...assembly.symbols.keys()]),
);

export function namesDefinedBy(snippet: string): string[] {
  return expandSnippet(snippet).match(/(?<=^\s*)\w+(?=:|\s*=)/gm) ?? [];
}

class ProgramSupply implements Supply {
  readonly doubts: string[] = [];

  constructor(
    private readonly assembly: Assembly,
    private readonly suffix: string,
  ) {}

  name(usual: string): string {
    return usual + this.suffix;
  }

  uVars(bytes: number, usual: number): number {
    const map = memoryMap(this.assembly);
    const start = uVarsAddress(this.assembly.mcu);
    // A program that uses bytes past the usual end has been given more.
    const used = ownersIn(map, { memory: 'sram', address: start, size: OFFSETS }).filter(
      ({ knownBy }) => knownBy === 'use',
    );
    const size = Math.min(OFFSETS, Math.max(uVarsBytes(0), ...used.map(({ address }) => address + 1 - start)));
    const gaps = gapsIn(map, { memory: 'sram', address: start, size }).filter((gap) => gap.size >= bytes);
    const sure = gaps.filter(({ after }) => !after);
    if (sure.some((gap) => gap.address <= start + usual && start + usual + bytes <= gap.address + gap.size))
      return usual;
    if (sure.length > 0) return sure[0].address - start;
    const last = gaps.at(-1);
    if (!last?.after) {
      throw new UserError(
        `It needs ${counted(bytes, 'byte')} of uVars in a row, and this program leaves no such room.`,
      );
    }
    const offset = last.address + last.size - bytes - start;
    const buffer = last.after.name ?? `the buffer at offset ${last.after.address - start}`;
    this.doubts.push(`The length of ${buffer} is unknown. Check that it ends before offset ${offset} of uVars.`);
    return offset;
  }

  eepromIndex(offset: number): number {
    // The last byte is never written, since a program that has its structure at offset 0 needs it blank.
    const end = offset === 0 ? 0x100 : 0xff;
    const area = { memory: 'eeprom', address: SYSTEM_EEPROM_BYTES, size: end - SYSTEM_EEPROM_BYTES } as const;
    const last = gapsIn(memoryMap(this.assembly), area).at(-1);
    if (!last) throw new UserError('It needs a free byte of EEPROM below 0x100, and this program leaves none.');
    const address = last.address + last.size - 1;
    if (offset !== 0) {
      this.doubts.push(
        `This code writes its offset in uVars, ${offset}, to EEPROM ${hex(address)} if that is blank. On a board, check that it holds no other value.`,
      );
    }
    return address;
  }

  hardwareTimer<Timer extends number>(timers: readonly Timer[], sharing?: (timer: Timer) => string): Timer {
    const { assembly } = this;
    const isUsed = (timer: Timer): boolean =>
      ioOf(assembly.mcu).registers.some(
        ({ peripheral, name, address, size }) =>
          peripheral === `Timer${timer}` &&
          (ownersIn(memoryMap(assembly), { memory: 'sram', address, size }).length > 0 ||
            new RegExp(`\\b${name}\\b(?! *=)`).test(codeOf(assembly))),
      );
    const found =
      timers.find((each) => sharing && codeOf(assembly).includes(sharing(each))) ??
      timers.find((each) => !isUsed(each));
    if (found !== undefined) return found;
    throw new UserError(`This program already uses ${timers.map((timer) => `Timer${timer}`).join(' and ')}.`);
  }

  command(): { letter: string; next?: string } {
    const { graph, extensions } = programOf(this.assembly);
    const compared = graph.instructions.flatMap(({ form, values }) =>
      form.mnemonic === 'CPI' && values[0] === COMMAND_REGISTER ? String.fromCharCode(values[1]) : [],
    );
    const letter = [...LETTERS].find((each) => !compared.includes(each)) ?? LETTERS[0];
    const next = [...extensions].findLast(({ label }) => label)?.name;
    if (next)
      this.doubts.push(`MIRTOS has one extension, so this one passes other commands to ${next}. Install this one.`);
    return { letter, next };
  }
}

/** The drop-in with free storage and names that the program does not have, and what the user should check. */
export function supplied(write: DropIn['write'], assembly: Assembly): { snippet: string; doubts: string[] } {
  const words = wordsOf(assembly);
  const isTaken = (name: string): boolean => words.has(name) || words.has(`A${name}`);
  let earlier: string | undefined;
  for (let count = 1; ; count++) {
    const supply = new ProgramSupply(assembly, count === 1 ? '' : String(count));
    const snippet = write(supply);
    if (snippet === earlier || !namesDefinedBy(snippet).some(isTaken)) return { snippet, doubts: supply.doubts };
    earlier = snippet;
  }
}
