import { expect, test } from 'vitest';
import { diagnose, waysToTurnOff } from '../../../core/analysis';
import { assembleSource, describeFixtures, faultsOf } from '../../support/lint-fixture';
import { vendorFiles } from '../../support/vendor-files';

const EXTRA = `
;   Setup for the Mystery0() call:
; Passed:  R24 BYTE the channel
;          R22 BYTE the gain, optional
; Returns: R24 BYTE the level
; Alters:  R18, R24 and FLAGS
Mystery0:

;   Setup for the Mystery1() call:
; Passed:  Nothing
; Returns: the count, which is left in R18
; Alters:  R18
Mystery1:

;   Setup for the PrintCHAR() call:
; Passed:  R20 CHAR the character
; Alters:  R26
PrintCHAR:

;   Setup for the msTimerWORD() call:
; Passed:  Nothing
msTimerWORD:
`;

describeFixtures(
  'the user’s contracts',
  `
=== drive the lints, for direct and SoftVector calls
Task:
   LDI     R18, 1
   LDI     R19, 1
   CALL    AMystery0
;  ^ missing-argument: R24 is passed to Mystery0
   OUT     PORTB, R19
   OUT     PORTB, R24
   OUT     PORTB, R18
;  ^ clobbered-register: R18 is read after Mystery0
   LDI     R18, 1
   LDI     R30, I_Mystery0
   CALL    ASoftVector
   OUT     PORTB, R18
;  ^ clobbered-register: R18 is read after Mystery0
   RET
=== a result that is named only in prose
Task:
   CALL    AMystery1
   OUT     PORTB, R18
   RET
=== replace ours
Task:
   CALL    APrintCHAR
;  ^ missing-argument: R20
   CALL    AmsTimerWORD
   RET
=== a routine that nothing describes is named once
Task:
   CALL    AMystery2
;  ^ unknown-routine: What Mystery2 takes
   LDI     R30, I_Mystery2
   CALL    ASoftVector
;  ^ related: Also here
   JMP     AMystery3
;  ^ unknown-routine: Mystery3
=== an address in another program is no system routine
AToggle = 0x3008
Task:
   JMP     AToggle
`,
  { chips: [328], files: { ...vendorFiles(), 'ExtraRoutines.Asm': EXTRA } },
);

test('the faults of ExtraRoutines.Asm are reported in it, and none of a program’s rules', () => {
  const body = 'Mystery0:\n   LDI R16, Nowhere\n   BRNE Mystery0\n   PUSH R16\n   RET\n';
  const withBody = (text: string) =>
    assembleSource('Task: RET', 328, { files: { ...vendorFiles(), 'ExtraRoutines.Asm': text } });
  const found = (text: string) => diagnose(withBody(text)).map(({ code, place }) => [code, place.file, place.line]);
  expect(found(body)).toEqual([['undefined-symbol', '/project/ExtraRoutines.Asm', 1]]);
  const mended = body.replace('Nowhere', '1');
  expect(found(mended)).toEqual([['stack-imbalance', '/project/ExtraRoutines.Asm', 4]]);
  const assembly = withBody(mended);
  expect(waysToTurnOff(assembly, diagnose(assembly)[0])[0].edits[0].text).toBe('   ; mirtos-ignore stack-imbalance\n');
});

test('the emulator-only note comes once, with the link, until the vendor’s files are there', () => {
  const source = 'Task: CALL APrintNewLine\nCALL Amillis\nRET';
  expect(diagnose(assembleSource(source))).toMatchObject([
    {
      code: 'emulator-only',
      severity: 'info',
      message: expect.stringContaining('https://homescada.com/Downloads/DefFiles'),
    },
  ]);
  expect(diagnose(assembleSource(source, 328, { files: vendorFiles() }))).toEqual([]);
  expect(diagnose(assembleSource('Task: SBI PORTB, 5\nRET'))).toEqual([]);
});

test('the index that stock code uses for RandomBYTE has its contract', () => {
  expect(faultsOf(assembleSource('Task: LDI R30, 111\nCALL 0\nRET'))).toMatchObject([
    { code: 'missing-argument', message: expect.stringContaining('RandomBYTE') },
  ]);
});
