import { describe, expect, test } from 'vitest';
import { MCUS } from '../../../core/avr/chips';
import { bare, hosted, launch, type Session, START_TIMER, stoppedIn } from './session';

async function walk(session: Session, ...commands: string[]) {
  const places = [];
  for (const command of commands) places.push(await session.step(command));
  return places;
}

const CALLS = `Main:
   RCALL AOuter ; @call
   CALL AmillisLowWORD ; @system
   NOP $ NOP ; @two
   RET ; @return
Outer:
   LDI R30, lo8(pm(AInner)) ; @outer
   LDI R31, hi8(pm(AInner))
   ICALL ; @icall
   RET ; @outer-return
Inner:
   RJMP ATail ; @inner
Tail:
   RET ; @tail`;

describe.each(MCUS)('on the %i', (mcu) => {
  test('Step Over passes calls and whole lines, and ends in MIRTOS', async () => {
    const session = await stoppedIn(CALLS, { mcu });
    expect(await walk(session, 'next', 'next', 'next', 'next')).toEqual(['system', 'two', 'return', 'MIRTOS']);
    expect(session.bodiesOf('stopped').at(-1).description).toBe('Returned to MIRTOS');
    const [{ source }] = await session.frames();
    expect((await session.ask('source', { source })).content).toMatch(/^MIRTOS itself is running/);
  });

  test('Step In and Step Out follow ICALL and a tail jump, and pass system routines', async () => {
    const session = await stoppedIn(CALLS, { mcu });
    expect((await walk(session, ...Array(5).fill('stepIn'))).slice(2)).toEqual(['icall', 'inner', 'tail']);
    expect(await session.stack()).toEqual(['tail', 'icall', 'call', expect.stringContaining('MIRTOS')]);
    expect((await session.frames()).slice(0, 3).map(({ name }) => name)).toEqual(['Tail (via Inner)', 'Outer', 'Main']);
    expect(await walk(session, 'stepOut', 'stepOut', 'stepIn', 'stepOut')).toEqual([
      'outer-return',
      'system',
      'two',
      'MIRTOS',
    ]);
  });

  test.each([
    ['directly', 'CALL APushAll', 'JMP APopAll'],
    ['through SoftVector', 'LDI R30, I_PushAll $ CALL 0', 'LDI R30, I_PopAll $ JMP 0'],
  ])('the stack is right through PushAll and PopAll, reached %s', async (_, pushAll, popAll) => {
    const body = `Main:\n RCALL ASaver ; @call\n RET ; @back\nSaver:\n ${pushAll}\n NOP ; @inside\n ${popAll} ; @pop`;
    const session = await stoppedIn(body, { mcu });
    await walk(session, 'stepIn', 'next');
    expect(await session.stack()).toEqual(['inside', 'call', expect.stringContaining('MIRTOS')]);
    expect(await walk(session, 'stepOut', 'stepBack', 'next', 'next')).toEqual(['back', 'inside', 'pop', 'back']);
    expect(await session.stack()).toHaveLength(2);
  });

  test('Step Over does not enter an interrupt', async () => {
    const delay = 'LDI R24, 200\n1: DEC R24 $ BRNE 1b ; @loop\n NOP ; @after';
    const session = await launch(bare(`${START_TIMER}\n${delay}`, 'INC R20\nRETI'), { mcu, bare: true });
    await session.breakAt({ at: 'loop', hitCondition: '1' });
    await session.begin();
    let steps = 1;
    while ((await session.step('next')) === 'loop') steps++;
    expect([steps, await session.stack()]).toEqual([200, ['after']]);
    expect(await session.number('R20')).toBeGreaterThan(0);
  });
});

test('stepping by instruction enters a system routine and splits a line', async () => {
  const session = await stoppedIn(CALLS);
  const places = [];
  for (const command of ['next', 'stepIn', 'stepIn', 'next', 'next'])
    places.push(await session.step(command, { granularity: 'instruction' }));
  expect(places).toEqual(['system', 'millisLowWORD (MIRTOS)', 'two', 'two', 'return']);
});

test('a macro is stepped like a subroutine', async () => {
  const session = await stoppedIn(`.MACRO Inner
   NOP ; @inner
   NOP
.ENDM
.MACRO Outer
   Inner ; @nested
   LDI R24, 3 ; @count
1: DEC R24
   BRNE 1b
.ENDM
Main:
   Outer ; @first
   Outer ; @second
   RET ; @return`);
  expect((await session.stack())[0]).toBe('first');
  expect(await walk(session, 'next', 'stepIn', 'stepIn')).toEqual(['second', 'nested', 'inner']);
  expect((await session.frames()).slice(0, 3).map(({ name }) => name)).toEqual([
    'Inner (macro)',
    'Outer (macro)',
    'Main',
  ]);
  expect(await walk(session, 'stepOut', 'stepOut')).toEqual(['count', 'return']);
});

test('Step Over a recursive call returns to the same depth', async () => {
  const session = await stoppedIn(
    'Main:\n LDI R24, 4\nDown:\n DEC R24\n BREQ AUp\n RCALL ADown ; @recurse\nUp: RET ; @up',
  );
  await walk(session, 'next', 'next', 'next');
  expect(await session.step('next')).toBe('up');
  expect(await session.stack()).toHaveLength(2);
});

test('Step Over a routine that returns past its inline data stops after the data', async () => {
  const skipper = 'Skip: POP R31\n POP R30\n ADIW R30, 1\n PUSH R30\n PUSH R31\n RET';
  const session = await stoppedIn(`Main:\n RCALL ASkip\n .WORD 0x1234\n RET ; @after\n${skipper}`);
  expect(await session.step('next')).toBe('after');
});

test('a breakpoint inside a call interrupts Step Over', async () => {
  const session = await stoppedIn(CALLS);
  await session.breakAt('tail');
  expect((await session.go('next')).reason).toBe('breakpoint');
  expect(await session.step('stepBack')).toBe('call');
});

test('Step Over a long delay does not wait for the wall clock', async () => {
  const delay = 'Delay: SBIW R24, 1\n BRNE ADelay\n RET';
  const session = await stoppedIn(`Main:\n RCALL ADelay\n RET ; @after\n${delay}`, { speed: 1e-6 });
  expect(await session.step('next')).toBe('after');
});

test('a step from MIRTOS goes to the next call of the task', async () => {
  const session = await launch(hosted('Main: CLT ; @entry\n RET'), { eachMain: 'Main', stopOnEntry: true });
  await session.begin();
  expect(await walk(session, 'stepOut', 'next')).toEqual(['MIRTOS', 'entry']);
});

test('Jump to Cursor moves the program counter and runs nothing', async () => {
  const session = await stoppedIn('Main:\n LDI R24, 1\n LDI R24, 2\n ; @comment\n RET ; @return');
  const before = await session.number('R24');
  const { targets } = await session.ask('gotoTargets', session.mark('comment'));
  expect((await session.go('goto', { targetId: targets[0].id })).reason).toBe('goto');
  expect([(await session.stack())[0], await session.number('R24')]).toEqual(['return', before]);
});

test.each([
  ['an endless loop', bare('1: RJMP 1b ; @here'), { bare: true }, 'here'],
  ['a sleep that nothing ends', bare('LDI R16, 1\n OUT SMCR, R16\n SEI\n SLEEP\n NOP ; @here'), { bare: true }, 'here'],
  ['MIRTOS at its prompt', hosted('RET'), {}, 'MIRTOS'],
])('Pause stops %s', async (_, source, attributes, place) => {
  const session = await launch(source, attributes);
  await session.ask('configurationDone');
  await expect.poll(() => session.number('cycles'), { timeout: 60_000 }).toBeGreaterThan(10_000);
  expect((await session.go('pause')).reason).toBe('pause');
  expect(await session.stack()).toEqual([place]);
});

describe.each([
  ['jumps behind it', ' ADIW R30, 2\n IJMP'],
  [
    'calls others, then jumps',
    ' RCALL AHelper\n CALL APrintCHAR\n LDI R30, lo8(ABack / 2)\n LDI R31, hi8(ABack / 2)\n IJMP',
  ],
  ['pushes a new address and returns', ' RCALL AHelper\n ADIW R30, 2\n PUSH R30\n PUSH R31\n RET'],
  ['mends the address and returns', ' ADIW R30, 2\n PUSH R30\n PUSH R31\n RET'],
  ['branches back', ' RCALL AHelper\n RJMP ABack\n RET'],
])('a routine that pops the address of its data and %s', (_, ending) => {
  const body = `Main: RCALL ASkip\n.STRING "abc"\nBack: INC R18 ; @back\n INC R18\n RET\nHelper: RET
Skip: POP R31\n POP R30\n${ending}`;

  test('is stepped over, stepped out of from each of its lines, and stepped through', async () => {
    const session = await stoppedIn(body);
    expect(await session.step('next')).toBe('back');
    await session.go('stepBack');
    await session.go('stepIn');
    let lines = 0;
    for (; (await session.stack())[0] !== 'back'; lines++) {
      expect(await session.step('stepOut')).toBe('back');
      await session.go('stepBack');
      await session.go('next');
    }
    expect(lines).toBe(ending.replace(/(RJMP.*)\n.*/, '$1').split('\n').length + 2);
  });
});

test('Step Over follows a routine that jumps into a table behind its call', async () => {
  const session = await stoppedIn(
    'Main: RCALL APick\n RJMP AMain\n NOP ; @second\n RET\nPick: POP R31\n POP R30\n ADIW R30, 1\n IJMP',
  );
  expect(await session.step('next')).toBe('second');
});

describe.each([328, 2560])('on the %i, Step Over a call that throws its return address away', (mcu) => {
  const pops = ' POP R0\n'.repeat(mcu === 2560 ? 3 : 2);
  const FAILED = 'Failed: INC R19 ; @failed\n INC R19\n RET\n';

  test.each([
    ['and jumps into its caller', ` NOP\n${FAILED}Leave:\n${pops} RJMP AFailed`],
    ['and jumps to code of its own', ` RET\n${FAILED}Leave:\n${pops} RJMP AFailed`],
    ['and jumps to the next line', ` RET\nLeave:\n${pops} JMP AFailed\n${FAILED}`],
    ['and branches', ` RET\nLeave:\n${pops} SEC\n BRCS AFailed\n RET\nOther: RET\n${FAILED}`],
    ['and runs on into its caller', ` RJMP AFailed\nLeave:\n${pops}${FAILED}`],
    ['after a loop', ` NOP\n${FAILED}Leave:\n${pops} LDI R18, 3\n1: DEC R18\n BREQ 2f\n RJMP 1b\n2: RJMP AFailed`],
    ['from a routine that it calls', ` RET\n${FAILED}Leave: RCALL ADeep\n RET\nDeep:\n${pops}${pops} RJMP AFailed`],
    [
      'by setting SP',
      ` RET\n${FAILED}Leave: IN R26, SPL\n IN R27, SPH\n ADIW R26, ${mcu === 2560 ? 3 : 2}\n OUT SPH, R27\n OUT SPL, R26\n RJMP AFailed`,
    ],
    ['with data behind it', `.WORD 0\n NOP\n${FAILED}Leave:\n${pops} RJMP AFailed`],
  ])('%s stops where it leads, as does Step Out', async (_, rest) => {
    const session = await stoppedIn(`Main: RCALL ALeave\n${rest}`, { mcu });
    expect(await session.step('next')).toBe('failed');
    expect((await walk(session, 'stepBack', 'stepIn', 'stepOut'))[2]).toBe('failed');
  });
});

test.each([
  ['RET', 'PUSH R30\n PUSH R31\n RET'],
  ['IJMP', 'IJMP'],
])('Step Over runs a routine to its end that pops its return address, jumps, and goes back by %s', async (_, back) => {
  const choice = 'CPSE R1, R1\n RJMP 1f\n INC R18\n RJMP 2f\n1: DEC R18';
  const session = await stoppedIn(`Main: RCALL ATake\n RET ; @back\nTake: POP R31\n POP R30\n ${choice}\n2: ${back}`);
  expect(await session.step('next')).toBe('back');
});

describe('a step over SLEEP', () => {
  const sleeper = (setUp: string) =>
    bare(`${setUp}\n LDI R16, 1\n OUT SMCR, R16\n SEI\n SLEEP ; @sleep\n NOP ; @awake`);

  async function asleep(setUp: string, speed: number) {
    const session = await launch(sleeper(setUp), { bare: true, speed });
    await session.breakAt('sleep');
    await session.begin();
    return session;
  }

  test.each([
    ['', 1],
    ['LDI R16, 1\n OUT TCCR0B, R16\n STS TCCR1B, R16\n LDI R16, 0x83\n OUT TCCR0A, R16\n SBI DDRD, 6', 11],
  ])('that only input can end keeps to the speed of the run (%#)', async (setUp, seconds) => {
    const session = await asleep(setUp, 1e-6);
    await session.ask('next');
    // Each answer lets the run have a turn.
    for (let turn = 0; turn < 200; turn++) await session.ask('threads');
    await session.go('pause');
    expect((await session.number('cycles')) / 16e6).toBeLessThan(seconds);
  });

  test('that a timer ends does not wait for the wall clock', async () => {
    const session = await asleep(START_TIMER.replace('OUT TCCR0B', 'LDI R16, 5\n OUT TCCR0B'), 1e-6);
    expect(await session.step('next')).toBe('awake');
  });
});
