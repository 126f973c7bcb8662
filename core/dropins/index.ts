import { lazy } from '../lazy';
import { EVERYDAY_SNIPPETS } from './everyday';
import { routineSnippets } from './routine-calls';
import { expandSnippet, type Snippet } from './snippet';
import { TEMPLATES } from './templates';

export { newProgramText, PROGRAM_KINDS, type ProgramKind } from './new-program';
export { parsePeriod, type Period } from './period';
export { routineSnippet } from './routine-calls';
export { expandSnippet, type Snippet } from './snippet';
export { type TimerChoice, timerChoices, type TimerOptions } from './timer-choices';

export const allSnippets = lazy((): readonly Snippet[] => [...TEMPLATES, ...EVERYDAY_SNIPPETS, ...routineSnippets()]);

/** Whether these lines are one of `allSnippets` with its defaults, however they are indented. */
export function isDropIn(lines: readonly string[]): boolean {
  const bare = (line: string): string => line.trim().replace(/".*\.Ptr"/, '');
  return allSnippets().some(({ body }) => {
    const own = expandSnippet(body).split('\n');
    return own.length === lines.length && own.every((line, index) => bare(line) === bare(lines[index]));
  });
}
