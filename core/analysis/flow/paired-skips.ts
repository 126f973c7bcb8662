// Two skips on one bit are how AVR code chooses between two instructions:
//
//    SBIC PINB, 0
//    LDI  R24, '1'
//    SBIS PINB, 0
//    LDI  R24, '0'
//
// Of the four paths through them only two can run, and the others would raise false alarms.
import { registersWritten } from '../../avr/instructions';
import type { Graph } from './graph';

export interface SkipEdges {
  /** Where it skips to. Absent if it never does. */
  readonly taken?: number;
  /** It may also go on to the next instruction. */
  readonly goesOn: boolean;
}

const BIT_SKIP = /^SB([IR])[CS]$/;

/** Whether a skip at `first` and the one two instructions on test the same bit, with nothing else leading between. */
function arePaired({ instructions, next, damaged }: Graph, meets: Uint8Array, first: number): boolean {
  const [a, between, b] = [instructions[first], instructions[first + 1], instructions[first + 2]];
  if (b?.form.flow !== 'skip' || between.form.flow !== 'next' || next[first + 3] !== first + 4) return false;
  if (!a.valid || !b.valid) return false;
  const space = BIT_SKIP.exec(a.form.mnemonic)?.[1];
  if (!space || space !== BIT_SKIP.exec(b.form.mnemonic)?.[1] || String(a.values) !== String(b.values)) return false;
  const changesBit =
    space === 'R'
      ? registersWritten(between) & (1 << a.values[0])
      : between.values[0] === a.values[0] && /^(?:OUT|[SC]BI)$/.test(between.form.mnemonic);
  const isSound = [0, 1, 2].every((step) => next[first + step] === first + step + 1 && !damaged[first + step]);
  return !changesBit && isSound && meets[first + 1] === 0 && meets[first + 2] === 1;
}

/** The first of a pair skips to where the second would have led, so the second is reached only if it did not skip. */
export function pairSkips(graph: Graph, meets: Uint8Array): Map<number, SkipEdges> {
  const skips = new Map<number, SkipEdges>();
  for (const first of graph.transfers) {
    const { form } = graph.instructions[first];
    if (form.flow !== 'skip' || skips.has(first) || !arePaired(graph, meets, first)) continue;
    const same = form === graph.instructions[first + 2].form;
    skips.set(first, { taken: first + (same ? 4 : 3), goesOn: true });
    skips.set(first + 2, same ? { goesOn: true } : { taken: first + 4, goesOn: false });
    meets[first + 3] ||= 1;
  }
  return skips;
}
