import fc from 'fast-check';
import { expect, test } from 'vitest';
import { callGraph, entryPoints, headerOf, registerUse, routineCost } from '../../../core/analysis';
import { MCUS } from '../../../core/avr/chips';
import { assembleSource, faultsOf, fixesFor } from '../../support/lint-fixture';

const LABELS = ['One', 'Two', 'MyExtension', 'Task'];
const TARGETS = [
  ...LABELS.map((label) => `A${label}`),
  'One',
  'APushAll',
  'APopAll',
  '0',
  'AmsTimerWORD',
  'Amillis',
  '0x3600',
  '.',
  '.+2',
  'Nowhere',
];
const LINES = [
  ...[
    'PUSH R16',
    'POP R16',
    'POP R30',
    'RET',
    'RETI',
    'IJMP',
    'ICALL',
    'SBRC R24, 1',
    'MUL R24, R25',
    'LD R24, Y+',
    'OUT SPL, R24',
  ],
  ...[
    'LDI R30, I_PushAll',
    'LDI R30, I_PopAll',
    'SEZ',
    'MOVW R22, R24',
    'STS 5, R24',
    'LDI R1, 1',
    'WHAT',
    '.BYTE 1',
    '.BALIGN 8',
  ],
  ...[
    'SEI',
    'CLI',
    'SLEEP',
    'LPM',
    'BRLT .',
    'CPI R24, 200',
    'DEC R1',
    'IN R0, SREG',
    'OUT SREG, R0',
    'LDS R24, ADCL',
    'STS OCR1AL, R24',
    'STS OCR1AH, R24',
  ],
  ...[
    'LDI R30, lo8(AOne)',
    'LDI R31, hi8(Two)',
    'LDS R24, AOne',
    'SBR R24, PB5',
    'SBI PORTB, 1<<1',
    'SBI PB1, PORTB',
    'SBRC R24, PORTB',
    'MOV R24, 5',
    'ADD R24, 1',
    'BRBS 9, 0x4000',
  ],
  ...[
    'OUT TCCR1B, R24',
    'SBIS UCSR0A, Nowhere',
    'ADDI R24, 1',
    'ADDI',
    'LDI R24 1',
    'MOV R24',
    'BRNE 0x4000',
    '.MACRO Both',
    '.ENDM',
    'Both',
    'NOP $ STS PORTB, R24',
  ],
  ...['.ORG . + 16', '; Passed: R24, carry set', '; Alters: R99-R3, Z', '/* Purpose: x', '*/', '.REPT 3', '.ENDR'],
];

test('any program is analysed without an exception, and every place is in a file', () => {
  const line = fc.oneof(
    fc.constantFrom(...LINES),
    fc
      .tuple(fc.constantFrom('RJMP', 'JMP', 'CALL', 'RCALL', 'BREQ'), fc.constantFrom(...TARGETS))
      .map((words) => words.join(' ')),
  );
  const blocks = fc.array(fc.array(line, { maxLength: 8 }), {
    minLength: LABELS.length + 1,
    maxLength: LABELS.length + 1,
  });
  fc.assert(
    fc.property(blocks, fc.constantFrom(...MCUS), fc.boolean(), ([first, ...rest], mcu, bare) => {
      const start = bare ? [`.INCLUDE "IOM${mcu}${mcu === 2560 ? '' : 'P'}.Def"`, 'JMP One', 'JMP Two'] : [];
      const source = [...start, ...first, ...rest.flatMap((lines, index) => [`${LABELS[index]}:`, ...lines])];
      const assembly = assembleSource(source.join('\n'), mcu, { raw: bare });
      const places = [
        ...faultsOf(assembly, { fading: true }).flatMap((finding) => [
          finding,
          ...(finding.related ?? []),
          ...fixesFor(assembly, finding).flatMap(({ edits }) => edits),
        ]),
        ...entryPoints(assembly),
        ...callGraph(assembly).calls,
      ].map(({ place }) => place);
      for (const symbol of LABELS.flatMap((label) => assembly.symbols.get(label) ?? [])) {
        headerOf(assembly, symbol);
        routineCost(assembly, symbol);
      }
      registerUse(assembly, { file: assembly.path, firstLine: 8, lastLine: 16 });
      const lines = assembly.files[0].lines;
      expect(places.filter(({ line: at, start, end }) => !(start <= end && end <= lines[at]?.length))).toEqual([]);
    }),
    { seed: 7, numRuns: 250 },
  );
});

const repeat = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => make(index)).join('\n');
const codesOf = (source: string) =>
  faultsOf(assembleSource(source, 2560), { disabled: ['stock-flash'] }).map(({ code }) => code);

test('a fault is found at the end of 20,000 nested calls', () => {
  const calls = repeat(20_000, (index) => `Step${index}: RCALL AStep${index + 1}\nRET`);
  expect(codesOf(`${calls}\nStep20000: LDI R16, 1\nRET`)).toEqual(['callee-saved']);
});

test('and after 15,000 branches in one routine', () => {
  const branches = repeat(15_000, (index) => `SBIC PINB, 0\nLDI R${18 + (index % 10)}, ${index & 0xff}`);
  expect(codesOf(`Main: LDI R16, 1\n${branches}\nRET`)).toEqual(['callee-saved']);
});

test('thousands of entries into one long ending are given up, not followed for ever', () => {
  const entries = repeat(10_000, (index) => `E${index}: NOP\nJMP AEnding`);
  const found = codesOf(`${entries}\nEnding: LDI R16, 1\n${repeat(20_000, () => 'NOP')}\nRET`);
  expect(found.length).toBeGreaterThan(0);
  expect(found.length).toBeLessThan(1000);
});
