import { describe, expect, test } from 'vitest';
import { diagnose, waysToTurnOff } from '../../core/analysis';
import { memoryFiles } from '../../core/assembler';
import { type Mcu, MCUS } from '../../core/avr/chips';
import { builtInFilesFor } from '../../core/mirtos';
import { POSIX_PATHS } from '../../core/paths';
import { assembleProgram, isExtraRoutines, routinesOf } from '../../core/routines';

export const MAIN = '/project/Program.Asm';

export interface FixtureOptions {
  /** Other files, by name. */
  files?: Record<string, string>;
  /** No includes and no `.ORG` are put before the source. */
  raw?: boolean;
  /** The chip is left to the source, so PROCESSOR is not defined for it. */
  ownChip?: boolean;
  chips?: readonly Mcu[];
  fading?: boolean;
}

function preamble(mcu: Mcu) {
  const names = builtInFilesFor(mcu)
    .map(({ name }) => name)
    .filter((name) => /^(Addresses|Indices|IOM|CommonDefs|SystemSRAM)/.test(name));
  return [
    `PROCESSOR = ${mcu}`,
    ...['Program.Ptr', ...names].map((name) => `.INCLUDE "${name}"`),
    '.ORG 0x1000',
    '',
  ].join('\n');
}

export function assembleSource(source: string, mcu: Mcu = 328, { files = {}, raw, ownChip }: FixtureOptions = {}) {
  const others = Object.entries(files).map(([name, text]) => [`/project/${name}`, text]);
  const contents = { ...Object.fromEntries(others), [MAIN]: raw ? source : preamble(mcu) + source };
  return assembleProgram(MAIN, { files: memoryFiles(contents, POSIX_PATHS), mcu: ownChip ? undefined : mcu });
}

/** All but the note that the built-in definitions are for the emulator only, which nearly every test would get. */
export const faultsOf = (assembly, options?) =>
  diagnose(assembly, options).filter(({ code }) => code !== 'emulator-only');

/** A finding's own fixes, untried, then the comments that would turn it off. */
export const fixesFor = (assembly, finding) => [...(finding.fixes ?? []), ...waysToTurnOff(assembly, finding)];

const MARK = /^;\s*(\^+) ([\w-]+)(?:: (.*))?$/;

/**
 * Holds the diagnostics of a program against its carets, on every chip. A comment `;  ^ code: text` expects that code
 * to start in the caret's column of the line above, with the text in its message. Several carets give the end too.
 * The code `related` expects a related place. Any diagnostic that has no caret fails the test.
 */
function checkFixture(source: string, options: FixtureOptions = {}) {
  for (const mcu of options.chips ?? MCUS) {
    const assembly = assembleSource(source, mcu, options);
    const findings = faultsOf(assembly, { fading: options.fading });
    const unexpected = new Set(findings);
    const missing: string[] = [];
    const files = [
      ...assembly.files,
      ...(routinesOf(assembly).extra?.assembly.files.filter(({ path }) => isExtraRoutines(path)) ?? []),
    ];
    for (const { path, lines } of files.filter(({ builtIn }) => !builtIn)) {
      let line = 0;
      lines.forEach((text, index) => {
        const [, carets, code, words = ''] = MARK.exec(text) ?? [];
        if (!carets) return void (line = index);
        const start = text.indexOf('^');
        const fits = ({ place, message }) =>
          place.file === path &&
          place.line === line &&
          place.start === start &&
          (carets.length === 1 || place.end === start + carets.length) &&
          message.includes(words);
        const found =
          code === 'related'
            ? findings.flatMap(({ related = [] }) => related).find(fits)
            : [...unexpected].find((finding) => finding.code === code && fits(finding));
        if (found) unexpected.delete(found as never);
        else missing.push(`${lines[line].trim()} => ${code}: ${words}`);
      });
    }
    const lineOf = ({ file, line }) => files.find(({ path }) => path === file)?.lines[line].trim();
    const extra = [...unexpected].map(({ place, code, message }) => `${lineOf(place)} => ${code}: ${message}`);
    expect({ mcu, missing, extra }).toEqual({ mcu, missing: [], extra: [] });
  }
}

/** One test for each `=== title` block of `text`. */
export function describeFixtures(title: string, text: string, options: FixtureOptions = {}) {
  describe(title, () => {
    for (const block of text.split(/^=== /m).slice(1)) {
      const [name, ...source] = block.split('\n');
      test(name, () => checkFixture(source.join('\n'), options));
    }
  });
}

/** The main file's text after a fix. */
export function applyEdits(assembly, edits) {
  const lines = [...assembly.files[0].lines];
  for (const { place, text } of edits.toSorted(
    (a, b) => b.place.line - a.place.line || b.place.start - a.place.start,
  )) {
    expect(place.file).toBe(MAIN);
    lines[place.line] = lines[place.line].slice(0, place.start) + text + lines[place.line].slice(place.end);
  }
  return lines.join('\n');
}
