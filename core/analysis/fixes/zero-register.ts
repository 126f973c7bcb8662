// Makes R1 zero again after each multiplication, since MIRTOS's routines rely on that as its main loop does.
import { ALL_SLOTS, ZERO_FLAG, ZERO_REGISTER } from '../flow/slots';
import { effectAt, isNeeded, predecessorsOf, successorsOf, writes } from '../liveness';
import type { Program } from '../program';
import { type Edits, isFreeAfter, isSkippable, REFUSED, spliced, statementSpan } from '../rewriting';

/** Those that CLR writes: Z, N, V and S. */
const FLAGS_OF_CLR = ALL_SLOTS.slice(ZERO_FLAG, ZERO_FLAG + 4);

/** The first instruction from a multiplication on after which neither the product's high byte nor a flag is needed. */
function lastUseOf(program: Program, multiplication: number, own: ReadonlySet<number>): number | undefined {
  const { instructions } = program.graph;
  for (let node = multiplication; own.has(node) && instructions[node].form.flow === 'next'; node++) {
    if (node > multiplication && predecessorsOf(program, node).length > 1) return undefined;
    const isSpent = !isNeeded(program, successorsOf(program, node), ZERO_REGISTER, own);
    if (isSpent && !isSkippable(program, node) && FLAGS_OF_CLR.every((flag) => isFreeAfter(program, node, flag)))
      return node;
  }
  return undefined;
}

/** `own` is a routine's code. Refused if anything but its own multiplications changes R1. */
export function clearedAfterProducts(program: Program, own: ReadonlySet<number>): Edits {
  const { instructions } = program.graph;
  const places = new Set<number | undefined>();
  for (const node of own) {
    const { form, expansion } = instructions[node];
    if (effectAt(program, node)?.changed.includes(ZERO_REGISTER)) return REFUSED;
    if (!writes(instructions[node], ZERO_REGISTER) || form.mnemonic === 'CLR') continue;
    places.add(form.mnemonic.includes('MUL') && !expansion ? lastUseOf(program, node, own) : undefined);
  }
  const isClearing = (node: number): boolean =>
    instructions[node]?.form.mnemonic === 'CLR' && writes(instructions[node], ZERO_REGISTER);
  return [...places].flatMap((node) => {
    if (node === undefined || instructions[node].expansion) return REFUSED;
    return isClearing(node + 1) ? [] : spliced(program, statementSpan(program, node), { after: ['CLR R1'] });
  });
}
