import type { Interrupt } from '../cpu/core';
import { PINOUTS, type PinName } from '../../../core/avr/pinout';
import type { Pin } from './port';
import type { Sleep } from './sleep';
import type { Wiring } from './wiring';

const enum Sense {
  LowLevel,
  AnyEdge,
  FallingEdge,
  RisingEdge,
}

/** INTn. An edge raises the flag even while the interrupt is masked. */
export function wireExternalInterrupts(wiring: Wiring, pinNamed: (name: PinName) => Pin, sleep: Sleep): void {
  const { core } = wiring;
  const { externalInterrupts, unclockedInterrupts } = PINOUTS[wiring.chip.mcu];
  externalInterrupts.forEach((name, n) => {
    const pin = pinNamed(name);
    const edge = wiring.interrupt(`INT${n}`, `INTF${n}`, `INT${n}`);
    const level: Interrupt = { ...edge, constant: true };
    const control = wiring.place(`ISC${n}0`);
    const sense = (): Sense => (core.data[control.address] / control.mask) & 3;
    const isEnabled = (): boolean => (core.data[edge.enableRegister] & edge.enableMask) !== 0;
    const refresh = (): void => {
      if (sense() !== Sense.LowLevel) return core.refreshInterrupt(edge);
      core.clearInterrupt(edge);
      if (!pin.isHigh && isEnabled()) core.request(level);
    };
    pin.onEdge(
      (rising) => {
        if (sense() === Sense.LowLevel) return refresh();
        const matches = sense() === Sense.AnyEdge || rising === (sense() === Sense.RisingEdge);
        if (matches && (sleep.ioClockRuns || n < unclockedInterrupts)) core.setInterruptFlag(edge);
      },
      () => sense() !== Sense.LowLevel || isEnabled(),
    );
    if (n === 0) clearByWritingOne(wiring, edge.flagRegister);
    for (const address of [control.address, edge.enableRegister, edge.flagRegister]) {
      wiring.afterWrite(address, refresh);
      wiring.beforeWrite(address, () => pin.expose());
    }
  });
}

/** PCINTn. A group can be spread over two ports. */
export function wirePinChangeInterrupts(wiring: Wiring, pinNamed: (name: PinName) => Pin): void {
  const { core } = wiring;
  clearByWritingOne(wiring, wiring.address('PCIFR'));
  PINOUTS[wiring.chip.mcu].pinChangeGroups.forEach((group, n) => {
    const interrupt = wiring.interrupt(`PCINT${n}`, `PCIF${n}`, `PCIE${n}`);
    const watched = wiring.address(`PCMSK${n}`);
    const pins = group.map(pinNamed);
    pins.forEach((pin, bit) => {
      const isWatched = (): boolean => (core.data[watched] & (1 << bit)) !== 0;
      pin.onEdge(() => void (isWatched() && core.setInterruptFlag(interrupt)), isWatched);
    });
    wiring.beforeWrite(watched, () => pins.forEach((pin) => pin.expose()));
    for (const address of [interrupt.enableRegister, interrupt.flagRegister]) {
      wiring.afterWrite(address, () => core.refreshInterrupt(interrupt));
    }
  });
}

function clearByWritingOne(wiring: Wiring, address: number): void {
  wiring.onWrite(address, (value, before, mask) => (wiring.core.data[address] = before & ~(value & mask)));
}
