// Atmel's text inside a MIRTOS program: it means what it meant to avra, or it is marked.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { memoryFiles } from '../../../core/assembler';
import { conversionEdits } from '../../../core/convert';
import { parseIntelHex } from '../../../core/image/intel-hex';
import { POSIX_PATHS } from '../../../core/paths';
import { temporaryFolder } from '../../support/folders';
import { describeWith } from '../../support/tools';
import { assembleText } from '../assembler/support/assemble';
import { compare, imageHex, run } from '../assembler/support/gnu';
import { convertText } from './support/convert';

const INCLUDES = '.INCLUDE "Main.Ptr" / .INCLUDE "IOM328P.Def" / .INCLUDE "Addresses328.Def"';
const VARIABLES = '.dseg / buffer: .byte 16 / count: .byte 1 / .cseg';
const linesOf = (...parts: string[]) => parts.join(' / ').replaceAll(' / ', '\n');
const program = (...parts: string[]) => linesOf(INCLUDES, '.ORG 0x1000 / Main:', ...parts);
const bodyOf = (text: string) => text.split('Main:\n')[1].replaceAll('\n', ' / ');

test.each([
  ['below its code', program('RET', VARIABLES)],
  ['above its .ORG', linesOf(INCLUDES, VARIABLES, '.ORG 0x1000 / Main: RET')],
  ['that has no includes', linesOf(VARIABLES, '.ORG 0x1000 / Main: RJMP AMain')],
])('variables keep their room in a program, pasted %s', (_, source) => {
  const { text, problems } = convertText(source);
  const value = (name: string) => assembleText(text).symbols.get(`A${name}`)!.value!;
  expect([problems, value('count') - value('buffer'), value('Main')]).toEqual([[], 16, 0x1000]);
});

test('they do so in an included file', () => {
  const files = { '/p/Part.Asm': linesOf(VARIABLES) };
  const { text, problems } = convertText(program('RET / .INCLUDE "Part.Asm"'), { files });
  expect([problems, text]).toEqual([[], expect.stringContaining('buffer: .skip 16')]);
});

test.each([0, 1])('converting line %i of a .dseg converts all of it', (offset) => {
  const files = memoryFiles({ '/p/Main.Asm': program('RET', VARIABLES, '.BYTE 16') }, POSIX_PATHS);
  const only = { file: '/p/Main.Asm', first: 6 + offset, last: 6 + offset };
  expect(conversionEdits('/p/Main.Asm', { files, only }).flatMap(({ lines }) => lines)).toEqual([
    '.section .bss',
    'buffer: .skip 16',
    'count: .skip 1',
  ]);
});

test('and the macros that it calls', () => {
  const files = memoryFiles(
    { '/p/Main.Asm': program('.dseg / pair / .cseg').replace('.ORG', linesOf('.macro pair / .byte 2 / .endm / .ORG')) },
    POSIX_PATHS,
  );
  const only = { file: '/p/Main.Asm', first: 8, last: 8 };
  expect(conversionEdits('/p/Main.Asm', { files, only }).flatMap(({ lines }) => lines)).toEqual([
    '.skip 2',
    '.section .bss',
  ]);
});

test.each([
  ['.cseg / .org 0x900 / .db 1, 2', '.org 0x1200'],
  ['ldi r24, low(5) / ldi r25, 1 << 2 + 1', 'ldi r25, 1 << (2 + 1)'],
  ['.db 1, 2 / rjmp Main+2', 'rjmp Main+4'],
  ['jmp 0x900 / .db 1, 2', 'jmp 0x1200'],
  ['a: .db 1, 2, 3, 4 / b: ldi r24, b - a', 'ldi r24, (Ab - Aa) / 2'],
  ['.equ N = 2 / CALL AMain / ldi r24, 1 << N + 1 / CALL AMain', 'ldi r24, 1 << (N + 1)'],
  ['.equ N = 2 / .if 1 << N + 1 == 8 / nop / .endif', '.if 1 << (N + 1) == 8'],
])('%s is marked, with what to write', (pasted, other) => {
  const { problems } = convertText(program(pasted));
  expect(problems.map((problem) => problem.split('write it as: ')[1])).toEqual([other]);
});

test.each([
  linesOf(INCLUDES, '.dseg / buffer: .byte 16 / .ORG 0x1000 / Main: RET / Table: .BYTE 5'),
  program('ldi r30, low(Table*2) / .eseg / level: .db 7 / Next: RET / Table: .BYTE 5'),
])('a segment that lacks its .cseg is marked, and nothing else changes: %j', (source) => {
  const { text, problems } = convertText(source);
  expect(problems).toEqual([expect.stringContaining('Put .cseg after its data')]);
  expect(text.replace(/^\.error .*\n/m, '')).toBe(source);
});

test('a macro that a macro calls in a .dseg does not keep the meaning that it has to GNU', () => {
  const pasted = '.macro one / .byte 2 / .endm / .macro two / one / one / .endm / .dseg / two / b: .byte 1 / .cseg';
  expect(convertText(program(pasted)).problems).toEqual([expect.stringContaining('.byte reserves room')]);
});

test('a macro can end a .dseg', () => {
  const own = 'CALL AMain / JMP 0x3000 / CALL AMain';
  const { text } = convertText(program('.macro code / .cseg / .endm / .dseg / b: .byte 4 / code', own));
  expect(bodyOf(text)).toContain(`b: .skip 4 / code / ${own}`);
});

test('a line of an included file that shows no dialect is marked', () => {
  const files = { '/p/Part.Asm': '.ORG 0x2000\nRET' };
  expect(convertText(program('.db 1, 2 / .INCLUDE "Part.Asm"'), { files }).problems).toEqual([
    expect.stringContaining('both dialects'),
  ]);
});

test("the program's own lines stay", () => {
  const own = 'LDI R24, 1 << 2 + 1 / JMP 0x3000 / .ORG 0x1100 / CALL APrintCHAR';
  const { text, problems } = convertText(program(own, VARIABLES, '.BYTE 16, 0 / RET'));
  expect([problems, bodyOf(text).startsWith(own), text.endsWith('.text\n.BYTE 16, 0\nRET')]).toEqual([[], true, true]);
});

test.each([
  [
    'Count = 9 / .equ count = 5 / ldi r24, low(COUNT) / LDI R25, Count',
    'Count = 9 / count = 5 / ldi r24, lo8(count) / LDI R25, Count',
  ],
  ['.equ spe = 1 / LDI R24, SPE', 'spe = 1 / LDI R24, SPE'],
  ['Text: RET / text: .db 1, 2 / ldi ZL, low(text*2)', 'Text: RET / text: .byte 1, 2 / ldi ZL, lo8(text)'],
  ['.def temp = r18 / inc TEMP / Temp: RJMP Temp', 'temp_reg = 18 / inc temp_reg / Temp: RJMP Temp'],
])('names that differ by letter case stay apart: %s', (source, expected) => {
  const { text, problems } = convertText(program(source));
  expect([problems, bodyOf(text)]).toEqual([[], expected]);
});

describeWith(['avra', 'avr-as'], 'against avra, and then avr-as', () => {
  test.each([
    `${VARIABLES} / lds r24, count / sts buffer + 3, r24`,
    '.dseg / .org 0x500 / a: .byte 2 * 3 / .org 0x600 / b: / .byte 1 << 2 + 1 / c: .byte 1 / .cseg / lds r24, a / lds r25, c',
    '.equ Size = 5 / .DSEG / a: .BYTE SIZE / b: .BYTE 1 / .CSEG / ldi r24, low(b)',
    '.macro pair / .byte 2 / .endm / .dseg / a: / pair / b: .byte 1 / .cseg / lds r24, b',
    '.eseg / .org 0x200 / a: .byte 4 / b: .db 1, 2 / .cseg / ldi r24, low(b)',
  ])('%s', (pasted) => {
    const folder = temporaryFolder({ 'a.asm': linesOf('.device ATmega328P / .org 0x800', pasted, '') });
    expect(run(folder, 'avra', 'a.asm').ok).toBe(true);
    const theirs = (name: string) => imageHex(parseIntelHex(fs.readFileSync(path.join(folder, name), 'latin1')));
    const { text, problems } = convertText(program(pasted));
    const { image, eeprom } = assembleText(text);
    expect([problems, imageHex(image), imageHex(eeprom)]).toEqual([[], theirs('a.hex'), theirs('a.eep.hex')]);
    const built = compare(folder, text.replace(/^\.INCLUDE ".*\.Def"$/gm, 'RAMSTART = 0x100'));
    expect(built.theirs).toBe(theirs('a.hex'));
  });
});
