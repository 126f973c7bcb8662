/**
 * R1, one of R2 to R17, or Y is not restored on a path back to MIRTOS, which keeps its own state in them.
 *
 * ```asm
 *    LDI     R16, 10
 *    MUL     R16, R24
 *    RET                               ; R16 is changed, and MUL leaves R1 other than zero
 * ```
 *
 * `PUSH` and `POP` the register, or use PushAll and PopAll; after a multiplication, `CLR R1`. A copy in another
 * register or in memory also counts, and so does arithmetic that is undone, such as `ADIW` then `SBIW`. A subroutine
 * may change these registers if the entry point that calls it saves them. A routine that is neither an extension nor
 * a task may also list them under `Alters:` or `Returns:`, if another program is its caller.
 *
 * The quick fix pushes the registers at the entry point, and pops them before every return and tail jump. Where the
 * routine shares its code, has conditional lines or leaves in some other way, it calls that code between the pushes and
 * the pops instead. R1 is cleared once the product has been used, in the subroutine if that is where the
 * multiplication is. The fix is not offered while the stack does not balance,
 * or if the code reads or sets SP.
 */
import { SYSTEM_REGISTERS } from '../../mirtos';
import { isDeclaredTask } from '../entry-points';
import type { Fix } from '../finding';
import { reachedFrom, savedAroundCall, savedInPlace } from '../fixes/over-routines';
import { saving } from '../fixes/saving';
import { clearedAfterProducts } from '../fixes/zero-register';
import type { RoutineFlow } from '../flow';
import { NONE } from '../flow/graph';
import { ALWAYS_SET, nameSlots, slotsOf, ZERO_REGISTER } from '../flow/slots';
import { isUnbalanced } from '../flow/stack-balance';
import type { Program } from '../program';
import { type Edits, fixOf, hasFixedSize, REFUSED } from '../rewriting';
import { reportAt } from '../source';
import { changesAt, groupBy, isOrAre, type Lint } from './lint';

function registersToKeep({ routine, isExtension }: RoutineFlow): readonly number[] {
  const { header } = routine;
  if (!header || isExtension || isDeclaredTask(routine)) return SYSTEM_REGISTERS;
  const declared = [...slotsOf(header.alters), ...slotsOf(header.mentions.Returns)];
  return SYSTEM_REGISTERS.filter((register) => !declared.includes(register));
}

function saveFix(program: Program, flow: RoutineFlow, registers: readonly number[]): Fix[] {
  const { instructions, target } = program.graph;
  const { node } = flow.routine;
  // A row of a table of jumps has no room to grow.
  const isRow = instructions[node].form.flow === 'jump' && target[node] !== NONE && hasFixedSize(program, node);
  const body = isRow ? { flow, start: target[node], rows: [node] } : { flow, start: node, rows: [] };
  const own = reachedFrom(program, body.start);
  const clearing = registers.includes(ZERO_REGISTER) ? clearedAfterProducts(program, body.start) : REFUSED;
  const clears = clearing.length > 0 && !clearing.includes(undefined);
  const saved = registers.filter((register) => !clears || register !== ZERO_REGISTER);
  if (saved.length === 0) return fixOf('Clear R1 after the multiplication', clearing);
  // Popping R1 at the end would leave the routines that are called before then with a wrong one.
  const callsOut = [...own].some((each) => instructions[each].form.flow === 'call' && program.flow.outsideAt.has(each));
  if (saved.includes(ZERO_REGISTER) && callsOut) return [];
  const lines = saving(program, saved);
  const title = `Save and restore ${nameSlots(saved)}${clears ? ', and clear R1' : ''}`;
  const fixWith = (edits: Edits): Fix[] => fixOf(title, [...edits, ...(clears ? clearing : [])]);
  const inPlace = fixWith(savedInPlace(program, body, saved, lines));
  // Around a call, the next extension would still find them changed.
  const harmsNext = flow.exits.some(({ how }) => how === 'chain') && saved.some((each) => ALWAYS_SET.includes(each));
  return inPlace.length > 0 || harmsNext ? inPlace : fixWith(savedAroundCall(program, body, lines));
}

export const calleeSaved: Lint = {
  code: 'callee-saved',
  severity: 'warning',
  *check(program) {
    const { instructions } = program.graph;
    for (const flow of program.entries) {
      const returns = flow.exits.filter(
        (exit) => exit.how !== 'unknown' && !isUnbalanced(exit) && instructions[exit.node].form.mnemonic !== 'RETI',
      );
      const unsaved = changesAt(program, returns, registersToKeep(flow)).changed;
      if (unsaved.length === 0) continue;
      const fixes = saveFix(program, flow, unsaved);
      for (const exits of groupBy(returns, ({ node }) => node)) {
        const { changed, related } = changesAt(program, exits, unsaved);
        if (changed.length === 0) continue;
        const advice = changed.includes(ZERO_REGISTER) ? ' R1 must be zero again.' : '';
        yield {
          message: `${nameSlots(changed)} ${isOrAre(changed)} not restored when ${flow.routine.name} returns to MIRTOS.${advice}`,
          ...reportAt(instructions[exits[0].node], related),
          fixes,
        };
      }
    }
  },
};
