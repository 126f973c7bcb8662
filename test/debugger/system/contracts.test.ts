import { describe, expect, it } from 'vitest';
import { MCUS } from '../../../core/avr/chips';
import { allRoutines, SREG_FLAGS } from '../../../core/mirtos';
import { aboutToCall, emulatorWith } from './support';

// These three take no part in a plain call and return, and have tests of their own.
const plain = allRoutines().filter(({ name, model }) => model !== false && !/^(PushAll|PopAll|SoftVector)$/.test(name));

describe.each(MCUS)('on the %i', (mcu) => {
  it.each(plain.map((routine, index) => [routine.name, routine, (index + mcu / 4) % 2 === 0] as const))(
    '%s changes what its contract lists, and nothing else',
    (name, routine, indirect) => {
      const rig = aboutToCall(name, { mcu, indirect });
      const { machine } = rig.emulator;
      for (const sreg of [0x80, 0xff, 0xd5]) {
        for (let n = 0; n < 28; n++) if (n !== 8 && n !== 15) rig.data[n] = n + sreg;
        // A pointer to blank FLASH and to SRAM, and a count that stays inside it.
        rig.set(22, 4, 0x04000410);
        rig.set(20, 2, 0x0405);
        rig.set(26, 1, 0);
        machine.sreg = sreg;
        const before = rig.data.slice(0, 32);
        if (indirect) before[30] = rig.emulator.routines.find((each) => each.name === name)!.index!;
        const sp = machine.sp;
        rig.run();

        const returned = routine.returns ?? [];
        const changed = [...before.keys()].filter(
          (n) => rig.data[n] !== before[n] && !returned.some(({ registers }) => registers.includes(n)),
        );
        // The zero flag of a skipped ICALL is a result, although the manual lists none.
        const results = [...returned.map(({ flag }) => flag), routine.callsUserCode && 'Z'];
        const flipped = SREG_FLAGS.filter((flag, bit) => (machine.sreg ^ sreg) & (1 << bit) && !results.includes(flag));
        expect(changed).toEqual(routine.clobbers?.registers ?? []);
        expect(flipped).toEqual((routine.clobbers?.flags ?? []).filter((flag) => !results.includes(flag)));
        expect(machine.sp).toBe(sp);
      }
    },
  );

  it('PushAll and PopAll use the real stack, and keep the flags', () => {
    const { emulator, data } = emulatorWith(
      `Entry: RCALL ASaver
              BREAK
       Saver: BREAK
              CALL APushAll
              BREAK
              CLR R16
              CLR R31
              SEZ
              SEC
              JMP APopAll`,
      { mcu, call: 'Entry' },
    );
    const { machine } = emulator;
    const next = () => expect(emulator.run({ untilCycle: 10_000 })).toEqual({ kind: 'break' });
    next();
    const [registers, sp] = [data.slice(0, 32), machine.sp];
    next();
    expect(machine.sp).toBe(sp - 32);
    expect(data.slice(sp - 31, sp + 1)).toEqual(registers);
    expect(emulator.callStack().map(({ kind, caller }) => caller ?? kind)).toEqual(['call', 'MIRTOS @ command']);
    next();
    expect(data.slice(0, 32)).toEqual(registers);
    expect(machine.sreg & 3).toBe(3);
    expect(machine.sp).toBe(sp + machine.chip.returnAddressBytes);
  });
});

it.each(
  allRoutines()
    .filter(({ model }) => model === false)
    .map(({ name }) => name),
)('%s stops with its name', (name) => {
  const rig = emulatorWith(`Entry: NOP\nCALL A${name}`, { call: 'Entry' });
  const expected = { kind: 'unmodelled-routine', line: 2, fatal: false, message: expect.stringContaining(` ${name} `) };
  expect(rig.fault()).toMatchObject(expected);
});
