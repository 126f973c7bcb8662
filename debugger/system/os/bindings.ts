import { CHIPS, type Mcu } from '../../../core/avr/chips';
import { UserError } from '../../../core/errors';
import {
  builtInDefinition,
  builtInFile,
  eachMainPointerIn,
  findRoutine,
  FLASH_MAPS,
  allRoutines,
  type SystemVariable,
  systemVariables,
  type VariableName,
} from '../../../core/mirtos';
import { hex } from '../../../core/numbers';
import { routineNameOf } from '../../../core/routines';
import type { BoundRoutine, EmulatorSetup } from '../types';

type Definitions = ReadonlyMap<string, number>;

/** Places in system FLASH where the model takes over, besides the routines. All are stand-ins: add new ones last. */
const INNER_PLACES = [
  'mainLoop',
  'hookReturn',
  'icallReturn',
  'pixelReturn',
  'builtInHandler',
  'nestedExtensionReturn',
  'nestedCallReturn',
] as const;

/** The numbers that the model uses: the user's where there are any, and else the built-in ones. */
export interface Bindings {
  readonly variables: readonly SystemVariable[];
  readonly at: Readonly<Record<VariableName, number>>;
  /** By bit name, such as `BIT_SYS_MGR_MODE`. */
  readonly masks: Readonly<Record<string, number>>;
  readonly routines: readonly BoundRoutine[];
  /** What SoftVector runs. */
  readonly byIndex: ReadonlyMap<number, BoundRoutine>;
  readonly places: Readonly<Record<(typeof INNER_PLACES)[number], number>>;
  readonly eachMainPointer: number | undefined;
}

const OTHER_SPELLINGS: Readonly<Record<string, string>> = { bDumpRegFlags: 'bDumpRegsFlags', 'uVars.B': 'uVars' };

function overlap(a: SystemVariable, b: SystemVariable): boolean {
  return a.space === b.space && a.address < b.address + b.size && b.address < a.address + a.size;
}

function usersAddress({ name, space, size }: SystemVariable, mcu: Mcu, definitions: Definitions): number | undefined {
  const count = name === 'parse buffer' ? definitions.get('bParseBufferCount') : undefined;
  if (count !== undefined) return count + 1;
  // A file may give these as a register or I/O number, and neither can move.
  if (name === 'bFlags_OS' || name === 'bFlags_Serial') return undefined;
  const address = definitions.get(name) ?? definitions.get(OTHER_SPELLINGS[name]);
  const end = space === 'sram' ? CHIPS[mcu].sramEnd + 1 : CHIPS[mcu].eepromBytes;
  if (address === undefined || (address >= 0 && address + size <= end)) return address;
  throw new UserError(
    `${name} is defined as ${hex(address, 4)}, outside the ${CHIPS[mcu].name}'s ${space.toUpperCase()}.`,
  );
}

function bindVariables(mcu: Mcu, definitions: Definitions): SystemVariable[] {
  const given = new Set<SystemVariable>();
  const all = systemVariables(mcu).map((variable) => {
    const address = usersAddress(variable, mcu, definitions);
    const bits = variable.bits?.map((each) => ({ ...each, bit: definitions.get(each.name) ?? each.bit }));
    if (address === undefined) return { ...variable, bits };
    const bound = { ...variable, bits, address, evidence: 'documented' as const };
    given.add(bound);
    return bound;
  });
  // Ours make way for the user's.
  all.forEach((variable, index) => {
    if (given.has(variable) || variable.space !== 'sram' || variable.name === 'uVars.B') return;
    if (![...given].some((other) => overlap(variable, other))) return;
    const moved = { ...variable, address: CHIPS[mcu].sramStart, evidence: 'stand-in' as const };
    const room = (other: SystemVariable): SystemVariable =>
      other.name === 'uVars.B' ? { ...other, size: 256 } : other;
    while (all.some((other) => other !== variable && overlap(moved, room(other)))) moved.address++;
    all[index] = moved;
  });
  return all;
}

/** The user's numbers by routine name, for the symbols that start with `prefix`. */
function usersNumbers(definitions: Definitions, prefix: string): Map<string, number> {
  const numbers = new Map<string, number>();
  for (const [symbol, value] of definitions) {
    const name = routineNameOf(symbol);
    if (name !== undefined && symbol.startsWith(prefix)) numbers.set(findRoutine(name)?.name ?? name, value);
  }
  return numbers;
}

export function bind({ mcu, definitions = new Map(), routines: set }: EmulatorSetup): Bindings {
  const addresses = usersNumbers(definitions, 'A');
  const indices = usersNumbers(definitions, 'I_');
  const takenAddresses = new Set([...addresses.values(), FLASH_MAPS[mcu].reboot]);
  const takenIndices = new Set(indices.values());
  const standIn = (symbol: string): number | undefined => builtInDefinition(symbol, mcu)?.value;
  const claim = (wanted: number): number => {
    while (takenAddresses.has(wanted)) wanted += 2;
    takenAddresses.add(wanted);
    return wanted;
  };

  addresses.set('SoftVector', 0);
  const described = set?.extra?.routines.map(({ name }) => set.find(name)?.name ?? name) ?? [];
  const names = new Set([
    ...allRoutines().map(({ name }) => name),
    ...addresses.keys(),
    ...indices.keys(),
    ...described,
  ]);
  const routines = [...names].map((name): BoundRoutine => {
    const known = set?.find(name);
    const index = standIn(`I_${name}`) ?? known?.index?.value;
    return {
      name,
      routine: known?.contract ?? findRoutine(name),
      // One that has only an index still needs a place to be entered at.
      address: addresses.get(name) ?? claim(standIn(`A${name}`) ?? known?.address?.value ?? FLASH_MAPS[mcu].dispatcher),
      index: indices.get(name) ?? (index === undefined || takenIndices.has(index) ? undefined : index),
      body: name === 'SoftVector' ? undefined : known?.body,
    };
  });
  const byIndex = new Map<number, BoundRoutine>();
  for (const bound of routines) {
    const inferred = indices.has(bound.name) ? undefined : bound.routine?.inferredIndex;
    if (inferred !== undefined && !takenIndices.has(inferred)) byIndex.set(inferred, bound);
    if (bound.index !== undefined && !byIndex.has(bound.index)) byIndex.set(bound.index, bound);
  }

  const variables = bindVariables(mcu, definitions);
  const bits = [
    ...['CommonDefs.Def', `SystemSRAM${mcu}.Def`, 'SystemEEPROM.Def'].flatMap((file) =>
      [...(builtInFile(file)?.definitions.values() ?? [])].map(({ name, value }) => [name, value] as const),
    ),
    ...definitions,
  ];
  const innerStart = FLASH_MAPS[mcu].reboot - 0x100;
  return {
    variables,
    at: Object.fromEntries(variables.map(({ name, address }) => [name, address])) as Bindings['at'],
    masks: Object.fromEntries(bits.filter(([name]) => name.startsWith('BIT_')).map(([name, bit]) => [name, 1 << bit])),
    routines,
    byIndex,
    places: Object.fromEntries(INNER_PLACES.map((place) => [place, claim(innerStart)])) as Bindings['places'],
    eachMainPointer: eachMainPointerIn(definitions),
  };
}
