// Finds where routines start, and the code that none of them reaches.
import type { AsmSymbol, Assembly } from '../../assembler';
import { findLabelHeader } from '../headers/find';
import type { Header } from '../headers/header';
import { hex } from '../../numbers';
import { fallsThrough, type Graph, NONE } from './graph';
import { entryAfterDeadCode, findOpenings, Indirection, isReferenced } from './openings';
import type { Outside, OutsideRoutine } from './outside';
import { type Role, Roles } from './roles';
import { Search } from './search';

export interface FlowRoutine {
  readonly node: number;
  readonly name: string;
  readonly label: AsmSymbol | undefined;
  readonly header: Header | undefined;
  readonly role: Role;
  /** It only jumps to this. */
  readonly wraps: OutsideRoutine | undefined;
  /** It may be the middle of another routine, entered with bytes on the stack. */
  readonly mayBeFragment: boolean;
}

export interface Routines {
  /** Callees before their callers, recursion apart. */
  readonly inOrder: readonly FlowRoutine[];
  readonly at: readonly (FlowRoutine | undefined)[];
  /** Each node's place in a depth-first postorder: an edge that closes no loop leads to a lower one. */
  readonly order: Int32Array;
  /** The first node of the uncalled routine through which each node was first reached. */
  readonly root: Int32Array;
  /** The first node of each stretch that nothing reaches. */
  readonly deadStarts: readonly number[];
}

export function findRoutines(assembly: Assembly, graph: Graph, outside: Outside): Routines {
  const { instructions, transfers, next, target, labels } = graph;
  const entered = new Uint8Array(instructions.length);
  for (const node of next) if (node !== NONE) entered[node] = 1;
  for (const node of transfers) if (!fallsThrough(instructions[node])) entered[node + 1] = 0;
  const jumpedTo = new Uint8Array(instructions.length);
  const called = new Set<number>();
  for (const node of transfers) {
    const { flow } = instructions[node].form;
    if (target[node] !== NONE) entered[target[node]] = jumpedTo[target[node]] = 1;
    if (target[node] !== NONE && flow === 'call') called.add(target[node]);
  }

  const indirection = new Indirection(assembly, graph);
  const openings = findOpenings(assembly, graph, entered, indirection);
  const search = new Search(graph);
  const deadStarts: number[] = [];
  for (const [node, opening] of openings) if (opening) search.from(node);
  // What is left begins with a loop, or is dead. A block's first instruction is never dead.
  const startLoops = (isStart: (node: number) => boolean): void => {
    for (let node = 0; node < instructions.length; node++) {
      if (search.root[node] !== NONE || called.has(node) || !isStart(node)) continue;
      openings.set(node, labels[node] ? 'labelled' : 'block');
      search.from(node);
    }
  };
  startLoops((node) => node === 0 || next[node - 1] !== node);
  for (const [node, opening] of openings) {
    if (opening) continue;
    const entry = entryAfterDeadCode(graph, node, jumpedTo);
    if (entry !== NONE && search.root[entry] === NONE && !called.has(entry)) {
      openings.set(entry, 'labelled');
      search.from(entry);
    }
    deadStarts.push(node);
    search.from(node);
  }
  startLoops((node) => labels[node] !== undefined && !fallsThrough(instructions[node - 1]));
  for (const node of called) if (search.root[node] === NONE) search.from(node);

  const starts = [...called, ...[...openings].flatMap(([node, opening]) => (opening ? [node] : []))];
  const at = new Array<FlowRoutine | undefined>(instructions.length).fill(undefined);
  const roles = new Roles(assembly, graph, called, indirection);
  const inOrder = starts
    .sort((a, b) => a - b)
    .map((node): FlowRoutine => {
      const label = labels[node];
      const opening = openings.get(node);
      const found = label && findLabelHeader(assembly, label);
      const header = found && (found.adjacent || opening) ? found.header : undefined;
      const wrapped = outside.wrappedAt(node);
      // A wrapper may state a contract where none is known.
      const wraps = wrapped?.system || !(header?.passed ?? header?.alters) ? wrapped : undefined;
      const role = opening ? roles.of(node, opening, header, wraps) : 'called';
      const mayBeFragment =
        role === 'indirect' ||
        (role === 'entry' && indirection.takesAddressOf(node)) ||
        (role === 'possible-entry' && (search.merging.has(node) || isReferenced(label)));
      const name = label?.name ?? hex(instructions[node].address, 4);
      return (at[node] = { node, name, label, header, role, wraps, mayBeFragment });
    });
  inOrder.sort((a, b) => search.order[a.node] - search.order[b.node]);
  return { inOrder, at, order: search.order, root: search.root, deadStarts };
}
