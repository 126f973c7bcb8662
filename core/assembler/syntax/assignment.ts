import { type Expression, numberExpression, readExpression } from './expression';
import { ParsedStatement } from './line';
import type { Scanner, Word } from './scanner';

/** `variable` is `=`, `.set` and `.equ`; `once` is `.equiv`; `alias` is `==` and `.eqv`. */
export type AssignmentKind = 'variable' | 'once' | 'alias';

export interface Assignment {
  readonly word: Word;
  readonly expression: Expression;
  readonly kind: AssignmentKind;
}

/** The rest of `name = value` or `name == value`. */
export function readAssignment(scanner: Scanner, { name, start, nameEnd }: ParsedStatement): Assignment {
  scanner.expect('=');
  const kind = scanner.accept('=') ? 'alias' : 'variable';
  return { word: { name, start, end: nameEnd }, kind, expression: readExpression(scanner) };
}

/** What parsing `text` would give, where that is `name = value` from the first column on. */
export function numberAssignment(text: string, name: string, value: number): ParsedStatement {
  const statement = new ParsedStatement('assignment', name, text, 0, false, 'utf-8');
  const expression = numberExpression(value, text.lastIndexOf(' ') + 1, text.length);
  statement.operands = {
    word: { name, start: 0, end: name.length },
    kind: 'variable',
    expression,
  } satisfies Assignment;
  return statement;
}
