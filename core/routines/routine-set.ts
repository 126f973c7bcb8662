import type { AsmSymbol, Place } from '../assembler';
import { findRoutine, type Routine, allRoutines } from '../mirtos';
import { describedRoutine } from './contract';
import type { ExtraRoutines } from './extra-routines';
import { isListed, routineNameOf, usersComment, type VendorNumbers } from './vendor-numbers';

/** A routine of MIRTOS, with all that we and the user know of it. */
export interface SystemRoutine {
  readonly name: string;
  /** Ours, with the user's description laid over it. Absent if only its name is known. */
  readonly contract: Routine | undefined;
  /** `AName` and `I_Name`, as the program has them or would have if it included the user's files. */
  readonly address: AsmSymbol | undefined;
  readonly index: AsmSymbol | undefined;
  /** What the user's Addresses or Indices file says of it. */
  readonly comment: string | undefined;
  /** Its label in ExtraRoutines.Asm. */
  readonly describedAt: Place | undefined;
  /** The address of its code in `RoutineSet.extra`, which the emulator runs in place of any model. */
  readonly body: number | undefined;
}

/** The routines that one program can call: ours, those in the user's .Def files, and those of ExtraRoutines.Asm. */
export class RoutineSet {
  private readonly found = new Map<string, SystemRoutine>();

  constructor(
    private readonly numbers: () => VendorNumbers,
    /** Absent if the user has no such file. */
    readonly extra: ExtraRoutines | undefined,
  ) {}

  /** The catalogue's first, in its order. */
  get all(): SystemRoutine[] {
    const listed = [...this.numbers().keys()].flatMap((symbol) => routineNameOf(symbol) ?? []);
    return [...new Set([...allRoutines().map(({ name }) => name), ...listed].flatMap((name) => this.find(name) ?? []))];
  }

  /** The user's own numbers for routines, variables and bits, by symbol. */
  get definitions(): Map<string, number> {
    return new Map([...this.numbers()].flatMap(([name, { isUsers, value }]) => (isUsers ? [[name, value]] : [])));
  }

  /** By its bare name or an alias: `msTimerWORD`. */
  find(spelling: string): SystemRoutine | undefined {
    const name = findRoutine(spelling)?.name ?? spelling;
    if (!this.found.has(name) && isListed(name, this.numbers())) this.found.set(name, this.gather(name));
    return this.found.get(name);
  }

  /** By the symbol for its address or index: `AmsTimerWORD` or `I_msTimerWORD`. */
  ofSymbol(symbol: string): SystemRoutine | undefined {
    const name = routineNameOf(symbol);
    return name === undefined ? undefined : this.find(name);
  }

  private gather(name: string): SystemRoutine {
    const ours = findRoutine(name);
    const spellings = [name, ...(ours?.aliases ?? [])];
    const [address, index] = ['A', 'I_'].map((prefix) => {
      const found = spellings.flatMap((each) => this.numbers().get(prefix + each) ?? []);
      return found.find(({ isUsers }) => isUsers) ?? found.at(0);
    });
    const comment = usersComment(address) ?? usersComment(index);
    const extra = this.extra?.routines.find((each) => spellings.includes(each.name));
    return {
      name,
      contract: extra?.header ? describedRoutine(name, extra.header, ours, comment) : ours,
      address: address?.symbol,
      index: index?.symbol,
      comment,
      describedAt: extra?.place,
      body: extra?.body,
    };
  }
}
