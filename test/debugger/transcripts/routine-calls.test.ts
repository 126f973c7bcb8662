import { expect, test } from 'vitest';
import { mirtos } from '../../support/cli';
import { temporaryFolder } from '../../support/folders';

/** The Calls column of `mirtos test --profile`, by routine. */
async function calls(source: string, transcript: string) {
  const cwd = temporaryFolder({
    'P.Asm': source.replaceAll(' / ', '\n'),
    'a.transcript': `program: P.Asm\nmcu: 328\n${transcript}`,
  });
  const { stdout } = await mirtos(['test', '--profile'], { cwd });
  expect(stdout).toContain('PASS');
  const rows = stdout
    .split('Routine')[1]
    .split('Runs')[0]
    .matchAll(/% +([\d,]+) {2}([\w ]+)$/gm);
  return Object.fromEntries([...rows].map(([, count, name]) => [name, Number(count.replace(',', ''))]));
}

const THRICE = 'Main: LDI R22, 3 / 1: LDI R24, 4 / RCALL ASub / DEC R22 / BRNE 1b / RET';

test.each([
  ['a loop to its first instruction', `${THRICE} / Sub: DEC R24 / BRNE ASub / RET`, { Sub: 3 }],
  ['a loop that runs into its start', `${THRICE} / Top: NOP / Sub: DEC R24 / BRNE ATop / RET`, { Sub: 3 }],
  ['a skip over the jump back', `${THRICE} / Sub: DEC R24 / SBRS R24, 7 / RJMP ASub / RET`, { Sub: 3 }],
  ['recursion', `${THRICE} / Sub: DEC R24 / BREQ 2f / RCALL ASub / 2: RET`, { Sub: 12 }],
  ['a jump from another routine', `${THRICE} / Sub: RCALL AEnd / RJMP AEnd / End: RET`, { Sub: 3, End: 6 }],
  [
    'ICALL of a loop',
    `${THRICE} / Sub: LDI R30, pm_lo8(Far) / LDI R31, pm_hi8(Far) / ICALL / RET / Far: DEC R24 / BRNE AFar / RET`,
    { Sub: 3, Far: 3 },
  ],
])('calls are counted right with %s', async (_, source, expected) => {
  expect(await calls(`.ORG 0x2000 / ${source} / `, 'call: Main\n')).toEqual({ Main: 1, ...expected });
});

test('a Command Extension is called for each command', async () => {
  const source = '.ORG 0x2000 / Quiet: CLZ / RET / ';
  expect(await calls(source, 'extension: Quiet\n\n>one\n>two\n')).toEqual({ Quiet: 2 });
});

test('a handler is called for each interrupt, and a main loop once', async () => {
  // The ninth interrupt leaves interrupts off.
  const source =
    'JMP AMain / .ORG 0x40 / JMP ATick / .ORG 0x100 / Tick: INC R20 / CPI R20, 9 / BREQ 1f / RETI / 1: RET / ' +
    'Main: CPSE R20, R1 / RJMP AMain / LDI R16, 1 / STS 0x6E, R16 / LDI R16, 3 / OUT 0x25, R16 / SEI / RJMP AMain / ';
  expect(await calls(source, 'bare: true\n\n;wait 20ms\n;expect R20 == 9\n')).toEqual({
    Main: 1,
    Tick: 9,
    'RESET vector': 1,
    'TIMER0_OVF vector': 9,
  });
});
