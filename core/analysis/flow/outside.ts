// The routines that a program calls but does not contain.
import type { AsmSymbol, Assembly, InstructionStatement } from '../../assembler';
import { targetOf } from '../../avr/instructions';
import { FLASH_MAPS, findRoutine, type Routine, allRoutines } from '../../mirtos';
import { hex } from '../../numbers';
import { type RoutineSet, routinesOf } from '../../routines';
import { headerOf } from '../headers/find';
import type { Header } from '../headers/header';
import { type Graph, NONE } from './graph';
import { Z } from './slots';

export interface OutsideRoutine {
  readonly name: string;
  /** The constant with its address or index. */
  readonly symbol?: AsmSymbol;
  /** It is one of MIRTOS's, whether or not anything more is known of it. */
  readonly isSystem?: boolean;
  /** Absent if neither the catalogue nor ExtraRoutines.Asm has it. */
  readonly system?: Routine;
  /** The user's own words: in ExtraRoutines.Asm, or else at its constant if the catalogue has no contract. */
  readonly header?: Header;
  /** It is another command extension, so a jump to it passes the command on. */
  readonly isExtension?: boolean;
}

export const SOFT_VECTOR: OutsideRoutine = { name: 'SoftVector', system: findRoutine('SoftVector') };

const LONGEST_WRAPPER_CHAIN = 8;
/** The highest rank of a name. Below it are a routine that is only listed, and any other constant. */
const HAS_CONTRACT = 2;

/** `OriginalExtension`, `CmdExts` or `next_ext`; not `Text`, `SignExt`, or the radio's and the LEDs' extensions. */
export function soundsLikeExtension(name: string): boolean {
  return (
    /(?:Ext|EXT|_ext)s?\d*$|[Ee]xtension|EXTENSION/.test(name) &&
    !/sign|zero|nRF|WS2812|TEXT$|NEXT$|(?:ion|ions)_/i.test(name)
  );
}

export class Outside {
  private readonly bySymbol = new Map<AsmSymbol | number | string, OutsideRoutine>();
  private readonly byValue = new Map<string, Map<number, AsmSymbol>>();
  private readonly routines: RoutineSet;

  constructor(
    private readonly assembly: Assembly,
    private readonly graph: Graph,
  ) {
    this.routines = routinesOf(assembly);
  }

  /** What a branch, jump or call names, given that it is no instruction of this program. */
  targetOf(statement: InstructionStatement): OutsideRoutine {
    const address = targetOf(statement) ?? NONE;
    if (address === 0) return SOFT_VECTOR;
    const written = statement.operands.at(-1)?.symbols.find(({ value }) => value === address);
    return this.remembered(written ?? address, () => {
      const other = this.rankOf(written) === HAS_CONTRACT ? written : this.withValue('A', address);
      const symbol = written && this.rankOf(written) >= this.rankOf(other) ? written : other;
      const routine: OutsideRoutine = symbol ? this.namedBy(symbol) : { name: hex(address, 4) };
      const isStock = address === FLASH_MAPS[this.assembly.mcu].stockExtension;
      return { ...routine, isExtension: !routine.isSystem && (isStock || soundsLikeExtension(routine.name)) };
    });
  }

  /** What SoftVector runs. Undefined if no routine is known to have this index. */
  atIndex(index: number): OutsideRoutine | undefined {
    const symbol = this.withValue('I_', index);
    if (symbol) return this.remembered(symbol, () => this.namedBy(symbol));
    const inferred = allRoutines().find(({ inferredIndex }) => inferredIndex === index);
    return inferred && this.remembered(inferred.name, () => this.described(inferred.name));
  }

  /** The routine that the code at `node` does nothing but jump to, as the manual's near wrappers do. */
  wrappedAt(node: number): OutsideRoutine | undefined {
    const { instructions, next, target, damaged } = this.graph;
    let index: number | undefined;
    for (let at = node, hops = 0; at !== NONE && !damaged[at] && hops < LONGEST_WRAPPER_CHAIN; hops++) {
      const statement = instructions[at];
      if (statement.form.mnemonic === 'LDI' && statement.values[0] === Z && index === undefined) {
        index = statement.values[1];
        at = next[at];
      } else if (statement.form.flow !== 'jump') {
        return undefined;
      } else if (target[at] !== NONE) {
        at = target[at];
      } else {
        const routine = this.targetOf(statement);
        if (index === undefined) return routine;
        return routine === SOFT_VECTOR ? this.atIndex(index) : undefined;
      }
    }
    return undefined;
  }

  private remembered(key: AsmSymbol | number | string, make: () => OutsideRoutine): OutsideRoutine {
    const routine = this.bySymbol.get(key) ?? make();
    this.bySymbol.set(key, routine);
    return routine;
  }

  /** Of two constants with one value, the one of which more is known. */
  private withValue(prefix: 'A' | 'I_', value: number): AsmSymbol | undefined {
    let symbols = this.byValue.get(prefix);
    if (!symbols) {
      this.byValue.set(prefix, (symbols = new Map()));
      for (const symbol of this.assembly.symbols.values()) {
        if (symbol.kind !== 'constant' || symbol.value === undefined || !symbol.name.startsWith(prefix)) continue;
        const other = symbols.get(symbol.value);
        if (!other || this.rankOf(symbol) > this.rankOf(other)) symbols.set(symbol.value, symbol);
      }
    }
    return symbols.get(value);
  }

  private rankOf(symbol: AsmSymbol | undefined): number {
    const routine = symbol && this.routines.ofSymbol(symbol.name);
    return routine?.contract ? HAS_CONTRACT : routine ? 1 : 0;
  }

  private namedBy(symbol: AsmSymbol): OutsideRoutine {
    const name = symbol.kind === 'label' ? symbol.name : symbol.name.replace(/^(?:A|I_)(?=.)/, '');
    const isListed = symbol.kind === 'constant' && this.routines.ofSymbol(symbol.name) !== undefined;
    const routine: OutsideRoutine = isListed ? this.described(name) : { name };
    const header = routine.header ?? (routine.system?.passed ? undefined : headerOf(this.assembly, symbol));
    return { ...routine, symbol, header };
  }

  private described(name: string): OutsideRoutine {
    const { contract, describedAt } = this.routines.find(name) ?? {};
    const header = this.routines.extra?.routines.find(({ place }) => place === describedAt)?.header;
    return { name, isSystem: true, system: contract, header };
  }
}
