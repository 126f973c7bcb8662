// `; mirtos-ignore CODE` and `; mirtos-ignore-file CODE` comments.
import type { Assembly, Place } from '../assembler';
import type { Finding, Fix } from './finding';
import { insertLineAbove, isBuiltIn, linesOf } from './source';

const MARK = 'mirtos-ignore';
const DIRECTIVE = /(?:;|\/\*|^\s*[#*]).*?\bmirtos-ignore(-file)?(?![\w-]):?[ \t]*([\w-]+(?:(?:, *| )[\w-]+)*)/;
const ONLY_A_COMMENT = /^\s*(?:;|#|\/\*)/;

function codesOn(line: string | undefined, scope: 'line' | 'file'): string[] {
  const match = line?.includes(MARK) ? DIRECTIVE.exec(line.replace(/"(?:[^"\\]|\\.)*"/g, '')) : null;
  return match && (match[1] !== undefined) === (scope === 'file') ? match[2].split(/[ ,]+/) : [];
}

/** The first of the comments just above a line that speak for it, or else that line. */
export function firstLineFor(assembly: Assembly, { file, line }: Place): number {
  const lines = linesOf(assembly, file);
  let first = line;
  while (ONLY_A_COMMENT.test(lines[first - 1] ?? '') && lines[first - 1].includes(MARK)) first--;
  return first;
}

function isOffAt(assembly: Assembly, code: string, place: Place): boolean {
  const lines = linesOf(assembly, place.file).slice(firstLineFor(assembly, place), place.line + 1);
  return lines.some((line) => codesOn(line, 'line').includes(code));
}

/** A comment works at a finding's own place and at its related ones, so one line of a macro speaks for every call. */
export function withoutSuppressed<F extends Finding>(assembly: Assembly, findings: readonly F[]): F[] {
  const byFile = new Map<string, Set<string>>();
  const isOffIn = (file: string, code: string): boolean => {
    if (!byFile.has(file))
      byFile.set(
        file,
        new Set(
          linesOf(assembly, file)
            .filter((line) => line.includes(MARK))
            .flatMap((line) => codesOn(line, 'file')),
        ),
      );
    return byFile.get(file)?.has(code) ?? false;
  };
  return findings.filter(({ code, severity, place, related = [] }) => {
    if (severity === 'error') return true;
    if (isOffIn(place.file, code) || isOffAt(assembly, code, place)) return false;
    return !related.some((other) => isOffAt(assembly, code, other.place));
  });
}

export function suppressionFixes(assembly: Assembly, { code, place, severity }: Finding): Fix[] {
  if (severity === 'error' || isBuiltIn(assembly, place.file)) return [];
  const indent = /^\s*/.exec(linesOf(assembly, place.file)[place.line] ?? '')?.[0] ?? '';
  return [
    { title: `Turn off ${code} for this line`, edits: [insertLineAbove(place, `${indent}; ${MARK} ${code}`)] },
    {
      title: `Turn off ${code} for this file`,
      edits: [insertLineAbove({ ...place, line: 0 }, `; ${MARK}-file ${code}`)],
    },
  ];
}
