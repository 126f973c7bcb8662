import type { Callback } from '../cpu/timeline';
import type { Clock } from './clock';

/** Levels that follow each other at a fixed pace. `levelAt(steps)` is the one that stays. */
export interface Burst {
  readonly steps: number;
  readonly stepCycles: number;
  levelAt(step: number): number;
}

/** A list that is never changed, so that snapshots can share it. */
type Bursts = { readonly first: Burst; readonly rest: Bursts } | undefined;

function reversed(bursts: Bursts): Bursts {
  let result: Bursts;
  for (; bursts; bursts = bursts.rest) result = { first: bursts.first, rest: result };
  return result;
}

/**
 * The edges of bytes on their way over some pins. While nothing watches those, the edges cost no events, and the pins
 * are only brought up to date when they are looked at. While they are only recorded, the events do not hold up the
 * program. Nothing can tell the difference.
 */
export class Wave {
  private burst: Burst | undefined = undefined;
  private startsAt = 0;
  /** Those that follow it with no gaps: the earlier ones in order, and the later ones newest first. */
  private next: Bursts = undefined;
  private later: Bursts = undefined;
  private endsAt = 0;
  /** The event for its next edge, if it has events. */
  private event: Callback | undefined = undefined;

  constructor(
    private readonly clock: Clock,
    private readonly pins: readonly { readonly isWatched: boolean; readonly isHeeded: boolean }[],
    private readonly show: (level: number) => void,
  ) {}

  get cyclesLeft(): number {
    return this.clock.running ? Math.max(0, this.endsAt - this.clock.now) : 0;
  }

  /** It starts once those before it have ended. */
  add(burst: Burst): void {
    const { now } = this.clock;
    const waits = this.endsAt > now;
    const hadEvent = this.event !== undefined;
    if (waits) {
      if (!this.event) this.dropEnded();
      this.later = { first: burst, rest: this.later };
    } else {
      this.next = this.later = undefined;
      this.burst = burst;
      this.startsAt = this.endsAt = now;
    }
    this.endsAt += burst.steps * burst.stepCycles;
    this.event ??= this.eventNeeded();
    if (this.event && !(waits && hadEvent)) this.showEdge();
  }

  /** Drops what is still to come. */
  stop(): void {
    this.catchUp();
    this.burst = undefined;
    this.endsAt = 0;
    this.dropEvent();
  }

  catchUp(): void {
    if (!this.event && this.burst) this.showPresent();
  }

  /** Brings the pins up to date, and keeps them so for as long as this wave lasts. */
  expose(): void {
    if (!this.burst || this.event === this.onEdge) return;
    this.dropEvent();
    this.event = this.onEdge;
    this.showEdge();
  }

  private eventNeeded(): Callback | undefined {
    let event;
    for (const pin of this.pins) {
      if (pin.isHeeded) return this.onEdge;
      if (pin.isWatched) event = this.onRecordedEdge;
    }
    return event;
  }

  private readonly onEdge = (): void => this.showEdge();
  private readonly onRecordedEdge = Object.assign((): void => this.showEdge(), { canWait: true });

  private showEdge(): void {
    const shown = this.showPresent();
    const { burst, event } = this;
    if (!burst || !event) return this.dropEvent();
    const level = burst.levelAt(shown);
    let step = shown + 1;
    while (step < burst.steps && burst.levelAt(step) === level) step++;
    this.clock.after(event, Math.ceil(this.startsAt + step * burst.stepCycles) - this.clock.now);
  }

  private dropEvent(): void {
    if (this.event) this.clock.cancel(this.event);
    this.event = undefined;
  }

  /** Gives the burst under way, or the last. */
  private dropEnded(): Burst {
    const { now } = this.clock;
    let burst = this.burst!;
    while ((this.next ?? this.later) && this.startsAt + burst.steps * burst.stepCycles <= now) {
      const next = this.next ?? reversed(this.later)!;
      if (!this.next) this.later = undefined;
      this.startsAt += burst.steps * burst.stepCycles;
      this.next = next.rest;
      burst = this.burst = next.first;
    }
    return burst;
  }

  /** Gives the step that it showed. */
  private showPresent(): number {
    const { now } = this.clock;
    const burst = this.dropEnded();
    const step =
      this.endsAt <= now
        ? burst.steps
        : Math.min(Math.floor((now - this.startsAt) / burst.stepCycles), burst.steps - 1);
    if (step === burst.steps) this.burst = undefined;
    this.show(burst.levelAt(step));
    return step;
  }
}
