import { describe, expect, test } from 'vitest';
import { bare, hosted, launch, type Session, START_TIMER, stoppedIn } from './session';

const TASK = hosted(`Task:
   LDS R24, 0x400 ; @first
   INC R24 ; @second
   STS 0x400, R24 ; @store
   RET ; @return
Ext: SEZ
   RET`);

const writerAt = async (stop: Promise<any>) => (await stop).description?.replace(/.*? by /, '');
const names = async (session: Session) => (await session.frames()).map(({ name }) => name);

describe.each([
  ['EachMain', { eachMain: 'Task' }],
  ['a task', { tasks: ['Task=0ms'] }],
  ['EachMain and an extension that passes it on', { eachMain: 'Task', extension: 'Ext' }],
])('a command that writes while %s runs', (_, entries) => {
  async function atTheWrite() {
    const session = await launch(TASK, { ...entries, commands: ['ES 0x402 = 9'] });
    await session.watch('[0x402]');
    expect((await session.begin()).description).toBe('0x09 was written to SRAM 0x0402 by the command ES 0x402 = 9');
    expect(await names(session)).toEqual(['MIRTOS', 'ES 0x402 = 9 (command)']);
    return session;
  }

  test('is named, also after Step Back and Reverse Continue', async () => {
    const session = await atTheWrite();
    expect(await writerAt(session.go('stepBack'))).toBe('the command ES 0x402 = 9');
    expect([await names(session), await session.number('[0x402]')]).toEqual([['MIRTOS', 'ES 0x402 = 9 (command)'], 0]);
    expect(await writerAt(session.go('continue'))).toBe('the command ES 0x402 = 9');
    await session.breakAt('store');
    await session.go('continue');
    await session.clearBreakpoints();
    expect(await writerAt(session.go('reverseContinue'))).toBe('the command ES 0x402 = 9');
    expect([(await names(session))[0], await session.number('[0x402]')]).toEqual(['MIRTOS', 9]);
  });

  test.each(['next', 'stepIn', 'continue'])("leaves the task's first line to be reached by %s", async (command) => {
    const session = await atTheWrite();
    if (command === 'continue') await session.breakAt('first');
    const count = await session.number('[0x400]');
    expect([await session.step(command), await session.number('[0x400]')]).toEqual(['first', count]);
    expect(await session.step('next')).toBe('second');
  });
});

test.each([{}, { eachMain: 'Task' }])('bSysModeTimer stops at each key and each second, with %j', async (entries) => {
  const session = await launch(TASK, { ...entries, commands: ['$', ';wait 9s'] });
  await session.watch('bSysModeTimer');
  const writers = [await writerAt(session.begin())];
  for (let stop = 0; stop < 3; stop++) writers.push(await writerAt(session.go('continue')));
  expect(writers).toEqual([...Array(2).fill("MIRTOS's serial input"), ...Array(2).fill("MIRTOS's clock")]);
  expect((await names(session)).slice(0, 2)).toEqual(['MIRTOS', "MIRTOS's clock"]);
  const left = await session.number('[bSysModeTimer]');
  await session.go('stepBack');
  expect([(await names(session))[0], await session.number('[bSysModeTimer]')]).toEqual(['MIRTOS', left + 1]);
  expect(await writerAt(session.go('reverseContinue'))).toBe("MIRTOS's clock");
  expect(await session.number('[bSysModeTimer]')).toBe(left + 1);
});

test('a register stops at the task that sets it, and at MIRTOS, which uses it between the calls', async () => {
  const session = await launch(TASK, { eachMain: 'Task', stopOnEntry: true });
  await session.begin();
  await session.watch('R24');
  const writers = [];
  for (let stop = 0; stop < 4; stop++) writers.push(await writerAt(session.go('continue')));
  expect(writers).toEqual(['Main.Asm:6', 'Main.Asm:7', 'MIRTOS', 'Main.Asm:6']);
});

test('an idle MIRTOS stops at the very tick that a condition asks for', async () => {
  const session = await launch(TASK, { commands: [';wait 9s'] });
  await session.watch('ulT0_Millis', 'write', { condition: 'long(ulT0_Millis) == 123' });
  await session.begin();
  expect(await session.number('cycles')).toBe(123 * 16_000);
});

test('the clock is shown above the code that it interrupts', async () => {
  const session = await stoppedIn('Main: RJMP AMain ; @loop');
  await session.watch('ulT0_Millis');
  await session.go('continue');
  expect(await session.stack()).toEqual(['MIRTOS', "MIRTOS's clock", 'loop', 'MIRTOS @ command']);
});

test.each([
  ['R22', 'write', 'Main: CALL Amillis\n RET', 'the routine millis'],
  ['R26', 'write', 'Main: LDI R24, 0\n CALL AReadAtoDValue\n RET', 'the routine ReadAtoDValue'],
  ['R24', 'read', "Main: LDI R24, 'x'\n CALL APrintCHAR\n RET", 'the routine PrintCHAR'],
  ['bCOM1TxHeadPtr', 'write', "Main: LDI R24, 'x'\n CALL APrintCHAR\n RET", 'the routine PrintCHAR'],
  ['ulRandomValue1', 'write', 'Main: CALL APseudoRandom\n RET', 'the routine PseudoRandom'],
  ['[0x400]', 'write', 'Main: SEZ\n STS 0x400, R1\n RET', 'Main.Asm:6'],
  ['sWallClock', 'write', 'Main: RET', "MIRTOS's clock"],
])('%s, on %s in %j, names %s', async (name, access, body, writer) => {
  const session = await stoppedIn(body, { commands: [';wait 2s'] });
  await session.watch(name, access);
  expect(await writerAt(session.go('continue'))).toBe(writer);
});

test('a command that a program runs is named, above that program', async () => {
  const text = [...'ES 0x402=9\0'].map((letter, n) => ` LDI R24, ${letter.charCodeAt(0)} $ STS ${0x501 + n}, R24`);
  const session = await stoppedIn(
    `Main:\n${text.join('\n')}\n LDI R24, 10 $ STS 0x500, R24\n LDI R24, 0 $ LDI R25, 5\n CALL AProcessCommand\n RET ; @back`,
  );
  await session.watch('[0x402]');
  expect(await writerAt(session.go('continue'))).toBe('the command ES 0x402=9');
  expect((await session.stack()).slice(0, 3)).toEqual(['MIRTOS', 'ES 0x402=9 (command)', 'back']);
});

test("of a command's several writes, the one that a condition wants is not lost", async () => {
  const session = await launch(TASK, { commands: ['ES 0x402 = 1 2'] });
  const breakpoints = [{ name: 'write [0x402]', condition: '0' }, { name: 'write [0x403]' }];
  await session.ask('setFunctionBreakpoints', { breakpoints });
  expect((await session.begin()).description).toMatch(/^0x02 was written to SRAM 0x0403/);
});

test('the push of an interrupt is not put down to the line that it interrupts', async () => {
  const session = await launch(bare(`${START_TIMER}\n1: RJMP 1b`), { bare: true });
  await session.watch('[RAMEND]');
  expect(await writerAt(session.begin())).toBe('the entry to an interrupt');
});
