import type { Emulator, EmulatorSnapshot, EmulatorStop, RunLimits } from '../../system';

/** A change from outside, such as a keystroke or a new register value. */
interface Input {
  readonly cycles: number;
  readonly apply: () => void;
}

export interface HistoryLimits {
  /** Steps between keyframes. Going back replays up to this many. */
  readonly spacing: number;
  readonly bytes: number;
  /** These stay within reach, whatever they cost in replay. */
  readonly keptSteps: number;
}

const LIMITS: HistoryLimits = { spacing: 500_000, bytes: 48 << 20, keptSteps: 1_000_000 };
/** A generous allowance for one entry of the input log. */
const INPUT_BYTES = 256;

/**
 * The emulator's past: keyframes, and a log of inputs, from which any moment is replayed. A cycle count names a moment,
 * and the inputs made at a moment are part of it.
 */
export class History {
  private readonly keyframes: EmulatorSnapshot[] = [];
  private readonly inputs: Input[] = [];
  private keyframeBytes = 0;
  /** Present while the emulator is in the past: how far it has been, and the next input to make again. */
  private replay: { readonly untilCycle: number; nextInput: number } | undefined;

  constructor(
    private readonly emulator: Emulator,
    private readonly limits = LIMITS,
  ) {
    this.addKeyframe();
  }

  /** False while the emulator is going over time that it has been through before. */
  get live(): boolean {
    return this.replay === undefined;
  }

  /** In the past, the emulated time in seconds that had been reached. */
  get replayUntil(): number | undefined {
    return this.replay && this.replay.untilCycle / this.emulator.machine.clockHz;
  }

  get bytes(): number {
    return this.keyframeBytes + INPUT_BYTES * this.inputs.length;
  }

  /** `Emulator.run`, except that it may also give `limit` early. */
  run({ untilCycle = Infinity, untilStep = Infinity }: RunLimits): EmulatorStop {
    const { emulator, inputs, replay } = this;
    if (replay) {
      const pause = inputs[replay.nextInput]?.cycles ?? replay.untilCycle;
      const stop = emulator.run({ untilCycle: Math.min(untilCycle, pause), untilStep });
      while (inputs[replay.nextInput]?.cycles <= emulator.cycles) inputs[replay.nextInput++].apply();
      if (emulator.cycles >= replay.untilCycle) this.replay = undefined;
      return stop;
    }
    const last = this.keyframes.at(-1)!;
    const due = last.steps + this.limits.spacing;
    const stop = emulator.run({ untilCycle, untilStep: Math.min(untilStep, due) });
    // A program that mostly waits would otherwise take long to replay.
    const eventful = emulator.steps > last.steps || (inputs.at(-1)?.cycles ?? 0) > last.cycles;
    if (emulator.steps >= due || (eventful && emulator.cycles - last.cycles > emulator.machine.clockHz))
      this.addKeyframe();
    return stop;
  }

  /** Logs a change that `apply` has just made. What had followed this moment can no longer happen. */
  record(apply: () => void): void {
    const { keyframes, inputs, replay } = this;
    const { cycles } = this.emulator;
    if (replay) inputs.length = replay.nextInput;
    this.replay = undefined;
    inputs.push({ cycles, apply });
    const hadKeyframe = keyframes.some((keyframe) => keyframe.cycles === cycles);
    while ((keyframes.at(-1)?.cycles ?? -1) >= cycles) this.keyframeBytes -= keyframes.pop()!.bytes;
    if (hadKeyframe) this.addKeyframe();
  }

  /** Makes this moment the first. */
  restart(): void {
    this.keyframes.length = this.inputs.length = this.keyframeBytes = 0;
    this.replay = undefined;
    this.addKeyframe();
  }

  /** Goes to the latest keyframe that passes `test`. False, with the emulator untouched, if none does. */
  rewind(test: (keyframe: EmulatorSnapshot) => boolean): boolean {
    const keyframe = this.keyframes.findLast(test);
    return keyframe !== undefined && this.returnTo(keyframe);
  }

  /** Goes to a snapshot that was taken on the way. False if it is older than the history. */
  returnTo(moment: EmulatorSnapshot): boolean {
    const { emulator } = this;
    if (moment.cycles < this.keyframes[0].cycles) return false;
    const untilCycle = this.replay?.untilCycle ?? emulator.cycles;
    const nextInput = this.inputs.findLastIndex(({ cycles }) => cycles <= moment.cycles) + 1;
    this.replay = moment.cycles < untilCycle ? { untilCycle, nextInput } : undefined;
    emulator.restore(moment);
    return true;
  }

  private addKeyframe(): void {
    const { keyframes, inputs, limits } = this;
    const keyframe = this.emulator.snapshot();
    keyframes.push(keyframe);
    this.keyframeBytes += keyframe.bytes;
    while (this.bytes > limits.bytes && keyframes.length > 2) {
      // Dropping the second keyframe loses nothing: replay from the first just takes longer.
      const needsFirst =
        keyframe.steps - keyframes[1].steps < limits.keptSteps && this.keyframeBytes > limits.bytes / 2;
      this.keyframeBytes -= keyframes.splice(needsFirst ? 1 : 0, 1)[0].bytes;
      const stale = inputs.findIndex(({ cycles }) => cycles > keyframes[0].cycles);
      inputs.splice(0, stale < 0 ? inputs.length : stale);
    }
  }
}
