import { expect, test } from 'vitest';
import { lines, startEditor } from '../support/editor';

const registers = (first, last, step = 1) =>
  Array.from({ length: (last - first) / step + 1 }, (_, n) => `R${first + n * step}`);
const PROGRAM = lines('Size = 4', '.MACRO Wait', '.ENDM', 'Loop: RET', 'Text: .ASCII "ab"', 'this is not valid');

test('completion offers exactly what fits', async () => {
  const editor = await startEditor({ plain: true });
  const file = await editor.open('A.Asm', '');
  for (const [source, expected] of [
    ['   LDI ‸', registers(16, 31)],
    ['   ldi r3‸', ['r30', 'r31', 'r23']],
    ['   MULSU R16, ‸', registers(16, 23)],
    ['   ADIW ‸', registers(24, 30, 2)],
    ['Temp = 17\nNOP $ SER Te‸', ['Temp']],
    ['   LDD R0, ‸', ['Y+', 'Z+']],
    ['   LPM R0, ‸', ['Z', 'Z+']],
    [`${PROGRAM}   BRNE ‸`, ['ALoop']],
    ['   RET ‸', []],
    ['   NOP ; LD‸', []],
    ['/*\n LD‸\n*/', []],
    ['.ASCII "LD‸"', []],
    ['   LDI R16, 0x‸', []],
  ] as [string, string[]][]) {
    expect.soft(await (await file.set(source)).suggestions(), source).toEqual(expected);
  }
});

test('completion puts the likeliest first, and leaves out what cannot be meant', async () => {
  const editor = await startEditor({ plain: true });
  const file = await editor.open('A.Asm', '');
  for (const [source, first, offered, absent] of [
    ['   ‸', /^[A-Z]+$/, ['LDI', '.INCLUDE', 'Wait'], ['ELPM', 'Size']],
    ['Top: .BAL‸', /^\.BALIGN/, [], ['LDI']],
    ['   CALL ‸', /^A/, ['AmsTimerWORD', 'ALoop'], ['I_msTimerWORD', 'AText', 'Size', 'R16']],
    ['   CALL mstw‸', /^AmsTimerWORD$/, [], []],
    ['   LDI R30, ‸', /^I_/, ['I_msTimerWORD', 'Size'], ['R16']],
    ['   LDI R24, ‸', /^Size$/, ['AText', 'lo8'], ['R16']],
    ['   LDI R24, B0101‸', /^B0101$/, ['B01010101'], []],
    ['   nop\n   ld‸', /^ld$/, ['ldi'], ['LDI']],
    ['   SBI ‸', /^PIN/, ['PORTB'], ['SREG', 'TCCR1B']],
    ['   SBI TIFR0, ‸', /^OCF0B$/, ['Size'], ['PORTB']],
    ['   LDS R0, bFl‸', /^bFlags_/, ['bFlags_System'], []],
    ['Twice = 2 * Si‸', /^Size$/, [], []],
    ['.IF Si‸', /^Size$/, [], []],
  ] as [string, RegExp, string[], string[]][]) {
    const labels = await (await file.set(PROGRAM + source)).suggestions();
    expect.soft(labels[0], source).toMatch(first);
    expect
      .soft(
        offered.filter((label) => !labels.includes(label)),
        source,
      )
      .toEqual([]);
    expect
      .soft(
        absent.filter((label) => labels.includes(label)),
        source,
      )
      .toEqual([]);
  }
});

async function accept(file, label) {
  const item = (await file.ask('completion')).items.find((each) => each.label === label);
  return file.after([item.textEdit, ...(item.additionalTextEdits ?? [])]);
}

test.each([328, 1284, 2560])('accepting a routine on the %i adds its include, once', async (mcu) => {
  const editor = await startEditor();
  const file = await editor.open('A.Asm', lines(`PROCESSOR = ${mcu}`, '.ORG 0x1000', '   CALL ‸', '   RET'));
  await file.diagnostics();
  await file.type('ADumpR');
  const text = await accept(file, 'ADumpRegs_Begin');
  expect(text).toContain(`.INCLUDE "Addresses${mcu}.Def"`);
  expect(await (await file.set(text)).problems()).toEqual([]);
  await file.set(`${text}   JMP ADump‸`);
  expect(await accept(file, 'ADumpRegisters')).toBe(`${text}   JMP ADumpRegisters`);
});

test('a name that was typed a moment ago in another line is offered', async () => {
  const editor = await startEditor();
  const file = await editor.open('A.Asm', lines('Fre‸ = 1', 'B = Fre'));
  await file.diagnostics();
  void file.type('sh');
  file.position = { line: 1, character: 7 };
  expect((await file.suggestions())[0]).toBe('Fresh');
});

test('files are offered after .INCLUDE', async () => {
  const files = { 'Local.Def': '', 'notes.txt': '', 'sub/Deep.Asm': '', 'defs/Far.Def': '', 'A.Asm': '' };
  const editor = await startEditor({ files, settings: { includePaths: ['defs'] } });
  const file = await editor.open('A.Asm', '.INCLUDE "‸"');
  const labels = await file.suggestions();
  expect(labels).toEqual(expect.arrayContaining(['Local.Def', 'sub/', 'Far.Def', 'A.Ptr', 'Addresses328.Def']));
  expect(labels.filter((label) => ['notes.txt', 'A.Asm', 'Addresses2560.Def'].includes(label))).toEqual([]);
  expect(await accept(file, 'Local.Def')).toBe('.INCLUDE "Local.Def"');
  expect(await accept(await file.set('.include Loc‸'), 'Local.Def')).toBe('.include "Local.Def"');
  expect(await accept(await file.set('.INCLUDE "sub\\D‸'), 'Deep.Asm')).toBe('.INCLUDE "sub\\Deep.Asm"');
  await file.set('B = 4 /‸');
  expect((await file.ask('completion', { context: { triggerKind: 2, triggerCharacter: '/' } })).items).toEqual([]);
});

test('an item resolves to its hover', async () => {
  const editor = await startEditor();
  const file = await editor.open('A.Asm', 'CALL AmsTimerW‸');
  const [item] = (await file.ask('completion')).items;
  expect((await editor.client.request<any>('completionItem/resolve', item)).documentation.value).toContain(
    '**Alters:**',
  );
});

test.each([
  [{}, /\$\{?1/],
  [{ plain: true }, /^[^$]+$/],
])('other editors get the drop-ins (%j)', async (options, body) => {
  const editor = await startEditor(options);
  const { items } = await (await editor.open('A.Asm', '   msTimerWORD‸')).ask('completion');
  expect(items[0].textEdit.newText).toMatch(body);
  expect(items[0].textEdit.newText).toContain('AmsTimerWORD');
});

test('signature help follows the operand', async () => {
  const editor = await startEditor();
  const file = await editor.open('A.Asm', '');
  for (const [source, expected] of [
    ['LDI ‸', 'LDI [Rd], K'],
    ["CPI R16, ','‸", 'CPI Rd, [K]'],
    ['LDD R1, Z+‸', 'LDD Rd, [Z+q]'],
    ['ST -Y, ‸', 'ST -Y, [Rr]'],
    ['.MACRO M a, b=2\n.ENDM\nM 1, ‸', 'M a, [b=2]'],
    ['CALL AmsTimerWORD‸', /^msTimerWORD\(R25:R24 \w+, R23:R22 \w+\) → /],
    ['; Passed: R24 the byte\nMine: RET\nRCALL AMine‸', /^Mine\(R24/],
    ['NOP ‸', /^none$/],
    ['LDI R16, 1 ; a, ‸', /^none$/],
  ] as [string, string | RegExp][]) {
    const help = await (await file.set(source)).ask('signatureHelp');
    const { label = 'none', parameters = [] } = help?.signatures[help.activeSignature] ?? {};
    const [start, end] = parameters[help?.activeParameter]?.label ?? [];
    const shown = end ? `${label.slice(0, start)}[${label.slice(start, end)}]${label.slice(end)}` : label;
    expect.soft(shown, source).toMatch(expected);
  }
});

test('in an included file, the missing include goes into that file', async () => {
  const files = {
    'Main.Asm': lines('.ORG 0x1000', 'NOP', '.INCLUDE "Part.Asm"'),
    'Part.Asm': lines('Part:', '   SBI PORT‸', '   RET'),
  };
  const editor = await startEditor({ files });
  const part = await editor.open('Part.Asm');
  expect(await accept(part, 'PORTB')).toBe(lines('.INCLUDE "IOM328P.Def"', 'Part:', '   SBI PORTB', '   RET'));

  const code = 'CALL APushAll ; not I_PushAll\nLDI R16, B01 | B10';
  const edits = await editor.client.request<any[]>('mirtos/missingIncludes', {
    uri: part.uri,
    code,
    position: part.position,
  });
  expect(edits.map(({ newText }) => newText)).toEqual(['.INCLUDE "Addresses328.Def"\n', '.INCLUDE "BinDefs.Def"\n']);
});
