// Saves a value over every call that destroys it on its way to the instruction that reads it.
import { EXTENSION_CONTRACT, SYSTEM_REGISTERS } from '../../mirtos';
import type { Fix } from '../finding';
import type { Effect } from '../flow/effect';
import type { ClobberedRead } from '../flow/events';
import { NONE } from '../flow/graph';
import { SOFT_VECTOR } from '../flow/outside';
import type { FlowRoutine } from '../flow/routines';
import { ALL_SLOTS, FIRST_FLAG, INTERRUPT_FLAG, nameSlots, slotsOf, slotsOfParameters, X, Z } from '../flow/slots';
import { CLOBBERED, entryValue, UNKNOWN, WRITTEN } from '../flow/values';
import {
  callersOf,
  effectAt,
  isNeeded,
  isNeededAfter,
  lostSlots,
  predecessorsOf,
  reachedWithCalls,
  reads,
  successorsOf,
  writes,
} from '../liveness';
import { calleeName, type Program } from '../program';
import { copiesOf, type Edits, fixOf, REFUSED, siteSpan, type Span, spliced, statementSpan } from '../rewriting';
import { placeKey } from '../source';
import { mayReachIntoStack, type Saving, saving } from './saving';

/** In instructions, from a read back to where its value is set. */
const LONGEST_SEARCH = 2000;
const REGISTERS = ALL_SLOTS.slice(0, FIRST_FLAG);
const SPARES = [0, 18, 19, 20, 21, 22, 23, 24, 25, 16, 17];
const FLAGS = ALL_SLOTS.slice(FIRST_FLAG);

/** A call, with the lines that go with it, and what is lost over it. */
interface Loss {
  readonly call: number;
  readonly spans: readonly [Span, Span];
  readonly slots: Set<number>;
}

/** The value is in `slot` before `node` runs or, with a `depth`, that many bytes down the stack. */
interface Trace {
  readonly node: number;
  readonly slot: number;
  readonly depth: number;
}

function isCall({ graph }: Program, node: number): boolean {
  return ['call', 'indirectCall'].includes(graph.instructions[node].form.flow);
}

function callsSoftVector(program: Program, node: number): boolean {
  const { graph, outside, flow } = program;
  const leavesProgram = graph.target[node] === NONE && flow.outsideAt.has(node);
  return leavesProgram && outside.targetOf(graph.instructions[node]) === SOFT_VECTOR;
}

function isGivenOnEntry({ extensions, flow }: Program, routine: FlowRoutine, slot: number, readsX: boolean): boolean {
  const given = [
    ...SYSTEM_REGISTERS,
    ...slotsOf(routine.header?.mentions.Passed),
    ...(extensions.has(routine) ? slotsOfParameters(EXTENSION_CONTRACT.passed) : []),
    // The `@` command leaves the rest of its line in X.
    ...(readsX ? [X, X + 1] : []),
  ];
  const readOnEntry = flow.routines.find((each) => each.routine === routine)?.readOnEntry ?? 0;
  return given.includes(slot) || (slot < FIRST_FLAG && (readOnEntry & (1 << slot)) !== 0);
}

/** The first and the last piece of text to put the saving around. */
function spansAround(program: Program, call: number, slot: number, reader: number): [Span, Span] {
  const site = siteSpan(program, call);
  const span = reader > site.first && reader <= site.last ? statementSpan(program, call) : site;
  // Loading SoftVector's index is a part of the call, unless the index is what is read again.
  const index = span.first - 1;
  const setsIndex =
    slot === Z &&
    span.first === call &&
    callsSoftVector(program, call) &&
    !callsSoftVector(program, reader) &&
    program.graph.instructions[index]?.form.mnemonic === 'LDI' &&
    writes(program.graph.instructions[index], Z);
  return [setsIndex ? statementSpan(program, index) : span, span];
}

/** Where the value is before the instruction at `node` runs. `set` if that gives it, and undefined if nobody knows. */
function stepBack(program: Program, node: number, { slot, depth }: Trace): Trace | 'set' | 'lost' | undefined {
  const statement = program.graph.instructions[node];
  const { form, values } = statement;
  const isPushAll = program.flow.outsideAt.get(node)?.system?.enteredBy === 'call';
  if (form.mnemonic === 'POP' && (depth > 0 || values[0] === slot)) return { node, slot, depth: depth + 1 };
  if (form.mnemonic === 'PUSH' && depth > 0) return { node, slot: values[0], depth: depth - 1 };
  if (depth > 0) return isPushAll ? undefined : { node, slot, depth };
  if (writes(statement, slot)) return 'set';
  const value = isCall(program, node) && !isPushAll ? effectAt(program, node)?.after[slot] : undefined;
  if (value === undefined || value === entryValue(slot)) return { node, slot, depth };
  return value & CLOBBERED ? 'lost' : value === UNKNOWN ? undefined : 'set';
}

/** Adds to `losses`. False if on some path nothing gave the slot a value, so that there is none to save. */
function traceBack(program: Program, { node: reader, slot }: ClobberedRead, losses: Map<number, Loss>): boolean {
  const readsX = program.graph.instructions[reader].form.pointer?.register === X;
  const traces = new Map<string, Trace>();
  const add = (trace: Trace): unknown => traces.set(`${trace.node} ${trace.slot} ${trace.depth}`, trace);
  add({ node: reader, slot, depth: 0 });
  for (const trace of traces.values()) {
    const routine = program.routines.at[trace.node];
    if (traces.size > LONGEST_SEARCH || (routine && trace.depth > 0)) return false;
    if (routine && !isGivenOnEntry(program, routine, trace.slot, readsX)) {
      if (routine.role !== 'called') return false;
      for (const node of callersOf(program, trace.node)) add({ ...trace, node });
    }
    for (const from of predecessorsOf(program, trace.node)) {
      const earlier = stepBack(program, from, trace);
      if (earlier === undefined) return false;
      if (earlier === 'set') continue;
      if (earlier !== 'lost') {
        add(earlier);
        continue;
      }
      const spans = spansAround(program, from, trace.slot, reader);
      const known = losses.get(from);
      const widest = known && known.spans[0].first < spans[0].first ? known.spans : spans;
      losses.set(from, { call: from, spans: widest, slots: (known?.slots ?? new Set<number>()).add(trace.slot) });
      add({ ...trace, node: spans[0].first });
    }
  }
  return true;
}

/** It is entered at the top and left at the bottom, and only its calls change the slots. */
function isSelfContained(program: Program, { call, spans: [{ first }, { last }], slots }: Loss): boolean {
  const { instructions, next } = program.graph;
  const nodes = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  const isInside = (node: number): boolean => node >= first && node <= last;
  return nodes.every((node) => {
    const statement = instructions[node];
    const successors = successorsOf(program, node);
    const isIndex = (slot: number): boolean => slot === Z && node === call - 1 && callsSoftVector(program, call);
    const isResult = (slot: number): boolean => ((effectAt(program, node)?.after[slot] ?? 0) & WRITTEN) !== 0;
    return (
      next[node] !== NONE &&
      (node === first || predecessorsOf(program, node).every(isInside)) &&
      (node === last ? String(successors) === String(last + 1) : successors.length > 0 && successors.every(isInside)) &&
      !['PUSH', 'POP'].includes(statement.form.mnemonic) &&
      [...slots].every((slot) => (!writes(statement, slot) || isIndex(slot)) && !isResult(slot))
    );
  });
}

function reachesIntoStack(program: Program, node: number): boolean {
  const callee = isCall(program, node) ? program.graph.target[node] : NONE;
  return effectAt(program, node)?.losesStack === true || (callee !== NONE && mayReachIntoStack(program, callee));
}

/**
 * Whether a routine of the program works the slot out for its caller, and loses it only afterwards. Restoring the
 * caller's value would then undo that work and silence the warning.
 */
function mayBeMeantAsResult(program: Program, call: number, slot: number): boolean {
  const { instructions, target } = program.graph;
  const start = isCall(program, call) ? target[call] : NONE;
  if (start === NONE || slotsOf(program.routines.at[start]?.header?.mentions.Alters).includes(slot)) return false;
  const own = reachedWithCalls(program, [start]);
  // An instruction whose work nothing in the routine uses can only be there for the caller.
  const isForCaller = (node: number): boolean => {
    const statement = instructions[node];
    const written = ALL_SLOTS.filter((each) => writes(statement, each));
    if (!written.includes(slot) || statement.form.mnemonic === 'POP') return false;
    if (slot >= FIRST_FLAG && written[0] < FIRST_FLAG && statement.form.mnemonic !== 'TST') return false;
    return !written.some((each) => isNeeded(program, successorsOf(program, node), each, own));
  };
  const unchanged = new Set([start]);
  for (const node of unchanged) {
    if (!writes(instructions[node], slot))
      for (const to of [...successorsOf(program, node), target[node]]) if (to !== NONE) unchanged.add(to);
  }
  const updates = (node: number): boolean => writes(instructions[node], slot) && reads(instructions[node], slot);
  return [...unchanged].some(updates) || [...own].some(isForCaller);
}

/** Whether putting all the flags back would undo something that the call is meant to do. */
function returnsFlags(program: Program, call: number, { after }: Effect): boolean {
  return FLAGS.some(
    (flag) => (after[flag] & WRITTEN) !== 0 && (flag === INTERRUPT_FLAG || isNeededAfter(program, call, flag)),
  );
}

/** A register that the call destroys anyway or, failing that, one that it keeps and that must then be saved too. */
function savingFlags(program: Program, { call, spans, slots }: Loss, effect: Effect): Saving | undefined {
  const { after, uses } = effect;
  if (spans[0].first !== spans[1].last || copiesOf(program, call).length > 1 || returnsFlags(program, call, effect))
    return undefined;
  const registers = REGISTERS.filter((register) => slots.has(register));
  const unpassed = SPARES.filter((register) => !uses.some(({ slot }) => slot === register));
  const isLost = (register: number): boolean => lostSlots(program.assembly).has(register) && !slots.has(register);
  const destroyed = unpassed.find((register) => after[register] & CLOBBERED && !isLost(register));
  if (destroyed !== undefined) return saving(program, registers, destroyed);
  const kept = unpassed.find((register) => after[register] === entryValue(register));
  return kept === undefined ? undefined : saving(program, [...registers, kept], kept);
}

function savedOver(program: Program, loss: Loss, labels: Set<string>): Edits {
  const { call, spans, slots } = loss;
  const [top, bottom] = spans;
  const effect = effectAt(program, call);
  const nodes = Array.from({ length: bottom.last - top.first + 1 }, (_, index) => top.first + index);
  if (!effect || !isSelfContained(program, loss) || nodes.some((node) => reachesIntoStack(program, node)))
    return REFUSED;
  if (nodes.some((node) => [...slots].some((slot) => mayBeMeantAsResult(program, node, slot)))) return REFUSED;
  // In the body of a macro, the same line may call another routine each time.
  if (
    bottom.place === program.graph.instructions[call].place &&
    copiesOf(program, call).some((copy) => effectAt(program, copy) !== effect)
  )
    return REFUSED;
  const lines = FLAGS.some((flag) => slots.has(flag))
    ? savingFlags(program, loss, effect)
    : saving(
        program,
        REGISTERS.filter((register) => slots.has(register)),
      );
  if (!lines) return REFUSED;
  const { before, after } = lines;
  if (top === bottom) return spliced(program, top, { before, after }, labels);
  return [...spliced(program, top, { before }, labels), ...spliced(program, bottom, { after }, labels)];
}

/** `lost` are the reads of one instruction. */
export function saveOverCalls(program: Program, lost: readonly ClobberedRead[]): Fix[] {
  const found = new Map<number, Loss>();
  if (!lost.every((read) => traceBack(program, read, found) && found.has(read.call))) return [];
  // Calls that come from one piece of text are saved over together.
  const losses = new Map<string, Loss>();
  for (const loss of found.values()) {
    const key = placeKey(loss.spans[1].place);
    const other = losses.get(key);
    if (other && String([...other.slots]) !== String([...loss.slots])) return [];
    if (!other || loss.call < other.call) losses.set(key, loss);
  }
  const labels = new Set<string>();
  const edits = [...losses.values()].flatMap((loss) => savedOver(program, loss, labels));
  const slots = [...new Set(lost.map(({ slot }) => slot))];
  const over = found.size > 1 ? `${found.size} calls` : `the call to ${calleeName(program, lost[0].call)}`;
  return fixOf(`Save ${nameSlots(slots)} over ${over}`, edits);
}
