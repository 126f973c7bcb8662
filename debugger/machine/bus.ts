import type { Chip } from '../../core/avr/chips';
import { hex } from '../../core/numbers';
import type { Core } from './cpu/core';
import { At, Sreg } from './cpu/registers';
import { SharedBytes } from './shared-bytes';
import type { Stops } from './stops';
import type { Agent, MemorySpace, WatchHit, Watchpoint } from './types';

/** Why the interpreter must leave an address to the bus. */
export const enum Guard {
  Read = 1,
  Write = 2,
  Watched = 4,
  /** Translated code may be holding it in a variable. */
  Register = 8,
  /** With `Write`: only a write that changes it has an effect. */
  Change = 16,
  TranslatedRead = Read | Register,
  TranslatedWrite = Write | Register,
}

/** The data space and the EEPROM, with everything that can happen on an access. */
export class Bus {
  readonly eeprom: SharedBytes;
  /** Bit n is set while Rn is watched. */
  watchedRegisters = 0;
  watchpoints: readonly Watchpoint[] = [];
  /** Undefined while instructions run. */
  agent: Agent | undefined;

  constructor(
    private readonly core: Core,
    private readonly chip: Chip,
    private readonly stops: Stops,
    readonly guards: Uint8Array,
  ) {
    this.eeprom = new SharedBytes(chip.eepromBytes, 'EEPROM');
    core.writeHooks[At.Sreg] = (value, before) => {
      if (value & ~before & Sreg.I) core.interruptsHeldAt = core.instructions + 1;
    };
  }

  /** Also to be called once the peripherals have put in their hooks. */
  watch(watchpoints: readonly Watchpoint[]): void {
    const { guards, core, chip } = this;
    this.watchpoints = [...watchpoints];
    this.watchedRegisters = 0;
    guards
      .fill(0)
      .fill(Guard.Register, 0, At.Io)
      .fill(Guard.Read | Guard.Write, chip.sramEnd + 1);
    for (let address = At.Io; address < chip.sramStart; address++) {
      guards[address] = (address in core.readHooks ? Guard.Read : 0) | (address in core.writeHooks ? Guard.Write : 0);
      if (core.changeHooks.has(core.writeHooks[address])) guards[address] |= Guard.Change;
    }
    guards.fill(Guard.Read | Guard.Write, At.Spl, At.Sreg + 1);
    for (const { space, address: start, length, access } of watchpoints) {
      if (space !== 'data') continue;
      const guard = (access === 'write' ? 0 : Guard.Read) | (access === 'read' ? 0 : Guard.Write) | Guard.Watched;
      for (let address = Math.max(0, start); address < Math.min(start + length, guards.length); address++) {
        guards[address] |= guard;
        if (address < At.Io) this.watchedRegisters |= 1 << address;
      }
    }
  }

  /** Takes a read hook away, and its guard with it. */
  unhookRead(address: number): void {
    delete this.core.readHooks[address];
    if ((this.guards[address] & Guard.Watched) === 0) this.guards[address] &= ~Guard.Read;
  }

  /** What is wrong with an access, if anything. */
  objection(address: number, access: WatchHit['access']): string | undefined {
    const { sramEnd, name } = this.chip;
    if (address <= sramEnd) return undefined;
    const deed = access === 'read' ? 'A read from' : 'A write to';
    return `${deed} ${hex(address, 4)} is outside SRAM, which ends at ${hex(sramEnd, 4)} on the ${name}.`;
  }

  read(address: number): number {
    return this.guards[address] === 0 ? this.core.data[address] : this.readGuarded(address);
  }

  /** `mask` is the one bit that SBI or CBI means to change. */
  write(address: number, value: number, mask = 0xff): void {
    if (this.guards[address] === 0) this.core.data[address] = value;
    else this.writeGuarded(address, value, mask);
  }

  peek(address: number): number {
    return this.core.peekHooks[address]?.() ?? this.core.data[address] ?? 0;
  }

  poke(address: number, value: number): void {
    const { core, stops } = this;
    const { waiting } = stops;
    const low = core.latchedWords.has(address) ? address : address - 1;
    if (core.latchedWords.has(low)) {
      const bytes = [low + 1, low].map((half) => [half, half === address ? value : this.peek(half)]);
      for (const [half, byte] of bytes) this.write(half, byte);
    } else if (address === At.Sreg) core.data[address] = value;
    else this.write(address, value);
    stops.waiting = waiting;
  }

  /** The chip ignores the address bits above its EEPROM. */
  readEeprom(address: number): number {
    const cell = address & (this.chip.eepromBytes - 1);
    this.notice('eeprom', cell, 'read', this.eeprom.bytes[cell]);
    return this.eeprom.bytes[cell];
  }

  writeEeprom(address: number, value: number): void {
    const cell = address & (this.chip.eepromBytes - 1);
    this.eeprom.write(cell, [value]);
    this.notice('eeprom', cell, 'write', this.eeprom.bytes[cell]);
  }

  notice(space: MemorySpace, address: number, access: WatchHit['access'], value: number, pc = this.core.pc): void {
    for (const watchpoint of this.watchpoints) {
      const offset = address - watchpoint.address;
      if (watchpoint.space !== space || offset < 0 || offset >= watchpoint.length) continue;
      if (watchpoint.access !== access && watchpoint.access !== 'readWrite') continue;
      const { agent, core } = this;
      core.sideEffects++;
      this.stops.addHit({ watchpoint, access, address, value, agent, pc: 2 * (agent ? core.lastPc : pc) });
      return;
    }
  }

  /** For an access that was made straight to `data`. */
  noticeDirect(address: number, access: WatchHit['access']): void {
    if (this.guards[address] & Guard.Watched) this.notice('data', address, access, this.core.data[address]);
  }

  private readGuarded(address: number): number {
    this.core.sideEffects++;
    const value = address > this.chip.sramEnd ? 0 : this.core.readData(address);
    if (this.guards[address] & Guard.Watched) this.notice('data', address, 'read', value);
    return value;
  }

  private writeGuarded(address: number, value: number, mask: number): void {
    this.core.sideEffects++;
    if (this.guards[address] & Guard.Watched) this.notice('data', address, 'write', value);
    if (address <= this.chip.sramEnd) this.core.writeData(address, value, mask);
  }
}
