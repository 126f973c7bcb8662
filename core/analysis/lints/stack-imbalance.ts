/**
 * A routine is left with more or fewer bytes on the stack than it was entered with, so it returns to a wrong address.
 *
 * ```asm
 *    PUSH    R16
 *    SBIC    PINB, 0
 *    RET                               ; R16 is still on the stack
 *    POP     R16
 *    RET
 * ```
 *
 * PushAll counts as 32 pushes, and PopAll as 32 pops and a return. Nothing is said where the depth depends on the
 * data, as when one loop pushes digits and another pops them, or after a write to SP. Pushing an address just before
 * `RET`, and popping a subroutine's whole return address, are taken to be deliberate.
 *
 * The quick fix pops the registers, and SREG, that the routine saved and has left on the stack, or jumps to PopAll in the
 * place of `RET`.
 * Where the paths to one return differ, or too much is popped, only you know which `PUSH` or `POP` is the slip.
 */
import type { RelatedPlace } from '../../assembler';
import { CHIPS } from '../../avr/chips';
import { lazy } from '../../lazy';
import type { Fix } from '../finding';
import { isIndifferent } from '../fixes/over-routines';
import { sregName } from '../fixes/saving';
import type { Exit } from '../flow/events';
import { FIRST_FLAG, nameSlots, slotsOf, ZERO_FLAG } from '../flow/slots';
import { isUnbalanced } from '../flow/stack-balance';
import { SREG } from '../flow/step';
import { entryValue, locationOf } from '../flow/values';
import { handlersOf } from '../interrupts';
import { isNeeded } from '../liveness';
import { isEntry, type Program } from '../program';
import { fixOf, rewritten, spliced, statementSpan } from '../rewriting';
import { relatedAt, reportAt } from '../source';
import { groupBy, type Lint } from './lint';

const MOST_PUSHES_SHOWN = 8;

function pushesOf({ graph }: Program, { state }: Exit): RelatedPlace[] {
  const nodes = new Set<number>();
  for (let cell = state.top; cell && nodes.size < MOST_PUSHES_SHOWN; cell = cell.below) nodes.add(cell.node);
  return [...nodes].map((node) => relatedAt(graph.instructions[node], 'Pushed here'));
}

function isLeftByPushAll({ graph }: Program, { how, state: { depth, top } }: Exit): boolean {
  return (
    how !== 'pop-all' && depth === FIRST_FLAG && top !== undefined && graph.instructions[top.node].form.flow === 'call'
  );
}

function describe(program: Program, exit: Exit): string {
  const {
    how,
    state: { depth },
  } = exit;
  const bytes = Math.abs(depth) === 1 ? '1 byte' : `${Math.abs(depth)} bytes`;
  if (how === 'pop-all' && depth === -FIRST_FLAG) return 'jumps to PopAll without having called PushAll';
  if (isLeftByPushAll(program, exit)) {
    return 'leaves without jumping to PopAll, so what PushAll saved is still on the stack';
  }
  return depth > 0 ? `leaves with ${bytes} still on the stack` : `pops ${bytes} more than it pushed`;
}

interface SavedByte {
  readonly register: number;
  /** It is a copy of SREG. */
  readonly isFlags: boolean;
}

/** The bytes on the stack, from the top, if popping them restores each register or does no harm. */
function savedBytes(program: Program, { state, node }: Exit): SavedByte[] | undefined {
  const bytes: SavedByte[] = [];
  const popped = new Map<number, number>();
  for (let cell = state.top; cell; cell = cell.below) {
    const { register, value } = cell;
    if (register < 0 || register >= FIRST_FLAG) return undefined;
    popped.set(register, value);
    bytes.push({ register, isFlags: locationOf(value) === SREG });
  }
  const harms = [...popped].some(
    ([register, value]) => value !== entryValue(register) && isNeeded(program, [node], register),
  );
  return bytes.length === state.depth && !harms ? bytes : undefined;
}

/** `exits` are those of every routine that is left at the node. */
function popFix(program: Program, node: number, exits: readonly Exit[], results: readonly number[]): Fix[] {
  const { form, expansion } = program.graph.instructions[node];
  const isPlain = ({ how }: Exit): boolean =>
    how === 'return' || (form.flow === 'jump' && (how === 'chain' || how === 'tail-call'));
  if (expansion || !exits.every(isPlain)) return [];
  if (form.mnemonic === 'RET' && exits.every((exit) => isLeftByPushAll(program, exit))) {
    const canJump = program.assembly.symbols.has('APopAll') && results.every((slot) => slot >= FIRST_FLAG);
    return canJump ? fixOf('Jump to PopAll instead', rewritten(program, node, ['JMP APopAll'])) : [];
  }
  const [bytes, ...others] = exits.map((exit) => savedBytes(program, exit));
  if (!bytes || others.some((each) => JSON.stringify(each) !== JSON.stringify(bytes))) return [];
  const registers = [...new Set(bytes.map(({ register }) => register))];
  const hasFlags = bytes.some(({ isFlags }) => isFlags);
  if (results.some((slot) => (slot < FIRST_FLAG ? registers.includes(slot) : hasFlags))) return [];
  if (exits.some(({ how }) => how === 'tail-call') && (hasFlags || !isIndifferent(program, node, registers))) return [];
  const before = bytes.flatMap(({ register, isFlags }) => [
    `POP R${register}`,
    ...(isFlags ? [`OUT ${sregName(program)}, R${register}`] : []),
  ]);
  return fixOf(
    `Pop ${hasFlags ? 'SREG and ' : ''}${nameSlots(registers)} first`,
    spliced(program, statementSpan(program, node), { before }),
  );
}

export const stackImbalance: Lint = {
  code: 'stack-imbalance',
  severity: 'warning',
  *check(program) {
    const returnAddress = CHIPS[program.assembly.mcu].returnAddressBytes;
    const reported = new Set<number>();
    const exitsAt = lazy(() => {
      const all = program.flow.routines.flatMap(({ exits }) => exits);
      return new Map(groupBy(all, ({ node }) => node).map((group) => [group[0].node, group]));
    });
    for (const { routine, exits, isExtension } of program.flow.routines) {
      const isDeliberate = ({ how, state }: Exit): boolean =>
        !isEntry(routine) && how !== 'pop-all' && state.depth === -returnAddress;
      const wrong = exits.filter((exit) => isUnbalanced(exit) && !isDeliberate(exit) && !reported.has(exit.node));
      for (const group of groupBy(wrong, ({ node }) => node)) {
        const exit = group.reduce((a, b) => (Math.abs(b.state.depth) < Math.abs(a.state.depth) ? b : a));
        const sometimes = exits.some(({ node, state }) => node === exit.node && state.depth === 0);
        // A handler's routine starts at its vector, which has no label.
        const { name } = handlersOf(program.assembly).find(({ flow }) => flow.routine === routine) ?? routine;
        const results = [...slotsOf(routine.header?.mentions.Returns), ...(isExtension ? [ZERO_FLAG] : [])];
        reported.add(exit.node);
        yield {
          message: `${sometimes ? 'On one path, ' : ''}${name} ${describe(program, exit)}.`,
          ...reportAt(program.graph.instructions[exit.node], pushesOf(program, exit)),
          fixes: popFix(program, exit.node, exitsAt().get(exit.node) ?? [], results),
        };
      }
    }
  },
};
