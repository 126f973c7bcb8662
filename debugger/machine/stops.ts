import type { Core } from './cpu/core';
import { FAULT_KINDS, type FaultKind, type Stop, type WatchHit } from './types';

type Obstacle = FaultKind | 'breakpoint';

/** The reasons to stop that have come up and have not been handed out yet. */
export class Stops {
  /** Replaced, never changed, so that a snapshot can share it. At most one stop of each kind. */
  waiting: readonly Stop[] = [];
  private readonly enabled = new Set<FaultKind>(FAULT_KINDS.filter((kind) => kind !== 'scrambled-read'));
  /** What has stopped the instruction numbered `passedAt` once already. */
  private passed: Obstacle[] = [];
  private passedAt = -1;

  constructor(private readonly core: Core) {}

  take(): Stop | undefined {
    if (this.waiting.length === 0) return undefined;
    const [stop, ...rest] = this.waiting;
    this.waiting = rest;
    return stop;
  }

  add(stop: Stop): void {
    if (!this.waiting.some(({ kind }) => kind === stop.kind)) this.waiting = [...this.waiting, stop];
  }

  /** One stop holds all the hits, since the first may be one that a condition rules out. */
  addHit(hit: WatchHit): void {
    if (!this.waiting.some(({ kind }) => kind === 'watchpoint')) this.add({ kind: 'watchpoint', hits: [] });
    this.waiting = this.waiting.map((stop) =>
      stop.kind === 'watchpoint' ? { ...stop, hits: [...stop.hits, hit] } : stop,
    );
  }

  takeHits(): readonly WatchHit[] {
    const stop = this.waiting.find((each) => each.kind === 'watchpoint');
    this.waiting = this.waiting.filter((each) => each !== stop);
    return stop?.hits ?? [];
  }

  enable(kind: FaultKind, enabled: boolean): void {
    if (enabled) this.enabled.add(kind);
    else this.enabled.delete(kind);
  }

  /** A fault that has already happened. `pc` is the word address to blame. */
  report(kind: FaultKind, message: string, pc = this.core.pc): void {
    if (this.enabled.has(kind)) this.add({ kind: 'fault', fault: { kind, message, address: pc * 2 } });
  }

  /** A fault that is about to happen. True if the instruction must wait, which it has to only once. */
  objects(kind: FaultKind, message: string | undefined, pc = this.core.pc): boolean {
    if (message === undefined || !this.enabled.has(kind) || !this.pass(kind)) return false;
    this.report(kind, message, pc);
    return true;
  }

  /** Notes that the next instruction has met an obstacle. True the first time. */
  pass(obstacle: Obstacle): boolean {
    if (this.passedAt !== this.core.instructions) this.passed = [];
    this.passedAt = this.core.instructions;
    if (this.passed.includes(obstacle)) return false;
    this.passed.push(obstacle);
    return true;
  }

  /** For when the program counter is moved from outside. */
  forgetPassed(): void {
    this.passedAt = -1;
  }
}
