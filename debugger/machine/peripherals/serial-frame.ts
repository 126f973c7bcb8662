import type { Burst } from './wave';

export interface FrameFormat {
  /** 5 to 9. */
  readonly dataBits: number;
  readonly parity: 'none' | 'even' | 'odd';
  readonly stopBits: number;
  readonly bitCycles: number;
}

/** What went wrong with a received word, above its nine bits. */
export const enum Flaw {
  NoStopBit = 0x200,
  WrongParity = 0x400,
}

/** Where the first stop bit is, counting the start bit as 0. */
export function stopBitOf({ dataBits, parity }: FrameFormat): number {
  return 1 + dataBits + (parity === 'none' ? 0 : 1);
}

export function dataOf(word: number, { dataBits }: FrameFormat): number {
  return word & ((1 << dataBits) - 1);
}

/** The levels on the line, the first in bit 0. All above the frame are high, as an idle line is. */
function levelsOf(word: number, format: FrameFormat): number {
  const data = dataOf(word, format);
  const levels = (data << 1) | (-1 << stopBitOf(format));
  if (format.parity === 'none') return levels;
  let parity = format.parity === 'odd' ? 1 : 0;
  for (let left = data; left !== 0; left >>= 1) parity ^= left & 1;
  return levels | (parity << (1 + format.dataBits));
}

/** The word that these levels stand for, with its flaws. */
export function wordOf(levels: number, format: FrameFormat): number {
  const data = dataOf(levels >> 1, format);
  const wrong = levels ^ levelsOf(data, format);
  const stopBit = 1 << stopBitOf(format);
  return data | (wrong & stopBit ? Flaw.NoStopBit : 0) | (wrong & (stopBit - 1) ? Flaw.WrongParity : 0);
}

/** `count` frames, one straight after the other. */
export function frames(count: number, wordAt: (index: number) => number, format: FrameFormat): Burst {
  const bits = stopBitOf(format) + format.stopBits;
  const steps = count * bits;
  return {
    steps,
    stepCycles: format.bitCycles,
    levelAt: (step) => (step === steps ? 1 : (levelsOf(wordAt(Math.floor(step / bits)), format) >> (step % bits)) & 1),
  };
}

/** The frames of one format. Each is made once, so that a byte makes no garbage. */
export class Framer {
  readonly frameCycles: number;
  private readonly known: (Burst | undefined)[] = new Array(1 << 9);

  constructor(readonly format: FrameFormat) {
    this.frameCycles = (stopBitOf(format) + format.stopBits) * format.bitCycles;
  }

  frameOf(word: number): Burst {
    return this.known[word] ?? this.learn(word);
  }

  private learn(word: number): Burst {
    const { format } = this;
    const levels = levelsOf(word, format);
    const steps = stopBitOf(format) + format.stopBits;
    return (this.known[word] = { steps, stepCycles: format.bitCycles, levelAt: (step) => (levels >> step) & 1 });
  }
}
