// Each fix is applied, and the extension is then given commands on the emulator.
import { expect, test } from 'vitest';
import { applyEdits, assembleSource, faultsOf } from '../../support/lint-fixture';
import { emulatorWith } from '../../debugger/system/support';

const HANDLED = 'STS 0x700, R20 / CLZ / RET / Pass: SEZ / RET';
const sourceOf = (body: string) => `MyExtension: / ${body}`.replaceAll(' / ', '\n');
const found = (body: string) => faultsOf(assembleSource(sourceOf(body)));

/** The extension after its preferred fix, which must leave nothing to report. */
function mended(body: string) {
  const assembly = assembleSource(sourceOf(body));
  const [{ code, fixes = [] }, ...others] = faultsOf(assembly);
  const preferred = fixes.filter((fix) => fix.preferred);
  expect([code, others, preferred.length]).toEqual(['extension-contract', [], 1]);
  const text = applyEdits(assembly, preferred[0].edits);
  expect(faultsOf(assembleSource(text, 328, { raw: true }))).toEqual([]);
  return emulatorWith(text.slice(text.indexOf('MyExtension:')), { extension: 'MyExtension' });
}

test.each([
  `CPI R21, 'v' / BRNE APass / ${HANDLED}`,
  `CPI R21, 'V' / BRNE APass / CPI R22, 'a' / BRNE APass / ${HANDLED}`,
  `CPI R23, 0x6C / BRNE APass / ${HANDLED}`,
  `MOV R24, R21 / SUBI R24, 'v' / BRNE APass / ${HANDLED}`,
  `PUSH R21 / CALL AmillisLowBYTE / POP R21 / CPI R21, 'v' / BRNE APass / ${HANDLED}`,
  `KEY = 'v' / CPI R21, KEY / BRNE APass / ${HANDLED}`,
  `.MACRO On key / CPI R21, \\key / BRNE APass / .ENDM / On 118 / ${HANDLED}`,
  `RCALL AIsMine / BRNE APass / ${HANDLED} / IsMine: CPI R21, 'v' / BREQ AMine / RET / Mine: RET`,
  `CPI R21, 'v' / LDI R24, 1 / BRNE APass / ${HANDLED}`,
])('a letter in lower case is mended: %s', (body) => {
  expect(found(body)[0].message).toMatch(/in R2[123] in upper case, so it is never '[val]'/);
  const rig = mended(body);
  rig.type('val');
  expect(rig.get(0x700)).toBe(3);
});

test.each([
  `LDI R24, 'v' / CP R21, R24 / BRNE APass / ${HANDLED}`,
  `LDI R24, 'v' / CPSE R24, R21 / RJMP APass / ${HANDLED}`,
  `CPI R21, 'V' / BREQ APass / CPI R21, 'v' / BRNE APass / ${HANDLED}`,
  `RCALL AIsMine / BRNE APass / ${HANDLED} / IsMine: CPI R21, 'v' / RET`,
  `CPI R22, 'a' / BRLO APass / CPI R22, 'f' + 1 / BRSH APass / ${HANDLED}`,
  `KEY = 'v' / CPI R21, KEY / BRNE APass / LDI R24, KEY / CALL APrintCHAR / ${HANDLED}`,
])('another is reported, with no fix preferred: %s', (body) => {
  const [{ message, fixes = [] }, ...others] = found(body);
  expect([message.includes('upper case'), fixes.some(({ preferred }) => preferred), others]).toEqual([true, false, []]);
});

test.each([
  `CPI R21, 'V' / BRNE APass / ${HANDLED}`,
  `CPI R20, 'v' / BRNE APass / ${HANDLED}`,
  `MOVW R30, R26 / LDD R24, Z+1 / CPI R24, 'v' / BRNE APass / ${HANDLED}`,
  `MOV R24, R21 / ORI R24, 0x20 / CPI R24, 'v' / BRNE APass / ${HANDLED}`,
  `MOV R24, R21 / SBIC PINB, 0 / LDS R24, 0x701 / CPI R24, 'v' / BRNE APass / ${HANDLED}`,
  `CPI R21, 'V' / BREQ AGo / CPI R21, 'v' / BRNE APass / Go: ${HANDLED}`,
  `MOV R24, R21 / CPI R24, 'a' / BRLO AUpper / SUBI R24, 0x20 / Upper: CPI R24, 'V' / BRNE APass / ${HANDLED}`,
  `MOV R24, R21 / RCALL AIs / BRNE APass / LDS R24, 0x701 / RCALL AIs / ${HANDLED} / Is: CPI R24, 'v' / RET`,
  `CPI R21, 'v' / BRNE ANext / RJMP AGo / Next: CPI R21, 'V' / BRNE APass / Go: ${HANDLED}`,
  `MOV R24, R21 / CPI R24, 'v' / BRNE AUpper / SUBI R24, 0x20 / Upper: CPI R24, 'V' / BRNE APass / ${HANDLED}`,
])('nothing is said of: %s', (body) => expect(found(body)).toEqual([]));

test('nor of a routine that is no extension', () => {
  expect(faultsOf(assembleSource("; Passed: R21 a key\n; Returns: Nothing\nKey: CPI R21, 'v'\nRET"))).toEqual([]);
  const header = '; Passed: R21 a character\n; Returns: zero flag set for a vowel\n';
  expect(faultsOf(assembleSource(`${header}IsVowel: CPI R21, 'a'\nBREQ AYes\nCPI R21, 'e'\nYes: RET`))).toEqual([]);
});

test.each([
  `CPI R21, 'V' / BRNE APass / STS 0x700, R20 / LDI R24, 1 / CALL AHexToASCII / RET / Pass: SEZ / RET`,
  `CPI R21, 'V' / BRNE APass / STS 0x700, R20 / CLZ / RET / Pass: SEZ / LDI R20, 0 / RET`,
  `MOV R24, R20 / ADIW R26, 1 / CPI R21, 'V' / BRNE APass / STS 0x700, R24 / CLZ / RET / Pass: SEZ / RET`,
  `STS 0x700, R20 / RET`,
])('after the fix it takes its command, and passes the others on: %s', (body) => {
  const rig = mended(body);
  rig.type('val');
  expect(rig.get(0x700)).toBe(3);
  expect(rig.type('DS 0x700 1')).toBe(
    emulatorWith()
      .type('DS 0x700 1')
      .replace(/ 00\b/, ` 0${rig.get(0x700).toString(16).toUpperCase()}`),
  );
});

test('no answer is preferred where it depends on a test that we cannot read', () => {
  const [{ fixes = [] }] = found('SBIS PINB, 0 / RJMP APass / LDI R24, 1 / CALL AHexToASCII / RET / Pass: SEZ / RET');
  expect(fixes.map(({ preferred }) => preferred)).toEqual([false, false]);
});
