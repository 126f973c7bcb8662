import fs from 'node:fs';
import { expect, test } from 'vitest';
import { diagnose, DIAGNOSTIC_CODES } from '../../../core/analysis';
import { LINTS } from '../../../core/analysis/lints';
import { ASSEMBLER_CODES } from '../../../core/assembler';
import { lintEntry } from '../../../scripts/generators/diagnostics';
import { projectPath } from '../../../scripts/project';
import { applyEdits, assembleSource, faultsOf } from '../../support/lint-fixture';

test.each(LINTS.map(({ code }) => code))('the example of %s raises it, and nothing else', (code) => {
  const example = /```asm\n([^]*?)```/.exec(lintEntry(code))![1];
  const assembly = assembleSource(example, 328, { raw: /^(?:\.ORG|PROCESSOR)/.test(example) });
  const findings =
    code === 'emulator-only' ? diagnose(assembly) : faultsOf(assembly, { fading: code === 'unused-label' });
  expect(new Set(findings.map((finding) => finding.code))).toEqual(new Set([code]));
});

/** The fix is no edit of the program. */
const BEYOND_THE_TEXT = ['emulator-only', 'unknown-routine'];

test.each(LINTS.map(({ code }) => code))('%s has a quick fix that cures its example, or says why not', (code) => {
  const entry = lintEntry(code).replace(/\s+/g, ' ');
  const example = /```asm\n([^]*?)```/.exec(lintEntry(code))![1];
  const options = { fading: code === 'unused-label' };
  let assembly = assembleSource(example, 328, { raw: /^(?:\.ORG|PROCESSOR)/.test(example) });
  const preferredFix = () =>
    faultsOf(assembly, options)
      .flatMap(({ fixes = [] }) => fixes)
      .find(({ preferred }) => preferred);
  if (/no quick fix[^.]*, because /.test(entry)) return expect(preferredFix()).toBeUndefined();
  expect(entry, 'Describe the quick fix, or write "There is no quick fix, because ..."').toMatch(/quick fix/);
  if (BEYOND_THE_TEXT.includes(code)) return;
  for (let fix, count = 0; count < 5 && (fix = preferredFix()); count++)
    assembly = assembleSource(applyEdits(assembly, fix.edits), 328, { raw: true });
  expect(faultsOf(assembly, options)).toEqual([]);
});

test('the manual gives each of the assembler’s codes a quick fix, or a reason for having none', () => {
  const page = fs.readFileSync(projectPath('docs', 'diagnostics.md'), 'utf8');
  const rows = /^## Assembler$[^]*?^### /m.exec(page)![0].match(/^\|.*/gm)!.join();
  expect(Object.keys(ASSEMBLER_CODES).filter((code) => !rows.includes(`\`${code}\``))).toEqual([]);
});

test('no two diagnostics share a code', () => {
  expect(new Set(DIAGNOSTIC_CODES).size).toBe(DIAGNOSTIC_CODES.length);
});
