import { CHIPS, type Chip } from '../../core/avr/chips';
import { Bus } from './bus';
import { CallStack } from './call-stack';
import { Core } from './cpu/core';
import { Memory } from './cpu/memory';
import { Program } from './cpu/program';
import { Scrambled } from './scrambled';
import { Peripherals } from './peripherals';
import { Profiler } from './profiler';
import { Stack } from './stack';
import { Stops } from './stops';
import { Transfers } from './transfers';
import { Translator } from './translator';
import type { MachineOptions } from './types';

const DEFAULT_CLOCK_HZ = 16_000_000;

/** Everything that a machine is made of, wired together. */
export class Internals {
  readonly chip: Chip;
  readonly clockHz: number;
  readonly memory: Memory;
  readonly program: Program;
  readonly core: Core;
  readonly stops: Stops;
  readonly bus: Bus;
  readonly stack: Stack;
  readonly calls: CallStack;
  readonly transfers: Transfers;
  readonly scrambled = new Scrambled();
  readonly profiler = new Profiler();
  readonly peripherals: Peripherals;
  readonly translator: Translator;

  constructor({ mcu, clockHz = DEFAULT_CLOCK_HZ, vectors = true, isCode, translateAfter }: MachineOptions) {
    const chip = (this.chip = CHIPS[mcu]);
    this.clockHz = clockHz;
    const memory = (this.memory = new Memory(chip, translateAfter !== Infinity));
    this.calls = new CallStack(memory);
    this.program = new Program(chip);
    const core = (this.core = new Core(memory.data));
    this.stops = new Stops(core);
    this.bus = new Bus(core, chip, this.stops, memory.guards);
    this.stack = new Stack(core, this.bus, chip);
    this.transfers = new Transfers(core, chip, this.program, this.stack, this.calls, this.stops, isCode);
    this.peripherals = new Peripherals(this, vectors);
    this.translator = new Translator(this, translateAfter);
    this.bus.watch([]);
    // Only the watchdog resets the core by itself.
    core.onReset = () => {
      this.afterReset('WDRF');
      this.stops.add({ kind: 'reset' });
    };
  }

  /** The reset pin. */
  reset(): void {
    this.core.restart();
    this.afterReset('EXTRF');
  }

  private afterReset(cause: 'WDRF' | 'EXTRF'): void {
    this.peripherals.reset(cause);
    this.calls.clear();
    this.scrambled.clear(~0, ~0);
    this.stops.forgetPassed();
  }
}
