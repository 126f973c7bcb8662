// Operands. Atmel's code labels, PC and jump targets count words, and GNU's count bytes.
import { quoted, registerNumber } from '../../assembler';
import { hexDigits } from '../../numbers';
import { answered, type Definedness, testedName } from '../conditionals';
import type { Draft } from '../draft';
import {
  atom,
  joined,
  levelOf,
  type Node,
  numberValue,
  parse,
  type Piece,
  Printer,
  TIGHTEST,
  ungrouped,
} from '../expression';
import { refuse, textOf, type Token } from '../line';
import { expandedCall, FIELDS } from './functions';
import { doubledIn, inBytes, type Parameter } from './parameters';
import type { Segment, Slot } from './statement';
import type { Macro, Name, Survey } from './survey';

/** Where the operands stand. */
export interface Scope {
  readonly survey: Survey;
  readonly draft: Draft;
  readonly segment: Segment;
  readonly macro: Macro | undefined;
  /** Some of the program is in GNU's dialect. */
  readonly isMixed: boolean;
  readonly parameters: readonly Parameter[];
  /** How far `.` is past Atmel's PC; undefined where that cannot be said. */
  readonly pastPc: number | undefined;
  definedness(name: string): Definedness;
  /** Puts a label on the line, and gives its name. */
  labelHere(): string;
  /** Whether a name, in lower case, is defined only further on. */
  isForward(key: string): boolean;
}

const TWO = atom('2');
const MODIFIERS: Partial<Record<Slot, RegExp>> = { value: /./, byte: /^(lo|hi|hh)8$/ };
const RANGES: Partial<Record<Slot, [lowest: number, highest: number, cut: string]>> = {
  value: [-255, 255, 'low'],
  mask: [0, 255, 'low'],
  byte: [-128, 255, 'low'],
  word: [-32768, 65535, 'lwrd'],
};

function numberText(text: string): string {
  if (numberValue(text) === undefined && !/^(0x|\$)[\da-f]+$/i.test(text))
    refuse(`${quoted(text)} is not a whole number, and GNU's expressions have no others.`);
  if (!/^0\d/.test(text)) return text.replace('$', '0x').replaceAll('_', '');
  if (Number(text) > 9 && numberValue(text) !== Number(text))
    refuse(`${text} is octal to Atmel's assembler, and decimal to avra. Write it without the 0.`);
  return String(Number(text));
}

/** Twice a number, written as it was. */
function doubledText(text: string): string {
  const doubled = Number(numberText(text)) * 2;
  const digits = /^(?:0x|\$)(.+)/i.exec(text)?.[1];
  if (digits === undefined) return String(doubled);
  return `0x${/[a-f]/.test(digits) ? hexDigits(doubled, digits.length).toLowerCase() : hexDigits(doubled, digits.length)}`;
}

export class OperandPrinter extends Printer {
  /** Labels are written as their `A` names, which are plain numbers. */
  private asConstants = false;

  constructor(private readonly scope: Scope) {
    super();
  }

  operand(tokens: readonly Token[], slot: Slot): string {
    if (slot === 'reg') return this.register(tokens);
    if (slot === 'pointer') return this.pointer(tokens);
    const node = this.fitted(parse(tokens), slot);
    if (slot === 'target' || slot === 'destination') return this.address(node, true).text;
    const field = node.kind === 'call' ? FIELDS[node.name] : undefined;
    if (node.kind === 'call' && field?.modifier && MODIFIERS[slot]?.test(field.modifier))
      return `${field.modifier}(${this.modified(node.inner, slot === 'value', field.shift < 16)})`;
    if (slot === 'word' && this.countsWords(node) && this.linkable(node, true))
      return `pm(${this.address(ungrouped(node), true).text})`;
    return (slot === 'address' || slot === 'word' ? this.address(node, false) : this.constant(node)).text;
  }

  /** With labels as they are if the linker can work it out, and else with their `A` names. */
  address(node: Node, isWords: boolean): Piece {
    this.asConstants = !this.linkable(node, isWords);
    return isWords ? this.bytes(node) : this.value(node);
  }

  constant(node: Node, isWords = false): Piece {
    // The length of what ends here needs no label of its own.
    const isLength = !isWords && /^pc$/i.test(this.firstName(node)) && this.labelsIn(node, false)?.length === 0;
    this.asConstants = !isLength;
    return isWords ? this.bytes(node) : this.value(node);
  }

  /** For a condition. */
  constants(): this {
    this.asConstants = true;
    return this;
  }

  /** A name as the program defines it, with a macro's parameters filled in. */
  spelt(text: string, table: ReadonlyMap<string, Name> = this.scope.survey.symbols): string {
    const { macro, parameters } = this.scope;
    const key = text.toLowerCase();
    const name = macro?.labels.get(key) ?? table.get(key);
    const spelling = (!macro?.labels.has(key) && this.spellingAmongOurs(text, name)) || (name?.spelling ?? text);
    return spelling.replace(/@(\d)(?=(\w)?)/g, (_, digit, next) => {
      const { name } = parameters[digit] ?? refuse(`@${digit} is outside any macro.`);
      return `\\${name}${next ? '\\()' : ''}`;
    });
  }

  /** Whether it is a label, or one with something added. */
  isPlace(node: Node): boolean {
    return this.labelsIn(node, false)?.length !== 0;
  }

  chipName(name: string): string {
    this.scope.draft.needs.set(name, '');
    return name;
  }

  isRegister(tokens: readonly Token[]): boolean {
    const text = tokens.at(-1)?.text.toLowerCase() ?? '';
    if (tokens.length === 3 ? tokens[1].text !== ':' : tokens.length !== 1) return false;
    return this.scope.survey.registers.has(text) || (registerNumber(text) !== undefined && !this.nameOf(text));
  }

  isPointer(tokens: readonly Token[]): boolean {
    return /^-?[xyz](\+|$)/i.test(tokens.map(({ text }) => text).join('')) && !this.nameOf(tokens[0].text);
  }

  /** In a program with lines of GNU's, two names may differ only by their letter case. Each then stays itself. */
  private spellingAmongOurs(text: string, name: Name | undefined): string | undefined {
    if (!name || !this.scope.isMixed) return undefined;
    const spellings = new Set([...name.exact, name.atmels ?? []].flat());
    if (spellings.size < 2) return undefined;
    if (spellings.has(text)) return text;
    return name.atmels ?? refuse(`${text} could be ${[...spellings].join(' or ')}. Write the one that is meant.`);
  }

  private register(tokens: readonly Token[]): string {
    const low = tokens.length === 3 && tokens[1].text === ':' ? tokens.slice(2) : tokens;
    const { registers } = this.scope.survey;
    const text = low.length === 1 ? low[0].text : '';
    if (registers.has(text.toLowerCase())) return this.spelt(text, registers);
    return registerNumber(text) === undefined ? this.constant(parse(low)).text : text;
  }

  private pointer(tokens: readonly Token[]): string {
    const offset = tokens.findIndex(({ text }) => text === '+') + 1 || tokens.length;
    const pointer = this.spelt(textOf(tokens.slice(0, offset)), new Map());
    if (offset === tokens.length) return pointer;
    return pointer + tokens[offset].gap + this.constant(parse(tokens.slice(offset))).text;
  }

  /** Atmel's assembler keeps the low bits of what is too large. */
  private fitted(node: Node, slot: Slot): Node {
    const [lowest, highest, name] = RANGES[slot] ?? [];
    const value = name && this.scope.survey.valueOf(node);
    const fits = typeof value !== 'number' || (value >= lowest! && value <= highest!);
    const isInverted = node.kind === 'unary' && node.operator === '~';
    const mayBeNegative = (slot === 'mask' || slot === 'byte') && value === undefined && isInverted;
    return fits && !mayBeNegative ? node : { kind: 'call', name: name!, inner: ungrouped(node) };
  }

  /** The inside of `lo8()` and its kin. The linker marks a data address in the bits above 16. */
  private modified(node: Node, inInstruction: boolean, isLow: boolean): string {
    const isNegated = inInstruction && node.kind === 'unary' && node.operator === '-';
    const inner = ungrouped(isNegated ? node.inner : node);
    const isWords = inInstruction && this.countsWords(inner) && this.linkable(inner, true);
    if (
      isWords ||
      (this.labelsIn(inner, false)?.length === 1 && (isLow || this.labelsIn(inner, false)![0] === 'code'))
    ) {
      const { text } = this.address(inner, isWords);
      const address = isWords ? `pm(${text})` : text;
      if (!address.startsWith('-(')) return isNegated ? `-(${address})` : address;
    }
    const { text } = this.constant(ungrouped(node));
    // GNU takes `lo8(-(` for a modifier of its own, which must then end with `))`.
    return inInstruction && !isNegated && text.startsWith('-(') ? `(${text})` : text;
  }

  private nameOf(text: string): Name | undefined {
    const key = text.toLowerCase();
    return this.scope.macro?.labels.get(key) ?? this.scope.survey.symbols.get(key);
  }

  private parameterOf(text: string): Parameter | undefined {
    return /^@\d$/.test(text) ? this.scope.parameters[Number(text[1])] : undefined;
  }

  private firstName(node: Node): string {
    if (node.kind === 'binary') return this.firstName(node.left);
    return 'inner' in node ? this.firstName(node.inner) : node.text;
  }

  /** The segment of a label or of PC. */
  private segmentOf(text: string): Segment | undefined {
    const { kind = /^pc$/i.test(text) ? this.scope.segment : undefined } = this.nameOf(text) ?? {};
    return kind === 'code' || kind === 'sram' || kind === 'eeprom' ? kind : undefined;
  }

  /** Whether it is a word address, or one with something added. */
  private countsWords(node: Node): boolean {
    if (node.kind === 'group') return this.countsWords(node.inner);
    if (node.kind === 'binary')
      return '+-'.includes(node.operator) && (this.countsWords(node.left) || this.countsWords(node.right));
    if (node.kind !== 'name') return false;
    const parameter = this.parameterOf(node.text);
    return parameter ? inBytes(parameter) : this.segmentOf(node.text) === 'code';
  }

  private linkable(node: Node, isWords: boolean): boolean {
    return this.labelsIn(node, isWords) !== undefined;
  }

  /**
   * The segment of the one label that is left in a sum, in a list; undefined if the linker could not work the sum out.
   * With `isWords`, the sum is to be written in bytes.
   */
  private labelsIn(node: Node, isWords: boolean): Segment[] | undefined {
    const none = (...parts: Node[]): Segment[] | undefined =>
      parts.every((part) => this.labelsIn(part, false)?.length === 0) ? [] : undefined;
    if (node.kind === 'group') return this.labelsIn(node.inner, isWords);
    if ('inner' in node) return testedName(node) ? [] : none(node.inner);
    if (node.kind === 'name') {
      const parameter = this.parameterOf(node.text);
      if (parameter) return parameter.needsConstant ? [] : [inBytes(parameter) ? 'code' : 'sram'];
      const segment = this.segmentOf(node.text);
      return segment ? (isWords === (segment === 'code') ? [segment] : undefined) : [];
    }
    if (node.kind !== 'binary') return [];
    const doubled = doubledIn(node);
    if (doubled && !isWords && this.countsWords(doubled)) return this.labelsIn(doubled, true);
    if (!'+-'.includes(node.operator)) return none(node.left, node.right);
    const inWords = isWords || this.isDistance(node);
    const [left, right] = [this.labelsIn(node.left, inWords), this.labelsIn(node.right, inWords)];
    if (!left || !right) return undefined;
    if (right.length === 0) return inWords === isWords || left.length === 0 ? left : undefined;
    if (node.operator === '+') return left.length === 0 ? right : undefined;
    return left[0] === right[0] ? [] : undefined;
  }

  private isDistance(node: Node): boolean {
    return (
      node.kind === 'binary' && node.operator === '-' && this.countsWords(node.left) && this.countsWords(node.right)
    );
  }

  /** A label or PC, in bytes. */
  private place(text: string, offset = 0): Piece {
    const { pastPc, survey } = this.scope;
    if (this.nameOf(text)) {
      const name = this.spelt(text);
      if (!this.asConstants) return atom(name);
      const key = `a${name.toLowerCase()}`;
      if ((survey.symbols.get(key)?.spelling ?? survey.chip.get(key)?.name) === `A${name}`)
        refuse(`This needs A${name} for the address of ${name}, but that name is taken. Rename the label.`);
      return atom(`A${name}`);
    }
    if (pastPc === undefined) refuse('PC would stand for another address here. Use a label.');
    if (this.asConstants) return atom(`A${this.scope.labelHere()}`);
    const distance = offset - pastPc;
    return distance === 0
      ? atom('.')
      : joined(atom('.'), distance < 0 ? '-' : '+', atom(String(Math.abs(distance))), ['', '']);
  }

  /** Twice the value. */
  private bytes(node: Node): Piece {
    if (node.kind === 'number') return atom(doubledText(node.text));
    if (node.kind === 'group') return this.bytes(node.inner);
    if (node.kind === 'binary' && '+-'.includes(node.operator)) {
      const { left, operator, right } = node;
      const isPc = left.kind === 'name' && /^pc$/i.test(left.text) && !this.nameOf('pc') && !this.asConstants;
      if (isPc && right.kind === 'number') return this.place('pc', Number(operator + Number(doubledText(right.text))));
      return joined(this.bytes(left), operator, this.bytes(right), node.gaps);
    }
    if (node.kind === 'name') {
      const { text } = node;
      const { survey } = this.scope;
      const chipName = this.nameOf(text) ? undefined : survey.chip.get(text.toLowerCase());
      if (this.segmentOf(text) === 'code') return this.place(text);
      if (chipName?.isVector) return joined(atom(this.chipName(chipName.name)), '*', atom('4'));
      // What is defined elsewhere, or in our dialect, is taken as a label or as a byte address.
      const kind = this.nameOf(text)?.kind ?? (chipName || this.segmentOf(text) ? 'constant' : 'gnu');
      const parameter = this.parameterOf(text);
      if (parameter)
        return inBytes(parameter) ? atom(this.spelt(text)) : joined(atom(`(${this.spelt(text)})`), '*', TWO);
      if (kind === 'gnu') return this.named(text);
    }
    return joined(this.value(node), '*', TWO);
  }

  private named(text: string): Piece {
    const { survey, draft } = this.scope;
    const key = text.toLowerCase();
    const name = this.nameOf(text);
    if (name?.kind === 'conflict') refuse(`${text} is defined as more than one kind of thing.`);
    if (this.segmentOf(text)) return this.place(text);
    if (name?.kind === 'constant' && name.sets > 1 && this.scope.isForward(key))
      refuse(`${text} is set more than once further on, and the assemblers differ on which value it has here.`);
    if (name || text.includes('@')) return atom(this.spelt(text));
    if (survey.registers.has(key)) return atom(this.spelt(text, survey.registers));
    const chipName = survey.chip.get(key);
    if (!chipName) {
      if (!(text[0] === 'A' && this.segmentOf(text.slice(1)))) draft.unknown.push(text);
      return atom(text);
    }
    draft.needs.set(chipName.name, chipName.definition ?? '');
    if (key === 'flashend') return joined(atom(chipName.name), '/', TWO);
    return chipName.isVector ? joined(atom(chipName.name), '*', TWO) : atom(chipName.name);
  }

  private refuseRegrouping(node: Node, level: number): void {
    if (node.kind === 'name' && (this.nameOf(node.text)?.level ?? TIGHTEST) < level)
      refuse(`${node.text} is text to Atmel's assembler, and a value to avra. Put brackets in its #define.`);
  }

  protected special(node: Node): Piece | undefined {
    const { survey, draft } = this.scope;
    if (node.kind === 'number') return atom(numberText(node.text));
    if (node.kind === 'character' && node.text === "'\\'") return atom("'\\\\'");
    if (node.kind === 'name')
      return this.countsWords(node) ? joined(this.bytes(node), '/', TWO) : this.named(node.text);
    if (node.kind === 'call') {
      const tested = testedName(node);
      if (tested) return answered(draft, tested, this.scope.definedness(tested).truth);
      const expanded = expandedCall(node, (inner) => survey.valueOf(inner));
      const piece = expanded && this.value(expanded);
      if (piece && node.name === 'log2') draft.remark(`log2(${this.value(node.inner).text}) is ${piece.text}.`);
      // Always in brackets, as a reader who thinks in C would misread `a & 0xFF + 1`.
      return piece && (piece.level === TIGHTEST ? piece : { ...piece, level: 0 });
    }
    if (node.kind === 'binary') this.refuseRegrouping(node.left, levelOf(node));
    if (node.kind === 'binary')
      this.refuseRegrouping(node.right, levelOf(node) + Number(!'+|&'.includes(node.operator)));
    if (node.kind === 'unary') this.refuseRegrouping(node.inner, TIGHTEST);
    if (this.isDistance(node)) return joined(this.bytes(node), '/', TWO);
    const doubled = doubledIn(node);
    if (!doubled) return undefined;
    if (this.countsWords(doubled)) return this.bytes(doubled);
    const before = draft.unknown.length;
    this.value(doubled);
    const [unknown] = draft.unknown.splice(before);
    if (unknown)
      refuse(`${unknown} is not defined here. If it is a label in FLASH, it now counts bytes: do not double it.`);
    return undefined;
  }
}
