// Blocks become one function: a loop around a table of them. A jump forwards goes straight to its block. So does one
// that closes an innermost loop, whose blocks have a loop and a table of their own. Any other goes through the table.
import type { Chip } from '../../../core/avr/chips';
import { Region, Word } from '../cpu/memory';
import { At } from '../cpu/registers';
import { Arithmetic } from './arithmetic';
import { BlockWriter, type Exit, type Routes } from './block-writer';
import { alwaysLeaves, type Block, loopStart } from './blocks';
import { writeInstruction } from './instructions';
import { byteAt, Local, State, wordOffset } from './state';
import { Body, equal, get, load16, or, shiftLeft, shiftRight, subtract, type Value } from './wasm';

export interface Translation {
  /** Runs from a block on, while the cycles last and nothing is declined. It takes and gives `Local.Meter`. */
  readonly run: (block: number, meter: number) => number;
  /** By `Word.Exit`. -1 for an address stands for the one in `Word.Pc` or `Word.LastPc`. */
  readonly exits: readonly Exit[];
}

/** The numbers of blocks that follow each other. */
type Group = readonly number[];

const BLOCK = get(Local.Block);

const labelOf = ([first]: Group): string => `group ${first}`;

/** By block number, from 1: the shortest loops that do not overlap, and each other block by itself. */
function groupsOf(blocks: readonly Block[], numbers: ReadonlyMap<number, number>): Group[] {
  const loops = blocks.flatMap((block, index): Group[] => {
    const first = numbers.get(loopStart(block.at(-1)!) ?? -1);
    return first === undefined ? [] : [Array.from({ length: index + 2 - first }, (_, offset) => first + offset)];
  });
  const groups: (Group | undefined)[] = [];
  for (const loop of loops.sort((a, b) => a.length - b.length)) {
    if (loop.every((number) => !groups[number])) for (const number of loop) groups[number] = loop;
  }
  return Array.from({ length: blocks.length + 1 }, (_, number) => groups[number] ?? [number]);
}

class FunctionWriter implements Routes {
  readonly body = new Body();
  readonly exits: Exit[] = [{ pc: -1, lastPc: -1, spent: 0 }];
  private readonly numbers: ReadonlyMap<number, number>;
  private readonly groups: readonly Group[];
  /** The number of the block that is being written. */
  private own = 0;

  constructor(
    private readonly blocks: readonly Block[],
    private readonly chip: Chip,
  ) {
    this.numbers = new Map(blocks.map(([first], index) => [first.pc, index + 1]));
    this.groups = groupsOf(blocks, this.numbers);
  }

  write(): void {
    const { body } = this;
    const [atStart, atEnd] = [new State(body), new State(body)];
    atStart.setSreg(byteAt(At.Sreg));
    atStart.save();
    body.set(Local.Sp, or(byteAt(At.Spl), shiftLeft(byteAt(At.Sph), 8)));
    body.blockInto(Local.Result, 'leave', () => {
      this.writeTable();
      return 0;
    });
    body.store32(wordOffset(Word.Exit), get(Local.Result));
    body.store8(At.Sreg, atEnd.sreg());
    body.store8(At.Spl, get(Local.Sp));
    body.store8(At.Sph, shiftRight(get(Local.Sp), 8));
  }

  jump(target: Value): void {
    const { body, groups, own } = this;
    if (typeof target !== 'number') {
      body.store32(wordOffset(Word.Pc), target);
      body.set(Local.Block, load16(Region.Entries, shiftLeft(target, 1)));
      return body.branch('table');
    }
    const number = this.numbers.get(target);
    if (number === undefined) return body.branch('leave', this.exits.push({ pc: target, lastPc: -1, spent: 0 }) - 1);
    const group = groups[number];
    if (number > own && group === groups[own]) return body.branch(number);
    if (group.length > 1 || (number < own && group !== groups[own])) body.set(Local.Block, number);
    body.branch(group === groups[own] ? 'again' : number > own ? labelOf(group) : 'table');
  }

  leaveIf(condition: Value, exit: Exit): void {
    this.body.branchIf(condition, 'leave', this.exits.push(exit) - 1);
  }

  private writeTable(): void {
    const { body } = this;
    const [, ...groups] = new Set(this.groups);
    // Block 0 is whatever has not been translated.
    body.openBlock(labelOf([0]));
    body.openLoop('table');
    for (const group of groups.toReversed()) body.openBlock(labelOf(group));
    body.branchTable(BLOCK, this.groups.map(labelOf));
    for (const group of groups) {
      body.end();
      this.writeGroup(group);
    }
    body.end();
    body.end();
  }

  private writeGroup(group: Group): void {
    const { body } = this;
    const [first] = group;
    const loops = group.length > 1 || this.blocks[first - 1].at(-1)!.target === this.blocks[first - 1][0].pc;
    if (loops) body.openLoop('again');
    for (const number of group.toReversed()) body.openBlock(number);
    if (group.length > 1) {
      body.branchIf(equal(BLOCK, first), first);
      body.branchTable(subtract(BLOCK, first), group);
    }
    for (const number of group) {
      body.end();
      this.own = number;
      this.writeBlock(this.blocks[number - 1]);
    }
    if (loops) body.end();
  }

  private writeBlock(block: Block): void {
    const writer = new BlockWriter(this.body, this.chip, block, this);
    const arithmetic = new Arithmetic(writer);
    writer.checkTime();
    block.forEach((step, index) => {
      writer.index = index;
      if (arithmetic.write(step)) return;
      arithmetic.settle();
      writeInstruction(step, writer);
    });
    arithmetic.settle();
    const last = block.at(-1)!;
    if (!alwaysLeaves(last)) writer.goTo(last.next);
  }
}

/** Block n, counted from 1, is entered where `Memory.entries` has n. */
export function translate(blocks: readonly Block[], chip: Chip, memory: WebAssembly.Memory): Translation {
  const writer = new FunctionWriter(blocks, chip);
  writer.write();
  const run = writer.body.compile(get(Local.Meter), { parameters: Local.Arguments, locals: Local.Count }, memory);
  return { run, exits: writer.exits };
}
