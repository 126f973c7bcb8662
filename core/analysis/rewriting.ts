// Edits that put other instructions in the place of one, or around it. Each is refused where it would change more than
// it means to.
import type { InstructionStatement, Place, Term } from '../assembler';
import { targetOf } from '../avr/instructions';
import { type Fix, perAssembly, type TextEdit } from './finding';
import { linesAt, linesBelow, styledAt, styledLike } from './fixes/layout';
import { groupBy } from './lints/lint';
import { isNeededAfter, mayBeLostAfter } from './liveness';
import { type Program, programOf } from './program';
import { isBuiltIn, linesOf, placeKey, siteOf, textAt } from './source';

export { styledLike };

/** Undefined stands for one that was refused. */
export type Edits = readonly (TextEdit | undefined)[];

export const REFUSED: Edits = [undefined];

/** In instructions: how far off a branch that counts bytes is looked for. */
const NEIGHBOURHOOD = 64;
const CONDITIONAL = /^\s*\.(?:if|else|endif)/i;
const OPPOSITE_SKIPS: Readonly<Record<string, string | undefined>> = {
  SBIC: 'SBIS',
  SBIS: 'SBIC',
  SBRC: 'SBRS',
  SBRS: 'SBRC',
};

/** Editors differ on the order of edits that start at one place, so those become one: insertions first, as given. */
export function merged(edits: readonly TextEdit[]): TextEdit[] {
  return groupBy(edits, ({ place }) => placeKey(place)).map((group) =>
    group.toSorted((a, b) => a.place.end - b.place.end).reduce((a, b) => ({ ...a, ...b, text: a.text + b.text })),
  );
}

/** A fix, unless one of its edits was refused. */
export function fixOf(title: string, edits: Edits | undefined, preferred = true): Fix[] {
  return edits?.every((edit) => edit !== undefined) ? [{ title, preferred, edits: merged(edits) }] : [];
}

/** Its text says all of it. A line of a macro that takes an argument may be right for the macro's other calls. */
export function isWrittenOut({ assembly }: Program, { form, place }: InstructionStatement): boolean {
  const text = textAt(assembly, place);
  return !text.includes('\\') && text.toUpperCase().startsWith(form.mnemonic) && !isBuiltIn(assembly, place.file);
}

function hasItsLine({ assembly }: Program, { file, line, start, end }: Place): boolean {
  const text = linesOf(assembly, file)[line];
  return !text.slice(0, start).includes('$') && /^\s*(?:\/\*(?:(?!\*\/).)*\*\/\s*)?(?:;|$)/.test(text.slice(end));
}

const nodesByPlace = perAssembly((assembly) => {
  const { instructions } = programOf(assembly).graph;
  const groups = groupBy([...instructions.keys()], (node) => placeKey(instructions[node].place));
  return new Map(groups.flatMap((group) => (group.length > 1 ? group.map((node) => [node, group]) : [])));
});

/** Every node that the text of this one is assembled to, as a line of a macro is at each call. */
export function copiesOf({ assembly }: Program, node: number): readonly number[] {
  return nodesByPlace(assembly).get(node) ?? [node];
}

/** Whether the instruction's line may be made to change a slot. */
export function isFreeAfter(program: Program, node: number, slot: number): boolean {
  const isWanted = (copy: number): boolean => isNeededAfter(program, copy, slot) || mayBeLostAfter(program, copy, slot);
  return !copiesOf(program, node).some(isWanted);
}

/** It is written once and has its line to itself, so that lines may be put around it. */
export function standsAlone(program: Program, statement: InstructionStatement): boolean {
  return hasItsLine(program, statement.place) && !statement.expansion && isWrittenOut(program, statement);
}

export function isSkippable({ graph }: Program, node: number): boolean {
  return graph.instructions[node - 1]?.form.flow === 'skip' && graph.next[node - 1] === node;
}

/** Whether another chip or setting could assemble other lines between two places. */
export function hasConditionalBetween({ assembly }: Program, from: Place, to: Place): boolean {
  const between = linesOf(assembly, from.file).slice(Math.min(from.line, to.line), Math.max(from.line, to.line));
  return from.file !== to.file || between.some((line) => CONDITIONAL.test(line));
}

/** The address from which a target such as `. + 4` or `ALoop + 2` counts bytes. */
function countedFrom(term: Term | undefined): number | undefined {
  if (term?.kind !== 'binary') return undefined;
  const base = [term.left, term.right].find((each) => each.kind === 'name' && each.memory === 'flash');
  return base?.value ?? countedFrom(term.left);
}

/**
 * Whether a branch such as `BRNE . + 4`, or the rows of a table, depend on the size of the instruction at `node`.
 * `recounted` is a branch that the same fix rewrites.
 */
export function hasFixedSize(program: Program, node: number, recounted?: InstructionStatement): boolean {
  const { instructions, labels } = program.graph;
  const { address } = instructions[node];
  const isRow = (at: number): boolean =>
    !labels[at] &&
    !isSkippable(program, at - 1) &&
    [at - 1, at].every((each) => instructions[each]?.form.flow === 'jump');
  if (isRow(node) || isRow(node + 1)) return true;
  return instructions.slice(Math.max(0, node - NEIGHBOURHOOD), node + NEIGHBOURHOOD).some((other) => {
    const to = other.valid && other !== recounted ? targetOf(other) : undefined;
    const from = to === undefined ? undefined : countedFrom(other.termOf(other.form.operands.length - 1));
    return to !== undefined && from !== undefined && address >= Math.min(to, from) && address < Math.max(to, from);
  });
}

/** A label that neither the program nor `taken` has, and how to refer to it: by its `A` name, if the `.Ptr` gives one. */
export function newLabel(
  { assembly }: Program,
  stem: string,
  taken = new Set<string>(),
): { label: string; reference: string } {
  const { symbols, includes, inactive } = assembly;
  const leftOut = inactive.flatMap(({ file, firstLine, lastLine }) =>
    linesOf(assembly, file).slice(firstLine, lastLine + 1),
  );
  const isTaken = (name: string): boolean =>
    taken.has(name) ||
    symbols.has(name) ||
    symbols.has(`A${name}`) ||
    leftOut.some((line) => line.includes(`${name}:`));
  let label = stem;
  for (let count = 2; isTaken(label); count++) label = stem + count;
  taken.add(label);
  return { label, reference: includes.some(({ kind }) => kind === 'own-pointers') ? `A${label}` : label };
}

/** The same operands, under another mnemonic. */
export function withMnemonic({ operands }: InstructionStatement, mnemonic: string): string {
  return `${mnemonic} ${operands.map(({ text }) => text).join(', ')}`;
}

/** Another instruction of the same size. */
export function replaced(program: Program, node: number, instruction: string): TextEdit | undefined {
  const statement = program.graph.instructions[node];
  if (!isWrittenOut(program, statement)) return undefined;
  return { place: statement.place, text: styledLike(textAt(program.assembly, statement.place), instruction) };
}

/** The instructions that one piece of text is assembled to: an instruction, or a call of a macro. */
export interface Span {
  readonly first: number;
  readonly last: number;
  readonly place: Place;
}

/** An instruction where it is written, which may be in the body of a macro. */
export function statementSpan({ graph }: Program, node: number): Span {
  return { first: node, last: node, place: graph.instructions[node].place };
}

/** An instruction, or the whole call of the macro that it comes from. */
export function siteSpan({ graph: { instructions } }: Program, node: number): Span {
  const place = siteOf(instructions[node]);
  const isInside = (at: number): boolean =>
    instructions[at]?.expansion !== undefined && siteOf(instructions[at]) === place;
  let [first, last] = [node, node];
  while (isInside(node) && isInside(first - 1)) first--;
  while (isInside(node) && isInside(last + 1)) last++;
  return { first, last, place };
}

/** Whether lines may be put before and after a span, and whether they will then be assembled only once. */
export function roomAround(program: Program, { first, last, place }: Span): 'once' | 'repeated' | undefined {
  const statement = program.graph.instructions[first];
  const isStatement = place === statement.place;
  const isEditable = isStatement ? isWrittenOut(program, statement) : !isBuiltIn(program.assembly, place.file);
  const copies = isStatement ? copiesOf(program, first) : [first, last];
  if (!isEditable || !hasItsLine(program, place) || copies.some((node) => hasFixedSize(program, node)))
    return undefined;
  let outermost = statement.expansion;
  while (outermost?.parent) outermost = outermost.parent;
  if (isStatement) return outermost || copies.length > 1 ? 'repeated' : 'once';
  return outermost?.kind === 'macro' ? 'once' : undefined;
}

export interface Splice {
  /** Whatever led to the span leads to these. */
  readonly before?: readonly string[];
  readonly instead?: string;
  /** What leads to the next instruction from elsewhere passes these by. One that ends in a colon is a label. */
  readonly after?: readonly string[];
}

/** Makes the skip before a span pass over all of it, to a label that must follow it. */
export function jumpPast(program: Program, span: Span, stem: string, labels?: Set<string>): [Edits, string] {
  const node = span.first - 1;
  const skip = program.graph.instructions[node];
  const past = newLabel(program, stem, labels);
  const isMovable = roomAround(program, statementSpan(program, node)) === 'once';
  if (!isMovable || hasConditionalBetween(program, skip.place, span.place)) return [REFUSED, ''];
  const below = (lines: string[]): TextEdit => linesBelow(program, node, skip.place, lines);
  // A skip that is skipped itself leads into the span, so it cannot be turned round.
  const opposite = isSkippable(program, node) ? undefined : OPPOSITE_SKIPS[skip.form.mnemonic];
  const jump = `RJMP ${past.reference}`;
  if (opposite) return [[replaced(program, node, withMnemonic(skip, opposite)), below([jump])], `${past.label}:`];
  const into = newLabel(program, 'NotSkipped', labels);
  return [[below([`RJMP ${into.reference}`, jump, `${into.label}:`])], `${past.label}:`];
}

/**
 * Puts instructions around a span, so that all of them run exactly when it did.
 * `labels` has those that other edits of the same fix have made.
 */
export function spliced(program: Program, span: Span, splice: Splice, labels?: Set<string>): Edits {
  const { before = [], instead, after = [] } = splice;
  const { first, place } = span;
  const room = roomAround(program, span);
  if (!room) return REFUSED;
  const hasLabel = [...before, ...after].some((line) => line.endsWith(':'));
  if (room === 'repeated' && (hasLabel || copiesOf(program, first).some((node) => isSkippable(program, node))))
    return REFUSED;
  const [jump, ...label] = isSkippable(program, first) ? jumpPast(program, span, 'Skipped', labels) : [[]];
  const below = [...after, ...label];
  return [
    ...jump,
    ...(before.length > 0 ? [linesAt(program, first, place, before)] : []),
    ...(instead ? [{ place, text: styledAt(program, first, instead), movesCode: true }] : []),
    ...(below.length > 0 ? [linesBelow(program, first, place, below)] : []),
  ];
}

/** One or more instructions of any size. */
export function rewritten(program: Program, node: number, [instead, ...after]: readonly string[]): Edits {
  if (after.length > 0) return spliced(program, statementSpan(program, node), { instead, after });
  const edit = replaced(program, node, instead);
  const isFixed = copiesOf(program, node).some((copy) => hasFixedSize(program, copy));
  return edit && !isFixed ? [{ ...edit, movesCode: true }] : REFUSED;
}
