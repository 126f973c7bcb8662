import { describe, expect, test } from 'vitest';
import { entryPoints } from '../../../core/analysis';
import { type Mcu, MCUS } from '../../../core/avr/chips';
import { parsePeriod, timerChoices, USUAL } from '../../../core/dropins';
import { Emulator } from '../../../debugger/system';
import { assembleDropIn, snippet } from '../../support/drop-ins';
import { faultsOf } from '../../support/lint-fixture';

/** Runs a drop-in as the EachMain task. For long periods it is a Task List entry, between whose turns time is skipped. */
function start(body: string, mcu: Mcu = 328, { clockMHz = 16, pollMs = 0 } = {}) {
  const assembly = assembleDropIn(body, mcu, 'Fired: NOP');
  expect(faultsOf(assembly)).toEqual([]);
  const [{ kind, address }] = entryPoints(assembly);
  expect(kind).toBe('eachMain');
  const entry = pollMs === 0 ? { eachMain: address } : { tasks: [{ address, intervalMs: pollMs }] };
  const emulator = new Emulator({ mcu, clockHz: clockMHz * 1e6, flash: assembly.image, ...entry });
  const addressOf = (name: string) => assembly.symbols.get(name)!.value!;
  emulator.machine.setBreakpoints([addressOf('Fired')]);
  return {
    emulator,
    call: (name: string) => emulator.typeLine(`$@ 0x${addressOf(name).toString(16)}`),
    /** The times, in milliseconds, at which it fires from now until `milliseconds`. */
    until(milliseconds: number) {
      const times: number[] = [];
      for (;;) {
        const stop = emulator.run({ untilCycle: emulator.cyclesIn(milliseconds) });
        if (stop.kind !== 'breakpoint') return (expect(stop).toEqual({ kind: 'limit' }), times);
        times.push(emulator.seconds * 1000);
      }
    },
  };
}

function expectTimes(times: number[], expected: number[], tolerance = 1.5) {
  expect(times.map((time, index) => (Math.abs(time - expected[index]) <= tolerance ? expected[index] : time))).toEqual(
    expected,
  );
}

const choice = (period: string, label: string, { clockMHz = 16 } = {}) => {
  const found = timerChoices(parsePeriod(period), clockMHz).find((each) => each.label === label);
  return (found && { ...found, snippet: found.write(USUAL) })!;
};

describe.each(MCUS)('on the %i', (mcu) => {
  test.each([
    ['msTimerBYTE', 100],
    ['msTimerWORD', 500],
    ['timer-repeating', 500],
  ])('%s fires every %i ms', (prefix, period) => {
    expectTimes(start(snippet(prefix), mcu).until(period * 3.5), [period, period * 2, period * 3]);
  });

  test.each(['CheckIndexAndTimer', 'task'])('%s fires at once, then every 500 ms', (prefix) => {
    expectTimes(start(snippet(prefix), mcu).until(1200), [0, 500, 1000]);
  });

  test('a one-shot fires once, and once more when it is started again', () => {
    const timer = start(snippet('timer-one-shot'), mcu);
    expectTimes(timer.until(1500), [500]);
    timer.call('DelayStart');
    expectTimes(timer.until(3000), [2000], 10);
  });

  test('a stopped timer runs between Start and Stop', () => {
    const timer = start(snippet('timer-stopped'), mcu);
    expect(timer.until(1200)).toEqual([]);
    timer.call('PulseStart');
    expectTimes(timer.until(2400), [1700, 2200], 10);
    timer.emulator.typeLine('Logout');
    timer.call('PulseStop');
    expect(timer.until(4000)).toEqual([]);
  });

  test.each([
    ['Timer1', '250ms', 16, 250],
    ['Timer1', '60 Hz', 8, 16.667],
    ['Timer2', '2.5ms', 16, 2.496],
    ['Timer2', '1ms', 8, 1],
  ])('%s at %s and %i MHz keeps the rate that it promises', (label, period, clockMHz, actual) => {
    const { snippet: body, detail } = choice(period, label, { clockMHz });
    expect(parseFloat(detail)).toBeCloseTo(actual, 3);
    const times = start(body, mcu, { clockMHz }).until(actual * 10.5);
    expectTimes(
      times,
      Array.from({ length: 10 }, (_, index) => actual * (index + 1)),
      0.3,
    );
  });
});

test.each([
  ['SecTimerBYTE', 5000],
  ['SecTimerWORD', 300_000],
  ['msTimerULONG', 100_000],
])('%s fires every %i ms', (prefix, period) => {
  expectTimes(start(snippet(prefix), 328, { pollMs: 100 }).until(period * 2.1), [period, period * 2]);
});

describe('Insert Timer', () => {
  test.each([
    ['1ms', 'msTimerBYTE, 1 ms'],
    ['250 ms', 'msTimerBYTE, 250 ms'],
    ['251ms', 'msTimerWORD, 251 ms'],
    ['1.1 s', 'msTimerWORD, 1,100 ms'],
    ['2 Hz', 'msTimerWORD, 500 ms'],
    ['250 seconds', 'SecTimerBYTE, 250 s'],
    ['65,530 ms', 'msTimerWORD, 65,530 ms'],
    ['65531ms', 'msTimerULONG, 65,531 ms'],
    ['1h 30min', 'SecTimerWORD, 5,400 s'],
    ['1 Hour, 1 minute and 1 sec', 'SecTimerWORD, 3,661 s'],
    ['65531 s', 'msTimerULONG, 65,531,000 ms'],
    ['1 day', 'msTimerULONG, 86,400,000 ms'],
    ['4294967290ms', 'msTimerULONG, 4,294,967,290 ms'],
    ['100us', 'prescaler 1, compare value 1599'],
    ['1 kHz', 'msTimerBYTE, 1 ms'],
  ])('%s is first offered as %s, and every choice assembles cleanly', (period, description) => {
    const choices = timerChoices(parsePeriod(period));
    expect(choices[0].description).toBe(description);
    for (const { write } of choices) expect(faultsOf(assembleDropIn(write(USUAL), 328))).toEqual([]);
  });

  test.each([
    ['1 s', 'Timer1', 16, 'prescaler 256, compare value 62499', 'error 0%'],
    ['1 s', 'Timer1', 8, 'prescaler 256, compare value 31249', 'error 0%'],
    ['1 ms', 'Timer2', 16, 'prescaler 64, compare value 249', 'error 0%'],
    ['10 ms', 'Timer2', 16, 'prescaler 1024, compare value 155', '9.984 ms, error -0.16%'],
    ['4.194304 s', 'Timer1', 16, 'prescaler 1024, compare value 65535', 'error 0%'],
  ])('%s on %s at %i MHz', (period, label, clockMHz, description, error) => {
    expect(choice(period, label, { clockMHz })).toMatchObject({ description, detail: expect.stringContaining(error) });
  });

  test('a hardware timer that cannot reach is not offered', () => {
    expect([choice('17ms', 'Timer2'), choice('4.2s', 'Timer1')]).toEqual([undefined, undefined]);
  });

  test.each([
    ['', 'Type a period'],
    ['soon', 'Type a period'],
    ['-5 s', 'Type a period'],
    ['1,5 s', 'Type a period'],
    ['500', 'Add a unit'],
    ['3 fortnights', 'The units are'],
    ['0 ms', 'shortest'],
    ['0 Hz', 'longest'],
    ['50 days', 'longest'],
  ])('%j is refused', (text, message) => {
    expect(() => parsePeriod(text)).toThrow(message);
  });

  test('what it writes fires on time', () => {
    expectTimes(start(choice('1.5 s', 'Repeating').snippet).until(3200), [1500, 3000]);
    expectTimes(start(choice('2 s', 'One-shot').snippet, 328, { pollMs: 10 }).until(5000), [2000]);
    expectTimes(start(choice('70.5 s', 'Repeating').snippet, 328, { pollMs: 100 }).until(150_000), [70_500, 141_000]);
  });
});
