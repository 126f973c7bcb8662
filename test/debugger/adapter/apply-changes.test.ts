// After Apply Changes, the run goes on as the old build would or as the new one would.
import { describe, expect, test } from 'vitest';
import { bare, hosted, launch, type Session } from './session';

const apply = (session: Session) => session.ask('mirtos/applyChanges');
const applied = (session: Session) => session.bodiesOf('mirtos/applied').length;
const marks = (name: string, value: number) => `${name}: LDI R24, ${value}\n STS 0x400, R24\n RET`;

async function stoppedAt(mark: string, body: string, attributes: object) {
  const session = await launch(hosted(body), attributes);
  await session.breakAt(mark);
  await session.begin();
  return session;
}

test.each([
  [{ tasks: ['Main=10ms'] }],
  [{ eachMain: 'Main' }],
  [{ extension: 'Main', commands: ['x'] }],
  [{ commands: ['EW 0x46 = 0x1000', 'x'] }],
])('a NOP put first in %j gets the notice of a fresh start, each time', async (entries) => {
  const session = await stoppedAt('end', 'Main: SEZ\n RET ; @end', entries);
  await session.go('stepOut');
  const notice = 'MIRTOS will not call 0x1000: it takes a first word of 0xFFFF, or 0x0000 (NOP), for no code.';
  for (let round = 1; round <= 2; round++) {
    session.save('SEZ', 'NOP\n SEZ');
    expect((await apply(session)).message).toContain(notice);
    await session.ask('threads');
    expect(session.output('console').split(notice)).toHaveLength(round + 1);
    session.save('NOP\n SEZ', 'SEZ');
    expect((await apply(session)).message).not.toContain('will not call');
  }
});

describe('two entries at one address', () => {
  const BOTH = 'Ext:\nTask:\n SEZ ; @task\n RET';

  test.each([{ tasks: ['Task=5ms'] }, { eachMain: 'Task' }])(
    'each follow their own label, with %j',
    async (entries) => {
      const session = await stoppedAt('task', BOTH, { extension: 'Ext', ...entries });
      await session.go('stepOut');
      session.save('Ext:', 'Ext: CLZ ; @ext\n RET');
      expect(await apply(session)).toMatchObject({ outcome: 'applied' });
      await session.breakAt('ext', 'task');
      expect(await session.step('continue')).toBe('task');
      await session.breakAt('ext');
      await session.ask('evaluate', { expression: '>x' });
      await session.go('continue');
      expect(await session.stack()).toEqual(['ext', 'MIRTOS command extension']);
    },
  );

  test('need a restart if the hook was set by its number', async () => {
    const session = await stoppedAt('task', BOTH, { commands: ['EW 0x46 = 0x1000', 'x'] });
    session.save('Ext:', 'Ext: CLZ\n RET');
    await expect(apply(session)).rejects.toThrow(/at Ext or Task, which are no longer one place.*restart/);
  });
});

describe('an edit that moves what a call from MIRTOS has taken the address of', () => {
  const LOAD = 'LDI R30, lo8(pm(AFn))\n LDI R31, hi8(pm(AFn))';
  const FUNCTIONS = `Gap: RET\n${marks('Fn', 1)}\n${marks('Wrong', 2)}`;

  test.each([
    ['Z, from a subroutine', `RCALL APick\n ICALL ; @use\n RET ; @end\nPick: ${LOAD}\n RET`],
    [
      'Z, from a table',
      'LDI R30, lo8(ATable)\n LDI R31, hi8(ATable)\n LPM R0, Z+\n LPM R31, Z\n MOV R30, R0\n ICALL ; @use\n RET ; @end\nTable: .WORD pm(AFn)',
    ],
    [
      'two registers apart',
      `RCALL APick\n MOV R30, R18 ; @use\n MOV R31, R21\n ICALL\n RET ; @end\nPick: LDI R18, lo8(pm(AFn))\n LDI R21, hi8(pm(AFn))\n RET`,
    ],
    [
      'the stack',
      `RCALL APick\n PUSH R30\n PUSH R31\n CLR R31\n POP R31 ; @use\n POP R30\n ICALL\n RET ; @end\nPick: ${LOAD}\n RET`,
    ],
  ])('into %s waits for the return to MIRTOS', async (_, main) => {
    const session = await stoppedAt('use', `Main: ${main}\n${FUNCTIONS}`, { eachMain: 'Main' });
    session.save('Gap: RET', `${marks('Gap', 3)}\n RET`);
    expect(await apply(session)).toMatchObject({ outcome: 'waiting', message: expect.stringContaining('to MIRTOS') });
    await session.breakAt('end');
    for (const count of [0, 1]) {
      await session.go('continue');
      expect([applied(session), await session.number('[0x400]')]).toEqual([count, 1]);
    }
  });

  test('into Z waits on a bare chip too', async () => {
    const main = `RCALL APick\n ICALL ; @use\n CLR R31\n NOP ; @after\n RJMP AEnd\nPick: ${LOAD}\n RET`;
    const session = await launch(`${bare(main)}.ORG 0x400\n${FUNCTIONS}`, { bare: true });
    await session.breakAt('use', 'after');
    await session.begin();
    session.save('Gap: RET', `${marks('Gap', 3)}\n RET`);
    expect((await apply(session)).message).toMatch(/^R31:R30 seems to point into Fn/);
    await session.go('continue');
    expect(await session.number('[0x400]')).toBe(1);
    await session.go('next');
    expect(applied(session)).toBe(1);
  });
});

test.each([
  ['a routine, in SRAM', 'pm(AFn)', 'STS 0x410, R24\n STS 0x411, R25', /^SRAM 0x0410 .* into Fn/],
  [
    'a routine, in two places',
    'pm(AFn)',
    'STS 0x410, R24\n STD Y+2, R25\n LDS R31, 0x282\n LDS R30, 0x410',
    /^SRAM 0x0410, with 0x0282, .* into Fn/,
  ],
  ['a routine, high byte first', 'pm(AFn)', 'STS 0x411, R24\n STS 0x410, R25', /^SRAM 0x0410 .* into Fn/],
  [
    'the middle of a table, in uVars',
    'ATable',
    'ADIW R24, 3\n STD Y+2, R24\n STD Y+3, R25',
    /^SRAM 0x0282 .* into Table/,
  ],
])('a stored pointer to %s holds up an edit that moves it', async (_, address, store, reason) => {
  const init = `Init: LDI R24, lo8(${address})\n LDI R25, hi8(${address})\n ${store}\n RET ; @stored`;
  const body = `${init}\nTask: SEZ ; @task\n RET\nFn: RET\nTable: .BYTE 1, 2, 3, 4, 5, 6`;
  const session = await stoppedAt('task', body, { call: 'Init', tasks: ['Task=5ms'] });
  session.save('SEZ', 'SEZ\n SEZ');
  await apply(session);
  await session.go('continue');
  expect([applied(session), session.output('console').trim().split('\n').at(-1)]).toEqual([
    0,
    expect.stringMatching(reason),
  ]);
  for (const expression of ['word(0x410)', 'word(Y+2)']) await session.ask('setExpression', { expression, value: '0' });
  await session.go('continue');
  expect(applied(session)).toBe(1);
});

test('a pointer in EEPROM holds up an edit that moves its routine, but not one that leaves it there', async () => {
  const body = 'Main: LDI R24, 0\n LDI R25, 1\n JMP AICALL_IfValid_EEPROM\n.ORG 0x1100\nFn: SEZ\n RET ; @end';
  const session = await stoppedAt('end', body, { tasks: ['Main=5ms'], commands: ['EW 0x100 = 0x1100'] });
  await session.go('stepOut');
  session.save('SEZ', 'SEC\n SEZ');
  expect(await apply(session)).toMatchObject({ outcome: 'applied' });
  session.save('0x1100', '0x1200');
  expect((await apply(session)).message).toMatch(/^EEPROM 0x0100 seems to point into Fn/);
});

describe('an edit of two routines that work together', () => {
  const BODY =
    'Main: RCALL AGive ; @first\n RCALL ATake ; @second\n RET ; @end\nGive: LDI R20, 5\n RET\nTake: STS 0x400, R20\n RET';

  test.each([
    ['first', 'applied', 6],
    ['second', 'waiting', 5],
  ])('at the %s call is %s', async (mark, outcome, result) => {
    const session = await stoppedAt(mark, BODY, { eachMain: 'Main' });
    session.save('R20, 5', 'R21, 6');
    session.save('0x400, R20', '0x400, R21');
    expect(await apply(session)).toMatchObject({ outcome });
    await session.breakAt('end');
    await session.go('continue');
    expect(await session.number('[0x400]')).toBe(result);
  });
});

test('a variable that moves takes its value along', async () => {
  const main = 'LDI R24, 7\n STS Count, R24\n NOP ; @stop\n.lcomm Count, 1';
  const session = await launch(bare(main), { bare: true });
  await session.breakAt('stop');
  await session.begin();
  session.save('.lcomm', '.lcomm Other, 1\n.lcomm');
  await apply(session);
  expect([await session.number('[Count]'), await session.number('[Other]')]).toEqual([7, 0]);
});

test('an endless loop that MIRTOS has called takes a new subroutine, and itself needs a restart', async () => {
  const session = await stoppedAt('loop', `Main: RCALL AFn\n SEZ\n RJMP AMain ; @loop\n${marks('Fn', 1)}`, {
    call: 'Main',
  });
  session.save('R24, 1', 'R24, 2');
  expect(await apply(session)).toMatchObject({ outcome: 'applied' });
  session.save('SEZ', 'CLZ');
  await expect(apply(session)).rejects.toThrow(/never returns.*restart/);
  await session.go('continue');
  expect(await session.number('[0x400]')).toBe(2);
});

test('a step towards a task that MIRTOS no longer calls keeps to the speed of the run', async () => {
  const session = await launch(hosted('Main: SEZ\n RET'), { tasks: ['Main=1ms'], stopOnEntry: true, speed: 1e-6 });
  await session.begin();
  await session.go('stepOut');
  session.save('SEZ', 'NOP');
  await apply(session);
  await session.ask('next');
  for (let turn = 0; turn < 50; turn++) await session.ask('threads');
  await session.go('pause');
  expect((await session.number('cycles')) / 16e6).toBeLessThan(0.1);
});

test('the place where a task has yielded holds up an edit before it, but not one behind it', async () => {
  const yielding = 'Yield: POP R31\n POP R30\n STD Y+0, R30\n STD Y+1, R31\n RET ; @end';
  const resuming = 'Resume: LDD R30, Y+0\n LDD R31, Y+1\n IJMP';
  const body = `${yielding}\n${resuming}\nTask: SEC\n RCALL AYield\n SET\n RET`;
  const session = await stoppedAt('end', body, { eachMain: 'Task' });
  await session.go('next');
  session.save('SET', 'SET\n CLT');
  expect(await apply(session)).toMatchObject({ outcome: 'applied' });
  session.save('SEC', 'SEC\n CLC');
  expect((await apply(session)).message).toMatch(/^SRAM 0x0280 seems to point into Task/);
});

describe('with a number in SRAM and EEPROM that equals an address in a text that moves', () => {
  const TEXT = 'LDI R24, lo8(AText)\n LDI R25, hi8(AText)';
  const LOAD = 'LDS R24, 0x410\n LDS R25, 0x411';
  const TABLE = 'LDI R30, lo8(AText)\n LDI R31, hi8(AText)';

  async function outcomeWith(code: string) {
    const body = `Task: SEZ ; @task\n RET\nOther: ${code}\n RET\nText: .FILL 200, 1, 'x'`;
    const session = await stoppedAt('task', body, { tasks: ['Task=5ms'] });
    await session.go('stepOut');
    for (const expression of ['word(0x410)', 'eeprom_word(0x100)'])
      await session.ask('setExpression', { expression, value: '4200' });
    session.save('SEZ', 'SEZ\n SEZ');
    return (await apply(session)).outcome;
  }

  test.each([
    ['prints the text and the number', `${LOAD}\n CALL APrintHexWORD\n ${TEXT}\n CALL APrintFLASHASCIIz`],
    [
      'keeps a time',
      `${TEXT}\n CALL APrintFLASHASCIIz\n CALL AmillisLowWORD\n STS 0x411, R25\n ${LOAD}\n JMP AmsTimerWORD`,
    ],
    ['calls through SoftVector', `${LOAD}\n LDI R30, I_msTimerWORD\n CALL 0\n ${TEXT}\n JMP APrintFLASHASCIIz`],
    ['looks a byte up', `${LOAD}\n ${TABLE}\n ADD R30, R24\n ADC R31, R1\n LPM R24, Z+\n STS 0x412, R24`],
    ['saves it on the stack', `${LOAD}\n ${TABLE}\n PUSH R25\n PUSH R31\n POP R31\n POP R25\n LPM`],
    ['calls by a table', `${LOAD}\n ${TABLE}\n LPM R0, Z+\n LPM R31, Z\n MOV R30, R0\n ICALL`],
  ])('an edit goes in at once if the program only %s', async (_, code) => {
    expect(await outcomeWith(code)).toBe('applied');
  });

  test.each([
    ['print from there', `${LOAD}\n CALL APrintFLASHASCIIz`],
    ['print from there, through SoftVector', `${LOAD}\n LDI R30, I_PrintFLASHASCIIz\n CALL 0`],
    ['read there, in a subroutine', `${LOAD}\n RCALL ARead\n RET\nRead: MOVW R30, R24\n LPM`],
    ['read where a subroutine says', `RCALL AGet\n MOV R31, R25\n LPM\n RET\nGet: ${LOAD}`],
    ['read there, after a pop', `${LOAD}\n PUSH R25\n PUSH R24\n CLR R25\n POP R30\n POP R31\n LPM`],
    [
      'read there, after PopAll',
      `LDS R31, 0x411\n RCALL AKeep\n LPM\n RET\nKeep: CALL APushAll\n CLR R31\n JMP APopAll`,
    ],
    ['return there', `${LOAD}\n PUSH R24\n PUSH R25`],
    ['read where EEPROM says', 'IN R31, EEDR\n LPM'],
  ])('an edit waits if the program may %s', async (_, code) => {
    expect(await outcomeWith(code)).toBe('waiting');
  });
});

test('an address that a register still has, but that nothing will use, holds nothing up', async () => {
  const show = 'Show: LDI R30, lo8(AText)\n LDI R31, hi8(AText)\n LPM R24, Z+\n RET\nText: .BYTE 1, 2, 3, 4';
  const session = await launch(`${bare('RCALL AShow\n RJMP AMain ; @loop')}${show}`, { bare: true });
  await session.breakAt('loop');
  await session.begin();
  session.save('Z+', 'Z+\n INC R24');
  expect(await apply(session)).toMatchObject({ outcome: 'applied' });
  await session.go('continue');
  expect(await session.number('R24')).toBe(2);
});
