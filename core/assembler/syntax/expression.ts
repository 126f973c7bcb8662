import { LIMITS } from '../diagnostics/limits';
import { Problem, quoted, type Span } from '../diagnostics/reporter';
import { type BinaryOperator, type Integer, PRECEDENCE, type UnaryOperator, wrapped } from './arithmetic';
import { endOfBlanks, endOfName, isDigit } from './characters';
import { integerValue, readCharacter } from './literals';
import { type AppliedModifier, MODIFIERS } from './modifiers';
import type { Scanner, Word } from './scanner';

export interface NameNode extends Word {
  readonly kind: 'name';
  /** Its position in `Expression.names`. */
  readonly index: number;
  /** `here` is `.`; `forward` and `backward` are `1f` and `1b`, whose `name` is the number. */
  readonly refers: 'symbol' | 'here' | 'forward' | 'backward';
}

export type Node = Span &
  (
    | NameNode
    | { readonly kind: 'number'; readonly value: Integer }
    | { readonly kind: 'unary'; readonly operator: UnaryOperator; readonly operand: Node }
    | { readonly kind: 'binary'; readonly operator: BinaryOperator; readonly left: Node; readonly right: Node }
    | { readonly kind: 'call'; readonly name: string; readonly argument: Node }
  );

export interface Expression extends Span {
  readonly root: Node;
  readonly names: readonly NameNode[];
  /** The number of nodes. */
  readonly terms: number;
  readonly modifier: AppliedModifier | undefined;
}

const NO_NAMES: readonly NameNode[] = [];

const ATMEL_FUNCTIONS = new Map([
  ['low', 'lo8'],
  ['high', 'hi8'],
  ['byte1', 'lo8'],
  ['byte2', 'hi8'],
  ['byte3', 'hh8'],
  ['byte4', 'hhi8'],
]);

function misplacedCall(word: Word): Problem {
  const lower = word.name.toLowerCase();
  const gnu = ATMEL_FUNCTIONS.get(lower);
  if (gnu) return new Problem('atmel-syntax', `write ${gnu}() for ${word.name}()`, word, gnu);
  if (!MODIFIERS.has(lower)) {
    return new Problem('syntax', `${quoted(word.name)} is not a function. Is an operator or a comma missing?`, word);
  }
  if (lower !== word.name) return new Problem('syntax', `Write ${lower}() in lower case.`, word, lower);
  const where =
    MODIFIERS.get(lower)?.byte === undefined
      ? 'of .word, or inside lo8(), hi8() or hh8() in an instruction'
      : 'of an instruction that takes a byte, such as LDI, or (lo8, hi8, hh8 and hlo8 only) of .byte';
  return new Problem('syntax', `${lower}() must be a whole operand ${where}. Elsewhere, use >> and &.`, word);
}

function badNumber(word: string, span: Span): Problem {
  if (/^[\da-f]+h$/i.test(word)) {
    const gnu = `0x${word.slice(0, -1).replace(/^0(?=..)/, '')}`;
    return new Problem('syntax', `Write ${gnu} for the hex number ${quoted(word)}.`, span, gnu);
  }
  const advice = /^0\d+$/.test(word) ? ' A leading 0 makes it octal.' : '';
  return new Problem('syntax', `${quoted(word)} is not a number.${advice}`, span);
}

export class ExpressionParser {
  private readonly names: NameNode[] = [];
  private terms = 0;
  private readonly start: number;

  /** The debugger's dialect adds calls, `[address]` and `R25:R24`. */
  constructor(
    private readonly scanner: Scanner,
    private readonly dialect: 'assembler' | 'debugger' = 'assembler',
  ) {
    this.start = scanner.position;
  }

  finish(root: Node, modifier?: AppliedModifier): Expression {
    return {
      root,
      names: this.names.length === 0 ? NO_NAMES : this.names.slice(),
      terms: this.terms,
      modifier,
      start: this.start,
      end: this.scanner.previousEnd,
    };
  }

  /** Reads operators that bind tighter than `floor`. */
  parse(floor = 0, depth = 0): Node {
    const start = this.scanner.position;
    let left = this.operand(depth);
    for (let operator; (operator = this.operatorAbove(floor));) {
      // A long chain makes as deep a tree as brackets do.
      const right = this.parse(PRECEDENCE[operator], ++depth);
      left = { kind: 'binary', operator, left, right, start, end: this.scanner.previousEnd };
      this.terms++;
    }
    return left;
  }

  private operatorAbove(floor: number): BinaryOperator | undefined {
    const { scanner } = this;
    const { text, position, next } = scanner;
    if (next === '' || next === ',' || text.startsWith('//', position)) return undefined;
    // avr-as drops blanks first, so `< <` is a shift.
    const second = endOfBlanks(text, position + 1);
    const pair = next + text[second];
    const operator = (pair in PRECEDENCE ? pair : next) as BinaryOperator;
    if (!(PRECEDENCE[operator] > floor)) return undefined;
    scanner.moveTo(operator === pair ? second + 1 : position + 1);
    return operator;
  }

  private operand(depth: number): Node {
    const { scanner } = this;
    if (depth > LIMITS.expressionDepth) {
      throw new Problem(
        'limit-exceeded',
        `The expression is more than the limit of ${LIMITS.expressionDepth} levels deep.`,
      );
    }
    this.terms++;
    const { next, position: start } = scanner;
    if (isDigit(next.charCodeAt(0))) return this.number();
    if (next === "'") return { kind: 'number', value: readCharacter(scanner), start, end: scanner.previousEnd };
    if (scanner.accept('+')) return this.operand(depth + 1);
    if (next === '-' || next === '~' || next === '!') {
      scanner.expect(next);
      return { kind: 'unary', operator: next, operand: this.operand(depth + 1), start, end: scanner.previousEnd };
    }
    if (next === '(') return this.bracketed('(', ')', depth);
    if (next === '[') {
      const inner = this.bracketed('[', ']', depth);
      return this.dialect === 'debugger'
        ? { kind: 'call', name: '[]', argument: inner, start, end: scanner.previousEnd }
        : inner;
    }
    if (next === '"') {
      const message = "A string is not a value. Use .ascii for text, or 'c' for one character.";
      throw new Problem('syntax', message, { start: scanner.position, end: scanner.text.length });
    }
    return this.named(depth);
  }

  private bracketed(open: string, close: string, depth: number): Node {
    this.scanner.expect(open);
    const inner = this.parse(0, depth + 1);
    this.scanner.expect(close);
    return inner;
  }

  private named(depth: number): Node {
    const { scanner } = this;
    let word = scanner.name('a value');
    if (scanner.next === '(') {
      if (this.dialect === 'assembler') throw misplacedCall(word);
      return {
        kind: 'call',
        name: word.name,
        argument: this.bracketed('(', ')', depth),
        start: word.start,
        end: scanner.previousEnd,
      };
    }
    while (this.dialect === 'debugger' && scanner.accept(':')) {
      const low = scanner.name('a register');
      word = { name: `${word.name}:${low.name}`, start: word.start, end: low.end };
    }
    return this.reference(word.name, word, word.name === '.' ? 'here' : 'symbol');
  }

  private number(): Node {
    const { text, position: start } = this.scanner;
    const span = { start, end: endOfName(text, start) };
    const word = text.slice(start, span.end);
    this.scanner.moveTo(span.end);
    const value = integerValue(word);
    if (typeof value === 'bigint' && value >> 64n)
      throw new Problem('out-of-range', 'The number needs more than 64 bits.', span);
    if (value !== undefined)
      return { kind: 'number', value: typeof value === 'bigint' ? wrapped(value) : value, start, end: span.end };
    if (!/^\d+[fb]$/.test(word)) throw badNumber(word, span);
    const label = integerValue(word.slice(0, -1)) ?? word;
    return this.reference(String(label), span, word.endsWith('f') ? 'forward' : 'backward');
  }

  private reference(name: string, { start, end }: Span, refers: NameNode['refers']): NameNode {
    const node: NameNode = { kind: 'name', name, index: this.names.length, refers, start, end };
    this.names.push(node);
    return node;
  }
}

export function readExpression(scanner: Scanner): Expression {
  const parser = new ExpressionParser(scanner);
  return parser.finish(parser.parse());
}

/** What reading a number alone gives. */
export function numberExpression(value: number, start: number, end: number): Expression {
  return { root: { kind: 'number', value, start, end }, names: NO_NAMES, terms: 1, modifier: undefined, start, end };
}
