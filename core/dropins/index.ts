import { lazy } from '../lazy';
import { type NamedDropIn, USUAL } from './drop-in';
import { EVERYDAY } from './everyday';
import { routineDropIns } from './routine-calls';
import { expandSnippet } from './snippet';
import { TEMPLATES } from './templates';

export { type DropIn, type NamedDropIn, type Supply, USUAL } from './drop-in';
export { newProgramText, PROGRAM_KINDS, workLineOf } from './new-program';
export { parsePeriod } from './period';
export { routineDropIn } from './routine-calls';
export { expandSnippet } from './snippet';
export { timerChoices } from './timer-choices';

export const allDropIns = lazy((): readonly NamedDropIn[] => [...TEMPLATES, ...EVERYDAY, ...routineDropIns()]);

/** As `snippets/` has it. Its first line tells it from a copy of code that is already fitted to a program. */
export function staticSnippet({ name, write }: NamedDropIn): string {
  return `; Drop-in: ${name}\n${write(USUAL)}`;
}

/** The drop-in whose static snippet gave this text, however it is indented. */
export function dropInThatGave(text: string): NamedDropIn | undefined {
  const bare = (code: string): string => code.replace(/".*\.Ptr"|\s/g, '');
  return allDropIns().find((each) => bare(expandSnippet(staticSnippet(each))) === bare(text));
}
