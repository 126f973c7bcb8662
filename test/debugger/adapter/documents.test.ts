import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { Documents } from '../../../debugger/adapter/edits/documents';
import { nodeFiles } from '../../../host/files/node-files';
import { temporaryFolder } from '../../support/folders';

test('a save of an earlier draft leaves the editor’s text, and any other text replaces it', () => {
  const file = path.join(temporaryFolder({ 'A.Asm': 'NOP' }), 'A.Asm');
  const documents = new Documents(nodeFiles);
  const afterSaving = (text) => {
    fs.writeFileSync(file, text);
    documents.refresh();
    return documents.linesOf({ path: file, reference: 0 });
  };
  documents.edit(file, '; 1\nNOP');
  documents.edit(file, '; 1\n; 2\nNOP');
  expect(afterSaving('; 1\nNOP')).toEqual(['; 1', '; 2', 'NOP']);
  expect(afterSaving('RET')).toEqual(['RET']);
  expect(afterSaving('; 1\nNOP')).toEqual(['; 1', 'NOP']);
});
