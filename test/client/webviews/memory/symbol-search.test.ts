import { expect, test } from 'vitest';
import { isAddressByItself, matchingSymbols } from '../../../../client/webviews/memory/symbol-search';

test('the exact name comes first, then names that start with the text, then the rest', () => {
  const symbols = ['bLoop', 'LoopEnd', 'Other', 'LOOP', 'Loop'].map((name) => ({
    name,
    memory: 'flash' as const,
    address: 0,
  }));
  expect(matchingSymbols(symbols, 'Loop').map(({ name }) => name)).toEqual(['Loop', 'LOOP', 'LoopEnd', 'bLoop']);
});

test('a constant wins over a place that only holds its name, and the chip’s constants must be typed in full', () => {
  const names = [
    { name: 'bParseBufferCount', memory: 'sram' as const, address: 0x300 },
    { name: 'Count', value: 0x400, isUsers: true },
    { name: 'COUNTER_BIT', value: 3 },
  ];
  const found = (typed: string) => matchingSymbols(names, typed).map(({ name }) => name);
  for (const typed of ['Count', 'count', 'Cou']) expect(found(typed)).toEqual(['Count', 'bParseBufferCount']);
  expect(found('COUNTER_BIT')).toEqual(['COUNTER_BIT']);
});

test('numbers and registers are evaluated rather than completed', () => {
  expect(['0', '0x280', 'y', 'SP', 'R24', 'uVars', 'Spare'].filter(isAddressByItself)).toEqual([
    '0',
    '0x280',
    'y',
    'SP',
    'R24',
  ]);
});
