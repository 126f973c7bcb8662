// Makes R1 zero again after each multiplication, since MIRTOS's routines rely on that as its main loop does.
import { ALL_SLOTS, slotsOf, ZERO_FLAG, ZERO_REGISTER } from '../flow/slots';
import { NONE } from '../flow/graph';
import { callersOf, effectAt, isNeeded, predecessorsOf, reachedWithCalls, successorsOf, writes } from '../liveness';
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

/** Whether a header or a caller, however far up, takes what is in R1 at `node` for a result. */
function isProductReturned(program: Program, node: number): boolean {
  const above = new Set([node]);
  for (const each of above)
    for (const from of [...predecessorsOf(program, each), ...callersOf(program, each)]) above.add(from);
  const afterCalls = [...above]
    .flatMap((each) => callersOf(program, each))
    .flatMap((call) => successorsOf(program, call));
  return (
    [...above].some((each) => slotsOf(program.routines.at[each]?.header?.mentions.Returns).includes(ZERO_REGISTER)) ||
    isNeeded(program, afterCalls, ZERO_REGISTER, reachedWithCalls(program, afterCalls))
  );
}

/** For the routine at `start` and those that it calls. Refused if anything but their multiplications changes R1. */
export function clearedAfterProducts(program: Program, start: number): Edits {
  const { instructions, target } = program.graph;
  const own = reachedWithCalls(program, [start]);
  const places = new Set<number | undefined>();
  for (const node of own) {
    const { form, expansion } = instructions[node];
    if (target[node] === NONE && effectAt(program, node)?.changed.includes(ZERO_REGISTER)) return REFUSED;
    if (!writes(instructions[node], ZERO_REGISTER) || form.mnemonic === 'CLR') continue;
    places.add(form.mnemonic.includes('MUL') && !expansion ? lastUseOf(program, node, own) : undefined);
  }
  const isClearing = (node: number): boolean =>
    instructions[node]?.form.mnemonic === 'CLR' && writes(instructions[node], ZERO_REGISTER);
  return [...places].flatMap((node) => {
    if (node === undefined || instructions[node].expansion) return REFUSED;
    if (isClearing(node + 1)) return [];
    return isProductReturned(program, node)
      ? REFUSED
      : spliced(program, statementSpan(program, node), { after: ['CLR R1'] });
  });
}
