import type { Mcu } from '../../avr/chips';
import type { Expansion, Include, Place, Severity, StandIn, StandInUse, Statement } from '../assembly';
import { type Budget, LimitExceeded, LIMITS } from '../diagnostics/limits';
import { Problem, quoted, Reporter, type Site, type Span } from '../diagnostics/reporter';
import type { Loader } from '../sources/loader';
import type { Item, Source } from '../sources/parsed-file';
import type { Integer } from '../syntax/arithmetic';
import type { Expression, NameNode } from '../syntax/expression';
import { Scanner } from '../syntax/scanner';
import { Conditionals } from './conditionals';
import { Evaluator, type Stage } from './evaluator';
import { MacroTable } from './macro-table';
import { type Section, Sections } from './sections';
import { Binding, type Common, Formula, type SymbolEntry, SymbolTable } from './symbols';

/** A position in a list of statements. A block directive moves it past its body. */
export interface Cursor {
  readonly items: readonly Item[];
  /** Of the statement after the current one. */
  index: number;
  /** Assembles other statements at this point. */
  run(items: readonly Item[]): void;
}

/** A statement that has its size and its offset, and gets its address and its bytes when the layout is done. */
export type Emission = Statement & {
  readonly section: Section;
  offset: number;
  address: number;
  bytes: readonly number[];
  complete(pass: Pass, mcu: Mcu): void;
};

/** Something that a pass needs before it can know it, asked of the pass before. */
type Question = (pass: Pass) => number | undefined;

const NO_BINDINGS: readonly Binding[] = [];

/** The state of one run through the source. */
export class Pass {
  readonly report: Reporter;
  readonly symbols = new SymbolTable();
  readonly evaluator: Evaluator = new Evaluator(this);
  readonly conditionals = new Conditionals();
  readonly macros = new MacroTable();
  readonly sections: Sections = new Sections(
    (name, number) => this.assume((pass) => pass.sections.byName.get(name)?.startOf(number), 0) ?? 0,
  );
  readonly emissions: Emission[] = [];
  readonly commons = new Map<string, Common>();
  /** From `.comm` and `.lcomm`. */
  readonly variables: { symbol: SymbolEntry; size: number; place: Place }[] = [];
  /** Assignments that wait for something defined further on. */
  readonly lateBindings: Binding[] = [];
  /** The same for `.org` and `.skip`, with the values that they turned out to have. */
  readonly lateSizes: { formula: Formula; isOrigin: boolean; value?: number }[] = [];
  /** To run once every symbol is known. */
  readonly checks: (() => void)[] = [];
  readonly standIns = new Map<string, StandInUse>();
  readonly files = new Set<Source>();
  readonly includes = new Map<string, Include>();
  /** Files that were left out because of an error. */
  readonly excusedFiles = new Set<Source>();
  readonly openFiles: Source[] = [];
  /** The last `PROCESSOR =`, and the first include that names a chip. */
  processor: Formula | undefined;
  includedChip: { mcu: Mcu; place: Place } | undefined;

  /** The statement being assembled. */
  item!: Item;
  expansion: Expansion | undefined;

  /** Set by `.exitm` and `.end`. */
  leaving: 'expansion' | 'source' | undefined;
  /** The source is in another dialect, so an undefined name says nothing new. */
  namesAreMissing = false;
  undefinedSeverity: Severity = 'error';

  private outputBytes = 0;
  private readonly assumptions: { question: Question; fallback?: number; answer?: number; place: Place }[] = [];

  constructor(
    readonly loader: Loader,
    readonly budget: Budget,
    readonly forcedMcu: Mcu | undefined,
    private previous: Pass | undefined,
  ) {
    this.report = new Reporter(budget);
  }

  get site(): Site {
    return { place: this.item.place, expansion: this.expansion };
  }

  siteOf({ start, end }: Span): Site {
    return { place: this.item.locate(start, end), expansion: this.expansion };
  }

  reportProblem({ code, message, span, replacement }: Problem): void {
    const site = span ? this.siteOf(span) : this.site;
    this.report.error(code, message, site, replacement === undefined ? undefined : { replacement });
  }

  /** Reads the current statement's operands, or recalls them from an earlier pass or assembly. */
  operands<Parsed>(read: (scanner: Scanner) => Parsed): Parsed {
    const { statement } = this.item;
    if (statement.operands === undefined) {
      const scanner = new Scanner(statement.text, statement.nameEnd, statement.encoding);
      const parsed = read(scanner);
      scanner.expectEnd();
      statement.operands = parsed;
    }
    return statement.operands as Parsed;
  }

  /** Notes a use of a symbol. */
  refer(name: string): SymbolEntry {
    const symbol = this.symbols.entry(name);
    symbol.used = true;
    return symbol;
  }

  bind(expression: Expression): Formula {
    this.budget.spend(expression.terms);
    return new Formula(expression, this.bindingsOf(expression, 0), this.item, this.expansion, this.symbols.clock);
  }

  private bindingsOf({ names }: Expression, aliasDepth: number): readonly Binding[] {
    if (names.length === 0) return NO_BINDINGS;
    const bindings = new Array<Binding>(names.length);
    for (let index = 0; index < names.length; index++) bindings[index] = this.bindingOf(names[index], aliasDepth);
    return bindings;
  }

  private bindingOf(node: NameNode, aliasDepth: number): Binding {
    if (node.refers === 'here') return new Binding(undefined).set(this.sections.current.offset, this.sections.fragment);
    if (node.refers !== 'symbol')
      return this.symbols.numericLabel(node.name)[node.refers === 'forward' ? 'next' : 'last'];
    const symbol = this.refer(node.name);
    // Past the limit lies a cycle, which the definition's own binding reports.
    if (!symbol.alias?.bindings.length || aliasDepth > LIMITS.expressionDepth) return symbol.binding;
    const { expression, item, expansion } = symbol.alias;
    this.budget.spend(4 * expression.terms);
    const binding = new Binding(symbol);
    const bindings = this.bindingsOf(expression, aliasDepth + 1);
    // No name in an alias counts as known early, however long ago it was defined.
    this.defer(binding, new Formula(expression, bindings, item, expansion, -1));
    return binding;
  }

  /** Gives a binding its value now if that is possible, and otherwise later. */
  assign(binding: Binding, formula: Formula): void {
    binding.assigned = formula;
    const value = this.evaluator.evaluate(formula, 'fold');
    if (value === undefined) this.defer(binding, formula);
    else binding.set(value, this.evaluator.fragment, this.evaluator.standIns);
  }

  private defer(binding: Binding, formula: Formula): void {
    this.budget.spend(4);
    binding.state = 'late';
    binding.formula = binding.assigned = formula;
    this.lateBindings.push(binding);
  }

  /** A number that is needed at once. If there is none, the reason is reported when the pass ends. */
  tryConstant(formula: Formula, stage: Stage): Integer | undefined {
    const value = this.evaluator.evaluate(formula, stage);
    if (value !== undefined && !this.evaluator.fragment) return value;
    if (this.evaluator.missing) this.evaluator.missing.excused ??= false;
    this.budget.spend(10);
    this.checks.push(() => {
      if (this.evaluator.evaluate(formula, 'final') === undefined) return;
      const label = this.evaluator.fragment && formula.symbols.find(({ address }) => address)?.name;
      const advice = this.evaluator.fragment
        ? `A label is not one${label ? `, but A${label} is` : ''}.`
        : 'Define what it depends on above this line.';
      this.report.error('not-constant', `${quoted(formula.text)} must be a known constant here. ${advice}`, formula);
    });
    return undefined;
  }

  /** A number that decides what is assembled, or where. */
  constant(expression: Expression, stage: Stage = 'now'): number | undefined {
    const value = this.tryConstant(this.bind(expression), stage);
    if (value === undefined) return undefined;
    this.dependOn(this.evaluator.standIns, this.item.place);
    return Number(value);
  }

  /** Notes that the image depends on stand-ins. */
  dependOn(standIns: readonly StandIn[], place: Place): void {
    for (const standIn of standIns)
      if (!this.standIns.has(standIn.name)) this.standIns.set(standIn.name, { ...standIn, place });
  }

  /** Claims the next bytes of the current section, and gives their offset. */
  reserve(size: number): number {
    if ((this.outputBytes += size) > LIMITS.outputBytes) {
      throw new LimitExceeded(
        `The program has more than the limit of ${LIMITS.outputBytes >> 10} KB, which no chip could hold.`,
      );
    }
    this.budget.spend(4 + (size >> 4));
    const { current } = this.sections;
    current.offset += size;
    return current.offset - size;
  }

  assume(question: Question, fallback?: number): number | undefined {
    const answer = (this.previous && question(this.previous)) ?? fallback;
    this.budget.spend(4);
    this.assumptions.push({ question, fallback, answer, place: this.item.place });
    return answer;
  }

  /** The value of an `A` name that nothing has assigned so far. */
  assumeAddress(name: string): number | undefined {
    if (name[0] !== 'A') return undefined;
    return this.assume(({ symbols }) => {
      const symbol = symbols.entries.get(name);
      return symbol?.kind === 'address' ? Number(symbol.binding.value) : undefined;
    });
  }

  /** Once the layout is done: the place of an assumption that it proves wrong. */
  wrongAssumption(): Place | undefined {
    this.previous = undefined;
    return this.assumptions.find(({ question, fallback, answer }) => (question(this) ?? fallback) !== answer)?.place;
  }
}
