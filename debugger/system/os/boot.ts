import { ioOf } from '../../../core/avr/io';
import { CONSOLE_BITS_PER_SECOND, DEFAULT_DUMP_REG_FLAGS, SYSTEM_REGISTERS, uVarsBytes } from '../../../core/mirtos';
import { sampleAnalogInputs } from './clock';
import { refreshSystemRegisters } from './main-loop';
import { AGENTS, INTERRUPT_FLAG, type Os, Y } from './os';
import { emptyQueues, printLines } from './serial';
import { OsState } from './state';
import { layOutTasks } from './tasks';

/** Rn of the system's gets this plus n. It is not zero, so that clearing one and not restoring it is noticed. */
const SYSTEM_VALUE = 0x40;

const RANDOM_SEEDS = [0x2545f491, 0x9e3779b9];

function startHardware({ machine, setup }: Os): void {
  const divisor = Math.round(machine.clockHz / (8 * CONSOLE_BITS_PER_SECOND)) - 1;
  const writes: [register: string, value: number][] = [
    // The watchdog stays on after it has reset the chip.
    ['MCUSR', 0],
    ['WDTCSR', 0x18],
    ['WDTCSR', 0],
    // The USART has the console's pins, and sends for code that writes UDR0 itself.
    ['UCSR0A', 0x02],
    ['UBRR0L', divisor],
    ['UCSR0B', 0x18],
    // The manual's examples drive PC2 without setting it up.
    ['DDRC', 0x04],
  ];
  const addresses = new Map(ioOf(setup.mcu).registers.map(({ name, address }) => [name, address]));
  for (const [name, value] of writes) machine.poke(addresses.get(name) as number, value);
}

/** Starts MIRTOS on a chip that has just been reset. It prints only its prompt, as if the terminal came later. */
export function boot(os: Os): void {
  const { machine, at, masks } = os;
  const { routineSteps, incoming, nextByteAt, pixels } = os.state;
  const now = machine.cycles;
  os.state = Object.assign(new OsState(), { routineSteps, incoming, nextByteAt, pixels });
  os.state.nextTick = now + os.cyclesPerMs;
  os.state.commandEndedAt = now;

  machine.agent = AGENTS.boot;
  const clear = (start: number, end: number): void => {
    for (let address = start; address < end; address++) os.refresh(address, 1, 0);
  };
  clear(0, 32);
  for (const { space, address, size } of os.bindings.variables) {
    if (space === 'sram' && address >= machine.chip.sramStart) clear(address, address + size);
  }
  for (const n of SYSTEM_REGISTERS) os.set(n, 1, n === 1 ? 0 : SYSTEM_VALUE + n);
  os.set(Y, 2, at['uVars.B']);
  refreshSystemRegisters(os);
  clear(at['uVars.B'] + uVarsBytes(0), at['uVars.B'] + os.uVarsBytes);
  os.set(at.bFlags_System, 1, masks.BIT_SYS_VALID_SERNO);
  os.set(at.bDumpRegFlags, 1, DEFAULT_DUMP_REG_FLAGS);
  os.set(at.ulRandomValue1, 4, RANDOM_SEEDS[0]);
  os.set(at.ulRandomValue2, 4, RANDOM_SEEDS[1]);
  os.store(at.bFlags_Serial, 1, masks.BIT_SER_ECHO);
  emptyQueues(os);
  sampleAnalogInputs(os);
  layOutTasks(os);
  startHardware(os);

  machine.sp = os.stackBase;
  machine.sreg = INTERRUPT_FLAG;
  machine.pc = os.bindings.places.mainLoop;
}

export function reboot(os: Os, cause: 'call' | 'watchdog'): void {
  const { machine } = os;
  machine.reset();
  boot(os);
  if (cause === 'watchdog') os.notice("The watchdog reset the board. How a board's banner words that is unknown.");
  printLines(os, [
    'Copyright, 2013-2021, SCADA Support Group, Inc.',
    'Sonoma, CA 95476 ###.###.####',
    `MIRTOS for ${machine.clockHz / 1e6} MHz ${machine.chip.mcu === 328 ? 'Arduino Pro Mini' : machine.chip.name}`,
    'Version 3.01 - Monday, March 28, 2022',
    'Serial Number: #########',
    `Cause of the last reset: ${cause === 'watchdog' ? 'WDRF' : '(no MCUSR bit was set)'}`,
  ]);
}
