import { ASSEMBLER_CODES, type Assembly } from '../assembler';
import { counted } from '../numbers';
import { routinesOf } from '../routines';
import { adviseOn } from './advice';
import { type Finding, type Fix, perAssembly } from './finding';
import { LINTS } from './lints';
import { groupBy, type Lint, type Report } from './lints/lint';
import { programOf } from './program';
import { placeKey } from './source';
import { suppressionFixes, withoutSuppressed } from './suppression';

/** Every code that `diagnose` can report. Each has an entry in docs/diagnostics.md. */
export const DIAGNOSTIC_CODES: readonly string[] = [...LINTS.map(({ code }) => code), ...Object.keys(ASSEMBLER_CODES)];

export interface DiagnoseOptions {
  /** Codes to leave out. Errors stay. */
  readonly disabled?: readonly string[];
  /** Add what an editor shows only by fading it. */
  readonly fading?: boolean;
}

const MOST_OTHER_PLACES = 20;

function asOne([{ topic, ...first }, ...others]: readonly (Finding & Report)[]): Finding {
  if (others.length === 0) return first;
  const [own, ...theirs] = [first, ...others].map(
    ({ fixes }) => fixes?.find(({ preferred }) => preferred)?.edits ?? [],
  );
  const edits = [...new Map([...own, ...theirs.flat()].map((edit) => [placeKey(edit.place), edit])).values()];
  const everywhere = own.length > 0 && edits.length > own.length ? [{ title: 'Change them all', edits }] : [];
  return {
    ...first,
    message: `${first.message} The same goes for ${counted(others.length, 'more place')}.`,
    related: [
      ...(first.related ?? []),
      ...others.slice(0, MOST_OTHER_PLACES).map(({ place }) => ({ place, message: 'Also here' })),
    ],
    fixes: [...(first.fixes ?? []), ...everywhere],
  };
}

function findingsOf(assembly: Assembly, { code, severity, mirtosOnly, check }: Lint): Finding[] {
  const program = programOf(assembly);
  if (mirtosOnly && program.kind !== 'mirtos') return [];
  // Shared code, and repeat blocks, are judged more than once.
  const reports = new Map<string, Finding & Report>();
  for (const report of check(program)) {
    const key = `${placeKey(report.place)} ${report.message}`;
    if (!reports.has(key)) reports.set(key, { code, severity, ...report });
  }
  return groupBy(withoutSuppressed(assembly, [...reports.values()]), ({ topic }, index) => topic ?? index).map(asOne);
}

const faults = perAssembly((assembly) => [
  ...withoutSuppressed(assembly, adviseOn(assembly)),
  ...LINTS.flatMap((lint) => (lint.onlyFades ? [] : findingsOf(assembly, lint))),
]);

const faded = perAssembly((assembly) => LINTS.flatMap((lint) => (lint.onlyFades ? findingsOf(assembly, lint) : [])));

/** The assembly of the ExtraRoutines.Asm that a program is checked with. */
function extraOf(assembly: Assembly): Assembly | undefined {
  const extra = routinesOf(assembly).extra?.assembly;
  return extra?.path === assembly.path ? undefined : extra;
}

/**
 * The assembler's diagnostics and the lints', less those that are turned off, in the order of the source, and then
 * those of ExtraRoutines.Asm. No error is ever left out, so a program that does not assemble never looks as if it did.
 */
export function diagnose(assembly: Assembly, { disabled = [], fading }: DiagnoseOptions = {}): Finding[] {
  const fileOrder = new Map(assembly.files.map(({ path }, index) => [path, index]));
  const rank = ({ place }: Finding): number => fileOrder.get(place.file) ?? 0;
  const own = [...faults(assembly), ...(fading ? faded(assembly) : [])]
    .filter(({ code, severity }) => severity === 'error' || !disabled.includes(code))
    .sort((a, b) => rank(a) - rank(b) || a.place.line - b.place.line || a.place.start - b.place.start);
  const extra = extraOf(assembly);
  return extra ? [...own, ...diagnose(extra, { disabled })] : own;
}

/** The comments that would turn a finding off. */
export function waysToTurnOff(assembly: Assembly, finding: Finding): Fix[] {
  const extra = extraOf(assembly);
  return suppressionFixes(extra?.path === finding.place.file ? extra : assembly, finding);
}
