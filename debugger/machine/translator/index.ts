import type { Chip } from '../../../core/avr/chips';
import type { CallStack } from '../call-stack';
import type { Core } from '../cpu/core';
import { type Memory, Slot, Word } from '../cpu/memory';
import { Op } from '../cpu/operations';
import type { Program } from '../cpu/program';
import { Sreg } from '../cpu/registers';
import type { Stack } from '../stack';
import { findBlocks, stepsFrom } from './blocks';
import { CYCLES_SHIFT, EXECUTED_MASK } from './state';
import { translate, type Translation } from './translate';

/** Interpreting this many instructions takes about as long as a small translation, while V8 has optimized neither. */
const USUAL_PATIENCE = 100_000;
const MOST_PATIENCE = 10_000_000;
/** The time to compile grows faster than the code, so a larger program has only its hottest pages translated. */
const MOST_INSTRUCTIONS = 3000;
const PAGE_WORDS = 64;

interface Surroundings {
  readonly chip: Chip;
  readonly memory: Memory;
  readonly core: Core;
  readonly program: Program;
  readonly stack: Stack;
  readonly calls: CallStack;
}

function placesRunIn(code: Int32Array, page: number): number[] {
  const places = [];
  for (let pc = page * PAGE_WORDS; pc < (page + 1) * PAGE_WORDS; pc++) if (code[pc] !== Op.Unknown) places.push(pc);
  return places;
}

/**
 * Turns the code that the interpreter spends its time on into WebAssembly. What is translated, and when, changes only
 * the speed: both stop at the same instruction with the same state.
 */
export class Translator {
  /** Instructions that have run as translated code. */
  instructions = 0;
  private translation: Translation | undefined;
  /** Each word address that the translation was made from. */
  private places = new Set<number>();
  /** Interpreted instructions by page, and in all, since the last review. */
  private readonly heat: Float64Array;
  private interpreted = 0;
  private patience: number;

  constructor(
    private readonly surroundings: Surroundings,
    private readonly firstPatience = USUAL_PATIENCE,
  ) {
    const { program } = surroundings;
    this.patience = firstPatience;
    this.heat = new Float64Array(program.words.length / PAGE_WORDS);
    surroundings.memory.flash.set(program.flash.bytes);
    program.onChange = (first, end) => this.forget(first, end);
  }

  /** Runs for about `budget` cycles, which is under 32,768, or as far as it can. Gives the cycles that it took. */
  run(budget: number): number {
    const { core, memory, program, stack, calls } = this.surroundings;
    const { words } = memory;
    const block = memory.entries[core.pc];
    if (block === 0) return 0;
    words[Word.StackFloor] = stack.floor;
    words[Word.GuardedFrame] = calls.stopBelowDepth * Slot.Count;
    words[Word.InterruptWaits] = core.nextInterrupt < 0 ? 0 : Sreg.I;
    words[Word.EnabledAfter] = 0;
    const { run, exits } = this.translation!;
    let meter = run(block, budget << CYCLES_SHIFT);
    const { pc, lastPc, spent } = exits[words[Word.Exit]];
    meter += spent;
    const count = meter & EXECUTED_MASK;
    if (count === 0) return 0;
    if (words[Word.EnabledAfter] > 0) core.interruptsHeldAt = core.instructions + words[Word.EnabledAfter];
    core.pc = (pc < 0 ? words[Word.Pc] : pc) & (program.words.length - 1);
    core.lastPc = lastPc < 0 ? words[Word.LastPc] : lastPc;
    const cycles = budget - (meter >> CYCLES_SHIFT);
    core.cycles += cycles;
    core.instructions += count;
    this.instructions += count;
    return cycles;
  }

  /** The interpreter has run `count` instructions from `pc` on. */
  noteInterpreted(pc: number, count: number): void {
    this.heat[(pc / PAGE_WORDS) | 0] += count;
    if ((this.interpreted += count) >= this.patience) this.review();
  }

  private review(): void {
    const { chip, memory, program } = this.surroundings;
    const places = memory.wasm ? this.hottestPlaces() : [];
    const isNew = places.some((pc) => !this.places.has(pc));
    this.heat.fill(0);
    this.interpreted = 0;
    // A program that keeps finding new code must not spend its time being translated, nor any other being reviewed.
    const patience = isNew ? this.firstPatience * (1 + places.length / 100) : 2 * this.patience;
    this.patience = Math.ceil(Math.min(patience, MOST_PATIENCE));
    if (!memory.wasm || !isNew) return;

    this.drop();
    const room = Math.min(places.length, MOST_INSTRUCTIONS - places.length);
    const steps = stepsFrom(places, room, program, memory.guards);
    const blocks = findBlocks(steps, memory.guards);
    this.places = new Set(steps.map(({ pc }) => pc));
    this.translation = translate(blocks, chip, memory.wasm);
    blocks.forEach(([first], index) => (memory.entries[first.pc] = index + 1));
  }

  /** Of the instructions that have run: the pages that kept the interpreter busy, then those translated already. */
  private hottestPlaces(): number[] {
    const { code } = this.surroundings.program;
    const busy = this.interpreted / 100;
    const pages: { places: number[]; rank: number }[] = [];
    for (let page = 0; page < this.heat.length; page++) {
      const places = placesRunIn(code, page);
      const rank = Math.max(this.heat[page], places.some((pc) => this.places.has(pc)) ? busy : 0);
      if (places.length > 0) pages.push({ places, rank });
    }
    const ranked = pages.sort((a, b) => b.rank - a.rank).flatMap(({ places }) => places);
    return ranked.slice(0, MOST_INSTRUCTIONS).sort((a, b) => a - b);
  }

  private forget(first: number, end: number): void {
    const { memory, program } = this.surroundings;
    memory.flash.set(program.flash.bytes.subarray(first * 2, end * 2), first * 2);
    if (!this.translation) return;
    for (let pc = first; pc < end; pc++) {
      if (!this.places.has(pc)) continue;
      this.patience = Math.min(this.patience, 10 * this.firstPatience);
      return this.drop();
    }
  }

  private drop(): void {
    for (const pc of this.places) this.surroundings.memory.entries[pc] = 0;
    this.places.clear();
    this.translation = undefined;
  }
}
