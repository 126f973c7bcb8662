// Addresses of the old build that the running program holds as data, and that the new build would make wrong.
import type { Statement, Term } from '../../core/assembler';
import { targetOf } from '../../core/avr/instructions';
import { ioOf } from '../../core/avr/io';
import { byteAt } from '../../core/image/sparse-image';
import { hex } from '../../core/numbers';
import type { Emulator } from '../system';
import type { Program } from './program';
import { ValueFlow } from './value-flow';

const Z = 30;

/** Two bytes that read as an address in what `label` names. They may be another number, by chance. */
export interface HeldAddress {
  /** Such as `R31:R30` or `SRAM 0x0400`. */
  readonly holder: string;
  readonly label: string;
}

/** The FLASH addresses in a statement's operands, unless it only goes there. */
function addressesIn(statement: Statement): number[] {
  if (statement.kind === 'instruction' && statement.form.flow !== 'next') return [];
  const addresses: number[] = [];
  const terms = new Set<Term | undefined>(statement.operands.map(({ term }) => term));
  for (const term of terms) {
    if (term?.kind === 'binary') terms.add(term.left).add(term.right);
    else if (term?.kind === 'unary' || term?.kind === 'modifier') terms.add(term.operand);
    else if (term?.kind === 'name' && term.memory === 'flash' && term.value !== undefined) addresses.push(term.value);
    else if (term?.kind === 'name') terms.add(term.definition);
  }
  return addresses;
}

/** The FLASH addresses that a program uses as numbers: `lo8(pm(AFn))`, `.WORD ATable`, or a return address that it pops. */
export function addressesTakenBy({ assembly, extraRoutines, labels, statementAt }: Program): Set<number> {
  const statements = [assembly, extraRoutines].flatMap((each) => each?.statements ?? []);
  const popped = statements.flatMap((each) => {
    const callee = each.kind === 'instruction' && each.form.flow === 'call' ? statementAt(targetOf(each)!) : undefined;
    return callee?.kind === 'instruction' && callee.form.mnemonic === 'POP' ? each.address + each.bytes.length : [];
  });
  return new Set([...(assembly ? [] : labels.values()), ...statements.flatMap(addressesIn), ...popped]);
}

function storesAddresses({ assembly }: Program, flow: ValueFlow): boolean {
  const loaded = (assembly?.statements ?? []).flatMap((each) =>
    each.kind === 'instruction' && each.form.operands[0]?.writes && addressesIn(each).length > 0
      ? { address: each.address + each.form.size, place: each.values[0] }
      : [],
  );
  return flow.fatesOf(loaded).has('stored');
}

function callsThroughPointers({ assembly }: Program): boolean {
  if (!assembly) return true;
  return (
    assembly.statements.some((each) => each.kind === 'instruction' && each.form.flow.startsWith('indirect')) ||
    [...assembly.symbols.values()].some(({ name, used }) => used && name.includes('ICALL_IfValid'))
  );
}

/** The two places from which a program loads a register pair by LDS, low byte first, where they are not neighbours. */
function splitPairsOf({ assembly }: Program): [number, number][] {
  const loads = (assembly?.statements ?? []).flatMap((each) =>
    each.kind === 'instruction' && each.form.mnemonic === 'LDS' ? [each.values] : [],
  );
  return loads.flatMap(([register, low], index) =>
    [loads[index - 1], loads[index + 1]].flatMap((other): [number, number][] =>
      register % 2 === 0 && other?.[0] === register + 1 && Math.abs(other[1] - low) > 1 ? [[low, other[1]]] : [],
    ),
  );
}

/** Where each label's code or data ends: at the next label, or with the bytes that it is in. */
function endsOfLabels({ labels, flash }: Program): (start: number) => number {
  const ends = [...labels.values(), ...flash.map(({ address, bytes }) => address + bytes.length)].sort((a, b) => a - b);
  return (start) => ends.find((end) => end > start) ?? start + 1;
}

/** Finds the places that point into what moves between two builds. */
export class StaleAddresses {
  /** The label behind each number, as its two bytes read with the low one first. */
  private readonly labels = new Map<number, string>();
  private readonly splitPairs: readonly [number, number][];
  /** Of both builds. */
  private readonly flows: readonly ValueFlow[];
  /** If not, all that is in SRAM and EEPROM is numbers. */
  private readonly keepsAddresses: boolean;

  constructor(
    private readonly emulator: Emulator,
    private readonly old: Program,
    next: Program,
    taken: ReadonlySet<number>,
  ) {
    this.flows = [old, next].map((build) => new ValueFlow(build, emulator.routines));
    this.keepsAddresses = storesAddresses(old, this.flows[0]) || this.flows.some((flow) => flow.followsMemory());
    const [oldEnd, nextEnd] = [old, next].map(endsOfLabels);
    this.splitPairs = splitPairsOf(old);
    const anyLabelCounts = callsThroughPointers(old);
    for (const [label, start] of old.labels) {
      const end = oldEnd(start);
      const stays = next.labels.get(label) === start;
      const first = old.statementAt(start);
      const isData = first?.kind === 'data';
      const isTaken = isData || [...taken].some((address) => address >= start && address < end);
      const isTable = isData || (isTaken && first?.kind === 'instruction' && first.form.flow === 'jump');
      const forms = (address: number): number[] => (isData || address % 2 ? [address] : [address, address / 2]);
      const add = (numbers: number[]): void =>
        numbers.forEach((number) => number & 0xffff && this.labels.set(number & 0xffff, label));

      // Of a table that stays where it is, only what is cut off goes stale.
      for (let at = stays ? nextEnd(start) : start; isTable && at < end; at++) add(forms(at));
      if (anyLabelCounts && !stays) add(forms(start));
      // Places inside code keep their meaning only as far as its first change.
      let firstStale = start;
      while (stays && firstStale < end && (isData || byteAt(old.flash, firstStale) === byteAt(next.flash, firstStale)))
        firstStale++;
      const inside = [...taken].filter((at) => at > firstStale && at < end);
      const exact = [...(isTaken && !stays ? [start] : []), ...inside].flatMap(forms);
      add([...exact, ...exact.map((number) => ((number & 0xff) << 8) | ((number >> 8) & 0xff))]);
    }
  }

  /** Registers count only while the user's code is under way, and the stack only as far as it is in use. */
  find(isUnderWay: boolean): HeldAddress | undefined {
    const { emulator } = this;
    if (this.labels.size === 0) return undefined;
    const { data, eeprom, chip, sp, lowestStackPointer } = emulator.machine;
    const { systemRanges } = emulator;
    const search = (space: 'sram' | 'eeprom', start: number, end: number): HeldAddress | undefined => {
      const bytes = space === 'sram' ? data : eeprom;
      for (let at = start; at + 1 < end; at++) {
        const label = this.labels.get(bytes[at] | (bytes[at + 1] << 8));
        const isSystems = (each: (typeof systemRanges)[number]): boolean =>
          each.space === space && at + 1 >= each.address && at < each.address + each.size;
        if (label && !systemRanges.some(isSystems)) return { holder: `${space.toUpperCase()} ${hex(at, 4)}`, label };
      }
      return undefined;
    };
    for (let n = Z; isUnderWay && n >= 0; n -= 2) {
      const label = this.labels.get(data[n] | (data[n + 1] << 8));
      if (label && [n, n + 1].some((each) => this.mayBeFollowed(each))) return { holder: `R${n + 1}:R${n}`, label };
    }
    const onStack = search('sram', isUnderWay ? sp + 1 : Infinity, chip.sramEnd + 1);
    const script = emulator.variables.find(({ name }) => name === 'ScriptNextOp');
    if (!this.keepsAddresses)
      return onStack ?? (script && search('sram', script.address, script.address + script.size));
    for (const [low, high] of this.splitPairs) {
      const label = this.labels.get(data[low] | (data[high] << 8));
      if (label) return { holder: `SRAM ${hex(low, 4)}, with ${hex(high, 4)},`, label };
    }
    return (
      search('sram', chip.sramStart, Math.min(sp, lowestStackPointer) + 1) ??
      onStack ??
      search('eeprom', 0, chip.eepromBytes)
    );
  }

  /** By the code that is under way, or on a bare chip by an interrupt handler. */
  private mayBeFollowed(register: number): boolean {
    const { machine, bare } = this.emulator;
    const vectors = bare ? ioOf(machine.chip.mcu).vectors.filter(({ number }) => number > 0) : [];
    const starts = [
      machine.pc,
      ...machine.callStack().flatMap(({ kind, returnAddress }) => (kind === 'external' ? [] : returnAddress)),
      ...vectors.flatMap(({ address }) => {
        const entry = this.old.statementAt(address);
        return entry?.kind === 'instruction' && entry.form.flow === 'jump' ? address : [];
      }),
    ];
    return this.flows.some((flow) => {
      const fates = flow.fatesOf(starts.map((address) => ({ address, place: register })));
      return fates.has('followed') || (fates.has('stored') && this.keepsAddresses);
    });
  }
}
