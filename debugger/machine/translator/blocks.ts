import { Guard } from '../bus';
import { cyclesIn, Field, isConditional, Op } from '../cpu/operations';
import type { Program } from '../cpu/program';
import { At } from '../cpu/registers';

/** A decoded instruction in its place. Addresses are in words. */
export interface Step {
  readonly pc: number;
  readonly op: Op;
  readonly d: number;
  readonly k: number;
  readonly cycles: number;
  /** The instruction after it. */
  readonly next: number;
  /** Where else it may go, if that is fixed. */
  readonly target: number | undefined;
  /** It writes to a register such as PORTB, and so can run only if it changes nothing. */
  readonly onlyRepeats: boolean;
}

/** Instructions that follow each other, and are entered only at the first. */
export type Block = readonly Step[];

/** A block runs only if it fits before the next event, so the interpreter is left less to do when blocks are short. */
const LONGEST_BLOCK = 24;

const NEVER_GO_ON = new Set([Op.Jump, Op.JumpIndirect, Op.Return, Op.Illegal]);

function stepOf(pc: number, decoded: number, guards: Uint8Array): Step {
  const op: Op = decoded & Field.OpMask;
  const d = (decoded >> Field.DShift) & Field.DMask;
  const size = op === Op.LoadDirect || op === Op.StoreDirect ? 2 : op === Op.Jump || op === Op.Call ? d : 1;
  const k = decoded >>> Field.KShift;
  const next = pc + size;
  const jumps = op === Op.Jump || op === Op.Call || isConditional(decoded);
  const target = op >= Op.SkipIfEqual ? next + (k >> 8) : jumps ? k : undefined;
  const written =
    op === Op.SetIoBit || op === Op.ClearIoBit ? At.Io + d : op === Op.Out || op === Op.StoreDirect ? k : 0;
  const onlyRepeats = (guards[written] & Guard.Change) !== 0;
  return { pc, op, d, k, cycles: cyclesIn(decoded), next, target, onlyRepeats };
}

export const alwaysLeaves = ({ op }: Step): boolean => op >= Op.Jump && op <= Op.Return;

/** Where it goes back to, if it closes a loop. */
export const loopStart = ({ op, pc, target = Infinity }: Step): number | undefined =>
  op !== Op.Call && target <= pc ? target : undefined;

const endsBlock = (step: Step): boolean => alwaysLeaves(step) || step.onlyRepeats || loopStart(step) !== undefined;

/** Whether it would be declined every time, as things stand. Leaving it out makes the next instruction an entry. */
function needsChecks({ op, d, k, onlyRepeats }: Step, guards: Uint8Array): boolean {
  if (onlyRepeats) return false;
  if (op === Op.In || op === Op.LoadDirect) return (guards[k] & Guard.TranslatedRead) !== 0;
  if (op === Op.Out || op === Op.StoreDirect) return (guards[k] & Guard.TranslatedWrite) !== 0;
  if (op === Op.SetIoBit || op === Op.ClearIoBit) return guards[At.Io + d] !== 0;
  if (op >= Op.SkipIfIoBitSet) return (guards[At.Io + d] & Guard.Read) !== 0;
  return op === Op.Unknown || (op >= Op.Sleep && op <= Op.Illegal);
}

/**
 * The instructions at these word addresses, and up to `room` more that they lead to, in order. Code that has yet to run
 * would otherwise call for a second translation when it does.
 */
export function stepsFrom(places: readonly number[], room: number, program: Program, guards: Uint8Array): Step[] {
  const steps: Step[] = [];
  const found = new Set(places);
  const follow = (pc = -1): void => {
    if (found.size < places.length + room && program.marks[pc] === 0) found.add(pc);
  };
  found.forEach((pc) => {
    const step = stepOf(pc, program.decodedAt(pc), guards);
    steps.push(step);
    follow(step.target);
    if (!NEVER_GO_ON.has(step.op)) follow(step.next);
  });
  return steps.sort((a, b) => a.pc - b.pc);
}

export function findBlocks(steps: readonly Step[], guards: Uint8Array): Block[] {
  const targets = new Set(steps.map(({ target }) => target));
  const blocks: Step[][] = [];
  for (const step of steps.filter((each) => !needsChecks(each, guards))) {
    const block = blocks.at(-1) ?? [];
    const last = block.at(-1);
    const follows = last?.next === step.pc && !endsBlock(last);
    if (follows && !targets.has(step.pc) && block.length < LONGEST_BLOCK) block.push(step);
    else blocks.push([step]);
  }
  return blocks;
}
