import { describe, expect, test } from 'vitest';
import { headerOf } from '../../../core/analysis';
import { formatRegisterSet } from '../../../core/mirtos';
import { assembleSource } from '../../support/lint-fixture';

function header(source: string, name = 'Work') {
  const assembly = assembleSource(source);
  return headerOf(assembly, assembly.symbols.get(name)!);
}

const section = (text: string) => header(`${text.replace(/^/gm, '; ')}\nWork: RET`)!;

test.each([
  ['R0, R22 through R27, and the FLAGS', 'R0, R22-R27, SREG'],
  ['r18-r21, Z', 'R18-R21, R30, R31'],
  ['R25:R24, R18..R20, XL', 'R18-R20, R24-R26'],
  ['R18:R27', 'R18-R27'],
  ['R27:R18', 'R18-R27'],
  ['R25:R22, R0', 'R0, R22-R25'],
  ['R22-25 and the carry flag', 'R22-R25, SREG.C'],
  ['R24, C, Z', 'R24, SREG.C, SREG.Z'],
  ['R24 (R25 is kept)', 'R24'],
  ['R24; R18 too if it overflows', 'R24'],
  ['Nothing.', ''],
  ['None but R24', undefined],
  ['All registers except R16', undefined],
  ['The output buffer', undefined],
])('Alters: %s', (text, expected) => {
  const { alters } = section(`Alters: ${text}`);
  expect(alters && formatRegisterSet(alters)).toBe(expected);
});

test.each([
  ['R25:R24 WORD the count\n  R22 the step, as in R18', ['R25:R24', 'R22']],
  ['r24 = a, r22 = b and R20 = c', ['R24', 'R22', 'R20']],
  ['X points at the text\n  Z the table', ['R27:R26', 'R31:R30']],
  ['R25:R24:R23:R22 ULONG', ['R25:R24:R23:R22']],
  ['R25:R22 ULONG', ['R22-R25']],
  ['R24:R22 WORD', ['R24:R22']],
  ['R24:R22 the two bytes', ['R24:R22']],
  ['R25:R22 word value', ['R25:R22']],
  ['R16:R30 a far pointer', ['R16:R30']],
  ['An optional count in R24', undefined],
  ['a text in X, or a count in R24', undefined],
  ['R18:R31:R30 a far pointer', ['R18:R31:R30']],
  ['R24: 10 to 20', ['R24']],
  ['ULONG start in R25:R24:R23:R22', ['R25:R24:R23:R22']],
  ['the count in R24 and the step in r22, a text in X', ['R24', 'R22', 'R27:R26']],
  ['R24 the count,\n  which ends up in R18', ['R24']],
  ['a pointer, but not in R24', undefined],
  ['carry set to add one', ['SREG.C']],
  ['R24 the byte\n(Also): ZERO FLAG set for the last', ['R24', 'SREG.Z']],
  ['Nothing', []],
  ['a pointer to the text', undefined],
])('Passed: %s', (text, expected) => {
  expect(section(`Passed: ${text}`).passed?.map(({ place }) => place)).toEqual(expected);
});

test('a parameter has its registers, type and meaning', () => {
  expect(section('Passed: R25:R24 WORD the count,\n        in ticks').passed).toMatchObject([
    { registers: [25, 24], type: 'WORD', meaning: 'the count, in ticks' },
  ]);
});

test('so has one whose registers come last', () => {
  expect(section('Returns: ULONG result in R25:R22').returns).toMatchObject([
    { registers: [25, 24, 23, 22], type: 'ULONG', meaning: 'result' },
  ]);
});

test('another title, or a ruler, ends a section', () => {
  expect(section('Purpose: Add\n           two bytes.\nExample: R24 = 1\nAlters: R24\n------\nR25').sections).toEqual([
    { title: 'Purpose', text: 'Add\n  two bytes.' },
    { title: 'Alters', text: 'R24' },
  ]);
});

describe('which comment is the header', () => {
  test.each([
    ['a starred block', '/*****\n*\n*  Purpose: Mine.\n*\n*****/\n\nWork: RET', 'Mine.'],
    ['one line of a block', '/* Purpose: Mine. */\nWork: RET', 'Mine.'],
    ['below the label', 'Work:\n; Purpose: Mine.\n RET', 'Mine.'],
    ['across definitions', '; Purpose: Mine.\nA = 1\n.IF A\n.ORG 0x1100\n.ENDIF\n; Other words\nWork: RET', 'Mine.'],
    ['the nearer of two', '; Purpose: The file.\n\n; Purpose: Mine.\nWork: RET', 'Mine.'],
    ['not across code', '; Purpose: Other.\nOther: RET\nWork: RET', undefined],
    ['not a macro’s', '; Purpose: Other.\n.MACRO M\n.ENDM\nWork: RET', undefined],
    ['not a constant’s', '; Purpose: Other.\nAOther = 0x3000\nWork: RET', undefined],
    ['not one that names another label', '; "Other"\n; Purpose: Other.\nA = 1\nWork: RET\nOther: RET', undefined],
    ['not one beside code', 'Other: RET /* Purpose: Other. */\nWork: RET', undefined],
  ])('%s', (_, source, purpose) => {
    expect(header(source)?.purpose).toBe(purpose);
  });

  test('an A name has the header of its label', () => {
    expect(header('; Purpose: Mine.\nWork: RJMP AWork', 'AWork')?.purpose).toBe('Mine.');
  });

  test('a comment continued under one constant is not the header of the next', () => {
    const source = 'AOne = 2 ; Purpose: One.\n         ; Alters: R24\nATwo = 4';
    expect(header(source, 'AOne')?.alters?.registers).toEqual([24]);
    expect(header(source, 'ATwo')).toBeUndefined();
  });
});
