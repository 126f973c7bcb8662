/**
 * A timer is given a start time from the wrong clock, or a constant duration above its limit.
 *
 * ```asm
 *    CALL    AmillisLowWORD
 *    LDI     R22, 60
 *    LDI     R23, 0
 *    CALL    ASecTimerWORD             ; Its start must come from SystemSecondsLowWORD
 *    RET
 * ```
 *
 * The start is followed through registers, the stack, and variables at a fixed address or at an offset from Y. A
 * variable is blamed only if every clock reading stored in it is wrong. BYTE timers stop at 250, WORD timers at
 * 65,530 and msTimerULONG at 4,294,967,290. A constant that is too wide for the registers, such as 86400 loaded with
 * `lo8` and `hi8`, is reported too.
 *
 * There is no quick fix, because either the clock or the timer may be the wrong one, and a wider timer takes other registers.
 */
import type { Assembly } from '../../assembler';
import { findRoutine, type TimerFacts } from '../../mirtos';
import { withThousands } from '../../numbers';
import { CLOCKS, type TimerCall } from '../flow/effect';
import { eventsOf, type Store } from '../flow/events';
import { type ClockByte, clockByteOf, constantOf, locationOf, NOT_KNOWN, type Value } from '../flow/values';
import type { Program } from '../program';
import { relatedAt, reportAt, textAt } from '../source';
import { groupBy, type Lint, type Report } from './lint';

type Stores = ReadonlyMap<number, readonly Store[]>;

const COUNTERS = Object.entries({ ulT0_Millis: 'millis', ulT0_Seconds: 'SystemSeconds' }).map(([name, reader]) => ({
  name,
  clock: CLOCKS.findIndex((each) => each.name === reader),
}));

function suits(reading: ClockByte, byte: number, timer: TimerFacts): boolean {
  const { unit, registers } = CLOCKS[reading.clock];
  return unit === timer.unit && reading.byte === byte && registers.length >= timer.bytes;
}

/** The system's counters may also be read where they lie. */
function counterByteAt({ symbols }: Assembly, address: number): ClockByte | undefined {
  for (const { name, clock } of COUNTERS) {
    const byte = address - (symbols.get(name)?.value ?? NaN);
    if (byte >= 0 && byte < CLOCKS[clock].registers.length) return { clock, byte };
  }
  return undefined;
}

/** The clock readings that a value may be. None if it may be something that cannot be traced. */
function sourcesOf(assembly: Assembly, value: Value, stores: Stores): { reading: ClockByte; store?: Store }[] {
  const direct = clockByteOf(value) ?? counterByteAt(assembly, locationOf(value));
  if (direct) return [{ reading: direct }];
  const written = (stores.get(locationOf(value)) ?? []).filter((store) => constantOf(store.value) === NOT_KNOWN);
  const sources = written.flatMap((store) => {
    const reading = clockByteOf(store.value);
    return reading ? [{ reading, store }] : [];
  });
  return sources.length === written.length ? sources : [];
}

function* checkStart(
  { assembly, graph }: Program,
  call: TimerCall,
  timer: TimerFacts,
  stores: Stores,
): Iterable<Report> {
  for (const [byte, value] of call.start.entries()) {
    const sources = sourcesOf(assembly, value, stores);
    if (sources.length === 0 || sources.some(({ reading }) => suits(reading, byte, timer))) continue;
    const [{ reading, store }] = sources;
    const { name, unit, registers } = CLOCKS[reading.clock];
    const onlyMisplaced = unit === timer.unit && registers.length >= timer.bytes;
    const source = onlyMisplaced ? `the wrong bytes of ${name}` : name;
    const needed = onlyMisplaced
      ? `${timer.clock}, low byte in R${call.timer.passed?.[0].registers.at(-1)}`
      : timer.clock;
    yield {
      message: `The start time comes from ${source}, but ${call.timer.name} needs ${needed}.`,
      ...reportAt(
        graph.instructions[call.node],
        store ? [relatedAt(graph.instructions[store.node], `${name} is stored here`)] : [],
      ),
    };
    return;
  }
}

/** A constant too wide for the timer, if every byte of the duration is loaded from that one constant. */
function widerConstant({ assembly, graph }: Program, call: TimerCall, loaded: number): number | undefined {
  const range = 256 ** call.duration.length;
  const [first, ...others] = call.durationWriters.map((node) => {
    const statement = graph.instructions[node];
    if (statement?.form.mnemonic !== 'LDI') return [];
    const { symbols, place } = statement.operands[1];
    const literals = textAt(assembly, place).match(/\b(?:0x[\da-f]+|[1-9]\d*)\b/gi) ?? [];
    return [...symbols.map(({ value }) => value ?? 0), ...literals.map(Number)];
  });
  // A mask such as 0xFFFF, or a divisor such as 256, is no duration.
  return first.find(
    (value) => value > range && value % range === loaded && others.every((values) => values.includes(value)),
  );
}

function* checkDuration(program: Program, call: TimerCall, timer: TimerFacts): Iterable<Report> {
  const bytes = call.duration.map(constantOf);
  if (bytes.includes(NOT_KNOWN)) return;
  const loaded = bytes.reduceRight((sum, byte) => sum * 256 + byte, 0);
  const meant = widerConstant(program, call, loaded) ?? loaded;
  if (meant <= timer.maximum) return;
  const amount = (count: number): string => `${withThousands(count)} ${timer.unit}`;
  const { instructions } = program.graph;
  const writer = instructions[call.durationWriters[0]];
  const wider = findRoutine(timer.bytes === 1 ? call.timer.name.replace('BYTE', 'WORD') : 'msTimerULONG');
  const advice = wider && wider !== call.timer ? ` Use ${wider.name}.` : '';
  yield {
    message: `A duration of ${amount(meant)} is above the limit of ${call.timer.name}, which will wait ${amount(Math.min(loaded, timer.maximum))}.${advice}`,
    ...reportAt(instructions[call.node], writer ? [relatedAt(writer, 'The duration is set here')] : []),
  };
}

export const timerMismatch: Lint = {
  code: 'timer-mismatch',
  severity: 'warning',
  *check(program) {
    const { routines } = program.flow;
    const calls = routines.flatMap(({ events }) => eventsOf(events, 'timer-call'));
    if (calls.length === 0) return;
    const byAddress = groupBy(
      routines.flatMap(({ events }) => eventsOf(events, 'store')),
      ({ address }) => address,
    );
    const stores = new Map(byAddress.map((group) => [group[0].address, group]));
    for (const call of calls) {
      const { timer } = call.timer;
      if (!timer) continue;
      yield* checkStart(program, call, timer, stores);
      yield* checkDuration(program, call, timer);
    }
  },
};
