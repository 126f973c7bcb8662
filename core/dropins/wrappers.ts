// What is put around a drop-in that cannot run as it is.
import type { DropIn } from './drop-in';
import { bodyOf, CURSOR, expandSnippet, instruction, loadConstant, tabStop } from './snippet';
import { REPEATING_PURPOSE, routineStart } from './system-timers';
import { commandExtension } from './templates';

type Write = DropIn['write'];

/** Inline code, for a program that has no routine yet. */
export function asRoutine(write: Write, needsReturn: boolean): DropIn {
  const ending = needsReturn ? bodyOf(instruction('RET')) : '';
  return { form: 'routine', write: (supply) => `${supply.name('Main')}:\n${write(supply)}${ending}` };
}

/** An inline timer, for a program that has no code that runs often. */
export function asTask(write: Write): DropIn {
  return {
    form: 'routine',
    write: (supply) =>
      bodyOf(routineStart(supply.name('TimerTask'), REPEATING_PURPOSE).slice(1)) +
      write(supply) +
      bodyOf(instruction('RET')),
  };
}

/** Code that reads a command, for a program that gets none. */
export function asExtension(write: Write): DropIn {
  return {
    form: 'routine',
    write(supply) {
      const [above, below] = commandExtension(supply).split(`   ${CURSOR}\n`).map(expandSnippet);
      return above + write(supply) + below;
    },
  };
}

/** Code that reads R25:R24, for a place where that holds only a byte, or nothing. */
export function withNumber(write: Write, hasByte: boolean): DropIn {
  const load = bodyOf(
    hasByte
      ? instruction('CLR', 'R25', 'Only R24 holds a number here')
      : loadConstant([25, 24], tabStop(3, 0), 'The number, unless another pair has it'),
  );
  return { form: 'inline', write: (supply) => load + write(supply) };
}

/** Code that ends by returning, for the middle of a routine. */
export function asCalledHere(write: Write): DropIn {
  return {
    form: 'inline',
    write(supply) {
      const name = supply.name('Saved');
      const call = bodyOf(instruction('RCALL', `A${name}`), instruction('RJMP', `A${name}Done`), `${name}:`);
      return `${call}${write(supply)}${name}Done:\n`;
    },
  };
}

/** It has the task's own tab stop, so a new name changes both. */
export function callOfTask(snippet: string): string {
  return bodyOf(instruction('CALL', `A${/\$\{1:\w+\}/.exec(snippet)![0]}`, 'MIRTOS has one EachMain task'));
}
