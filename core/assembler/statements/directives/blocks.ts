import { counted } from '../../../numbers';
import { Problem, quoted } from '../../diagnostics/reporter';
import type { Cursor, Pass } from '../../pass/pass';
import type { Item } from '../../sources/parsed-file';
import { readExpression } from '../../syntax/expression';
import { type Argument, ArgumentReader, readParameters } from '../macros/arguments';
import { expand } from '../macros/expand';
import { noteReferences, substitute } from '../macros/substitute';
import { type Directive, directives, noOperands } from './directive';

const MACRO = { openers: ['.macro'], closers: ['.endm', '.endmacro'] };
const REPEAT = { openers: ['.rept', '.rep', '.irp', '.irpc', '.irep', '.irepc'], closers: ['.endr'] };

/** Takes the statements up to the matching end. Without one, it takes none, so that the rest is still checked. */
function takeBody(pass: Pass, cursor: Cursor, { openers, closers }: typeof MACRO): Item[] {
  const { items, index: first } = cursor;
  for (let index = first, depth = 1; index < items.length; index++) {
    const { kind, key } = items[index].statement;
    if (kind !== 'word') continue;
    if (openers.includes(key)) depth++;
    else if (closers.includes(key) && --depth === 0) {
      // Atmel's .endmacro is left in place, to be reported.
      cursor.index = key === closers[0] ? index + 1 : index;
      pass.budget.spend((index - first) >> 2);
      return items.slice(first, index);
    }
  }
  pass.budget.spend(items.length - first);
  throw new Problem('unbalanced-block', `${pass.item.statement.name} has no ${closers[0]}.`);
}

function macro(pass: Pass, cursor: Cursor): void {
  const { item, macros } = pass;
  const label = item.statement.afterLabel ? cursor.items[cursor.index - 2] : undefined;
  const reader = new ArgumentReader(pass);
  const body = takeBody(pass, cursor, MACRO);
  const { name, start } = label?.statement ?? reader.name("the macro's name");
  const definition = (label ?? item).locate(start, start + name.length);
  const key = name.toLowerCase();
  const first = macros.find(key);
  if (first) {
    const related = [{ place: first.definition, message: 'The first definition.' }];
    const site = { place: definition, expansion: pass.expansion };
    return pass.report.error('duplicate-symbol', `The macro ${quoted(name)} is already defined.`, site, { related });
  }
  macros.excused.add(key);
  reader.skipSeparator();
  const parameters = readParameters(reader);
  if (cursor.items[cursor.index - 1].statement.key !== '.endm') return;
  macros.excused.delete(key);
  noteReferences(pass, body, parameters);
  macros.define({
    name,
    parameters,
    definition,
    body,
    references: [],
    calls: [],
    lastLine: cursor.items[cursor.index - 1].place.line,
  });
}

function purge(pass: Pass): void {
  for (const word of pass.operands((scanner) => scanner.list(() => scanner.name()))) {
    const key = word.name.toLowerCase();
    const site = pass.siteOf(word);
    const found = pass.macros.find(key);
    if (!found) pass.report.warning('ignored-text', `There is no macro ${quoted(word.name)} to purge.`, site);
    found?.references.push(site.place);
    pass.macros.purge(key);
  }
}

function exit(pass: Pass): void {
  if (pass.expansion) pass.leaving = 'expansion';
  else pass.report.warning('ignored-text', '.exitm is outside any macro.', pass.site);
}

function rept(pass: Pass, cursor: Cursor): void {
  const body = takeBody(pass, cursor, REPEAT);
  const count = pass.constant(pass.operands(readExpression));
  if (count !== undefined && count < 0)
    throw new Problem('out-of-range', `A block cannot be repeated ${counted(count, 'time')}.`);
  // After an error, one run lets the body define its names and show its own errors.
  expand(pass, cursor, { kind: 'rept', name: '.rept' }, count ?? 1, () => body);
}

function readValues(reader: ArgumentReader): Argument[] {
  const values: Argument[] = [];
  for (; !reader.atEnd; reader.skipSeparator()) values.push(reader.argument());
  return values;
}

/** Blanks count only inside quotes. */
function readCharacters(reader: ArgumentReader): Argument[] {
  const { text, origin } = reader.rest();
  const isQuoted = text.startsWith('"');
  return text.split('').flatMap((character, index) => {
    const isDropped = isQuoted ? character === '"' && (index === 0 || index === text.length - 1) : character === ' ';
    return isDropped ? [] : [{ text: character, origin: origin && { item: origin.item, at: origin.at + index } }];
  });
}

function iterating(kind: 'irp' | 'irpc', read: (reader: ArgumentReader) => Argument[]): Directive['run'] {
  return (pass, cursor) => {
    const body = takeBody(pass, cursor, REPEAT);
    const reader = new ArgumentReader(pass);
    const { name } = reader.name('the name of a parameter');
    reader.skipSeparator();
    const values = reader.atEnd ? [{ text: '' }] : read(reader);
    // All runs are made first, so that they share one value of \@.
    const bodies = values.map((value) => substitute(pass, body, new Map([[name, value]]), false));
    expand(pass, cursor, { kind, name: `.${kind}` }, bodies.length, (iteration) => bodies[iteration]);
  };
}

function stray(pass: Pass): void {
  pass.report.warning('ignored-text', `${pass.item.statement.name} has no block to end.`, pass.site);
}

function alternate(isOn: boolean): Directive['run'] {
  return (pass) => {
    pass.macros.alternate = isOn;
    noOperands(pass);
  };
}

export const BLOCK_DIRECTIVES: readonly Directive[] = [
  ...directives(
    '.macro',
    'name parameter[=default][:req|:vararg], ...',
    'Defines a macro, up to .endm. In it, \\name is an argument and \\@ counts the calls.',
    macro,
  ),
  ...directives('.endm', '', 'Ends a macro definition.', stray),
  ...directives('.exitm .mexit', '', 'Leaves the innermost macro or repeat block early.', exit, 'expanding'),
  ...directives('.purgem', 'name', 'Forgets a macro.', purge),
  ...directives(
    '.altmacro',
    '',
    'Turns on LOCAL, %value and <text> in macros, and parameters with no backslash.',
    alternate(true),
  ),
  ...directives('.noaltmacro', '', 'Turns .altmacro off.', alternate(false)),
  ...directives('.rept .rep', 'count', 'Repeats the lines up to .endr.', rept, 'expanding'),
  ...directives(
    '.irp .irep',
    'name, value, ...',
    'Repeats the lines up to .endr, with \\name as each value in turn.',
    iterating('irp', readValues),
    'expanding',
  ),
  ...directives(
    '.irpc .irepc',
    'name, characters',
    'Repeats the lines up to .endr, with \\name as each character in turn.',
    iterating('irpc', readCharacters),
    'expanding',
  ),
  ...directives('.endr', '', 'Ends a repeat block.', stray),
];
