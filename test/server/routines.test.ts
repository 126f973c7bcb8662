import { expect, test } from 'vitest';
import { hex } from '../../core/numbers';
import { lines, startEditor } from '../support/editor';
import { UNKNOWN_ROUTINES, vendorAddress, vendorComment, vendorFiles, vendorIndex } from '../support/vendor-files';

const WAIT = { timeout: 30_000 };
const program = (...body) =>
  lines('.INCLUDE "Addresses328.Def"', '.INCLUDE "Indices.Def"', '.ORG 0x1000', 'Main:', ...body);
const start = (files = {}) =>
  startEditor({
    files: { ...vendorFiles(328, 'defs/'), ...files },
    settings: { includePaths: ['defs'] },
    vscodeExtension: true,
  });

const DROP_IN = lines(
  ';   Setup for the Mystery3() call:',
  '; Passed:  R25:R24 WORD  the level of the tank',
  ';          R2 BYTE  the mode',
  '; Returns: R24 BYTE  1 if it is full',
  '; Alters:  R22 through R25 and FLAGS',
);

test('every routine of the user’s files is in completion and hover, with its numbers and comment', async () => {
  const file = await (await start()).open('A.Asm', '');
  for (const [source, prefix, number] of [
    [program('CALL ‸'), 'A', (name) => hex(vendorAddress(name), 4)],
    [lines('LDI R30, ‸'), 'I_', (name) => `index ${vendorIndex(name)}`],
  ] as const) {
    const { items } = await (await file.set(source)).ask('completion');
    const details = new Map(items.map(({ label, detail }) => [label, detail]));
    for (const name of UNKNOWN_ROUTINES)
      expect(details.get(prefix + name)).toBe(`${number(name)} · ${vendorComment(name)}`);
    expect(details.get(`${prefix}PrintCHAR`)).toBe(`${number('PrintCHAR')} · Prints a character.`);
  }
  for (const name of ['Mystery5', 'PrintCHAR']) {
    for (const source of [program(`CALL A‸${name}`), `LDI R30, I_‸${name}`, `; see ‸${name}`]) {
      const hover = await (await file.set(source)).hover();
      for (const fact of [hex(vendorAddress(name), 4), `= ${vendorIndex(name)} `, vendorComment(name)])
        expect(hover).toContain(fact);
    }
  }
});

test('a quick fix starts ExtraRoutines.Asm, and what is pasted there serves the program at once', async () => {
  const editor = await start();
  const main = await editor.open(
    'A.Asm',
    program('LDI R22, 1', 'LDI R24, 1', 'LDI R25, 0', 'CALL AMystery3‸', 'STS 0x300, R22', 'CALL AMystery4', 'RET'),
  );
  const fixFor = async (name) =>
    (await main.ask('codeAction', { range: main.wholeRange, context: { diagnostics: [] } })).find(
      ({ title }) => title === `Describe ${name} in ExtraRoutines.Asm`,
    );
  const [create, { edits }] = (await fixFor('Mystery3')).edit.documentChanges;
  expect(create).toMatchObject({ kind: 'create', uri: editor.uriOf('ExtraRoutines.Asm') });
  const extra = await editor.open('ExtraRoutines.Asm', edits[0].newText.replace(/; Paste.*\n/, '‸'));
  await extra.type(DROP_IN);
  expect(await extra.problems()).toEqual([]);

  const codes = () => editor.client.published.get(main.uri).diagnostics.map(({ code }) => code);
  await expect.poll(codes, WAIT).toContain('clobbered-register');
  expect(await main.hover()).toMatch(/the level of the tank[^]*R22-R25, SREG[^]*as you describe it/);
  expect((await main.ask('signatureHelp')).signatures[0].label).toBe('Mystery3(R25:R24, R2) → R24');
  expect(editor.where((await main.ask('definition'))[0])).toMatch(/^ExtraRoutines.Asm/);
  expect(await fixFor('Mystery3')).toBeUndefined();
  // F5 saves the file with the program, and runs the program from either.
  expect(await editor.client.request('mirtos/program', { uri: extra.uri })).toMatchObject({
    main: main.uri,
    files: expect.arrayContaining([extra.uri]),
  });

  await extra.set(extra.after((await fixFor('Mystery4')).edit.changes[extra.uri]));
  expect(extra.text).toMatch(/\nMystery3:\n[^]*\nMystery4:\n/);

  await main.set(program('   Myst‸', '   RET'));
  const { command } = (await main.ask('completion')).items.find(({ label }) => label === 'Mystery3');
  await main.set(program('   ‸', '   RET'));
  const asked = { uri: main.uri, position: main.position, name: command.arguments[0] };
  const { code, others } = await editor.client.request<any>('mirtos/fitDropIn', asked);
  await main.set(main.after([...others, code]).replace(/\$\{\d:(\w+)\}/g, '$1'));
  expect(main.text).toMatch(
    /\n; Setup for Mystery3[^]*\n {3}LDI +R24, lo8\(0\) +; the level[^]*\n {3}CALL +AMystery3\n/,
  );
  // LDI cannot load R2, so the drop-in leaves that to the user, and says so.
  expect(main.text).toContain('; Set:     R2 the mode');
  expect(await main.problems()).toEqual([expect.stringMatching(/^missing-argument/)]);
});

test('errors in ExtraRoutines.Asm are shown in it while it is closed, and go when it is mended on disk', async () => {
  const editor = await start({ 'defs/ExtraRoutines.Asm': lines('Mystery3:', 'LDI R1, 2', 'RET') });
  const main = await editor.open('A.Asm', program('JMP AMystery3'));
  expect(await main.problems()).toEqual([]);
  const errors = () =>
    editor.client.published
      .get(editor.uriOf('defs/ExtraRoutines.Asm'))
      ?.diagnostics.filter(({ severity }) => severity === 1);
  await expect.poll(errors, WAIT).toMatchObject([{ code: 'bad-operand', range: { start: { line: 1 } } }]);
  editor.write('defs/ExtraRoutines.Asm', lines('Mystery3:', 'LDI R24, 2', 'RET'));
  await expect.poll(errors, WAIT).toEqual([]);
});

test('with no vendor files, a routine that we have never heard of can be described too', async () => {
  const editor = await startEditor();
  const main = await editor.open('A.Asm', program('CALL AFillTank', 'RJMP ANowhere'));
  const actions = await main.ask('codeAction', { range: main.wholeRange, context: { diagnostics: [] } });
  const [fix, ...others] = actions.filter(({ title }) => title.startsWith('Describe'));
  expect([fix.title, others]).toEqual(['Describe FillTank in ExtraRoutines.Asm', []]);
  await editor.open(
    'ExtraRoutines.Asm',
    fix.edit.documentChanges[1].edits[0].newText.replace(/; Paste.*/, '; Alters: R24'),
  );
  await main.set(program('JMP AFillTank'));
  expect((await main.diagnostics()).map(({ code }) => code)).toContain('emulator-only');
  expect(await main.problems()).toEqual([]);
});

test('a routine’s hover has its stack and cycles, a selection its registers, and an unused label is faded', async () => {
  const editor = await startEditor({ plain: true });
  const body = [
    'RCALL AT‸wice',
    'RET',
    'Twice: PUSH R16',
    'MOV R16, R24',
    'SBRC R22, 0',
    'ADIW R24, 1',
    'Spare: POP R16',
    'RET',
    'Spin: RJMP ASpin',
  ];
  const file = await editor.open('A.Asm', program(...body));
  expect(await file.hover()).toMatch(/Stack: at most 1 byte, .*\n\nTime: 11–12 cycles/);
  const range = { start: { line: 7, character: 0 }, end: { line: 10, character: 0 } };
  const { registers } = await editor.client.request<any>('mirtos/selectionSum', { uri: file.uri, range });
  expect(registers).toMatchObject({ reads: 'R22, R24, R25', changes: expect.stringMatching(/^R16, R24, R25, flags /) });
  expect(registers.free).toContain('R18-R21');
  const faded = (await file.diagnostics()).filter(({ code, tags }) => code === 'unused-label' && tags?.includes(1));
  expect(faded.map((each) => file.textIn(each.range))).toEqual(['Spare']);
  file.position = { line: 12, character: 1 };
  expect(await file.hover()).toContain('Time: not known, since');
});
