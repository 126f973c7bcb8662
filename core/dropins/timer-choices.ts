// What Insert Timer offers for a period.
import { type Routine, allRoutines, type TimerFacts } from '../mirtos';
import { withThousands } from '../numbers';
import type { DropIn } from './drop-in';
import { HARDWARE_TIMERS, hardwareTimer, settingFor } from './hardware-timers';
import { formatPeriod, type Period } from './period';
import { inlineTimer, oneShotTimer, repeatingTimer, stoppedTimer } from './system-timers';

interface TimerChoice extends DropIn {
  readonly label: string;
  /** The timer and its numbers. */
  readonly description: string;
  /** How exact it is, and what it needs. */
  readonly detail: string;
}

const MICROSECONDS = { ms: 1e3, s: 1e6 } as const;

const KINDS = [
  { label: 'Repeating', form: 'task', write: repeatingTimer },
  { label: 'One-shot', form: 'task', write: oneShotTimer },
  { label: 'Initially stopped', form: 'task', write: stoppedTimer },
  { label: 'Repeating, inside this routine', form: 'polled', write: inlineTimer },
] as const;

/** Narrowest first. At one width, milliseconds come before seconds. */
const SYSTEM_TIMERS = allRoutines()
  .filter((routine): routine is Routine & { timer: TimerFacts } => routine.timer !== undefined)
  .sort((a, b) => a.timer.bytes - b.timer.bytes || MICROSECONDS[a.timer.unit] - MICROSECONDS[b.timer.unit]);

function errorOf(actual: number, wanted: number): string {
  const percent = ((actual - wanted) / wanted) * 100;
  if (Math.abs(percent) < 1e-10) return 'error 0%';
  return `error ${percent > 0 ? '+' : ''}${percent.toLocaleString('en-US', { maximumSignificantDigits: 3 })}%`;
}

function systemChoices({ microseconds }: Period): TimerChoice[] {
  const rounded = Math.round(microseconds / MICROSECONDS.ms) * MICROSECONDS.ms;
  const fitting = SYSTEM_TIMERS.filter(({ timer }) => {
    const count = rounded / MICROSECONDS[timer.unit];
    return Number.isInteger(count) && count >= 1 && count <= timer.maximum;
  });
  const choice = (
    routine: (typeof fitting)[number],
    { label, form, write }: (typeof KINDS)[number],
    suffix = '',
  ): TimerChoice => {
    const { unit, bytes, maximum } = routine.timer;
    const count = rounded / MICROSECONDS[unit];
    const slack = 256 ** bytes - count;
    const remarks = [
      `${formatPeriod({ microseconds: rounded })}, ${errorOf(rounded, microseconds)}.`,
      unit === 's' ? 'It counts whole seconds, so the first period may be up to 1 s short.' : '',
      slack < maximum && slack * MICROSECONDS[unit] < 1e6 ? `It must be polled at least every ${slack} ${unit}.` : '',
    ];
    return {
      label: label + suffix,
      description: `${routine.name}, ${withThousands(count)} ${unit}`,
      detail: remarks.filter(Boolean).join(' '),
      form,
      write: (supply) => write({ routine, count }, supply),
    };
  };
  if (fitting.length === 0) return [];
  const finer = fitting[0].timer.unit === 's' ? fitting.find(({ timer }) => timer.unit === 'ms') : undefined;
  return [
    ...KINDS.map((kind) => choice(fitting[0], kind)),
    ...(finer ? KINDS.slice(0, 2).map((kind) => choice(finer, kind, ', to the millisecond')) : []),
  ];
}

function hardwareChoices(period: Period, clockMHz: number): TimerChoice[] {
  return HARDWARE_TIMERS.flatMap((timer): TimerChoice | [] => {
    const setting = settingFor(timer, period.microseconds, clockMHz);
    if (!setting) return [];
    const result = `${formatPeriod(setting)}, ${errorOf(setting.microseconds, period.microseconds)}`;
    return {
      label: `Timer${timer.number}`,
      description: `prescaler ${setting.prescaler}, compare value ${setting.compare}`,
      detail: `${result}, at ${clockMHz} MHz. It is polled, so the main loop must come round within a period.`,
      form: 'task',
      write: (supply) => hardwareTimer(setting, result.replace('µ', 'u'), supply),
    };
  });
}

/** Best first: the smallest system timer that fits, unless only a hardware timer can come close. */
export function timerChoices(period: Period, clockMHz = 16): TimerChoice[] {
  const [system, hardware] = [systemChoices(period), hardwareChoices(period, clockMHz)];
  return period.microseconds % MICROSECONDS.ms === 0 ? [...system, ...hardware] : [...hardware, ...system];
}
