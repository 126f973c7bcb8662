import { CONSOLE_BITS_PER_SECOND, FLASH_MAPS, type FlashMap, uVarsBytes } from '../../../core/mirtos';
import type { Agent, Machine } from '../../machine';
import type { Hardware } from '../firmware';
import type { EmulatorFault, EmulatorFaultKind, EmulatorSetup } from '../types';
import { bind, type Bindings } from './bindings';
import { OsState } from './state';

export const ZERO_FLAG = 0x02;
export const INTERRUPT_FLAG = 0x80;

/** The low register of each pointer pair. */
export const [X, Y, Z] = [26, 28, 30];

/** A start bit, eight data bits and a stop bit. */
const BITS_PER_BYTE = 10;

/** What the system itself has on the stack when it calls user code. With this, the R command shows the manual's SP. */
const SYSTEM_STACK_BYTES = 8;

const DEFAULT_RETURN_SECONDS = 20;

type ReadonlyBytes = ArrayLike<number> & Pick<Uint8Array, 'slice'>;

/** Whom a watchpoint names, unless a routine or a command is at work. */
export const AGENTS = {
  mainLoop: { kind: 'firmware', name: 'MIRTOS' },
  boot: { kind: 'firmware', name: "MIRTOS's start-up" },
  clock: { kind: 'handler', name: "MIRTOS's clock" },
  receiver: { kind: 'handler', name: "MIRTOS's serial input" },
} as const satisfies Record<string, Agent>;

/** What every part of the model works on. */
export class Os {
  state = new OsState();
  /** R0 to R31 as they were when the present hook was entered. A snapshot copies it. */
  readonly entryRegisters = new Uint8Array(32);
  /** The registers and `entryRegisters`, four at a time: every pass of the main loop copies and compares them. */
  readonly registerWords: Int32Array;
  readonly entryWords = new Int32Array(this.entryRegisters.buffer);
  /** Raised, and not yet returned from a run. */
  fault: EmulatorFault | undefined;
  /** The traps no longer match what FLASH holds. */
  flashChanged = true;

  readonly machine: Machine;
  /** Not for writing, which watchpoints must see: use `set`, `refresh` or `store`. */
  readonly data: ReadonlyBytes;
  /** Replaced when the program is. Only its routines can change. */
  bindings: Bindings;
  readonly at: Bindings['at'];
  readonly masks: Bindings['masks'];
  readonly flashMap: FlashMap;
  readonly cyclesPerMs: number;
  readonly cyclesPerByte: number;
  /** The cycles for which a hook may run. */
  readonly returnLimit: number;
  /** SP in the main loop. */
  readonly stackBase: number;

  constructor(readonly hardware: Hardware) {
    const { setup } = hardware;
    this.machine = hardware.machine;
    this.data = this.machine.data;
    this.registerWords = new Int32Array(this.machine.data.buffer, this.machine.data.byteOffset, this.entryWords.length);
    this.bindings = bind(setup);
    this.at = this.bindings.at;
    this.masks = this.bindings.masks;
    this.flashMap = FLASH_MAPS[setup.mcu];
    this.cyclesPerMs = this.machine.clockHz / 1000;
    this.cyclesPerByte = Math.ceil((this.machine.clockHz * BITS_PER_BYTE) / CONSOLE_BITS_PER_SECOND);
    this.returnLimit = (setup.returnLimit ?? DEFAULT_RETURN_SECONDS) * this.machine.clockHz;
    this.stackBase = this.machine.chip.sramEnd - SYSTEM_STACK_BYTES;
  }

  get setup(): EmulatorSetup {
    return this.hardware.setup;
  }

  /** An unsigned little-endian number in registers or SRAM. No watchpoint sees it: see `load`. */
  get(address: number, bytes = 1): number {
    let value = 0;
    while (bytes-- > 0) value = (value << 8) | this.data[address + bytes];
    return value >>> 0;
  }

  /** Watchpoints see it, but peripherals and faults do not. */
  set(address: number, bytes: number, value: number): void {
    const { machine } = this;
    const { data } = machine;
    for (let i = 0; i < bytes; i++) data[address + i] = value >>> (8 * i);
    if (machine.hasWatchpoints) for (let i = 0; i < bytes; i++) machine.noteWrite(address + i);
  }

  /** `set`, for the bytes that change. How often a board writes the same value again is unknown. */
  refresh(address: number, bytes: number, value: number): void {
    for (let i = 0; i < bytes; i++, value >>>= 8) {
      if (this.data[address + i] !== (value & 0xff)) this.set(address + i, 1, value);
    }
  }

  /** Has watchpoints name `agent` for what `work` does. */
  actingAs<Result>(agent: Agent, work: () => Result): Result {
    const { machine } = this;
    const before = machine.agent;
    machine.agent = agent;
    const result = work();
    machine.agent = before;
    return result;
  }

  /** As `get`, but as the chip's instructions would read it, so that watchpoints and faults see it. */
  load(address: number, bytes = 1): number {
    let value = 0;
    for (let i = 0; i < bytes; i++) value |= this.machine.read((address + i) & 0xffff) << (8 * i);
    return value >>> 0;
  }

  store(address: number, bytes: number, value: number): void {
    for (let i = 0; i < bytes; i++) this.machine.write((address + i) & 0xffff, (value >>> (8 * i)) & 0xff);
  }

  eepromWord(address: number): number {
    return this.machine.eeprom[address] | (this.machine.eeprom[address + 1] << 8);
  }

  /** Whether a bit of EEbSystemMode is set. */
  modeHas(mask: number): boolean {
    return (this.machine.eeprom[this.at.EEbSystemMode] & mask) !== 0;
  }

  setFlag(mask: number, set: boolean): void {
    this.machine.sreg = set ? this.machine.sreg | mask : this.machine.sreg & ~mask;
  }

  /** Instructions and system routines run so far. */
  get steps(): number {
    return this.machine.instructions + this.state.routineSteps;
  }

  get uVarsBytes(): number {
    return uVarsBytes(this.data[15]);
  }

  /** Lets a short time pass, within one step. */
  spend(cycles: number): void {
    this.machine.idle(this.machine.cycles + cycles);
  }

  /** Keeps MIRTOS busy, once the present step is over. */
  stallUntil(cycle: number): void {
    if (cycle > this.machine.cycles) this.state.stalledUntil = Math.max(this.state.stalledUntil, cycle);
  }

  stallFor(milliseconds: number): void {
    this.stallUntil(
      Math.max(this.state.stalledUntil, this.machine.cycles) + Math.ceil(milliseconds * this.cyclesPerMs),
    );
  }

  notice(message: string): void {
    this.hardware.notice(message);
  }

  /** Says why a command did nothing: each time that it is typed, but only once if a script or a program repeats it. */
  explain(message: string): void {
    this.hardware.notice(message, !this.state.inScriptLine && this.state.nestedCommands.length === 0);
  }

  /** Blames the last instruction of the user's that ran. */
  raise(kind: EmulatorFaultKind, message: string, fatal = false): void {
    if (fatal || !this.hardware.ignoredFaults.has(kind))
      this.fault ??= { kind, message, address: this.machine.lastPc, fatal };
  }
}
