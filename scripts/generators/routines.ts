import {
  formatRegisterSet,
  type Parameter,
  type RegisterSet,
  type Routine,
  type RoutineGroup,
  allRoutines,
} from '../../core/mirtos';
import type { GeneratedFiles } from '../generate';

const GROUPS: Record<RoutineGroup, string> = {
  timer: 'Timers',
  clock: 'Clocks',
  print: 'Printing',
  format: 'Formatting',
  serial: 'COM1',
  parse: 'Parsing',
  convert: 'Characters',
  string: 'Strings',
  math: 'Arithmetic',
  random: 'Random numbers',
  crc: 'CRC',
  analog: 'Analog inputs',
  ws2812: 'WS2812 LEDs',
  debug: 'Dumps',
  stack: 'Saving registers',
  dispatch: 'Dispatch',
};

const SOURCES: Record<NonNullable<Routine['seen']>, string> = {
  page: 'Documented on',
  example: 'Inferred from its use in an example: see',
  mention: 'Only named, on',
};

const INTRODUCTION = `# System routines

<!-- Made from core/mirtos by "npm run generate". -->

Call a routine as \`CALL A<Name>\`, with the chip's Addresses file included, or put \`I_<Name>\` from Indices.Def in R30
and call address 0, SoftVector. The built-in addresses and indices are stand-ins, but for \`I_PushAll\`: a board needs
the vendor's files.

R0, R18-R27, R30 and R31 are scratch registers. R1 must be zero, and R2-R17, R28 and R29 must be restored. "Alters" is
the vendor's list, which may leave out what a routine returns. Where it is unknown, assume that every scratch register
and flag changes. [The model](model.md) says what the emulator does with each routine.`;

function link(name: string): string {
  return `[${name}](#${name.toLowerCase()})`;
}

function parameterRows(title: string, parameters: readonly Parameter[] | undefined): string[] {
  if (!parameters?.length) return [`| ${title} | | ${parameters ? 'Nothing' : 'Unknown'} |`];
  return parameters.map(({ place, type, name, meaning, farRegister }, index) => {
    const far = farRegister === undefined ? '' : `; for FLASH on the 1284P and 2560, R${farRegister} too`;
    return `| ${index === 0 ? title : ''} | ${place} | \`${name ? `${type} ${name}` : type}\`: ${meaning}${far} |`;
  });
}

function setRow(title: string, set: RegisterSet | undefined, remark = ''): string[] {
  return set ? [`| ${title} | ${formatRegisterSet(set) || 'Nothing'} | ${remark} |`] : [];
}

function section(routine: Routine): string[] {
  const { name, aliases, purpose, assumes, notes, seeAlso, alters, passed } = routine;
  const table = [
    '| | Where | What |',
    '|---|---|---|',
    ...parameterRows('Passed', passed),
    ...parameterRows('Returns', routine.returns),
    ...(alters
      ? setRow('Alters', alters, routine.flagsUnstated ? 'SREG is not listed, nor promised' : '')
      : ['| Alters | | Unknown |']),
    ...setRow('May alter', routine.altersSometimes),
    ...setRow('Keeps', routine.preserves, "The vendor's code relies on it"),
  ];
  const remarks = [
    aliases.length > 0 && `It is also called ${aliases.join(' and ')}.`,
    assumes && `Assumes: ${assumes}`,
    notes,
    seeAlso.length > 0 && `See also ${seeAlso.map(link).join(', ')}.`,
    `${SOURCES[routine.seen ?? 'mention']} [the vendor's page](${routine.url}).`,
  ];
  return [`### ${name}`, purpose, ...(passed ? [table.join('\n')] : []), remarks.filter(Boolean).join(' ')];
}

export function generate(): GeneratedFiles {
  const groups = Object.entries(GROUPS).map(([key, title]) => ({
    title,
    routines: allRoutines().filter(({ group }) => group === key),
  }));
  const index = groups.map(
    ({ title, routines }) => `| ${title} | ${routines.map(({ name }) => link(name)).join(', ')} |`,
  );
  const parts = [
    INTRODUCTION,
    ['| Group | Routines |', '|---|---|', ...index].join('\n'),
    ...groups.flatMap(({ title, routines }) => [`## ${title}`, ...routines.flatMap(section)]),
  ];
  return { 'docs/routines.md': `${parts.join('\n\n')}\n` };
}
