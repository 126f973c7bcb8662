/**
 * PushAll is jumped to, or PopAll is called. Both work on the return address, so either slip wrecks the stack.
 *
 * ```asm
 *    CALL    APushAll
 *    LDI     R16, 1
 *    CALL    APopAll                   ; Must be JMP
 *    RET
 * ```
 *
 * The rule holds through SoftVector too. A wrapper that does nothing but jump to PushAll is right, and must itself be
 * called. The quick fix swaps the call and the jump, and removes a `RET` that could then never run.
 */
import { statementRemoved } from '../fixes/layout';
import { eventsOf } from '../flow/events';
import type { OutsideRoutine } from '../flow/outside';
import { predecessorsOf } from '../liveness';
import type { Program } from '../program';
import {
  type Edits,
  fixOf,
  hasConditionalBetween,
  replaced,
  roomAround,
  statementSpan,
  styledLike,
  withMnemonic,
} from '../rewriting';
import { reportAt, textAt } from '../source';
import type { Lint, Report } from './lint';

const OPPOSITES: Readonly<Record<string, string>> = { CALL: 'JMP', RCALL: 'RJMP', JMP: 'CALL', RJMP: 'RCALL' };

/** Once PopAll is jumped to, nothing may lead to the RET that followed its call. */
function withoutDeadReturn(program: Program, node: number): Edits {
  const { instructions, next, labels } = program.graph;
  const after = instructions[next[node]];
  const isDead =
    instructions[node].form.flow === 'call' &&
    after?.form.mnemonic === 'RET' &&
    !labels[node + 1] &&
    predecessorsOf(program, node + 1).length === 1 &&
    roomAround(program, statementSpan(program, node + 1)) === 'once' &&
    !hasConditionalBetween(program, instructions[node].place, after.place);
  const removal = isDead && statementRemoved(program.assembly, after.place);
  return removal ? [removal] : [];
}

function report(program: Program, node: number, { name, system }: OutsideRoutine): Report {
  const statement = program.graph.instructions[node];
  const rule = system?.enteredBy === 'call' ? 'called, never jumped to' : 'jumped to, never called';
  const opposite = OPPOSITES[statement.form.mnemonic];
  const title = opposite && `Change to ${styledLike(textAt(program.assembly, statement.place), opposite)}`;
  const swap = opposite ? replaced(program, node, withMnemonic(statement, opposite)) : undefined;
  const fixes = fixOf(title, [swap, ...withoutDeadReturn(program, node)]);
  return { message: `${name} must be ${rule}.`, ...reportAt(statement), fixes };
}

export const pushallPopall: Lint = {
  code: 'pushall-popall',
  severity: 'warning',
  *check(program) {
    for (const { events } of program.flow.routines) {
      for (const { node, routine } of eventsOf(events, 'wrong-entry')) yield report(program, node, routine);
    }
    // A wrapper that nothing calls is a slip, unless its name shows that it is waiting for a caller.
    for (const { node, wraps, role, name } of program.routines.inOrder) {
      if (wraps?.system?.enteredBy !== 'call' || role === 'called' || /push|save/i.test(name)) continue;
      yield report(program, program.graph.instructions[node].form.flow === 'jump' ? node : node + 1, wraps);
    }
  },
};
