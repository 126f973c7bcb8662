export interface Callback {
  (): void;
  /** Instructions that need no peripheral can neither tell that it has run, nor change what it does. */
  readonly canWait?: boolean;
}

export interface SavedEvents {
  readonly events: readonly Callback[];
  readonly eventCycles: readonly number[];
}

/** The cycle count, and the queue of what is to happen at later ones. */
export class Timeline {
  cycles = 0;
  nextEventCycle = Infinity;
  /** The first `eventCount` of each count, and the last of those runs next. They never shrink, which would make garbage. */
  private events: Callback[] = [];
  private eventCycles: number[] = [];
  private eventCount = 0;

  /** The cycle of the next event that cannot wait. */
  get nextUrgentCycle(): number {
    let index = this.eventCount - 1;
    while (index >= 0 && this.events[index].canWait) index--;
    return index < 0 ? Infinity : this.eventCycles[index];
  }

  /** A callback is in the queue at most once: adding it again moves it. Those due together run in the order added. */
  addClockEvent(callback: Callback, cycles: number): void {
    const { events, eventCycles } = this;
    const due = this.cycles + Math.max(1, cycles);
    this.clearClockEvent(callback);
    let index = this.eventCount++;
    for (; index > 0 && eventCycles[index - 1] <= due; index--) {
      events[index] = events[index - 1];
      eventCycles[index] = eventCycles[index - 1];
    }
    events[index] = callback;
    eventCycles[index] = due;
    this.findNextEvent();
  }

  clearClockEvent(callback: Callback): void {
    const { events, eventCycles } = this;
    let index = this.eventCount - 1;
    while (index >= 0 && events[index] !== callback) index--;
    if (index < 0) return;
    for (; index < this.eventCount - 1; index++) {
      events[index] = events[index + 1];
      eventCycles[index] = eventCycles[index + 1];
    }
    this.dropNextEvent();
  }

  /** The cycle at which a callback is due, if it is in the queue. */
  dueAt(callback: Callback): number | undefined {
    const index = this.events.indexOf(callback);
    return index < this.eventCount ? this.eventCycles[index] : undefined;
  }

  /** Each event sees the cycle that it was due at, so that periods do not drift with the instructions between them. */
  runDueEvents(): void {
    const now = this.cycles;
    while (this.nextEventCycle <= now) {
      this.cycles = this.nextEventCycle;
      this.dropNextEvent()();
    }
    this.cycles = now;
  }

  protected saveEvents(): SavedEvents {
    return { events: this.events.slice(0, this.eventCount), eventCycles: this.eventCycles.slice(0, this.eventCount) };
  }

  protected restoreEvents({ events, eventCycles }: SavedEvents): void {
    this.events = events.slice();
    this.eventCycles = eventCycles.slice();
    this.eventCount = events.length;
    this.findNextEvent();
  }

  private dropNextEvent(): Callback {
    this.eventCount--;
    this.findNextEvent();
    return this.events[this.eventCount];
  }

  private findNextEvent(): void {
    this.nextEventCycle = this.eventCount === 0 ? Infinity : this.eventCycles[this.eventCount - 1];
  }
}
