import { ioOf } from '../../../core/avr/io';
import { PINOUTS } from '../../../core/avr/pinout';
import type { Machine } from '../../machine';

/** The inputs that a peripheral is listening to now, such as `PD0` for INT0. A program need never name their ports. */
export function sensedPins(machine: Machine): Set<string> {
  const { mcu } = machine.chip;
  const { externalInterrupts, pinChangeGroups, timers, usarts } = PINOUTS[mcu];
  const { registers } = ioOf(mcu);
  const bitsOn = new Set(
    registers.flatMap(({ address, bits }) =>
      bits.flatMap(({ name, bit }) => (machine.data[address] & (1 << bit) ? name : [])),
    ),
  );
  const pins = [
    ...externalInterrupts.filter((_, n) => bitsOn.has(`INT${n}`)),
    ...pinChangeGroups.flatMap((group, n) => group.filter((_, bit) => bitsOn.has(`PCINT${8 * n + bit}`))),
    ...timers.flatMap(({ clock, capture }, n) => [
      bitsOn.has(`CS${n}2`) && bitsOn.has(`CS${n}1`) ? clock : undefined,
      bitsOn.has(`ICIE${n}`) ? capture : undefined,
    ]),
    // USART0's input is the console.
    ...usarts.map(({ rxd }, n) => (n > 0 && bitsOn.has(`RXEN${n}`) ? rxd : undefined)),
  ];
  return new Set(pins.flatMap((pin) => (pin === undefined ? [] : `P${pin}`)));
}
