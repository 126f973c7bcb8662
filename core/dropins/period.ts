import { UserError } from '../errors';
import { allRoutines } from '../mirtos';
import { withThousands } from '../numbers';

export interface Period {
  readonly microseconds: number;
}

/** Largest first. */
const UNITS: readonly { symbol: string; microseconds: number; spellings: RegExp }[] = [
  { symbol: 'week', microseconds: 604_800e6, spellings: /^(?:w|wks?|weeks?)$/ },
  { symbol: 'day', microseconds: 86_400e6, spellings: /^(?:d|days?)$/ },
  { symbol: 'h', microseconds: 3600e6, spellings: /^(?:h|hrs?|hours?)$/ },
  { symbol: 'min', microseconds: 60e6, spellings: /^(?:m|mins?|minutes?)$/ },
  { symbol: 's', microseconds: 1e6, spellings: /^(?:s|secs?|seconds?)$/ },
  { symbol: 'ms', microseconds: 1e3, spellings: /^(?:ms|msecs?|millis|milliseconds?)$/ },
  { symbol: 'µs', microseconds: 1, spellings: /^(?:[uµμ]s|[uµμ]secs?|micros|microseconds?)$/ },
];

const NUMBER = String.raw`([1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?|\d+(?:\.\d*)?|\.\d+)`;
const TERM = new RegExp(String.raw`${NUMBER}\s*([a-zµμ]+)(?:\s*,)?(?:\s*and\b)?\s*`, 'y');
const FREQUENCY = new RegExp(String.raw`^${NUMBER}\s*(k?)hz$`);
const EXAMPLES = 'such as 500ms, 2.5 s, 1h 30min, 1 day or 50 Hz';

const LONGEST_MS = Math.max(...allRoutines().map(({ timer }) => (timer?.unit === 'ms' ? timer.maximum : 0)));

function numberOf(text: string): number {
  return Number(text.replaceAll(',', ''));
}

function microsecondsOf(text: string): number {
  const frequency = FREQUENCY.exec(text);
  if (frequency) return 1e6 / (numberOf(frequency[1]) * (frequency[2] ? 1000 : 1));
  if (new RegExp(`^${NUMBER}$`).test(text)) throw new UserError(`Add a unit: ${text} ms or ${text} s, for example.`);
  let total = 0;
  TERM.lastIndex = 0;
  do {
    const [, amount, word] = TERM.exec(text) ?? [];
    if (word === undefined) throw new UserError(`Type a period, ${EXAMPLES}.`);
    const unit = UNITS.find(({ spellings }) => spellings.test(word));
    if (!unit)
      throw new UserError(
        `The units are ${UNITS.map(({ symbol }) => symbol)
          .toReversed()
          .join(', ')} and Hz.`,
      );
    total += numberOf(amount) * unit.microseconds;
  } while (TERM.lastIndex < text.length);
  return total;
}

/** Reads `500ms`, `1 day`, `1h 30min` or `50 Hz`. Throws a `UserError` for anything that no timer can time. */
export function parsePeriod(text: string): Period {
  // Rounding to 15 digits undoes the binary error in such products as 1.1 * 1000.
  const microseconds = Number(microsecondsOf(text.trim().toLowerCase()).toPrecision(15));
  if (microseconds < 1) throw new UserError('The shortest period is 1 µs.');
  if (microseconds > LONGEST_MS * 1000) {
    throw new UserError(`The longest period is ${withThousands(LONGEST_MS)} ms, a little over 49 days.`);
  }
  return { microseconds };
}

/** In the largest unit that gives a whole number, or else with decimals in seconds or less. */
export function formatPeriod({ microseconds }: Period): string {
  const fitting = UNITS.filter((unit) => unit.microseconds <= microseconds);
  const { symbol, microseconds: size } =
    fitting.find((unit) => (unit.microseconds > 1e6 ? microseconds % unit.microseconds === 0 : true)) ??
    UNITS[UNITS.length - 1];
  const amount = Number((microseconds / size).toFixed(size > 1 ? 6 : 4));
  return `${amount} ${symbol}${symbol.length > 2 && symbol !== 'min' && amount !== 1 ? 's' : ''}`;
}
