// Whether new code can go in now, so that the run goes on as one of the two builds would and not as a mixture.
import type { CallFrame } from '../machine';
import type { Emulator } from '../system';
import { CodeGraph } from './code-graph';
import { addressesTakenBy, type HeldAddress, StaleAddresses } from './held-addresses';
import type { Program } from './program';

/** The routines from which MIRTOS can call the user's code again. */
const CALLS_BACK = /^(SoftVector|ICALL_|ProcessCommand|WS2812_)/;

export type Obstacle =
  /** The chip is in the middle of work that would change. */
  | {
      readonly kind: 'code';
      readonly address: number;
      /** It is out once `machine.callDepth` is below this. 0 is code that never returns, such as a main loop. */
      readonly depth: number;
    }
  | ({ readonly kind: 'pointer'; readonly depth?: undefined } & HeldAddress);

export class Obstacles {
  private readonly graph: CodeGraph;
  private readonly taken: ReadonlySet<number>;
  private readonly stale: StaleAddresses;

  /** `changed` has the address of each byte of FLASH that would change. */
  constructor(
    private readonly emulator: Emulator,
    private readonly old: Program,
    private readonly next: Program,
    private readonly changed: ReadonlySet<number>,
  ) {
    this.graph = new CodeGraph(emulator.machine);
    this.taken = addressesTakenBy(old);
    this.stale = new StaleAddresses(emulator, old, next, this.taken);
  }

  find(): Obstacle | undefined {
    const { emulator } = this;
    const { machine, bare } = emulator;
    const isUnderWay = machine.callDepth > 0 || emulator.location.kind !== 'system';
    const inCode = isUnderWay ? this.changingRoutine() : undefined;
    if (bare || this.neverReturns()) {
      if (inCode) return bare || inCode.depth > 1 ? inCode : { ...inCode, depth: 0 };
    } else if (isUnderWay && (inCode || this.mayHaveUsedAChange())) {
      // What a call from MIRTOS has worked out so far is in its registers and on its stack, so that call is the unit.
      return { kind: 'code', address: inCode?.address ?? machine.pc, depth: 1 };
    }
    const held = this.stale.find(isUnderWay);
    return held && { kind: 'pointer', ...held };
  }

  /** MIRTOS has called an endless loop. */
  private neverReturns(): boolean {
    const { graph, emulator } = this;
    const [entry, call] = emulator.machine.callStack().reverse() as (CallFrame | undefined)[];
    const ahead = entry ? [...graph.routineFrom([call?.returnAddress ?? emulator.machine.pc])] : [];
    return ahead.length > 0 && ahead.every((address) => graph.successorsOf(address).length > 0);
  }

  /** The outermost routine under way that would change. What it calls is entered afresh. */
  private changingRoutine(): (Obstacle & { kind: 'code' }) | undefined {
    const { machine } = this.emulator;
    const frames = machine.callStack().reverse();
    for (let depth = 0; depth <= frames.length; depth++) {
      const address = frames.at(depth)?.returnAddress ?? machine.pc;
      const starts = depth === 0 ? [address] : [address, frames[depth - 1].target];
      if (this.mayChange(this.graph.routineFrom(starts), /^indirectJump$/)) return { kind: 'code', address, depth };
    }
    return undefined;
  }

  /** If not, the new build would have come from MIRTOS's call to this very state. */
  private mayHaveUsedAChange(): boolean {
    const { graph, emulator, old, next, changed } = this;
    const frames = emulator.machine.callStack().reverse();
    const entry = frames.at(0);
    if ([...old.labels].some(([name, at]) => at === entry?.target && next.labels.get(name) !== at)) return true;
    if (changed.size === 0) return false;
    if (entry?.kind !== 'external' || !old.assembly) return true;
    if ([...changed].some((address) => old.statementAt(address)?.kind === 'data')) return true;

    const ways = frames.map(({ target }, index) =>
      graph.wayBetween(target, frames.at(index + 1)?.callSite ?? emulator.machine.pc),
    );
    if (!ways.every((way) => way !== undefined)) return true;
    const passed = ways.flatMap((way) => [...way]);
    const used = new Set([
      ...passed,
      ...graph.codeFrom(
        [...passed.flatMap((at) => graph.calleesOf(at)), ...this.taken].filter((at) => !old.isData(at)),
      ),
    ]);
    const wentElsewhere = emulator.routines.some(
      ({ name, address, body }) => used.has(address) && (body !== undefined || CALLS_BACK.test(name)),
    );
    return wentElsewhere || this.mayChange(used, /^indirect/);
  }

  /** `unknownFlows` are those of instructions that could lead anywhere. */
  private mayChange(code: ReadonlySet<number>, unknownFlows: RegExp): boolean {
    const { graph, changed } = this;
    if (changed.size === 0) return false;
    return [...code].some((address) => {
      for (let offset = 0; offset < graph.sizeAt(address); offset++) if (changed.has(address + offset)) return true;
      return unknownFlows.test(graph.instructionAt(address)?.form.flow ?? '');
    });
  }
}
