// The start and the vectors of a bare program. Each fix is applied, and the result is run.
import { describe, expect, test } from 'vitest';
import { MCUS } from '../../../core/avr/chips';
import { ioOf } from '../../../core/avr/io';
import { Emulator } from '../../../debugger/system';
import { applyEdits, assembleSource, faultsOf } from '../../support/lint-fixture';

const assembled = (source: string, mcu?) => assembleSource(source.replaceAll(' / ', '\n'), mcu, { raw: true });
const found = (source: string, mcu?) =>
  faultsOf(assembled(source, mcu)).map(({ code, message }) => `${code}: ${message}`);

/** The fault that the program ends in, or else what it has stored. */
function outcome({ image }) {
  const emulator = new Emulator({ mcu: 328, flash: image, bare: true });
  const stop = emulator.run({ untilCycle: emulator.cyclesIn(1) });
  return stop.kind === 'fault' ? stop.fault.message : emulator.machine.peek(0x700);
}

function expectMended(source: string, words: string) {
  const assembly = assembled(source);
  expect(found(source)).toEqual([expect.stringContaining(words)]);
  expect(outcome(assembly)).not.toBe(42);
  const mended = assembled(
    applyEdits(assembly, faultsOf(assembly)[0].fixes!.find(({ preferred }) => preferred)!.edits),
  );
  expect([faultsOf(mended), outcome(mended)]).toEqual([[], 42]);
}

// Timer0's overflow is vector 16.
const MAIN = 'Start: LDI R16, 1 / OUT 0x25, R16 / STS 0x6E, R16 / SEI / Wait: RJMP Wait';
const TICK = 'Tick: LDI R17, 42 / STS 0x700, R17 / RETI';
const times = (count: number, row: string) => Array(count).fill(row).join(' / ');

test.each([
  'jmp Start / .org 4 / rcall Any / Start: rjmp Start / Any: ret',
  'jmp Start / .org 4 ; INT0 / ; or INT1 / rcall Any / reti / rcall Any / reti / Start: sei / Wait: rjmp Wait / Any: ret',
  'jmp Start / call Any / call Any / Start: sei / Wait: rjmp Wait / Any: reti',
  'sei / rjmp Wait / .org 4 / sbi 3, 5 / reti / Wait: rjmp Wait',
  `JMP Start / .ORG 0x40 / RJMP Tick / ${MAIN} / ${TICK}`,
  `JMP Start / .ORG 0x40 / ${TICK} / ${MAIN}`,
  `JMP Start / .ORG 0x40 / RETI / ${MAIN}`,
  `RJMP Start / NOP / ${times(15, 'RETI / NOP')} / RJMP Tick / NOP / ${MAIN} / ${TICK}`,
  `RJMP Start / ${times(31, 'RETI')} / RJMP Tick / ${MAIN} / ${TICK}`,
  `RJMP Start / ${times(31, 'RJMP Bad')} / RJMP Tick / ${MAIN} / ${TICK} / Bad: RETI`,
  `JMP Start / ${times(15, 'JMP Bad')} / JMP Tick / ${MAIN} / ${TICK} / Bad: RETI`,
  `RJMP Start / ${MAIN.replace('SEI', 'NOP')}`,
  'RJMP Start / Cases: RJMP One / RJMP Two / Start: SEI / LDI R30, pm_lo8(Cases) / CLR R31 / IJMP / One: RJMP One / Two: RJMP Two',
  'RJMP Start / Table: .BYTE 1, 2 / Start: RJMP Start',
  '.WORD 0x940C, 2 / Start: RJMP Start',
  'Table: .BYTE 1, 2 / Handler: RETI',
  'Table: .BYTE 1, 2 / Get: RET / Halt: RJMP Halt',
  'jmp Start / .org 4 / rcall Any / .org 8 / rcall Any / .org 0x68 / Start: rjmp Start / Any: pop r0 / pop r0 / reti',
  `JMP Start / .ORG 0x40 / JMP Tick / ${MAIN} / ${TICK} / NeverCalled: LDI R16, 0x98 / STS 0xC1, R16 / RET`,
  `JMP Start / .FILL 50, 2, 0x9518 / ${MAIN}`,
  `JMP Start / .ORG 0x40 / NOP / RJMP Tick / ${MAIN} / ${TICK}`,
  `JMP Start / .ORG 0x3C / SBI 3, 5 / SBI 3, 4 / .ORG 0x40 / SBI 3, 3 / RETI / ${MAIN}`,
  `JMP Start / .ORG 0x20 / JMP Tick / .ORG 0x40 / RETI / ${MAIN} / ${TICK}`,
  'RJMP Start / RJMP Get / Start: SEI / Wait: RJMP Wait / Get: RET',
])('nothing is said of: %s', (source) => expect(found(source)).toEqual([]));

test('code after the table is still found dead', () => {
  expect(found('jmp Start / Start: rjmp Start / inc r0 / rjmp Start')).toEqual([
    expect.stringMatching(/^unreachable-code/),
  ]);
});

test.each([
  '.ORG 0 / .WORD 0xFFFF / Set: LDI R17, 42 / RET / Start: RCALL Set / STS 0x700, R17 / Wait: RJMP Wait',
  'Table: .BYTE 0xFF, 0xFF, 0xFF, 0xFF / Start: LDI R17, 42 / STS 0x700, R17 / Wait: RJMP Wait',
  '.org 0 / Text: / .ascii "\\10\\225" / Start: ldi r17, 42 / sts 0x700, r17 / Wait: rjmp Wait',
])('data at the reset address: %s', (source) => expectMended(source, 'runs-into-data: The chip starts at address 0'));

test.each([
  ['RET', 'RCALL Set / STS 0x700, R17 / Wait: RJMP Wait / Set: LDI R17, 42 / .WORD 0xFFFF'],
  ['RETI', `JMP Start / .ORG 0x40 / RJMP Tick / ${MAIN} / ${TICK.replace('RETI', '.WORD 0xFFFF')}`],
])('code that runs into data gets its %s', (_, source) => expectMended(source, 'runs-into-data: Execution runs on'));

test.each([
  'Start: NOP / SLEEP / .BYTE 1, 2',
  'RCALL Set / Wait: RJMP Wait / Set: PUSH R0 / .BYTE 1, 2',
  'RCALL Set / Wait: RJMP Wait / Set: NOP / .BYTE 1, 2 / RET',
  'RCALL Set / Wait: RJMP Wait / Set: LDI R16, 9 / .BYTE 1, 2 / Loop: DEC R16 / BRNE Loop / RET',
])('a return is no cure for: %s', (source) => {
  expect(faultsOf(assembled(source)).map(({ code, fixes }) => [code, fixes])).toEqual([['runs-into-data', []]]);
});

describe('wrong-vector', () => {
  test.each([
    `RJMP Start / ${times(15, 'RETI')} / RJMP Tick / ${MAIN} / ${TICK}`,
    `RJMP Start / ${times(15, 'RETI')} / RJMP Tick / ${times(10, 'RETI')} / ${MAIN} / ${TICK}`,
    `RJMP Start / ${times(15, 'RJMP Bad')} / RJMP Tick / ${times(20, 'RJMP Bad')} / ${MAIN} / ${TICK} / Bad: RETI`,
    `.org 0 / rjmp Start / .org 0x20 / rjmp Tick / .org 0x32 / ${MAIN} / ${TICK}`,
    `jmp Start / .org 16 * 2 / jmp Tick / .org 0x100 / ${MAIN} / ${TICK}`,
  ])('entries of one word: %s', (source) =>
    expectMended(source, 'TIMER0_OVF goes to 0x0040, and not to this entry at 0x0020'),
  );

  test('an entry between two vectors', () => {
    expect(found(`RJMP Start / RJMP Tick / Start: NOP / Wait: RJMP Wait / ${TICK}`)).toEqual([
      expect.stringContaining('no interrupt comes to this entry at 0x0002'),
    ]);
  });

  test.each([
    ['FLASH that this program does not fill', `RJMP Start / ${MAIN}`],
    ['data', `RJMP Start / .FILL 80, 1, 1 / ${MAIN}`],
    ['the main program', `RJMP Start / ${MAIN.replace('SEI', times(30, 'SEI'))}`],
  ])('a vector in %s', (where, source) => {
    expect(found(source)).toEqual([
      expect.stringContaining(`TIMER0_OVF interrupt, but its vector, at 0x0040, is in ${where}.`),
    ]);
  });

  test.each(MCUS)('each vector of the %i has a bit that enables it', (mcu) => {
    const { registers, vectors } = ioOf(mcu);
    const setAll = registers.flatMap(({ address, bits }) =>
      bits.flatMap(({ name, bit }) =>
        name === 'IVSEL' || address < 0x3d || address === 0x5f
          ? []
          : `LDS R16, ${address} / ORI R16, ${1 << bit} / STS ${address}, R16`,
      ),
    );
    const messages = found(`JMP Start / .ORG 0x200 / Start: ${setAll.join(' / ')} / SEI / Wait: RJMP Wait`, mcu);
    const named = messages.flatMap((message) => /enables the (\w+) interrupt/.exec(message)?.[1] ?? []);
    expect(named.sort()).toEqual(
      vectors
        .slice(1)
        .map(({ name }) => name)
        .sort(),
    );
  });

  test("the run's fault names the interrupt", () => {
    const cause = 'This happened in the TIMER0_OVF interrupt, whose vector is at 0x0040.';
    expect(outcome(assembled(`RJMP Start / ${MAIN}`))).toContain(cause);
    expect(outcome(assembled(`JMP Start / .ORG 0x40 / LDS R0, 0x2000 / RETI / ${MAIN}`))).toContain(cause);
    expect(outcome(assembled('LDS R0, 0x2000'))).not.toContain('interrupt');
  });
});
