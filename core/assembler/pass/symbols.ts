import type { AsmSymbol, Expansion, Memory, Operand, Place, StandIn, Term } from '../assembly';
import { placeKey, type Site } from '../diagnostics/reporter';
import type { Item } from '../sources/parsed-file';
import type { Integer } from '../syntax/arithmetic';
import type { Expression } from '../syntax/expression';
import type { Fragment } from './sections';
import { termOf } from './terms';

export const NO_STAND_INS: readonly StandIn[] = [];

export function unionOf(first: readonly StandIn[], second: readonly StandIn[]): readonly StandIn[] {
  if (second.length === 0 || first === second) return first;
  return first.length === 0 ? second : [...new Set([...first, ...second])];
}

/**
 * One value of a name. A use holds on to the binding of its moment, so a later `=` does not affect it, and a use
 * before any definition holds the binding that the first definition will fill in.
 */
export class Binding {
  /** `late` waits for something defined further on; `failed` has had its error reported. */
  state: 'unset' | 'known' | 'late' | 'resolving' | 'failed' = 'unset';
  /** With a fragment, an offset in that fragment's section. */
  value: Integer = 0;
  fragment: Fragment | undefined = undefined;
  /** What a `late` binding is computed from. It stays, to show that the value was not known on its own line. */
  formula: Formula | undefined = undefined;
  /** The right side of its assignment, late or not. */
  assigned: Formula | undefined = undefined;
  standIns = NO_STAND_INS;
  /** `SymbolTable.clock` when it was defined. It is 0 for `A` names, which count as defined before the first line. */
  time = 0;

  constructor(readonly symbol: SymbolEntry | undefined) {}

  get linkedValue(): number | undefined {
    return this.state === 'known' ? Number(this.value) + (this.fragment?.section.address ?? 0) : undefined;
  }

  set(value: Integer, fragment: Fragment | undefined, standIns = NO_STAND_INS): this {
    this.state = 'known';
    this.value = value;
    this.fragment = fragment;
    this.standIns = standIns;
    return this;
  }
}

const NO_PLACES: readonly Place[] = [];

/** A counter may be set thousands of times, and the editor asks for its definitions at each use. */
const manyDefinitions = new WeakMap<object, { count: number; places: readonly Place[] }>();

/** The name starts a label or an assignment, and follows a directive. */
function placeOfName(item: Item, name: string): Place {
  const { kind, text, start, nameEnd } = item.statement;
  const column = kind === 'word' ? text.indexOf(name, nameEnd) : start;
  return item.locate(column, column + name.length);
}

export class SymbolEntry implements AsmSymbol {
  kind: AsmSymbol['kind'] = 'constant';
  value: number | undefined = undefined;
  memory: Memory | undefined = undefined;
  standIns = NO_STAND_INS;
  label: SymbolEntry | undefined = undefined;
  address: SymbolEntry | undefined = undefined;

  used = false;
  isUsers = false;

  binding: Binding = new Binding(this);
  /** A label, or set by `.equiv` or `.eqv`. */
  fixed = false;
  /** The expression of `.eqv`, which is read afresh at each use. */
  alias: Formula | undefined = undefined;
  /** The stand-ins in conditions that decide whether it is assigned. */
  guards = NO_STAND_INS;
  /** Its definition is in a line that failed, so its uses are not news. False if its absence is what made one fail. */
  excused: boolean | undefined = undefined;
  /** It is 0 only because it is weak. */
  isWeakZero = false;
  /** Most symbols have one, so a list is made only for a second. */
  private definers: Item | Set<Item> | undefined = undefined;

  constructor(readonly name: string) {}

  get defined(): boolean {
    return this.binding.state !== 'unset';
  }

  get isDefinedInSource(): boolean {
    return this.definers !== undefined;
  }

  addDefinition(item: Item): void {
    this.isUsers ||= item.origin.standIns === undefined;
    if (this.definers instanceof Set) this.definers.add(item);
    else this.definers = this.definers === undefined || this.definers === item ? item : new Set([this.definers, item]);
  }

  get definitions(): readonly Place[] {
    const { definers, name } = this;
    if (!(definers instanceof Set)) return definers ? [placeOfName(definers, name)] : NO_PLACES;
    let known = manyDefinitions.get(definers);
    if (known?.count !== definers.size) {
      const all = [...definers].map((item) => placeOfName(item, name));
      known = { count: definers.size, places: [...new Map(all.map((place) => [placeKey(place), place])).values()] };
      manyDefinitions.set(definers, known);
    }
    return known.places;
  }

  get firstDefinition(): Place | undefined {
    const [first] = this.definers instanceof Set ? this.definers : [this.definers];
    return first && placeOfName(first, this.name);
  }
}

export class SymbolTable {
  readonly entries = new Map<string, SymbolEntry>();
  readonly labels: SymbolEntry[] = [];
  /** Named by `.weak` and by `.local`. */
  readonly weak = new Set<SymbolEntry>();
  /** The targets of `.weakref`, which are weak unless they are also used by their own names. */
  readonly weaklyAliased = new Set<SymbolEntry>();
  readonly local = new Set<SymbolEntry>();
  private readonly numeric = new Map<string, { last: Binding; next: Binding }>();

  /** Counts definitions. */
  clock = 0;

  /** The binding for a new definition to fill in. */
  rebind(symbol: SymbolEntry): Binding {
    if (symbol.defined) symbol.binding = new Binding(symbol);
    symbol.binding.time = ++this.clock;
    return symbol.binding;
  }

  /** Notes that a line which would have defined a name has failed. */
  excuse(name: string, isLabel = false): void {
    this.entry(name).excused ??= true;
    if (isLabel) this.excuse(`A${name}`);
  }

  defineNumericLabel(name: string, offset: number, fragment: Fragment | undefined): void {
    const pair = this.numericLabel(name);
    pair.last = pair.next.set(offset, fragment);
    pair.last.time = ++this.clock;
    pair.next = new Binding(undefined);
  }

  entry(name: string): SymbolEntry {
    let entry = this.entries.get(name);
    if (!entry) this.entries.set(name, (entry = new SymbolEntry(name)));
    return entry;
  }

  /** The two labels that `1b` and `1f` mean just now. */
  numericLabel(name: string): { last: Binding; next: Binding } {
    let pair = this.numeric.get(name);
    if (!pair) this.numeric.set(name, (pair = { last: new Binding(undefined), next: new Binding(undefined) }));
    return pair;
  }
}

/** An expression as met at one point of a pass, with each name tied to the binding it had there. */
export class Formula implements Operand, Site {
  known = false;
  needsLinker = false;
  private tree: Term | undefined = undefined;

  constructor(
    readonly expression: Expression,
    /** Parallel to `expression.names`. */
    readonly bindings: readonly Binding[],
    readonly item: Item,
    readonly expansion: Expansion | undefined,

    /** `SymbolTable.clock` at that point. */
    readonly time: number,
  ) {}

  get place(): Place {
    return this.item.locate(this.expression.start, this.expression.end);
  }

  get symbols(): SymbolEntry[] {
    const symbols: SymbolEntry[] = [];
    for (const { symbol } of this.bindings) if (symbol?.defined) symbols.push(symbol);
    return symbols;
  }

  get term(): Term {
    return (this.tree ??= termOf(this));
  }

  get text(): string {
    return this.item.statement.text.slice(this.expression.start, this.expression.end);
  }
}

/** A variable declared with `.comm`. */
export interface Common {
  readonly symbol: SymbolEntry;
  readonly size: number;
  readonly alignment: number;
}
