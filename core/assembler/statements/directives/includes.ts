import { parseMcu } from '../../../avr/chips';
import { counted } from '../../../numbers';
import { fileNameOf } from '../../../paths';
import type { Include } from '../../assembly';
import { LimitExceeded, LIMITS } from '../../diagnostics/limits';
import { placeKey, Problem, quoted, type Span } from '../../diagnostics/reporter';
import { emitBytes } from '../../encoding/data';
import type { Cursor, Pass } from '../../pass/pass';
import type { Source } from '../../sources/parsed-file';
import { readRawString } from '../../syntax/literals';
import { refuseAtmelHeader } from '../other-dialects';
import { type Directive, directives, readArguments } from './directive';

type FileName = Span & { readonly text: string };

function note(pass: Pass, name: FileName, kind: Include['kind'], path?: string): void {
  const { place } = pass.siteOf(name);
  pass.includes.set(placeKey(place) + name.text, { place, name: name.text, kind, path });
}

function reportMissing(pass: Pass, name: FileName): void {
  note(pass, name, 'missing');
  refuseAtmelHeader(pass, fileNameOf(name.text));
  const advice = /\.ptr$/i.test(name.text) ? " Another program's .Ptr is made by building that program." : '';
  const message = `Cannot find ${quoted(name.text)} beside this file or on the include paths.${advice}`;
  pass.report.error('include-not-found', message, pass.siteOf(name), { name: name.text });
}

export function runFile(pass: Pass, file: Source, run: Cursor['run']): void {
  pass.files.add(file);
  pass.openFiles.push(file);
  run(file.items);
  pass.openFiles.pop();
  if (!file.openComment || pass.leaving) return;
  const site = { place: file.openComment, expansion: undefined };
  pass.report.error('unbalanced-block', 'This comment has no closing */, so it hides the rest of the file.', site);
}

/** A file may include itself under a condition, so a cycle shows only as depth. */
function tooDeep({ openFiles }: Pass, file: Source): LimitExceeded {
  const start = openFiles.lastIndexOf(file);
  if (start < 0) return new LimitExceeded(`Includes are nested more than the limit of ${LIMITS.includeDepth} deep.`);
  const cycle = [...openFiles.slice(start), file].map(({ path }) => fileNameOf(path)).join(' -> ');
  return new LimitExceeded(`The includes form a cycle: ${cycle}. Remove one, or guard it with .ifndef.`);
}

function include(pass: Pass, cursor: Cursor): void {
  const name = pass.operands(readRawString);
  const { place } = pass.siteOf(name);
  pass.budget.spend(40);
  if (pass.loader.isOwnPointers(name.text, place.file)) return note(pass, name, 'own-pointers');
  const file = pass.loader.include(name.text, place.file);
  if (!file) return reportMissing(pass, name);
  note(pass, name, file.builtIn ? 'built-in' : 'file', file.path);
  const mcu = parseMcu(/(?<!\d)(\d{3,4})p?\.def$/i.exec(name.text)?.[1]);
  if (mcu) pass.includedChip ??= { mcu, place };
  if (pass.openFiles.length > LIMITS.includeDepth) throw tooDeep(pass, file);
  runFile(pass, file, cursor.run);
}

function incbin(pass: Pass): void {
  const { name, numbers } = pass.operands((scanner) => ({
    name: readRawString(scanner),
    numbers: scanner.accept(',') ? readArguments(scanner, 1) : [],
  }));
  const [skip = 0, count = 0] = numbers.map((expression) => expression && pass.constant(expression));
  const file = pass.loader.binary(name.text, pass.siteOf(name).place.file);
  if (!file) return reportMissing(pass, name);
  note(pass, name, 'binary', file.path);
  const { length } = file.bytes;
  if (skip < 0 || count < 0 || skip + count > length) {
    throw new Problem(
      'out-of-range',
      `The file has ${counted(length, 'byte')}, so it cannot give ${count} after skipping ${skip}.`,
    );
  }
  emitBytes(pass, file.bytes.subarray(skip, count === 0 ? length : skip + count));
}

export const INCLUDE_DIRECTIVES: readonly Directive[] = [
  ...directives('.include', '"file"', 'Assembles another file here.', include),
  ...directives('.incbin', '"file"[, skip[, count]]', 'Emits the bytes of a file.', incbin),
];
