/**
 * An interrupt handler changes flags or registers that the main program is using, or ends in `RET`.
 *
 * ```asm
 * .ORG 0
 *    JMP     Reset
 *    JMP     Count
 * Count:
 *    INC     R20                       ; This may come between DEC and BRNE
 *    RETI
 * Reset:
 *    SEI
 * Wait:
 *    DEC     R24
 *    BRNE    Wait
 *    RJMP    Reset
 * ```
 *
 * An interrupt can come between any two instructions, so its handler must save SREG and the registers that it works in,
 * and return with `RETI`. The quick fixes do that. Only code that runs with interrupts on counts, so nothing is said
 * while the main loop is empty. A register that the main program only watches or clears is taken to be shared on
 * purpose. This is for bare programs: MIRTOS has no known hook for a handler of yours.
 */
import type { RelatedPlace } from '../../assembler';
import type { Fix } from '../finding';
import { savedInPlace } from '../fixes/over-routines';
import { saving } from '../fixes/saving';
import type { Exit } from '../flow/events';
import { ALL_SLOTS, FIRST_FLAG, INTERRUPT_FLAG, nameSlots } from '../flow/slots';
import { isUnbalanced } from '../flow/stack-balance';
import { constantOf } from '../flow/values';
import {
  flagUser,
  type Handler,
  HANDLER_NAME,
  handlersOf,
  interruptibleNodes,
  isScratch,
  registerUser,
} from '../interrupts';
import { predecessorsOf, successorsOf } from '../liveness';
import type { Program } from '../program';
import { fixOf, replaced } from '../rewriting';
import { listInWords, relatedAt, reportAt } from '../source';
import { changesAt, hasChanged, type Lint, type Report } from './lint';

const REGISTERS = ALL_SLOTS.slice(0, FIRST_FLAG);
const FLAGS = ALL_SLOTS.slice(FIRST_FLAG, INTERRUPT_FLAG);

/** Other routines leave there too, so it cannot be changed for this handler alone. */
function isShared({ flow }: Program, { body }: Handler, node: number, handlers: readonly Handler[]): boolean {
  const same = new Set(handlers.filter((each) => each.body === body).map((each) => each.flow));
  return flow.routines.some((other) => !same.has(other) && other.exits.some((exit) => exit.node === node));
}

function returnsWithoutReti(program: Program, { how, node, state }: Exit): boolean {
  const { graph, flow } = program;
  if (constantOf(state.slots[INTERRUPT_FLAG]) === 1) return false;
  const tail =
    how === 'tail-call' && flow.routines.find(({ routine }) => successorsOf(program, node).includes(routine.node));
  const last = tail ? tail.exits.map((exit) => exit.node) : how === 'return' ? [node] : [];
  return last.length > 0 && last.every((each) => graph.instructions[each].form.mnemonic === 'RET');
}

function saveFix(program: Program, { flow, body }: Handler, registers: readonly number[], flags: boolean): Fix[] {
  const starts = handlersOf(program.assembly).map((each) => each.flow.routine.node);
  const isVector = (node: number): boolean =>
    starts.includes(node) || (program.graph.instructions[node - 1]?.form.mnemonic === 'NOP' && isVector(node - 1));
  const rows = predecessorsOf(program, body).filter((node) => node !== body && isVector(node));
  // Code in the table itself has no room to grow, and a routine that it jumps to would return with the flags changed.
  if ((body === flow.routine.node && !program.graph.labels[body]) || flow.exits.some(({ how }) => how !== 'return'))
    return [];
  const isSpare = (register: number): boolean =>
    (flow.readOnEntry & (1 << register)) === 0 && (registers.includes(register) || !hasChanged(flow.exits, register));
  const spare = flags ? [...registers, ...REGISTERS].find(isSpare) : undefined;
  if (flags && spare === undefined) return [];
  const saved = [...new Set([spare ?? [], registers].flat())];
  const edits = savedInPlace(program, { flow, start: body, rows }, saved, saving(program, saved, spare));
  return fixOf('Save and restore them', edits);
}

function* checkSaving(program: Program, handler: Handler, main: ReadonlySet<number>): Iterable<Report> {
  const { instructions } = program.graph;
  const exits = handler.flow.exits.filter((exit) => exit.how !== 'unknown' && !isUnbalanced(exit));
  // A handler that is linked to a program elsewhere interrupts code that we cannot see.
  const isAlone = main.size === 0 && HANDLER_NAME.test(handler.name);
  const users: RelatedPlace[] = [];
  const harms = (user: number | undefined, what: string): boolean =>
    user !== undefined && users.push(relatedAt(instructions[user], `The main program relies on ${what} here`)) > 0;
  const changedFlags = FLAGS.filter((slot) => hasChanged(exits, slot));
  const flags = changedFlags.length > 0 && (isAlone || harms(flagUser(program, main, changedFlags), 'the flags'));
  const registers = REGISTERS.filter(
    (register) =>
      hasChanged(exits, register) &&
      (isAlone
        ? isScratch(program, handler, register)
        : harms(registerUser(program, main, handler, register), `R${register}`)),
  );
  if (!flags && registers.length === 0) return;
  const what = listInWords([...(registers.length > 0 ? [nameSlots(registers)] : []), ...(flags ? ['the flags'] : [])]);
  yield {
    message: `${handler.name} does not restore ${what}, so an interrupt corrupts the main program.`,
    ...reportAt(instructions[exits[0].node], [...changesAt(program, exits, registers).related, ...users]),
    fixes: saveFix(program, handler, registers, flags),
  };
}

export const interruptHandler: Lint = {
  code: 'interrupt-handler',
  severity: 'warning',
  *check(program) {
    const handlers = handlersOf(program.assembly);
    if (handlers.length === 0) return;
    const main = interruptibleNodes(program);
    for (const handler of handlers) {
      for (const { node, how } of handler.flow.exits.filter(
        (exit) => !isUnbalanced(exit) && returnsWithoutReti(program, exit),
      )) {
        const isOwn = how === 'return' && !isShared(program, handler, node, handlers);
        yield {
          message: `${handler.name} returns from an interrupt with RET, so interrupts stay off. Use RETI.`,
          ...reportAt(program.graph.instructions[node]),
          fixes: isOwn ? fixOf('Change to RETI', [replaced(program, node, 'RETI')]) : [],
        };
      }
      yield* checkSaving(program, handler, main);
    }
  },
};
