import fc from 'fast-check';
import { expect, test } from 'vitest';
import { allDropIns, expandSnippet, newProgramText, PROGRAM_KINDS } from '../../core/dropins';
import { Method } from '../../server/protocol';
import { startEditor } from '../support/editor';
import { vendorFiles } from '../support/vendor-files';

const TOP = '.INCLUDE "A.Ptr" / .INCLUDE "IOM328P.Def" / .INCLUDE "Addresses328.Def" / .ORG 0x1000 / ';
const TASK = '; Purpose: EachMain task. / Poll: / ';
const source = (text) => `${text.replace(/ \/ (?=\/ )| \/ /g, '\n').replaceAll('\n/ ', '\n\n')}\n`;

/** Only the labels and the first word of each statement, which show where something went. */
const outline = (text) =>
  text
    .replace(/;.*|^\w+ *=.*|^\.INCLUDE.*/gm, '')
    .match(/(?<=^\s*|: +)[\w.]+:?/gm)
    .join(' ');

async function start(files = {}) {
  const editor = await startEditor({ vscodeExtension: true, files });
  const file = await editor.open('A.Asm', '');
  /** The text with the drop-in, or else why it was refused. */
  async function insert(marked, name, period?) {
    await file.set(marked);
    const timer = period && { period, clockMHz: 16 };
    const fitted = await editor.client.request<any>(Method.fitDropIn, {
      uri: file.uri,
      position: file.position,
      name,
      timer,
    });
    if (fitted.refusal) return fitted.refusal;
    const edits = [...fitted.others, fitted.code].map((edit) => ({ ...edit, newText: expandSnippet(edit.newText) }));
    return (await file.set(file.after(edits))).text + fitted.notes.map((note) => `; ${note}\n`).join('');
  }
  return { editor, file, insert };
}

test('inline code goes where execution passes', async () => {
  const { file, insert } = await start();
  // The drop-in is `LDI` and `CALL`.
  for (const [before, after] of [
    ['Main: /    NOP / ‸ /    RET', 'Main: NOP * RET'],
    ['Main: /    NO‸P /    RET', 'Main: NOP * RET'],
    ['Main: /    NOP /    ‸RET', 'Main: NOP * RET'],
    ['Main: /    RET / ‸', 'Main: * RET'],
    ['Main: RET‸', 'Main: * RET'],
    ['Main: /    PUSH R16 /    POP R16 /    RET‸', 'Main: PUSH * POP RET'],
    ['Main: /    RET / Text: /    .STRING "a‸b"', 'Main: * RET Text: .STRING'],
    ['Main: /    RET / Text: / ‸ /    .BYTE 1, 2', 'Main: * RET Text: .BYTE'],
    ['Main: /    RET / ; Purpose: Mo‸re. / More: /    RET', 'Main: RET More: * RET'],
    ['Main: /    SBIC PINB, 0 / ‸ /    SBI PORTB, 1 /    RET', 'Main: SBIC SBI * RET'],
    ['Main: /    SBIC PINB, 0 /    RET‸ /    RET', 'Main: SBIC RET * RET'],
    ['Main: /    LDI R24, 1‸ /    CALL APrintCHAR /    RET', 'Main: LDI CALL * RET'],
    ['Main: /    NOP /    CPI R18, 1‸ /    BREQ AMain /    RET', 'Main: NOP * CPI BREQ RET'],
    ['Main: /    NOP /* a / ‸ / b */ /    RET', 'Main: NOP * b RET'],
    ['.MACRO Leave /    RET / .ENDM / Main: /    Leave / ‸', '.MACRO RET .ENDM Main: * Leave'],
    ['Main: /    RET / .IF 0 /    NOP / .ENDIF / ‸', 'Main: * RET .IF NOP .ENDIF'],
    ['Main: /    RET / .SECTION .eeprom / Kept: / ‸', 'Main: * RET .SECTION Kept:'],
    ['Main: /    RET / .END / ‸', 'Main: * RET .END'],
    ['‸', 'Main: * RET'],
  ]) {
    const text = await insert(source(TOP + before), 'Analog reading');
    const marked = text
      .replace(/LDI +R24, 0 .*\n.*AReadAtoDValue/, 'DROPIN')
      .replace('b */', '')
      .replace('/* a', '');
    expect.soft(outline(marked).replace('DROPIN', '*'), before).toBe(`.ORG ${after.replace('* b', '*')}`);
    expect.soft(await file.problems(), before).toEqual([]);
  }
});

test('a routine goes between routines, and nothing runs into it', async () => {
  const { file, insert } = await start();
  const own = 'MyRoutine: RET';
  for (const [before, after] of [
    [`‸${TOP}Main: /    RET`, `.ORG Main: RET ${own}`],
    [`${TOP}‸ / Main: /    RET`, `.ORG Main: RET ${own}`],
    [`${TOP}Main: /    NOP‸ /    RET / Next: /    RET`, `.ORG Main: NOP RET ${own} Next: RET`],
    [`${TOP}Main: /    BREQ AOn / RET / ‸ / On: /    RET`, `.ORG Main: BREQ RET On: RET ${own}`],
    [`${TOP}Main: /    RET / Text: /    .STRING "ab" / ‸`, `.ORG Main: RET ${own} Text: .STRING`],
    [`${TOP}Main: /    NOP / ‸`, `.ORG Main: NOP RET ${own}`],
    [`${TOP}Main: /    RET‸ / .ORG 0x1004 / Next: /    RET`, `.ORG Main: RET .ORG Next: RET ${own}`],
    [`${TOP}   .STRING "ab" / ‸`, `.ORG .STRING .BALIGN ${own}`],
    [`${TOP}Main: /    RET / .END / ‸`, `.ORG Main: RET ${own} .END`],
    [`‸${TOP}`, `.ORG ${own}`],
    ['PROCESSOR = 1284 / ‸', `.ORG ${own}`],
    ['‸', `.IF .INCLUDE .INCLUDE .INCLUDE .ENDIF `.repeat(3) + `.ORG ${own}`],
  ]) {
    expect
      .soft(outline(await insert(source(before), 'Routine with a header')).replace(/( \.INCLUDE)+/g, ''), before)
      .toBe(after.replace(/( \.INCLUDE)+/g, ''));
    expect.soft(await file.problems(), before).toEqual([]);
  }
  const header = await insert(
    source(`${TOP}Main: /    RET / ; Purpose: More. / ‸ / More: /    RET`),
    'Routine with a header',
  );
  expect(header).toMatch(/MyRoutine:[^]*Purpose: More/);
});

test('a task goes below a misspelt last instruction, and is there on every chip that calls it', async () => {
  const { insert } = await start();
  for (const [before, above] of [
    ['   NOP /    RTE‸', 'RTE RET'],
    ['   RET / .IF 0 / Other: /    RET‸ / .ENDIF', '.ENDIF'],
    ['.IF 1 /    RET‸ / .ELSE /    RET / .ENDIF', '.ENDIF'],
  ])
    expect.soft(outline(await insert(source(TOP + TASK + before), 'Repeating timer'))).toContain(`${above} Tick:`);
});

test('an index in EEPROM is none that a board comes with, and the user is told if it is written', async () => {
  const { insert } = await start();
  const program = (rest) => source(`${TOP}${TASK}   STD Y + 0, R1 /    RET‸${rest}`);
  expect(await insert(program(''), 'Timed task')).toMatch(/MyTaskIndex += 0xFE [^]*uVars, 1, to EEPROM 0xFE/);
  const full = program(' / .SECTION .eeprom / .ORG 0xFA / .BYTE 1, 2, 3, 4, 5');
  expect(await insert(full, 'Timed task')).toContain('free byte of EEPROM');
});

test.each(PROGRAM_KINDS)('wherever the cursor is in a new $label, the result has no problem', async (kind) => {
  const { file, insert } = await start();
  const lines = newProgramText(kind, 'A', 328).split('\n');
  for (const [name, period] of [['Repeating', '2000ms'], ['Delay'], ['msTimerBYTE'], ['Parse an argument']]) {
    for (let line = 0; line < lines.length; line++) {
      const text = await insert(lines.with(line, `${lines[line]}‸`).join('\n'), name, period);
      expect
        .soft([text.length > lines.join('\n').length, await file.problems()], `${name} at ${line}: ${lines[line]}`)
        .toEqual([true, []]);
    }
  }
});

test('names and bytes are free in all of the program, whether it builds or not', async () => {
  const { insert } = await start({ 'Part.Asm': source('Tick2Done: /    STD Y + 2, R1 /    RET') });
  const program = `${TOP}${TASK}wLast = 0 /    LDD R99, Y + wLast /    BRNE ATickDone /    RET‸ / .INCLUDE "Part.Asm"`;
  const text = await insert(source(program), 'Repeating', '300ms');
  expect(text).toMatch(/Tick3Time += 3 /);
  expect(text).toMatch(/Poll:\n +CALL +ATick3 /);
  const buffer = `${TOP}${TASK}Text = 0 /    MOVW R30, R28 /    ADIW R30, Text /    ST Z+, R1 /    RET‸`;
  expect(await insert(source(buffer), 'Repeating', '300ms')).toMatch(/TickTime += 30 [^]*length of Text is unknown/);
});

test('the vendor’s files name every timer, and take none', async () => {
  const { insert } = await start(vendorFiles(328));
  expect(await insert(source(`${TOP}Main: /    SLIP /    RET‸`), 'Timer1', '1 s')).toContain('TickCompare');
});

test('a second of a kind takes the next letter, index and timer', async () => {
  const { insert } = await start();
  const twice = async (first, second = first, period?) =>
    insert(`${await insert(source(`${TOP}‸`), first, period)}‸`, second);
  expect(await twice('Command Extension')).toMatch(/MyCommand2:\n.*'J'.*\n.*\n +JMP +AMyCommand /);
  expect(await twice('Timed task')).toMatch(/MyTask2Index += 0xFE [^]*MyTask2Time += 4 /);
  expect(await twice('Timer1', 'PWM', '1 s')).toContain('OCR2A');
  expect(await twice('PWM')).not.toContain('OCR2A');
  expect(await insert(`${await twice('Timed task')}‸`, 'Timed task')).toMatch(
    /MyTask3Index += 0xFD [^]*MyTask3Time += 8 /,
  );
});

test('what has no room or no place is refused, with the reason', async () => {
  const { insert } = await start();
  const full = `${TOP}Main: / .IRP at, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30 /    STD Y + \\at, R1 / .ENDR /    RET‸`;
  for (const [before, name, reason, period] of [
    [full, 'Repeating timer', '2 bytes of uVars'],
    [`${TOP}Main: /    STS TCCR2B, R1 /    RET‸`, 'Timer2', 'already uses Timer2', '1ms'],
    [`${TOP}Main: /    STS TCCR2B, R99 /    RET‸`, 'Timer2', 'already uses Timer2', '1ms'],
    [`${TOP}.MACRO Slow / ‸ / .ENDM`, 'Delay', 'more than once'],
    [`${TOP}Main: / ‸ /    RET`, 'PopAll', 'has called PushAll'],
    [`${TOP}‸`, 'Preamble', 'already'],
    [`${TOP}‸`, 'Nothing', 'no drop-in'],
  ])
    expect.soft(await insert(source(before), name, period), name).toContain(reason);
  expect(await insert(source(full.replace('30 /', '30, 40 /')), 'Repeating timer')).toMatch(/TickTime += 31 /);
  const saved = await insert(source(`${TOP}Main: /    CALL APushAll / ‸ /    RET`), 'PopAll');
  expect(outline(saved)).toBe('.ORG Main: CALL JMP');
});

test('a drop-in brings what it needs into a file that has only its .ORG', async () => {
  const { file, insert } = await start();
  for (const name of ['PWM', 'Command Extension', 'Timed task', 'SoftVector', 'Parse an argument']) {
    await insert(source('.ORG 0x1000 / Main: / ‸ /    RET'), name);
    expect
      .soft(
        (await file.diagnostics()).filter(({ code }) => !/emulator-only|unused-label/.test(code)),
        name,
      )
      .toEqual([]);
  }
});

test('in VS Code, drop-ins are offered only where a statement starts', async () => {
  const { file } = await start();
  const offered = async (line) => (await (await file.set(source(`${TOP}Main: / ${line}‸`))).ask('completion')).items;
  const dropIns = async (line) => (await offered(line)).filter(({ command }) => command).map(({ label }) => label);
  for (const line of ['   dela', 'On: dela', '   NOP $ dela'])
    expect.soft(await dropIns(line), line).toContain('delay');
  expect(await dropIns('   timer-o')).toContain('timer-one-shot');
  for (const line of [
    '   BRNE Done',
    '   CALL PrintNew',
    '   LDI R24, Count',
    'X = del',
    '.BYTE del',
    '   Own del',
    '; del',
    '   \\op del',
  ])
    expect.soft(await dropIns(line), line).toEqual([]);
  expect((await offered('   CALL PrintNew'))[0]).toMatchObject({ label: 'APrintNewLine', filterText: 'PrintNewLine' });
});

test.each([
  ['Main: /    delay‸ /    RET', /Pause2:\n[^]*BREQ +APause2\n/],
  ['Main: delay‸ /    RET', /Main: \n[^]*Pause2:/],
  ['Main: /    delay‸RET', /APause2\n {3}RET/],
  ['Main: /    RET /    delay‸', /APause2\n {3}RET/],
  [`${TASK}   timer-rep‸ /    STD Y + 0, R1 /    RET`, /CALL +ATick [^]*RET\n\nTickPeriod.*\nTickTime += 1 /],
])('other editors get a fitted drop-in from %s', async (program, expected) => {
  const editor = await startEditor({ plain: true });
  const file = await editor.open('A.Asm', source(`${TOP}${program} / Pause: RET`));
  const [{ textEdit, additionalTextEdits }] = (await file.ask('completion')).items;
  await file.set(file.after([textEdit, ...additionalTextEdits]));
  expect(file.text).toMatch(expected);
  expect(await file.problems()).toEqual([]);
});

test('in any scrap of a program, each form of drop-in is fitted or refused with a reason', async () => {
  const { insert } = await start();
  const scraps = [
    ...['Main:', 'Other: NOP', 'RET', 'RCALL', 'RCALL AOther', 'CALL APrintCHAR', 'CALL APushAll', 'RJMP AMain', ''],
    ...['LDI R26, 1', 'PUSH R26', 'POP R26', 'SBIC PINB, 0', 'BRNE AOther', "CPI R21, 'K'", 'SEZ', 'RTE', '.BYTE 1'],
    ...['.ORG 0x1000', '.IF 1', '.IF 0', '.ELSE', '.ENDIF', '.MACRO M', '.ENDM', 'M', '.REPT 2', '.ENDR', '.END', '/*'],
    ...[
      '.SECTION .eeprom',
      '.INCLUDE "Addresses328.Def"',
      '; Purpose: EachMain task.',
      '; Purpose: Command Extension.',
    ],
  ];
  const names = [...new Map(allDropIns().map(({ form, name }) => [form, name])).values()];
  const programs = fc.tuple(fc.array(fc.constantFrom(...scraps), { minLength: 1, maxLength: 7 }), fc.nat());
  for (const [lines, place] of fc.sample(programs, { seed: 5, numRuns: 60 })) {
    const marked = lines.map((line, index) => (index === place % lines.length ? `${line}‸` : line)).join('\n');
    for (const name of names) await expect(insert(marked, name), `${name} in ${marked}`).resolves.toMatch(/\w/);
  }
});
