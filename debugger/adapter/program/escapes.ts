// Where a routine goes on after it has thrown its return address away, as one does that gives up on an error.
import { targetOf } from '../../../core/avr/instructions';
import { IO_START, ioOf } from '../../../core/avr/io';
import { CodeGraph } from '../../load';
import type { CallFrame, Machine } from '../../machine';

/** The count of bytes pushed since the call, once the return address is gone. */
const POPPED = -1;

/** An instruction on a way through the call. */
interface Visit {
  readonly address: number;
  readonly pushed: number;
  /** The start of the routine that it is in. */
  readonly entry: number;
}

function pushesOf(mnemonic: string | undefined): number {
  return mnemonic === 'PUSH' ? 1 : mnemonic === 'POP' ? -1 : 0;
}

function pushedAfter(graph: CodeGraph, { chip }: Machine, { address, pushed }: Visit): number {
  const { form, values } = graph.instructionAt(address) ?? {};
  const written = form?.mnemonic === 'OUT' ? values![0] + IO_START : form?.mnemonic === 'STS' ? values![0] : undefined;
  const setsStackPointer = ioOf(chip.mcu).registers.some(({ name, address }) => name === 'SPL' && address === written);
  if (pushed === POPPED || setsStackPointer) return POPPED;
  return pushed + pushesOf(form?.mnemonic);
}

/** Whether the code from `start` on may still go back to the caller: by IJMP, or by a RET to an address that it pushes. */
function mayGoBack(graph: CodeGraph, { chip }: Machine, start: number): boolean {
  const pushedAt = new Map([[start, 0]]);
  for (const [address, pushed] of pushedAt) {
    const { flow, mnemonic } = graph.instructionAt(address)?.form ?? {};
    if (flow === 'indirectJump' || (flow === 'return' && pushed >= chip.returnAddressBytes)) return true;
    for (const next of graph.successorsOf(address)) {
      if (!pushedAt.has(next)) pushedAt.set(next, pushed + pushesOf(mnemonic));
    }
  }
  return false;
}

/** Whether a jump or a branch goes out of the text of its routine, and does not come back. */
function leavesRoutine(graph: CodeGraph, { address, entry }: Visit, target: number): boolean {
  const instruction = graph.instructionAt(address)!;
  if (targetOf(instruction) !== target || instruction.form.flow === 'call') return false;
  if (graph.routineFrom([target]).has(address)) return false;
  let end = address;
  while (graph.instructionAt(end)?.form.flow !== 'jump' && graph.successorsOf(end).length > 0) end += graph.sizeAt(end);
  // A branch to just behind the next jump is the way out of a loop.
  return target < entry || target > (end === address ? end : end + graph.sizeAt(end));
}

/**
 * The places at which a call is over, if the chip gets there with the call's frame gone: its caller's code from `back` on,
 * and wherever it jumps away to. A routine with data behind its call pops to read that, and may jump about before it is done.
 */
export function escapesOf(machine: Machine, call: CallFrame, back: number, callersEntry: number | undefined): number[] {
  const graph = new CodeGraph(machine);
  const callersCode = graph.routineFrom([back]);
  if (callersEntry !== undefined && back === call.returnAddress)
    for (const address of graph.routineFrom([callersEntry])) callersCode.add(address);
  const escapes = new Set<number>();
  const fewestPushed = new Map<number, number>();
  const visits: Visit[] = [{ address: call.target, pushed: 0, entry: call.target }];
  for (const visit of visits) {
    const { address, entry } = visit;
    if (visit.pushed >= (fewestPushed.get(address) ?? Infinity)) continue;
    fewestPushed.set(address, visit.pushed);
    const pushed = pushedAfter(graph, machine, visit);
    for (const callee of pushed === POPPED ? [] : graph.calleesOf(address))
      visits.push({ address: callee, pushed: pushed + machine.chip.returnAddressBytes, entry: callee });
    for (const next of graph.successorsOf(address)) {
      const isOver =
        pushed === POPPED &&
        (callersCode.has(next) ||
          (back === call.returnAddress && leavesRoutine(graph, visit, next) && !mayGoBack(graph, machine, next)));
      if (isOver) escapes.add(next);
      else visits.push({ address: next, pushed, entry });
    }
  }
  return [...escapes];
}
