// Whole programs to start from, each of which does something as soon as it is run.
import type { Mcu } from '../avr/chips';
import { findRoutine, type Routine } from '../mirtos';
import { USUAL } from './drop-in';
import { bodyOf, CURSOR, escapeSnippet, expandSnippet, instruction, loadConstant } from './snippet';
import { repeatingTimer } from './system-timers';
import { commandExtension, preamble } from './templates';

interface ProgramKind {
  readonly label: string;
  readonly description: string;
  readonly body: string;
}

const PRINT_MESSAGE = [
  ...loadConstant([26, 25, 24], 'AMessage', 'The larger chips take three bytes'),
  instruction('CALL', 'APrintFLASHASCIIz'),
];

const TOGGLE_LED = [
  instruction('SBI', 'DDRB, 5', 'The LED on PB5'),
  instruction('SBI', 'PINB, 5', 'Writing to PINB toggles it'),
];

function message(text: string): string {
  return bodyOf('', 'Message:', instruction('.STRING', escapeSnippet(`"${text}\\r\\n"`)));
}

function withWork(body: string, work: readonly string[]): string {
  return body.replace(CURSOR, () => work.join('\n').trimStart() + CURSOR);
}

export const PROGRAM_KINDS: readonly ProgramKind[] = [
  {
    label: 'Command Extension',
    description: 'Adds the command K to the console',
    body: withWork(commandExtension(USUAL), PRINT_MESSAGE) + message('K is handled.'),
  },
  {
    label: 'Timed task',
    description: 'An EachMain task that blinks an LED',
    body: withWork(
      repeatingTimer({ routine: findRoutine('msTimerWORD') as Routine, name: 'Blink' }, USUAL),
      TOGGLE_LED,
    ),
  },
  {
    label: 'Subroutine',
    description: 'Prints a line when the @ command calls it',
    body:
      bodyOf(
        '; Purpose: Print a line.',
        '; Passed:  Nothing.',
        '; Returns: Nothing.',
        'Main:',
        PRINT_MESSAGE.join('\n') + CURSOR,
        instruction('RET'),
      ) + message('Hello!'),
  },
];

/** The line at whose end the user goes on. */
export function workLineOf({ body }: ProgramKind): number {
  return (preamble('', '') + body.slice(0, body.indexOf(CURSOR))).split('\n').length - 1;
}

/** `name` is the file's, without its extension. */
export function newProgramText({ body }: ProgramKind, name: string, mcu: Mcu): string {
  const padding = bodyOf('', instruction('.BALIGN', '16, -1, 15', 'Fill the last record with FF'));
  return expandSnippet(preamble(String(mcu), escapeSnippet(name.replace(/["\\]/g, '\\$&'))) + body + padding);
}
