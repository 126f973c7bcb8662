// The preprocessor replaces text, and an assignment gives a value. A name is kept wherever the two come to the same.
import { PRECEDENCE, quoted } from '../../assembler';
import { counted } from '../../numbers';
import { TIGHTEST } from '../expression';
import { refuse, splitAtCommas, type Token } from '../line';

export interface Define {
  readonly body: readonly Token[];
  readonly parameters?: readonly string[];
  /** Its `;` comment is part of its text, and hides the rest of each line that uses it. */
  readonly endsInComment?: boolean;
  /** Absent if it is written out at each use. */
  readonly symbol?: {
    /** The defines that its value was worked out from, and the names that were none. */
    readonly basis: ReadonlyMap<string, Define | undefined>;
    /** How tightly GNU holds its text together. */
    readonly level: number;
    /** Its value, if `#if` would give it the same. */
    readonly value: number | undefined;
    /** It is another name for a register that IN and OUT reach. */
    readonly isPort: boolean;
  };
}

/** Where the tokens stand: names are kept only among the operands of an instruction or a directive, and in `#if`. */
export type Position = 'operands' | 'arguments' | 'condition' | 'text';

export function gnuLevel({ kind, text }: Token = { kind: 'name', text: '', gap: '' }): number {
  return (kind === 'operator' && PRECEDENCE[text as '+']) || (text === '~' ? TIGHTEST : 0);
}

/** The level of the loosest operator outside brackets. */
export function looseness(tokens: readonly Token[]): number {
  let depth = 0;
  let level = TIGHTEST;
  tokens.forEach((token, index) => {
    depth += Number(token.text === '(') - Number(token.text === ')');
    const isBinary = index > 0 && (tokens[index - 1].kind !== 'operator' || tokens[index - 1].text === ')');
    if (depth === 0 && isBinary && gnuLevel(token) > 0) level = Math.min(level, gnuLevel(token));
  });
  return level;
}

export function withGap(tokens: readonly Token[], gap: string): Token[] {
  return tokens.map((token, index) => (index === 0 ? { ...token, gap } : token));
}

/** Whether the next token is the name in `defined name` or `defined(name)`. */
export function isTested(before: readonly Token[]): boolean {
  return before.at(before.at(-1)?.text === '(' ? -2 : -1)?.text === 'defined';
}

/** A token on its way, with the defines that it came out of, which are not expanded again. */
type Pending = Token & { readonly from?: readonly string[] };

/** Takes the tokens between `(` and its `)` from the top of a stack. */
export function takeBracketed<Item extends Token>(stack: Item[], name: string): Item[] {
  const inner: Item[] = [];
  stack.pop();
  for (let depth = 1; ;) {
    const token = stack.pop() ?? refuse(`The bracket after ${name} is not closed on this line.`);
    depth += Number(token.text === '(') - Number(token.text === ')');
    if (depth === 0) return inner;
    inner.push(token);
  }
}

export class Defines {
  readonly table = new Map<string, Define>();
  /** The names that were ever defined twice. A macro's body would see the later value. */
  readonly redefined = new Set<string>();
  inMacro = false;

  constructor(private readonly spend: (steps: number) => void) {}

  /** The tokens with each define written out, unless its name will do. */
  expand(tokens: readonly Pending[], position: Position): Token[] {
    const stack = tokens.toReversed();
    const done: Token[] = [];
    for (let token; (token = stack.pop());) {
      const name = token.text;
      const define =
        token.kind === 'name' && !isTested(done) && !token.from?.includes(name) ? this.table.get(name) : undefined;
      const next = stack.at(-1);
      if (define?.endsInComment && next && position !== 'condition')
        refuse(`The ; comment in #define ${name} is part of its text, and hides the rest of this line.`);
      if (
        !define ||
        (define.parameters && next?.text !== '(') ||
        this.keepsName(name, define, position, done.at(-1), next)
      ) {
        done.push(token);
        continue;
      }
      const from = [...(token.from ?? []), name];
      const body = this.bodyOf(name, define, stack, from);
      this.spend(body.length * (4 + from.length));
      for (const each of withGap(body, token.gap).reverse()) stack.push(each);
    }
    return done;
  }

  private keepsName(name: string, { symbol }: Define, position: Position, before?: Token, after?: Token): boolean {
    if (!symbol || position === 'text' || (this.inMacro && this.redefined.has(name))) return false;
    if ([...symbol.basis].some(([other, define]) => this.table.get(other) !== define)) return false;
    if (position === 'condition' && symbol.value === undefined) return false;
    if (symbol.level === TIGHTEST) return true;
    return (
      position === 'operands' &&
      gnuLevel(before) < symbol.level &&
      !/^[-!]$/.test(before?.text ?? '') &&
      gnuLevel(after) <= symbol.level
    );
  }

  private bodyOf(name: string, { body, parameters }: Define, stack: Pending[], from: readonly string[]): Pending[] {
    if (body.some(({ text }) => text === '##' || text === '#') || parameters?.includes('...'))
      refuse(`${quoted(name)} uses #, ## or ..., which are not converted. Write it as a macro.`);
    const values = parameters ? splitAtCommas(takeBracketed(stack, name)) : [];
    if (parameters && values.length !== parameters.length)
      refuse(`${name} takes ${counted(parameters.length, 'argument')}.`);
    return body.flatMap((token): Pending[] => {
      const value = values[parameters?.indexOf(token.text) ?? -1];
      return value ? withGap(value, token.gap) : [{ ...token, from }];
    });
  }
}
