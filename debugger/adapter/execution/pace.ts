import { type Emulator, Pacer } from '../../system';

/** Why the emulator runs: to get to a stop that the user waits for, or to be watched. */
export type Purpose = 'step' | 'first stop' | 'continue';

/** No timer takes longer to wake the chip. The watchdog's longest period is 8 s, as is Timer1's at 8 MHz. */
const LONGEST_TIMED_SLEEP_SECONDS = 9;

/** How far the emulator may run by now. */
export class Pace {
  private readonly chosen: Pacer;
  private readonly realTime: Pacer;
  private inUse: Pacer | undefined;
  private purpose: Purpose = 'continue';
  /** When an instruction was last seen to have run. */
  private lastAwake = { steps: -1, seconds: 0 };

  constructor(
    private readonly emulator: Emulator,
    speed: number,
  ) {
    this.chosen = new Pacer(emulator, speed || Infinity);
    this.realTime = speed === 0 ? new Pacer(emulator, 1) : this.chosen;
  }

  begin(purpose: Purpose): void {
    this.purpose = purpose;
    this.inUse = undefined;
  }

  readonly allowedCycle = (): number => {
    const pacer = this.pacer();
    if (pacer !== this.inUse) pacer?.restart();
    this.inUse = pacer;
    return pacer?.target() ?? Infinity;
  };

  private sleepsUntilInput(): boolean {
    const { machine, steps, seconds } = this.emulator;
    if (steps !== this.lastAwake.steps) this.lastAwake = { steps, seconds };
    const isOverdue = seconds - this.lastAwake.seconds > LONGEST_TIMED_SLEEP_SECONDS;
    return machine.sleeping && (isOverdue || !machine.hasEventsToCome);
  }

  private pacer(): Pacer | undefined {
    const { emulator } = this;
    // With nothing to do but wait for the user, full speed would only burn a core and run the clock away.
    if ((emulator.idle || this.sleepsUntilInput()) && emulator.settled) return this.realTime;
    if (this.purpose === 'first stop' && emulator.settled) this.purpose = 'continue';
    return this.purpose === 'continue' ? this.chosen : undefined;
  }
}
