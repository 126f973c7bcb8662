// What a call does to its caller, from the catalogue, from a header, or from neither.
import { type Routine, allRoutines, SCRATCH, SYSTEM_REGISTERS } from '../../mirtos';
import type { Header } from '../headers/header';
import { isOptional } from '../headers/register-text';
import { NONE } from './graph';
import { ALL_SLOTS, FIRST_FLAG, slotsOf, slotsOfParameters, Z } from './slots';
import { CLOBBERED, clockValue, entrySlotOf, entryValue, isEntryValue, UNKNOWN, type Value, WRITTEN } from './values';

/** A routine's use of a value that its caller left in a slot. */
export interface Use {
  readonly slot: number;
  /** The instruction inside the routine that uses it. NONE if the routine's own contract asks for it. */
  readonly node: number;
  /** The routine whose contract lists it as passed. Absent for a plain read. */
  readonly argumentOf?: string;
  /** The slot in which that routine, or that instruction, finds it. */
  readonly usedAs: number;
  /** The routine around `node` has a header that does not ask for it, so the fault lies there. */
  readonly undeclared?: boolean;
}

/** The values with which a system timer is called, least significant byte first. */
export interface TimerCall {
  readonly node: number;
  readonly timer: Routine;
  readonly start: readonly Value[];
  readonly duration: readonly Value[];
  /** The instructions that set the duration. */
  readonly durationWriters: readonly number[];
}

export interface Effect {
  readonly uses: readonly Use[];
  /** Each slot afterwards, in terms of the values at the call. */
  readonly after: readonly Value[];
  /** The slots of `after` that are not simply kept. */
  readonly changed: readonly number[];
  /** `surely`: to the next instruction. `perhaps`: it may instead read data that follows the call. */
  readonly returns: 'surely' | 'perhaps' | 'never';
  readonly losesStack?: boolean;
  /** Timer calls inside it whose start or duration comes from its caller. */
  readonly timerCalls?: readonly TimerCall[];
  /** The call inside it that clobbers a slot. */
  readonly clobberedInside?: ReadonlyMap<number, number>;
}

export const CLOCKS = allRoutines().flatMap(({ group, name, returns }) => {
  // The timer of the same family tells the unit: `millis`, `millisLowWORD` and `millisLowBYTE` all count alike.
  const family = name.replace(/Low.*/, '');
  const unit = allRoutines().find(({ timer }) => timer?.clock.startsWith(family))?.timer?.unit;
  return group === 'clock' && returns ? [{ name, unit, registers: returns[0].registers.toReversed() }] : [];
});

const SCRATCH_SLOTS = slotsOf(SCRATCH);

export function effectOf(after: readonly Value[], rest: Omit<Effect, 'after' | 'changed'>): Effect {
  const { uses, returns, losesStack, timerCalls, clobberedInside } = rest;
  const changed = ALL_SLOTS.filter((slot) => after[slot] !== entryValue(slot));
  // Every effect has one shape, which keeps the code that reads them fast.
  return { uses, after, changed, returns, losesStack, timerCalls, clobberedInside };
}

function overwrite(after: Value[], slots: readonly number[], value: Value): Value[] {
  for (const slot of slots) after[slot] = value;
  return after;
}

function argumentsOf(name: string, slots: readonly number[]): Use[] {
  return slots.map((slot) => ({ slot, node: NONE, argumentOf: name, usedAs: slot }));
}

/** It is taken to keep the calling convention, and no more. */
export const UNKNOWN_EFFECT = effectOf(overwrite(ALL_SLOTS.map(entryValue), SCRATCH_SLOTS, UNKNOWN), {
  uses: [],
  returns: 'perhaps',
});

/** Not even that: it may be PushAll, or do anything to the stack. */
export const WILD_EFFECT = effectOf(
  ALL_SLOTS.map(() => UNKNOWN),
  { uses: [], returns: 'perhaps', losesStack: true },
);

function systemEffectOf(routine: Routine, header: Header | undefined): Effect {
  const after = [...UNKNOWN_EFFECT.after];
  const keep = (slots: readonly number[]): void => slots.forEach((slot) => (after[slot] = entryValue(slot)));
  if (routine.callsUserCode) {
    keep([Z, Z + 1]);
  } else if (routine.clobbers) {
    keep(ALL_SLOTS);
    const clobbered = slotsOf(routine.clobbers);
    overwrite(after, clobbered, CLOBBERED);
    // What the user's prose may mean as a result is not held against a caller.
    const speaksOfResults = header?.sections.some(({ title }) => title === 'Returns');
    const results = header && speaksOfResults ? (possibleResults(header) ?? clobbered) : [];
    overwrite(
      after,
      results.filter((slot) => clobbered.includes(slot)),
      UNKNOWN,
    );
  }
  keep(slotsOf(routine.preserves));
  overwrite(after, slotsOfParameters(routine.returns), WRITTEN);
  const clock = CLOCKS.findIndex(({ name }) => name === routine.name);
  CLOCKS[clock]?.registers.forEach((register, byte) => (after[register] = clockValue({ clock, byte })));
  const required = header?.passed ? requiredBy(header) : slotsOfParameters(routine.passed);
  return effectOf(after, { uses: argumentsOf(routine.name, required), returns: 'surely' });
}

const systemEffects = new WeakMap<Routine, Effect>();

/** `header` is the user's description, if the contract was made from one. */
export function systemEffect(routine: Routine, header: Header | undefined): Effect {
  if (!systemEffects.has(routine)) systemEffects.set(routine, systemEffectOf(routine, header));
  return systemEffects.get(routine) as Effect;
}

function requiredBy({ passed }: Header): number[] {
  return slotsOfParameters(passed?.filter((parameter) => !isOptional(parameter)));
}

/** The slots that a header's prose may mean as results. Undefined if it returns something and does not say where. */
export function possibleResults({ returns, mentions, sections }: Header): number[] | undefined {
  const inWords = slotsOf(mentions.Returns);
  if (returns !== undefined || inWords.length > 0) return inWords;
  if (sections.some(({ title }) => title === 'Returns')) return undefined;
  return [...slotsOf(mentions.Purpose), ...slotsOf(mentions.Passed), ...ALL_SLOTS.slice(FIRST_FLAG)];
}

/** Holds callers to a header. `body` is what the routine's code does, if the program has it. */
export function withHeader(name: string, header: Header, body: Effect | undefined): Effect {
  const declared = slotsOf(header.mentions.Passed);
  const inner = (body?.uses ?? [])
    .filter(({ slot }) => !declared.includes(slot))
    .map((use) => (header.passed && use.argumentOf ? { ...use, undeclared: true } : use));
  const after = [...(body ?? UNKNOWN_EFFECT).after];
  const results = possibleResults(header);
  if (header.alters && results) {
    const listed = slotsOf(header.alters);
    const mentioned = slotsOf(header.mentions.Alters);
    for (const slot of SCRATCH_SLOTS) {
      if (results.includes(slot)) continue;
      const overwritten =
        body && entrySlotOf(after[slot]) !== slot && (after[slot] & WRITTEN) !== 0 && slot < FIRST_FLAG;
      if (listed.includes(slot) || (overwritten && !mentioned.includes(slot))) after[slot] = CLOBBERED;
      else if (!body && slot < FIRST_FLAG && !mentioned.includes(slot)) after[slot] = entryValue(slot);
    }
    for (const slot of SYSTEM_REGISTERS) {
      if (listed.includes(slot) && !results.includes(slot) && !(body && isEntryValue(after[slot])))
        after[slot] = CLOBBERED;
    }
  }
  if (!body) overwrite(after, slotsOfParameters(header.returns), WRITTEN);
  return effectOf(after, { returns: 'perhaps', ...body, uses: [...argumentsOf(name, requiredBy(header)), ...inner] });
}
