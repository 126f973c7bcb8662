// Where command extensions compare the characters of the command with constants.
import { flagsWritten } from '../avr/instructions';
import { perAssembly } from './finding';
import { type Comparison, eventsOf } from './flow/events';
import { NONE } from './flow/graph';
import { soundsLikeExtension } from './flow/outside';
import type { FlowRoutine } from './flow/routines';
import { entrySlotOf, isEntryValue, NOT_KNOWN, type Value } from './flow/values';
import { groupBy } from './lints/lint';
import { callersOf, predecessorsOf, successorsOf } from './liveness';
import { type Program, programOf } from './program';

const CHARACTER_REGISTERS = [21, 22, 23];

export interface CommandTest extends Comparison {
  /** The register in which MIRTOS passed the character. */
  readonly origin: number;
  /** Where it goes on if the two are equal. Undefined unless the next step depends on just that. */
  readonly match: { readonly from: number; readonly to: number } | undefined;
}

function originOf(value: Value): number {
  return isEntryValue(value) && CHARACTER_REGISTERS.includes(entrySlotOf(value)) ? entrySlotOf(value) : NONE;
}

function matchOf({ graph: { instructions, next, target } }: Program, node: number): CommandTest['match'] {
  if (instructions[node].form.mnemonic === 'CPSE') return { from: node, to: target[node] };
  let from = next[node];
  while (instructions[from]?.form.flow === 'next' && flagsWritten(instructions[from]) === 0) from = next[from];
  const mnemonic = instructions[from]?.form.mnemonic;
  return mnemonic === 'BREQ' ? { from, to: target[from] } : mnemonic === 'BRNE' ? { from, to: next[from] } : undefined;
}

/** A routine that takes "a character" in R21 looks like an extension, but others may call it with any letter. */
function getsCommands({ name, header }: FlowRoutine): boolean {
  if (!header?.passed || soundsLikeExtension(name)) return true;
  return /command|extension|pars|first/i.test([header.heading, ...header.sections.map(({ text }) => text)].join(' '));
}

/** By node. A subroutine's count too, if only extensions call it. Each has the character on every path. */
export const commandTests = perAssembly((assembly): ReadonlyMap<number, CommandTest> => {
  const program = programOf(assembly);
  const extensions = program.entries.filter(({ isExtension, routine }) => isExtension && getsCommands(routine));
  if (extensions.length === 0) return new Map();
  const calls = extensions.flatMap(({ events }) => eventsOf(events, 'extension-call'));
  const found = program.flow.routines.flatMap((flow) => {
    const callers = callersOf(program, flow.routine.node);
    const own = calls.filter(({ node }) => callers.includes(node));
    const isHelper = callers.length > 0 && callers.every((caller) => own.some(({ node }) => node === caller));
    const passedIn = (value: Value): number => {
      if (extensions.includes(flow)) return originOf(value);
      if (!isHelper || !isEntryValue(value)) return NONE;
      const origins = own.map(({ slots }) => originOf(slots[entrySlotOf(value)]));
      return origins.includes(NONE) ? NONE : origins[0];
    };
    return eventsOf(flow.events, 'comparison').map((event) => ({ ...event, origin: passedIn(event.value) }));
  });
  const sure = groupBy(found, ({ node }) => node).filter((group) =>
    group.every(({ origin, constant }) => origin !== NONE && constant !== NOT_KNOWN && constant === group[0].constant),
  );
  return new Map(sure.map(([test]) => [test.node, { ...test, match: matchOf(program, test.node) }]));
});

/**
 * Whether a command comes to `end` only if one of its characters has matched, or comes there whenever none has.
 * Undefined if that depends on something else.
 */
export function isReachedByMatch(program: Program, start: number, end: number): boolean | undefined {
  const tests = [...commandTests(program.assembly).values()];
  const matches = new Map(tests.flatMap(({ match }) => (match ? [[match.from, match.to]] : [])));
  const unmatched = new Set([start]);
  let hasOtherEnd = false;
  for (const node of unmatched) {
    const successors = successorsOf(program, node);
    const leaves = successors.length < (program.graph.instructions[node].form.flow === 'branch' ? 2 : 1);
    if (leaves && node !== end && !matches.has(node)) hasOtherEnd = true;
    for (const to of successors) if (to !== matches.get(node)) unmatched.add(to);
  }
  if (!unmatched.has(end)) return true;
  // Another branch may be a test that we cannot read, such as that after a call of strcmp.
  const mayMatch = [...unmatched].some((node) => !matches.has(node) && successorsOf(program, node).length > 1);
  // A command that has matched may fail a further test, but one that gets here in any other way has been handled.
  const isAlsoHandled = [...unmatched].some((node) =>
    predecessorsOf(program, node).some((from) => !unmatched.has(from) && !matches.has(from)),
  );
  return hasOtherEnd || mayMatch || isAlsoHandled ? undefined : false;
}
