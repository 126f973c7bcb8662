import { describe, expect, it } from 'vitest';
import { diagnose } from '../../../core/analysis';
import { memoryFiles } from '../../../core/assembler';
import { MCUS } from '../../../core/avr/chips';
import { FLASH_MAPS, formatRegisterSet } from '../../../core/mirtos';
import { POSIX_PATHS } from '../../../core/paths';
import { assembleProgram, routineSkeleton, routinesOf } from '../../../core/routines';
import { SAVED_FORMS, vendorAddress, vendorComment, vendorFiles, vendorIndex } from '../../support/vendor-files';

const MAIN = '.INCLUDE "Addresses328.Def"\n.ORG 0x1000\nMain: RET\n';

function program(files: Record<string, string | Uint8Array>, options = {}) {
  const all = memoryFiles({ '/p/Main.Asm': MAIN, ...files }, POSIX_PATHS);
  return assembleProgram('/p/Main.Asm', { files: all, includePaths: ['/defs'], ...options });
}

const described = (text: string) =>
  routinesOf(program({ ...vendorFiles(328, '/defs/'), '/p/ExtraRoutines.Asm': text }));
const problems = (text: string) =>
  described(text).extra!.assembly.diagnostics.map(
    ({ place, severity, message }) => `${place.line} ${severity}: ${message}`,
  );

const DROP_IN = `;   Setup for the Mystery1() or Mystery2() call:
; Passed:  R25:R24 WORD  wLevel  the level of the tank
;                        or its depth
;          R22 byte * ¯ bLimit is the limit (0 to 250)
;                        Note: more may be passed, will be
;                             cut, and is no error.
; Returns: R24 BYTE  0 if the tank has room OR
;                    1 if it is full
;  (Also): ZERO FLAG TRUE when it has room OR
;                    FALSE when it is full
; Alters:  R0, R22 through R27 and FLAGS (R24 has the return value)
;          R18 through R21 if the limit is too high
`;

describe("the user's .Def files", () => {
  it.each(Object.entries(SAVED_FORMS))('give every routine, included or not, when saved as %s', (_, form) => {
    const files = Object.entries(vendorFiles(328, '/defs/')).map(([name, text]) => [name.toLowerCase(), form(text)]);
    const routines = routinesOf(program(Object.fromEntries(files)));
    expect(routines.all).toHaveLength(129);
    for (const name of ['Mystery7', 'PrintCHAR']) {
      expect(routines.ofSymbol(`I_${name}`)).toMatchObject({
        address: { value: vendorAddress(name) },
        index: { value: vendorIndex(name) },
        comment: vendorComment(name),
      });
    }
    expect(routines.find('Mystery7')!.contract).toBeUndefined();
  });
});

describe('ExtraRoutines.Asm', () => {
  const oneLine = `${DROP_IN.trim().replace(/\s+/g, ' ')} |\n`;
  it.each([
    ['above its label', `${DROP_IN}Mystery1:\n`],
    ['below its label', `Mystery1:\n${DROP_IN}\nMystery3:\n`],
    ['on one line', `${oneLine}Mystery1:\n`],
    ['above two labels', `${DROP_IN}Mystery2:\nMystery1:\n`],
    ['from a sibling', `Mystery3:\n\n${DROP_IN.replace('Mystery1', 'Other')}Mystery1:\n`],
    ['into a skeleton', routineSkeleton('Mystery1', true).replace('; Paste', `${DROP_IN}; Paste`)],
  ])('takes a drop-in pasted %s', (_, text) => {
    const { contract, body } = described(text).find('Mystery1')!;
    expect(contract).toMatchObject({
      evidence: 'described',
      purpose: vendorComment('Mystery1'),
      passed: [
        { place: 'R25:R24', type: 'WORD', name: 'wLevel', meaning: 'the level of the tank or its depth' },
        { place: 'R22', type: 'BYTE *', name: 'bLimit' },
      ],
      returns: [{ place: 'R24' }, { flag: 'Z' }],
      clobbers: { registers: [0, 22, 23, 25, 26, 27], flags: [...'CNVSHT'] },
    });
    expect(formatRegisterSet(contract!.altersSometimes!)).toBe('R18-R21');
    expect([body, problems(text)]).toEqual([undefined, []]);
  });

  it('gives a body only to the label that has one', () => {
    const text = `${routineSkeleton('Mystery3', true)}${routineSkeleton('Mystery4', false)}CALL APrintCHAR
      ; Setup for the PrintNewLine() call:\n; Passed: nothing\nAgain: CALL APrintNewLine\nBRNE AAgain\nRET\nMystery5:\n`;
    const routines = described(text);
    const hasBody = (n: number) => routines.find(`Mystery${n}`)!.body !== undefined;
    expect([[3, 4, 5].map(hasBody), problems(text)]).toEqual([[false, true, false], []]);
    expect(routines.find('PrintNewLine')!.describedAt).toBeUndefined();
  });

  it('lays what it states over one of ours', () => {
    const { contract } = described('; Alters: R20\nPrintCHAR:\n').find('PrintCHAR')!;
    expect(contract).toMatchObject({ passed: [{ place: 'R24' }], clobbers: { registers: [20] } });
  });

  it.each(MCUS)('puts bodies in system FLASH, clear of every routine, on the %i', (mcu) => {
    const files = {
      ...vendorFiles(mcu, '/p/'),
      '/p/Main.Asm': '',
      '/defs/extraroutines.asm': 'Mystery1: SBI PORTB, 1\nRET',
    };
    const routines = routinesOf(program(files, { mcu }));
    const { body } = routines.find('Mystery1')!;
    expect(body).toBeGreaterThan(FLASH_MAPS[mcu].systemStart);
    expect(routines.all.filter(({ address }) => Math.abs(address!.value! - body!) < 4)).toEqual([]);
  });

  it.each([
    ['Mystery1: LDI R1, 5\nRET', /^0 error/],
    ['; Passed: R24\nmystery1:', /^1 warning: .*no routine mystery1.*Did you mean Mystery1/],
    ['AMystery1: RET', /^0 warning: .*Did you mean Mystery1/],
    [`\n${DROP_IN}`, /^1 warning: .*"Mystery1:"/],
    ['Mystery1: RET\n.ORG 0x7FF0\n.SPACE 64', /^2 error: .*must fit/],
  ])('reports the fault of %j in itself, and not in the program', (text, expected) => {
    expect(problems(text)).toEqual([expect.stringMatching(expected)]);
    expect(program({ '/p/ExtraRoutines.Asm': text })).toMatchObject({ ok: true, image: [{ address: 0x1000 }] });
  });

  it('gives stand-ins to its routines where the user has no .Def files', () => {
    const main = `${MAIN}CALL AMystery1`;
    const { ok, standIns } = program({ '/p/Main.Asm': main, '/p/ExtraRoutines.Asm': `${DROP_IN}Mystery1:` });
    expect([ok, standIns]).toMatchObject([true, [{ name: 'AMystery1', vendorFile: 'Addresses328.Def' }]]);
    expect(program({ '/p/Main.Asm': main }).ok).toBe(false);
  });

  it.each([
    ['uppercase', 'UpperCase'],
    ['AUpperCase', 'UpperCase'],
    ['Astrlen', 'strlen'],
    ['UpperCase', undefined],
    ['UpperCases', undefined],
  ])('with no .Def files, takes the label %s for a slip of %s', (label, meant) => {
    const { extra } = routinesOf(program({ '/p/ExtraRoutines.Asm': `; Passed: R24\n${label}: RET` }));
    const messages = extra!.assembly.diagnostics.map(({ message }) => message);
    expect(messages).toEqual(meant ? [expect.stringContaining(`Did you mean ${meant}?`)] : []);
  });

  it('cannot be included', () => {
    const { ok, diagnostics } = program({
      '/p/Main.Asm': '.INCLUDE "extraroutines.asm"',
      '/p/ExtraRoutines.Asm': 'CRC: RET',
    });
    expect([ok, diagnostics[0].code]).toEqual([false, 'extra-routines']);
  });

  it('is assembled again only when a file has changed', () => {
    const [first, same, edited] = ['Mystery1: RET', 'Mystery1: RET', 'Mystery1: NOP\nRET'].map(
      (text) => described(text).extra,
    );
    expect(same).toBe(first);
    expect(edited!.assembly.statements).toHaveLength(2);
  });
});

describe('the results in a comment', () => {
  const file = (returns: string) =>
    `\n; Setup for the Mystery1() call:\n; Returns: ${returns}\n; Alters: R20-R25\nMystery1:\n`;

  it.each([
    'R25:R22',
    'R22:R25 ULONG',
    'r25:22',
    'R25 : R22',
    'R25:24:23:22',
    'ULONG result in R25:R24:R23:R22',
    'The product is in registers R25:R22.',
    'ULONG R22..R25',
    'the quotient in R25:R24, and the remainder in R23:R22',
    'R25 R24 R23 R22',
    'R22 (LSB) through R25 (MSB)',
    'ULONG in R22 (low) to R25 (high)',
    'R22..25',
    'R24:R22 the 24 bits, R25 the sign',
    'R25/R24/R23/R22',
    'the time (R25:R22)',
    'R25:R24 the high word\n;          and the low one is in R23:R22',
  ])('are not scrambled: %s', (returns) => {
    expect(problems(file(returns))).toEqual([]);
    expect(formatRegisterSet(described(file(returns)).find('Mystery1')!.contract!.clobbers!)).toBe('R20, R21');
  });

  it.each([
    ['the product', 'This names no register'],
    ['R25:R24 ULONG', 'ULONG takes 4 registers, but this names only R25:R24'],
    ['a ULONG starting at R22', 'ULONG takes 4 registers'],
    ['32 bits in R22 and up', '32 bits takes 4 registers'],
    ['R24 word wCount', 'WORD takes 2 registers'],
    ['WORD in R24', 'WORD takes 2 registers'],
    ['R25:R42', 'There is no register R42'],
  ])('get a warning: %s', (returns, words) => {
    expect(problems(file(returns))).toEqual([expect.stringContaining(`2 warning: ${words}`)]);
  });

  it.each([
    'Nothing',
    'Never',
    'the carry, for an error',
    'R24 BYTE',
    'R25:R24 ULONG *',
    'R24:R22 WORD',
    'No value',
    '(nothing)',
    'R24 long press count',
    'R24 the level at R100',
  ])('get none: %s', (returns) => expect(problems(file(returns))).toEqual([]));
});

describe("a name that we know, and the user's file lacks", () => {
  const found = (name: string, file: string, text: string, use = `.INCLUDE "${file}"\n.ORG 0x1000\n.WORD ${name}\n`) =>
    diagnose(program({ '/p/Main.Asm': use, [`/defs/${file.toLowerCase()}`]: text })).filter(({ name }) => name);

  it.each([
    ['AmsTimerWORD', 'Addresses328.Def', 'AmsTimerBYTE = 0x7000\nAsTimerWORD = 0x7002'],
    ['I_PrintCHAR', 'Indices.Def', 'I_PushAll = 1'],
    ['PORTB', 'IOM328P.Def', 'PORTC = 8'],
  ])('%s is an error that names the file, and no other name is suggested', (name, file, text) => {
    const [{ message, related, fixes }] = found(name, file, text);
    expect(message).toMatch(new RegExp(`but your .* lacks it: /defs/${file.toLowerCase()}\\.$`));
    expect([related![0].place.line, fixes]).toEqual([0, undefined]);
  });

  it("is mended with the file's own spelling", () => {
    expect(found('APrintCHAR', 'Addresses328.Def', 'APrintChar = 0x7000')[0].fixes).toMatchObject([
      { title: 'Change to APrintChar', preferred: true },
    ]);
  });

  it('is told in ExtraRoutines.Asm too', () => {
    const files = { '/defs/Addresses328.Def': 'AMine = 0x7000', '/p/ExtraRoutines.Asm': 'Mine: JMP APrintCHAR' };
    expect(diagnose(program(files)).map(({ message }) => message)).toContainEqual(
      expect.stringContaining('/defs/Addresses328.Def'),
    );
  });

  it('does not blame the file for a slip', () => {
    expect(found('APrintCHRA', 'Addresses328.Def', 'APrintCHAR = 0x7000')[0].message).not.toContain('lacks');
  });
});
