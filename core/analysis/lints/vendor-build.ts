/**
 * This assembler accepts the line, but the vendor's batch file would leave it unresolved, without a message.
 *
 * ```asm
 * Wait:
 *    DEC     R24
 *    BRNE    Wait                      ; The vendor's build needs AWait
 *    RET
 * ```
 *
 * The vendor's build has no linker (this is inferred). Code there defines `Wait:` and uses `AWait`, which the previous
 * build wrote to `Name.Ptr`, and the source must include that file before it uses such a name. It is said once for a
 * program, and the quick fixes add the include or move it up, and add the `A` in one place or in all. If you never use the
 * vendor's build, turn this hint off.
 */
import type { AsmSymbol, Assembly, Operand, Place, Statement } from '../../assembler';
import type { Fix } from '../finding';
import { statementRemoved } from '../fixes/layout';
import { includeEdit, lineLeadingTo, ownPointersName } from '../includes';
import { fixOf } from '../rewriting';
import { siteOf, textAt } from '../source';
import type { Lint, Report } from './lint';

function plainLabel(assembly: Assembly, { place, symbols }: Operand): Report {
  const labels = symbols.filter(({ kind }) => kind === 'label');
  const names = new Map(
    labels.flatMap(({ name, address }) => (address?.kind === 'address' ? [[name, address.name]] : [])),
  );
  const written = textAt(assembly, place);
  const text = written.replace(/[\w.]+/g, (word) => names.get(word) ?? word);
  const [label] = labels;
  const advice =
    label && names.has(label.name) ? `Write ${names.get(label.name)}.` : 'Use a named label and its A name.';
  return {
    message: `The vendor’s build has no linker, and would leave ${label?.name ?? written} unresolved. ${advice}`,
    place,
    topic: 'label',
    fixes: text === written ? [] : [{ title: `Change to ${text}`, preferred: true, edits: [{ place, text }] }],
  };
}

function firstAddressUse(
  statements: readonly Statement[],
): { symbol: AsmSymbol; place: Place; site: Place } | undefined {
  for (const statement of statements) {
    for (const { symbols, place } of statement.operands) {
      const symbol = symbols.find(({ kind }) => kind === 'address');
      if (symbol) return { symbol, place, site: siteOf(statement) };
    }
  }
  return undefined;
}

function* checkPointersInclude(assembly: Assembly): Iterable<Report> {
  const use = firstAddressUse(assembly.statements);
  if (!use) return;
  const { symbol, place, site } = use;
  const own = assembly.includes.find(({ kind }) => kind === 'own-pointers');
  const name = ownPointersName(assembly);
  if (own) {
    const isLate =
      (lineLeadingTo(assembly, own.place, assembly.path) ?? 0) >
      (lineLeadingTo(assembly, site, assembly.path) ?? Infinity);
    const related = [{ place, message: `${symbol.name} is used here` }];
    if (isLate)
      yield {
        message: `The vendor’s build needs ${name} before the first use of an A name.`,
        place: own.place,
        related,
        fixes: fixOf('Move it up', [includeEdit(assembly, own.name, site), statementRemoved(assembly, own.place)]),
      };
  } else if (/\.asm$/i.test(assembly.path)) {
    const fix: Fix = { title: `Add .INCLUDE "${name}"`, preferred: true, edits: [includeEdit(assembly, name, site)] };
    yield {
      message: `The vendor’s build would not know ${symbol.name}, because ${name} is not included.`,
      place,
      fixes: [fix],
    };
  }
}

export const vendorBuild: Lint = {
  code: 'vendor-build',
  severity: 'hint',
  mirtosOnly: true,
  *check({ assembly }) {
    for (const statement of assembly.statements) {
      if (!statement.needsLinker) continue;
      for (const operand of statement.operands)
        if (operand.needsLinker && operand.known) yield plainLabel(assembly, operand);
    }
    yield* checkPointersInclude(assembly);
  },
};
