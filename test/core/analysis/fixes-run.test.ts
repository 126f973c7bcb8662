// Each fix is applied and the result is run: it must leave nothing to report, and do what the line was meant to do.
import { describe, expect, test } from 'vitest';
import { Emulator } from '../../../debugger/system';
import { applyEdits, assembleSource, faultsOf } from '../../support/lint-fixture';

const RESULT = 0x700;
const END = ' / Done: STS 0x700, R24 / RET / Sub: LDI R24, 42 / RET / Table: .BYTE 42, 43';
const LOAD_Z = '.MACRO LoadZ address / LDI R30, lo8(\\address) / LDI R31, hi8(\\address) / .ENDM / ';
const WAIT = '.MACRO Wait / SBIS UCSR0A, UDRE0 / CLR R24 / .ENDM / ';
const TWO = '.MACRO Two / INC R24 / INC R24 / .ENDM / ';

/** Undefined if the program does not assemble, or does not end well. */
function resultOf(assembly, bare = false) {
  if (!assembly.ok) return undefined;
  const call = bare ? undefined : assembly.symbols.get('Main').value;
  const emulator = new Emulator({ mcu: assembly.mcu, flash: assembly.image, call, bare });
  const { kind } = emulator.run({ untilSettled: !bare, untilCycle: emulator.cyclesIn(bare ? 5 : 200) });
  return kind === 'fault' ? undefined : emulator.machine.peek(RESULT);
}

function expectMended(source: string, expected: number, bare = false) {
  const assembly = assembleSource(source.replaceAll(' / ', '\n'), 328, { raw: bare });
  expect(resultOf(assembly, bare)).not.toBe(expected);
  const [{ fixes = [] }, ...others] = faultsOf(assembly, { disabled: ['vendor-build', 'callee-saved'] });
  expect([fixes.length > 0, others]).toEqual([true, []]);
  for (const { edits } of fixes) {
    const text = applyEdits(assembly, edits);
    const mended = assembleSource(text, 328, { raw: true });
    expect({
      text,
      faults: faultsOf(mended, { disabled: /[( ]Sub\b/.test(source) ? ['vendor-build'] : [] }),
      result: resultOf(mended, bare),
    }).toEqual({ text, faults: [], result: expected });
  }
}

describe('under MIRTOS', () => {
  test.each([
    'LDI R25, 42 / STS GPIOR0, R25 / IN R24, GPIOR0',
    'LDI R25, 42 / OUT GPIOR1, R25 / lds r24, GPIOR1',
    'LDI R25, 42 / OUT PORTD + 0x20, R25 / IN R24, PORTD',
    'LDI R25, 42 / STS OCR2A + 0x20, R25 / LDS R24, OCR2A',
    'LDS R24, ATable',
    'LDI R24, 1 / SBRC R24, 0 / LDS R24, ATable / SBRC R24, 0 / INC R24',
    'LDI R30, 1 / LDS R24, ATable + 1 / SUB R24, R30',
    'CALL ASub * 2',
    'LDI R30, lo8(ASub) / LDI R31, hi8(ASub) / ICALL',
    'LDI R25, hi8(Sub) / LDI R24, lo8(Sub) / MOVW R30, R24 / ICALL',
    `${LOAD_Z}LoadZ ASub / ICALL`,
    `${LOAD_Z}LoadZ ATable*2 / LPM R24, Z`,
    'LDI R30, (ATable << 1) & 0xFF / LDI R31, ATable >> 7 / LPM R24, Z',
    'CLR R30 / CLR R31 / SUBI R30, lo8(-(ATable*2)) / SBCI R31, hi8(-(ATable*2)) / LPM R24, Z',
    'NOP / LDI R30, hi8(ATable) / LDI R31, lo8(ATable) / LPM R24, Z',
    'LDI R30, lo8(ATable) / LDI R31, hi8(ATable) / LD R24, Z+',
    'LDI R25, 42 / LDI R30, GPIOR1 / CLR R31 / ST Z, R25 / IN R24, GPIOR1',
    'MOV R24, 21 / LSL R24',
    'LDI R30, lo8(ACases) / LDI R31, hi8(ACases) / LPM R0, Z+ / LPM R31, Z / MOV R30, R0 / ICALL / RJMP ADone / Cases: .WORD ASub',
    'MOV R24, 42',
    'LDI R24, 40 / ADD R24, 2',
    'LDI R24, 47 / sub r24, 2 + 3',
    'LDI R25, 42 / OUT GPIOR0, R25 / MOV R24, GPIOR0',
    'Temp = 18 / LDI Temp, 42 / LDI R24, Temp',
    'LDI R24, 10 / SBR R24, PB5',
    'LDI R24, 46 / ANDI R24, ~PB2',
    'BITS = PB5|PB3 | (1 << PB1) / LDI R24, BITS',
    'LDI R24, 10 / ORI R24, (PB5 << 1)',
    'LDI R24, 40 / OUT GPIOR0, R24 / SBI GPIOR0, 1<<1 / IN R24, GPIOR0',
    'LDI R24, 10 / OUT PORTB, R24 / SBI PORTB, (1<<5) / IN R24, PORTB',
    'LDI R24, 10 / OUT PORTB, R24 / LED = 1 << PB5 / SBI PORTB, LED / IN R24, PORTB',
    'LDI R24, 40 / OUT PORTB, R24 / SBI PB1, PORTB / IN R24, PORTB',
    'LDI R25, 42 / STS OCR1AL, R1 / STS OCR1AH, R25 / LDS R24, OCR1AH',
    'LDI R24, 1 / STS OCR1BL, R24 / LDI R24, 42 / STS OCR1BH, R24 / LDS R24, OCR1BH',
    'LDI R25, 42 / STS TCNT1H, R25 / STS TCNT1L, R1 / STS OCR1AH, R1 / STS OCR1AL, R1 / LDS R24, TCNT1H / LDS R25, TCNT1L',
    'LDI R24, 42 / CPI R24, 200 / BRLT ADone / CLR R24',
    'LDI R24, 42 / CPI R24, 200 / BRGE AWrong / RJMP ADone / Wrong: CLR R24',
    `${TWO}LDI R24, 42 / SBRC R24, 0 / Two`,
    `LDI R24, 42 / TST R24 / BRNE ADone / CLR R24 / RJMP ADone / .FILL 200, 1, 0xFF`,
    `LDI R24, 42 / CPI R24, 50 / BRLO ADone / CLR R24 / JMP ANear / .FILL 5000, 1, 0xFF / Near:`,
    'RCALL ASub / JMP ADone / .FILL 5000, 1, 0xFF',
    'LDI R25, 42 / OUT OCR2A, R25 / LDS R24, OCR2A',
    'LDI R25, 42 / STS OCR2A, R25 / IN R24, OCR2A',
    'LDI R24, 10 / STS OCR2A, R24 / SBI OCR2A, 5 / LDS R24, OCR2A',
    'LDI R24, 42 / OUT GPIOR1, R24 / SBIS GPIOR1, 1 / CLR R24',
    'LDI R24, 10 / OUT PORTB, R24 / SBI PORTB + 0x20, 5 / IN R24, PORTB',
    'Wait: SBIS UCSR0A, UDRE0 / RJMP AWait / LDI R24, 42',
    'LDI R24, 1 / STS TCCR2B, R24 / SBIS TCNT2, 6 / RJMP . - 4 / LDI R24, 42',
    'LDI R24, 1 / OUT TCCR0B, R24 / SBIS TCNT0, 6 / RJMP .-4 / LDI R24, 42',
    'PUSH R16 / IN R16, SREG / PUSH R16 / CLI / LDI R24, 42 / STS 0x700, R24 / SBIS GPIOR0, 0 / RET / POP R16 / OUT SREG, R16 / POP R16',
    'PUSH R16 / LDI R16, 42 / STS 0x700, R16 / SBIS GPIOR0, 0 / JMP APrintNewLine / POP R16',
    'LDI R26, 42 / RCALL AOwn / MOV R24, R26 / RJMP ADone / Own: LDI R26, 0 / LDI R27, 7 / LD R24, X+ / JMP AReadAtoDValue',
    'LDI R26, 42 / ; mirtos-ignore missing-argument / CALL AReadAtoDValue / MOV R24, R26',
    `${WAIT}LDI R24, 42 / Wait / LDI R25, 0 / Wait / ADD R24, R25`,
    'LDI R24, 41 / CLT / SBI SREG, 6 / BRTC ADone / INC R24',
    'LDI R26, 42 / LDI R24, 0 / CALL AReadAtoDValue / MOV R24, R26',
    'LDI R26, 42 / LDI R24, 0 / LDI R30, I_ReadAtoDValue / CALL 0 / MOV R24, R26',
    'LDI R26, 42 / LDI R24, 0 / CALL AReadAtoDValue / PUSH R26 / POP R24',
    '.MACRO Read n / LDI R24, \\n / CALL AReadAtoDValue / .ENDM / LDI R26, 42 / Read 1 / MOV R24, R26',
    '.MACRO Read / LDI R24, 0 / CALL AReadAtoDValue / MOV R24, R26 / .ENDM / LDI R26, 42 / Read',
    'LDI R24, 42 / STS 0x700, R24 / PUSH R24 / SBIS GPIOR0, 0 / RET / POP R24',
    'LDI R24, 42 / STS 0x700, R24 / CALL APushAll / RET',
    'LDI R24, 42 / STS 0x700, R24 / CALL APushAll / CALL APopAll / RET',
    `${TWO}LDI R24, 42 / CPSE R24, R24 / Two`,
    'LDI R24 42',
    'LDI R24 -214 & 0xFF ; comment, with a comma',
    'LDI R24 (40 + 2)',
    'LDI R25, 42 / STS 0x700 + 1 R25 / LDS R24, 0x701',
    'LDI R25, 42 / LDI R26, 1 / LDI R27, 7 / ST X+ R25 / LDS R24, 0x701',
    'LDI R24, 41 / addi r24, 1',
  ])('%s', (source) => expectMended(`Main: / ${source}${END}`, 42));
});

describe('in an interrupt handler', () => {
  // The timer interrupts a loop that counts to 42, many times over, and the result is 42 only if no count went wrong.
  const program = (handler: string) =>
    [
      'JMP Reset / .ORG 0x40 / JMP Tick / .ORG 0x100',
      'Reset: LDI R16, 1 / OUT 0x25, R16 / STS 0x6E, R16 / CLR R20 / CLR R22 / SEI',
      'Again: LDI R24, 42 / CLR R25 / 1: INC R25 / DEC R24 / BRNE 1b / CPI R25, 42 / BRNE 2f / DEC R20 / BRNE Again',
      'SBRC R22, 0 / STS 0x700, R25 / 2: RJMP 2b',
      `Tick: ${handler}`,
    ].join(' / ');

  test.each([
    'LDI R24, 1 / MOV R22, R24 / STS 0x701, R24 / RETI',
    'LDI R22, 1 / CP R22, R22 / BREQ 3f / RETI / 3: RETI',
    'LDI R22, 1 / LDS R25, 0x701 / INC R25 / STS 0x701, R25 / RETI',
    'SBIC 0x1E, 0 / LDI R22, 1 / SBI 0x1E, 0 / RET',
    'LDI R22, 1 / LDI R24, 1 / STS 0x701, R24 / SBIS 0x1E, 0 / RETI / NOP / RETI',
    'LDI R22, 1 / LDS R24, 0x701 / INC R24 / STS 0x701, R24 / SBRC R24, 0 / RJMP Tick / RETI',
  ])('%s', (handler) => expectMended(program(handler), 42, true));
});

test.each([
  ['the carry is used', 'ADD R24, 2 / ADC R25, R1'],
  ['the same, for ADDI', 'ADDI R24, 2 / ADC R25, R1'],
  ['a low register takes no constant', 'MOV R0, 5'],
  ['a macro’s line serves its other calls', '.MACRO Put to / STS \\to, R24 / .ENDM / Put PORTB / Put UDR0'],
  ['a branch counts the bytes', 'BREQ . + 4 / STS GPIOR0, R24'],
  ['only one half of the pointer is named', 'LDI R30, lo8(ASub) / LDI R31, 0x10 / ICALL'],
  ['a branch leads between the halves', 'BREQ AHigh / STS OCR1AL, R24 / High: STS OCR1AH, R25'],
  ['the mask has two bits', 'SBI PORTB, 0x30'],
  ['a branch counts the bytes from a label', 'BREQ AHere + 4 / Here: STS GPIOR0, R24'],
  ['nothing set the lost register', 'LDI R24, 0 / CALL AReadAtoDValue / MOV R24, R26'],
  [
    'the routine that destroys it reads its caller’s stack',
    'LDI R26, 1 / RCALL APeek / MOV R24, R26 / RJMP ADone / Peek: IN R30, SPL / IN R31, SPH / LDD R24, Z + 3 / JMP AReadAtoDValue',
  ],
  [
    'the call returns one flag and destroys another',
    'LDI R24, 0 / LDI R22, 1 / SEC / CALL AmsTimerBYTE / BRNE ADone / BRCS ADone / NOP',
  ],
  [
    'the routine that loses it has counted it up for its caller',
    'LDI R26, 1 / RCALL AOwn / MOV R24, R26 / RJMP ADone / Own: INC R26 / SBIC GPIOR0, 0 / RET / LDI R24, 0 / JMP AReadAtoDValue',
  ],
  [
    'the routine that loses a flag has set it for its caller',
    'CLZ / RCALL AOwn / BRNE ADone / RJMP ADone / Own: LDS R24, 0x701 / TST R24 / JMP AReadAtoDValue',
  ],
  ['a tail jump takes the pushed register', 'PUSH R24 / LDI R24, 1 / SBIS GPIOR0, 0 / JMP APrintCHAR / POP R24'],
  ['the paths to a return differ in what they pushed', 'SBIC GPIOR0, 0 / PUSH R24'],
  ['a table’s rows would move', 'RJMP 0x4000 / RJMP ASub'],
])('no fix is offered where %s', (_, source) => {
  const found = faultsOf(assembleSource(`Main: / ${source}${END}`.replaceAll(' / ', '\n')), {
    disabled: ['vendor-build', 'callee-saved'],
  });
  expect(found.map(({ fixes = [] }) => fixes)).toEqual([[]]);
});

test('SBI on a PIN register out of reach still toggles only its own pin', () => {
  const source =
    'Main: LDI R24, 0xFF / STS DDRH, R24 / LDI R24, 40 / STS PORTH, R24 / NOP / NOP / SBI PINH, 1 / LDS R24, PORTH';
  const assembly = assembleSource((source + END).replaceAll(' / ', '\n'), 2560);
  const mended = assembleSource(applyEdits(assembly, faultsOf(assembly)[0].fixes![0].edits), 2560, { raw: true });
  expect(resultOf(mended)).toBe(42);
});

describe('an entry point’s registers are saved', () => {
  /** How a call of each label ends, and what it stores. */
  const outcomes = (assembly, labels: string[]) =>
    labels.map((label) => {
      const emulator = new Emulator({ mcu: 328, flash: assembly.image, call: assembly.symbols.get(label).value });
      const { kind } = emulator.run({ untilSettled: true, untilCycle: emulator.cyclesIn(200) });
      return [kind, emulator.machine.peek(RESULT)];
    });

  test.each([
    ['above a loop’s own label', 'Main: / Loop: / INC R16 / CPI R16, 42 / BRNE ALoop / STS 0x700, R16 / RET'],
    ['for a row of a table', 'Main: RJMP AOne / RJMP ATwo / One: LDI R16, 42 / STS 0x700, R16 / RET / Two: RET'],
    ['after a multiplication', 'Main: LDI R24, 0x54 / LDI R25, 0x80 / MUL R24, R25 / STS 0x700, R1 / RET'],
    [
      'after a multiplication in a subroutine',
      'Main: RCALL AOwn / STS 0x700, R24 / CALL APrintNewLine / RET / Own: LDI R24, 0x54 / LDI R25, 0x80 / MUL R24, R25 / MOV R24, R1 / RET',
    ],
    [
      'where a caller further up takes the product',
      'Main: RCALL AOwn / STS 0x700, R1 / RET / Own: RCALL AInner / RET / Inner: LDI R24, 0x54 / LDI R25, 0x80 / MUL R24, R25 / RET',
    ],
    [
      'where a constant hides an exit',
      'Main: LDI R16, 42 / STS 0x700, R16 / LDI R24, OTHER / TST R24 / BRNE AEnd / RET / End: RET',
    ],
    [
      'where it passes on to another extension',
      'Main: LDI R16, 1 / RJMP ANextExtension / NextExtension: LDI R24, 42 / STS 0x700, R24 / RET',
    ],
    ['around PushAll', 'Main: LDI R16, 42 / CALL APushAll / STS 0x700, R16 / JMP APopAll'],
    ['with a return in a macro', '.MACRO Leave / STS 0x700, R16 / RET / .ENDM / Main: LDI R16, 42 / Leave'],
    ['where it runs on into a task', 'Main: LDI R16, 1 / Other: LDI R24, 42 / STS 0x700, R24 / RET'],
    [
      'where an ending is shared',
      'Main: LDI R16, 1 / RJMP AEnd / Other: NOP / End: LDI R24, 42 / STS 0x700, R24 / RET',
    ],
    ['where a branch counts bytes', 'Main: LDI R16, 42 / STS 0x700, R16 / SEZ / BREQ . + 2 / RET / RET'],
    ['for every chip', 'Main: LDI R16, 42 / STS 0x700, R16 / .IF OTHER / RET / .ENDIF / RET'],
  ])('%s', (_, source) => {
    const assembly = assembleSource(`OTHER = 0 / ${source}`.replaceAll(' / ', '\n'));
    const labels = ['Main', 'Other', 'NextExtension'].filter((label) => assembly.symbols.has(label));
    expect(outcomes(assembly, ['Main'])).toEqual([['fault', 42]]);
    const [{ fixes }] = faultsOf(assembly, { disabled: ['vendor-build'] });
    const text = applyEdits(assembly, fixes![0].edits);
    for (const variant of [text, text.replace('OTHER = 0', 'OTHER = 1')]) {
      const mended = assembleSource(variant, 328, { raw: true });
      expect(faultsOf(mended, { disabled: ['vendor-build', 'unreachable-code'] }), variant).toEqual([]);
      expect(outcomes(mended, labels), variant).toEqual(labels.map(() => ['settled', 42]));
    }
  });

  test.each([
    'Main: IN R28, SPL / IN R29, SPH / LDD R24, Y + 1 / RET',
    'Main: LDI R16, 1 / SBIC GPIOR0, 0 / RET / PUSH R24 / RET',
  ])('but not in %s', (source) => {
    const found = faultsOf(assembleSource(source.replaceAll(' / ', '\n')));
    expect(found.find(({ code }) => code === 'callee-saved')?.fixes).toEqual([]);
  });
});
