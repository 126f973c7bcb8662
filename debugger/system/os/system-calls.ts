import { parseRegisterSet, type Routine, SCRATCH, TABLE_ENTRIES } from '../../../core/mirtos';
import { EXTRA_ROUTINES_FILE } from '../../../core/routines';
import type { Agent } from '../../machine';
import { IMPLEMENTATIONS, REPEATABLE } from '../routines';
import type { Implementation } from '../routines/implementation';
import type { BoundRoutine } from '../types';
import { checkDeadline } from './hooks';
import { masksOf, scramble } from './junk';
import type { Os } from './os';
import type { Masks } from './state';

/** What a routine takes, besides any waiting. A board's figures are unknown. */
const ROUTINE_CYCLES = 32;

const NO_REGISTERS = parseRegisterSet('');

function parameterMasks(parameters: Routine['passed'] = []): Masks {
  return masksOf({
    registers: parameters.flatMap(({ registers }) => registers),
    flags: parameters.flatMap(({ flag }) => flag ?? []),
  });
}

function without(masks: Masks, others: Masks): Masks {
  return { registers: masks.registers & ~others.registers, flags: masks.flags & ~others.flags };
}

/** After a return, scrambles what the contract of each body that has ended allows. */
export function leaveBodies(os: Os): void {
  const { state, machine } = os;
  for (let body = state.bodies.at(-1); body && body.sp < machine.sp; body = state.bodies.at(-1)) {
    state.bodies = state.bodies.slice(0, -1);
    if (machine.sp === body.sp + machine.chip.returnAddressBytes) scramble(os, body.clobbered, body.name);
  }
}

/** A RET in ExtraRoutines.Asm. The model carries it out, so that it sees a body end with nothing added to the stack. */
export const BODY_RETURN = {
  name: undefined,
  isRepeatable: false,
  run(os: Os): void {
    os.state.routineSteps++;
    os.machine.agent = undefined;
    os.machine.return();
    os.spend(2 + os.machine.chip.returnAddressBytes);
    leaveBodies(os);
  },
};

/** A system routine, held to its contract. */
export class SystemCall {
  readonly name: string;
  readonly routine: Routine | undefined;
  readonly isRepeatable: boolean;
  private readonly agent: Agent;
  private readonly implementation: Implementation;
  private readonly passed: Masks;
  private readonly returned: Masks;
  private readonly clobbered: Masks;

  constructor({ name, routine, body }: BoundRoutine) {
    this.name = name;
    this.routine = routine;
    this.agent = { kind: 'routine', name };
    this.isRepeatable = REPEATABLE.has(name) && body === undefined;
    this.passed = parameterMasks(routine?.passed);
    this.returned = parameterMasks(routine?.returns);
    this.clobbered = masksOf(routine?.clobbers ?? NO_REGISTERS);
    if (body !== undefined) this.implementation = (os) => this.enterBody(os, body);
    else if (name === 'SoftVector') this.implementation = (os) => this.dispatch(os);
    else if (Object.hasOwn(IMPLEMENTATIONS, name)) this.implementation = IMPLEMENTATIONS[name];
    else this.implementation = (os) => this.standIn(os, `The system routine ${name} is not modelled.`);
  }

  /** One step: the routine's work, its time, and its return. */
  run(os: Os): void {
    const { machine, state } = os;
    const start = machine.cycles;
    if (state.unanswered?.instructions !== machine.instructions) state.unanswered = undefined;
    machine.agent = this.agent;
    machine.noteRegisters(this.passed.registers, 'read');
    machine.checkScrambledRead(this.passed.registers);
    machine.clearScrambled(this.returned.registers, this.returned.flags);
    const outcome = this.implementation(os);
    if (os.fault?.fatal) return;
    state.routineSteps++;
    if (outcome !== 'transferred') {
      scramble(os, this.clobbered, this.name);
      machine.return();
    }
    if (state.bodies.length > 0) leaveBodies(os);
    os.spend(ROUTINE_CYCLES);
    checkDeadline(os);
    if (!state.unanswered)
      os.hardware.listeners.onRoutine?.(this.name, Math.max(machine.cycles, state.stalledUntil) - start);
  }

  private enterBody({ state, machine }: Os, address: number): 'transferred' {
    state.bodies = [...state.bodies, { name: this.name, clobbered: this.clobbered, sp: machine.sp }];
    machine.pc = address;
    return 'transferred';
  }

  private dispatch(os: Os): 'transferred' {
    const index = os.state.unanswered?.registers[30] ?? os.data[30];
    const target = os.bindings.byIndex.get(index);
    const entered = `SoftVector was entered with ${index} in R30`;
    const hint = 'A jump or call to address 0 comes here too.';
    if (target) os.machine.pc = target.address;
    else if (index < TABLE_ENTRIES) this.standIn(os, `${entered}, but no routine is known to have that index. ${hint}`);
    else os.raise('unmodelled-routine', `${entered}, but its table ends at ${TABLE_ENTRIES - 1}. ${hint}`, true);
    return 'transferred';
  }

  /**
   * For a routine with no code, in two steps. The first only stops the run. The second returns, and scrambles all that
   * the routine might have changed, but for what the user has set in between.
   */
  private standIn(os: Os, cause: string): 'transferred' {
    const { state, machine, data } = os;
    const call = state.unanswered;
    if (!call) {
      state.unanswered = {
        instructions: machine.instructions,
        registers: data.slice(0, 32),
        sreg: machine.sreg,
        edited: masksOf(NO_REGISTERS),
      };
      const remedy = `You can give it code in ${EXTRA_ROUTINES_FILE}. Going on past it scrambles the scratch registers, except those that you set.`;
      if (os.hardware.ignoredFaults.has('unmodelled-routine'))
        os.notice(`${cause} It returned with the scratch registers scrambled.`);
      os.raise('unmodelled-routine', `${cause} ${remedy}`);
      return 'transferred';
    }
    state.unanswered = undefined;
    const changed = call.registers.reduce((mask, value, n) => (data[n] === value ? mask : mask | (1 << n)), 0);
    const set = { registers: changed | call.edited.registers, flags: (machine.sreg ^ call.sreg) | call.edited.flags };
    const altered = this.routine?.clobbers
      ? this.clobbered
      : without(masksOf(SCRATCH), masksOf(this.routine?.preserves ?? NO_REGISTERS));
    const unknown = {
      registers: altered.registers | this.returned.registers,
      flags: altered.flags | this.returned.flags,
    };
    machine.clearScrambled(set.registers, set.flags);
    scramble(os, without(unknown, set), this.name);
    machine.return();
    return 'transferred';
  }
}
