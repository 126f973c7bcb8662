import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { MCUS } from '../../core/avr/chips';
import { newProgramText, PROGRAM_KINDS } from '../../core/dropins';
import { build } from '../../host/files';
import { describeSurvey, surveyVendorFiles } from '../../host/vendor-files';
import { temporaryFolder } from '../support/folders';
import { SAVED_FORMS, vendorFiles } from '../support/vendor-files';

const ALL = Object.assign({}, ...MCUS.map((mcu) => vendorFiles(mcu))) as Record<string, string>;

test.each(Object.entries(SAVED_FORMS))('files saved as %s are found, and every template then builds', (_, form) => {
  const saved = Object.entries(ALL).map(([name, text]) => [`DefFiles/${name.toLowerCase()}`, form(text)]);
  const named = temporaryFolder(Object.fromEntries(saved));
  const { folder, found, faulty } = surveyVendorFiles(named);
  expect([folder, faulty]).toEqual([path.join(named, 'DefFiles'), []]);
  expect(found.map(({ name }) => name).sort()).toEqual(Object.keys(ALL).sort());
  expect(found.find(({ name }) => name === 'Indices.Def').remark).toBe('128 indices');
  for (const [index, kind] of PROGRAM_KINDS.entries()) {
    const source = path.join(named, 'New.Asm');
    fs.writeFileSync(source, newProgramText(kind, 'New', MCUS[index]));
    expect(build(source).refusal).toBeDefined();
    expect(build(source, { includePaths: [folder] }).written.map((file) => path.extname(file))).toContain('.Trm');
  }
});

test('what is misnamed, faulty or missing is named', () => {
  const survey = surveyVendorFiles(
    temporaryFolder({
      'Addresses1284.Def': ALL['Addresses1284.Def'],
      'Addresses328.Def': ALL['Addresses2560.Def'],
      'Indices.Def.txt': ALL['Indices.Def'],
      'SystemSRAM328 (1).Def': ALL['SystemSRAM328.Def'],
      'CommonDefs.Def': '<!DOCTYPE html>\n<html><pre>ON = 1</pre>',
      'SystemEEPROM.Def': 'One = 1\nTwo is 2\n',
      'SystemFLASH.Def': '',
      'BinDefs.Def': Buffer.from('PK\x03\x04\0\0\0'),
    }),
  );
  const text = describeSurvey(survey);
  for (const expected of [
    /Found: Addresses1284.Def \(129 addresses\)\./,
    /Addresses328.Def \(\w+ is beyond the FLASH of the ATmega328P/,
    /CommonDefs.Def \(it is a web page/,
    /SystemEEPROM.Def \(line 2: /,
    /SystemFLASH.Def \(it defines no name/,
    /BinDefs.Def \(.*not a text file/,
    /another name: SystemSRAM328 \(1\).Def \(for SystemSRAM328.Def\), Indices.Def.txt/,
    /emulator only: .*Addresses2560.Def/,
    /built-in ones lack: IOM328P.Def/,
  ]) {
    expect.soft(text).toMatch(expected);
  }
  expect(surveyVendorFiles(path.join(temporaryFolder(), 'absent')).found).toEqual([]);
});

test('one name is counted in the singular', () => {
  const files = {
    'Indices.Def': 'I_PushAll = 1\n',
    'Addresses328.Def': 'APushAll = 0x7000\n',
    'CommonDefs.Def': 'CR = 13\n',
  };
  const remarks = surveyVendorFiles(temporaryFolder(files)).found.map(({ remark }) => remark);
  expect(remarks.sort()).toEqual(['1 address', '1 index', '1 name']);
});
