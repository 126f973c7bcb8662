// The interrupt handlers of a bare program, and what the code that they interrupt relies on.
import type { InstructionStatement } from '../assembler';
import { Flag, flagsRead, flagsWritten, registersRead, registersWritten } from '../avr/instructions';
import { ioOf } from '../avr/io';
import { perAssembly } from './finding';
import type { RoutineFlow } from './flow';
import { fallsThrough, NONE } from './flow/graph';
import { FIRST_FLAG, INTERRUPT_FLAG } from './flow/slots';
import { addressIn, SREG } from './flow/step';
import { constantOf, NOT_KNOWN } from './flow/values';
import { effectAt, successorsOf } from './liveness';
import { type Program, programOf } from './program';

export interface Handler {
  readonly flow: RoutineFlow;
  readonly name: string;
  /** Its first instruction after the vector's jump. */
  readonly body: number;
}

export const HANDLER_NAME = /^__vector_\w+$|_vect$/;

/** In instructions, from where the main program sets a register to where it uses it. */
const FURTHEST_USE = 32;
const LONGEST_WAIT = 200;

export function enablesInterrupts(statement: InstructionStatement): boolean {
  return (
    (flagsWritten(statement) & Flag.I) !== 0 && statement.form.flow === 'next' && (statement.form.opcode & 0x80) === 0
  );
}

/** Uncalled code that ends in RETI, has a handler's name, or stands at a vector of a program that has a table of them. */
export const handlersOf = perAssembly((assembly): readonly Handler[] => {
  const { graph, flow, kind } = programOf(assembly);
  if (kind === 'mirtos') return [];
  const { instructions, next, target, labels } = graph;
  const hasTable =
    instructions[0]?.address === 0 && instructions[0].form.flow === 'jump' && instructions.some(enablesInterrupts);
  const vectors = new Set(
    hasTable
      ? ioOf(assembly.mcu)
          .vectors.slice(1)
          .map(({ address }) => address)
      : [],
  );
  return flow.routines.flatMap((each): Handler[] => {
    let { node } = each.routine;
    if (each.routine.role === 'called' || each.exits.length === 0) return [];
    while (instructions[node].form.mnemonic === 'NOP' && next[node] !== NONE) node++;
    const { form, address } = instructions[node];
    const jumps = form.flow === 'jump' && target[node] !== NONE;
    const body = jumps ? target[node] : node;
    const name = labels[body]?.name ?? `The handler at ${each.routine.name}`;
    const isAtVector = vectors.has(address) && (jumps || !labels[node] || next[node - 1] !== node);
    const returnsAsOne = each.exits.some((exit) => instructions[exit.node].form.mnemonic === 'RETI');
    const isReset = hasTable && node === 0;
    return !isReset && (isAtVector || returnsAsOne || HANDLER_NAME.test(name)) ? [{ flow: each, name, body }] : [];
  });
});

/** The code of the main program that runs with interrupts on. */
export function interruptibleNodes(program: Program): Set<number> {
  const { graph, routines } = program;
  const { instructions, next, target } = graph;
  const handlers = new Set(handlersOf(program.assembly).map(({ flow }) => flow.routine.node));
  const flagAfter = (node: number): number => {
    const statement = instructions[node];
    if (flagsWritten(statement) & Flag.I) return enablesInterrupts(statement) ? 1 : 0;
    const effect = statement.form.flow === 'call' ? effectAt(program, node) : undefined;
    return effect ? constantOf(effect.after[INTERRUPT_FLAG]) : NOT_KNOWN;
  };
  // The complement of a node stands for reaching it with interrupts off again.
  const seen = new Set<number>();
  for (let node = 0; node < instructions.length; node++)
    if (next[node] !== NONE && !handlers.has(routines.root[node]) && flagAfter(node) === 1) seen.add(next[node]);
  for (const key of seen) {
    const node = key < 0 ? ~key : key;
    const flag = flagAfter(node);
    const isOn = flag === NOT_KNOWN ? key >= 0 || addressIn(instructions[node], 0) === SREG : flag === 1;
    for (const to of successorsOf(program, node)) seen.add(isOn ? to : ~to);
    if (key >= 0 && instructions[node].form.flow === 'call' && target[node] !== NONE) seen.add(target[node]);
  }
  return new Set([...seen].filter((key) => key >= 0));
}

/** An instruction of the main program that depends on one of these flags. */
export function flagUser({ graph }: Program, main: ReadonlySet<number>, slots: readonly number[]): number | undefined {
  const nodes = [...main];
  // A handler may signal through T, unless the main program keeps a bit there itself.
  const keepsT = nodes.some((node) => graph.instructions[node].form.mnemonic === 'BST');
  const flags = slots.reduce((mask, slot) => mask | (1 << (slot - FIRST_FLAG)), 0) & (keepsT ? 0xff : ~Flag.T);
  return nodes.find((node) => flagsRead(graph.instructions[node]) & flags);
}

/** Saving a register is no use of it. */
function reads(statement: InstructionStatement, mask: number): boolean {
  return (registersRead(statement) & mask) !== 0 && statement.form.mnemonic !== 'PUSH';
}

/** It can come round to itself with the register untouched, so it waits for a handler to change that. */
function polls(program: Program, read: number, mask: number): boolean {
  const seen = new Set([read]);
  for (const node of seen) {
    if (seen.size > LONGEST_WAIT) return true;
    if (registersWritten(program.graph.instructions[node]) & mask) continue;
    const successors = successorsOf(program, node);
    if (successors.includes(read)) return true;
    for (const to of successors) seen.add(to);
  }
  return false;
}

/** The instruction that reads what the one at `write` has just put in a register. */
function nearUse(
  program: Program,
  main: ReadonlySet<number>,
  write: number,
  register: number,
  followsJumps: boolean,
): number | undefined {
  const { instructions, next, target } = program.graph;
  const mask = 1 << register;
  for (let node = next[write], steps = 0; main.has(node) && steps < FURTHEST_USE; steps++) {
    const statement = instructions[node];
    const effect = effectAt(program, node);
    const passed = effect?.uses.find(({ slot }) => slot === register);
    if (passed) return passed.node !== NONE && polls(program, passed.node, mask) ? undefined : node;
    if (reads(statement, mask)) return polls(program, node, mask) ? undefined : node;
    if (effect || registersWritten(statement) & mask || statement.form.mnemonic === 'SLEEP') return undefined;
    node = fallsThrough(statement) ? next[node] : followsJumps ? target[node] : NONE;
  }
  return undefined;
}

/** The instructions of a handler and of its subroutines. */
function nodesOf(program: Program, { body }: Handler): Set<number> {
  const nodes = new Set([body]);
  for (const node of nodes)
    for (const to of [...successorsOf(program, node), program.graph.target[node]]) if (to !== NONE) nodes.add(to);
  return nodes;
}

/** It only passes through the handler, on its way to memory. */
export function isScratch(program: Program, handler: Handler, register: number): boolean {
  if (handler.flow.readOnEntry & (1 << register)) return false;
  return [...nodesOf(program, handler)].some((node) => {
    const statement = program.graph.instructions[node];
    return (
      (statement.form.pointer || addressIn(statement, 0) !== NOT_KNOWN) && registersRead(statement) & (1 << register)
    );
  });
}

/**
 * An instruction of the main program that relies on its own value in a register. A register that the main program
 * only watches is taken for a variable that it shares with the handler.
 */
export function registerUser(
  program: Program,
  main: ReadonlySet<number>,
  handler: Handler,
  register: number,
): number | undefined {
  const { instructions } = program.graph;
  const mask = 1 << register;
  const keepsCount = (handler.flow.readOnEntry & mask) !== 0;
  for (const node of main) {
    const statement = instructions[node];
    if ((registersWritten(statement) & mask) === 0 || (keepsCount && registersRead(statement) & mask)) continue;
    const use = nearUse(program, main, node, register, !keepsCount);
    if (use !== undefined) return use;
  }
  if (!isScratch(program, handler, register)) return undefined;
  const own = nodesOf(program, handler);
  const writes = instructions.filter(
    (statement, node) => registersWritten(statement) & mask && !own.has(node) && statement.form.mnemonic !== 'POP',
  );
  // Clearing it only says that the handler's news has been seen.
  if (writes.every(({ form, values }) => form.mnemonic === 'CLR' || (form.mnemonic === 'LDI' && values[1] === 0)))
    return undefined;
  return [...main].find((node) => reads(instructions[node], mask));
}
