import { disassemble } from '../../avr/instructions';
import { hex, hexDigits } from '../../numbers';
import type { AsmSymbol, Assembly, Statement } from '../assembly';

const fileOf = (lines: readonly string[]): string => lines.map((line) => `${line}\r\n`).join('');

function byValue(symbols: Iterable<AsmSymbol>): AsmSymbol[] {
  return [...symbols].sort((a, b) => (a.value ?? 0) - (b.value ?? 0) || (a.name < b.name ? -1 : 1));
}

/** The labels, and the constants that are not from built-in definitions. */
export function ownSymbols({ symbols }: Assembly): AsmSymbol[] {
  const isOwn = ({ isUsers, value, name }: AsmSymbol): boolean =>
    isUsers && value !== undefined && !name.startsWith('.L');
  return byValue([...symbols.values()].filter(isOwn));
}

/** The `.Ptr` file: the `A` names that the assembler supplied, as source that avr-as can include. */
export function pointerFile({ symbols }: Assembly): string {
  const addresses = byValue([...symbols.values()].filter(({ kind }) => kind === 'address'));
  return fileOf(addresses.map(({ name, value = 0 }) => `${name} = ${hex(value, 4)}`));
}

/** The `.Sym` file, in the format of `avr-nm -n`. */
export function symbolFile(assembly: Assembly): string {
  return fileOf(
    ownSymbols(assembly).map(({ name, value = 0, memory }) => {
      const type = memory === undefined ? 'a' : memory === 'flash' ? 't' : 'd';
      return `${hexDigits(value >>> 0, 8).toLowerCase()} ${type} ${name}`;
    }),
  );
}

const BYTES_PER_ROW = 8;

function rowsOf(statement: Statement, nameOf: (address: number) => string | undefined, source: string): string[] {
  const { address, bytes } = statement;
  const word = (index: number): number => bytes[index] | (bytes[index + 1] << 8);
  const text =
    statement.kind === 'instruction'
      ? disassemble(word(0), word(2), address, { nameOf }).text
      : statement.directive.toUpperCase();
  const rows: string[] = [];
  for (let at = 0; at < bytes.length; at += BYTES_PER_ROW) {
    const digits = bytes
      .slice(at, at + BYTES_PER_ROW)
      .map((byte) => hexDigits(byte, 2))
      .join(' ');
    const start = `  ${hexDigits(address + at, 5)}:  ${digits}`;
    rows.push(at === 0 ? `${start.padEnd(35)}${text.padEnd(32)} ; ${source}` : start);
  }
  return rows;
}

/** The `.Dmp` file: each statement's address, bytes, disassembly and source line. */
export function dumpFile(assembly: Assembly, fileName: (path: string) => string): string {
  const labels = new Map<number | undefined, string[]>();
  for (const { name, value, memory } of ownSymbols(assembly)) {
    if (memory === 'flash') labels.set(value, [...(labels.get(value) ?? []), name]);
  }
  const names = new Map(assembly.files.map(({ path }) => [path, fileName(path)]));
  const warning = assembly.standIns.map(
    ({ name, vendorFile }) => `; ${name} is a stand-in. The real number is in ${vendorFile}.`,
  );
  const rows = assembly.statements
    .toSorted((a, b) => a.address - b.address)
    .flatMap((statement) => [
      ...(labels.get(statement.address) ?? []).map((name) => `${name}:`),
      ...rowsOf(
        statement,
        (address) => labels.get(address)?.[0],
        `${names.get(statement.place.file)}:${statement.place.line + 1}`,
      ),
    ]);
  return fileOf([...warning, ...rows]);
}
