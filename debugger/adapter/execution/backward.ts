import type { Emulator, EmulatorSnapshot } from '../../system';
import { arrivalLevel } from '../program/lines';
import type { SourceMap } from '../program/source-map';
import { type Activity, type Aside, type Halt, isPoised, type Referee } from './halt';
import type { History } from './history';

const START_OF_HISTORY: Halt = { reason: 'step', description: 'Nothing earlier is recorded' };
const LONGEST_TRAIL = 500;

/** Where a step began. */
interface Footprint {
  readonly snapshot: EmulatorSnapshot;
  readonly level: number | undefined;
  readonly aside: Aside | undefined;
  readonly byInstruction: boolean;
}

/** The user's latest run of steps, so that Step Back undoes a step of any kind, however far it went. */
export class StepTrail {
  private footprints: Footprint[] = [];

  add(footprint: Footprint): void {
    if (this.footprints.push(footprint) > LONGEST_TRAIL) this.footprints.shift();
  }

  /** The last step, unless it may be longer than the one instruction that is asked for. */
  take(byInstruction: boolean): Footprint | undefined {
    if (byInstruction && !this.footprints.at(-1)?.byInstruction) this.clear();
    return this.footprints.pop();
  }

  clear(): void {
    this.footprints = [];
  }
}

/** Replays up to where step number `step` is about to run, but not beyond `untilCycle`. */
function replayToStep(emulator: Emulator, history: History, step: number, untilCycle: number): void {
  while ((emulator.steps < step || !(emulator.bare || isPoised(emulator))) && emulator.cycles < untilCycle) {
    history.run({ untilStep: step, untilCycle });
  }
}

/** False, with the emulator where it was, if the history holds no earlier step. */
function retreat(emulator: Emulator, history: History): boolean {
  const origin = emulator.snapshot();
  for (let step = origin.steps - 1; history.rewind(({ steps }) => steps <= step); step--) {
    replayToStep(emulator, history, step, origin.cycles);
    if (emulator.cycles < origin.cycles && isPoised(emulator)) return true;
  }
  history.returnTo(origin);
  return false;
}

export function backOneInstruction(emulator: Emulator, history: History): Halt {
  return retreat(emulator, history) ? { reason: 'step' } : START_OF_HISTORY;
}

/** To the last moment before MIRTOS did what it has just done. */
export function backBefore({ agent }: Aside, emulator: Emulator, history: History): Halt {
  const origin = emulator.cycles;
  const runTo = (untilCycle: number): void => {
    while (emulator.cycles < untilCycle) history.run({ untilCycle });
  };
  // A run overshoots its limit by the length of whatever is under way, which is not known beforehand.
  for (let distance = 1; emulator.cycles >= origin; distance *= 2) {
    if (!history.rewind(({ cycles }) => cycles < origin)) return START_OF_HISTORY;
    runTo(origin - distance);
  }
  let last = emulator.snapshot();
  for (runTo(last.cycles + 1); emulator.cycles < origin; runTo(last.cycles + 1)) last = emulator.snapshot();
  history.returnTo(last);
  const name = agent.kind === 'command' ? `the command ${agent.name}` : agent.name;
  return { reason: 'step', description: `Before the access by ${name}`, aside: { agent, isDone: false } };
}

/** To the start of the line that ran last, across system routines. */
export function* backOneLine(emulator: Emulator, history: History, lines: SourceMap): Activity {
  while (retreat(emulator, history)) {
    const origin = lines.originAt(emulator.machine.pc);
    const atLineStart = !origin || origin.startsFrom < origin.levels.length;
    if (emulator.location.kind === 'user' && atLineStart) return { reason: 'step' };
    yield 'busy';
  }
  return START_OF_HISTORY;
}

/** Replays one stretch, and counts its halts. If `wanted` is among them, the emulator is left there. */
function search(
  emulator: Emulator,
  history: History,
  referee: Referee,
  end: { cycles: number; included: boolean },
  wanted = Infinity,
): { count: number; last?: Halt } {
  let count = 0;
  let last: Halt | undefined;
  while (emulator.cycles < end.cycles && count < wanted) {
    const stop = history.run({ untilCycle: end.cycles });
    const halt = emulator.cycles < end.cycles || end.included ? referee.recall(stop) : undefined;
    if (halt) [count, last] = [count + 1, halt];
  }
  return { count, last };
}

/** Searches stretch by stretch, the latest first. Between stretches the emulator is at a moment that Pause may show. */
export function* reverseContinue(emulator: Emulator, history: History, referee: Referee, lines: SourceMap): Activity {
  const origin = emulator.cycles;
  for (let end = { cycles: origin, included: false }; ; end = { cycles: emulator.cycles, included: true }) {
    const before = ({ cycles }: EmulatorSnapshot): boolean => cycles < end.cycles;
    if (!history.rewind(before)) break;
    const { count } = search(emulator, history, referee, end);
    history.rewind(before);
    if (count > 0) return search(emulator, history, referee, end, count).last!;
    yield 'busy';
  }
  replayToStep(emulator, history, emulator.steps, origin);
  const first = lines.originAt(emulator.machine.pc);
  return { ...START_OF_HISTORY, level: first && arrivalLevel(first) };
}
