import { expect, test } from 'vitest';
import {
  foldDumpRegs,
  markDumpRegs,
  type MarkedLine,
  markMemoryRow,
  placeOfCell,
} from '../../../client/webviews/marked-text';
import { dumpMemoryRows, dumpRegistersHeader, dumpRegistersRow } from '../../../core/mirtos';

const styled = ({ text, marks }: MarkedLine, style = 'changed') =>
  marks
    .filter(({ styles }) => styles.some((each) => each === style))
    .map(({ start, end }) => `${start}:${text.slice(start, end)}`);

function dump(flags: number, { r24 = 0, sp = 0x8f5, sreg = 0x80 } = {}) {
  const registers = new Uint8Array(32).fill(r24, 24, 25);
  return [
    '',
    ...dumpRegistersHeader(flags),
    dumpRegistersRow({ registers, sp, sreg, returnAddress: 0 }, flags),
    '',
  ].join('\n');
}

test.each([0x02, 0x2a, 0x3a])('folded to any width, the rows of flags %d lose no value and no name', (flags) => {
  const lines = markDumpRegs({ now: dump(flags, { r24: 0xab }), before: dump(flags) });
  const values = (all: MarkedLine[]) =>
    all.flatMap(({ text, marks }) => marks.flatMap(({ start, end, title }) => (title ? text.slice(start, end) : [])));
  for (let columns = 25; columns < lines[2].text.length; columns++) {
    const folded = foldDumpRegs(lines, columns);
    const row = (which: number) => folded.filter((_, index) => index % 2 === which).map(({ text }) => text);
    expect([row(0).join(''), row(1).join('')]).toEqual([lines[0].text, lines[2].text]);
    expect(values(folded)).toEqual(values(lines));
    expect(Math.max(...folded.map(({ text }) => text.length))).toBeLessThanOrEqual(columns);
  }
  expect(foldDumpRegs(lines, lines[2].text.length)).toEqual(lines);
});

test('marks the register, the stack pointer and the flag that changed, and keeps the text', () => {
  const now = dump(0x2a, { r24: 0x01, sp: 0x8f4, sreg: 0x82 });
  const lines = markDumpRegs({ now, before: dump(0x2a) });
  expect(lines.map(({ text }) => text)).toEqual(now.split('\n').slice(1, -1));
  expect(lines.map((line) => styled(line))).toEqual([[], [], ['62:01', '80:08F4', '91:Z']]);
  expect(lines[2].marks.filter(({ styles }) => styles.includes('changed')).map(({ cell }) => cell)).toEqual([
    'R24',
    undefined,
    'SREG.Z',
  ]);
});

test('columns that only moved or appeared are not marked', () => {
  expect(styled(markDumpRegs({ now: dump(0x3a), before: dump(0x22) })[2])).toEqual([]);
});

const notes = (row: number) => ({
  nameAt: ({ address }) => (address === row + 1 ? 'bCount' : undefined),
  pointersAt: ({ address }) => (address === row + 1 ? ['Z'] : []),
});

test.each([
  [0x280, ['10:41', '57:A']],
  [0x20100, ['11:41', '58:A']],
])('marks a changed byte in both halves of the row at %d', (row, expected) => {
  const before = new Uint8Array(0x20200);
  const now = before.with(row + 1, 0x41);
  const line = markMemoryRow({ now, before }, { memory: 'flash', address: row }, { width: 16 }, notes(row));
  expect(line.text).toBe(dumpMemoryRows(now.subarray(row, row + 16), row)[0]);
  expect(styled(line)).toEqual(expected);
  expect(line.marks[2].title).toMatch(/^0x\w+ bCount: 0x41 \(65, 'A'\)\nwas 0x00 \(0\)\nZ points here$/);
  expect(placeOfCell(line.marks[2].cell!)).toEqual({ memory: 'flash', address: row + 1 });
});

test.each([
  [8, '0003:  33 34 35 36 37 38 39 3A  3456789:'],
  [2, '0003:  33 34                    34'],
])('a half row of %d bytes starts at any address', (count, text) => {
  const now = Uint8Array.from({ length: 16 }, (_, index) => 0x30 + index);
  const line = markMemoryRow({ now, before: now }, { memory: 'sram', address: 3 }, { width: 8, count }, notes(0));
  expect(line.text).toBe(text);
  const last = line.marks.filter(({ cell }) => cell === 'byte(0x0004)');
  expect(last.map(({ start, end }) => text.slice(start, end))).toEqual(['34', '4']);
});
