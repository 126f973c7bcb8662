// Follows every path through one routine until what is known at each node stops changing.
import type { Assembly, InstructionStatement } from '../../assembler';
import { CHIPS } from '../../avr/chips';
import { Flag, flagsWritten, registersWritten, targetOf } from '../../avr/instructions';
import { applyEffect, passArgument, passSystemArguments, popAll, pushAll } from './calls';
import { type Effect, UNKNOWN_EFFECT, WILD_EFFECT } from './effect';
import type { Exit, FlowEvent } from './events';
import { endOf, type Graph, missesOnlyItsPort, NONE, reservesStack, statementAtOrBelow } from './graph';
import { type Outside, type OutsideRoutine, SOFT_VECTOR } from './outside';
import type { SkipEdges } from './paired-skips';
import type { FlowRoutine, Routines } from './routines';
import { Z, ZERO_FLAG, ZERO_REGISTER } from './slots';
import { State } from './state';
import { conditionOf, step } from './step';
import { Tracker } from './tracker';
import { constant, constantOf, entryValue, NOT_KNOWN, UNKNOWN } from './values';
import { type Splitting, Worklist } from './worklist';

/** What all the walks of a program share. */
export interface WalkContext {
  readonly assembly: Assembly;
  readonly graph: Graph;
  readonly routines: Routines;
  readonly outside: Outside;
  readonly uVars: number;
  /** Not 0 where paths may meet: 1 if a single branch, skip or jump leads there, and 2 if more may. */
  readonly meets: Uint8Array;
  readonly pairedSkips: ReadonlyMap<number, SkipEdges>;
  /** Of the routines walked so far, by their first node. */
  readonly effects: Map<number, Effect>;
  readonly outsideAt: Map<number, OutsideRoutine>;
  effectOutside(routine: OutsideRoutine): Effect;
  /** Instructions that may yet be walked, which keeps the time linear whatever the program. */
  budget: number;
}

/** In instructions, from the one that sets a flag to the branch on it. */
const FURTHEST_TEST = 16;

export class Walk {
  readonly tracker: Tracker;
  readonly worklist: Worklist;

  constructor(
    private readonly context: WalkContext,
    private readonly routine: FlowRoutine,
    private readonly splitting: Splitting,
  ) {
    this.tracker = new Tracker(context.uVars);
    this.worklist = new Worklist(context.routines.order, splitting);
  }

  /** Undefined if the budget ran out. */
  run(): FlowEvent[] | undefined {
    const { worklist, tracker, context } = this;
    worklist.reach(this.routine.node, this.routine.node, new State(), false);
    for (let visit = worklist.take(); visit; visit = worklist.take()) {
      if (context.budget < 0) return undefined;
      tracker.events = visit.events = [];
      this.walkFrom(visit.node, visit.state.copy());
    }
    const events: FlowEvent[] = [];
    for (const visit of worklist.visits) for (const event of visit.events) events.push(event);
    return events;
  }

  private walkFrom(start: number, state: State): void {
    const { context } = this;
    const { instructions, next, damaged } = context.graph;
    for (let node = start; ; node++) {
      context.budget--;
      const statement = instructions[node];
      if (damaged[node]) state.forget();
      if (statement.valid || missesOnlyItsPort(statement)) {
        step(this.tracker, state, statement, node);
        if (statement.form.flow !== 'next' && !this.transfer(state, statement, node)) return;
      } else if (statement.form.flow === 'jump' || next[node] === NONE) {
        return this.exit(state, node, 'unknown');
      }
      if (next[node] === NONE) return this.runOff(state, node, endOf(statement));
      if (context.meets[node + 1]) return this.goTo(state, node, node + 1, false);
    }
  }

  /** Follows the edges other than the one to the next instruction, and tells whether that one can be taken. */
  private transfer(state: State, statement: InstructionStatement, node: number): boolean {
    switch (statement.form.flow) {
      case 'branch':
        return this.branch(state, statement, node);
      case 'skip':
        return this.skip(state, node);
      case 'jump':
        this.jump(state, statement, node, false);
        return false;
      case 'call':
        return this.call(state, statement, node);
      case 'indirectCall':
        return this.returnFrom(state, UNKNOWN_EFFECT, node);
      default:
        this.exit(state, node, statement.form.flow === 'return' ? 'return' : 'unknown');
        return false;
    }
  }

  private skip(state: State, node: number): boolean {
    const { next, target, instructions } = this.context.graph;
    const paired = this.context.pairedSkips.get(node);
    const taken = paired ? paired.taken : target[node];
    if (taken === NONE && next[node] !== NONE) this.runOff(state.copy(), node + 1, endOf(instructions[node + 1]));
    else if (taken !== NONE && taken !== undefined) this.goTo(state, node, taken, true);
    return paired?.goesOn ?? true;
  }

  private branch(state: State, statement: InstructionStatement, node: number): boolean {
    const { slot, takenIf } = conditionOf(statement);
    const known = constantOf(state.slots[slot]);
    const tested = slot === ZERO_FLAG && this.testsZeroRegister(state, node);
    if (known === NOT_KNOWN || known === takenIf) {
      const taken = tested ? state.copy() : state;
      if (tested && takenIf === 1) this.tracker.write(taken, ZERO_REGISTER, constant(0), node);
      taken.slots[slot] = constant(takenIf);
      this.jump(taken, statement, node, true);
    }
    if (tested && takenIf === 0) this.tracker.write(state, ZERO_REGISTER, constant(0), node);
    state.slots[slot] = constant(1 - takenIf);
    return known !== takenIf;
  }

  /** Whether the zero flag at a branch tells that R1, borrowed as a counter, is zero again. */
  private testsZeroRegister(state: State, branch: number): boolean {
    const { graph, meets } = this.context;
    if (state.slots[ZERO_REGISTER] === entryValue(ZERO_REGISTER)) return false;
    for (let node = branch - 1; node >= 0 && !meets[node + 1] && branch - node <= FURTHEST_TEST; node--) {
      const statement = graph.instructions[node];
      const writesIt = (registersWritten(statement) & (1 << ZERO_REGISTER)) !== 0;
      const { mnemonic, flow } = statement.form;
      if (flagsWritten(statement) & Flag.Z)
        return writesIt || (statement.values[0] === ZERO_REGISTER && /^(?:TST|AND|OR)$/.test(mnemonic));
      if (writesIt || (flow !== 'next' && flow !== 'branch')) return false;
    }
    return false;
  }

  private jump(state: State, statement: InstructionStatement, node: number, isShared: boolean): void {
    const { graph, routines, outside } = this.context;
    const to = graph.target[node];
    const wrapped = to === NONE ? undefined : routines.at[to]?.wraps;
    if (to !== NONE && wrapped?.system?.enteredBy !== 'call') return this.goTo(state, node, to, isShared);
    const own = isShared ? state.copy() : state;
    if (!wrapped && this.leadsOffTheCode(own, statement, node)) return;
    const routine = this.dispatch(own, wrapped ?? outside.targetOf(statement), node);
    if (routine.system?.enteredBy === 'call') return this.wrongEntry(own, routine, node);
    if (routine.isExtension) return this.exit(own, node, 'chain');
    if (routine.system?.enteredBy === 'jump') {
      popAll(own, node);
      return this.exit(own, node, 'pop-all');
    }
    const effect = this.enterOutside(own, routine, node);
    applyEffect(this.tracker, own, effect, node, false);
    this.exit(own, node, effect === UNKNOWN_EFFECT || effect === WILD_EFFECT ? 'unknown' : 'tail-call');
  }

  private call(state: State, statement: InstructionStatement, node: number): boolean {
    const { assembly, graph, routines, outside, effects } = this.context;
    const to = graph.target[node];
    const wrapped = to === NONE ? undefined : routines.at[to]?.wraps;
    if (to !== NONE && this.splitting.byZeroFlag)
      this.tracker.events.push({ kind: 'extension-call', node, slots: state.slots.slice() });
    if (to !== NONE && !wrapped) return this.returnFrom(state, effects.get(to) ?? UNKNOWN_EFFECT, node);
    if (reservesStack(assembly, statement)) {
      for (let byte = 0; byte < CHIPS[assembly.mcu].returnAddressBytes; byte++) state.push(UNKNOWN, node, NONE);
      return true;
    }
    if (!wrapped && this.leadsOffTheCode(state, statement, node)) return false;
    if (wrapped && graph.instructions[to].form.flow === 'next') state.set(Z, UNKNOWN, node);
    const routine = this.dispatch(state, wrapped ?? outside.targetOf(statement), node);
    if (routine.system?.enteredBy === 'jump') {
      this.wrongEntry(state, routine, node);
      return false;
    }
    if (routine.system?.enteredBy !== 'call')
      return this.returnFrom(state, this.enterOutside(state, routine, node), node);
    pushAll(state, node);
    return true;
  }

  /** Looks through SoftVector. It stays SoftVector if the index is not known. */
  private dispatch(state: State, routine: OutsideRoutine, node: number): OutsideRoutine {
    let found = routine;
    if (routine === SOFT_VECTOR) {
      passArgument(this.tracker, state, { slot: Z, usedAs: Z, node: NONE, argumentOf: routine.name }, node);
      found = this.context.outside.atIndex(constantOf(state.slots[Z])) ?? routine;
    }
    this.context.outsideAt.set(node, found);
    return found;
  }

  private enterOutside(state: State, routine: OutsideRoutine, node: number): Effect {
    if (routine.system) passSystemArguments(this.context.assembly, this.tracker, state, routine.system, node);
    return this.context.effectOutside(routine);
  }

  private returnFrom(state: State, effect: Effect, node: number): boolean {
    applyEffect(this.tracker, state, effect, node, this.splitting.byZeroFlag);
    if (effect.returns === 'perhaps' && this.context.graph.next[node] === NONE) {
      this.exit(state, node, 'unknown');
      return false;
    }
    return effect.returns !== 'never';
  }

  /** Entering another routine with nothing on the stack is a tail call, for which its summary will do. */
  private goTo(state: State, from: number, to: number, isShared: boolean): void {
    const effect = state.depth === 0 && !this.splitting.byZeroFlag ? this.context.effects.get(to) : undefined;
    if (!effect || effect.losesStack) return this.worklist.reach(from, to, state, isShared);
    const own = isShared ? state.copy() : state;
    applyEffect(this.tracker, own, effect, from, false);
    if (effect.returns !== 'never') this.exit(own, from, 'tail-call');
  }

  /** The target is in this program's data, or is a label after the end of its code. */
  private leadsOffTheCode(state: State, statement: InstructionStatement, node: number): boolean {
    const address = targetOf(statement) ?? 0;
    const below = statementAtOrBelow(this.context.graph, address);
    if (!below || address === 0 || address > endOf(below)) return false;
    const isOwnLabel = statement.operands.at(-1)?.symbols.some(({ kind }) => kind !== 'constant');
    if (address === endOf(below) ? !isOwnLabel : below.kind === 'instruction') return false;
    this.runOff(state, node, address);
    return true;
  }

  private wrongEntry(state: State, routine: OutsideRoutine, node: number): void {
    this.tracker.events.push({ kind: 'wrong-entry', node, routine });
    this.exit(state, node, 'unknown');
  }

  private runOff(state: State, node: number, address: number): void {
    this.tracker.events.push({ kind: 'run-off', node, address });
    this.exit(state, node, 'unknown');
  }

  private exit(state: State, node: number, how: Exit['how']): void {
    this.tracker.events.push({ kind: 'exit', node, how, state });
  }
}
