import { expect, test } from 'vitest';
import { bare, launch } from './session';

test.each([
  [2560, 'EIMSK + 0x20', '1 << INT0', ['PD0']],
  [2560, 'EIMSK + 0x20', '1 << INT4', ['PE4']],
  [2560, 'PCMSK1', '3', ['PE0', 'PJ0']],
  [2560, 'TCCR5B', '7', ['PL2']],
  [2560, 'TCCR5B', '5', []],
  [2560, 'TIMSK4', '1 << ICIE4', ['PL0']],
  [2560, 'UCSR2B', '1 << RXEN2', ['PH0']],
  [1284, 'PCMSK3', '0x80', ['PD7']],
  [328, 'PCMSK2', '4', ['PD2']],
])('on the %i, %s = %s listens to %j', async (mcu, register, value, pins) => {
  const session = await launch(bare(`LDI R16, ${value}\n STS ${register}, R16\n BREAK`), { mcu, bare: true });
  await session.begin();
  const board = await session.ask('mirtos/board');
  expect(board.pins.filter(({ sensed }) => sensed).map(({ name }) => name)).toEqual(pins);
});
