import { closure } from '../../core/closure';
import { decode, type Instruction, targetOf } from '../../core/avr/instructions';
import type { Machine } from '../machine';

const ERASED_WORD = 0xffff;

/** The ways through the code in a chip's FLASH, as far as its instructions name them. Addresses are in bytes. */
export class CodeGraph {
  constructor(private readonly machine: Pick<Machine, 'flash' | 'chip'>) {}

  /** Undefined in erased FLASH, which is also where the system routines are. */
  instructionAt(address: number): Instruction | undefined {
    const word = this.wordAt(address);
    return word === ERASED_WORD ? undefined : decode(word, this.wordAt(address + 2), address, this.machine.chip.mcu);
  }

  sizeAt(address: number): number {
    return this.instructionAt(address)?.form.size ?? 2;
  }

  /** What can run next in the same routine. A call leads to what follows it. */
  successorsOf(address: number): number[] {
    const instruction = this.instructionAt(address);
    const flow = instruction?.form.flow;
    if (!instruction || flow === 'return' || flow === 'indirectJump') return [];
    const after = address + instruction.form.size;
    const targets = [
      flow === 'jump' ? undefined : after,
      flow === 'call' ? undefined : targetOf(instruction),
      flow === 'skip' ? after + this.sizeAt(after) : undefined,
    ];
    return targets.flatMap((target) => (target === undefined ? [] : this.wrapped(target)));
  }

  /** The routine that the instruction calls by its address, if any. */
  calleesOf(address: number): number[] {
    const instruction = this.instructionAt(address);
    return instruction?.form.flow === 'call' ? [this.wrapped(targetOf(instruction)!)] : [];
  }

  /** The instructions from `starts` on, up to each return. */
  routineFrom(starts: Iterable<number>): Set<number> {
    return closure(starts, (address) => this.successorsOf(address));
  }

  /** The same, with all that they call. */
  codeFrom(starts: Iterable<number>): Set<number> {
    return closure(starts, (address) => this.nextOf(address));
  }

  /** The instructions that can have run on the way from `start` to `end`. Undefined if no way is known. */
  wayBetween(start: number, end: number): Set<number> | undefined {
    const before = new Map([...this.codeFrom([start])].map((address) => [address, [] as number[]]));
    for (const address of before.keys()) for (const next of this.nextOf(address)) before.get(next)!.push(address);
    const last = before.get(end);
    return last && closure(last, (address) => before.get(address)!);
  }

  private nextOf(address: number): number[] {
    return [...this.successorsOf(address), ...this.calleesOf(address)];
  }

  private wordAt(address: number): number {
    const { flash } = this.machine;
    return flash[address] | (flash[address + 1] << 8);
  }

  private wrapped(address: number): number {
    return address & (this.machine.chip.flashBytes - 1);
  }
}
