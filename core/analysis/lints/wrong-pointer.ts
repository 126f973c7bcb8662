/**
 * A register pair is loaded with an address of another kind than the instruction that uses it takes.
 *
 * ```asm
 *    LDI     R30, lo8(ASub)            ; ICALL takes a word address: lo8(ASub >> 1)
 *    LDI     R31, hi8(ASub)
 *    ICALL
 * Sub:
 *    RET
 * ```
 *
 * A label is a byte address here, whereas in Atmel's dialect it is a word address. `IJMP` and `ICALL` take half of it,
 * `LPM` and the system's FLASH routines take it as it is, and `LD` and `ST` take a data address. The value is followed
 * through copies, added offsets, subroutines and a table of `.WORD`s. Nothing is said if any use suits it, or once the
 * code has shifted it. The quick fix loads the right form of the address, or changes between `LD` and `LPM`.
 */
import type { Assembly, Statement } from '../../assembler';
import type { Fix, TextEdit } from '../finding';
import { endOf, NONE, statementAtOrBelow } from '../flow/graph';
import { Z } from '../flow/slots';
import type { Name } from '../kinds/kind';
import { describeAddress, spellingOf } from '../kinds/names';
import { operandsOf } from '../kinds/operands';
import { isInSpace, jumpThrough, type PointerHalf, pointerHalf, scaleOf, suits } from '../kinds/pointers';
import type { Program } from '../program';
import { fixOf, isWrittenOut, replaced, withMnemonic } from '../rewriting';
import { hasUnreadLines, placeKey, relatedAt, reportAt } from '../source';
import { groupBy, type Lint, type Report } from './lint';

const WANTED = { data: 'a data address', 'flash-byte': 'a FLASH byte address', 'flash-word': 'a FLASH word address' };
const REACH = { data: 0x10000, 'flash-byte': 0x10000, 'flash-word': 0x20000 };

function describe({ operand, kind, uses: [use] }: PointerHalf): string {
  const { text } = operand.statement.operands[operand.index];
  const scale = scaleOf(kind, use);
  if (Math.abs(scale) > 1)
    return `${text} is not the ${use.byte === 0 ? 'low' : 'high'} byte of the address, but ${use.by} uses it as that.`;
  const times = 2 ** ((use.wants === 'flash-word' ? 1 : 0) - scale);
  const verb = use.wants === 'flash-word' ? 'go to' : 'use';
  const result = isInSpace(kind, use)
    ? `${verb} ${times < 1 ? 'half' : times === 2 ? 'twice' : 'four times'} the address`
    : `${verb} ${use.wants !== 'data' ? 'FLASH' : kind.space === 'io' ? 'the place 0x20 below the register' : 'SRAM'}`;
  return `${text} is from ${describeAddress(kind, scale)}, but ${use.by} takes ${WANTED[use.wants]}, so it will ${result}.`;
}

/** A plain label cannot be shifted. */
function wordAddress(assembly: Assembly, name: Name): string {
  const spelt = spellingOf(assembly, name);
  return name.symbol && name.symbol.kind !== 'label' ? `${spelt} >> 1` : `pm(${spelt})`;
}

/** The whole address as the use wants it. */
function rightAddress(assembly: Assembly, { kind, uses: [use] }: PointerHalf): string | undefined {
  const { name, space, address } = kind;
  const isCurrent = name && (!name.symbol || name.symbol.value === name.value);
  if (!isCurrent || address >= REACH[use.wants]) return undefined;
  const spelt = spellingOf(assembly, name);
  if (space === 'io' && use.wants === 'data') return `${spelt} + 0x20`;
  if (!isInSpace(kind, use)) return undefined;
  if (use.wants !== 'flash-word') return spelt;
  return wordAddress(assembly, name);
}

function mended(program: Program, half: PointerHalf): TextEdit | undefined {
  const { operand, kind, uses } = half;
  const { statement, term } = operand;
  const address = rightAddress(program.assembly, half);
  if (address === undefined || uses.some(({ wants, byte }) => wants !== uses[0].wants || byte !== uses[0].byte))
    return undefined;
  if (isWrittenOut(program, statement)) {
    const text = `${uses[0].byte === 0 ? 'lo8' : 'hi8'}(${kind.negated ? `-(${address})` : address})`;
    return { place: statement.operands[1].place, text };
  }
  // A macro that loads a pointer is right, and what it was given is wrong.
  const call = statement.expansion?.parent ? undefined : statement.expansion?.call;
  if (
    term.kind !== 'modifier' ||
    term.modifier.words ||
    term.modifier.byte !== uses[0].byte ||
    address.startsWith('pm(')
  )
    return undefined;
  const { place } = term.operand;
  return place.file === call?.file && place.line === call.line
    ? { place, text: address.includes(' ') ? `(${address})` : address }
    : undefined;
}

/** LD for LPM, or the reverse. */
function otherLoad(program: Program, { kind, uses }: PointerHalf): Fix[] {
  const mnemonic = kind.space === 'flash' ? 'LPM' : 'LD';
  const edits = uses.map((use) => {
    const statement = program.graph.instructions[use.node];
    const { form } = statement;
    const swaps = /^(?:LD|LPM)$/.test(use.by) && form.pointer?.register === Z && form.pointer.step >= 0;
    return swaps && scaleOf(kind, use) === 0 && kind.address <= 0xffff
      ? replaced(program, use.node, withMnemonic(statement, mnemonic))
      : undefined;
  });
  return fixOf(`Read it with ${mnemonic}`, edits);
}

/** `others` are all the halves that reach the same use. */
function fixesOf(program: Program, wrong: readonly PointerHalf[], others: readonly PointerHalf[]): Fix[] {
  const [first] = wrong;
  const { kind, operand, uses } = first;
  if (!isInSpace(kind, uses[0]) && kind.space !== 'io') {
    // A load in a subroutine may be right for its other callers.
    const isOwn = uses.every(
      ({ node }) => node > operand.node && !program.routines.at.slice(operand.node + 1, node + 1).some(Boolean),
    );
    return isOwn && kind.space !== 'eeprom' && others.every((other) => other.kind.space === kind.space)
      ? otherLoad(program, first)
      : [];
  }
  const bytes = new Set(
    others.filter((other) => other.kind.address === kind.address).map((other) => other.uses[0].byte),
  );
  if (bytes.size < 2 && kind.space !== 'io') return [];
  const edits = wrong.map((half) => mended(program, half));
  const distinct = new Map(edits.map((edit) => [edit && placeKey(edit.place), edit]));
  return fixOf(`Load ${rightAddress(program.assembly, first)}`, [...distinct.values()]);
}

function isWrong({ kind, uses }: PointerHalf): boolean {
  return uses.length > 0 && !uses.some((use) => suits(kind, use));
}

/** A table of byte addresses, whose words go to IJMP or ICALL as they are. */
function* checkTable(program: Program, half: PointerHalf): Iterable<Report> {
  const { assembly, graph } = program;
  const use = jumpThrough(program, half);
  if (!use) return;
  const isRow = (row: Statement | undefined): row is Statement =>
    row?.kind === 'data' && row.bytes.length === 2 * row.operands.length;
  let row = statementAtOrBelow(graph, half.kind.address);
  for (
    let address = half.kind.address;
    isRow(row) && row.address === address;
    row = statementAtOrBelow(graph, address)
  ) {
    address = endOf(row);
    for (const { term, place, text } of row.operands) {
      const kind = term && operandsOf(assembly).kinds.of(term);
      // What follows the table may be any other data.
      if (kind?.is !== 'address' || graph.nodeAt(kind.address) === NONE || kind.space !== 'flash') return;
      if (kind.shift !== 0) continue;
      const right = kind.name && !row.expansion && kind.address < REACH[use.wants] && wordAddress(assembly, kind.name);
      yield {
        message: `${text} is a FLASH byte address, but ${use.by} takes a FLASH word address, so it will go to twice the address.`,
        place,
        related: [relatedAt(graph.instructions[use.node], 'Used here')],
        fixes: right ? fixOf(`Change to ${right}`, [{ place, text: right }]) : [],
      };
    }
  }
}

export const wrongPointer: Lint = {
  code: 'wrong-pointer',
  severity: 'warning',
  *check(program) {
    if (hasUnreadLines(program.assembly)) return;
    const halves = operandsOf(program.assembly).kinded.flatMap((operand) => pointerHalf(program, operand) ?? []);
    for (const half of halves) yield* checkTable(program, half);
    const byUse = new Map(
      groupBy(
        halves.filter(({ uses }) => uses.length > 0),
        ({ uses }) => uses[0].node,
      ).map((group) => [group[0].uses[0].node, group]),
    );
    for (const wrong of groupBy(halves.filter(isWrong), ({ kind, uses }) => `${uses[0].node} ${kind.address}`)) {
      const [{ operand, uses }] = wrong;
      yield {
        message: describe(wrong[0]),
        ...reportAt(operand.statement, [relatedAt(program.graph.instructions[uses[0].node], 'Used here')]),
        fixes: fixesOf(program, wrong, byUse.get(uses[0].node) ?? []),
      };
    }
  },
};
