// Assembles ExtraRoutines.Asm, in a part of system FLASH where no routine is known to lie.
import { closest, distance } from 'fastest-levenshtein';
import type { Assembly, Diagnostic, Place, Severity } from '../assembler';
import { CHIPS, type Mcu } from '../avr/chips';
import type { AddressRange } from '../image/sparse-image';
import { allRoutines, builtInFilesFor, findRoutine, FLASH_MAPS } from '../mirtos';
import { counted, hex } from '../numbers';
import { slipIn } from './contract';
import { type Descriptions, EXTRA_ROUTINES_FILE, type Label, namesIn } from './descriptions';
import { isListed, routineNameOf, type VendorNumbers } from './vendor-numbers';

interface ExtraRoutine extends Label {
  /** The address of its code, if it has any. */
  readonly body: number | undefined;
}

export interface ExtraRoutines {
  /** Its `path` is the file's. Its image is the bodies, for the emulator only, and its diagnostics are all the file's. */
  readonly assembly: Assembly;
  readonly routines: readonly ExtraRoutine[];
}

/** Room for the stand-in jump table after the dispatcher, and for the model's own places before the reboot entry. */
const [TABLE_BYTES, PLACES_BYTES] = [0x400, 0x100];

/** The longest stretch of system FLASH in which no address is in use. */
export function roomForBodies(mcu: Mcu, numbers: VendorNumbers): AddressRange {
  const { systemStart, dispatcher, reboot } = FLASH_MAPS[mcu];
  const { flashBytes } = CHIPS[mcu];
  const addresses = [...numbers].flatMap(([name, { value }]) =>
    name.startsWith('A') && value < flashBytes ? value : [],
  );
  const taken = [
    ...addresses.map((start) => ({ start, end: start + 2 })),
    { start: dispatcher, end: dispatcher + TABLE_BYTES },
    { start: reboot - PLACES_BYTES, end: reboot + 2 },
    { start: flashBytes, end: flashBytes },
  ].sort((a, b) => a.start - b.start);
  let room = { start: systemStart, end: systemStart };
  let start = systemStart;
  for (const next of taken) {
    if (next.start - start > room.end - room.start) room = { start, end: next.start };
    start = Math.max(start, (next.end + 15) & ~15);
  }
  return room;
}

/** Includes every definition file and then the user's file, so that bodies need no preamble. */
export function preamble(mcu: Mcu, path: string, room: AddressRange, assignments: readonly string[]): string[] {
  const files = builtInFilesFor(mcu).filter(({ name }) => name !== 'nRF24L01.Def');
  return [
    ...files.map(({ name }) => `.INCLUDE "${name}"`),
    ...assignments,
    `.ORG ${room.start}`,
    `.INCLUDE "${path.replaceAll('\\', '/')}"`,
  ];
}

export function problem(severity: Severity, message: string, place: Place, replacement?: string): Diagnostic {
  return { code: 'extra-routines', severity, message, place, replacement };
}

/** A routine's body is the code between its label and the next routine's. */
function withBodies(labels: readonly Label[], { symbols, statements }: Assembly): ExtraRoutine[] {
  const code = new Set(statements.flatMap(({ kind, address }) => (kind === 'instruction' ? address : [])));
  const routines: ExtraRoutine[] = [];
  for (const label of labels.toReversed()) {
    const address = symbols.get(label.name)?.value as number;
    const next = routines.at(-1);
    const isNexts = next && symbols.get(next.name)?.value === address && next.joins?.name !== label.name;
    routines.push({ ...label, body: code.has(address) && !isNexts ? address : undefined });
  }
  return routines.reverse();
}

function* unlistedLabels(
  labels: readonly Label[],
  { symbols, mcu }: Assembly,
  numbers: VendorNumbers,
): Iterable<Diagnostic> {
  const listed = [...numbers.keys()].flatMap((symbol) => routineNameOf(symbol) ?? []);
  const isUsers = (name: string): boolean => [`A${name}`, `I_${name}`].some((symbol) => numbers.get(symbol)?.isUsers);
  const real = [...allRoutines().map(({ name }) => name), ...listed.filter(isUsers)];
  for (const { name, place, header, joins } of labels) {
    const symbol = symbols.get(name);
    const spellings = [name, name.replace(/^(?:A|I_)/i, '')].map((each) => each.toLowerCase());
    const alike = real.find((each) => spellings.includes(each.toLowerCase()));
    if (isListed(name, numbers)) {
      // Any name with a header gets a stand-in, so a slip in a known one would pass for a new routine.
      if (alike && !real.includes(name))
        yield problem(
          'warning',
          `${name} is taken for a new routine, so calls of ${alike} do not run it. Did you mean ${alike}?`,
          place,
          alike,
        );
      continue;
    }
    if (joins || symbol?.used || symbol?.address?.used) continue;
    const near = alike ?? closest(name, listed);
    const replacement = near !== undefined && distance(near.toLowerCase(), name.toLowerCase()) <= 2 ? near : undefined;
    const cause = header
      ? `Addresses${mcu}.Def and Indices.Def have no routine ${name}`
      : `${name} is no known routine, and has no drop-in comment`;
    const hint = replacement ? ` Did you mean ${replacement}?` : '';
    yield problem('warning', `${cause}, so nothing can call it.${hint}`, place, replacement);
  }
}

function* slipsInComments(routines: readonly Label[], { files }: Assembly): Iterable<Diagnostic> {
  for (const [header, { name, comment }] of new Map(routines.map((label) => [label.header, label]))) {
    const slip = header && slipIn(header, findRoutine(name));
    if (!slip || !comment) continue;
    const lines = files.find(({ path }) => path === comment.file)?.lines ?? [];
    const title = new RegExp(`\\b${slip.title}\\s*:`, 'i');
    const line = lines.findIndex((text, index) => index >= comment.line && title.test(text));
    const place = line < 0 ? comment : { ...comment, line, start: lines[line].search(title), end: lines[line].length };
    yield problem('warning', slip.message, place);
  }
}

function* misplacedCode({ statements, eeprom, path }: Assembly, room: AddressRange): Iterable<Diagnostic> {
  const outside = statements.find(({ address, bytes }) => address < room.start || address + bytes.length > room.end);
  if (outside) {
    const message = `The code of ${EXTRA_ROUTINES_FILE} must fit in the ${counted(room.end - room.start, 'byte')} from ${hex(room.start, 4)}, where it is put with no .ORG.`;
    yield problem('error', message, outside.place);
  }
  if (eeprom.length > 0)
    yield problem('error', `${EXTRA_ROUTINES_FILE} cannot fill EEPROM.`, { file: path, line: 0, start: 0, end: 0 });
}

/** Makes the assembly of the preamble into the user's file's own. */
export function extraRoutinesIn(
  whole: Assembly,
  path: string,
  { labels, strays }: Descriptions,
  numbers: VendorNumbers,
  room: AddressRange,
): ExtraRoutines {
  const top = { file: path, line: 0, start: 0, end: 0 };
  const isPreamble = ({ file }: Place): boolean => file === whole.path;
  const active = labels.filter(({ name, place }) =>
    whole.symbols.get(name)?.definitions.some(({ line, file }) => line === place.line && file === path),
  );
  const routines = withBodies(
    active.filter(({ name }) => isListed(name, numbers)),
    whole,
  );
  const diagnostics = [
    // A routine's A name is meant to be its address in MIRTOS, and not that of its body.
    ...whole.diagnostics
      .filter(
        ({ code, severity, place }) =>
          code !== 'shadowed-address' && (severity === 'error' || !/\.def$/i.test(place.file)),
      )
      .map((each) => (isPreamble(each.place) ? { ...each, place: top } : each)),
    ...unlistedLabels(active, whole, numbers),
    ...slipsInComments(routines, whole),
    ...misplacedCode({ ...whole, path }, room),
    ...strays.map(({ header, place }) => {
      const label = `${namesIn(header)[0] ?? 'Name'}:`;
      return problem(
        'warning',
        `This comment describes no routine. Put the routine's label, "${label}", below it.`,
        place,
      );
    }),
  ];
  const assembly: Assembly = {
    ...whole,
    path,
    ok: whole.ok && diagnostics.every(({ severity }) => severity !== 'error'),
    diagnostics,
    files: whole.files
      .filter((file) => file.path !== whole.path)
      .sort((a, b) => Number(b.path === path) - Number(a.path === path)),
    includes: whole.includes.filter(({ place }) => !isPreamble(place)),
  };
  return { assembly, routines };
}
