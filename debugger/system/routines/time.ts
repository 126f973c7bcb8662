import { findRoutine, parseRegisterSet, allRoutines, type TimerFacts } from '../../../core/mirtos';
import { masksOf, scramble } from '../os/junk';
import { readByte } from '../os/memories';
import { type Os, Y, Z, ZERO_FLAG } from '../os/os';
import type { Implementation, Implementations } from './implementation';

/** The interval and the last start, with which a timed structure opens. */
const TIMER_BYTES = 4;

const WORD_TIMER = findRoutine('msTimerWORD')?.timer as TimerFacts;
const LONG_DURATION = masksOf(parseRegisterSet('R18-R21'));
const TIME_WHEN_DUE = masksOf(parseRegisterSet('R24, R25'));

/** The subtraction wraps at the timer's width, so it is right across the clock's own wrap-around. */
export function hasElapsed(start: number, duration: number, now: number, { bytes, maximum } = WORD_TIMER): boolean {
  const unused = 32 - 8 * bytes;
  return ((now - start) << unused) >>> unused >= Math.min(duration, maximum);
}

/** Arguments fill pairs from R25:R24 down. */
function firstArgument(bytes: number): number {
  return bytes === 4 ? 22 : 24;
}

function counterOf(os: Os, unit: TimerFacts['unit']): number {
  return unit === 'ms' ? os.at.ulT0_Millis : os.at.ulT0_Seconds;
}

function timer(name: string, facts: TimerFacts): Implementation {
  const { bytes } = facts;
  const first = firstArgument(bytes);
  const second = first - Math.max(bytes, 2);
  return (os) => {
    const duration = os.get(second, bytes);
    const over = hasElapsed(os.get(first, bytes), duration, os.load(counterOf(os, facts.unit), bytes), facts);
    if (bytes === 4 && duration > facts.maximum) scramble(os, LONG_DURATION, name);
    os.set(24, 1, Number(over));
    os.setFlag(ZERO_FLAG, !over);
  };
}

function clock(unit: TimerFacts['unit'], bytes: number): Implementation {
  return (os) => os.set(firstArgument(bytes), bytes, os.load(counterOf(os, unit), bytes));
}

function checkIndexAndTimer(os: Os): void {
  const index = readByte(os, 'eeprom', os.data[24]);
  const fits = index + Math.max(os.data[22], TIMER_BYTES) <= os.uVarsBytes;
  const structure = os.get(Y, 2) + (fits ? index : 0);
  const now = os.load(os.at.ulT0_Millis, 2);
  const due = hasElapsed(os.load(structure + 2, 2), os.load(structure, 2), now);
  if (due) {
    os.store(structure + 2, 2, now);
    os.set(24, 2, now);
  } else scramble(os, TIME_WHEN_DUE, 'CheckIndexAndTimer');
  os.set(Z, 2, structure);
  os.setFlag(ZERO_FLAG, !due);
}

export const TIME: Implementations = {
  ...Object.fromEntries(allRoutines().flatMap(({ name, timer: facts }) => (facts ? [[name, timer(name, facts)]] : []))),
  CheckIndexAndTimer: checkIndexAndTimer,
  millis: clock('ms', 4),
  millisLowWORD: clock('ms', 2),
  millisLowBYTE: clock('ms', 1),
  SystemSeconds: clock('s', 4),
  SystemSecondsLowWORD: clock('s', 2),
  SystemSecondsLowBYTE: clock('s', 1),
};
