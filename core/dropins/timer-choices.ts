// What Insert Timer offers for a period.
import { type Routine, allRoutines, type TimerFacts, uVarsBytes } from '../mirtos';
import { withThousands } from '../numbers';
import { HARDWARE_TIMERS, hardwareTimer, settingFor } from './hardware-timers';
import { formatPeriod, type Period } from './period';
import {
  DEFAULT_NAME,
  inlineTimer,
  MOST_STATE_BYTES,
  oneShotTimer,
  repeatingTimer,
  stoppedTimer,
  type TimerRequest,
} from './system-timers';

export interface TimerChoice {
  readonly label: string;
  /** The timer and its numbers. */
  readonly description: string;
  /** How exact it is, and what it needs. */
  readonly detail: string;
  readonly snippet: string;
}

export interface TimerOptions {
  /** 16 unless given. */
  readonly clockMHz?: 8 | 16;
  /** Whether the program already has a name, so that a second timer gets names, and bytes of uVars, of its own. */
  readonly isTaken?: (name: string) => boolean;
}

const MICROSECONDS = { ms: 1e3, s: 1e6 } as const;
const SUFFIXES = ['', 'Period', 'Time', 'State', 'Done', 'Start', 'Started', 'Stop', 'Compare', 'Control', 'Running'];
const MOST_TIMERS = 1000;

const KINDS = [
  { label: 'Repeating', write: repeatingTimer },
  { label: 'One-shot', write: oneShotTimer },
  { label: 'Initially stopped', write: stoppedTimer },
  { label: 'Repeating, inside this routine', write: inlineTimer },
];

/** Narrowest first. At one width, milliseconds come before seconds. */
const SYSTEM_TIMERS = allRoutines()
  .filter((routine): routine is Routine & { timer: TimerFacts } => routine.timer !== undefined)
  .sort((a, b) => a.timer.bytes - b.timer.bytes || MICROSECONDS[a.timer.unit] - MICROSECONDS[b.timer.unit]);

function errorOf(actual: number, wanted: number): string {
  const percent = ((actual - wanted) / wanted) * 100;
  if (Math.abs(percent) < 1e-10) return 'error 0%';
  return `error ${percent > 0 ? '+' : ''}${percent.toLocaleString('en-US', { maximumSignificantDigits: 3 })}%`;
}

function freshPlace(isTaken: (name: string) => boolean): Pick<Required<TimerRequest>, 'name' | 'offset'> {
  const nameOf = (index: number): string => `${DEFAULT_NAME}${index === 0 ? '' : index + 1}`;
  let index = 0;
  while (index < MOST_TIMERS && SUFFIXES.some((suffix) => isTaken(nameOf(index) + suffix))) index++;
  return { name: nameOf(index), offset: index * MOST_STATE_BYTES };
}

function systemChoices({ microseconds }: Period, place: ReturnType<typeof freshPlace>): TimerChoice[] {
  const rounded = Math.round(microseconds / MICROSECONDS.ms) * MICROSECONDS.ms;
  const fitting = SYSTEM_TIMERS.filter(({ timer }) => {
    const count = rounded / MICROSECONDS[timer.unit];
    return Number.isInteger(count) && count >= 1 && count <= timer.maximum;
  });
  const choice = (routine: (typeof fitting)[number], { label, write }: (typeof KINDS)[number]): TimerChoice => {
    const { unit, bytes, maximum } = routine.timer;
    const count = rounded / MICROSECONDS[unit];
    const slack = 256 ** bytes - count;
    const remarks = [
      `${formatPeriod({ microseconds: rounded })}, ${errorOf(rounded, microseconds)}.`,
      unit === 's' ? 'It counts whole seconds, so the first period may be up to 1 s short.' : '',
      slack < maximum && slack * MICROSECONDS[unit] < 1e6 ? `It must be polled at least every ${slack} ${unit}.` : '',
      place.offset + MOST_STATE_BYTES > uVarsBytes(0) ? 'Its state may not fit in uVars.' : '',
    ];
    return {
      label,
      description: `${routine.name}, ${withThousands(count)} ${unit}`,
      detail: remarks.filter(Boolean).join(' '),
      snippet: write({ routine, count, ...place }),
    };
  };
  if (fitting.length === 0) return [];
  const finer = fitting[0].timer.unit === 's' ? fitting.find(({ timer }) => timer.unit === 'ms') : undefined;
  return [
    ...KINDS.map((kind) => choice(fitting[0], kind)),
    ...(finer
      ? KINDS.slice(0, 2).map((kind) => choice(finer, { ...kind, label: `${kind.label}, to the millisecond` }))
      : []),
  ];
}

function hardwareChoices(period: Period, name: string, clockMHz: number): TimerChoice[] {
  return HARDWARE_TIMERS.flatMap((timer) => {
    const setting = settingFor(timer, period.microseconds, clockMHz);
    if (!setting) return [];
    const result = `${formatPeriod(setting)}, ${errorOf(setting.microseconds, period.microseconds)}`;
    return {
      label: `Timer${timer.number}`,
      description: `prescaler ${setting.prescaler}, compare value ${setting.compare}`,
      detail: `${result}, at ${clockMHz} MHz. It is polled, so the main loop must come round within a period.`,
      snippet: hardwareTimer(setting, name, result.replace('µ', 'u')),
    };
  });
}

/** Best first: the smallest system timer that fits, unless only a hardware timer can come close. */
export function timerChoices(
  period: Period,
  { clockMHz = 16, isTaken = () => false }: TimerOptions = {},
): TimerChoice[] {
  const place = freshPlace(isTaken);
  const [system, hardware] = [systemChoices(period, place), hardwareChoices(period, place.name, clockMHz)];
  return period.microseconds % MICROSECONDS.ms === 0 ? [...system, ...hardware] : [...hardware, ...system];
}
