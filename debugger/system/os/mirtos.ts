import type { SystemVariable } from '../../../core/mirtos';
import type { CallFrame, Stop } from '../../machine';
import { type Firmware, type Hardware, LIMIT, SETTLED } from '../firmware';
import type {
  EmulatorStop,
  BoundRoutine,
  HookPointer,
  Location,
  MemoryRange,
  PixelFrame,
  ProgramChange,
  RunLimits,
} from '../types';
import { bind, type Bindings } from './bindings';
import { boot, reboot } from './boot';
import { serviceInterrupts } from './clock';
import { explainFault } from './explain';
import { programMemories } from './factory';
import { hookPointers, moveHooks, systemRanges } from './hook-pointers';
import { checkDeadline, checkReturn, HOOK_NAMES, leaveHook, repairAfterHook } from './hooks';
import { eachMainAddress, PASS_CYCLES, promptIsBack, resumePass, startPass } from './main-loop';
import { noteBlankRead } from './memories';
import { AGENTS, Os } from './os';
import { RepeatedPasses } from './repeated-passes';
import { scriptPending } from './scripts';
import { receivedBytes, send } from './serial';
import { OsState } from './state';
import { surprisesOf } from './surprises';
import { BODY_RETURN, leaveBodies, SystemCall } from './system-calls';
import { hasCallableTask } from './tasks';
import { findTraps, type Trap } from './traps';

interface Saved {
  readonly state: OsState;
  readonly entryRegisters: Uint8Array;
  readonly bindings: Bindings;
  readonly traps: ReadonlyMap<number, Trap>;
}

/** Takes turns between the user's instructions and the model of MIRTOS. */
export class Mirtos implements Firmware {
  private readonly os: Os;
  private readonly repeats: RepeatedPasses;
  private traps: ReadonlyMap<number, Trap> = new Map();
  /** The return that is about to be handled has had its fault reported. */
  private returnReported = false;

  constructor(hardware: Hardware) {
    const os = (this.os = new Os(hardware));
    this.repeats = new RepeatedPasses(os);
    programMemories(os);
    boot(os);
    os.state.pendingCall = os.setup.call;
    this.useTraps(findTraps(os));
    os.machine.onBlankRead = (address) => noteBlankRead(os, address);
    os.machine.onSerialByte = (byte, usart) => {
      if (usart === 0) hardware.listeners.onOutput?.(String.fromCharCode(byte));
    };
  }

  get steps(): number {
    return this.os.steps;
  }

  get settled(): boolean {
    const { os } = this;
    if (!os.hardware.typist.finished) return false;
    return os.state.hook === undefined ? promptIsBack(os) : os.state.wantsInput;
  }

  get idle(): boolean {
    const { os } = this;
    const scheduled = eachMainAddress(os) !== undefined || hasCallableTask(os) || scriptPending(os);
    return os.state.hook === undefined && this.settled && !scheduled;
  }

  get stalled(): boolean {
    return this.os.machine.cycles < this.os.state.stalledUntil;
  }

  get location(): Location {
    const { machine, bindings } = this.os;
    const trap = this.traps.get(machine.pc);
    if (trap instanceof SystemCall) return { kind: 'routine', name: trap.name, routine: trap.routine };
    if (trap === BODY_RETURN) return { kind: 'user' };
    return { kind: trap || Object.values(bindings.places).includes(machine.pc) ? 'system' : 'user' };
  }

  get routines(): readonly BoundRoutine[] {
    return this.os.bindings.routines;
  }

  get variables(): readonly SystemVariable[] {
    const { bindings, uVarsBytes } = this.os;
    return bindings.variables.map((each) => (each.name === 'uVars.B' ? { ...each, size: uVarsBytes } : each));
  }

  get pixels(): PixelFrame | undefined {
    return this.os.state.pixels;
  }

  get dumpRegFlags(): number {
    return this.os.data[this.os.at.bDumpRegFlags];
  }

  get hooks(): readonly HookPointer[] {
    return hookPointers(this.os);
  }

  get systemRanges(): readonly MemoryRange[] {
    return systemRanges(this.os);
  }

  get surprises(): readonly string[] {
    return surprisesOf(this.os);
  }

  get inputWaiting(): boolean {
    return this.os.state.incoming !== '' || receivedBytes(this.os) > 0;
  }

  run({ untilCycle = Infinity, untilStep = Infinity, untilSettled = false }: RunLimits): EmulatorStop {
    const { os } = this;
    const { machine } = os;
    this.repeats.startOver();
    for (;;) {
      const waiting = this.report(machine.takeStop());
      if (waiting) return waiting;
      const { fault } = os;
      if (fault) {
        os.fault = undefined;
        return { kind: 'fault', fault };
      }
      if (untilSettled && this.settled) return SETTLED;
      if (machine.cycles >= untilCycle) return LIMIT;
      const stop = this.advance(untilCycle, untilStep);
      // Before any stop too, so that a state never depends on where the runs before it ended.
      if (machine.cycles >= os.state.nextTick || machine.cycles >= os.state.nextByteAt) {
        serviceInterrupts(os);
        this.repeats.startOver();
        if (os.state.nextTick - os.cyclesPerMs > os.state.stalledUntil) checkDeadline(os);
      }
      if (os.flashChanged) this.useTraps(findTraps(os));
      if (stop?.kind === 'watchpoint') return { ...stop, hits: [...stop.hits, ...machine.takeHits()] };
      if (stop) return stop;
    }
  }

  /** Does one thing: lets time pass, or runs a piece of MIRTOS, or runs user code up to the next event. */
  private advance(untilCycle: number, untilStep: number): EmulatorStop | undefined {
    const { os } = this;
    const { machine, state } = os;
    const { places } = os.bindings;
    const { pc, cycles } = machine;
    const busyUntil = machine.sleeping
      ? state.nextTick
      : Math.max(state.stalledUntil, pc === places.mainLoop ? state.nextPass : 0);
    // Ticks are made up for all at once, unless a watchpoint may want to stop at one of them.
    const nextTick = machine.hasWatchpoints ? state.nextTick : Infinity;
    if (cycles < busyUntil) return void machine.idle(Math.min(busyUntil, untilCycle, state.nextByteAt, nextTick));

    machine.agent = AGENTS.mainLoop;
    if (pc === places.mainLoop && state.hook === undefined) {
      this.repeats.skip(untilCycle, untilStep);
      startPass(os);
      // The run loop would come to the same, but this is the path that every pass takes.
      if (os.state.hook === 'each-main' && !this.stalled) return this.runUserCode(untilCycle, untilStep);
    } else if (pc === places.mainLoop || pc === places.hookReturn) return void this.returnFromHook();
    else {
      const trap = this.traps.get(pc);
      if (typeof trap !== 'function') return this.steps >= untilStep ? LIMIT : this.runUserCode(untilCycle, untilStep);
      this.repeats.interrupt();
      trap(os);
      leaveBodies(os);
    }
    // Every piece of work takes time, so that no two states have the same step and cycle.
    if (machine.cycles === cycles) os.spend(1);
    return undefined;
  }

  /** Goes on through system routines, for as long as nothing else needs attention. */
  private runUserCode(untilCycle: number, untilStep: number): EmulatorStop | undefined {
    const { os } = this;
    const { machine, state } = os;
    for (;;) {
      const stop = machine.run(Math.min(untilCycle, state.nextTick, state.nextByteAt), untilStep - state.routineSteps);
      if (stop.kind !== 'trap') return this.report(stop);
      machine.agent = AGENTS.mainLoop;
      if (machine.pc === os.bindings.places.hookReturn) return void this.returnFromHook();
      const { pc } = machine;
      const trap = this.traps.get(pc);
      if (typeof trap !== 'object') return undefined;
      trap.run(os);
      if (!trap.isRepeatable || state.unanswered) this.repeats.interrupt();
      const reason = this.report(machine.takeStop(), trap.name);
      if (trap === BODY_RETURN && reason?.kind === 'fault')
        return { ...reason, fault: { ...reason.fault, address: pc } };
      if (reason || os.fault || os.state !== state || state.wantsInput || this.stalled) return reason;
    }
  }

  /** A broken rule is reported first, with the registers as user code left them, and put right on the next run. */
  private returnFromHook(): void {
    const { os } = this;
    const hook = os.state.hook ?? 'call';
    if (this.returnReported || checkReturn(os, hook)) {
      this.returnReported = os.fault !== undefined;
      if (this.returnReported) return;
      repairAfterHook(os);
    }
    leaveHook(os);
    resumePass(os, hook);
    os.spend(1);
  }

  private report(stop: Stop | undefined, routine?: string): EmulatorStop | undefined {
    switch (stop?.kind) {
      case 'breakpoint':
      case 'watchpoint':
      case 'break':
      case 'returned':
        return stop;
      case 'fault':
        return { kind: 'fault', fault: explainFault(this.os, stop.fault, routine) };
      case 'reset':
        this.repeats.interrupt();
        return void reboot(this.os, 'watchdog');
      default:
        return undefined;
    }
  }

  private useTraps(traps: ReadonlyMap<number, Trap>): void {
    const { machine, bindings } = this.os;
    this.os.flashChanged = false;
    this.traps = traps;
    machine.setTraps([...traps.keys(), ...Object.values(bindings.places)]);
  }

  send(text: string): void {
    send(this.os, text);
  }

  expectLine(): void {
    const { state, machine } = this.os;
    state.nextPass = Math.min(state.nextPass, machine.cycles + PASS_CYCLES);
  }

  callerOf({ returnAddress }: CallFrame): string | undefined {
    const { bindings, state } = this.os;
    if (returnAddress === bindings.places.icallReturn) return 'ICALL_IfValid';
    if (returnAddress === bindings.places.pixelReturn) return 'WS2812 extension hook';
    if (returnAddress === bindings.places.nestedExtensionReturn || returnAddress === bindings.places.nestedCallReturn)
      return 'ProcessCommand';
    return state.hook && `MIRTOS ${HOOK_NAMES[state.hook]}`;
  }

  noteEdit(registers: number, flags: number): void {
    const { state } = this.os;
    if (!state.unanswered) return;
    const { edited } = state.unanswered;
    state.unanswered = {
      ...state.unanswered,
      edited: { registers: edited.registers | registers, flags: edited.flags | flags },
    };
  }

  followProgram(follow: ProgramChange['follow']): void {
    const { os } = this;
    os.bindings = bind(os.setup);
    moveHooks(os, follow);
    this.useTraps(findTraps(os));
  }

  reboot(): void {
    reboot(this.os, 'call');
  }

  snapshot(): Saved {
    const { state, entryRegisters, bindings } = this.os;
    return { state: { ...state }, entryRegisters: entryRegisters.slice(), bindings, traps: this.traps };
  }

  restore({ state, entryRegisters, bindings, traps }: Saved): void {
    const { os } = this;
    os.bindings = bindings;
    os.state = Object.assign(new OsState(), state);
    os.entryRegisters.set(entryRegisters);
    os.fault = undefined;
    this.returnReported = false;
    if (traps !== this.traps) this.useTraps(traps);
  }
}
