import { Problem } from '../../diagnostics/reporter';
import type { Pass } from '../../pass/pass';
import { alignUp } from '../../pass/sections';
import { type Assignment, type AssignmentKind, readAssignment } from '../../syntax/assignment';
import { readExpression } from '../../syntax/expression';
import type { ParsedStatement } from '../../syntax/line';
import { Scanner } from '../../syntax/scanner';
import { claim, defineSymbol, setLabel } from '../definitions';
import { type Directive, directives, readArguments } from './directive';
import { moveOrigin } from './space';

const ASSIGNING = new Set(['.set', '.equ', '.equiv', '.eqv']);

export function assignedName({ kind, name, key, text, nameEnd }: ParsedStatement): string | undefined {
  if (kind === 'assignment') return name;
  return kind === 'word' && ASSIGNING.has(key) ? new Scanner(text, nameEnd).peekName() : undefined;
}

function assign(pass: Pass, read: (scanner: Scanner) => Assignment): void {
  let assignment: Assignment;
  try {
    assignment = pass.operands(read);
  } catch (problem) {
    pass.symbols.excuse(assignedName(pass.item.statement) ?? '');
    throw problem;
  }
  const { word, expression, kind } = assignment;
  if (word.name === '.') moveOrigin(pass, expression);
  else defineSymbol(pass, word, expression, kind);
}

/** `name = value` and `name == value`. */
export function runAssignment(pass: Pass): void {
  assign(pass, (scanner) => readAssignment(scanner, pass.item.statement));
}

function assigning(kind: AssignmentKind): Directive['run'] {
  return (pass) =>
    assign(pass, (scanner) => {
      const word = scanner.name();
      if (scanner.next === '=') {
        const { name } = pass.item.statement;
        const span = { start: word.end, end: scanner.position + 1 };
        throw new Problem('atmel-syntax', `write '${name} ${word.name}, value' or '${word.name} = value'`, span, ',');
      }
      scanner.expect(',');
      return { word, kind, expression: readExpression(scanner) };
    });
}

function marking(mark?: 'weak' | 'local'): Directive['run'] {
  return (pass) => {
    for (const word of pass.operands((scanner) => scanner.list(() => scanner.name()))) {
      const symbol = pass.refer(word.name);
      if (mark) pass.symbols[mark].add(symbol);
    }
  };
}

function weakAlias(pass: Pass): void {
  const { word, expression } = pass.operands((scanner) => {
    const word = scanner.name();
    scanner.expect(',');
    return { word, expression: readExpression(scanner) };
  });
  const { root } = expression;
  if (root.kind !== 'name' || root.refers !== 'symbol') throw new Problem('syntax', 'Expected a name.', expression);
  const target = pass.symbols.entry(root.name);
  const { used } = target;
  defineSymbol(pass, word, expression, 'once');
  target.used = used;
  pass.symbols.weaklyAliased.add(target);
}

const LARGEST_NATURAL_ALIGNMENT = 16;

function reserveVariable(pass: Pass): void {
  const isLocal = pass.item.statement.key === '.lcomm';
  const { word, numbers } = pass.operands((scanner) => {
    const word = scanner.name();
    scanner.expect(',');
    return { word, numbers: readArguments(scanner, isLocal ? 0 : 1) };
  });
  const [size = 0, alignment] = numbers.map((expression) => expression && pass.constant(expression));
  if (size < 0 || size > 0xffff) throw new Problem('out-of-range', 'The size must be 0 to 65535.');
  if (alignment && (alignment < 0 || alignment > 0x8000 || alignment & (alignment - 1))) {
    throw new Problem('out-of-range', 'The alignment must be a power of 2, up to 32768.');
  }
  const symbol = claim(pass, word, (other) => other.fixed && !pass.commons.has(word.name));
  if (!symbol || symbol.fixed) return;
  pass.variables.push({ symbol, size, place: pass.item.place });
  if (isLocal || pass.symbols.local.has(symbol)) {
    const bss = pass.sections.subsection('.bss', 1);
    bss.section.alignment = Math.max(bss.section.alignment, alignment || 1);
    bss.offset = alignUp(bss.offset, alignment || 1) + size;
    setLabel(pass, symbol, bss.offset - size, { section: bss.section });
  } else {
    const natural = Math.min(2 ** Math.ceil(Math.log2(size || 1)), LARGEST_NATURAL_ALIGNMENT);
    setLabel(pass, symbol, 0, { section: pass.sections.subsection('COMMON', 0).section });
    pass.commons.set(word.name, { symbol, size, alignment: alignment || natural });
  }
}

export const SYMBOL_DIRECTIVES: readonly Directive[] = [
  ...directives(
    '.set .equ',
    'name, value',
    'Gives a symbol a value, as = does. It can be set again.',
    assigning('variable'),
  ),
  ...directives('.equiv', 'name, value', 'Gives a value to a symbol that must not have one yet.', assigning('once')),
  ...directives(
    '.eqv',
    'name, expression',
    'Names an expression, which is evaluated afresh at each use.',
    assigning('alias'),
  ),
  ...directives(
    '.global .globl .extern .xdef .xref',
    'name, ...',
    'Accepted. A program is one file, so it has no effect.',
    marking(),
    'inert',
  ),
  ...directives('.weak', 'name, ...', 'Lets a symbol be 0 if nothing defines it.', marking('weak')),
  ...directives(
    '.weakref',
    'name, target',
    'Gives a symbol a second name, which is 0 if nothing defines the symbol.',
    weakAlias,
  ),
  ...directives('.local', 'name, ...', 'Makes a following .comm act as .lcomm.', marking('local')),
  ...directives('.comm .common', 'name, size[, alignment]', 'Reserves bytes of SRAM, after .bss.', reserveVariable),
  ...directives('.lcomm', 'name, size', 'Reserves bytes of SRAM in .bss.', reserveVariable),
];
