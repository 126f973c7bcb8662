import type { Mcu } from '../../avr/chips';
import { ROUTINE_FACTS } from '../catalogue';
import { FLASH_MAPS, TABLE_ENTRIES } from '../flash-map';
import type { Definition } from './definition';
import { STAND_IN_INDICES } from './stand-in-indices';

const JUMP_BYTES = 4;

/** From the dispatcher to the stand-in jump table. */
const TABLE_OFFSET = 0x100;

/** From the top down, to stay clear of those that the catalogue will take. */
function freeIndices(count: number): number[] {
  const taken = new Set([
    ...Object.values(STAND_IN_INDICES),
    ...ROUTINE_FACTS.map(({ inferredIndex }) => inferredIndex),
  ]);
  const free = [];
  for (let index = TABLE_ENTRIES - 1; index >= 0 && free.length < count; index--)
    if (!taken.has(index)) free.push(index);
  return free;
}

function tableEntries(prefix: string, valueOf: (index: number) => number, others: readonly string[]): Definition[] {
  const entry = (name: string, index: number, comment: string): Definition => ({
    name: prefix + name,
    value: valueOf(index),
    evidence: 'stand-in',
    comment,
  });
  return [
    ...ROUTINE_FACTS.filter(({ name }) => name !== 'SoftVector').flatMap(({ name, aliases = [], purpose }) =>
      [name, ...aliases].map((each) => entry(each, STAND_IN_INDICES[name], purpose)),
    ),
    ...freeIndices(others.length).map((index, n) => entry(others[n], index, 'Described in ExtraRoutines.Asm.')),
  ];
}

export function addressDefinitions(mcu: Mcu, others: readonly string[]): Definition[] {
  const table = FLASH_MAPS[mcu].dispatcher + TABLE_OFFSET;
  return [
    { name: 'ASoftVector', value: 0, evidence: 'documented', comment: 'Runs the routine whose index is in R30.' },
    ...tableEntries('A', (index) => table + JUMP_BYTES * index, others),
  ];
}

export function indexDefinitions(others: readonly string[]): Definition[] {
  return tableEntries('I_', (index) => index, others).map((entry) =>
    entry.name === 'I_PushAll' ? { ...entry, evidence: 'documented' } : entry,
  );
}
