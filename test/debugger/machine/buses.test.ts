import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MCUS } from '../../../core/avr/chips';
import { PINOUTS } from '../../../core/avr/pinout';
import { Drive, type Machine, type PinChange } from '../../../debugger/machine';
import { gaps, load } from './program';

const edgesOf = (changes: PinChange[], pin: string) => changes.filter(({ port, bit }) => `${port}${bit}` === pin);
const levelAt = (edges: PinChange[], cycle: number) =>
  Number(/high|pull-up/.test(edges.findLast((edge) => edge.cycle <= cycle)!.state));

/** A wire from one pin of a port to another. */
function loopBack(machine: Machine, port: string, from: number, to: number) {
  const follow = () => wired.feed(to, wired.driveOf(from) !== Drive.Low);
  const wired = machine.wire(port, (1 << from) | (1 << to), follow);
  follow();
}

describe('USART levels', () => {
  test.each([
    ['8N1', 0x06, 0x08, '0101001011'],
    ['7E2', 0x2c, 0x08, '01010010111'],
    ['5O1', 0x30, 0x08, '01010011'],
    ['9N1', 0x06, 0x0d, '01010010111'],
  ])('TXD carries 0xA5 as %s', (_, format, control, levels) => {
    const { machine, poke, recordPins } = load('');
    const changes = recordPins();
    poke('UCSR0C', format);
    poke('UCSR0B', control);
    poke('UDR0', 0xa5);
    expect(machine.cyclesToSend).toBe(16 * levels.length);
    machine.idle(1000);
    expect([...levels].map((_, bit) => levelAt(edgesOf(changes, 'D1'), 16 * bit + 8)).join('')).toBe(levels);
  });

  test('text that modelled firmware queues piece by piece follows with no gaps, watched or not', () => {
    const [unwatched, watched] = [false, true].map((watches) => {
      const { machine, poke, recordPins } = load('');
      if (watches) recordPins();
      poke('UCSR0B', 8);
      machine.idle(1000);
      return Array.from({ length: 45 }, (_, bit) => {
        if (bit % 7 === 0 && bit < 20) machine.showSerial('txd', ['\x01\x02', '\x04', '\x08'][bit / 7], 277.5);
        machine.idle(1000 + (bit + 0.5) * 27.75);
        return Number(machine.pinState('D', 1) === 'high');
      }).join('');
    });
    expect([unwatched, watched]).toEqual(
      Array(2).fill('0100000001' + '0010000001' + '0001000001' + '0000100001' + '11111'),
    );
  });

  test('the transmitter takes TXD from the port, and keeps it until its last byte has gone', () => {
    const { machine, poke } = load('');
    poke('UCSR0B', 8);
    const states = [machine.pinState('D', 1)];
    poke('UDR0', 0);
    poke('UCSR0B', 0);
    for (const cycle of [100, 160]) states.push((machine.idle(cycle), machine.pinState('D', 1)));
    expect(states).toEqual(['high', 'low', 'floating']);
  });

  test('a byte on RXD wakes the chip from power-down through a pin change', () => {
    const { machine, run } = load(`rjmp Main $ vector PCINT2, Handler $ Handler: break
      Main: put UCSR0B, 0x10 $ put PCMSK2, 1 $ put PCICR, 4 $ put SMCR, 5 $ sei $ sleep`);
    expect(run(1000).kind).toBe('limit');
    machine.sendSerial([0x55]);
    expect(run(1000).kind).toBe('break');
  });

  test('the receiver reads a frame from its pin, ninth bit and all', () => {
    const { machine, peek, poke } = load('');
    loopBack(machine, 'D', 1, 0);
    poke('UCSR0B', 0x1d);
    poke('UDR0', 0x3c);
    machine.idle(1000);
    expect([peek('UDR0'), peek('UCSR0A'), peek('UCSR0B') & 2]).toEqual([0x3c, 0xe0, 2]);
  });

  test('RXD held low is a frame with no stop bit, and the wrong parity', () => {
    const { machine, peek, poke } = load('');
    poke('UCSR0C', 0x36);
    poke('UCSR0B', 0x10);
    machine.setPin('D', 0, false);
    machine.idle(1000);
    expect(peek('UCSR0A')).toBe(0xb4);
  });
});

describe('SPI', () => {
  const modes = [0, 1, 2, 3].flatMap((mode) => [0, 0x20].map((order) => [mode, order]));
  test.each(modes)(
    'mode %i with DORD at %i has the data on MOSI at each sampling edge, and reads MISO there',
    (mode, order) => {
      const { machine, peek, poke, recordPins } = load('');
      loopBack(machine, 'B', 3, 4);
      poke('DDRB', 0x2c);
      poke('SPCR', 0x51 | order | (mode << 2));
      poke('SPDR', 0xff);
      machine.idle(1000);
      const changes = recordPins();
      poke('SPDR', 0x4d);
      machine.idle(2000);
      const clock = edgesOf(changes, 'B5');
      expect([gaps(clock.map(({ cycle }) => cycle)), clock[15].state]).toEqual([
        Array(15).fill(8),
        mode & 2 ? 'high' : 'low',
      ]);
      const data = [{ ...clock[0], cycle: 0, state: 'high' as const }, ...edgesOf(changes, 'B3')];
      const bits = clock.filter((_, edge) => edge % 2 === (mode & 1)).map(({ cycle }) => levelAt(data, cycle));
      expect([bits.join(''), peek('SPDR')]).toEqual([order ? '10110010' : '01001101', 0x4d]);
    },
  );

  test.each(MCUS)('on the %i, SS driven low while it is an input ends the master', (mcu) => {
    const { machine, peek, poke, recordNotices } = load('', mcu);
    const notices = recordNotices();
    const [port, bit] = PINOUTS[mcu].spi.ss;
    poke('DDRB', 1 << Number(bit));
    poke('SPCR', 0x50);
    machine.setPin(port, Number(bit), false);
    expect([peek('SPCR'), peek('SPSR')]).toEqual([0x50, 0]);
    poke('DDRB', 0);
    expect([peek('SPCR'), peek('SPSR'), notices]).toEqual([0x40, 0x80, [expect.stringContaining('Make SS an output')]]);
    poke('SPCR', 0x50);
    expect(peek('SPCR')).toBe(0x40);
  });
});

describe('TWI', () => {
  const step = (control: number) => `put TWCR, ${control} $ 1: get r17, TWCR $ sbrs r17, TWINT $ rjmp 1b $ break`;
  const address = (value: number) => `put TWBR, 72 $ ${step(0xa4)} $ put TWDR, ${value} $ ${step(0x84)}`;

  test.each(MCUS)('on the %i, an address that nothing has is refused, at 100 kHz', (mcu) => {
    const { machine, peek, toBreak, run, recordPins, recordNotices } = load(
      `${address(0x4e)} $ ${step(0xa4)} $ put TWDR, 0x4F $ ${step(0x84)} $ put TWCR, 0x94 $ 2: rjmp 2b`,
      mcu,
    );
    const [changes, notices] = [recordPins(), recordNotices()];
    const { scl, sda } = PINOUTS[mcu].twi;
    expect([1, 2, 3, 4].map(() => (toBreak(), peek('TWSR')))).toEqual([0x08, 0x20, 0x10, 0x48]);
    run(1000);
    expect([peek('TWSR'), peek('TWCR'), machine.pinState(sda[0], Number(sda[1]))]).toEqual([0xf8, 0x04, 'floating']);
    expect(gaps(edgesOf(changes, scl).map(({ cycle }) => cycle)).slice(1, 18)).toEqual(Array(17).fill(80));
    expect(notices[0]).toContain('Nothing pulls up');
  });

  test('it waits while SCL is held low', () => {
    const { machine, peek, run, toBreak } = load(address(0x4e));
    toBreak();
    machine.setPin('C', 5, false);
    expect([run(10_000).kind, peek('TWSR')]).toEqual(['limit', 0xf8]);
    machine.setPin('C', 5, undefined);
    expect([run().kind, peek('TWSR')]).toEqual(['break', 0x20]);
  });

  test('it loses the bus when SDA is low under one of its ones', () => {
    const { machine, peek, toBreak } = load(address(0x4e));
    toBreak();
    machine.setPin('C', 4, false);
    toBreak();
    expect([peek('TWSR'), machine.pinState('C', 5)]).toEqual([0x38, 'floating']);
  });
});

describe.each(MCUS)('edges that nothing watches, on the %i', (mcu) => {
  const { usarts } = PINOUTS[mcu];
  const n = Math.min(1, usarts.length - 1);
  const START = `put DDRB, 0xB7 | ${mcu === 328 ? 8 : 0} $ put SPCR, 0x51 $ put UCSR${n}B, 0x18 $ put UBRR${n}L, 1`;
  const ACTIONS = [
    `put UDR${n}, 0x35`,
    'put SPDR, 0x96',
    'in r0, PIND $ st X+, r0',
    'in r0, PINB $ st X+, r0',
    'put PCMSK0, 0xFF $ put PCMSK1, 0xFF $ put PCMSK2, 0xFF',
    'in r0, PCIFR $ st X+, r0 $ out PCIFR, r0',
    'put EICRA, 0x55',
    'in r0, EIFR $ st X+, r0 $ out EIFR, r0',
    'put SPCR, 0x5D',
    `put UCSR${n}B, 0`,
    'put PORTB, 0xFF',
    mcu === 1284 ? 'in r0, TIFR3 $ st X+, r0 $ out TIFR3, r0' : 'nop',
    mcu === 1284 ? 'put TCCR3B, 1' : 'nop',
  ];

  const programs = fc
    .array(fc.tuple(fc.constantFrom(...ACTIONS), fc.integer({ min: 1, max: 20 })), { minLength: 8 })
    .map((actions) => actions.map(([action, wait]) => `${action} $ ldi r17, ${wait} $ 1: dec r17 $ brne 1b`))
    .map((body) => `ldi r27, 3 $ ${START} $ ${ACTIONS[0]} $ ${ACTIONS[1]} $ ${body.join(' $ ')} $ break`);

  function outcome(source: string, how: 'unwatched' | 'recorded' | 'recorded by steps') {
    const { machine, step, toBreak, recordPins } = load(source, mcu, { translateAfter: 20 });
    const edges = how === 'unwatched' ? [] : recordPins();
    machine.sendSerial([0x6a, 0x13], n);
    if (how === 'recorded by steps') while (step().kind !== 'break');
    else toBreak();
    return { data: Array.from({ length: 0x320 }, (_, address) => machine.peek(address)), edges };
  }

  test('leave the program and the pins as watched ones do', () => {
    const property = fc.property(programs, (source) => {
      expect(outcome(source, 'unwatched').data).toEqual(outcome(source, 'recorded').data);
    });
    fc.assert(property, { seed: 3, numRuns: 15 });
  });

  test('are recorded in a long run as they are step by step', () => {
    const property = fc.property(programs, (source) => {
      const stepped = outcome(source, 'recorded by steps');
      expect(stepped.edges.length).toBeGreaterThan(10);
      expect(outcome(source, 'recorded')).toEqual(stepped);
    });
    fc.assert(property, { seed: 4, numRuns: 15 });
  });
});
