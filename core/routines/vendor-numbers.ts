// Which of an assembly's constants say where things are in MIRTOS.
import { type AsmSymbol, type Assembly, commentOf } from '../assembler';
import { CHIPS, DEFAULT_MCU, type Mcu } from '../avr/chips';
import { lazy } from '../lazy';
import { builtInDefinition, findRoutine, FLASH_MAPS, systemVariables } from '../mirtos';
import { fileNameOf } from '../paths';

interface VendorNumber {
  readonly symbol: AsmSymbol;
  readonly value: number;
  /** False for one of our built-in files. */
  readonly isUsers: boolean;
  /** Where it is defined. */
  readonly assembly: Assembly;
}

export type VendorNumbers = ReadonlyMap<string, VendorNumber>;

/** The vendor's files that we take numbers from, and the names that we take from each. */
export function vendorFiles(mcu: Mcu): [file: string, names: RegExp][] {
  const others = /^(?!A|I_)/;
  return [
    [`Addresses${mcu}.Def`, /^A/],
    ['Indices.Def', /^I_/],
    ['CommonDefs.Def', /^BIT_/],
    [`SystemSRAM${mcu}.Def`, others],
    ['SystemEEPROM.Def', others],
  ];
}

const variables = lazy(() => new Set(systemVariables(DEFAULT_MCU).map(({ name }) => name)));

/** Most of a program's names are of no use to the model, and this is asked of each at every edit. */
function mayMatter(name: string): boolean {
  return /^(?:A|I_|BIT_|EE|uVars|bDumpReg)/i.test(name) || variables().has(name);
}

/** A number in the program itself counts only where ours is a stand-in, so that a wrong one fails as on a board. */
function replacesStandIn({ name, value = -1, standIns }: AsmSymbol, mcu: Mcu): boolean {
  if (standIns.length > 0) return false;
  if (name.startsWith('A')) return value >= FLASH_MAPS[mcu].systemStart && value < CHIPS[mcu].flashBytes;
  return builtInDefinition(name, mcu)?.evidence === 'stand-in';
}

export function vendorNumbersIn(assembly: Assembly): VendorNumbers {
  const { mcu } = assembly;
  const vendor = new Map(vendorFiles(mcu).map(([file, names]) => [file.toLowerCase(), names]));
  const origins = new Map(
    assembly.files.map(({ path, builtIn }) => [path, { builtIn, names: vendor.get(fileNameOf(path).toLowerCase()) }]),
  );
  const numbers = new Map<string, VendorNumber>();
  for (const symbol of assembly.symbols.values()) {
    const { name, value, kind } = symbol;
    if (kind !== 'constant' || value === undefined || !mayMatter(name)) continue;
    const origin = origins.get(symbol.definitions.at(-1)?.file ?? '');
    if (origin?.names ? origin.names.test(name) : origin?.builtIn === false && replacesStandIn(symbol, mcu))
      numbers.set(name, { symbol, value, isUsers: !origin?.builtIn, assembly });
  }
  return numbers;
}

/** What the user's file says beside a number. */
export function usersComment(number: VendorNumber | undefined): string | undefined {
  return number?.isUsers ? commentOf(number.assembly, number.symbol) : undefined;
}

/** The routine that a name such as `APrintCHAR` or `I_PrintCHAR` is for. Some addresses are of other things. */
export function routineNameOf(symbol: string): string | undefined {
  return /^(?:I_|A(?!CSZ_|ISR\d|HeapBegins$))(.+)/.exec(symbol)?.[1];
}

/** Whether the catalogue or these numbers have a routine of this name. */
export function isListed(name: string, numbers: VendorNumbers): boolean {
  const has = (symbol: string): boolean => numbers.has(symbol) && routineNameOf(symbol) !== undefined;
  return findRoutine(name) !== undefined || has(`A${name}`) || has(`I_${name}`);
}
