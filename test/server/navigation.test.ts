import fs from 'node:fs';
import { URI } from 'vscode-uri';
import { expect, test } from 'vitest';
import { lines, startEditor } from '../support/editor';

const files = {
  'Main.Asm': lines(
    '.INCLUDE "Addresses328.Def"',
    '.INCLUDE "Indices.Def"',
    '.ORG 0x1000',
    'Start:',
    '   RCALL AHel‸per ; Helper',
    'Again:',
    '   RCALL Helper',
    '   BRNE AAgain',
    '.IF 0',
    '   RJMP AHelper',
    '.ENDIF',
    '   RET',
    '.INCLUDE "Util.Asm"',
  ),
  'Util.Asm': lines(
    'Helper:',
    '   LDI R30, I_DumpRegs_Begin',
    '   CALL ASoftVector',
    '   RET',
    'Text: .ASCII "Helper"',
  ),
  'Other.Asm': lines('.ORG 0x1000', '   RJMP AHelper', '.INCLUDE "Util.Asm"'),
  'Apart.Asm': lines('Helper: RJMP AHelper'),
};

test('definition, references and highlights treat a label and its A name as one', async () => {
  const editor = await startEditor({ files });
  const main = await editor.open('Main.Asm');
  expect((await main.ask('definition')).map(editor.where)).toEqual(['Util.Asm:1']);
  const references = async (includeDeclaration) =>
    (await main.ask('references', { context: { includeDeclaration } })).map(editor.where).sort();
  expect(await references(false)).toEqual(['Main.Asm:10', 'Main.Asm:5', 'Main.Asm:7', 'Other.Asm:2']);
  expect(await references(true)).toContain('Util.Asm:1');
  expect((await main.ask('documentHighlight')).map(({ range }) => main.textIn(range))).toEqual([
    'AHelper',
    'Helper',
    'AHelper',
  ]);
});

test('definition finds each kind of thing', async () => {
  const editor = await startEditor({ files });
  const file = await editor.open('A.Asm', '');
  for (const [source, expected] of [
    ['1: NOP\n1: NOP\nRJMP 1‸b\n1: NOP', ['A.Asm:2']],
    ['1: RJMP 1‸f\n1: NOP', ['A.Asm:2']],
    ['NOP\n.MACRO Wait\n.ENDM\nWA‸IT', ['A.Asm:2']],
    ['N = 1\nN = ‸N + 1', ['A.Asm:1', 'A.Asm:2']],
    ['.IF 0\nOld: RJMP AO‸ld\n.ENDIF', ['A.Asm:2']],
    ['.INCLUDE "ap‸art.asm"', ['Apart.Asm:1']],
    ['LDI R1‸6, 1', []],
  ] as [string, string[]][]) {
    expect.soft((await (await file.set(source)).ask('definition')).map(editor.where), source).toEqual(expected);
  }
});

test('a register is highlighted under all its names', async () => {
  const editor = await startEditor();
  const file = await editor.open('A.Asm', lines('LDI R2‸6, 1', 'INC xl', 'LD R27, X+'));
  expect((await file.ask('documentHighlight')).map(({ range }) => file.textIn(range))).toEqual(['R26', 'xl', 'X']);
});

test('built-in definitions open, and have hovers but no problems or fixes', async () => {
  const editor = await startEditor();
  const file = await editor.open('A.Asm', lines('.INCLUDE "IOM2560.Def"', 'IN R0, PIN‸A'));
  const [{ uri, range }] = await file.ask('definition');
  expect(uri).toBe('mirtos-builtin:/IOM2560.Def');
  expect((await file.ask('documentLink')).map((link) => [file.textIn(link.range), link.target])).toEqual([
    ['IOM2560.Def', uri],
  ]);
  const builtIn = await editor.open(
    uri,
    (await editor.client.request<any>('workspace/textDocumentContent', { uri })).text,
  );
  expect(builtIn.textIn(range)).toBe('PINA');
  builtIn.position = range.start;
  expect(await builtIn.hover()).toContain('I/O register');
  expect(editor.client.published.has(uri)).toBe(false);
  await expect(editor.client.request('workspace/textDocumentContent', { uri: file.uri })).rejects.toThrow(
    'not a built-in',
  );
});

test('a plain client gets a read-only copy of a built-in file, which goes when the server does', async () => {
  const editor = await startEditor({ plain: true });
  const [{ uri, range }] = await (await editor.open('A.Asm', 'CALL APush‸All')).ask('definition');
  const copy = URI.parse(uri).fsPath;
  expect(fs.statSync(copy).mode & 0o222).toBe(0);
  const builtIn = await editor.open(uri, fs.readFileSync(copy, 'utf8'));
  builtIn.position = range.start;
  expect(await builtIn.hover()).toContain('stand-in');
  await editor.client.stop();
  expect(fs.existsSync(copy)).toBe(false);
});

test('the outline nests local labels in their routine, or is flat for a plain client', async () => {
  const text = lines(
    'Size = 2',
    '.MACRO Wait',
    '.ENDM',
    '.ORG 0x1000',
    'Go: RCALL ASub',
    'Spin: BRNE ASpin',
    'RET',
    'Sub: RET',
    'Text: .BYTE 1',
  );
  const tree = await (await (await startEditor()).open('A.Asm', text)).ask('documentSymbol');
  expect(
    tree.map(({ name, kind, detail, children = [] }) => [name, kind, detail, ...children.map((each) => each.name)]),
  ).toEqual([
    ['Size', 14, '2'],
    ['Wait', 6, undefined],
    ['Go', 12, '0x1000', 'Spin'],
    ['Sub', 12, '0x1006'],
    ['Text', 13, '0x1008'],
  ]);
  const flat = await (await (await startEditor({ plain: true })).open('A.Asm', text)).ask('documentSymbol');
  expect(flat.find(({ name }) => name === 'Spin')).toMatchObject({
    containerName: 'Go',
    location: { range: { start: { line: 5 } } },
  });
});

test('workspace symbols come from files that are not open', async () => {
  const editor = await startEditor({ files });
  for (const query of ['helpr', 'AHelper']) {
    const found = await editor.client.request<any[]>('workspace/symbol', { query });
    expect(found.map(({ location }) => editor.where(location)).sort()).toEqual(['Apart.Asm:1', 'Util.Asm:1']);
  }
});

test('the call hierarchy crosses files and sees through SoftVector', async () => {
  const editor = await startEditor({ files });
  const main = await editor.open('Main.Asm');
  const [helper] = await main.ask('prepareCallHierarchy');
  expect([helper.name, editor.where(helper)]).toEqual(['Helper', 'Util.Asm:1']);
  const calls = (direction, item) => editor.client.request<any[]>(`callHierarchy/${direction}Calls`, { item });
  const [incoming] = await calls('incoming', helper);
  expect([incoming.from.name, ...incoming.fromRanges.map((range) => main.textIn(range))]).toEqual([
    'Start',
    'AHelper',
    'Helper',
  ]);
  const outgoing = await calls('outgoing', helper);
  expect(outgoing.map(({ to }) => to.name)).toEqual(['DumpRegs_Begin']);
  expect((await calls('incoming', outgoing[0].to)).map(({ from }) => from.name)).toEqual(['Helper']);
});

test('blocks, labels and comments fold', async () => {
  const editor = await startEditor();
  const file = await editor.open(
    'A.Asm',
    lines(
      '/* a',
      '',
      '*/',
      'Go:',
      '.IF 1',
      'Inner:',
      'NOP',
      '.ELSE',
      'NOP',
      '.ENDIF',
      'Next:',
      '.REPT 2',
      'NOP',
      '.ENDR',
      'RET',
      '',
      '; a',
      '; .IF',
    ),
  );
  expect((await file.ask('foldingRange')).map(({ startLine, endLine }) => `${startLine}-${endLine}`)).toEqual([
    '0-2',
    '4-6',
    '5-6',
    '7-8',
    '10-14',
    '11-12',
    '16-17',
  ]);
});

test('among workspace symbols, the exact name comes first', async () => {
  const editor = await startEditor({ files: { 'Names.Asm': 'MyCount = 1\nCounter = 2\nCOUNT = 3\nCount = 4\n' } });
  const found = await editor.client.request<any[]>('workspace/symbol', { query: 'Count' });
  expect(found.map(({ name }) => name)).toEqual(['Count', 'COUNT', 'Counter', 'MyCount']);
});
