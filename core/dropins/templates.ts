import { MCUS } from '../avr/chips';
import {
  builtInFilesFor,
  EXTENSION_CONTRACT,
  EXTENSION_POINTER,
  findRoutine,
  FLASH_MAPS,
  FREE_ORIGIN,
  type Routine,
} from '../mirtos';
import { hex } from '../numbers';
import type { NamedDropIn, Supply } from './drop-in';
import { bodyOf, commentLines, CURSOR, instruction, line, tabStop, workGoesHere } from './snippet';
import { oneShotTimer, repeatingTimer, stoppedTimer, timedTask } from './system-timers';

export const ORIGIN = line(`.ORG ${tabStop(2, hex(FREE_ORIGIN))}`, 'Dump it first to see that it is free');

/** Both arguments are snippet text. */
export function preamble(chip: string, programName: string): string {
  const include = (name: string): string => `.INCLUDE "${name}"`;
  return bodyOf(
    `PROCESSOR = ${chip}`,
    '',
    include(`${programName}.Ptr`),
    ['BinDefs.Def', 'CommonDefs.Def', 'Indices.Def'].map(include),
    '',
    MCUS.flatMap((mcu) => [
      `.IF PROCESSOR == ${mcu}`,
      ...builtInFilesFor(mcu).flatMap((file) => (file.mcu === mcu ? [`   ${include(file.name)}`] : [])),
      '.ENDIF',
    ]),
    '',
    ORIGIN,
    '',
  );
}

export function commandExtension(supply: Supply): string {
  const name = tabStop(1, supply.name('MyCommand'));
  const { letter, next } = supply.command();
  const described = EXTENSION_CONTRACT.passed.filter(({ registers }) => registers[0] >= 20 && registers[0] <= 27);
  const stockExtension = [
    '.IF PROCESSOR == 328',
    line(
      `   A${name}NextExtension = ${hex(FLASH_MAPS[328].stockExtension)}`,
      `What EEPROM ${hex(EXTENSION_POINTER)} held before`,
    ),
    '.ELSE',
    `   A${name}NextExtension = ${hex(FLASH_MAPS[1284].stockExtension)}`,
    '.ENDIF',
    '',
  ];
  return bodyOf(
    next ? [] : stockExtension,
    `; Purpose: Command Extension that ${tabStop(3, 'handles one command')}.`,
    described.map(
      ({ place, meaning }, index) => `; ${index === 0 ? 'Passed: ' : '        '} ${place.padEnd(7)} ${meaning}`,
    ),
    '; Returns: ZERO FLAG clear if the command was handled, set if it was not',
    commentLines(`Install it with EW ${hex(EXTENSION_POINTER)} = its address.`, 'Notes:   '),
    `${name}:`,
    instruction('CPI', `R21, '${tabStop(2, letter)}'`, 'In upper case'),
    instruction('BREQ', `A${name}Handle`),
    instruction('JMP', next ? `A${next}` : `A${name}NextExtension`, 'With R20 to R23 and X unchanged'),
    '',
    `${name}Handle:`,
    instruction('PUSH', 'R26', 'MIRTOS expects X back'),
    instruction('PUSH', 'R27'),
    workGoesHere('Handle the command'),
    instruction('POP', 'R27'),
    instruction('POP', 'R26'),
    instruction('CLZ', '', 'Handled'),
    instruction('RET'),
  );
}

function routineWithHeader(supply: Supply): string {
  return bodyOf(
    `; Purpose: ${tabStop(2, 'What it does.')}`,
    `; Passed:  ${tabStop(3, 'Nothing.')}`,
    `; Returns: ${tabStop(4, 'Nothing.')}`,
    `; Alters:  ${tabStop(5, 'R0, R18-R27, R30, R31 and the flags')}`,
    `${tabStop(1, supply.name('MyRoutine'))}:`,
    `   ${CURSOR}`,
    instruction('RET'),
  );
}

const routine = findRoutine('msTimerWORD') as Routine;

export const TEMPLATES: readonly NamedDropIn[] = [
  {
    name: 'Preamble',
    prefix: ['preamble'],
    description: 'The start of a program for any of the three chips.',
    form: 'preamble',
    write: () => preamble(`\${1|${MCUS.join(',')}|}`, '${TM_FILENAME_BASE:Program}'),
  },
  {
    name: 'Command Extension',
    prefix: ['extension', 'command-extension'],
    description: 'Handles one console command, and passes the others on.',
    form: 'routine',
    write: commandExtension,
  },
  {
    name: 'Routine with a header',
    prefix: ['routine', 'header'],
    description: 'A subroutine whose header gives it a hover and has its calls checked.',
    form: 'routine',
    write: routineWithHeader,
  },
  {
    name: 'Timed task',
    prefix: ['task', 'timed-task'],
    description: 'An EachMain task whose timed structure is found through an index in EEPROM.',
    form: 'task',
    write: timedTask,
  },
  {
    name: 'Repeating timer',
    prefix: ['timer-repeating'],
    description: 'An EachMain task that does its work once each period.',
    form: 'task',
    write: (supply) => repeatingTimer({ routine }, supply),
  },
  {
    name: 'One-shot timer',
    prefix: ['timer-one-shot'],
    description: 'An EachMain task that does its work once, after a period.',
    form: 'task',
    write: (supply) => oneShotTimer({ routine, name: 'Delay', offset: 16 }, supply),
  },
  {
    name: 'Initially stopped timer',
    prefix: ['timer-stopped'],
    description: 'A repeating timer, with routines that start and stop it.',
    form: 'task',
    write: (supply) => stoppedTimer({ routine, name: 'Pulse', offset: 19 }, supply),
  },
];
