// A first reading of the whole program, for what each name is: a line cannot be converted without knowing that.
import { registerNumber } from '../../assembler';
import { DEFAULT_MCU, type Mcu, parseMcu } from '../../avr/chips';
import { formsOf } from '../../avr/instructions';
import { fileNameOf } from '../../paths';
import { type ChipName, chipNames } from '../chip-names';
import { isAtmel, isGnu } from '../dialect';
import type { Includer } from '../draft';
import { evaluate, levelOf, type Node, tryParse } from '../expression';
import { type Line, textOf, type Token } from '../line';
import { expandedCall } from './functions';
import {
  assignmentOf,
  includedName,
  opensAtmelsData,
  type Segment,
  segmentOf,
  type Statement,
  statementOf,
} from './statement';

export interface Name {
  /** As it is to be written. */
  spelling: string;
  /** Its spellings as a label or in an assignment of GNU's. To GNU, `Count` and `count` are two names. */
  readonly exact: Set<string>;
  /** Its first spelling in an assignment of Atmel's. */
  atmels?: string;
  /** A label's segment. A `gnu` constant is from a line in our dialect, so a FLASH address in it counts bytes. */
  kind: Segment | 'constant' | 'gnu' | 'register' | 'conflict';
  definitions: number;
  /** How many of those are `.set`. */
  sets: number;
  /** The value of its only definition. */
  node?: Node;
  /** How tightly the text of a `#define` holds together. */
  level?: number;
}

export interface Macro {
  readonly body: Statement[];
  /** Its `.macro` line, its body and its end. */
  readonly lines: Line[];
  /** Its labels, which Atmel keeps to each call, by their names in lower case. */
  readonly labels: Map<string, Name>;
  readonly calls: Statement[];
  /** The names that it assigns and that its arguments are a part of, as in `.def @0 = r16`. */
  readonly assigns: { name: string; isRegister: boolean }[];
  /** The segments that it is called in, and the one that it changes to. */
  readonly segments: Set<Segment>;
  leaves?: Segment;
}

/** The chip that a device include or `.device` names: undefined if it is neither, and its name if it is not ours. */
export function chipOf(statement: Statement): Mcu | string | undefined {
  const text = includedName(statement);
  if (statement.key === '.device') return parseMcu(text) ?? text;
  const name = statement.key === '.include' && /^(?:(\w+)def\.inc|io(m\d+p?)\.def)$/i.exec(fileNameOf(text));
  if (!name || !/\d/.test(name[0])) return undefined;
  const chip = (name[1] ?? name[2]).replace(/^m(?=\d)/i, 'ATmega').replace(/^tn/i, 'ATtiny');
  return parseMcu(chip) ?? chip;
}

/** The names that a call of a macro assigns. */
export function assignedBy({ assigns }: Macro, { operands }: Statement): Macro['assigns'] {
  return assigns.map(({ name, isRegister }) => ({
    name: name.replace(/@(\d)/g, (_, digit) => textOf(operands[digit] ?? [])),
    isRegister,
  }));
}

export class Survey {
  readonly macros = new Map<string, Macro>();
  readonly macroAt = new Map<Line, Macro>();
  /** Each `.org` outside a macro. */
  readonly origins: { line: Line; segment: Segment; node: Node | undefined }[] = [];
  readonly mcu: Mcu;
  readonly chip: ReadonlyMap<string, ChipName>;
  /** By their names in lower case. Registers have a table of their own. */
  readonly symbols = new Map<string, Name>();
  readonly registers = new Map<string, Name>();
  /** The lines of each. */
  readonly files = new Set<readonly Line[]>();
  /** The lines in a `.dseg` or an `.eseg`, and those of the macros that are called there. */
  readonly inAtmelsData = new Set<Line>();
  /** Each `.dseg` and `.eseg` that has an instruction in it, as when it was pasted without its `.cseg`. */
  readonly unclosed = new Set<Line>();
  private readonly values = new Map<Name, number | undefined>();
  private segment: Segment = 'code';
  /** The `.dseg` or `.eseg` that is open. */
  private openData: Line | undefined;
  private macro: Macro | undefined;
  private named: Mcu | undefined;

  constructor(
    lines: readonly Line[],
    private readonly includer: Includer,
    mcu: Mcu | undefined,
  ) {
    this.read(lines);
    this.mcu = mcu ?? this.named ?? DEFAULT_MCU;
    this.chip = chipNames(this.mcu, 'atmel');
    this.avoidClashes();
  }

  /** Whether a macro is written in Atmel's dialect, or could be. */
  isAtmels({ lines }: Macro): boolean {
    return lines.some(isAtmel) || !lines.some(isGnu);
  }

  /** How to write a use of a register's or a constant's name that a line of Atmel's defines. */
  atmelsName(text: string): string | undefined {
    const key = text.toLowerCase();
    const [register, symbol] = [this.registers.get(key), this.symbols.get(key)];
    const isGnus = symbol?.exact.has(text) || this.chip.get(key)?.name === text;
    if (isGnus && register?.atmels !== text) return undefined;
    return register?.spelling ?? (symbol?.kind === 'constant' ? symbol.spelling : undefined);
  }

  /** A number that is the same wherever it is used. */
  valueOf(node: Node, depth = 0): number | undefined {
    return evaluate(node, (leaf) => {
      if (leaf.kind === 'call') {
        const expanded = expandedCall(leaf, (inner) => this.valueOf(inner, depth));
        return expanded && this.valueOf(expanded, depth);
      }
      const key = leaf.kind === 'name' ? leaf.text.toLowerCase() : '';
      const name = this.symbols.get(key);
      if (!name) {
        const { value, isVector } = this.chip.get(key) ?? {};
        return value && (isVector ? value * 2 : key === 'flashend' ? value >> 1 : value);
      }
      if (!this.values.has(name) && depth < 8) {
        this.values.set(name, undefined);
        if (name.definitions === 1 && name.node) this.values.set(name, this.valueOf(name.node, depth + 1));
      }
      return this.values.get(name);
    });
  }

  private read(lines: readonly Line[]): void {
    if (this.files.has(lines)) return;
    this.files.add(lines);
    this.includer.within(lines, () => lines.forEach((line) => this.note(line, statementOf(line))));
  }

  private define(table: Map<string, Name>, { text }: Pick<Token, 'text'>, kind: Name['kind'], node?: Node): void {
    const name: Name = table.get(text.toLowerCase()) ?? {
      spelling: text,
      exact: new Set(),
      kind,
      definitions: 0,
      sets: 0,
      node,
    };
    if (kind === 'constant' || kind === 'register') name.atmels ??= text;
    else name.exact.add(text);
    if (name.kind !== kind)
      name.kind = [name.kind, kind].every((each) => /gnu|constant/.test(each)) ? 'gnu' : 'conflict';
    name.definitions += this.macro ? 2 : 1;
    table.set(text.toLowerCase(), name);
  }

  private note(line: Line, statement: Statement): void {
    const { label, key, tokens } = statement;
    if (key === '.macro' && !this.macro) {
      this.macro = { body: [], lines: [], labels: new Map(), calls: [], assigns: [], segments: new Set() };
      this.macros.set(tokens[0]?.text.toLowerCase() ?? '', this.macro);
    } else this.macro?.body.push(statement);
    const { macro } = this;
    macro?.lines.push(line);
    if (macro) this.macroAt.set(line, macro);
    if (label) this.define(macro?.labels ?? this.symbols, label, macro ? (macro.leaves ?? 'code') : this.segment);
    if (key === '.endm' || key === '.endmacro') this.macro = undefined;

    const called = this.macros.get(key);
    called?.calls.push(statement);
    called?.segments.add(macro ? (macro.leaves ?? 'code') : this.segment);
    if (!macro && this.openData) this.noteData(line, statement, this.openData);
    const assigned = called && called !== macro ? assignedBy(called, statement) : [];
    this.includer.spend(4 * assigned.length);
    for (const { name, isRegister } of assigned) this.noteMadeName(name, isRegister);
    const segment = segmentOf(statement) ?? called?.leaves;
    if (segment && macro) macro.leaves = segment;
    else if (segment) this.segment = segment;
    if (segment && !macro) this.openData = opensAtmelsData(statement) ? line : undefined;
    if (key === '.org' && !macro) this.origins.push({ line, segment: this.segment, node: tryParse(tokens) });

    const assignment = assignmentOf(statement);
    if (assignment) this.noteAssignment(line, key, assignment.name, assignment.value);
    const chip = chipOf(statement);
    if (typeof chip === 'number') this.named ??= chip;
    const included = key === '.include' && !chip && this.includer.linesOf(includedName(statement), line);
    if (included) this.read(included);
  }

  private noteData(line: Line, { key }: Statement, opening: Line): void {
    if (!this.macros.has(key) && formsOf(key).length > 0) this.unclosed.add(opening);
    const pending = [line];
    for (const each of pending) {
      if (this.inAtmelsData.has(each)) continue;
      this.inAtmelsData.add(each);
      for (const inner of this.macros.get(statementOf(each).key)?.lines ?? []) pending.push(inner);
    }
  }

  private noteMadeName(text: string, isRegister: boolean): void {
    if (text.includes('@')) this.macro?.assigns.push({ name: text, isRegister });
    else if (isRegister) this.define(this.registers, { text }, 'register');
    else this.define(this.symbols, { text }, 'constant');
  }

  private noteAssignment(line: Line, key: string, name: Token, value: readonly Token[]): void {
    if (name.text.includes('@')) return this.noteMadeName(name.text, key === '.def');
    const text = value.length === 1 ? value[0].text.toLowerCase() : '';
    const isRegister = (text.length > 1 && registerNumber(text) !== undefined) || this.registers.has(text);
    if (key === '.def' || (key === '.define' && isRegister)) return this.define(this.registers, name, 'register');
    if (name.text === 'PROCESSOR') this.named ??= parseMcu(text);
    this.define(this.symbols, name, isGnu(line) ? 'gnu' : 'constant', tryParse(value));
    const symbol = this.symbols.get(name.text.toLowerCase())!;
    if (key === '.set' && !this.macro) symbol.sets++;
    if (line.tokens[0].text === '#' && symbol.node) symbol.level = levelOf(symbol.node);
  }

  /** GNU has one table of names, and lets a label take over a name that was assigned above it. */
  private avoidClashes(): void {
    for (const [key, name] of this.symbols) {
      const { name: theirs, definition } = this.chip.get(key) ?? {};
      const isLabel = name.kind !== 'constant' && name.kind !== 'gnu';
      if (isLabel && theirs === name.spelling && !definition) name.spelling += '_';
    }
    for (const [key, name] of this.registers) {
      const isTaken = this.symbols.has(key) || this.chip.get(key)?.name === name.spelling || /^[xyz]$/.test(key);
      if (isTaken) name.spelling += '_reg';
    }
    const numbered = new Set([...this.symbols.keys()].map((key) => key.replace(/\d+$/, '')));
    for (const name of [...this.macros.values()].flatMap(({ labels }) => [...labels.values()])) {
      let stem = name.spelling.replace(/_?%?$/, '_');
      while (numbered.has(stem.toLowerCase())) stem += '_';
      name.spelling = `${stem}\\@`;
    }
  }
}
