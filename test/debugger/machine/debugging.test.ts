import { describe, expect, test } from 'vitest';
import { MCUS } from '../../../core/avr/chips';
import type { Stop, Watchpoint } from '../../../debugger/machine';
import { load } from './program';

function hitOf(stop: Stop | undefined) {
  return stop?.kind === 'watchpoint' ? stop.hits[0] : stop;
}

const byte = (address: number, access: Watchpoint['access'], space: Watchpoint['space'] = 'data') => ({
  space,
  address,
  length: 1,
  access,
});

describe('breakpoints and traps', () => {
  test('a breakpoint stops once each time round, also at address 0 and in code that has already run', () => {
    const { machine, r, run } = load('1: inc r20 $ rjmp 1b');
    run(30);
    machine.setBreakpoints([0]);
    expect([1, 2, 3].map(() => [run().kind, r[20]])).toEqual([10, 11, 12].map((count) => ['breakpoint', count]));
    machine.setBreakpoints([]);
    expect(run(30).kind).toBe('limit');
  });

  test('a breakpoint under the program counter can be passed', () => {
    const { machine, r, run } = load('1: inc r20 $ rjmp 1b');
    machine.setBreakpoints([0]);
    machine.passBreakpoint();
    expect([run().kind, r[20]]).toEqual(['breakpoint', 1]);
  });

  test('a breakpoint comes before a trap, which holds until the program counter is moved', () => {
    const { machine, run } = load('nop $ nop $ break');
    machine.setTraps([2]);
    machine.setBreakpoints([2]);
    expect([run().kind, run().kind, run().kind]).toEqual(['breakpoint', 'trap', 'trap']);
    machine.pc = 4;
    expect(run().kind).toBe('break');
  });

  test('a skipped instruction’s breakpoint, and one outside FLASH, stop nothing', () => {
    const { machine, run } = load('cpse r0, r0 $ nop $ break');
    machine.setBreakpoints([2, -2, 0x8000, NaN]);
    expect(run().kind).toBe('break');
  });

  test('a run ends exactly at an instruction count', () => {
    const { machine } = load('1: rcall 2f $ rjmp 1b $ 2: nop $ ret');
    expect([machine.run(Infinity, 12_345).kind, machine.instructions]).toEqual(['limit', 12_345]);
  });
});

describe.each(MCUS)('watchpoints on the %i', (mcu) => {
  test('a write to the first SRAM byte stops after the instruction; a read does not', () => {
    const { machine, run, at } = load('lds r0, RAMSTART $ ldi r16, 7 $ Store: sts RAMSTART, r16 $ Next: break', mcu);
    const watchpoint = byte(machine.chip.sramStart, 'write');
    machine.setWatchpoints([watchpoint]);
    expect(hitOf(run())).toEqual({
      watchpoint,
      access: 'write',
      address: watchpoint.address,
      value: 7,
      pc: at('Store'),
    });
    expect([machine.pc, run().kind]).toEqual([at('Next'), 'break']);
  });

  test.each([
    ['push r0', 'write'],
    ['rcall 1f $ nop $ 1: nop', 'write'],
    ['sbi EECR, EERIE $ sei $ nop', 'write'],
    ['push r0 $ pop r0', 'read'],
    ['rcall 1f $ break $ 1: ret', 'read'],
  ] as const)('%s is a %s of the stack', (source, access) => {
    const { machine, run } = load(`${source} $ break`, mcu);
    machine.lowestStackPointer = 0;
    machine.setWatchpoints([byte(machine.chip.sramEnd, access)]);
    expect(hitOf(run())).toMatchObject({ access, address: machine.chip.sramEnd });
  });
});

test.each([
  ['sbi PORTB, 2', byte(0x25, 'write'), 4],
  ['sbi GPIOR0, 1', byte(0x3e, 'write'), 2],
  ['sbis PINB, 2', byte(0x23, 'read'), 0],
  ['sec $ in r0, SREG', byte(0x5f, 'read'), 1],
  ['ldi r25, 9 $ movw r2, r24', byte(3, 'write'), 9],
  ['ldi r20, 9 $ inc r20', byte(20, 'read'), 9],
  ['put EEARL, 5 $ sbi EECR, EERE', byte(5, 'read', 'eeprom'), 0xff],
  ['put EEARL, 5 $ put EEDR, 0x42 $ sbi EECR, EEMPE $ sbi EECR, EEPE', byte(5, 'write', 'eeprom'), 0x42],
])('%s is seen', (source, watchpoint, value) => {
  const { machine, run } = load(`nop $ ${source} $ nop $ break`);
  machine.setWatchpoints([watchpoint]);
  expect(hitOf(run())).toMatchObject({ address: watchpoint.address, value, pc: machine.pc - 2 });
  expect(run().kind).toBe('break');
});

test('watchpoints see the caller’s reads and writes, and not its peeks and pokes', () => {
  const { machine } = load('');
  machine.setWatchpoints([{ ...byte(0x200, 'readWrite'), length: 4 }, byte(9, 'readWrite', 'eeprom')]);
  machine.poke(0x201, machine.peek(0x201) + 1);
  machine.pokeEeprom(9, [1]);
  machine.write(0x204, 1);
  expect(machine.takeStop()).toBeUndefined();
  machine.read(0x201);
  expect(hitOf(machine.takeStop())).toMatchObject({ access: 'read', address: 0x201, value: 1 });
  machine.writeEeprom(9, 2);
  expect(hitOf(machine.run(100))).toMatchObject({ access: 'write', address: 9, value: 2 });
});

test('a peek leaves a received byte and the 16-bit latch alone, and a poke of either half takes effect', () => {
  const { machine, r, peek, poke, toBreak } = load(`
    put UCSR0B, 0x10 $ put16 TCNT1, 0x1234 $ get r20, TCNT1L $ break
    get r21, TCNT1H $ get r22, UDR0 $ break`);
  toBreak();
  machine.sendSerial([0x41]);
  machine.idle(1000);
  expect([peek('UDR0'), peek('UDR0'), peek('TCNT1H')]).toEqual([0x41, 0x41, 0x12]);
  toBreak();
  expect([r[21], r[22]]).toEqual([0x12, 0x41]);
  poke('OCR1AH', 0x56);
  poke('TCNT1L', 0x99);
  expect([peek('OCR1AH'), peek('TCNT1H'), peek('TCNT1L')]).toEqual([0x56, 0x12, 0x99]);
});

test('writing outside FLASH or EEPROM is refused with the reason', () => {
  const { machine } = load('');
  expect(() => machine.writeFlash(0x7fff, [1, 2])).toThrow('0x8000 is outside FLASH, which ends at 0x7FFF.');
  expect(() => machine.pokeEeprom(0x400, [1])).toThrow('outside EEPROM');
  expect(machine.flash[0x7fff]).toBe(0xff);
});

test('the profile counts executions, branches taken, cycles and the deepest stack', () => {
  const { machine, at, toBreak } = load(`
    ldi r20, 10
    Loop: rcall Sub $ dec r20 $ Branch: brne Loop $ break
    Sub: push r0 $ Skip: sbrc r20, 0 $ Store: sts PORTB + 0x20, r20 $ pop r0 $ ret
    Never: nop`);
  const { executions, taken, cycles } = machine.startProfile();
  toBreak();
  const counts = (label: string) => [executions, taken, cycles].map((counter) => counter[at(label) / 2]);
  expect(['Branch', 'Skip', 'Store', 'Never'].map(counts)).toEqual([
    [10, 9, 19],
    [10, 5, 20],
    [5, 0, 10],
    [0, 0, 0],
  ]);
  expect(cycles.reduce((sum, count) => sum + count)).toBe(machine.cycles);
  expect(machine.lowestStackPointer).toBe(0x8ff - 3);
});
