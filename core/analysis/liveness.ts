// Whether the value in a register or flag is needed later. It is asked seldom, so it searches from the place in question.
import type { InstructionStatement } from '../assembler';
import { flagsRead, flagsWritten, registersRead, registersWritten } from '../avr/instructions';
import { EXTENSION_CONTRACT, SCRATCH, SYSTEM_REGISTERS } from '../mirtos';
import { perAssembly } from './finding';
import type { RoutineFlow } from './flow';
import { type Effect, UNKNOWN_EFFECT, WILD_EFFECT } from './flow/effect';
import { eventsOf } from './flow/events';
import { fallsThrough, NONE, reservesStack } from './flow/graph';
import { Indirection } from './flow/openings';
import { FIRST_FLAG, slotsOf, Z, ZERO_FLAG } from './flow/slots';
import { addressIn, SREG } from './flow/step';
import { entrySlotOf, entryValue, UNKNOWN } from './flow/values';
import { type Program, programOf } from './program';

/** After this many instructions a value counts as needed. */
const LONGEST_SEARCH = 1000;

/** The vendor's pages disagree on Z, so it is not given away. */
const KEPT_FOR_THE_NEXT_EXTENSION = [...SYSTEM_REGISTERS, ...EXTENSION_CONTRACT.keptWhenPassingOn, Z, Z + 1];

function hasSlot(registers: number, flags: number, slot: number): boolean {
  return (slot < FIRST_FLAG ? registers & (1 << slot) : flags & (1 << (slot - FIRST_FLAG))) !== 0;
}

export function reads(statement: InstructionStatement, slot: number): boolean {
  const readsAllFlags = addressIn(statement, 1) === SREG;
  return hasSlot(registersRead(statement), readsAllFlags ? 0xff : flagsRead(statement), slot);
}

export function writes(statement: InstructionStatement, slot: number): boolean {
  const writesAllFlags = addressIn(statement, 0) === SREG;
  return hasSlot(registersWritten(statement), writesAllFlags ? 0xff : flagsWritten(statement), slot);
}

/** What a call, or a jump out of the program, does. Undefined for any other instruction. */
export function effectAt({ assembly, graph, flow }: Program, node: number): Effect | undefined {
  const statement = graph.instructions[node];
  const outside = flow.outsideAt.get(node);
  if (outside) return flow.effectOutside(outside);
  if (statement.form.flow === 'indirectCall') return UNKNOWN_EFFECT;
  if (statement.form.flow !== 'call' || reservesStack(assembly, statement)) return undefined;
  return flow.effects.get(graph.target[node]) ?? UNKNOWN_EFFECT;
}

/** The next instructions of the same routine. */
export function successorsOf({ graph }: Program, node: number): number[] {
  const statement = graph.instructions[node];
  const target = statement.form.flow === 'call' ? NONE : graph.target[node];
  return [fallsThrough(statement) ? graph.next[node] : NONE, target].filter((each) => each !== NONE);
}

/** The nodes that `starts` lead to, in the routines that they call as well. */
export function reachedWithCalls(program: Program, starts: Iterable<number>): Set<number> {
  const nodes = new Set(starts);
  for (const node of nodes)
    for (const to of [...successorsOf(program, node), program.graph.target[node]]) if (to !== NONE) nodes.add(to);
  return nodes;
}

const predecessorLists = perAssembly((assembly) => {
  const program = programOf(assembly);
  const lists = program.graph.instructions.map((): number[] => []);
  lists.forEach((_, node) => successorsOf(program, node).forEach((to) => lists[to].push(node)));
  return lists;
});

/** The instructions that may run just before a node, calls to it apart. */
export function predecessorsOf({ assembly }: Program, node: number): readonly number[] {
  return predecessorLists(assembly)[node];
}

/** The calls that lead to a node. */
export function callersOf({ assembly }: Program, node: number): number[] {
  return [...(linksOf(assembly).enteredFrom.get(node) ?? [])].filter((from) => from >= 0);
}

/** By node: the routines that are left there, and the calls and tail jumps that lead there. */
const linksOf = perAssembly((assembly) => {
  const { graph, flow } = programOf(assembly);
  const leftAt = new Map<number, Set<RoutineFlow>>();
  const enteredFrom = new Map<number, Set<number>>();
  const enter = (to: number, from: number): unknown =>
    enteredFrom.set(to, (enteredFrom.get(to) ?? new Set()).add(from));
  for (const routine of flow.routines) {
    for (const { node, how } of routine.exits) {
      leftAt.set(node, (leftAt.get(node) ?? new Set()).add(routine));
      if (how === 'tail-call') for (const to of successorsOf(programOf(assembly), node)) enter(to, ~node);
    }
  }
  for (const node of graph.transfers)
    if (graph.instructions[node].form.flow === 'call') enter(graph.target[node], node);
  return { leftAt, enteredFrom };
});

const showsEveryCall = perAssembly((assembly) => {
  const isRead = assembly.diagnostics.every(({ severity, code }) => severity !== 'error' || code === 'out-of-range');
  const { graph } = programOf(assembly);
  return isRead && !graph.damaged.includes(1) && !new Indirection(assembly, graph).jumps;
});

/** Only another program can call it, the slot is no result, and MIRTOS's convention lets a routine alter it. */
function isFreeByConvention({ assembly, kind }: Program, { body }: RoutineFlow, slot: number): boolean {
  const isUntouched = body.after[slot] === entryValue(slot);
  return kind === 'mirtos' && isUntouched && slotsOf(SCRATCH).includes(slot) && showsEveryCall(assembly);
}

/** What a caller in another program may rely on. */
function isNeededOutside(program: Program, flow: RoutineFlow, slot: number): boolean {
  const { header } = flow.routine;
  if (slotsOf(header?.mentions.Returns).includes(slot)) return true;
  const isPromised = header?.alters !== undefined && !slotsOf(header.mentions.Alters).includes(slot);
  if (flow.routine.role === 'called') return isPromised && slot < FIRST_FLAG;
  if (!program.entries.includes(flow) || (flow.routine.role !== 'entry' && !flow.isExtension))
    return header?.alters ? isPromised : !isFreeByConvention(program, flow, slot);
  const isAnswer = slot === ZERO_FLAG || EXTENSION_CONTRACT.keptWhenPassingOn.includes(slot);
  return SYSTEM_REGISTERS.includes(slot) || (flow.isExtension ? isAnswer : isPromised && slot < FIRST_FLAG);
}

/** Undefined if the value lives on, unread. */
function verdictOfCall(program: Program, node: number, effect: Effect, slot: number): boolean | undefined {
  const outside = program.flow.outsideAt.get(node);
  if (outside && slot === Z && program.graph.instructions[node].values.at(-1) === 0) return true;
  if (outside?.isExtension && program.graph.instructions[node].form.flow !== 'call')
    return KEPT_FOR_THE_NEXT_EXTENSION.includes(slot);
  if (outside?.system?.enteredBy) return slot >= FIRST_FLAG ? undefined : outside.system.enteredBy === 'call';
  if (effect.uses.some((use) => use.slot === slot)) return true;
  const after = effect.after[slot];
  const takesAnything = outside ? !outside.system?.passed && !outside.header?.passed : effect === UNKNOWN_EFFECT;
  if (effect === WILD_EFFECT || (takesAnything && slot < FIRST_FLAG)) return true;
  // A routine of the program may hand the value back in another register, or pass it to an unknown one.
  if (
    !outside &&
    slot < FIRST_FLAG &&
    (after & UNKNOWN || effect.changed.some((other) => other !== slot && entrySlotOf(effect.after[other]) === slot))
  )
    return true;
  return entrySlotOf(after) === slot || after & UNKNOWN ? undefined : false;
}

/**
 * Whether some path from `starts` may read a slot before it is written. What cannot be followed counts as reading it.
 * With `within`, only what those nodes are known to read counts.
 */
export function isNeeded(
  program: Program,
  starts: Iterable<number>,
  slot: number,
  within?: ReadonlySet<number>,
): boolean {
  const { instructions, damaged, next } = program.graph;
  const { leftAt, enteredFrom } = linksOf(program.assembly);
  // The complement of a node stands for leaving the routine there.
  const seen = new Set(starts);
  for (const node of seen) {
    if (within ? !within.has(node) : seen.size > LONGEST_SEARCH) {
      if (within) continue;
      return true;
    }
    if (node < 0) {
      const flows = leftAt.get(~node);
      if (!flows) return true;
      for (const flow of flows) {
        if (isNeededOutside(program, flow, slot)) return true;
        for (const from of enteredFrom.get(flow.routine.node) ?? []) {
          if (from >= 0 && next[from] === NONE) return true;
          seen.add(from < 0 ? from : next[from]);
        }
      }
      continue;
    }
    const statement = instructions[node];
    const { flow } = statement.form;
    if (reads(statement, slot) || (!within && (damaged[node] || flow === 'indirectJump'))) return true;
    if (writes(statement, slot)) continue;
    const effect = effectAt(program, node);
    const verdict = effect && verdictOfCall(program, node, effect, slot);
    if (verdict && (!within || effect?.uses.some((use) => use.slot === slot))) return true;
    const successors = successorsOf(program, node);
    const isCall = flow === 'call' || flow === 'indirectCall';
    if (verdict !== false || flow === 'branch') for (const to of successors) seen.add(to);
    if (verdict !== false && (successors.length === 0 || (effect && !isCall))) seen.add(~node);
  }
  return false;
}

/** Whether a slot is needed once the instruction at `node` has run. */
export function isNeededAfter(program: Program, node: number, slot: number): boolean {
  const successors = successorsOf(program, node);
  return successors.length === 0 || isNeeded(program, successors, slot);
}

/** The slots that are read after some call has destroyed them. */
export const lostSlots = perAssembly((assembly) => {
  const reads = programOf(assembly).flow.routines.flatMap(({ events }) => eventsOf(events, 'clobbered-read'));
  return new Set(reads.map(({ slot }) => slot));
});

/** Whether the value after `node` may be one that a call destroys by mistake, and that is read all the same. */
export function mayBeLostAfter(program: Program, node: number, slot: number): boolean {
  if (!lostSlots(program.assembly).has(slot)) return false;
  const { instructions } = program.graph;
  const seen = new Set(successorsOf(program, node));
  for (const each of seen) {
    const successors = successorsOf(program, each);
    const isPassed = effectAt(program, each)?.uses.some((use) => use.slot === slot);
    if (reads(instructions[each], slot) || isPassed) return true;
    if (writes(instructions[each], slot)) continue;
    if (successors.length === 0 || seen.size > LONGEST_SEARCH) return true;
    for (const to of successors) seen.add(to);
  }
  return false;
}
