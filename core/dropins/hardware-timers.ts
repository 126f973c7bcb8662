// Timer1 and Timer2 in clear-on-compare mode. MIRTOS documents no interrupt hook, so their flags are polled.
import type { Supply } from './drop-in';
import { bodyOf, commentLines, instruction, line, tabStop, workGoesHere } from './snippet';
import { DEFAULT_NAME, EACH_PERIOD } from './system-timers';

interface HardwareTimer {
  readonly number: 1 | 2;
  readonly counts: number;
  /** By clock-select value, from 1. */
  readonly prescalers: readonly number[];
}

export const HARDWARE_TIMERS: readonly HardwareTimer[] = [
  { number: 1, counts: 0x10000, prescalers: [1, 8, 64, 256, 1024] },
  { number: 2, counts: 0x100, prescalers: [1, 8, 32, 64, 128, 256, 1024] },
];

interface TimerSetting {
  readonly timer: HardwareTimer;
  readonly prescaler: number;
  /** For OCRnA. The timer counts from 0 up to and including it. */
  readonly compare: number;
  readonly clockMHz: number;
  /** The period that it really gives. */
  readonly microseconds: number;
}

/** The nearest period, with the smallest prescaler that gives it. Undefined if the timer cannot count so far. */
export function settingFor(timer: HardwareTimer, microseconds: number, clockMHz: number): TimerSetting | undefined {
  const cycles = microseconds * clockMHz;
  let best: { prescaler: number; counts: number } | undefined;
  for (const prescaler of timer.prescalers) {
    const counts = Math.min(timer.counts, Math.max(1, Math.round(cycles / prescaler)));
    if (!best || Math.abs(counts * prescaler - cycles) < Math.abs(best.counts * best.prescaler - cycles))
      best = { prescaler, counts };
  }
  if (!best || Math.round(cycles / Math.max(...timer.prescalers)) > timer.counts) return undefined;
  const { prescaler, counts } = best;
  return { timer, prescaler, compare: counts - 1, clockMHz, microseconds: (counts * prescaler) / clockMHz };
}

function store(register: string, value: string, comment?: string): string[] {
  return [instruction('LDI', `R24, ${value}`, comment), instruction('STS', `${register}, R24`)];
}

export function hardwareTimer(
  { timer, prescaler, compare, clockMHz }: TimerSetting,
  period: string,
  supply: Supply,
): string {
  const name = tabStop(1, supply.name(DEFAULT_NAME));
  const n = supply.hardwareTimer([timer.number]);
  const wide = timer.counts > 0x100;
  const clockSelect = timer.prescalers.indexOf(prescaler) + 1;
  const compareLow = wide ? `OCR${n}AL` : `OCR${n}A`;
  const clearFlag = [
    instruction('LDI', `R24, 1 << OCF${n}A`, 'Writing 1 clears the flag'),
    instruction('OUT', `TIFR${n}, R24`),
  ];
  return bodyOf(
    line(`${name}Compare = ${compare}`, `${period}, at ${clockMHz} MHz`),
    line(`${name}Control = ${wide ? `(1 << WGM${n}2) | ` : ''}${clockSelect}`, `Divide the clock by ${prescaler}`),
    '',
    commentLines(
      `EachMain task that does its work each time Timer${n} reaches its compare value. Its first pass sets the timer up.`,
      'Purpose: ',
    ),
    '; Passed:  Nothing.',
    '; Returns: Nothing.',
    `${name}:`,
    instruction('LDS', `R24, TCCR${n}B`),
    instruction('LDS', `R25, ${compareLow}`),
    instruction('SUBI', `R24, ${name}Control`),
    instruction('SUBI', `R25, lo8(${name}Compare)`),
    instruction('OR', 'R24, R25'),
    instruction('BREQ', `A${name}Running`),
    '',
    instruction('STS', `TCCR${n}B, R1`, 'Stop it while it is set up'),
    wide ? instruction('STS', `TCCR${n}A, R1`) : store(`TCCR${n}A`, `1 << WGM${n}1`, 'Clear on compare'),
    wide ? store(`OCR${n}AH`, `hi8(${name}Compare)`, 'High bytes go first') : [],
    store(compareLow, `lo8(${name}Compare)`),
    (wide ? [`TCNT${n}H`, `TCNT${n}L`] : [`TCNT${n}`]).map((register) => instruction('STS', `${register}, R1`)),
    clearFlag,
    store(`TCCR${n}B`, `${name}Control`),
    '',
    `${name}Running:`,
    instruction('SBIS', `TIFR${n}, OCF${n}A`),
    instruction('RET', '', 'Still counting'),
    clearFlag,
    workGoesHere(EACH_PERIOD),
    instruction('RET'),
  );
}
