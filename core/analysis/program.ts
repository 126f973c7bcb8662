import type { Assembly } from '../assembler';
import { FLASH_MAPS } from '../mirtos';
import { fileNameOf } from '../paths';
import { isExtraRoutines } from '../routines';
import { perAssembly } from './finding';
import { type Flow, followRegisters, type RoutineFlow } from './flow';
import { findExtensions } from './flow/extensions';
import { buildGraph, type Graph, NONE } from './flow/graph';
import { Outside } from './flow/outside';
import { findRoutines, type FlowRoutine, type Routines } from './flow/routines';
import { LOST } from './flow/state';

type ProgramKind =
  /** MIRTOS enters it, so MIRTOS's rules hold. */
  | 'mirtos'
  /** It is meant to have the chip to itself. */
  | 'bare'
  /** Routines for some other program to call, with no place of their own in FLASH. */
  | 'library';

/** Everything that is worked out about an assembly. The lints only read it. */
export interface Program {
  readonly assembly: Assembly;
  readonly graph: Graph;
  readonly outside: Outside;
  readonly routines: Routines;
  readonly extensions: ReadonlySet<FlowRoutine>;
  readonly flow: Flow;
  readonly kind: ProgramKind;
  /** The routines that return to MIRTOS. */
  readonly entries: readonly RoutineFlow[];
}

export function isCompilerOutput({ symbols }: Assembly): boolean {
  return symbols.has('__zero_reg__') && symbols.has('__SREG__');
}

function includesSystemFile({ includes }: Assembly): boolean {
  return includes.some(({ name }) => /^(?:Addresses|Indices|System).*\.Def$/i.test(fileNameOf(name)));
}

/** It acts as only the owner of a chip would: it has interrupt handlers, sleeps, or never returns. */
function ownsTheChip(assembly: Assembly, { instructions, damaged }: Graph, flow: Flow): boolean {
  if (instructions.some(({ form }) => form.mnemonic === 'RETI' || form.mnemonic === 'SLEEP')) return true;
  if (includesSystemFile(assembly) && instructions[0]?.form.flow !== 'jump') return false;
  const reset = flow.routines.find(({ routine }) => routine.node === 0);
  return reset?.exits.every(({ node, state }) => state.depth === LOST && !damaged[node] && assembly.ok) ?? false;
}

/** It is written as the vendor's programs are, so that a missing `.ORG` is a slip. */
function looksLikeMirtos(assembly: Assembly, routines: Routines): boolean {
  const { symbols, includes } = assembly;
  return (
    includesSystemFile(assembly) ||
    includes.some(({ name }) => /\.Ptr$/i.test(name)) ||
    (symbols.get('PROCESSOR')?.definitions.length ?? 0) > 0 ||
    routines.inOrder.some(({ header }) => /Command Extension|EachMain|MIRTOS/i.test(header?.purpose ?? '')) ||
    [...symbols.values()].some(({ kind, used }) => kind === 'address' && used)
  );
}

function kindOf(assembly: Assembly, graph: Graph, routines: Routines, flow: Flow): ProgramKind {
  if (isExtraRoutines(assembly.path)) return 'library';
  if (isCompilerOutput(assembly)) return 'bare';
  const { userStart, userEnd } = FLASH_MAPS[assembly.mcu];
  const start = assembly.image[0]?.address ?? 0;
  if (start >= userStart && start < userEnd) return 'mirtos';
  if ([...flow.outsideAt.values()].some(({ isSystem }) => isSystem)) return 'mirtos';
  if (ownsTheChip(assembly, graph, flow)) return 'bare';
  return start > 0 || looksLikeMirtos(assembly, routines) ? 'mirtos' : 'library';
}

export const programOf = perAssembly((assembly): Program => {
  const graph = buildGraph(assembly);
  const outside = new Outside(assembly, graph);
  const routines = findRoutines(assembly, graph, outside);
  const extensions = isCompilerOutput(assembly)
    ? new Set<FlowRoutine>()
    : findExtensions(assembly, graph, routines, outside);
  const flow = followRegisters(assembly, graph, routines, outside, extensions);
  const kind = kindOf(assembly, graph, routines, flow);
  const entries = kind === 'mirtos' ? flow.routines.filter(({ routine }) => isEntry(routine)) : [];
  return { assembly, graph, outside, routines, extensions, flow, kind, entries };
});

export function isEntry({ role }: FlowRoutine): boolean {
  return role === 'entry' || role === 'possible-entry';
}

/** What the call or jump at a node leads to, looking through SoftVector. */
export function calleeName({ graph, routines, outside, flow }: Program, node: number): string {
  const statement = graph.instructions[node];
  if (statement.form.flow.startsWith('indirect')) return 'the routine in Z';
  const goesOn = statement.form.flow === 'next' || statement.form.flow === 'skip';
  const to = goesOn ? node + 1 : graph.target[node];
  const local = to === NONE ? undefined : (routines.at[to] ?? routines.at[node + 1]);
  return flow.outsideAt.get(node)?.name ?? local?.wraps?.name ?? local?.name ?? outside.targetOf(statement).name;
}
