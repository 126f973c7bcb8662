// Where in a file code would run. A site is a number: that of the step before which the code would go.
import type { Position } from 'vscode-languageserver';
import { closure } from '../../core/closure';
import { type EntryPoint, entryPoints, registerUse } from '../../core/analysis';
import { isDeclaredTask } from '../../core/analysis/entry-points';
import { NONE } from '../../core/analysis/flow/graph';
import type { FlowRoutine } from '../../core/analysis/flow/routines';
import { CLOBBERED } from '../../core/analysis/flow/values';
import { effectAt, successorsOf, writes } from '../../core/analysis/liveness';
import { type Program, programOf } from '../../core/analysis/program';
import type { FileView } from '../workspace/workspace';
import { type Step, stepsOf } from './steps';

const ENDINGS = new Set(['jump', 'indirectJump', 'return']);
/** What comes before a RET, and belongs to it. */
const EPILOGUE = /^(?:POP|CL[CZT]|SE[CZT])$/;
const X = 26;
/** In steps, within a straight run of code. */
const FURTHEST_MOVE = 24;
/** How far its branch may be from a timer's call. */
const TIMER_TO_BRANCH = 6;

function reachedFrom(program: Program, start: number, intoCalls = false): Set<number> {
  const { target } = program.graph;
  return closure([start], (node) => [
    ...successorsOf(program, node),
    ...(intoCalls && target[node] !== NONE ? [target[node]] : []),
  ]);
}

export class Sites {
  readonly steps: readonly Step[];
  /** The site that the cursor is in. */
  readonly atCursor: number;
  private readonly program: Program;

  constructor(
    readonly view: FileView,
    readonly cursor: Position,
  ) {
    this.program = programOf(view.assembly);
    this.steps = stepsOf(view, cursor);
    const { line, character } = cursor;
    // A line is split only after its labels.
    const follows = (step: Step, index: number): boolean => {
      const before = this.steps[index - 1];
      const startsLine = before?.line !== line || before.kind === 'label';
      return step.line > line || (step.line === line && startsLine && character <= step.start);
    };
    const first = this.steps.findIndex(follows);
    this.atCursor = first < 0 ? this.steps.length : first;
  }

  /** The nearest step above that is not `setup`, as an index. */
  above(site: number): number {
    do site--;
    while (this.steps[site]?.kind === 'setup');
    return site;
  }

  below(site: number): number {
    while (this.steps[site]?.kind === 'setup') site++;
    return site;
  }

  /** Every site, the nearest first: down from `site`, and then up. */
  private around(site: number, first: 'up' | 'down'): number[] {
    const down = Array.from({ length: this.steps.length + 1 - site }, (_, index) => site + index);
    const up = Array.from({ length: site + 1 }, (_, index) => site - index);
    return first === 'up' ? [...up, ...down] : [...down, ...up];
  }

  /** Code is moved neither into a block nor into the middle of a line. */
  private isOpen(site: number): boolean {
    const [before, after, home] = [this.steps[site - 1], this.steps[site], this.steps[this.atCursor - 1]];
    if (before && before.line === after?.line && before.kind !== 'label') return false;
    const within = before?.within ?? [];
    const isHome = within === home?.within;
    const isActive = before?.kind !== 'setup' && within.every((directive) => directive.startsWith('.if'));
    return within.length === 0 || isHome || isActive;
  }

  private isSkipped(index: number): boolean {
    const before = this.steps[this.above(index)];
    return before?.kind === 'code' && before.flow === 'skip';
  }

  /** Execution never goes on from this step to the next. */
  ends(index: number): boolean {
    const step = this.steps[index];
    return step?.kind === 'code' && ENDINGS.has(step.flow ?? '') && !this.isSkipped(index);
  }

  private runs(site: number): boolean {
    const index = this.above(site);
    const [before, after] = [this.steps[index], this.steps[this.below(site)]];
    if (!this.isOpen(site)) return false;
    if (this.steps[site - 1]?.word === '.MACRO' && site === this.atCursor) return true;
    if (before?.kind === 'label') return !['data', 'elsewhere'].includes(after?.kind) && !this.isSkipped(index);
    if (before?.kind === 'origin') return after?.kind === 'code';
    // What follows a call may be data that the routine reads.
    const takesData = before?.flow === 'call' && after?.kind === 'data';
    return before?.kind === 'code' && before.flow !== 'skip' && !this.ends(index) && !takesData;
  }

  /** The instruction that has the same ways into it as the site. */
  private nodeAt(site: number): number | undefined {
    const before = this.steps[this.above(site)];
    if (before?.kind === 'code' && before.flow !== 'branch') return before.nodes?.[1];
    while (this.steps[site]?.kind === 'setup' || this.steps[site]?.kind === 'label') site++;
    return this.steps[site]?.nodes?.[0];
  }

  /** The sites of the straight run of code that has this one. */
  private run(site: number): number[] {
    const isPlain = (step: Step | undefined): boolean =>
      step?.kind === 'setup' || (step?.kind === 'code' && /^(?:next|call|indirectCall)$/.test(step.flow ?? ''));
    let [first, last] = [site, site];
    while (site - first < FURTHEST_MOVE && isPlain(this.steps[first - 1])) first--;
    while (last - site < FURTHEST_MOVE && isPlain(this.steps[last])) last++;
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  }

  private useOf(first: number, end: number): ReturnType<typeof registerUse> {
    const code = this.steps.slice(first, end).filter(({ kind }) => kind === 'code');
    const { assembly, path } = this.view;
    return code[0] && registerUse(assembly, { file: path, firstLine: code[0].line, lastLine: code.at(-1)!.line });
  }

  /** The nearest site in the same run that does not part a value from its use, nor a RET from what prepares it. */
  private betweenThoughts(site: number): number {
    const run = this.run(site);
    const last = run.at(-1)!;
    const parts = (at: number): boolean => {
      const [set, used] = [this.useOf(run[0], at)?.changes, this.useOf(at, last + 1)?.reads];
      const isEnding = this.ends(last) && this.steps.slice(at - 1, last).every(({ word }) => EPILOGUE.test(word));
      if (at > run[0] && isEnding) return true;
      if (!set || !used) return false;
      return (
        used.registers.some((each) => set.registers.includes(each)) ||
        used.flags.some((each) => set.flags.includes(each))
      );
    };
    const nearest = run.toSorted((a, b) => Math.abs(a - site) - Math.abs(b - site) || b - a);
    return nearest.find((at) => this.runs(at) && !parts(at)) ?? site;
  }

  /** Where an extension has recognised its command, if the site is before that. */
  private inHandler(site: number): number {
    const { program, steps } = this;
    const start = this.nodeAt(site);
    const chains = program.flow.routines.flatMap(({ exits }) => exits.filter(({ how }) => how === 'chain'));
    const mayPassOn = (node: number): boolean => {
      const reached = reachedFrom(program, node);
      return chains.some((exit) => reached.has(exit.node));
    };
    if (start === undefined || chains.length === 0 || !mayPassOn(start)) return site;
    const handler = this.around(site, 'down').find((at) => {
      const node = this.runs(at) ? this.nodeAt(at) : undefined;
      const { root } = program.routines;
      return node !== undefined && root[node] === root[start] && !mayPassOn(node) && !this.ends(this.below(at));
    });
    if (handler === undefined) return site;
    let first = this.run(handler).find((at) => this.runs(at)) ?? handler;
    while (steps[first]?.word === 'PUSH') first++;
    return first;
  }

  /** For inline code. A line that the user has opened for it is kept if the code can run there. */
  inline(isChosen: boolean, usesRegisters: boolean): number | undefined {
    const { atCursor, steps, view, cursor } = this;
    if (isChosen && this.runs(atCursor)) return atCursor;
    // A header belongs to the routine below it, and a skip to the next instruction.
    const isHeader = view.text.isComment(cursor.line) || steps[atCursor]?.line === cursor.line;
    const goesDown = this.isSkipped(atCursor) || (isHeader && steps[this.below(atCursor)]?.kind === 'label');
    const site = this.around(atCursor, goesDown && this.runs(this.below(atCursor) + 1) ? 'down' : 'up').find((at) =>
      this.runs(at),
    );
    if (site === undefined) return undefined;
    const handled = site === atCursor && !usesRegisters ? site : this.inHandler(site);
    return usesRegisters ? this.betweenThoughts(handled) : handled;
  }

  /** Where the last extension of this file has recognised its command. */
  handler(): number | undefined {
    const starts = [...this.program.extensions].map(({ node }) => node);
    const start = this.steps.findLastIndex(({ kind, nodes }) => kind === 'code' && nodes && starts.includes(nodes[0]));
    return start < 0 ? undefined : this.inHandler(start);
  }

  /** How MIRTOS comes to a site. */
  entryOf(site: number): EntryPoint | undefined {
    const { graph, routines } = this.program;
    const start = graph.instructions[routines.root[this.nodeAt(site) ?? NONE]]?.address;
    return entryPoints(this.view.assembly).find(({ address }) => address === start);
  }

  /** The instructions from which execution falls down to a site, the nearest first. */
  private leadingTo(site: number): { index: number; node: number }[] {
    const found = [];
    for (let index = site - 1; index >= 0 && !this.ends(index); index--) {
      const { kind, nodes: [first, last] = [0, NONE] } = this.steps[index];
      for (let node = last; kind === 'code' && node >= first; node--) found.push({ index, node });
    }
    return found;
  }

  private changes(node: number, register: number): boolean {
    const { program } = this;
    return writes(program.graph.instructions[node], register) || !!effectAt(program, node)?.changed.includes(register);
  }

  beforeXChanges(site: number): number {
    const first = this.leadingTo(site).findLast(({ node }) => this.changes(node, X));
    if (!first) return site;
    return this.run(first.index).find((at) => this.runs(at) && this.steps[at]?.word !== 'PUSH') ?? site;
  }

  /** Whether a call above has left the register meaningless, or its routine neither sets it nor is passed it. */
  isUnset(site: number, register: number): boolean {
    const { program } = this;
    const last = this.leadingTo(site).find(({ node }) => this.changes(node, register));
    if (last) return ((effectAt(program, last.node)?.after[register] ?? 0) & CLOBBERED) !== 0;
    for (let node = this.nodeAt(site) ?? NONE; node >= 0; node--) {
      const routine = program.routines.at[node];
      if (routine) return routine.header?.passed?.every(({ registers }) => !registers.includes(register)) ?? false;
      if (node > 0 && this.changes(node - 1, register)) break;
    }
    return false;
  }

  /** It is in no loop, and is reached only on a command, or only when another timer is due. */
  isSeldomReached(site: number): boolean {
    const { program } = this;
    const { graph, flow } = program;
    const before = this.steps[this.above(site)];
    // Below a branch, the next instruction may have other ways into it.
    const passed = before?.kind === 'code' ? before.nodes?.[1] : undefined;
    const node = passed ?? this.nodeAt(site);
    if (node === undefined) return false;
    const onward = passed === undefined ? successorsOf(program, node) : [graph.next[passed]];
    if (onward.some((next) => next !== NONE && reachedFrom(program, next).has(node))) return false;
    const entry = this.entryOf(site);
    if (entry?.certain && (entry.kind === 'extension' || entry.kind === 'call')) return true;
    return graph.transfers.some((at) => {
      const { form, operands } = graph.instructions[at];
      const isFlag = form.flow === 'skip' && /^TIFR/.test(operands[0].text);
      if (!isFlag && flow.outsideAt.get(at)?.system?.group !== 'timer') return false;
      const gate = graph.transfers.find((each) => each >= at + Number(!isFlag) && each <= at + TIMER_TO_BRANCH);
      if (gate === undefined || graph.target[gate] <= gate) return false;
      const sides = successorsOf(program, gate).filter((side) => reachedFrom(program, side, true).has(node));
      return gate === passed || sides.length === 1;
    });
  }

  /** The start of this file's EachMain task; of several, the one with the cursor. */
  startOfTask(): number | undefined {
    const { routines, extensions } = this.program;
    const { assembly, path } = this.view;
    const entries = entryPoints(assembly).filter(({ kind }) => kind === 'eachMain');
    const isTask = (routine: FlowRoutine): boolean =>
      entries.some(({ label }) => label === routine.name) ||
      // After an error, only the first routine is known to be an entry.
      (!assembly.ok && routine.role !== 'called' && !extensions.has(routine) && isDeclaredTask(routine));
    const lines = routines.inOrder
      .filter(isTask)
      .flatMap(({ label }) => (label?.definitions[0]?.file === path ? label.definitions[0].line : []))
      .sort((a, b) => a - b);
    const line = lines.findLast((each) => each <= this.cursor.line) ?? lines[0];
    const label = this.steps.findLastIndex((step) => step.kind === 'label' && step.line === line);
    return label < 0 ? undefined : label + 1;
  }

  /** Whether so many more bytes fit before the next `.ORG`. */
  private hasRoom(site: number, bytes: number): boolean {
    const last = this.steps[this.above(site)].nodes?.[1];
    const address = last === undefined ? undefined : this.program.graph.instructions[last].address;
    const { image } = this.view.assembly;
    const index = image.findLastIndex((run) => address !== undefined && run.address <= address);
    return (
      index < 0 ||
      !image[index + 1] ||
      image[index].address + image[index].bytes.length + bytes <= image[index + 1].address
    );
  }

  /**
   * After a routine and never before the first, which the board enters by its address. It stays out of a
   * conditional that its caller is not in.
   */
  betweenRoutines(bytes: number, caller?: number): number | undefined {
    const { graph } = this.program;
    const isCrossed = (last: number): boolean =>
      graph.transfers.some((node) => {
        const to = graph.target[node];
        return graph.instructions[node].form.flow !== 'call' && to !== NONE && node <= last !== to <= last;
      });
    const isBetween = (site: number): boolean => {
      const index = this.above(site);
      if (!this.ends(index) || !this.isOpen(site) || this.steps[this.below(site)]?.kind === 'code') return false;
      const { within } = this.steps[site - 1];
      if (within.some((directive) => !directive.startsWith('.if'))) return false;
      if (caller !== undefined && within.length > this.steps[caller - 1].within.length) return false;
      return !isCrossed(this.steps[index].nodes?.[1] ?? NONE);
    };
    const sites = this.around(this.atCursor, 'down');
    const site = sites.find((each) => isBetween(each) && this.hasRoom(each, bytes)) ?? sites.find(isBetween);
    if (site === undefined || site === this.atCursor) return site;
    // Constants and their comments belong to the routine below them.
    return this.around(this.above(site) + 1, 'down').find(isBetween);
  }
}
