import { stripVTControlCharacters } from 'node:util';
import { expect, test } from 'vitest';
import { styledNotice, wrapNotices } from '../../../client/consoles/notice-text';

const rows = (text: string, columns: number) => stripVTControlCharacters(wrapNotices(text, columns)).split('\r\n');

test('a notice is broken between words, and keeps its indent', () => {
  const notice = styledNotice('Type help for the commands.\n  In an/overlong/path.Asm:3 now');
  expect(rows(notice, 13)).toEqual(['Type help for', 'the commands.', '  In', 'an/overlong/path.Asm:3', 'now', '']);
});

test('what the board printed between two notices is left alone', () => {
  const text = `${styledNotice('One')}0400: 00 11 22 33 44 55\r\n${styledNotice('Two')}`;
  expect(wrapNotices(text, 10)).toBe(text);
});
