import { analogReading } from '../directives';
import { AGENTS, INTERRUPT_FLAG, type Os } from './os';
import { receiveByte, updateTransmitTail } from './serial';

const MS_PER_SECOND = 1000;
export const EXTERNAL_INPUTS = 8;
const FULL_SCALE = 1023;

/** Second, minute and hour roll over at these. */
const TIME_LIMITS = [60, 60, 24];

/** The wall clock's other bytes. */
const [WEEKDAY, DATE, MONTH, YEAR] = [3, 4, 5, 6];

function advanceWallClock(os: Os): void {
  const clock = os.at.sWallClock;
  const field = (index: number): number => os.data[clock + index];
  const rollsOver = (index: number, first: number, last: number): boolean => {
    const next = (field(index) + 1) & 0xff;
    os.refresh(clock + index, 1, next > last ? first : next);
    return next > last;
  };
  if (!TIME_LIMITS.every((limit, index) => rollsOver(index, 0, limit - 1))) return;
  os.refresh(clock + WEEKDAY, 1, (field(WEEKDAY) % 7) + 1);
  const daysInMonth = new Date(Date.UTC(2000 + field(YEAR), field(MONTH), 0)).getUTCDate();
  if (rollsOver(DATE, 1, daysInMonth) && rollsOver(MONTH, 1, 12)) rollsOver(YEAR, 0, 0xff);
}

export function logOut(os: Os): void {
  const { masks, at } = os;
  const timed = masks.BIT_SYS_MGR_MODE | masks.BIT_SYS_PRIV5 | masks.BIT_SYS_PRIV6 | masks.BIT_SYS_ADMIN_MODE;
  const flags = os.data[at.bFlags_System];
  if (flags & timed) os.store(at.bFlags_System, 1, flags & ~timed);
}

function passSecond(os: Os): void {
  const { at, data } = os;
  os.state.second++;
  os.refresh(at.ulT0_Seconds, 4, os.get(at.ulT0_Seconds, 4) + 1);
  advanceWallClock(os);
  os.refresh(at.bSysModeTimer, 1, Math.max(0, data[at.bSysModeTimer] - 1));
  if (data[at.bSysModeTimer] === 0) logOut(os);
}

export function sampleAnalogInputs(os: Os): void {
  if (!os.modeHas(os.masks.BIT_SM_A2D)) return;
  const start = os.at.wAnalogInputs;
  for (let input = 0; input < EXTERNAL_INPUTS; input++) {
    os.refresh(start + 2 * input, 2, analogReading(os.machine.analogInput(input)));
  }
  os.refresh(start + 2 * EXTERNAL_INPUTS, 2, FULL_SCALE);
}

/** Timer0's interrupt, for every millisecond that has passed. Any number at once equals that many one by one. */
function tick(os: Os): void {
  const { state, machine, cyclesPerMs } = os;
  let ticks = Math.floor((machine.cycles - state.nextTick) / cyclesPerMs) + 1;
  state.nextTick += ticks * cyclesPerMs;
  const lastTick = state.nextTick - cyclesPerMs;
  updateTransmitTail(os, lastTick);
  // The routines that wait enable interrupts meanwhile.
  if (!(machine.sreg & INTERRUPT_FLAG) && state.nextTick - ticks * cyclesPerMs > state.stalledUntil) {
    state.tickOwed = true;
    return;
  }
  if (state.tickOwed) ticks++;
  state.tickOwed = false;
  os.refresh(os.at.ulT0_Millis, 4, os.get(os.at.ulT0_Millis, 4) + ticks);
  for (state.millisInSecond += ticks; state.millisInSecond >= MS_PER_SECOND; state.millisInSecond -= MS_PER_SECOND) {
    passSecond(os);
  }
  sampleAnalogInputs(os);
  if (machine.sleeping) machine.wake();
}

/** Does what MIRTOS's interrupt handlers would have done by now. */
export function serviceInterrupts(os: Os): void {
  const { state, machine } = os;
  machine.agent = AGENTS.clock;
  if (machine.cycles >= state.nextTick) tick(os);
  machine.agent = AGENTS.receiver;
  while (machine.cycles >= state.nextByteAt) receiveByte(os);
}

/** The cycle at which `second` next changes. */
export function nextSecondAt({ state, cyclesPerMs }: Os): number {
  return state.nextTick + (MS_PER_SECOND - 1 - state.millisInSecond) * cyclesPerMs;
}
