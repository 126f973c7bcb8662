import type { Core } from '../cpu/core';
import type { Callback } from '../cpu/timeline';

/** The clock of one peripheral. While sleep or power reduction stops it, its time and its events stand still. */
export class Clock {
  running = true;
  private stoppedAt = 0;
  private lostCycles = 0;
  private paused: readonly (readonly [Callback, cycles: number])[] = [];
  /** Every callback that has ever been given. */
  private readonly callbacks: Callback[] = [];

  constructor(private readonly core: Core) {}

  /** The cycles for which it has run. */
  get now(): number {
    return (this.running ? this.core.cycles : this.stoppedAt) - this.lostCycles;
  }

  after(callback: Callback, cycles: number): void {
    if (!this.callbacks.includes(callback)) this.callbacks.push(callback);
    if (this.running) return void this.core.addClockEvent(callback, cycles);
    this.cancel(callback);
    this.paused = [...this.paused, [callback, cycles]];
  }

  cancel(callback: Callback): void {
    if (this.running) this.core.clearClockEvent(callback);
    else this.paused = this.paused.filter(([other]) => other !== callback);
  }

  halt(halted: boolean): void {
    const { core } = this;
    if (halted !== this.running) return;
    this.running = !halted;
    if (halted) {
      this.stoppedAt = core.cycles;
      const waiting = this.callbacks.filter((callback) => core.dueAt(callback) !== undefined);
      this.paused = waiting.map((callback) => [callback, core.dueAt(callback)! - core.cycles]);
      for (const callback of waiting) core.clearClockEvent(callback);
    } else {
      this.lostCycles += core.cycles - this.stoppedAt;
      for (const [callback, cycles] of this.paused) core.addClockEvent(callback, cycles);
      this.paused = [];
    }
  }
}
