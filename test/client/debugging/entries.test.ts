import { expect, test } from 'vitest';
import {
  combinedEntries,
  describeEntry,
  entryIn,
  evidentEntry,
  isEntryOf,
  isPartOf,
} from '../../../client/debugging/entries';

test('takes the entry, and nothing else, from an argument', () => {
  const argument = { uri: 'file:///a.Asm', eachMain: 'Blink', bare: false };
  expect(entryIn(argument)).toEqual({ eachMain: 'Blink' });
  expect(entryIn({ bare: false })).toBeUndefined();
});

test('an entry whose label is gone no longer counts', () => {
  const entries = [{ call: 'Hello' }, { call: 'AHello' }, {}, { extension: 'Renamed' }];
  expect(entries.map((entry) => isEntryOf(entry, ['Hello']))).toEqual([true, true, true, false]);
});

test('describes an entry', () => {
  expect(describeEntry({ extension: 'Lamp', eachMain: 'Blink' })).toBe('Command Extension Lamp, EachMain task Blink');
  expect(describeEntry({ tasks: ['Blink=500ms'] })).toBe('task Blink=500ms');
  expect(describeEntry({})).toBe('loaded, not entered');
});

/** `Lamp:extension Blink:eachMain?`, where the question mark is a guess. */
const found = (text: string) =>
  [...text.matchAll(/(\w+):(\w+)(\??)/g)].map(([, label, kind, doubt]) => ({
    label,
    kind: kind as any,
    certain: !doubt,
  }));

test.each([
  ['Lamp:extension Blink:eachMain Helper:call?', { extension: 'Lamp', eachMain: 'Blink' }],
  ['Blink:eachMain', { eachMain: 'Blink' }],
  ['Hello:call', { call: 'Hello' }],
  ['reset:bare', { bare: true }],
  ['Hello:call Other:call', undefined],
  ['Lamp:extension Blink:eachMain?', undefined],
  ['Lamp:extension Blink:eachMain Poll:eachMain', undefined],
  ['', undefined],
])('with no question, %s runs as %j', (text, entry) => {
  expect(evidentEntry(found(text))).toEqual(entry);
});

test('a command can be run with each of its tasks', () => {
  expect(combinedEntries(found('Lamp:extension Blink:eachMain Poll:eachMain? Helper:call'))).toEqual([
    { extension: 'Lamp', eachMain: 'Blink' },
    { extension: 'Lamp', eachMain: 'Poll' },
  ]);
});

test('only loading a program is no part of running it', () => {
  const whole = { extension: 'Lamp', eachMain: 'Blink' };
  expect([{ extension: 'Lamp' }, { call: 'Lamp' }, {}].map((part) => isPartOf(part, whole))).toEqual([
    true,
    false,
    false,
  ]);
});
