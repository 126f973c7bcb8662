// Code that times something with one of MIRTOS's timers. Its state is in uVars, where Y points.
import { findRoutine, type Routine, type TimerFacts } from '../mirtos';
import { hex, withThousands } from '../numbers';
import type { Supply } from './drop-in';
import { bodyOf, commentLines, instruction, line, loadConstant, tabStop, workGoesHere } from './snippet';

interface TimerRequest {
  readonly routine: Routine;
  /** In the routine's unit. */
  readonly count?: number;
  /** What its labels and constants start with, if that is free. */
  readonly name?: string;
  /** Where its state starts in uVars, if that is free. */
  readonly offset?: number;
}

export const DEFAULT_NAME = 'Tick';

const DEFAULT_COUNTS = { ms: { 1: 100, 2: 500, 4: 100_000 }, s: { 1: 5, 2: 300, 4: 0 } } as const;
const UNIT_WORDS = { ms: 'Milliseconds', s: 'Seconds' } as const;
const STATE = { new: 0, running: 1, finished: 2 } as const;

/** The pieces that every kind of timer is made of. */
class Parts {
  readonly name: string;
  private readonly timer: TimerFacts;

  constructor(
    private readonly request: TimerRequest,
    private readonly supply: Supply,
  ) {
    this.name = tabStop(1, supply.name(request.name ?? DEFAULT_NAME));
    this.timer = request.routine.timer as TimerFacts;
  }

  constants(hasState: boolean): string[] {
    const { name, timer, request } = this;
    const bytes = timer.bytes + (hasState ? 1 : 0);
    const limit = withThousands(timer.maximum);
    return [
      line(
        `${name}Period = ${tabStop(2, request.count ?? DEFAULT_COUNTS[timer.unit][timer.bytes])}`,
        `${UNIT_WORDS[timer.unit]}, up to ${limit}`,
      ),
      line(
        `${name}Time   = ${tabStop(3, this.supply.uVars(bytes, request.offset ?? 0))}`,
        `Offset of ${bytes === 1 ? 'a free byte' : `${bytes} free bytes`} in uVars`,
      ),
      ...(hasState ? [`${name}State  = ${name}Time + ${timer.bytes}`] : []),
    ];
  }

  /** Branches to `Done` until the period is over. */
  wait(): string[] {
    const { name, request } = this;
    const [start, duration] = request.routine.passed ?? [];
    return [
      ...start.registers.toReversed().map((register, byte) => instruction('LDD', `R${register}, ${this.timeAt(byte)}`)),
      ...loadConstant(duration.registers, `${name}Period`),
      instruction('CALL', `A${request.routine.name}`),
      instruction('BREQ', `A${name}Done`, 'Still waiting'),
    ];
  }

  restart(): string[] {
    const [time] = findRoutine(this.timer.clock)?.returns ?? [];
    return [
      instruction('CALL', `A${this.timer.clock}`, 'The period starts now'),
      ...time.registers.toReversed().map((register, byte) => instruction('STD', `${this.timeAt(byte)}, R${register}`)),
    ];
  }

  setState(state: keyof typeof STATE): string[] {
    return [instruction('LDI', `R24, ${STATE[state]}`), instruction('STD', `Y + ${this.name}State, R24`)];
  }

  /** Sets the zero flag if it is running, and the carry flag if it has never been started. */
  testState(): string[] {
    return [instruction('LDD', `R24, Y + ${this.name}State`), instruction('CPI', `R24, ${STATE.running}`)];
  }

  private timeAt(byte: number): string {
    return `Y + ${this.name}Time${byte === 0 ? '' : ` + ${byte}`}`;
  }
}

export function routineStart(label: string, purpose: string): string[] {
  return [
    '',
    ...commentLines(purpose, 'Purpose: '),
    '; Passed:  R29:R28 pointer to uVars.B[0]',
    '; Returns: Nothing.',
    `${label}:`,
  ];
}

function done(name: string): string[] {
  return ['', `${name}Done:`, instruction('RET')];
}

export const REPEATING_PURPOSE = 'EachMain task that does its work once each period.';
export const EACH_PERIOD = 'What follows runs once each period';

/** For the middle of a routine that runs often. */
export function inlineTimer(request: TimerRequest, supply: Supply): string {
  const parts = new Parts(request, supply);
  return bodyOf(parts.constants(false), parts.wait(), parts.restart(), workGoesHere(EACH_PERIOD), `${parts.name}Done:`);
}

export function repeatingTimer(request: TimerRequest, supply: Supply): string {
  const parts = new Parts(request, supply);
  return bodyOf(
    parts.constants(false),
    routineStart(parts.name, REPEATING_PURPOSE),
    parts.wait(),
    parts.restart(),
    workGoesHere(EACH_PERIOD),
    done(parts.name),
  );
}

export function oneShotTimer(request: TimerRequest, supply: Supply): string {
  const parts = new Parts(request, supply);
  const { name } = parts;
  return bodyOf(
    parts.constants(true),
    routineStart(name, 'EachMain task that does its work once, a period after its first pass.'),
    parts.testState(),
    instruction('BRSH', `A${name}Started`),
    '',
    line(`${name}Start:`, 'Call this to run it again'),
    parts.restart(),
    parts.setState('running'),
    instruction('RET'),
    '',
    `${name}Started:`,
    instruction('BRNE', `A${name}Done`, 'It has finished'),
    parts.wait(),
    parts.setState('finished'),
    workGoesHere('What follows runs once'),
    done(name),
  );
}

export function stoppedTimer(request: TimerRequest, supply: Supply): string {
  const parts = new Parts(request, supply);
  const { name } = parts;
  return bodyOf(
    parts.constants(true),
    routineStart(name, 'EachMain task that does its work once each period, while it is started.'),
    parts.testState(),
    instruction('BRNE', `A${name}Done`, 'It is stopped'),
    parts.wait(),
    parts.restart(),
    workGoesHere(EACH_PERIOD),
    done(name),
    routineStart(`${name}Start`, 'Start the timer, with a whole period to go.'),
    parts.restart(),
    parts.setState('running'),
    instruction('RET'),
    routineStart(`${name}Stop`, 'Stop the timer.'),
    parts.setState('finished'),
    instruction('RET'),
  );
}

/** An interval and a last start. */
const STRUCTURE_BYTES = 4;

/** Only a blank byte is written, so two programs that disagree about it cannot wear it out. */
function storeIndex(name: string): string[] {
  return [
    instruction('SBIC', 'EECR, EEPE'),
    instruction('RJMP', `A${name}Done`, 'The EEPROM is busy'),
    instruction('IN', 'R25, SREG'),
    instruction('CLI', '', 'An interrupt might change the address'),
    instruction('LDI', `R24, ${name}Index`),
    instruction('OUT', 'EEARH, R1'),
    instruction('OUT', 'EEARL, R24'),
    instruction('SBI', 'EECR, EERE'),
    instruction('IN', 'R24, EEDR'),
    instruction('CPI', 'R24, 0xFF'),
    instruction('BRNE', `A${name}Indexed`),
    instruction('LDI', `R24, ${name}Time`, 'A blank index is set, once'),
    instruction('OUT', 'EEDR, R24'),
    instruction('SBI', 'EECR, EEMPE'),
    instruction('SBI', 'EECR, EEPE'),
    `${name}Indexed:`,
    instruction('OUT', 'SREG, R25'),
    instruction('SBIC', 'EECR, EEPE'),
    instruction('RJMP', `A${name}Done`),
  ];
}

/**
 * CheckIndexAndTimer reads the interval from the structure, so it is written there on every pass. A blank index
 * counts as 0, so only a structure elsewhere needs its index set.
 */
function indexedTimer(name: string, supply: Supply): { constants: string[]; wait: string[] } {
  const offset = supply.uVars(STRUCTURE_BYTES, 0);
  const constants = [
    line(`${name}Period = ${tabStop(2, DEFAULT_COUNTS.ms[2])}`, 'Milliseconds, up to 65,530'),
    line(`${name}Index  = ${tabStop(3, hex(supply.eepromIndex(offset)))}`, 'EEPROM byte that holds the uVars index'),
    line(`${name}Bytes  = ${tabStop(4, STRUCTURE_BYTES)}`, 'The interval, the last time, then your own'),
    ...(offset === 0 ? [] : [line(`${name}Time   = ${tabStop(5, offset)}`, 'Their offset in uVars')]),
  ];
  const wait = [
    ...(offset === 0 ? [] : storeIndex(name)),
    instruction('LDI', `R24, ${name}Index`, 'An index that does not fit counts as 0'),
    instruction('LDI', `R22, ${name}Bytes`),
    instruction('CALL', 'ACheckIndexAndTimer', 'Points Z at the structure'),
    ...loadConstant([23, 22], `${name}Period`, 'Loads and stores keep the zero flag'),
    instruction('ST', 'Z, R22'),
    instruction('STD', 'Z + 1, R23'),
    instruction('BREQ', `A${name}Done`, 'Still waiting'),
    ...workGoesHere(EACH_PERIOD),
  ];
  return { constants, wait };
}

export function inlineIndexedTimer(supply: Supply): string {
  const name = tabStop(1, supply.name('Timed'));
  const { constants, wait } = indexedTimer(name, supply);
  return bodyOf(constants, wait, `${name}Done:`);
}

export function timedTask(supply: Supply): string {
  const name = tabStop(1, supply.name('MyTask'));
  const { constants, wait } = indexedTimer(name, supply);
  return bodyOf(constants, routineStart(name, REPEATING_PURPOSE), wait, done(name));
}
