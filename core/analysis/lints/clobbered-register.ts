/**
 * A register or flag is read after a call has altered it.
 *
 * ```asm
 *    LDI     R30, 0x00
 *    LDI     R31, 0x07
 *    LDD     R22, Z + 0
 *    LDD     R23, Z + 1
 *    MOVW    R24, R22
 *    MOVW    R18, R22
 *    MOVW    R20, R22
 *    CALL    AmsTimerULONG
 *    ST      Z, R24                    ; msTimerULONG alters Z, though msTimerWORD does not
 *    RET
 * ```
 *
 * Set the register again after the call, or save it. The quick fix puts `PUSH` and `POP` around every call that destroys
 * the value on its way, and saves a flag by way of a spare register. It is not offered if nothing had set the register, or
 * if the routine reaches into the stack. Nor is it where a routine of yours seems to work the value out for its caller, as
 * one does that advances X: save it inside that routine, or list it under `Alters:` if it is no result.
 * Passing a register to another routine counts as reading it; pushing it does not.
 * Nothing is said after a call whose contract is unknown.
 */
import type { RelatedPlace } from '../../assembler';
import { saveOverCalls } from '../fixes/over-calls';
import { type ClobberedRead, eventsOf } from '../flow/events';
import { NONE } from '../flow/graph';
import { nameSlots } from '../flow/slots';
import { calleeName, type Program } from '../program';
import { relatedAt, reportAt } from '../source';
import { capitalized, groupBy, isOrAre, type Lint } from './lint';

const DEEPEST_TRAIL = 4;
/** Each fix searches the code, at every edit. */
const MOST_FIXED = 100;

/** The call that is to blame, and the calls inside it down to the one whose contract says so. */
function trailOf(program: Program, { call, slot }: ClobberedRead, names: string): RelatedPlace[] {
  const { instructions, target } = program.graph;
  const trail: RelatedPlace[] = [];
  for (let node: number | undefined = call; node !== undefined && trail.length < DEEPEST_TRAIL;) {
    trail.push(relatedAt(instructions[node], `${calleeName(program, node)} alters ${names}`));
    node = program.flow.effects.get(target[node])?.clobberedInside?.get(slot);
  }
  return trail;
}

export const clobberedRegister: Lint = {
  code: 'clobbered-register',
  severity: 'warning',
  *check(program) {
    const { instructions } = program.graph;
    const reads = program.flow.routines.flatMap(({ events }) => eventsOf(events, 'clobbered-read'));
    let fixed = 0;
    for (const group of groupBy(reads, ({ node, call }) => `${node} ${call}`)) {
      const [{ node, call, use }] = group;
      const slots = [...new Set(group.map(({ slot }) => slot))];
      const names = nameSlots(slots);
      const related = trailOf(program, group[0], names);
      if (use && use.node !== NONE) related.push(relatedAt(instructions[use.node], 'Used here'));
      const how = use ? `${use.argumentOf ? 'passed to' : 'read by'} ${calleeName(program, node)}` : 'read';
      const { place } = related[0];
      const where = place.file === reportAt(instructions[node]).place.file ? ` on line ${place.line + 1}` : '';
      yield {
        message: `${capitalized(names)} ${isOrAre(slots)} ${how} after ${calleeName(program, call)}${where} altered ${slots.length > 1 ? 'them' : 'it'}.`,
        ...reportAt(instructions[node], related),
        fixes: fixed++ < MOST_FIXED ? saveOverCalls(program, group) : [],
      };
    }
  },
};
