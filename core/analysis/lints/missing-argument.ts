/**
 * A register that a routine is passed has not been set on some path from the entry point.
 *
 * ```asm
 *    LDD     R24, Y + 0
 *    LDD     R25, Y + 1
 *    LDI     R22, 100
 *    CALL    AmsTimerWORD              ; The duration is R23:R22, and R23 is not set
 *    RET
 * ```
 *
 * A subroutine that hands a register on is not at fault: the warning goes on the call that fails to set it. If the
 * routine's own caller is in another program, name the register under `Passed:` in the routine's header, which the
 * quick fix writes. On the 1284P and 2560, `strlenPGM` and a `COM1_Write` from FLASH also take R26. Uncalled code that
 * has no header and is not the first after an `.ORG` may be a helper with arguments of its own, so only a half-set
 * argument is reported there.
 *
 * Where a constant is loaded into the low byte alone, the quick fix loads its other bytes. Any other value is yours to
 * choose.
 */
import { EXTENSION_CONTRACT, type Routine } from '../../mirtos';
import { routinesOf } from '../../routines';
import { isDeclaredTask } from '../entry-points';
import type { Fix } from '../finding';
import { upperBytesFix } from '../fixes/upper-bytes';
import type { RoutineFlow } from '../flow';
import { type ArgumentFromEntry, eventsOf } from '../flow/events';
import { NONE } from '../flow/graph';
import { ALWAYS_SET, nameSlots, slotsOf, slotsOfParameters, X } from '../flow/slots';
import type { Program } from '../program';
import { insertLineAbove, linesOf, relatedAt, reportAt, textAt } from '../source';
import { capitalized, groupBy, isOrAre, type Lint } from './lint';

const SET_FOR_AN_EXTENSION = slotsOfParameters(EXTENSION_CONTRACT.passed);

function calleeOf({ assembly }: Program, { use }: ArgumentFromEntry): Routine | undefined {
  return routinesOf(assembly).find(use.argumentOf ?? '')?.contract;
}

function isSetOnEntry(program: Program, { routine, isExtension }: RoutineFlow, event: ArgumentFromEntry): boolean {
  const { use } = event;
  if (ALWAYS_SET.includes(use.slot)) return true;
  // X and Z point at the command and the extension, which is no third pointer byte and no index.
  if (use.slot >= X && use.slot === use.usedAs && calleeOf(program, event)) {
    return !isExtension && slotsOf(routine.header?.mentions.Passed).includes(use.slot);
  }
  if (isExtension) return SET_FOR_AN_EXTENSION.includes(use.slot);
  // The `@` command leaves the rest of its line in X.
  return use.slot === X || use.slot === X + 1 || slotsOf(routine.header?.mentions.Passed).includes(use.slot);
}

/** An uncalled helper, or a header in prose, may take any register. */
function knowsItsInputs({ routine: { role, header }, isExtension }: RoutineFlow): boolean {
  if (isExtension || header?.passed) return true;
  return role === 'entry' && !header?.sections.some(({ title }) => title === 'Passed');
}

/** Half a word is set, or one arm of a branch sets the register and nothing reads it first. */
function isHalfDone(
  program: Program,
  flow: RoutineFlow,
  event: ArgumentFromEntry,
  others: readonly ArgumentFromEntry[],
): boolean {
  const { use, node, onEveryPath } = event;
  const parameter = calleeOf(program, event)?.passed?.find(({ registers }) => registers.includes(use.usedAs));
  const lowIsSet = !others.some((other) => other.node === node && other.use.usedAs === parameter?.registers.at(-1));
  if (parameter && lowIsSet) return true;
  return !onEveryPath && (flow.readOnEntry & (1 << use.slot)) === 0;
}

/** Only where the routine's caller could be another program, and a header has not said otherwise. */
function headerFix({ assembly }: Program, flow: RoutineFlow, missing: readonly ArgumentFromEntry[]): Fix[] {
  const { header, label, name } = flow.routine;
  const place = label?.definitions[0];
  if (!place || textAt(assembly, place) !== name || flow.isExtension || isDeclaredTask(flow.routine)) return [];
  const isAbove = /^\s*;|\*\/\s*$/.test(linesOf(assembly, place.file)[place.line - 1] ?? '');
  if (header && (!isAbove || header.mentions.Passed)) return [];
  const uses = groupBy(missing, ({ use }) => use.slot)
    .map(([{ use }]) => use)
    .sort((a, b) => b.slot - a.slot);
  const passed = uses.map(
    ({ slot, argumentOf }, index) =>
      `; ${index === 0 ? 'Passed:' : '       '}  ${nameSlots([slot])}, handed on to ${argumentOf}`,
  );
  const lines = header ? passed : [`; Purpose: Say what ${name} does.`, ...passed];
  const title = `Write a header that says ${name} is passed ${nameSlots(uses.map(({ slot }) => slot))}`;
  return [{ title, edits: [insertLineAbove(place, lines.join('\n'))] }];
}

export const missingArgument: Lint = {
  code: 'missing-argument',
  severity: 'warning',
  *check(program) {
    const { instructions } = program.graph;
    for (const flow of program.entries) {
      const events = eventsOf(flow.events, 'argument-from-entry');
      const missing = events.filter(
        (event) =>
          !isSetOnEntry(program, flow, event) && (knowsItsInputs(flow) || isHalfDone(program, flow, event, events)),
      );
      const handedOn = missing.filter((event) => !event.use.undeclared && !isHalfDone(program, flow, event, events));
      const fixes = handedOn.length > 0 ? headerFix(program, flow, handedOn) : [];
      const placeOf = ({ use, node }: ArgumentFromEntry): number => (use.undeclared ? use.node : node);
      for (const group of groupBy(missing, (event) => `${placeOf(event)} ${event.use.argumentOf}`)) {
        const [{ use, node }] = group;
        const slots = [...new Set(group.map((event) => event.use.slot))];
        const when = group.every(({ onEveryPath }) => onEveryPath) ? '' : ' on every path';
        const inner =
          use.node === NONE ? [] : [relatedAt(instructions[use.node], `${use.argumentOf} is reached from here`)];
        const related = use.undeclared ? [relatedAt(instructions[node], 'Nor does this caller set it')] : inner;
        const mayBeInput = fixes.length > 0 && group.every((event) => handedOn.includes(event));
        const wayOut = mayBeInput
          ? ` If the caller of ${flow.routine.name} does that, say so under Passed: in its header.`
          : '';
        yield {
          message: `${capitalized(nameSlots(slots))} ${isOrAre(slots)} passed to ${use.argumentOf} but not set${when}.${wayOut}`,
          ...reportAt(instructions[placeOf(group[0])], related),
          fixes: mayBeInput ? fixes : upperBytesFix(program, group),
        };
      }
    }
  },
};
