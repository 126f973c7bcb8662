import { lazy } from '../lazy';
import { parseRegisterSet, type RegisterSet, withoutParameters } from './contracts';
import type { Routine, RoutineFacts } from './routine';
import { CONTROL_ROUTINES } from './routines/control';
import { HARDWARE_ROUTINES } from './routines/hardware';
import { NUMBER_ROUTINES } from './routines/numbers';
import { OUTPUT_ROUTINES } from './routines/output';
import { TEXT_ROUTINES } from './routines/text';
import { TIME_ROUTINES } from './routines/time';

function known(list: string | undefined): RegisterSet | undefined {
  return list === undefined ? undefined : parseRegisterSet(list);
}

function toRoutine({ page, alters, altersSometimes, preserves, ...facts }: RoutineFacts): Routine {
  const altered = known(facts.flagsUnstated ? `${alters}, SREG` : alters);
  return {
    ...facts,
    aliases: facts.aliases ?? [],
    seeAlso: facts.seeAlso ?? [],
    url: `https://homescada.com/${page}`,
    evidence: facts.seen === 'page' ? 'documented' : 'inferred',
    alters: known(alters),
    altersSometimes: known(altersSometimes),
    preserves: known(preserves),
    clobbers: altered && withoutParameters(altered, facts.returns ?? []),
  };
}

/** Every system routine whose name is known, as the tables have it. */
export const ROUTINE_FACTS: readonly RoutineFacts[] = [
  CONTROL_ROUTINES,
  TIME_ROUTINES,
  OUTPUT_ROUTINES,
  TEXT_ROUTINES,
  NUMBER_ROUTINES,
  HARDWARE_ROUTINES,
].flat();

/** The same, with their contracts worked out. */
export const allRoutines = lazy((): readonly Routine[] => ROUTINE_FACTS.map(toRoutine));

const byName = lazy(
  () => new Map(allRoutines().flatMap((routine) => [routine.name, ...routine.aliases].map((name) => [name, routine]))),
);

/** By its bare name or an alias: `msTimerWORD`. */
export function findRoutine(name: string): Routine | undefined {
  return byName().get(name);
}

/** By the symbol for its address or index: `AmsTimerWORD` or `I_msTimerWORD`. */
export function routineOfSymbol(symbol: string): Routine | undefined {
  const prefix = /^(?:A|I_)/.exec(symbol)?.[0];
  return prefix === undefined ? undefined : findRoutine(symbol.slice(prefix.length));
}
