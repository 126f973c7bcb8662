import { messageOf } from '../../../core/errors';
import { type Expressions, formatValue } from '../../expressions';
import { errors } from '../errors';

/** What a user can attach to any breakpoint. */
export interface TriggerText {
  readonly condition?: string;
  readonly hitCondition?: string;
  readonly logMessage?: string;
}

const COMPARISONS: Readonly<Record<string, (hit: number, count: number) => boolean>> = {
  '': (hit, count) => hit === count,
  '=': (hit, count) => hit === count,
  '==': (hit, count) => hit === count,
  '!=': (hit, count) => hit !== count,
  '>': (hit, count) => hit > count,
  '>=': (hit, count) => hit >= count,
  '<': (hit, count) => hit < count,
  '<=': (hit, count) => hit <= count,
  '%': (hit, count) => hit % count === 0,
};

/** The times of this many hits are kept, so that counts are right again after going back. */
const REMEMBERED_HITS = 1 << 20;

function compileHitCondition(text: string): (hit: number) => boolean {
  const match = /^\s*([!=<>]=|[=<>%]|)\s*(\d+|0x[\da-f]+)\s*$/i.exec(text);
  if (!match || (match[1] === '%' && Number(match[2]) === 0)) throw errors.badHitCondition(text);
  return (hit) => COMPARISONS[match[1]](hit, Number(match[2]));
}

function compileMessage(text: string, expressions: Expressions): () => string {
  const parts = text.split(/\{([^{}]+)\}/).map((part, index) => {
    if (index % 2 === 0) return () => part;
    const [read, form] = [expressions.compile(part), expressions.formOf(part)];
    return () => {
      try {
        return formatValue(read(), form);
      } catch (error) {
        return `<${messageOf(error)}>`;
      }
    };
  });
  return () => parts.map((part) => part()).join('');
}

/** A breakpoint's condition, then its hit count, then its message: each applies only if the one before has passed. */
export class Trigger {
  /** Present on a logpoint, which never stops. */
  readonly message: (() => string) | undefined;
  private readonly condition: (() => number) | undefined;
  private readonly isWanted: ((hit: number) => boolean) | undefined;
  /** The cycle of each hit, ascending. */
  private readonly hits: number[] = [];
  private forgottenHits = 0;

  constructor(
    { condition, hitCondition, logMessage }: TriggerText,
    readonly expressions: Expressions,
  ) {
    this.condition = condition === undefined ? undefined : expressions.compile(condition);
    this.isWanted = hitCondition === undefined ? undefined : compileHitCondition(hitCondition);
    this.message = logMessage === undefined ? undefined : compileMessage(logMessage, expressions);
  }

  /** Whether a hit now is worth a stop of the chip. It counts nothing, and leaves an error for `fires` to find. */
  readonly mayFire = (): boolean => {
    try {
      return this.condition?.() !== 0;
    } catch {
      return true;
    }
  };

  /** Counts a hit, once for each moment. Throws if the condition cannot be worked out. */
  fires(cycle: number): boolean {
    if (this.condition?.() === 0) return false;
    if (!this.isWanted) return true;
    if (this.hits.length === 2 * REMEMBERED_HITS) this.forgottenHits += this.hits.splice(0, REMEMBERED_HITS).length;
    if (this.hits.at(-1) !== cycle) this.hits.push(cycle);
    return this.isWanted(this.forgottenHits + this.hits.length);
  }

  /** Whether it fires at a moment that is being replayed. A hit that was never counted has no number to match. */
  fired(cycle: number): boolean {
    if (!this.isWanted) return this.condition?.() !== 0;
    const earlier = this.hitsUpTo(cycle);
    return this.hits[earlier - 1] === cycle && this.isWanted(this.forgottenHits + earlier);
  }

  forgetHitsAfter(cycle: number): void {
    this.hits.length = this.hitsUpTo(cycle);
  }

  private hitsUpTo(cycle: number): number {
    let [low, high] = [0, this.hits.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.hits[middle] <= cycle) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
