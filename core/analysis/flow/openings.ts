// Code that no edge leads to: which of it may still be entered, and which is dead.
import type { AsmSymbol, Assembly, Place, Statement, Term } from '../../assembler';
import { targetOf } from '../../avr/instructions';
import { ioOf } from '../../avr/io';
import { perAssembly } from '../finding';
import { linesOf } from '../source';
import { fallsThrough, type Graph, NONE } from './graph';

export function isReferenced(label: AsmSymbol | undefined): boolean {
  return label?.used === true || label?.address?.used === true;
}

const ORIGIN = /^(\s*(?:[\w.]+:\s*)?\.org\s+)([^;$]*[^;$\s])/i;
const EMITS_NOTHING = /^\s*(?:[\w.]+:\s*)?(?:[;#]|\/\*.*\*\/\s*$|$)/;

/** The operand of the `.ORG` that stands just before a statement. One that skips nothing leaves no other trace. */
export function originOf(assembly: Assembly, { place }: Statement): Place | undefined {
  const lines = linesOf(assembly, place.file);
  for (let { line } = place; line >= 0; line--) {
    const text = line === place.line ? lines[line]?.slice(0, place.start) : lines[line];
    const [whole, lead] = ORIGIN.exec(text) ?? [];
    if (whole) return { file: place.file, line, start: lead.length, end: whole.length };
    if (!EMITS_NOTHING.test(text)) break;
  }
  return undefined;
}

/** Whether code stands where the chip, or someone who knows its address, can enter it. */
function isPlaced(assembly: Assembly, { instructions }: Graph, node: number): boolean {
  const { address } = instructions[node];
  const [reset] = instructions;
  const isInTable = reset.address === 0 && reset.form.flow === 'jump' && address < targetOf(reset)!;
  const isVector = isInTable && ioOf(assembly.mcu).vectors.some((vector) => vector.address === address);
  return isVector || originOf(assembly, instructions[node]) !== undefined;
}

/** The FLASH addresses that the program loads into a register or keeps in its data. */
const takenAddresses = perAssembly(({ statements }) => {
  const terms = new Set<Term | undefined>();
  for (const statement of statements) {
    if (statement.kind !== 'instruction') for (const { term } of statement.operands) terms.add(term);
    else if (statement.form.operands[1]?.kind === 'byte') terms.add(statement.termOf(1));
  }
  const addresses = new Set<number | undefined>();
  for (const term of terms) {
    if (term?.kind === 'binary') terms.add(term.left).add(term.right);
    else if (term?.kind === 'unary' || term?.kind === 'modifier') terms.add(term.operand);
    else if (term?.kind === 'name' && term.memory === 'flash') addresses.add(term.value);
    else if (term?.kind === 'name') terms.add(term.definition);
  }
  return addresses;
});

/** The ways into a program's code that its edges do not show. */
export class Indirection {
  /** It has an indirect jump or call, or returns to an address that it has pushed. */
  readonly jumps: boolean;

  constructor(
    private readonly assembly: Assembly,
    private readonly graph: Graph,
  ) {
    const { instructions, transfers } = graph;
    this.jumps = transfers.some((node) => {
      const { flow } = instructions[node].form;
      if (flow === 'return') return instructions[node - 1]?.form.mnemonic === 'PUSH';
      return flow === 'indirectJump' || flow === 'indirectCall';
    });
  }

  takesAddressOf(node: number): boolean {
    const { labels, instructions } = this.graph;
    return (this.jumps || isReferenced(labels[node])) && takenAddresses(this.assembly).has(instructions[node].address);
  }
}

/** How the code that no edge leads to may still be entered. */
export type Opening = 'labelled' | 'block' | 'table' | 'computed';

const MOST_EMPTY_ROWS = 16;

/** A table has jumps, and returns or filler for the cases that do nothing. */
function isTableRow({ instructions, labels }: Graph, start: number, isFirst: boolean): boolean {
  for (let node = start; node <= start + MOST_EMPTY_ROWS && instructions[node]; node++) {
    const { flow, mnemonic } = instructions[node].form;
    if (node > start && labels[node]) return false;
    if (flow === 'jump' || mnemonic === 'RETI' || (mnemonic === 'NOP' && node === start)) return true;
    if (mnemonic !== 'RET' && mnemonic !== 'NOP') return false;
    if (!isFirst) return true;
  }
  return false;
}

export function findOpenings(
  assembly: Assembly,
  graph: Graph,
  entered: Uint8Array,
  indirection: Indirection,
): Map<number, Opening | undefined> {
  const { instructions, next, labels, damaged } = graph;
  const openings = new Map<number, Opening | undefined>();
  let computed = false;
  let inTable = false;
  for (let node = 0; node < instructions.length; node++) {
    const followsCode = node > 0 && next[node - 1] === node;
    if (indirection.jumps && indirection.takesAddressOf(node)) computed = true;
    else if (labels[node] || !followsCode) computed = indirection.jumps && !entered[node] && isReferenced(labels[node]);
    else if (indirection.jumps && instructions[node - 1].form.flow === 'indirectJump') computed = true;
    if (inTable || !followsCode) inTable = isTableRow(graph, node, !followsCode);
    else if (labels[node]) inTable = isTableRow(graph, node, true) && indirection.takesAddressOf(node);
    if (entered[node]) continue;
    if (computed || damaged[node]) openings.set(node, damaged[node] && !followsCode ? 'block' : 'computed');
    else if (labels[node] || !followsCode) openings.set(node, labels[node] ? 'labelled' : 'block');
    else openings.set(node, inTable ? 'table' : isPlaced(assembly, graph, node) ? 'block' : undefined);
  }
  return openings;
}

/** Dead code that runs on into a label does not make that dead too, unless the label is only the top of its loop. */
export function entryAfterDeadCode({ instructions, next, labels }: Graph, start: number, jumpedTo: Uint8Array): number {
  let onlyFiller = true;
  for (let node = start; fallsThrough(instructions[node]) && next[node] !== NONE; node++) {
    onlyFiller &&= instructions[node].form.mnemonic === 'NOP';
    if (labels[node + 1] && (onlyFiller || !jumpedTo[node + 1])) return node + 1;
  }
  return NONE;
}
