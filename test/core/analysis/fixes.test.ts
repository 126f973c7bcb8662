import { describe, expect, test } from 'vitest';
import { includeEdit } from '../../../core/analysis';
import { preamble } from '../../../core/dropins/templates';
import { applyEdits, assembleSource, faultsOf, fixesFor } from '../../support/lint-fixture';

const RAW = { raw: true };
const codesOf = (source: string, options?) =>
  faultsOf(assembleSource(source, 328, RAW), options).map(({ code }) => code);

/** Applies a fix of the first finding with this code, which must leave nothing to report. */
function fixed(source: string, code: string, title: string, options = {}) {
  const assembly = assembleSource(source, 328, options);
  const fixes = fixesFor(
    assembly,
    faultsOf(assembly).find((finding) => finding.code === code)!,
  );
  expect(fixes.map((fix) => fix.title)).toContain(title);
  const text = applyEdits(assembly, fixes.find((fix) => fix.title === title)!.edits);
  expect(codesOf(text)).toEqual([]);
  return text;
}

describe('a quick fix cures what it is offered for', () => {
  test.each([
    ['Task: JMP AmillisLowWord', 'undefined-symbol', 'Change to AmillisLowWORD', 'JMP AmillisLowWORD'],
    ['Task: JMP PrintNewLine', 'undefined-symbol', 'Change to APrintNewLine', 'JMP APrintNewLine'],
    ['Task: LDI R24, B101\nRET', 'undefined-symbol', 'Add .INCLUDE "BinDefs.Def"', '.INCLUDE "BinDefs.Def"\n.ORG'],
    [
      'Task: LDI R24, EEbSystemMod\nRET',
      'undefined-symbol',
      'Change to EEbSystemMode and add .INCLUDE "SystemEEPROM.Def"',
      'EEbSystemMode',
    ],
    [
      'Show: JMP AShow2\nShow2: CALL APrintCHAR\nRET',
      'missing-argument',
      'Write a header that says Show is passed R24',
      '; Passed:  R24',
    ],
    [
      '; Purpose: Wait.\nWait: CALL AmsTimerBYTE\nRET',
      'missing-argument',
      'Write a header that says Wait is passed R22 and R24',
      'Wait.\n; Passed:  R24',
    ],
    [
      'Task: LDI R24, lo8(AText)\nJMP APrintFLASHASCIIz\nText: .STRING "a"',
      'missing-argument',
      'Add LDI R25, hi8(AText)',
      'lo8(AText)\n      LDI R25, hi8(AText)\nJMP',
    ],
    [
      '; Returns: R24\n; Alters:  Nothing.\nGet: LDI R25, 1\nRET',
      'header-mismatch',
      'Add R25 under Alters:',
      '; Alters:  R25.',
    ],
    [
      'task:\tldi\tr16, 1 ; One\n\tret ; Back',
      'callee-saved',
      'Save and restore R16',
      'task:\tpush\tr16\n     \tldi\tr16, 1 ; One\n\tpop\tr16\n\tret ; Back',
    ],
    [
      'Main: RET\nPut:\n   SBIS    UCSR0A, UDRE0 ; Free?\n   RJMP    APut\n   STS     UDR0, R24\n   RET',
      'out-of-range',
      'Change to LDS and SBRS, through R25',
      'Put:\n   LDS     R25, UCSR0A\n   SBRS    R25, UDRE0 ; Free?\n   RJMP',
    ],
    [
      'Main: ret\nPut:\nsbis UCSR0A, UDRE0\nrjmp .-4 ; mirtos-ignore vendor-build\nsts UDR0, r24\nret',
      'out-of-range',
      'Change to LDS and SBRS, through R25',
      'lds r25, UCSR0A\nsbrs r25, UDRE0\nrjmp .-8',
    ],
    ['.INCLUDE "IOM2560.Def" ; Mega\nRET', 'wrong-chip', 'Remove this, since IOM328P.Def is included', '\n; Mega'],
    [
      'Task: MUL R20, R20\nMOVW R24, R0\nCALL APrintCHAR\nRET',
      'callee-saved',
      'Clear R1 after the multiplication',
      'MOVW R24, R0\nCLR R1\nCALL',
    ],
    ['Task: BRNE Task\nBREQ Task\nRET', 'vendor-build', 'Change them all', 'BRNE ATask\nBREQ ATask'],
    [
      'Task: LDI R24, 0\nLDI R25, 0\nJMP APrintASCIIz',
      'undefined-symbol',
      'Change to APrintFLASHASCIIz',
      'JMP APrintFLASHASCIIz',
    ],
    ['Task: RET\n.BYTE 1 2 -3 4', 'syntax', 'Add the missing commas', '1, 2 -3, 4'],
    ['Task: addi r24, r25\nRET', 'unknown-instruction', 'Change to ADD', 'ADD r24, r25'],
    ['Task: NOP\nRTE', 'unknown-instruction', 'Change to RET', '\nRET'],
    ['Task: NOP\n JMP     APushAll\n JMP APopAll', 'pushall-popall', 'Change to CALL', ' CALL    APushAll'],
    ['Task: call APushAll\ncall APopAll', 'pushall-popall', 'Change to jmp', 'jmp APopAll'],
    ['MyExtension:\n   NOP\n   RET', 'extension-contract', 'Pass the command on (SEZ)', '   SEZ\n   RET'],
    ['Task: LDI R24, lo8(Task + 2)\nRET', 'vendor-build', 'Change to lo8(ATask + 2)', 'lo8(ATask + 2)'],
    [
      '.STRING "Hi"\n; Purpose: Go.\nTask: RET',
      'misaligned-code',
      'Add .BALIGN 2 after the data',
      '"Hi"\n   .BALIGN 2\n;',
    ],
    [
      'Task: LDI R16, 1\n  RET',
      'callee-saved',
      'Turn off callee-saved for this line',
      '  ; mirtos-ignore callee-saved\n  RET',
    ],
    [
      'Task: LDI R16, 1\nRET',
      'callee-saved',
      'Turn off callee-saved for this file',
      '; mirtos-ignore-file callee-saved\nPROCESSOR',
    ],
  ])('%j', (source, code, title, expected) => {
    expect(fixed(source, code, title)).toContain(expected);
  });

  test('a missing PROCESSOR, which also costs the program its .ORG', () => {
    const source = '.IF PROCESSOR == 328\n.ORG 0x1000\n.ENDIF\nRET';
    const options = { raw: true, ownChip: true };
    expect(faultsOf(assembleSource(source, 328, options))).toHaveLength(1);
    expect(fixed(source, 'undefined-symbol', 'Add PROCESSOR = 328', options)).toBe(`PROCESSOR = 328\n${source}`);
  });

  test('the includes of another chip, and a missing .Ptr', () => {
    expect(fixed('.INCLUDE "IOM2560.Def"', 'wrong-chip', 'Include IOM328P.Def instead', RAW)).toBe(
      '.INCLUDE "IOM328P.Def"',
    );
    expect(fixed('.ORG 0x1000\nTask: RJMP ATask', 'vendor-build', 'Add .INCLUDE "Program.Ptr"', RAW)).toMatch(
      /^.INCLUDE "Program.Ptr"\n.ORG/,
    );
  });
});

test('a late .Ptr moves up, and a missing .ORG goes above the header', () => {
  expect(fixed('.ORG 0x1000\nTask: RJMP ATask\n.INCLUDE "Program.Ptr"', 'vendor-build', 'Move it up', RAW)).toBe(
    '.INCLUDE "Program.Ptr"\n.ORG 0x1000\nTask: RJMP ATask\n',
  );
  expect(fixed('PROCESSOR = 328\n; Purpose: Go.\nTask:\nRET', 'protected-flash', 'Add .ORG 0x1000', RAW)).toBe(
    'PROCESSOR = 328\n.ORG 0x1000\n; Purpose: Go.\nTask:\nRET',
  );
});

describe('a chip’s definitions are included for that chip alone', () => {
  const block = (mcu: number, ...names: string[]) =>
    [`.IF PROCESSOR == ${mcu}`, ...names.map((name) => `   .INCLUDE "${name}"`), '.ENDIF'].join('\n');
  const MEGA = block(2560, 'IOM2560.Def', 'Addresses2560.Def');
  const CODE = '.ORG 0x1000\nSBI DDRB, 5\nJMP APrintNewLine';
  const options = { raw: true, ownChip: true };

  test.each([
    ['after its other files', block(328, 'Addresses328.Def'), block(328, 'Addresses328.Def', 'IOM328P.Def')],
    ['in its empty block', block(328), block(328, 'Addresses328.Def', 'IOM328P.Def')],
    [
      'in an .ELSE',
      '.IF PROCESSOR != 328\n.ELSE\n\t.INCLUDE "Addresses328.Def"\n.ENDIF',
      '.IF PROCESSOR != 328\n.ELSE\n\t.INCLUDE "Addresses328.Def"\n\t.INCLUDE "IOM328P.Def"\n.ENDIF',
    ],
    ['in a new block', '', `${block(328, 'Addresses328.Def', 'IOM328P.Def')}\n`],
  ])('%s', (_, before, after) => {
    const source = (part: string, mcu = 328) => `PROCESSOR = ${mcu}\n.INCLUDE "Indices.Def"\n${part}\n${MEGA}\n${CODE}`;
    const assembly = assembleSource(source(before), 328, options);
    const text = applyEdits(assembly, faultsOf(assembly)[0].fixes!.find(({ preferred }) => preferred)!.edits);
    expect(text.split('\n').sort()).toEqual(source(after).split('\n').sort());
    for (const mcu of [328, 2560])
      expect(faultsOf(assembleSource(text.replace('PROCESSOR = 328', `PROCESSOR = ${mcu}`), 328, options))).toEqual([]);
  });

  test('where an included file has the blocks', () => {
    const shared = { ...options, files: { 'Preamble.Def': `${block(328, 'Addresses328.Def')}\n${MEGA}` } };
    const source = `PROCESSOR = 328\n.INCLUDE "Preamble.Def"\n${CODE}`;
    const assembly = assembleSource(source, 328, shared);
    const text = applyEdits(assembly, faultsOf(assembly)[0].fixes![0].edits);
    expect(faultsOf(assembleSource(text, 328, shared))).toEqual([]);
    expect(faultsOf(assembleSource(text.replace('PROCESSOR = 328', 'PROCESSOR = 2560'), 328, shared))).toEqual([]);
  });
});

test('the template gets its missing IOM file back where it was', () => {
  const whole = `${preamble('328', 'Program').replace(/\$\{\d:(\w+)\}/g, '$1')}\nSBI DDRB, 5\nRET`;
  const options = { raw: true, ownChip: true };
  const text = fixed(whole.replace(/.*IOM328P.*\n/, ''), 'undefined-symbol', 'Add .INCLUDE "IOM328P.Def"', options);
  expect(text.split('\n').sort()).toEqual(whole.split('\n').sort());
  expect(text).toMatch(/== 328\n(?: +\.INCLUDE.*\n)* +\.INCLUDE "IOM328P.Def"/);
});

test('a part of another program gets its preamble in one fix, and is then told what it is', () => {
  const source = [
    '.IF PROCESSOR == 328\n.ORG 0x2000\n.ENDIF',
    '.IFNDEF bFlags_System\n.WARNING "No variables"\n.ENDIF',
    'Part: CALL APushAll\nLDI R18, 1 << BIT_DM_IHEX\nRCALL AMain_Print\nRJMP AMain_PopAll',
  ].join('\n');
  const options = { raw: true, ownChip: true };
  const assembly = assembleSource(source, 328, options);
  const preferred = faultsOf(assembly).flatMap(({ fixes = [] }) => fixes.filter((fix) => fix.preferred));
  expect(new Set(preferred.map(({ title }) => title))).toEqual(new Set(['Add the preamble that this file needs']));
  const rest = faultsOf(assembleSource(applyEdits(assembly, preferred[0].edits), 328, options));
  expect(rest.map(({ message }) => message)).toEqual(
    Array(2).fill(expect.stringContaining('a part of another program')),
  );
});

test('no include is offered for a name that the user’s own file lacks', () => {
  const files = { 'Addresses328.Def': 'AOther = 0x5000' };
  const assembly = assembleSource('.INCLUDE "Addresses328.Def"\n.ORG 0x1000\nJMP Amillis', 328, { raw: true, files });
  expect(faultsOf(assembly).map((finding) => [finding.code, fixesFor(assembly, finding)])).toEqual([
    ['undefined-symbol', []],
  ]);
});

test.each(['BlinkTask: CALL APrintCHAR\nRET', 'Go: LDI R24, 1\nLDI R25, 0\nMOV R22, R24\nCALL AmsTimerWORD\nRET'])(
  'no header is offered where it would hide a mistake: %j',
  (source) => expect(faultsOf(assembleSource(source))).toMatchObject([{ code: 'missing-argument', fixes: [] }]),
);

test('no decision is offered where it would change other paths', () => {
  const assembly = assembleSource('MyExtension: SBIC PINB, 0\nSEZ\nRET');
  expect(faultsOf(assembly).map(({ fixes }) => fixes)).toEqual([[]]);
});

test.each([
  ['after the last include', '; Intro\n.INCLUDE "BinDefs.Def"\n@.ORG 0x1000\nRET'],
  ['outside a block', 'PROCESSOR = 328\n@.IF PROCESSOR == 328\n.INCLUDE "IOM328P.Def"\n.ENDIF\nRET'],
  ['after the opening comments', '/*\n.INCLUDE "X"\n*/\n; More\n@.ORG 0x1000\nRET'],
  ['above a header', '@; Purpose: Go.\nTask: RET'],
  ['before any code', '@.ORG 0x1000\nRET\n.INCLUDE "BinDefs.Def"'],
  ['in an empty file', '@'],
])('an include goes %s', (_, marked) => {
  const assembly = assembleSource(marked.replace('@', ''), 328, RAW);
  expect(applyEdits(assembly, [includeEdit(assembly, 'indices.def')])).toBe(
    marked.replace('@', '.INCLUDE "Indices.Def"\n'),
  );
});

test('an include can go in an included file', () => {
  const assembly = assembleSource('.INCLUDE "Part.Asm"', 328, { files: { 'Part.Asm': '; Part\nONE = 1\nRET' } });
  const { place } = includeEdit(assembly, 'BinDefs.Def', undefined, '/project/Part.Asm');
  expect(place).toEqual({ file: '/project/Part.Asm', line: 1, start: 0, end: 0 });
});

describe('turning off', () => {
  const program = (first: string, last: string) => `.ORG 0x1000\n${first}\nTask: LDI R16, 1\n${last}`;

  test.each([
    ['', 'RET ; mirtos-ignore callee-saved', []],
    ['', 'RET /* mirtos-ignore: stack-imbalance, callee-saved because the sequencer wants it */', []],
    ['', '; mirtos-ignore callee-saved\n; mirtos-ignore vendor-build\nRET', []],
    ['; mirtos-ignore callee-saved', 'RET', []],
    ['; mirtos-ignore-file callee-saved', 'NOP\nRET', []],
    ['', 'RET ; mirtos-ignore stack-imbalance', ['callee-saved']],
    ['', 'NOP ; mirtos-ignore callee-saved\nRET', ['callee-saved']],
    ['.ASCII "; mirtos-ignore-file callee-saved "', 'RET', ['callee-saved']],
    ['', 'JMP Nowhere ; mirtos-ignore undefined-symbol', ['undefined-symbol']],
    ['; mirtos-ignore-file undefined-symbol', 'JMP Nowhere', ['undefined-symbol']],
  ])('%j and %j', (first, last, expected) => {
    expect(codesOf(program(first, last))).toEqual(expected);
  });

  test('by setting', () => {
    expect(codesOf(program('', 'RET\nRET'), { disabled: ['callee-saved'] })).toEqual(['unreachable-code']);
  });
});
