// A fix that adds code moves all that follows it, so it is assembled before it is offered.
import type { Assembly, Place } from '../../assembler';
import { diagnose } from '../diagnose';
import { entryPoints } from '../entry-points';
import type { Finding, Fix, TextEdit } from '../finding';
import { merged } from '../rewriting';
import { linesOf } from '../source';

/** Assembles the same program with other texts for some of its files, by path. */
export type Reassemble = (texts: ReadonlyMap<string, string>) => Assembly;

/** The warnings that tell that code no longer fits where it is. */
const LACK_OF_ROOM = ['protected-flash', 'stock-flash', 'overlap'];
const MOST_BRANCHES_MENDED = 8;

interface EditedLine {
  readonly text: string;
  /** The line that it is, or that it was added to. */
  readonly origin: number;
}

function editedLines(assembly: Assembly, file: string, edits: readonly TextEdit[]): EditedLine[] {
  const lines = [...linesOf(assembly, file)];
  for (const { place, text } of edits.toSorted((a, b) => b.place.start - a.place.start))
    if (place.file === file)
      lines[place.line] = lines[place.line].slice(0, place.start) + text + lines[place.line].slice(place.end);
  return lines.flatMap((line, origin) => line.split('\n').map((text) => ({ text, origin })));
}

/** How many extensions and tasks are recognized, and so are checked as such. */
function knownEntries(assembly: Assembly): number {
  return entryPoints(assembly).filter(({ kind, certain }) => certain && kind !== 'call').length;
}

/** The edits, with those for the branches that they push out of reach. Undefined if they break anything else. */
function tried(assembly: Assembly, edits: TextEdit[], reassemble: Reassemble, mended = 0): TextEdit[] | undefined {
  const files = [...new Set(edits.map(({ place }) => place.file))];
  const edited = new Map(files.map((file) => [file, editedLines(assembly, file, edits)]));
  const result = reassemble(
    new Map([...edited].map(([file, lines]) => [file, lines.map(({ text }) => text).join('\n')])),
  );
  const before = (place: Place): Place => ({
    ...place,
    line: edited.get(place.file)?.[place.line]?.origin ?? place.line,
  });
  const isSameLine = (a: Place, b: Place): boolean => a.file === b.file && a.line === b.line;
  const old = diagnose(assembly);
  const isNew = ({ code, severity, place }: Finding): boolean =>
    severity === 'error'
      ? !old.some((each) => each.code === code && isSameLine(each.place, before(place)))
      : LACK_OF_ROOM.includes(code) && !old.some((each) => each.code === code);
  const fault = diagnose(result).find(isNew);
  if (!fault) return knownEntries(result) >= knownEntries(assembly) ? edits : undefined;
  const more = fault.code === 'out-of-range' ? fault.fixes?.[0]?.edits : undefined;
  const moved = more?.map((edit) => ({ ...edit, place: before(edit.place) }));
  const isEdited = ({ place }: TextEdit): boolean => edits.some((edit) => isSameLine(edit.place, place));
  if (!moved || moved.some(isEdited) || mended === MOST_BRANCHES_MENDED) return undefined;
  return tried(assembly, merged([...edits, ...moved]), reassemble, mended + 1);
}

export function needsTrial({ edits }: Fix): boolean {
  return edits.some(({ movesCode }) => movesCode);
}

const results = new WeakMap<Fix, Fix[]>();

/** Those of a finding's fixes that leave a program that still builds and fits. */
export function workingFixes(assembly: Assembly, { fixes = [] }: Finding, reassemble: Reassemble): Fix[] {
  return fixes.flatMap((fix) => {
    if (!needsTrial(fix)) return fix;
    if (!results.has(fix)) {
      const edits = tried(assembly, [...fix.edits], reassemble);
      results.set(fix, edits ? [{ ...fix, edits }] : []);
    }
    return results.get(fix) as Fix[];
  });
}
