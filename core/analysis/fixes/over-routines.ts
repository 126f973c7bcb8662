// Saves registers from where a routine is entered to wherever it is left.
import { closure } from '../../closure';
import type { AsmSymbol, Place } from '../../assembler';
import { perAssembly } from '../finding';
import type { RoutineFlow } from '../flow';
import { UNKNOWN_EFFECT } from '../flow/effect';
import type { Exit } from '../flow/events';
import { NONE } from '../flow/graph';
import { Indirection } from '../flow/openings';
import { soundsLikeExtension } from '../flow/outside';
import { entrySlotOf, entryValue } from '../flow/values';
import { headerOf } from '../headers/find';
import { groupBy } from '../lints/lint';
import { callersOf, effectAt, predecessorsOf, successorsOf } from '../liveness';
import { type Program, programOf } from '../program';
import {
  type Edits,
  hasConditionalBetween,
  isSkippable,
  isWrittenOut,
  newLabel,
  REFUSED,
  roomAround,
  siteSpan,
  spliced,
} from '../rewriting';
import { linesOf, siteOf } from '../source';
import { linesAt, linesBelow } from './layout';
import { mayReachIntoStack, type Saving } from './saving';

/** A routine's own code, which the rows of a table of jumps or of vectors may lead to. */
export interface Body {
  readonly flow: RoutineFlow;
  readonly start: number;
  readonly rows: readonly number[];
}

const labelsByAddress = perAssembly(({ symbols }) => {
  const labels = [...symbols.values()].filter(({ kind, memory }) => kind === 'label' && memory === 'flash');
  return new Map(groupBy(labels, ({ value = NONE }) => value).map((group) => [group[0].value, group]));
});

const indirectionOf = perAssembly((assembly) => new Indirection(assembly, programOf(assembly).graph));

function labelsAt({ assembly, graph }: Program, node: number): AsmSymbol[] {
  const labels = labelsByAddress(assembly).get(graph.instructions[node].address) ?? [];
  return labels.filter(({ definitions }) => definitions.length > 0).sort((a, b) => lineOf(a) - lineOf(b));
}

function lineOf({ definitions }: AsmSymbol): number {
  return definitions[0].line;
}

/** The nodes that `start` leads to, without going on from the `ends`. */
export function reachedFrom(program: Program, start: number, ends = new Set<number>()): Set<number> {
  return closure([start], (node) => (ends.has(node) ? [] : successorsOf(program, node)));
}

function isNamedInInactiveCode({ assembly }: Program, labels: readonly AsmSymbol[]): boolean {
  const names = labels.flatMap(({ name }) => [name, `A${name}`]);
  return assembly.inactive.some(({ file, firstLine, lastLine }) =>
    linesOf(assembly, file)
      .slice(firstLine, lastLine + 1)
      .some((line) =>
        line
          .replace(/^\s*[\w.]+:|;.*/g, '')
          .split(/[^\w.]+/)
          .some((word) => names.includes(word)),
      ),
  );
}

/**
 * Puts lines where a routine is entered, but not where its own loops come back to its start.
 * With `inner`, that new label follows them.
 */
function atEntry(
  program: Program,
  { start, rows }: Body,
  lines: readonly string[],
  taken: Set<string>,
  inner?: { label: string; reference: string },
): Edits {
  const { instructions, target } = program.graph;
  const span = siteSpan(program, start);
  const labels = labelsAt(program, start);
  const own = reachedFrom(program, start);
  const loops = predecessorsOf(program, start).filter((node) => !rows.includes(node));
  const isLoop = (node: number): boolean =>
    own.has(node) && target[node] === start && node !== start - 1 && instructions[node].form.flow !== 'skip';
  if (span.first !== start || roomAround(program, span) !== 'once' || isSkippable(program, start)) return REFUSED;
  if (!loops.every(isLoop) || callersOf(program, start).length > 0 || isNamedInInactiveCode(program, labels))
    return REFUSED;
  const below = (place: Place, added: readonly string[]): Edits => [
    linesBelow(program, start, place, added, span.place),
  ];

  // With a label for the entry and a later one for the loop, there is a place between the two.
  const named = loops.map((node) => instructions[node].operands.at(-1)?.symbols[0]);
  const looped = labels.findIndex((label) => named.includes(label) || named.includes(label.address));
  const loopPlace = labels[looped]?.definitions[0];
  const isApart = looped > 0 && lineOf(labels[looped - 1]) < loopPlace.line && !named.includes(undefined);
  const isLast = looped === labels.length - 1 && loopPlace?.file === span.place.file;
  if (isApart && isLast && rows.length === 0 && !hasConditionalBetween(program, labels[0].definitions[0], loopPlace))
    return below({ ...loopPlace, line: loopPlace.line - 1 }, [...lines, ...(inner ? [`${inner.label}:`] : [])]);

  const again =
    inner ?? (loops.length > 0 ? newLabel(program, `${labels[0]?.name ?? 'Start'}Again`, taken) : undefined);
  const added = [...lines, ...(again ? [`${again.label}:`] : [])];
  const retargeted = [...new Set(loops)].map((node) => {
    const place = instructions[node].operands.at(-1)?.place;
    const isPlain = isWrittenOut(program, instructions[node]) && !instructions[node].expansion;
    return place && again && isPlain ? { place, text: again.reference } : undefined;
  });
  const label = labels.at(-1)?.definitions[0];
  const isConditional = label && hasConditionalBetween(program, label, span.place);
  return [...(isConditional ? below(label, added) : [linesAt(program, start, span.place, added)]), ...retargeted];
}

/** Whether the registers can be restored before a tail jump, because what it leads to has no dealings with them. */
export function isIndifferent(program: Program, node: number, registers: readonly number[]): boolean {
  const effect = effectAt(program, node) ?? program.flow.effects.get(program.graph.target[node]);
  if (!effect || effect === UNKNOWN_EFFECT) return false;
  return registers.every(
    (register) =>
      effect.after[register] === entryValue(register) &&
      !effect.uses.some(({ slot }) => slot === register) &&
      !effect.changed.some((other) => entrySlotOf(effect.after[other]) === register),
  );
}

/** Whether other code, or MIRTOS itself, may come in at a node of the routine's own code. */
function isOtherEntrance(program: Program, node: number, own: ReadonlySet<number>): boolean {
  const { assembly, graph, routines, kind } = program;
  const from = predecessorsOf(program, node);
  if (routines.at[node] || from.some((each) => !own.has(each))) return true;
  const label = graph.labels[node];
  if (!label) return false;
  const isBranchedTo = from.some((each) => graph.target[each] === node);
  const looksLikeEntry = headerOf(assembly, label) !== undefined || soundsLikeExtension(label.name);
  const mayBeHooked = kind !== 'bare' && (!isBranchedTo || looksLikeEntry);
  return mayBeHooked || indirectionOf(assembly).takesAddressOf(node);
}

/** Whether, for another chip or setting, the routine has lines that this assembly has not seen. */
function hasUnseenLines(program: Program, start: number, own: ReadonlySet<number>): boolean {
  const { instructions, labels, damaged } = program.graph;
  const places = [...own].map((node) => siteOf(instructions[node])).concat(labels[start]?.definitions[0] ?? []);
  places.sort((a, b) => a.line - b.line);
  const [first, last] = [places[0], places[places.length - 1]];
  const isInOneFile = places.every(({ file }) => file === first.file);
  return !isInOneFile || hasConditionalBetween(program, first, last) || [...own].some((node) => damaged[node]);
}

function isSound(program: Program, { flow, start }: Body): boolean {
  return (
    !flow.body.losesStack && !mayReachIntoStack(program, start) && flow.exits.every(({ state }) => state.depth === 0)
  );
}

/** Saves at the start, and restores before each return and tail jump. */
export function savedInPlace(program: Program, body: Body, registers: readonly number[], saving: Saving): Edits {
  const { flow, start } = body;
  const ends = new Set(flow.exits.map(({ node }) => node));
  const own = reachedFrom(program, start, ends);
  const isPlain = ({ how, node }: Exit): boolean =>
    how === 'return' ||
    (program.graph.instructions[node].form.flow === 'jump' &&
      (how === 'chain' || (how === 'tail-call' && isIndifferent(program, node, registers))));
  if (!isSound(program, body) || !flow.exits.every(isPlain) || hasUnseenLines(program, start, own)) return REFUSED;
  // A branch on a constant hides the exits behind it from the flow, until somebody changes that constant.
  const hidden = [...own].filter((node) => !ends.has(node) && successorsOf(program, node).length === 0);
  if (hidden.some((node) => !/^RETI?$/.test(program.graph.instructions[node].form.mnemonic))) return REFUSED;
  if ([...own].some((node) => node !== start && isOtherEntrance(program, node, own))) return REFUSED;
  if (predecessorsOf(program, start).some((node) => !own.has(node) && !body.rows.includes(node))) return REFUSED;
  const labels = new Set<string>();
  const restored = (node: number): Edits => {
    const span = siteSpan(program, node);
    return span.first === node ? spliced(program, span, { before: saving.after }, labels) : REFUSED;
  };
  return [...atEntry(program, body, saving.before, labels), ...[...ends, ...hidden].flatMap(restored)];
}

/** Calls the routine's code as a subroutine, between the saving and the restoring. It may then leave in any way. */
export function savedAroundCall(program: Program, body: Body, { before, after }: Saving): Edits {
  if (!isSound(program, body)) return REFUSED;
  const taken = new Set<string>();
  const inner = newLabel(program, `${program.graph.labels[body.start]?.name ?? 'Routine'}Body`, taken);
  return atEntry(program, body, [...before, `RCALL ${inner.reference}`, ...after, 'RET'], taken, inner);
}
