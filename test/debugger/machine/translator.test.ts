// The interpreter is the reference: a machine that translates must be in the same state at every stop.
import { describe, expect, test } from 'vitest';
import { MCUS, type Mcu } from '../../../core/avr/chips';
import type { Machine } from '../../../debugger/machine';
import { load } from './program';
import { seededRandom } from './random';

const SEEDS = Number(process.env.MIRTOS_SEEDS ?? 8);
const LINES = 50;

/**
 * Random instructions of every kind in a loop, with calls and two interrupts. Some leave the stack or SRAM by chance.
 * One that `strays` reads past SRAM on every pass, so that faults are tested whatever the seeds give.
 */
function randomProgram(mcu: Mcu, random: (limit: number) => number, strays: boolean) {
  const pick = <T>(...choices: T[]) => choices[random(choices.length)];
  const [any, high, bit] = [() => `r${random(26)}`, () => `r${16 + random(10)}`, () => random(8)];
  const byte = () => pick(0, 1, 0x0f, 0x10, 0x7f, 0x80, 0xff, random(256), random(256));
  const pointer = () => pick('X', 'X+', '-X', 'Y+', '-Y', `Y+${random(64)}`, 'Z+', '-Z', `Z+${random(64)}`);
  const address = () => pick(0x300 + random(8), 0x300 + random(8), random(26));
  const toZ = (value: string) => `ldi r30, lo8(${value}) $ ldi r31, hi8(${value})`;
  const far = mcu === 2560 ? ['e', ''] : [''];
  const plain = [
    ...Array(4).fill(
      () => `${pick('add', 'adc', 'sub', 'sbc', 'cp', 'cpc', 'and', 'or', 'eor', 'mov', 'mul')} ${any()}, ${any()}`,
    ),
    ...Array(3).fill(() => `${pick('subi', 'sbci', 'cpi', 'andi', 'ori', 'ldi', 'ldi')} ${high()}, ${byte()}`),
    ...Array(2).fill(() => `${pick('com', 'neg', 'inc', 'dec', 'lsr', 'asr', 'ror', 'swap')} ${any()}`),
    () => `${pick('muls', 'mulsu', 'fmul', 'fmuls', 'fmulsu')} r${16 + bit()}, r${16 + bit()}`,
    () => `ldi r24, ${byte()} $ ldi r25, ${byte()} $ ${pick('adiw', 'sbiw')} r24, ${pick(0, 1, 63)}`,
    () => pick(`movw r${2 * random(13)}, r${2 * random(13)}`, `${pick('bst', 'bld')} ${any()}, ${bit()}`),
    () => pick(`${pick('bset', 'bclr')} ${bit()}`, 'sei', 'nop', 'wdr'),
    () =>
      pick(`ld${pick(` ${any()}, X+`, `d ${any()}, Y+${random(64)}`, ` ${any()}, -Y`)}`, `lds ${any()}, ${address()}`),
    () => pick(`${((to) => `st${/\d/.test(to) ? 'd' : ''} ${to}`)(pointer())}, ${any()}`, `sts ${address()}, ${any()}`),
    () => `in ${any()}, ${pick('SREG', 'SREG', 'SPL', 'SPH', 'GPIOR0', 'TCNT0')}`,
    () => `out ${pick('SREG', 'GPIOR0', 'PORTB')}, ${any()}`,
    () => `${pick('sbi', 'cbi')} ${pick('GPIOR0', 'PORTB')}, ${bit()}`,
    (register = any(), port = pick('PORTB', 'DDRB')) => `out ${port}, ${register} $ out ${port}, ${register}`,
    // A pointer can also reach the registers, SREG and a port.
    (at = pick(random(32), random(26), 'SREG + 32', 'PORTB + 32', 'PINB + 32'), via = pick('X', 'X+')) =>
      `ldi r26, ${at} $ ldi r27, 0 $ ${pick(`ld ${any()}, ${via}`, `st ${via}, ${any()}`)} $ ldi r27, 4`,
    () => `push ${any()} $ push ${any()} $ pop ${any()} $ pop ${any()}`,
    () => `${toZ(pick('Main', '0xffff'))} $ ${pick(...far)}lpm ${any()}, ${pick('Z', 'Z+')} $ ${toZ('0x400')}`,
  ];
  const line = (index: number) => {
    const ahead = `L${Math.min(LINES, index + 1 + random(4))}`;
    const flow = [
      () => `${pick('brbs', 'brbc')} ${bit()}, ${ahead}`,
      () =>
        `${pick(`cpse ${any()}, ${any()}`, `${pick('sbrs', 'sbrc')} ${any()}, ${bit()}`)} $ ${pick('inc r3', 'lds r4, 0x300')}`,
      () => `${pick('sbis', 'sbic')} ${pick('GPIOR0', 'PINB')}, ${bit()} $ ${pick('rjmp', 'jmp')} ${ahead}`,
      () => `ldi r20, ${1 + random(9)} $ 1: ${pick('ror r5', 'adc r6, r7')} $ dec r20 $ brne 1b`,
      () => `${pick('rcall', 'call')} ${pick('Sub', 'Nested', 'Jumps', 'Drops')}`,
      () => `${toZ('pm(Sub)')} $ ${pick(...far)}icall $ ${toZ(`pm(${ahead})`)} $ ${pick(...far)}ijmp`,
      () => `rcall 1f $ 1: ${'pop r0 $ '.repeat(mcu === 2560 ? 3 : 2)}`,
    ];
    return `L${index}: ${(random(4) === 0 ? pick(...flow) : pick(...plain))()}`;
  };
  const body = (count: number) => Array.from({ length: count }, () => pick(...plain)()).join(' $ ');
  const popReturn = `${mcu === 2560 ? 'pop r0 $ ' : ''}pop r31 $ pop r30`;
  return `
    jmp Main $ vector TIMER1_COMPA, Handler $ vector TIMER0_OVF, Handler
    Handler: ${body(3)} $ reti
    Nested: rcall Sub $ ${body(2)}
    Sub: ${body(4)} $ ret
    Jumps: ${popReturn} $ ijmp
    Drops: rcall 1f $ 1: rcall 2f $ 2: rcall Inner $ Inner: in r0, SPL $ ${`${popReturn} $ `.repeat(3)} ret
    Main: put16 OCR1A, ${150 + random(500)} $ put TIMSK1, 2 $ put TCCR1B, 9 $ put TIMSK0, 1 $ put TCCR0B, 2
    Loop: cli $ put SPH, hi8(RAMEND) $ put SPL, ${pick('lo8(RAMEND)', 3)} $ sei
      ${strays ? 'ldi r26, lo8(RAMEND) $ ldi r27, hi8(RAMEND) $ ld r0, X+ $ ld r0, X+' : ''}
      ldi r27, 4 $ ldi r29, ${pick(4, 4, 4, 'hi8(RAMEND)')} $ ${toZ('0x400')}
      ${Array.from({ length: LINES }, (_, index) => line(index)).join('\n')}
    L${LINES}: jmp Loop`;
}

function observe(machine: Machine) {
  const { cycles, instructions, pc, lastPc, lowestStackPointer, data } = machine;
  const memory = Buffer.from(data).toString('latin1');
  return {
    cycles,
    instructions,
    pc,
    lastPc,
    lowestStackPointer,
    sreg: machine.sreg,
    calls: machine.callStack(),
    memory,
  };
}

describe.each(MCUS)('on the %i', (mcu) => {
  test('translated code gives the interpreter’s stops, state and cycles, whatever a debugger does', () => {
    const stops = new Set<string>();
    let [translated, all] = [0, 0];
    for (let seed = 1; seed <= SEEDS; seed++) {
      const random = seededRandom(seed * 7919 + mcu);
      const source = randomProgram(mcu, random, seed % 4 === 0);
      const pair = [Infinity, 400].map((translateAfter) => load(source, mcu, { translateAfter }));
      const machines = pair.map(({ machine }) => machine);
      const edges = pair.map(({ recordPins }) => (seed % 2 ? recordPins() : []));
      const both = (act: (machine: Machine, index: number) => unknown) => machines.map(act);
      const line = () => pair[0].at(`L${random(LINES)}`);
      let saved = machines.map((machine) => machine.snapshot());
      const meddling = [
        (at = line()) => both((machine) => machine.setBreakpoints([at])),
        (at = line()) => both((machine) => machine.setBreakpoints([at], new Map([[at, () => machine.data[3] > 200]]))),
        (address = [0x300, 0x410, 0x5d, 0x5f, 0x3e, machines[0].sp][random(6)]) =>
          both((machine) => machine.setWatchpoints([{ space: 'data', address, length: 2, access: 'readWrite' }])),
        // The first instruction of a line becomes INC.
        (at = line(), bytes = [0x03 | (random(16) << 4), 0x94]) =>
          machines[0].flash[at + 1] >> 2 !== 0x24 &&
          machines[0].flash[at + 1] !== 0x94 &&
          both((machine) => machine.writeFlash(at, bytes)),
        () => (saved = machines.map((machine) => machine.snapshot())),
        () => both((machine, index) => machine.restore(saved[index])),
        () => both((machine) => (machine.stopBelowDepth = machine.callDepth)),
      ];
      for (let turn = 0; turn < 300; turn++) {
        if (turn % 10 === 0) meddling[random(meddling.length)]();
        if (turn % 10 === 3) {
          both((machine) => [machine.setBreakpoints([]), machine.setWatchpoints([]), (machine.stopBelowDepth = 0)]);
        }
        const [cycles, instructions] = [1 + random(random(2) ? 40 : 3000), random(5) ? Infinity : 1 + random(200)];
        const before = machines[1].instructions;
        const [expected, actual] = machines.map((machine, index) => ({
          stop: machine.run(machine.cycles + cycles, machine.instructions + instructions),
          ...observe(machine),
          edges: edges[index].splice(0),
        }));
        if (JSON.stringify(actual) !== JSON.stringify(expected))
          expect(actual, `seed ${seed}, turn ${turn}`).toEqual(expected);
        stops.add(actual.stop.kind);
        all += actual.instructions - before;
      }
      expect(machines[0].translatedInstructions).toBe(0);
      translated += machines[1].translatedInstructions;
    }
    expect([...stops]).toEqual(expect.arrayContaining(['limit', 'breakpoint', 'watchpoint', 'fault', 'returned']));
    expect(translated / all).toBeGreaterThan(0.5);
  });
});

test('LPM in translated code reads what has since been written to FLASH', () => {
  const { machine, run, r } = load('ldi r31, 0x20 $ 1: lpm r2, Z $ rjmp 1b', 328, { translateAfter: 10 });
  run(10_000);
  expect(r[2]).toBe(0xff);
  machine.writeFlash(0x2000, [42]);
  const before = machine.translatedInstructions;
  run(1003);
  expect([r[2], machine.translatedInstructions > before]).toEqual([42, true]);
});

test('a program too large to translate whole has its hot loop translated', () => {
  const source = '.rept 8000 $ inc r2 $ .endr $ 1: adiw r24, 1 $ rjmp 1b';
  const { machine, run } = load(source, 328, { translateAfter: 10_000 });
  run(2_000_000);
  expect(machine.translatedInstructions / machine.instructions).toBeGreaterThan(0.8);
});

test('a breakpoint stops only where its condition holds', () => {
  const { machine, run, at, r } = load('Loop: adiw r24, 1 $ nop $ Here: nop $ rjmp Loop', 328, { translateAfter: 10 });
  machine.setBreakpoints([at('Here')], new Map([[at('Here'), () => r[25] === 3]]));
  expect([run().kind, r[24], r[25]]).toEqual(['breakpoint', 0, 3]);
  expect([run().kind, r[24], r[25]]).toEqual(['breakpoint', 1, 3]);
});
