import { CHIPS, type Mcu, MCUS } from '../../avr/chips';
import { ioDefinitions } from '../../avr/io';
import { hex } from '../../numbers';
import { type SystemVariable, systemVariables } from '../variables';
import { binaryDefinitions, commonDefinitions, radioDefinitions } from './constants';
import type { Definition } from './definition';
import { otherAddresses, otherEepromNames, otherSramNames } from './other-names';
import { addressDefinitions, indexDefinitions } from './routines';

export interface BuiltInDefinition extends Definition {
  /** The file that holds it. The vendor's file of the same name has the real number. */
  readonly file: string;
}

/** Our version of one of the vendor's .Def files. Its contents are made when first read. */
export class BuiltInFile {
  #definitions?: ReadonlyMap<string, BuiltInDefinition>;
  #text?: string;
  #nameWidth = 0;

  constructor(
    /** As the vendor spells it. */
    readonly name: string,
    /** Undefined for a file that serves every chip. */
    readonly mcu: Mcu | undefined,
    readonly summary: string,
    private readonly contents: (otherRoutines: readonly string[]) => Definition[],
    private readonly otherRoutines: readonly string[] = [],
  ) {}

  /** This file with stand-ins for these routines too, if it is one that lists routines. */
  withRoutines(names: readonly string[]): BuiltInFile {
    const extended = new BuiltInFile(this.name, this.mcu, this.summary, this.contents, names);
    return extended.definitions.size === this.definitions.size ? this : extended;
  }

  /** By name, in the order of `text`. */
  get definitions(): ReadonlyMap<string, BuiltInDefinition> {
    if (this.#definitions) return this.#definitions;
    const definitions = new Map<string, BuiltInDefinition>();
    this.contents(this.otherRoutines).forEach(({ name, value, evidence, comment }) => {
      definitions.set(name, { name, value, evidence, comment, file: this.name });
      this.#nameWidth = Math.max(this.#nameWidth, name.length);
    });
    return (this.#definitions = definitions);
  }

  /** The lines of `text` before the first definition. */
  get heading(): string[] {
    const hasStandIns = [...this.definitions.values()].some(({ evidence }) => evidence === 'stand-in');
    return [
      `; ${this.name}: ${this.summary}`,
      "; Built in, and not the vendor's file. Yours is used instead if it is found.",
      ...(hasStandIns
        ? ['; A stand-in works in the emulator only. Code that depends on one is never sent to a board.']
        : []),
      '',
    ];
  }

  /** The line of `text` for one of `definitions`, up to its comment. */
  assignmentOf({ name, value }: Definition): string {
    return `${name.padEnd(this.#nameWidth)} = ${value < 8 ? value : hex(value)}`;
  }

  /** Assembler source: the heading, then one `name = value ; comment` a line, with LF line ends. */
  get text(): string {
    return (this.#text ??= this.render());
  }

  private render(): string {
    const lines = [...this.definitions.values()].map((definition) => {
      const { evidence, comment } = definition;
      const remark = evidence === 'documented' ? comment : `${comment} (${evidence})`.trim();
      const assignment = this.assignmentOf(definition);
      return remark ? `${assignment.padEnd(this.#nameWidth + 10)} ; ${remark}` : assignment;
    });
    return `${[...this.heading, ...lines].join('\n')}\n`;
  }
}

function variableDefinitions(mcu: Mcu, wanted: SystemVariable['space']): Definition[] {
  return systemVariables(mcu).flatMap(({ name, named, space, address, evidence, meaning, bits = [] }): Definition[] => {
    if (space !== wanted) return [];
    return [
      ...(named ? [{ name, value: address, evidence, comment: meaning }] : []),
      ...(name === 'wAnalogInputs' ? analogInputs(address) : []),
      ...bits.map((bit) => ({
        name: bit.name,
        value: bit.bit,
        evidence: 'documented' as const,
        comment: `${name}: ${bit.meaning}`,
      })),
    ];
  });
}

function analogInputs(start: number): Definition[] {
  const names = [...Array.from({ length: 8 }, (_, n) => `wAnalogInput${n}`), 'wVccAnalogInput', 'wGroundAnalogInput'];
  return names.map((name, n) => ({
    name,
    value: start + 2 * n,
    evidence: 'documented',
    comment: `Word ${n} of wAnalogInputs`,
  }));
}

function chipFiles(mcu: Mcu): BuiltInFile[] {
  const chip = CHIPS[mcu].name;
  return [
    new BuiltInFile(`Addresses${mcu}.Def`, mcu, `where the system routines are on the ${chip}.`, (others) => [
      ...addressDefinitions(mcu, others),
      ...otherAddresses(mcu),
    ]),
    new BuiltInFile(`SystemSRAM${mcu}.Def`, mcu, `system variables on the ${chip}.`, () => [
      ...variableDefinitions(mcu, 'sram'),
      ...otherSramNames(mcu),
    ]),
    new BuiltInFile(
      `IOM${chip.replace('ATmega', '')}.Def`,
      mcu,
      `the ${chip}'s registers and bits. Those that IN and OUT reach have I/O numbers.`,
      () =>
        ioDefinitions(mcu).map(({ name, value, description }) => ({
          name,
          value,
          evidence: 'documented',
          comment: description,
        })),
    ),
  ];
}

export const BUILT_IN_FILES: readonly BuiltInFile[] = [
  ...MCUS.flatMap(chipFiles),
  new BuiltInFile(
    'Indices.Def',
    undefined,
    'what to put in R30 to reach a routine through SoftVector.',
    indexDefinitions,
  ),
  new BuiltInFile(
    'CommonDefs.Def',
    undefined,
    'truth values, and the option bits of system routines.',
    commonDefinitions,
  ),
  new BuiltInFile('BinDefs.Def', undefined, 'binary constants, from B0 to B11111111.', binaryDefinitions),
  new BuiltInFile('SystemEEPROM.Def', undefined, "the system's EEPROM settings, where their names are known.", () => [
    ...variableDefinitions(328, 'eeprom'),
    ...otherEepromNames(),
  ]),
  new BuiltInFile(
    'SystemFLASH.Def',
    undefined,
    "constants in page 0. The vendor's names for them are unknown, so it is empty.",
    () => [],
  ),
  new BuiltInFile(
    'nRF24L01.Def',
    undefined,
    "radio registers under Nordic's names. The vendor's may differ.",
    radioDefinitions,
  ),
];

/** By file name, in any letter case. */
export function builtInFile(name: string): BuiltInFile | undefined {
  return BUILT_IN_FILES.find((file) => file.name.toLowerCase() === name.toLowerCase());
}

/** The files that suit a chip. */
export function builtInFilesFor(mcu: Mcu): BuiltInFile[] {
  return BUILT_IN_FILES.filter((file) => (file.mcu ?? mcu) === mcu);
}

/** What the built-in files say about a name on a chip, whether or not a program includes them. */
export function builtInDefinition(name: string, mcu: Mcu): BuiltInDefinition | undefined {
  for (const file of builtInFilesFor(mcu)) {
    const definition = file.definitions.get(name);
    if (definition) return definition;
  }
  return undefined;
}
