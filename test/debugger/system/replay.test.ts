import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { dumpMemoryRows } from '../../../core/mirtos';
import { type Emulator, Pacer } from '../../../debugger/system';
import { emulatorWith } from './support';

const PROGRAM = `
  Extension: CALL APushAll
             LDI R30, I_RandomBYTE
             CALL ASoftVector
             STS 0x400, R24
             SEZ
             JMP APopAll
  Each:      CLI
             CALL AmillisLowBYTE
             STS 0x401, R24
             SEI
             RET
  Task:      LDI R24, 1 << SE
             OUT SMCR, R24
             SLEEP
             JMP ADumpRegs_Begin`;

const LINES = [
  'E 0xB0 = "? M"',
  '$:0136000001C8',
  ':00000001FF',
  'DE 0 40',
  ';wait 30ms',
  ';set ADC0 = 9',
  'X 0x3600',
  'B0',
];

function start(eachMain: boolean) {
  const rig = emulatorWith(PROGRAM, {
    extension: 'Extension',
    eachMain: eachMain ? 'Each' : undefined,
    tasks: ['Task=400ms'],
  });
  LINES.forEach((line) => rig.emulator.typeLine(line));
  return rig;
}

function stateOf(emulator: Emulator) {
  const { machine, cycles, steps } = emulator;
  const memories = dumpMemoryRows(
    Buffer.concat([machine.data, machine.eeprom, machine.flash.subarray(0x3600, 0x3610)]),
    0,
  );
  return { cycles, steps, pc: machine.pc, memories, model: JSON.stringify(emulator.snapshot().firmware) };
}

function runTo(emulator: Emulator, untilCycle: number) {
  for (let stops = 0; emulator.run({ untilCycle }).kind !== 'limit'; stops++) expect(stops).toBeLessThan(2000);
}

const END = 20_000_000;

describe.each([false, true])('with EachMain %s', (eachMain) => {
  const whole = start(eachMain);
  runTo(whole.emulator, END);
  const expected = stateOf(whole.emulator);

  it('runs the whole scenario', () => {
    expect(whole.log.output).toMatch(/Ithsvnzc[^]*0x3E\w\r\n[^]*EEPROM contents[^]*B0\r\n/);
  });

  it('ends in the same state however it is sliced, stopped and rewound', () => {
    const slice = fc.record({
      cycles: fc.oneof(fc.integer({ min: 1, max: 3000 }), fc.integer({ min: 1, max: 2_000_000 })),
      steps: fc.option(fc.integer({ min: 0, max: 40 }), { nil: undefined }),
      rewind: fc.boolean(),
    });
    fc.assert(
      fc.property(fc.array(slice, { minLength: 60, maxLength: 120 }), (slices) => {
        const { emulator, log } = start(eachMain);
        emulator.machine.setBreakpoints([
          0x1000,
          emulator.routines.find(({ name }) => name === 'RandomBYTE')!.address!,
        ]);
        emulator.machine.setWatchpoints([{ space: 'data', address: 0x230, length: 2, access: 'readWrite' }]);
        for (const { cycles, steps, rewind } of slices) {
          const [snapshot, { output }] = [emulator.snapshot(), log];
          const untilStep = steps === undefined ? undefined : emulator.steps + steps;
          emulator.run({ untilCycle: Math.min(END, emulator.cycles + cycles), untilStep });
          if (!rewind) continue;
          emulator.restore(snapshot);
          log.output = output;
        }
        runTo(emulator, END);
        expect(log.output).toBe(whole.log.output);
        expect(stateOf(emulator)).toEqual(expected);
      }),
      { seed: 1284, numRuns: 6, endOnFailure: true },
    );
  });
});

it('counts a system routine as one step, and knows where it is', () => {
  const { emulator } = emulatorWith('Entry: LDI R30, I_millis\nCALL ASoftVector\nRET', { call: 'Entry' });
  const places = [0, 1, 2, 3, 4, 5].map((untilStep) => {
    emulator.run({ untilStep, untilCycle: 100_000 });
    return emulator.location.kind === 'routine' ? emulator.location.name : emulator.location.kind;
  });
  expect(places).toEqual(['user', 'user', 'SoftVector', 'millis', 'user', 'system']);
});

it.each([
  ['data', 0x400, 'write', 'ES 0x400 = 1'],
  ['data', 0x400, 'read', 'DS 0x400 1'],
  ['eeprom', 0x100, 'write', 'E 0x100 = 1'],
  ['data', 0x1e8, 'write', '$@ 0x1000'],
] as const)('a %s watchpoint at %i sees the model %s for %s', (space, address, access, line) => {
  const { emulator } = emulatorWith('Entry: JMP APseudoRandom');
  emulator.machine.setWatchpoints([{ space, address, length: 1, access }]);
  emulator.typeLine(line);
  expect(emulator.run({ untilSettled: true })).toMatchObject({ kind: 'watchpoint', hits: [{ address, access }] });
});

it('paces to the real clock, and drops a long debt', () => {
  const { emulator } = emulatorWith();
  let now = 500;
  const pacer = new Pacer(emulator, 2, () => now);
  const advance = (ms: number) => {
    now += ms;
    emulator.run({ untilCycle: pacer.target() });
    return Math.round(emulator.seconds * 1000);
  };
  expect([advance(10), advance(0), advance(5000), advance(10)]).toEqual([20, 20, 220, 240]);
});
