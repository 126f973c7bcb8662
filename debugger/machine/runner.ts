import { FrameKind } from './call-stack';
import { cannotPush, checkedStep } from './cpu/checked-step';
import { createInterpreter, type Interpreter } from './cpu/interpreter';
import { Op } from './cpu/operations';
import { Mark } from './cpu/program';
import { At, Sreg } from './cpu/registers';
import type { Internals } from './internals';
import { followRegisters, registersOfInterest } from './register-traffic';
import type { Agent, Stop } from './types';

const LIMIT: Stop = { kind: 'limit' };
const TRAP: Stop = { kind: 'trap' };
const BREAKPOINT: Stop = { kind: 'breakpoint' };
const SLEEP: Stop = { kind: 'sleep' };
const INTERRUPT_ENTRY: Agent = { kind: 'interrupt-entry' };

/** In cycles. V8 switches to code that it has optimized only between bursts. */
const LONGEST_BURST = 4000;

/**
 * The run loop. Events fire, and interrupts are entered, at the first instruction boundary at which they are due,
 * wherever a run was cut: that is what makes the result independent of the limits.
 */
export class Runner {
  private readonly interpret: Interpreter;

  constructor(private readonly internals: Internals) {
    this.interpret = createInterpreter(internals);
  }

  run(untilCycle: number, untilInstruction: number): Stop {
    const { core, bus, program, stops, peripherals } = this.internals;
    bus.agent = undefined;
    for (;;) {
      if (core.nextEventCycle <= core.cycles) core.runDueEvents();
      if (stops.waiting.length > 0) return stops.take()!;
      if (core.cycles >= untilCycle || core.instructions >= untilInstruction) return LIMIT;

      const requested = core.nextInterrupt >= 0 && core.interruptsEnabled;
      if (requested && core.interruptsHeldAt !== core.instructions && (!core.sleeping || peripherals.sleep.isWoken)) {
        this.enterInterrupt();
        continue;
      }
      if (core.sleeping) {
        if (Math.min(untilCycle, core.nextEventCycle) === Infinity) return SLEEP;
        core.cycles = Math.min(Math.ceil(untilCycle), core.nextEventCycle);
        continue;
      }

      const marks = program.marks[core.pc];
      if (marks & Mark.Breakpoint) {
        // A condition may read the clock, so a lap that asks one is never skipped.
        core.sideEffects++;
        if (program.conditionHolds(core.pc) && stops.pass('breakpoint')) return BREAKPOINT;
      }
      if (marks & Mark.Trap) return TRAP;
      const decoded = program.decodedAt(core.pc);
      const interest = registersOfInterest(this.internals);
      if (program.touches[core.pc] & interest) {
        followRegisters(this.internals, this.executeOne);
        continue;
      }
      // An instruction takes at least a cycle, so a budget of cycles never passes the instruction limit.
      const cycles = Math.min(untilCycle, core.nextUrgentCycle) - core.cycles;
      const budget = requested ? 1 : Math.min(cycles, untilInstruction - core.instructions, LONGEST_BURST);
      this.execute(decoded, budget | 0, interest);
    }
  }

  idle(untilCycle: number): void {
    const { core, peripherals } = this.internals;
    const { resets } = peripherals;
    while (core.nextEventCycle <= untilCycle) {
      core.cycles = Math.max(core.cycles, core.nextEventCycle);
      core.runDueEvents();
      if (peripherals.resets !== resets) return;
      peripherals.skipRepeats(untilCycle);
    }
    core.cycles = Math.max(core.cycles, untilCycle);
  }

  private execute(decoded: number, budget: number, interest: number): void {
    if (interest === 0 && this.internals.profiler.profile === undefined) this.runByTurns(decoded, budget);
    else if (!this.interpret(decoded, budget, interest)) checkedStep(this.internals, decoded);
  }

  /**
   * Translated code, and the interpreter wherever that stops short, up to an instruction that needs checks. Neither can
   * add an event or let an interrupt in, so the run loop has nothing to see to between them.
   */
  private runByTurns(first: number, budget: number): void {
    const { core, program, translator } = this.internals;
    const start = core.instructions;
    for (let left = budget; (left -= translator.run(left)) > 0;) {
      const { pc, cycles, instructions } = core;
      const decoded = instructions === start ? first : program.code[pc];
      if (decoded === Op.Unknown) return;
      if (!this.interpret(decoded, left, 0)) {
        // Events that have been left to wait come first.
        if (core.nextEventCycle > cycles) checkedStep(this.internals, decoded);
        return;
      }
      translator.noteInterpreted(pc, core.instructions - instructions);
      if ((left -= (core.cycles - cycles) | 0) <= 0) return;
    }
  }

  private readonly executeOne = (): void =>
    this.execute(this.internals.program.decodedAt(this.internals.core.pc), 1, 0);

  private enterInterrupt(): void {
    const { core, bus, chip, transfers, peripherals, profiler } = this.internals;
    if (cannotPush(this.internals, chip.returnAddressBytes)) return;
    const interrupt = core.requests[core.nextInterrupt]!;
    const vector = peripherals.selfProgramming.vectorBase + interrupt.address;
    // Waking takes as long again as entering.
    const cycles = (2 + chip.returnAddressBytes) * (core.sleeping ? 2 : 1);
    if (core.sleeping) peripherals.sleep.end();
    bus.agent = INTERRUPT_ENTRY;
    transfers.call(FrameKind.Interrupt, vector, core.pc);
    bus.agent = undefined;
    if (interrupt.acknowledge) interrupt.acknowledge();
    else if (!interrupt.constant) core.clearInterrupt(interrupt);
    core.data[At.Sreg] &= ~Sreg.I;
    core.cycles += cycles;
    core.instructions++;
    core.place(vector);
    profiler.countInterrupt(vector, cycles);
  }
}
