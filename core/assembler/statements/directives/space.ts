import { counted, hex, littleEndian } from '../../../numbers';
import { LIMITS } from '../../diagnostics/limits';
import { Problem } from '../../diagnostics/reporter';
import { emitBytes, emitValues } from '../../encoding/data';
import { shown } from '../../encoding/final-value';
import type { Pass } from '../../pass/pass';
import { alignUp } from '../../pass/sections';
import type { Formula } from '../../pass/symbols';
import type { Expression } from '../../syntax/expression';
import { type Directive, directives, readArguments } from './directive';

/** A size or an origin, which may depend on what follows. It then comes from the previous pass. */
function layoutValue(pass: Pass, formula: Formula, isOrigin: boolean): number | undefined {
  const { evaluator, sections } = pass;
  const value = evaluator.evaluate(formula, 'layout');
  if (value === undefined) {
    const index = pass.lateSizes.push({ formula, isOrigin }) - 1;
    return pass.assume(({ lateSizes }) => lateSizes[index]?.value);
  }
  if (evaluator.fragment && !(isOrigin && evaluator.fragment.section === sections.current.section)) {
    throw new Problem(
      'bad-expression',
      isOrigin ? 'The label is in another section.' : 'A label is not a size.',
      formula.expression,
    );
  }
  pass.dependOn(evaluator.standIns, pass.item.place);
  return Number(value);
}

export function moveOrigin(pass: Pass, expression: Expression): void {
  const { current } = pass.sections;
  const origin = layoutValue(pass, pass.bind(expression), true);
  pass.sections.startFragment();
  if (origin === undefined) return;
  if (origin < current.offset) {
    const message = `.org cannot go back from ${hex(current.offset, 4)} to ${origin < 0 ? origin : hex(origin, 4)}. Put the blocks in address order, or shorten the one above.`;
    throw new Problem('org-backwards', message, expression);
  }
  if (origin > LIMITS.outputBytes) {
    throw new Problem(
      'out-of-range',
      `${shown(origin)} is far beyond the memory of any of the chips. An origin counts bytes from the start of its section.`,
      expression,
    );
  }
  current.offset = origin;
}

function org(pass: Pass): void {
  const [address, fill] = pass.operands((scanner) => readArguments(scanner, 1));
  moveOrigin(pass, address);
  if (!fill || pass.tryConstant(pass.bind(fill), 'now') === undefined) return;
  const message = 'What .org skips is left out of the image, so this fill is not written. To write it, use .skip.';
  pass.report.warning('ignored-text', message, pass.siteOf(fill));
}

function countOrZero(pass: Pass, count: number | undefined, expression: Expression): number {
  if (count === undefined || count >= 0) return count ?? 0;
  pass.report.warning(
    'ignored-text',
    `The count is negative (${count}), so nothing is emitted.`,
    pass.siteOf(expression),
  );
  return 0;
}

function skip(size: number): Directive['run'] {
  return (pass) => {
    const [length, fill] = pass.operands((scanner) => readArguments(scanner, 1));
    const formula = pass.bind(length);
    const isFixed = pass.evaluator.evaluate(formula, 'now') !== undefined;
    const count = countOrZero(pass, layoutValue(pass, formula, false), length);
    if (fill) emitValues(pass, [fill], size, count);
    else emitBytes(pass, [0], size * count);
    if (!isFixed) pass.sections.startFragment();
  };
}

/** Exact where a `number` would round off the low bytes. */
function patternOf(pass: Pass, expression: Expression | undefined, size: number): number[] {
  if (!expression) return littleEndian(0, size);
  const value = pass.tryConstant(pass.bind(expression), 'now');
  pass.dependOn(pass.evaluator.standIns, pass.item.place);
  return littleEndian(value ?? 0, size);
}

function fill(pass: Pass): void {
  const list = pass.operands((scanner) => readArguments(scanner, 2));
  const [repeat, width, value] = list;
  const count = countOrZero(pass, pass.constant(repeat, 'layout'), repeat);
  // A size left out between two commas is 0, not 1.
  const size = width ? Math.min(countOrZero(pass, pass.constant(width), width), 8) : list.length > 1 ? 0 : 1;
  // Only the low four bytes come from the value.
  emitBytes(pass, [...patternOf(pass, value, 4), 0, 0, 0, 0].slice(0, size), count);
}

function align(unit: 'bytes' | 'power', patternSize: number): Directive['run'] {
  return (pass) => {
    const [boundary, filler, limit] = pass.operands((scanner) => (scanner.atEnd ? [] : readArguments(scanner, 2)));
    const amount = (boundary && pass.constant(boundary)) ?? 0;
    const pattern = patternOf(pass, filler, filler ? patternSize : 1);
    const maximum = (limit && pass.constant(limit)) ?? 0;
    const alignment = unit === 'power' ? 2 ** amount : amount || 1;
    if (alignment < 1 || alignment > LIMITS.outputBytes || alignment & (alignment - 1)) {
      const expected =
        unit === 'power'
          ? `an exponent from 0 to ${Math.log2(LIMITS.outputBytes)}; for bytes, use .balign`
          : `a power of 2, up to ${LIMITS.outputBytes}`;
      throw new Problem('out-of-range', `The alignment must be ${expected}.`, boundary);
    }
    if (alignment === 1) return;
    const { section, offset } = pass.sections.current;
    section.alignment = Math.max(section.alignment, alignment);
    pass.sections.startFragment();
    const padding = alignUp(offset, alignment) - offset;
    if (maximum > 0 && padding > maximum) return;
    if (padding % pattern.length !== 0) {
      throw new Problem(
        'out-of-range',
        `${counted(padding, 'byte')} of padding cannot be made of ${pattern.length}-byte values.`,
      );
    }
    emitBytes(pass, pattern, padding / pattern.length, 'padding');
  };
}

const PADDING = '[, fill[, maximum]]';
const WIDTHS = [
  ['', 1, 'bytes'],
  ['w', 2, '16-bit values'],
  ['l', 4, '32-bit values'],
] as const;

export const SPACE_DIRECTIVES: readonly Directive[] = [
  ...directives('.org', 'address', 'Moves forward to a byte address. What it skips is left out of the image.', org),
  ...directives(
    '.skip .space .zero .ds.b .dcb.b',
    'count[, fill]',
    'Emits a number of equal bytes, 0 by default.',
    skip(1),
  ),
  ...directives('.ds .ds.w .dcb .dcb.w', 'count[, fill]', 'Emits a number of equal 16-bit values.', skip(2)),
  ...directives('.ds.l .dcb.l', 'count[, fill]', 'Emits a number of equal 32-bit values.', skip(4)),
  ...directives('.fill', 'count[, size[, value]]', 'Emits copies of a value of `size` bytes.', fill),
  ...directives('.align', `power${PADDING}`, 'Pads to a multiple of 2 to the given power.', align('power', 1)),
  ...WIDTHS.flatMap(([suffix, size, what]) => [
    ...directives(
      `.balign${suffix}`,
      `bytes${PADDING}`,
      `Pads with ${what} to a multiple of \`bytes\`, unless that takes more than \`maximum\`.`,
      align('bytes', size),
    ),
    ...directives(
      `.p2align${suffix}`,
      `power${PADDING}`,
      `Pads with ${what} to a multiple of 2 to the given power.`,
      align('power', size),
    ),
  ]),
];
