// Completes an argument of which only the low byte is loaded.
import { SYSTEM_REGISTERS } from '../../mirtos';
import type { Fix } from '../finding';
import type { ArgumentFromEntry } from '../flow/events';
import { NONE } from '../flow/graph';
import { entryValue } from '../flow/values';
import { groupBy } from '../lints/lint';
import { effectAt, isNeeded, isNeededAfter, predecessorsOf, writes } from '../liveness';
import type { Program } from '../program';
import { fixOf, spliced, statementSpan } from '../rewriting';
import { listInWords } from '../source';

const UPPER_BYTES = ['hi8', 'hh8', 'hhi8'];
const SOUNDS_LIKE_A_LOW_BYTE = /(?:[a-z\d_]L|Low?|_LOW?|_low?|LSB)$/;

/** The LDI that gives a register its value, if the code runs straight from there to `node`. */
function constantLoadBefore(program: Program, node: number, register: number): number | undefined {
  const { instructions } = program.graph;
  for (let at = node - 1; at >= 0 && String(predecessorsOf(program, at + 1)) === String(at); at--) {
    if (instructions[at].form.flow !== 'next' || program.routines.at[at + 1]) return undefined;
    if (writes(instructions[at], register)) return instructions[at].form.mnemonic === 'LDI' ? at : undefined;
  }
  return undefined;
}

/** Loads the upper bytes of a constant whose low byte is loaded for the call. */
export function upperBytesFix(program: Program, events: readonly ArgumentFromEntry[]): Fix[] {
  const [{ node }] = events;
  if (!program.flow.outsideAt.has(node) || events.some(({ onEveryPath, use }) => !onEveryPath || use.node !== NONE))
    return [];
  const passed = program.flow.outsideAt.get(node)?.system?.passed ?? [];
  const loads = events.map(({ use: { slot } }) => {
    const bytes = passed
      .map(({ registers, farRegister }) => [...registers.toReversed(), farRegister])
      .find((each) => each.includes(slot));
    const low = bytes?.[0] === undefined ? undefined : constantLoadBefore(program, node, bytes[0]);
    if (!bytes || low === undefined) return undefined;
    const statement = program.graph.instructions[low];
    const { text, term } = statement.operands[1];
    const isWhole = term?.kind === 'number' || (term?.kind === 'name' && !SOUNDS_LIKE_A_LOW_BYTE.test(text));
    const whole = /^lo8\s*\((.*)\)$/i.exec(text)?.[1] ?? (isWhole ? text : undefined);
    const between = new Set(Array.from({ length: node - low - 1 }, (_, index) => low + 1 + index));
    const keepsIt = effectAt(program, node)?.after[slot] === entryValue(slot);
    const isFree = !isNeeded(program, between, slot, between) && !(keepsIt && isNeededAfter(program, node, slot));
    if (whole === undefined || !isFree || statement.expansion || SYSTEM_REGISTERS.includes(slot)) return undefined;
    return { low, line: `LDI R${slot}, ${UPPER_BYTES[bytes.indexOf(slot) - 1]}(${whole})` };
  });
  if (!loads.every((load) => load !== undefined)) return [];
  const edits = groupBy(loads, ({ low }) => low).flatMap((group) =>
    spliced(program, statementSpan(program, group[0].low), { after: group.map(({ line }) => line) }),
  );
  return fixOf(`Add ${listInWords(loads.map(({ line }) => line))}`, edits);
}
