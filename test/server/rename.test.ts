import { expect, test } from 'vitest';
import { lines, startEditor } from '../support/editor';

test('rename changes both spellings, in code that is not assembled too, and nothing else', async () => {
  const editor = await startEditor();
  const file = await editor.open('A.Asm', '');
  const program = (name, cursor = '') =>
    lines(
      `${name}: RJMP A${cursor}${name} ; Loop`,
      `.IF 0`,
      `RJMP ${name}`,
      '.ENDIF',
      '.MACRO Unused Loop',
      `RJMP A${name} + \\Loop`,
      '.ENDM',
      '.ASCII "Loop"',
      'Loop2 = 1',
    );
  await file.set(program('Loop', '‸'));
  const { range, placeholder } = await file.ask('prepareRename');
  expect([file.textIn(range), placeholder]).toEqual(['Loop', 'Loop']);
  for (const newName of ['Cycle', 'ADCLoop', 'Again', 'A_1', 'again']) {
    expect(file.after((await file.ask('rename', { newName })).changes[file.uri])).toBe(program(newName));
  }
  await file.set(lines('.MACRO Wait n', '.ENDM', 'wa‸it n=1', 'Wait = 2'));
  expect(file.after((await file.ask('rename', { newName: 'Pause' })).changes[file.uri])).toBe(
    lines('.MACRO Pause n', '.ENDM', 'Pause n=1', 'Wait = 2'),
  );
});

test('rename reaches the programs that share a file, and the includes of other chips', async () => {
  const files = {
    'Shared.Def': lines('Li‸mit = 1'),
    'One.Asm': lines(
      'PROCESSOR = 328',
      '.INCLUDE "Shared.Def"',
      '.IF PROCESSOR == 2560',
      '.INCLUDE "Mega.Asm"',
      '.ENDIF',
    ),
    'Mega.Asm': lines('.BYTE Limit'),
    'Two.Asm': lines('.INCLUDE "Shared.Def"', '.BYTE Limit'),
    'Apart.Asm': lines('Limit = 2'),
  };
  const editor = await startEditor({ files });
  const { changes } = await (await editor.open('Shared.Def')).ask('rename', { newName: 'Most' });
  expect(Object.keys(changes).sort()).toEqual(['Mega.Asm', 'Shared.Def', 'Two.Asm'].map(editor.uriOf));
});

test('a rename that would do harm is refused with the reason', async () => {
  const editor = await startEditor();
  const file = await editor.open('A.Asm', '');
  for (const [source, newName, reason] of [
    ['Lo‸op: RET\nOther: RET', 'Other', 'Other is already defined'],
    ['Lo‸op: RET\nAEnd = 4', 'End', 'AEnd is already defined'],
    ['Lo‸op: RET\n.IF 0\nOld: RET\n.ENDIF', 'Old', 'Old is already defined'],
    ['Lo‸op: RET', 'r5', 'is a register'],
    ['Lo‸op: RET', '2 b', 'is not a name'],
    ['.MACRO W‸ait\n.ENDM', 'nop', 'is an instruction'],
    ['.INCLUDE "IOM328P.Def"\nB = POR‸TB', 'Lamp', 'built-in'],
    ['CALL APush‸All', 'Save', 'MIRTOS routine'],
    ['PROC‸ESSOR = 328', 'Chip', 'chooses the chip'],
    ['N‸OP', 'Idle', 'Only labels'],
    ['.MACRO Go to\nRJMP A\\to\\()Up\n.ENDM\nWake‸Up: Go Wake', 'Rise', 'would change what A.Asm assembles to'],
  ]) {
    await expect.soft((await file.set(source)).ask('rename', { newName }), source).rejects.toThrow(reason);
  }
});
