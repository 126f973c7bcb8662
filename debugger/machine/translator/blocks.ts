import { Guard } from '../bus';
import { cyclesIn, Field, isConditional, Op } from '../cpu/operations';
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

/** Cuts the instructions at these ascending word addresses into blocks. */
export function findBlocks(places: readonly number[], code: Int32Array, guards: Uint8Array): Block[] {
  const steps = places.map((pc) => stepOf(pc, code[pc], guards));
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
