// Each way of stepping, as a plan: the legs to run, and where that leaves the user.
import type { CallFrame } from '../../machine';
import type { Emulator, EmulatorStop } from '../../system';
import { escapesOf } from '../program/escapes';
import { arrivalLevel, type Origin, sameLine } from '../program/lines';
import type { InlineCall } from '../program/odd-returns';
import type { Program } from '../program/program';
import { type Aside, type Halt, isPoised, type Waypoints } from './halt';

interface Leg {
  /** Where the emulator has to stop so that `done` is asked in time. */
  readonly untilStep?: number;
  readonly belowDepth?: number;
  readonly waypoints?: Waypoints;
  /** Asked at the start, and then with each stop of the emulator. */
  done(stop?: EmulatorStop): boolean;
}

export type Plan = Generator<Leg, Halt>;

/** What the user is looking at: the emulator, and which line of a macro expansion stands for its instruction. */
export interface Viewpoint {
  readonly emulator: Emulator;
  readonly program: () => Program;
  readonly level: number | undefined;
  readonly aside: Aside | undefined;
}

function originOf({ emulator, program }: Viewpoint): Origin | undefined {
  return emulator.location.kind === 'user' ? program().lines.originAt(emulator.machine.pc) : undefined;
}

/** MIRTOS is shown at work, and the user's instruction is next: a step has only to show that. */
function isOnTheWayIn({ aside, emulator }: Viewpoint): boolean {
  return aside !== undefined && emulator.location.kind === 'user' && isPoised(emulator);
}

function isBackInSystem(emulator: Emulator): boolean {
  return !emulator.bare && emulator.machine.callDepth === 0 && emulator.location.kind === 'system';
}

/** Lets waiting, sleep and MIRTOS's own work pass. It stops short when user code has just returned to MIRTOS. */
function* settle(emulator: Emulator, watchesReturn: boolean): Generator<Leg> {
  // A bare chip wakes by entering an interrupt, which counts as a step.
  const untilStep = emulator.steps + (emulator.bare ? 1 : 0);
  const done = (): boolean => isPoised(emulator) || (watchesReturn && isBackInSystem(emulator));
  yield { untilStep, belowDepth: watchesReturn && !emulator.bare ? 1 : 0, done };
}

/** One instruction or system routine. From MIRTOS itself, on to whatever it calls next. */
function* advance(emulator: Emulator): Generator<Leg> {
  const watchesReturn = !isBackInSystem(emulator);
  if (isPoised(emulator)) {
    const untilStep = emulator.steps + 1;
    yield { untilStep, belowDepth: emulator.bare ? 0 : 1, done: () => emulator.steps >= untilStep };
  }
  yield* settle(emulator, watchesReturn);
}

/** Runs until one of the waypoints is reached with its condition true, or `isOver` says so. */
function* runTo(
  emulator: Emulator,
  waypoints: Waypoints,
  belowDepth: number,
  isOver: (stop: EmulatorStop) => boolean,
): Generator<Leg> {
  const arrived = (): boolean => waypoints.get(emulator.machine.pc)?.() ?? false;
  yield { waypoints, belowDepth, done: (stop) => arrived() || (!!stop && (isBackInSystem(emulator) || isOver(stop))) };
}

/**
 * Runs until the call that was made at `depth` is over. A routine that pops its return address has no frame from then
 * on, but it is not over until it jumps or returns to where it chooses. The calls that it makes meanwhile end as expected.
 */
function* returnTo(view: Viewpoint, depth: number): Generator<Leg> {
  const { emulator, program } = view;
  const { machine } = emulator;
  const frames = machine.callStack().reverse();
  const [callers, frame]: (CallFrame | undefined)[] = [frames[depth - 1], frames[depth]];
  if (frame) {
    const { indirectJumps, inlineCalls } = program().oddReturns;
    const landing = inlineCalls.find((call) => call.returnAddress === frame.returnAddress)?.landing;
    const back = landing ?? frame.returnAddress;
    const isOut = (): boolean => machine.callDepth <= depth;
    const escapes = frame.kind === 'call' ? escapesOf(machine, frame, back, callers?.target) : [];
    const waypoints = new Map([back, ...escapes, ...indirectJumps].map((address) => [address, isOut]));
    let returned = false;
    yield* runTo(emulator, waypoints, depth + 1, (stop) => {
      returned = stop.kind === 'returned' && isOut() && (!stop.expected || machine.pc === frame.returnAddress);
      return returned || machine.callDepth < depth;
    });
    const isOver = returned || [back, ...escapes].includes(machine.pc);
    if (!isOver && indirectJumps.includes(machine.pc)) yield* advanceOver(view);
  }
  yield* settle(emulator, true);
}

/** One instruction, with all that it calls and any interrupt that comes before it. */
function* advanceOver(view: Viewpoint): Generator<Leg> {
  const { emulator } = view;
  const { machine } = emulator;
  if (isBackInSystem(emulator)) return yield* advance(emulator);
  const { callDepth, pc } = machine;
  for (let interrupted = true; interrupted;) {
    yield* advance(emulator);
    const entered = machine.callDepth > callDepth ? machine.callStack()[0] : undefined;
    // Pushing a return address back brings its frame back, which is no call.
    if (entered && machine.pc === pc + 2 && entered.target !== machine.pc) return;
    interrupted = entered?.kind === 'interrupt' && entered.returnAddress === pc;
    yield* returnTo(view, callDepth);
  }
}

/** System routines have no lines to stop on. */
function* leaveRoutines(emulator: Emulator): Generator<Leg> {
  while (emulator.location.kind !== 'user' && !isBackInSystem(emulator)) yield* advance(emulator);
}

function arrival(view: Viewpoint, from?: Origin, level = Infinity): Halt {
  if (isBackInSystem(view.emulator)) return { reason: 'step', description: 'Returned to MIRTOS' };
  const here = originOf(view);
  if (!here) return { reason: 'step' };
  let open = 0;
  while (open < level && here.levels[open].opens && here.levels[open].opens === from?.levels[open]?.opens) open++;
  return { reason: 'step', level: arrivalLevel(here, open) };
}

/** Whether `here` is further on in the line that `start` is on, and not that line begun again. */
function continuesLine(start: Origin, level: number, here: Origin | undefined): boolean {
  if (!here || !sameLine(start.levels[level], here.levels[level])) return false;
  return start.levels[level].opens !== undefined || here.startsFrom > level;
}

export function* forever(): Plan {
  for (;;) yield { done: () => false };
}

export function* toEntry(view: Viewpoint): Plan {
  const { emulator } = view;
  while (emulator.location.kind !== 'user' || !isPoised(emulator)) yield* advance(emulator);
  return { ...arrival(view), reason: 'entry' };
}

export function* stepInstruction(view: Viewpoint, over: boolean): Plan {
  if (!isOnTheWayIn(view)) yield* over ? advanceOver(view) : advance(view.emulator);
  return { ...arrival(view), level: undefined };
}

export function* stepLine(view: Viewpoint, over: boolean): Plan {
  if (isOnTheWayIn(view)) return arrival(view);
  const { emulator } = view;
  const start = originOf(view);
  const level = Math.min(view.level ?? Infinity, (start?.levels.length ?? 1) - 1);
  if (!over && start?.levels[level].opens) return { reason: 'step', level: arrivalLevel(start, level + 1) };
  const depth = emulator.machine.callDepth;
  do {
    yield* over ? advanceOver(view) : advance(emulator);
    yield* leaveRoutines(emulator);
  } while (start && emulator.machine.callDepth === depth && continuesLine(start, level, originOf(view)));
  return arrival(view, start, level);
}

/** The level of the macro call that the current line is inside, or -1. */
function macroCallLevel(view: Viewpoint): number {
  const levels = originOf(view)?.levels.slice(0, view.level) ?? [];
  return levels.findLastIndex(({ opens }) => opens?.kind === 'macro');
}

/** The calls that may have led here, if this is a routine that has already popped its return address. */
function poppedCalls({ emulator: { machine }, program }: Viewpoint): InlineCall[] {
  const around = program().oddReturns.inlineCalls.filter(({ start, end }) => start <= machine.pc && machine.pc <= end);
  const innermost = machine.callStack().at(0)?.target;
  return around.some(({ start }) => start === innermost) ? [] : around;
}

export function canStepOut(view: Viewpoint): boolean {
  return view.emulator.machine.callDepth > 0 || macroCallLevel(view) >= 0 || poppedCalls(view).length > 0;
}

export function* stepOut(view: Viewpoint): Plan {
  if (isOnTheWayIn(view)) return arrival(view);
  const { emulator } = view;
  const { machine } = emulator;
  const { callDepth } = machine;
  const level = macroCallLevel(view);
  if (level >= 0) return yield* stepLine({ ...view, level }, true);
  const landings = poppedCalls(view).map(({ landing }) => [landing, () => machine.callDepth <= callDepth] as const);
  if (landings.length > 0) yield* runTo(emulator, new Map(landings), callDepth, () => machine.callDepth < callDepth);
  else yield* returnTo(view, callDepth - 1);
  yield* leaveRoutines(emulator);
  return arrival(view);
}
