// The instructions of a program and the edges between them. A node is an index into `instructions`.
import type { AsmSymbol, Assembly, InstructionStatement, Statement } from '../../assembler';
import { targetOf } from '../../avr/instructions';
import type { AddressRange, SparseImage } from '../../image/sparse-image';
import { placeKey, siteOf, textAt } from '../source';

export const NONE = -1;

export interface Graph {
  /** Everything in FLASH, by address. */
  readonly statements: readonly Statement[];
  readonly addresses: Int32Array;
  /** By address. */
  readonly instructions: readonly InstructionStatement[];
  /** The nodes that may go elsewhere than to the next instruction. */
  readonly transfers: readonly number[];
  /** The instruction that follows in FLASH, or NONE before data or a gap. */
  readonly next: Int32Array;
  /** Where a branch, skip, jump or call leads, or NONE if that is not an instruction of this program. */
  readonly target: Int32Array;
  /** The last label written at each node that has one. */
  readonly labels: readonly (AsmSymbol | undefined)[];
  /** 1 where the line, or one just before it, has an error, so that nobody knows what happens there. */
  readonly damaged: Uint8Array;
  /** The instruction that starts at an address, or NONE. */
  nodeAt(address: number | undefined): number;
}

/** The index of the last of the rising `addresses` that is at or below the address, or -1. */
function indexAtOrBelow(addresses: Int32Array, address: number): number {
  let low = 0;
  for (let high = addresses.length; low < high;) {
    const middle = (low + high) >> 1;
    if (addresses[middle] <= address) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export function endOf({ address, bytes }: Statement): number {
  return address + bytes.length;
}

export function statementAtOrBelow({ statements, addresses }: Graph, address: number): Statement | undefined {
  return statements[indexAtOrBelow(addresses, address)];
}

/** Where each run of an image's bytes enters a range of FLASH. */
export function runsIn(
  image: SparseImage,
  graph: Graph,
  range: AddressRange,
): { address: number; statement: Statement }[] {
  return image.flatMap(({ address: start, bytes }) => {
    const address = Math.max(range.start, start);
    const statement = address < Math.min(range.end, start + bytes.length) && statementAtOrBelow(graph, address);
    return statement ? { address, statement } : [];
  });
}

export function fallsThrough({ form: { flow } }: InstructionStatement): boolean {
  return flow !== 'jump' && flow !== 'indirectJump' && flow !== 'return';
}

/** `RCALL .` calls nothing: it is the compiler's way to take bytes of stack. */
export function reservesStack(assembly: Assembly, statement: InstructionStatement): boolean {
  if (statement.form.flow !== 'call' || targetOf(statement) !== endOf(statement)) return false;
  return /^\.(?![\w.])/.test(textAt(assembly, statement.operands[0].place));
}

function byAddress(statements: readonly Statement[]): readonly Statement[] {
  let last = NONE;
  for (const { address } of statements) {
    if (address <= last)
      return statements.filter(({ bytes }) => bytes.length > 0).sort((a, b) => a.address - b.address);
    last = address;
  }
  return statements;
}

/** Zeros from an alignment directive run as NOPs. */
function isNops(statement: Statement): boolean {
  return statement.kind === 'padding' && statement.address % 2 === 0 && statement.bytes.every((byte) => byte === 0);
}

/** Its I/O register is out of reach, which hides nothing of what it is meant to do to registers and to the flow. */
export function missesOnlyItsPort(statement: InstructionStatement): boolean {
  const isPort = (index: number): boolean => ['port', 'lowPort'].includes(statement.form.operands[index].kind);
  if (statement.valid || !statement.form.operands.some((_, index) => isPort(index))) return false;
  return statement.operands.every(({ known, term }, index) =>
    isPort(index) ? !known && term?.value !== undefined : known,
  );
}

function findDamage(assembly: Assembly, instructions: readonly InstructionStatement[]): Uint8Array {
  const damaged = new Uint8Array(instructions.length);
  if (assembly.ok) return damaged;
  const errorLines = new Map<string, Set<number>>();
  const ports = new Set(
    instructions.filter(missesOnlyItsPort).flatMap(({ operands }) => operands.map(({ place }) => placeKey(place))),
  );
  for (const { severity, code, place, related = [] } of assembly.diagnostics) {
    if (severity !== 'error' || (code === 'out-of-range' && ports.has(placeKey(place)))) continue;
    for (const { file, line } of [place, ...related.map((each) => each.place)]) {
      errorLines.set(file, (errorLines.get(file) ?? new Set<number>()).add(line));
    }
  }
  // A line that could not be read leaves no statement, so its damage is charged to the next one in its file.
  const lastLines = new Map<string, number>();
  let [file, last] = ['', NONE];
  let errors: Set<number> | undefined;
  instructions.forEach((statement, node) => {
    const site = siteOf(statement);
    if (site.file !== file) {
      lastLines.set(file, last);
      file = site.file;
      errors = errorLines.get(file);
      last = lastLines.get(file) ?? site.line;
    }
    if (!statement.valid && !missesOnlyItsPort(statement)) damaged[node] = 1;
    for (let at = Math.min(last + 1, site.line); errors && at <= site.line; at++) if (errors.has(at)) damaged[node] = 1;
    last = site.line;
  });
  return damaged;
}

export function buildGraph(assembly: Assembly): Graph {
  const statements = byAddress(assembly.statements);
  const instructions: InstructionStatement[] = [];
  // Searching numbers is much quicker than searching statements, which lie all over the heap.
  const addresses = new Int32Array(statements.length);
  const nodes = new Int32Array(statements.length).fill(NONE);
  const next = new Int32Array(statements.length).fill(NONE);
  const transfers: number[] = [];
  let reach = NONE;
  for (let index = 0; index < statements.length; index++) {
    const statement = statements[index];
    const joined = (addresses[index] = statement.address) === reach;
    if (statement.kind === 'instruction') {
      const node = (nodes[index] = instructions.push(statement) - 1);
      if (joined) next[node - 1] = node;
      if (statement.form.flow !== 'next') transfers.push(node);
      reach = statement.address + statement.form.size;
    } else {
      reach = joined && isNops(statement) ? endOf(statement) : NONE;
    }
  }
  const nodeAt = (address = NONE): number => {
    const index = indexAtOrBelow(addresses, address);
    return index >= 0 && addresses[index] === address ? nodes[index] : NONE;
  };

  const target = new Int32Array(instructions.length).fill(NONE);
  for (const node of transfers) {
    const statement = instructions[node];
    if (statement.form.flow === 'skip') target[node] = next[node] === NONE ? NONE : next[next[node]];
    else if (statement.valid && !reservesStack(assembly, statement) && !namesSoftVector(statement)) {
      target[node] = nodeAt(targetOf(statement));
    }
  }

  const labels = new Array<AsmSymbol | undefined>(instructions.length).fill(undefined);
  for (const symbol of assembly.symbols.values()) {
    if (symbol.kind !== 'label' || symbol.memory !== 'flash' || symbol.name === 'SoftVector') continue;
    const at = nodeAt(symbol.value);
    if (at !== NONE && isBetterLabel(symbol, labels[at])) labels[at] = symbol;
  }
  return {
    statements,
    addresses,
    instructions,
    transfers,
    next,
    target,
    labels,
    nodeAt,
    damaged: findDamage(assembly, instructions),
  };
}

/** Even in a program that has forgotten its `.ORG` and lies at address 0 itself. */
function namesSoftVector(statement: InstructionStatement): boolean {
  return targetOf(statement) === 0 && /^A?SoftVector$/.test(statement.operands.at(-1)?.symbols[0]?.name ?? '');
}

/** The label nearest to the code names it: one before it may only mark the end of a table. */
function isBetterLabel(label: AsmSymbol, other: AsmSymbol | undefined): boolean {
  if (!other) return true;
  if (label.name.startsWith('.') !== other.name.startsWith('.')) return other.name.startsWith('.');
  return (label.definitions[0]?.line ?? 0) >= (other.definitions[0]?.line ?? 0);
}
