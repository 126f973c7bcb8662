// Where the user's routines start, and how often each was entered, worked out from the counts of a run.
import { closure } from '../../core/closure';
import type { InstructionStatement } from '../../core/assembler';
import { targetOf } from '../../core/avr/instructions';
import { ioOf } from '../../core/avr/io';
import type { Measurement } from './measurement';
import type { SourceLine } from './types';

interface Routine {
  readonly name: string;
  readonly source?: SourceLine;
  readonly calls: number;
}

/** A way from one instruction to another of the same routine, with how often the run took it. */
interface Edge {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

/** The calls, and the jumps of the vector table. A small bare program may have code where the later vectors would be. */
function callSites({ assembly, instructions }: Measurement): Set<InstructionStatement> {
  const lastVector = ioOf(assembly.mcu).vectors.at(-1)!.address;
  const statements = instructions.map(({ statement }) => statement);
  const tableEnd = statements.find(({ address, form }) => address > lastVector || !/^(jump|return)$/.test(form.flow));
  const isVector = ({ address }: InstructionStatement): boolean => address < (tableEnd?.address ?? Infinity);
  return new Set(
    statements.filter((each) => each.form.flow === 'call' || (each.form.flow === 'jump' && isVector(each))),
  );
}

function edgesOf({ instructions }: Measurement, calls: ReadonlySet<InstructionStatement>): Edge[] {
  return instructions.flatMap(({ statement, executions, taken }, index) => {
    const { address: from, form } = statement;
    const edge = (to: number | undefined, count: number): Edge[] => (to === undefined ? [] : [{ from, to, count }]);
    if (form.flow === 'return' || form.flow === 'indirectJump') return [];
    if (form.flow === 'jump') return calls.has(statement) ? [] : edge(targetOf(statement), executions);
    const onwards = edge(from + form.size, executions - taken);
    if (form.flow === 'branch') return [...onwards, ...edge(targetOf(statement), taken)];
    return form.flow === 'skip' ? [...onwards, ...edge(instructions[index + 2]?.statement.address, taken)] : onwards;
  });
}

function groupBy(edges: readonly Edge[], end: 'from' | 'to'): Map<number, Edge[]> {
  const groups = new Map<number, Edge[]>();
  for (const edge of edges) groups.set(edge[end], [...(groups.get(edge[end]) ?? []), edge]);
  return groups;
}

const sum = (edges: readonly Edge[]): number => edges.reduce((total, { count }) => total + count, 0);

/**
 * By address. A label starts a routine if something calls it, or if nothing jumps to it or runs into it. Its calls are
 * the runs of its first instruction, less those to which its own loops led.
 */
export function routinesRun(measurement: Measurement): Map<number, Routine> {
  const { assembly, instructions } = measurement;
  const calls = callSites(measurement);
  const edges = edgesOf(measurement, calls);
  const [leaving, arriving] = [groupBy(edges, 'from'), groupBy(edges, 'to')];
  const runs = new Map(instructions.map(({ statement, executions }) => [statement.address, executions]));
  const called = new Set([...calls].map(targetOf));

  function loopsTo(start: number): number {
    const reached = closure([start], (address) =>
      (leaving.get(address) ?? []).flatMap(({ to, count }) => (count > 0 ? to : [])),
    );
    return sum((arriving.get(start) ?? []).filter(({ from }) => reached.has(from)));
  }

  const routines = new Map<number, Routine>();
  for (const label of assembly.symbols.values()) {
    const { name, definitions, kind, memory, value: start } = label;
    if (kind !== 'label' || memory !== 'flash' || start === undefined || routines.has(start)) continue;
    const [executions, ways] = [runs.get(start) ?? 0, arriving.get(start) ?? []];
    // MIRTOS, an interrupt and ICALL leave no trace but runs that the ways here do not explain.
    const isEntered = called.has(start) || executions > sum(ways) || start === instructions[0]?.statement.address;
    if (!isEntered && ways.length > 0) continue;
    // The run may have ended between a jump back and the instruction that it leads to.
    routines.set(start, {
      name,
      source: definitions[0],
      calls: executions === 0 ? 0 : Math.max(1, executions - loopsTo(start)),
    });
  }
  for (const { address, form, place } of calls) {
    const vector = form.flow === 'jump' && ioOf(assembly.mcu).vectors.find((each) => each.address === address);
    if (vector && !routines.has(address))
      routines.set(address, { name: `${vector.name} vector`, source: place, calls: runs.get(address)! });
  }
  return routines;
}
