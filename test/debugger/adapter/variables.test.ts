import { describe, expect, test } from 'vitest';
import { MCUS } from '../../../core/avr/chips';
import { bare, launch, stoppedIn } from './session';

const TIMER_CALL = `LIMIT = 500
Main:
   LDI R24, 0x34
   LDI R25, 0x12
   LDI R22, lo8(LIMIT)
   LDI R23, hi8(LIMIT)
   PUSH R24
   CALL AmsTimerWORD ; @direct
   LDI R30, I_msTimerWORD
   CALL 0 ; @indirect
   POP R24
   RET
Text: .STRING "Hi"`;

async function atTimerCall(attributes = {}, initialize = {}) {
  const session = await stoppedIn(TIMER_CALL, attributes, initialize);
  await session.breakAt('direct', 'indirect');
  await session.go('continue');
  return session;
}

describe.each(MCUS)('on the %i', (mcu) => {
  test('every row of every scope shows, and can be set to what it shows', async () => {
    const session = await atTimerCall({ mcu });
    let count = 0;
    async function visit(variablesReference: number) {
      for (const row of (await session.ask('variables', { variablesReference })).variables) {
        if (row.variablesReference > 0) await visit(row.variablesReference);
        if (row.value === '') continue;
        await session.ask('setVariable', { variablesReference, name: row.name, value: row.value });
        if (row.evaluateName) await session.show(row.evaluateName, 'watch');
        count++;
      }
    }
    const { scopes } = await session.ask('scopes', { frameId: 1 });
    for (const { name, variablesReference } of scopes) if (name !== 'DumpRegs') await visit(variablesReference);
    expect(count).toBeGreaterThan(500);
    expect(Object.keys(await session.values('Registers'))).toEqual([...Array(32).keys()].map((n) => `R${n}`));
  });

  test('the DumpRegs rows are what DumpRegs_Begin then prints', async () => {
    const session = await stoppedIn('Main:\n CALL ADumpRegs_Begin\n RET', { mcu });
    await session.show('[bDumpRegFlags] = 0x3C');
    const rows = await session.show('DumpRegs()');
    expect(Object.values(await session.values('DumpRegs')).join('\n')).toBe(rows);
    expect((await session.ask('mirtos/dumpRegs')).text).toBe(`${rows}\n`);
    await session.go('next');
    expect(session.output()).toBe(`\n${rows}\n`);
  });
});

test('a system call shows its arguments by name, also through SoftVector', async () => {
  const session = await atTimerCall();
  expect(Object.values(await session.values('Arguments of msTimerWORD')).sort()).toEqual([
    '0x01F4 (500)',
    '0x1234 (4660)',
  ]);
  await session.go('continue');
  const [name] = Object.keys(await session.values('Arguments of msTimerWORD'));
  expect(await session.set(['Arguments of msTimerWORD'], name, '0x0102')).toBe('0x0102 (258)');
});

test('setting a row changes the board', async () => {
  const session = await atTimerCall({}, { supportsInvalidatedEvent: true });
  for (const [path, name, value, expression, expected] of [
    [['Registers'], 'R16', "'A' + 1", 'R16', 0x42],
    [['Registers'], 'R17', '-1', 'R17', 0xff],
    [['Pointers and pairs'], 'X', 'AText', 'R27:R26', 0x1018],
    [['Flags'], 'T', '1', 'SREG & 0x40', 0x40],
    [['Stack'], `0x0${(await session.number('SP + 1')).toString(16).toUpperCase()}`, '9', '[SP + 1]', 9],
    [['MIRTOS', 'bFlags_System'], 'BIT_SYS_PRIV5', '1', '[0x129] & 32', 32],
    [['MIRTOS'], 'sWallClock', '01 02 03', '[0x1DA]', 3],
    [['MIRTOS'], 'EEbConfig_uVars', '8', 'eeprom(0x14)', 8],
    [['uVars', 'As words'], 'W[1]', '0xBEEF', 'word(Y + 2)', 0xbeef],
    [['Parse buffer'], 'text', '"abc"', 'long(0x230)', 0x63626103],
    [['Peripherals', 'Timer1'], 'OCR1A', '0x1234', 'word(OCR1A)', 0x1234],
    [['Peripherals', 'Timer1', 'TCCR1B'], 'CS12:0', '5', 'io(TCCR1B)', 5],
  ] as const) {
    await session.set([...path], name, value);
    expect([name, await session.number(expression)]).toEqual([name, expected]);
  }
  expect((await session.values('MIRTOS')).bFlags_System).toContain('BIT_SYS_PRIV5');
  expect(session.bodiesOf('invalidated')).toHaveLength(12);
});

test('the stack marks return addresses', async () => {
  const session = await atTimerCall();
  expect(Object.values(await session.values('Stack')).slice(0, 2)).toEqual([
    "0x34 (52, '4')",
    expect.stringContaining('return from Main to MIRTOS'),
  ]);
});

test('cycles and time count from the last stop, and can be zeroed', async () => {
  const session = await atTimerCall({ clock: 8 });
  expect(await session.values('Time')).toMatchObject({
    'Cycles since last stop': '6',
    'Time since last stop': '0.75 µs',
  });
  await session.set(['Time'], 'Time in total', '0');
  await session.go('stepBack');
  expect((await session.values('Time'))['Cycles in total']).toBe('-2');
});

test('expressions take symbols, registers, flags and memory', async () => {
  const session = await atTimerCall();
  await session.show('SREG = 0x83');
  for (const [expression, expected] of Object.entries({
    'R25:R24': '0x1234 (4660)',
    'r25:r24:r23:r22': '0x123401F4 (305398260)',
    'R23:R22 == LIMIT': '0xFF (-1)',
    '1+2<<3': '0x11 (17)',
    'hi8(R25:R24) + YL': '0x92 (146)',
    SREG: '0x83 IthsvnZC',
    'SREG.Z + C + ZF + N': '0x03 (3)',
    'PC - Main': '0x0A (10)',
    'flash(Text + 1)': "0x69 (105, 'i')",
    'eeprom_word(0x46)': '0x3600 (13824)',
    '[SP+1] + [SP+1]': "0x68 (104, 'h')",
    bDumpRegFlags: expect.stringMatching(/^0x2A at 0x01DF/),
    PORTB: '0x00 (0) at 0x05',
  })) {
    expect([expression, await session.show(expression, 'hover')]).toEqual([expression, expected]);
  }
  expect((await session.ask('setExpression', { expression: 'word(Y)', value: '258' })).value).toBe('0x0102 (258)');
  await expect(session.show('R16 = 1', 'watch')).rejects.toThrow();
});

test('labels in .data and .bss are variables', async () => {
  const session = await launch(bare('NOP\n.SECTION .bss\nCount: .SKIP 2\nLast: .SKIP 1\n.TEXT'), {
    bare: true,
    stopOnEntry: true,
  });
  await session.begin();
  await session.set(['Data'], 'Count', '300');
  expect(await session.number('word(Count)')).toBe(300);
});

test('the Debug Console completes names, but not console lines', async () => {
  const session = await atTimerCall();
  const complete = async (text: string) =>
    (await session.ask('completions', { text, column: text.length + 1 })).targets;
  expect(await complete('1 + lim')).toEqual([{ label: 'LIMIT', type: 'value', start: 5, length: 3 }]);
  expect((await complete('dump')).map(({ label }) => label)).toContain('DumpSRAM');
  expect(await complete('>lim')).toEqual([]);
});

test('Watch shows arrays and signed values, and sets their elements', async () => {
  const session = await stoppedIn(
    'Main: RET\nTable: .BYTE 1, 2, 0xFE, 0xFF\n.section .eeprom\nSaved: .BYTE 9, 8\nBuf = 0x280',
  );
  await session.ask('setExpression', { expression: 'Buf,4', value: '01 80 FF FF' });
  await session.show('X = Buf + 1');
  await session.show('R25:R24 = 0x7F80');
  const shown = {
    'Buf,4': '01 80 FF FF',
    'X, 2': '80 FF',
    'word(Buf),2': '8001 FFFF',
    'signed(word(Buf)),2': '-32767 -1',
    'signed([Buf]),1+1': '1 -128',
    'R24,2': '80 7F',
    'Table,3': '01 02 FE',
    'ATable + 2,2': 'FE FF',
    'flash_word(Table),2': '0201 FFFE',
    'Saved,2': '09 08',
    'signed(R24)': '-128 (0x80)',
    'signed(R25:R24)': '32640 (0x7F80)',
    'signed(R24 + 1)': '-127 (0x81)',
    'signed(long(Buf))': '-32767 (0xFFFF8001)',
    'signed(R24) < 0': '0xFF (-1)',
    "','": "0x2C (44, ',')",
  };
  for (const [expression, value] of Object.entries(shown))
    expect(await session.show(expression, 'watch'), expression).toBe(value);

  const { variablesReference, indexedVariables } = await session.ask('evaluate', { expression: 'signed(word(Buf)),2' });
  await session.ask('setVariable', { variablesReference, name: '[1]', value: '-2 (0xFFFF)' });
  const { variables } = await session.ask('variables', { variablesReference, start: 1, count: 1 });
  expect([indexedVariables, variables]).toMatchObject([2, [{ name: '[1]', value: '-2 (0xFFFE)' }]]);
  await expect(session.show('Buf,0')).rejects.toThrow('at least 1');
  await expect(session.show('Buf,99999')).rejects.toThrow('outside');
});

test('VS Code is offered one short scope to open, until it has opened it', async () => {
  const session = await stoppedIn('Main: NOP\n MOV R24, R1\n NOP\n RET', { __terminal: true });
  const opened = async () =>
    (await session.ask('scopes', { frameId: 1 })).scopes.filter(({ expensive }) => !expensive).map(({ name }) => name);
  expect(await opened()).toEqual(['This line']);
  await session.go('next');
  expect([await opened(), Object.keys(await session.values('This line'))]).toEqual([['This line'], ['R24', 'R1']]);
  await session.go('next');
  expect(await opened()).toEqual([]);
});
