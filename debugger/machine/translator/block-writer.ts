import type { Chip } from '../../../core/avr/chips';
import { Word } from '../cpu/memory';
import type { Block } from './blocks';
import { CYCLES_SHIFT, EXECUTED_MASK, Local, State, wordOffset } from './state';
import { add, and, type Body, type Code, get, less, type Value } from './wasm';

/** A place at which translated code stops short, with what its block has run up to there. */
export interface Exit {
  readonly pc: number;
  readonly lastPc: number;
  /** To add to the meter. */
  readonly spent: number;
}

/** How the blocks of a translation reach each other, and the interpreter. */
export interface Routes {
  jump(target: Value): void;
  leaveIf(condition: Value, exit: Exit): void;
}

const METER = get(Local.Meter);

/** One block as it is written, with the ways out of the instruction at `index`. */
export class BlockWriter extends State {
  index = 0;
  /** The instructions before this one have had their use of the stack checked. */
  stackCheckedUntil = 0;
  /** By how many instructions have run, with no branch taken. */
  private readonly cycles = [0];

  constructor(
    body: Body,
    readonly chip: Chip,
    readonly block: Block,
    private readonly routes: Routes,
  ) {
    super(body);
    block.forEach((step, index) => this.cycles.push(this.cycles[index] + step.cycles));
  }

  /** How many instructions this run has executed, this one included. */
  get executed(): Code {
    return add(and(METER, EXECUTED_MASK), this.index + 1);
  }

  /** Like the interpreter, it may start an instruction while any cycle is left. */
  checkTime(): void {
    this.declineIf(less(METER, (this.cycles[this.block.length - 1] + 1) << CYCLES_SHIFT));
  }

  /** Hands the instruction, unexecuted, to the interpreter if the condition holds. */
  declineIf(condition: Value): void {
    const { block, index } = this;
    this.save();
    const lastPc = index > 0 ? block[index - 1].pc : -1;
    this.routes.leaveIf(condition, { pc: block[index].pc, lastPc, spent: this.spent(index) });
  }

  /** Ends the instruction and goes on at a word address, `extraCycles` later than usual. */
  goTo(target: Value, extraCycles = 0): void {
    const { body, block, index } = this;
    this.save();
    body.set(Local.Meter, add(METER, this.spent(index + 1, extraCycles)));
    body.store32(wordOffset(Word.LastPc), block[index].pc);
    this.routes.jump(target);
  }

  goToIf(condition: Value, target: number, extraCycles: number): void {
    this.save();
    this.body.when(condition, () => this.goTo(target, extraCycles));
  }

  private spent(count: number, extraCycles = 0): number {
    return count - ((this.cycles[count] + extraCycles) << CYCLES_SHIFT);
  }
}
