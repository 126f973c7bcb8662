import { once } from 'node:events';
import { expect, test } from 'vitest';
import { connect, hosted, launch, type Session, stoppedIn } from './session';

const notices = (session: Session) => session.bodiesOf('mirtos/notice').map(({ text }) => text);

test('a run without debugging gives its fault with the line, and can be read after the session', async () => {
  const source = hosted('Main:\n SBI DDRB, 5\n SBI PORTB, 5\n LDI R24, 0x5A\n PUSH R24\n   RET ; @fault');
  const session = await launch(source, { call: 'Main', noDebug: true });
  await session.begin();
  expect(session.bodiesOf('mirtos/faulted')).toEqual([
    {
      message: expect.stringContaining('pushed than popped'),
      place: { path: session.pathOf('Main.Asm'), line: session.mark('fault').line, column: 4 },
    },
  ]);
  await session.ask('disconnect', { __keep: true });
  expect(await session.number('R24')).toBe(0x5a);
  expect((await session.ask('mirtos/waveforms')).vcd).toContain(' PB5 ');
  session.process!.stdin!.end();
  expect(await once(session.process!, 'exit')).toEqual([0, null]);
});

test('a kept run no longer runs, and an adapter with no run is not kept', async () => {
  const session = await launch(hosted('Main:\n RJMP AMain'), { call: 'Main' });
  await session.ask('configurationDone');
  while ((await session.number('cycles')) === 0);
  await session.ask('disconnect', { __keep: true });
  const cycles = await session.number('cycles');
  for (let count = 0; count < 5; count++) expect(await session.number('cycles')).toBe(cycles);

  const idle = await connect('');
  await Promise.all([once(idle.process!, 'exit'), idle.ask('disconnect', { __keep: true })]);
});

test('an LED is dimmed while the program runs, and lit or dark at each stop', async () => {
  const diagram = JSON.stringify({
    parts: [
      { type: 'wokwi-arduino-uno', id: 'uno' },
      { type: 'wokwi-led', id: 'led' },
      { type: 'wokwi-rgb-led', id: 'rgb', attrs: { common: 'cathode' } },
    ],
    connections: ['led:A', 'rgb:R', 'led:C', 'rgb:COM'].map((pin, at) => [
      at < 2 ? 'uno:13' : 'uno:GND.1',
      pin,
      '',
      [],
    ]),
  });
  const source = hosted('Main:\n SBI DDRB, 5\n1: SBI PORTB, 5\n CBI PORTB, 5 ; @lit\n RJMP 1b');
  const session = await connect({ 'Main.Asm': source, 'diagram.json': diagram });
  await session.ask('launch', {
    program: session.pathOf('Main.Asm'),
    call: 'Main',
    circuit: session.pathOf('diagram.json'),
  });
  await session.breakAt('lit');
  await session.begin();
  const lamps = async () => {
    const { isStopped, parts } = await session.ask('mirtos/board');
    return [isStopped, parts.led.value, parts.led.properties.brightness, parts.rgb.properties.ledRed];
  };
  for (let step = 0; step < 18; step++, await session.go('next')) {
    expect(await lamps()).toEqual(step % 3 === 0 ? [true, 'on', 1, 1] : [true, 'off', 0, 0]);
  }
  await session.clearBreakpoints();
  await session.ask('continue', { threadId: 1 });
  expect(await lamps()).toEqual([false, 'on', expect.closeTo(1 / 3), expect.closeTo(1 / 3)]);
});

test('every name that an expression knows is listed, and the user’s constants are told apart', async () => {
  const session = await stoppedIn('Count = 0x400\nMain:\n RET');
  const { values } = await session.ask('mirtos/symbols');
  expect(['UDRE0', 'Count', 'AMain', 'Main'].map((wanted) => values.find(({ name }) => name === wanted))).toEqual([
    { name: 'UDRE0', value: 5, isUsers: false },
    { name: 'Count', value: 0x400, isUsers: true },
    { name: 'AMain', value: 0x1000, memory: 'flash', isUsers: false },
    undefined,
  ]);
});

async function inThePast() {
  const session = await stoppedIn('Main:\n NOP\n NOP ; @early\n NOP\n NOP ; @late\n NOP ; @new\n RET');
  await session.breakAt('late');
  await session.go('continue');
  const { seconds, replayUntil } = await session.ask('mirtos/board');
  expect(replayUntil).toBeUndefined();
  await session.go('reverseContinue');
  expect((await session.ask('mirtos/board')).replayUntil).toBe(seconds);
  expect(notices(session)).toEqual([]);
  await session.breakAt('early', 'new');
  while ((await session.step('continue')) !== 'early');
  expect(notices(session)).toEqual([expect.stringContaining(`Replaying up to ${seconds.toFixed(6)} s`)]);
  return session;
}

test('a replay is announced once, and so is its end', async () => {
  const session = await inThePast();
  expect(await session.step('continue')).toBe('new');
  expect(notices(session).slice(1)).toEqual(['The replay has caught up.']);
  expect((await session.ask('mirtos/board')).replayUntil).toBeUndefined();
});

test.each([
  ['mirtos/input', { text: 'a' }],
  ['mirtos/setPin', { pin: 'PD2', level: true }],
  ['setExpression', { expression: 'R16', value: '1' }],
])('%s in the past says that the rest is dropped', async (request, args) => {
  const session = await inThePast();
  for (let count = 0; count < 2; count++) await session.ask(request, args);
  await session.until(() => session.output('console').includes('dropped'));
  expect((await session.ask('mirtos/board')).replayUntil).toBeUndefined();
  await session.go('continue');
  expect(notices(session).slice(1)).toEqual([expect.stringContaining('the rest is dropped')]);
});

test('a change in the past gives the console’s line of that moment', async () => {
  const session = await launch(hosted('Task:\n LDS R24, 0x400\n SBRC R24, 0\n NOP ; @asked\n RET'), {
    eachMain: 'Task',
  });
  await session.breakAt('asked');
  await session.ask('configurationDone');
  await session.ask('mirtos/input', { text: '? 1\r? 25' });
  await session.until(() => session.output().endsWith('>? 25'));
  await session.go('setExpression', { expression: '[0x400]', value: '1' });
  await session.show('[0x400] = 0');
  await session.ask('continue', { threadId: 1 });
  await session.ask('mirtos/input', { text: '5\r' });
  await session.until(() => session.output().endsWith('0xFF\n>'));
  await session.go('pause');
  expect(await session.step('reverseContinue')).toBe('asked');

  await session.clearBreakpoints();
  await session.ask('mirtos/input', { text: '4\r' });
  await session.ask('continue', { threadId: 1 });
  await session.until(() => session.output().endsWith('4\n0xFE\n>'));
  expect(session.bodiesOf('mirtos/futureDropped')).toEqual([{ line: '>? 25' }]);
});
