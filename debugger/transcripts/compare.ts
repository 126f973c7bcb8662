import { diffArrays } from 'diff';
import { counted } from '../../core/numbers';
import { ANY_LINES, matchesLine, patternFor } from './patterns';
import type { DiffLine, ExpectedLine } from './types';

/** Past this, a line-by-line diff is slow to find and of no use to read. */
const MAX_EDITS = 500;
const CONTEXT_LINES = 2;
const MAX_SHOWN_LINES = 60;

function matchesAll(patterns: readonly string[], actual: readonly string[]): boolean {
  let pattern = 0;
  let retry: { pattern: number; line: number } | undefined;
  for (let line = 0; line < actual.length;) {
    if (patterns[pattern] === ANY_LINES) retry = { pattern: ++pattern, line };
    else if (pattern < patterns.length && matchesLine(patterns[pattern], actual[line]))
      [pattern, line] = [pattern + 1, line + 1];
    else if (retry) [pattern, line] = [retry.pattern, ++retry.line];
    else return false;
  }
  return patterns.slice(pattern).every((rest) => rest === ANY_LINES || rest === '');
}

/** Undefined if the output is as expected. Lines that match keep their wildcards. */
export function compareLines(expected: readonly ExpectedLine[], actual: string[]): DiffLine[] | undefined {
  const patterns = expected.map(({ text }) => text);
  if (matchesAll(patterns, actual)) return undefined;
  const comparator = (pattern: string, text: string): boolean => pattern !== ANY_LINES && matchesLine(pattern, text);
  const changes = diffArrays(patterns, actual, { comparator, maxEditLength: MAX_EDITS }) ?? [
    { removed: true, added: false, count: patterns.length, value: patterns },
    { removed: false, added: true, count: actual.length, value: actual },
  ];
  const diff: DiffLine[] = [];
  let next = 0;
  let absorbing = false;
  for (const { added, removed, count, value } of changes) {
    if (added) {
      if (!absorbing) for (const text of value) diff.push({ kind: 'extra', text: patternFor(text) });
      continue;
    }
    const lines = expected.slice(next, (next += count));
    absorbing = removed && lines.some(({ text }) => text === ANY_LINES);
    for (const line of lines)
      diff.push({ kind: removed && line.text !== ANY_LINES ? 'missing' : 'same', expected: line });
  }
  return diff;
}

export function textOf(line: DiffLine): string {
  return line.kind === 'extra' ? line.text : line.expected.text;
}

/** `-` is expected and did not come; `+` came and was not expected. */
export function formatDiff(diff: readonly DiffLine[]): string[] {
  const marks = { same: ' ', missing: '-', extra: '+' };
  const shown = diff
    .filter((_, index) =>
      diff.slice(Math.max(0, index - CONTEXT_LINES), index + CONTEXT_LINES + 1).some(({ kind }) => kind !== 'same'),
    )
    .map((line) => `${marks[line.kind]} ${textOf(line)}`.trimEnd());
  const hidden = shown.length - MAX_SHOWN_LINES;
  return hidden > 0 ? [...shown.slice(0, MAX_SHOWN_LINES), `  (${counted(hidden, 'more line')})`] : shown;
}
