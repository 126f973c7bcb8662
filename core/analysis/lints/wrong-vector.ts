/**
 * A table of interrupt vectors has entries of one word, or an interrupt is enabled whose vector has no entry.
 *
 * ```asm
 * .ORG 0
 *    RJMP    Reset
 *    RJMP    Count                     ; INT0's vector is at 4, and this is at 2
 * Reset:
 *    SBI     0x1D, 0                   ; Enables INT0
 *    SEI
 * Wait:
 *    RJMP    Wait
 * Count:
 *    RETI
 * ```
 *
 * Smaller chips, such as the ATmega8 and the 88, have vectors of one word. On ours each has two, which is four bytes to
 * `.ORG`. Use `JMP`, or give each entry its own `.ORG`. The quick fix spreads the table out, and keeps its order: check
 * that order against your chip's. This is for bare programs that start with a jump at address 0.
 */
import type { InstructionStatement } from '../../assembler';
import { CHIPS } from '../../avr/chips';
import { formOfOpcode } from '../../avr/instructions';
import { type InterruptVector, ioOf } from '../../avr/io';
import { hex } from '../../numbers';
import type { Fix, TextEdit } from '../finding';
import { linesBelow } from '../fixes/layout';
import { endOf, fallsThrough, NONE, statementAtOrBelow } from '../flow/graph';
import { isReferenced, originOf } from '../flow/openings';
import { enablesInterrupts } from '../interrupts';
import { isCompilerOutput, type Program } from '../program';
import { fixOf, replaced, standsAlone, withMnemonic } from '../rewriting';
import { relatedAt, reportAt } from '../source';
import { enabledInterrupts } from '../vectors';
import type { Lint } from './lint';

const VECTOR_BYTES = 4;

type Enabled = ReadonlyMap<InterruptVector, InstructionStatement>;

/** The nodes from address 0 on that look like entries of the table, and that the program itself does not use. */
function rowsOf({ assembly, graph: { instructions, labels } }: Program): number[] {
  const end = ioOf(assembly.mcu).vectors.length * VECTOR_BYTES;
  const rows = [0];
  for (let node = 1; instructions[node]?.address < end; node++) {
    const { flow, mnemonic } = instructions[node].form;
    if (isReferenced(labels[node]) || (flow !== 'jump' && mnemonic !== 'RETI' && mnemonic !== 'NOP')) break;
    rows.push(node);
  }
  return rows;
}

/** What an interrupt finds at an address, if that is no entry. */
function faultAt({ assembly, graph, routines }: Program, address: number): string | undefined {
  const node = graph.nodeAt(address);
  if (node === NONE) {
    const below = statementAtOrBelow(graph, address);
    if (!below || address >= endOf(below)) return 'FLASH that this program does not fill';
    if (below.kind !== 'data') return below.kind === 'padding' ? undefined : 'the middle of an instruction';
    // A table may be filled with opcodes that are written as data.
    const [low, high] = below.bytes.slice(address - below.address);
    const form = formOfOpcode(low | (high << 8));
    return form?.flow === 'jump' || form?.mnemonic === 'RETI' ? undefined : 'data';
  }
  if (routines.root[node] === 0 && !routines.at[node]) return 'the main program';
  const before = graph.instructions[node - 1];
  // One entry may run on into the next, as a table of calls or of NOPs does.
  const runsOn = graph.next[node - 1] === node && fallsThrough(before);
  const isEntry = graph.labels[node] || originOf(assembly, graph.instructions[node]);
  return runsOn && before.form.flow !== 'call' && before.form.mnemonic !== 'NOP' && !isEntry
    ? 'the middle of other code'
    : undefined;
}

/** Gives each row twice its address, where every interrupt that the program enables then has a jump. */
function spreadFix(program: Program, rows: readonly number[], enabled: Enabled): Fix[] {
  const { assembly, graph } = program;
  const { instructions } = graph;
  const rowAt = (address: number): boolean =>
    instructions[rows.find((node) => instructions[node].address === address) ?? NONE]?.form.flow === 'jump';
  if (![...enabled.keys()].every(({ address }) => rowAt(address / 2))) return [];
  // With no interrupt to go by, only a table without gaps or long entries is surely one of single words.
  if (
    enabled.size === 0 &&
    rows.some((node) => instructions[node].address !== 2 * node || instructions[node].form.mnemonic === 'NOP')
  )
    return [];
  const edits: (TextEdit | undefined)[] = [];
  let end = 0;
  for (const [index, statement] of graph.statements.entries()) {
    const node = graph.nodeAt(statement.address);
    const origin = originOf(assembly, statement);
    const isRow = rows.includes(node);
    const isInTable = statement.address <= (ioOf(assembly.mcu).vectors.length * VECTOR_BYTES) / 2;
    if (origin && statement.address > 0 && (isRow || isInTable)) {
      if (!isInTable || statement.expansion) return [];
      edits.push({ place: origin, text: hex(statement.address * 2) });
      end = statement.address * 2;
    } else if (origin || statement.address > endOf(graph.statements[index - 1] ?? statement)) {
      // The code after the table stays where it is, and so needs room before it.
      if (statement.address < end || isRow !== (node === 0)) return [];
      end = statement.address;
    }
    end += isRow ? VECTOR_BYTES : statement.bytes.length;
    if (!isRow || statement.kind !== 'instruction') continue;
    const { mnemonic } = statement.form;
    if (mnemonic === 'RJMP') edits.push(replaced(program, node, withMnemonic(statement, 'JMP')));
    else if (mnemonic !== 'JMP')
      edits.push(standsAlone(program, statement) ? linesBelow(program, node, statement.place, ['NOP']) : undefined);
    if (mnemonic === 'JMP' && graph.next[node] !== NONE && rows.includes(node + 1)) return [];
  }
  return fixOf(
    'Give each entry two words',
    edits.map((edit) => edit && { ...edit, movesCode: true }),
  );
}

export const wrongVector: Lint = {
  code: 'wrong-vector',
  severity: 'warning',
  *check(program) {
    const { assembly, graph, routines, kind } = program;
    const { instructions, target, next } = graph;
    const hasTable = instructions[0]?.address === 0 && instructions[0].form.flow === 'jump';
    if (kind !== 'bare' || !assembly.ok || !hasTable || isCompilerOutput(assembly)) return;
    const turnsThemOn = instructions.some(enablesInterrupts);
    const enabled: Enabled | undefined = turnsThemOn ? enabledInterrupts(program) : new Map();
    if (!enabled || !(enabled.size > 0 || instructions.some(({ form }) => form.mnemonic === 'RETI'))) return;

    const rows = rowsOf(program);
    const isAtVector = (node: number): boolean => instructions[node].address % VECTOR_BYTES === 0;
    const jumpsTo = (node: number): number[] =>
      rows.filter((row) => target[row] !== NONE && target[row] === target[node]);
    /** It does nothing, or goes where the unused vectors go. */
    const isFiller = (node: number): boolean =>
      /^(?:RETI|NOP)$/.test(instructions[node].form.mnemonic) || jumpsTo(node).length > 2;
    const inUse = new Set([0, ...[...enabled.keys()].map(({ address }) => address)]);
    const apart = `The ${CHIPS[assembly.mcu].name}'s vectors are two words apart`;
    const lost = new Map<number, string>();
    for (const [{ name, address }, statement] of enabled) {
      const [node, half] = [graph.nodeAt(address), graph.nodeAt(address / 2)];
      const fault = faultAt(program, address);
      const isUnusedEntry =
        half !== NONE &&
        !inUse.has(address / 2) &&
        !isFiller(half) &&
        routines.root[half] === half &&
        (instructions[half].form.mnemonic === 'RJMP' ||
          next[half - 1] !== half ||
          originOf(assembly, instructions[half]));
      if (isUnusedEntry && (fault || (node !== NONE && isFiller(node) && !originOf(assembly, instructions[node]))))
        lost.set(
          half,
          `${apart}, so ${name} goes to ${hex(address, 4)}, and not to this entry at ${hex(address / 2, 4)}.`,
        );
      else if (fault)
        yield {
          message: `This enables the ${name} interrupt, but its vector, at ${hex(address, 4)}, is in ${fault}. Put a jump to a handler there.`,
          ...reportAt(statement, node === NONE ? [] : [relatedAt(instructions[node], 'The interrupt comes here')]),
        };
    }
    for (const node of rows) {
      if (
        isAtVector(node) ||
        (next[node - 1] === node && instructions[node - 1].form.mnemonic === 'NOP') ||
        instructions[node].form.flow !== 'jump' ||
        jumpsTo(node).some(isAtVector) ||
        isFiller(node)
      )
        continue;
      if (!lost.has(node))
        lost.set(node, `${apart}, so no interrupt comes to this entry at ${hex(instructions[node].address, 4)}.`);
    }
    const [first, ...others] = lost;
    if (!first) return;
    yield {
      message: first[1],
      ...reportAt(
        instructions[first[0]],
        others.map(([node, message]) => relatedAt(instructions[node], message)),
      ),
      fixes: spreadFix(program, rows, enabled),
    };
  },
};
