import { CHIPS, MCUS } from '../../core/avr/chips';
import { describeRange } from '../../core/image/sparse-image';
import { type Routine, allRoutines, STOCK_FLASH, systemVariables } from '../../core/mirtos';
import { hex } from '../../core/numbers';
import type { GeneratedFiles } from '../generate';

type Status = 'documented' | 'inferred' | 'stand-in' | 'not modelled';
type Row = readonly [part: string, status: Status, remark: string];

/** What is neither a routine nor a variable, and so is not in the catalogue. */
const SYSTEM: readonly Row[] = [
  ['Prompts, comments, backspace, first-character keys', 'documented', ''],
  ['Manager mode, its timeout, `Logout`, `Logoff`', 'documented', ''],
  ['Echo', 'inferred', 'It is on at boot, and a line ends with CR LF. LF and other unprintable input is dropped.'],
  [
    'Long lines and fast input',
    'inferred',
    'A line is cut at 78 characters. The receive queue holds 79 bytes, and loses the rest.',
  ],
  [
    'Tracing keys',
    'inferred',
    '`\'` and `"` print the line by itself. `#`, `%`, `]`, `+` and `)` only flip their bits.',
  ],
  ["Administrator login, the login LED, BIT_SER_BLOCKRD's effect", 'not modelled', ''],
  [
    '`?`, `@`, `B0`, `R`, `T`, `X`',
    'documented',
    'The registers that `R` shows are stand-ins where MIRTOS does not say what they hold.',
  ],
  [
    '`:`',
    'inferred',
    'It needs a login. A 128-byte block is written when a record leaves it, or at an EOF record. Segment 0xE000 is EEPROM. A bad record is ignored.',
  ],
  ['`A`, `U`', 'stand-in', 'They print the documented values, in layouts of ours.'],
  ['`Q`', 'inferred', 'Only its first dump was seen. The others follow PushAll and PopAll.'],
  [
    '`2` to `6`',
    'inferred',
    'They print a value with that many decimals. On a new board, the stock extension sees `4` to `6` first.',
  ],
  [
    '`P`',
    'documented',
    'Inferred: the array lies just above uVars. Stand-ins: pixels count from 0, a short `PC` is filled with zeros, `P?` prints the count word and the pixels, the array leaves 256 bytes for the stack, and the WS2812 extension is not called.',
  ],
  [
    '`D`',
    'documented',
    'The defaults (128 bytes from the start), short last rows and addresses above 64 KB are stand-ins.',
  ],
  [
    '`E`',
    'documented',
    'Inferred: a string gets a NUL. Stand-ins: `EC` and `EI` take destination, source and count, and a string with no address follows the last edit.',
  ],
  [
    '`O`, and pin directions',
    'inferred',
    '`O` makes its pins outputs, and PC2 is one from boot. The number of BIT_OS_ONE_BASED is a stand-in.',
  ],
  [
    '`S`, and scripts',
    'documented',
    'Inferred: each line prints a prompt, and `S` shows the next one on a line of its own.',
  ],
  [
    'Other commands',
    'not modelled',
    "Among them are `N` (radio), `P@` and `@` alone (sequencer), and the stock extension's `?`, `7` and `8`. `help` is the emulator's own.",
  ],
  [
    'Command extensions',
    'documented',
    'The stock one passes every command on. Empty lines and comments do not reach an extension.',
  ],
  [
    'EachMain',
    'documented',
    'Its EEPROM pointer is used if your SystemEEPROM.Def has an `EEfptr…EachMain`. Otherwise only `--each-main` sets it.',
  ],
  [
    'Task List',
    'inferred',
    'The 8-byte structure is documented. Intervals are in milliseconds, the list is at the end of uVars, and the option bits do nothing.',
  ],
  ['The sequencer, the radio, other EEPROM hooks, and user interrupts', 'not modelled', ''],
  ['Reboot', 'documented', 'The banner has no serial number, and its board name is a stand-in on the 1284P and 2560.'],
  [
    'FLASH of a new board',
    'stand-in',
    "It has the first 15 bytes of page 0 and of its master copy, and two of the system's strings. The rest of the [stock FLASH](#stock-flash) reads FF, with a notice.",
  ],
  [
    'EEPROM of a new board',
    'documented',
    "It has the 80 system bytes of the manual's 328P, which the other chips borrow, each with its own stock extension. The radio settings and the boot script read FF.",
  ],
  ['Protected FLASH', 'inferred', 'It reads FF. It and the master copy of page 0 cannot be written.'],
  [
    'Timing',
    'stand-in',
    'A main loop pass takes 1,600 cycles, and a routine 32. The console runs at 57,600 bps. Timer0 and the ADC are left stopped.',
  ],
  ['Vcc, ground and temperature readings', 'stand-in', 'They are 1023, 0 and 0.'],
];

const INTRODUCTION = `# What the emulator models

<!-- Made from core/mirtos and scripts/generators/model.ts by "npm run generate". -->

The firmware is closed, so the emulator runs a model of MIRTOS 3.01, made from the vendor's manual. None of it has been
compared with a real board.

| Status | Meaning |
|---|---|
| documented | The vendor states or shows it |
| inferred | It follows from what the vendor shows, or the remark says what was filled in |
| stand-in | It is unknown, and ours only fills the gap |
| not modelled | A routine stops the run with its name, until you [describe it](extra-routines.md). A command prints nothing and gives a notice |

Where the registers that a routine alters are unknown, the model alters none. A board may.`;

function routineRow({ name, model, evidence, alters }: Routine): Row {
  if (model === false) return [name, 'not modelled', ''];
  const remark = [model, !alters && 'What it alters is unknown.'].filter(Boolean).join(' ');
  return [name, model === undefined && evidence === 'documented' ? evidence : 'inferred', remark];
}

/** One row for the routines that share a status and a remark. */
function routineRows(): Row[] {
  const groups = new Map<string, Row>();
  for (const [name, status, remark] of allRoutines().map(routineRow)) {
    const link = `[${name}](routines.md#${name.toLowerCase()})`;
    const earlier = groups.get(status + remark)?.[0];
    groups.set(status + remark, [earlier ? `${earlier}, ${link}` : link, status, remark]);
  }
  return [...groups.values()];
}

function table(titles: readonly string[], rows: readonly (readonly string[])[]): string {
  return [titles, titles.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

export function generate(): GeneratedFiles {
  const variables = systemVariables(328).map(({ name, named, space, address, size, evidence, meaning }) => [
    named ? `\`${name}\`` : name,
    `${space.toUpperCase()} ${hex(address)}`,
    String(size),
    evidence,
    meaning,
  ]);
  const stock = MCUS.flatMap((mcu) =>
    STOCK_FLASH[mcu].map((range) => [CHIPS[mcu].name, describeRange(range), range.evidence, range.holds]),
  );
  const parts = [
    INTRODUCTION,
    table(['Part', 'Status', 'Remarks'], [...SYSTEM, ...routineRows()]),
    '## Stock FLASH',
    'A new board has these parts of the user area in use. Each is as much as the manual shows, and may be longer.',
    table(['Chip', 'Addresses', 'The place is', 'Holds'], stock),
    '## Variables',
    'On the 2560, SRAM addresses from 0x100 up are 0x100 higher. Only the names in code style are in the built-in .Def files.',
    table(['Variable', 'Address', 'Bytes', 'The address is', 'Holds'], variables),
  ];
  return { 'docs/model.md': `${parts.join('\n\n')}\n` };
}
