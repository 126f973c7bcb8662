import type { EntryAttributes } from '../../debugger/adapter/protocol';

/** How a program is entered, as launch attributes. With none, it is only put in FLASH. */
export type Entry = Omit<EntryAttributes, 'commands'>;

export const LABEL_KINDS = {
  extension: { name: 'Command Extension', detail: 'MIRTOS calls it for every command typed in the console.' },
  eachMain: { name: 'EachMain task', detail: 'MIRTOS calls it on every pass of its main loop.' },
  call: { name: 'Subroutine', detail: 'It is called once at the start, as the @ command would.' },
} as const;

type LabelKind = keyof typeof LABEL_KINDS;

export const LABEL_KIND_KEYS = Object.keys(LABEL_KINDS) as LabelKind[];

/** The entry that a command's argument names, if it names one. */
export function entryIn(attributes: Entry): Entry | undefined {
  const named = [...LABEL_KIND_KEYS, 'bare' as const].filter((key) => attributes[key]);
  return named.length > 0 ? Object.fromEntries(named.map((key) => [key, attributes[key]])) : undefined;
}

/** Whether the program still has the entry's labels. `ALoop` names `Loop` too. */
export function isEntryOf(entry: Entry, labels: string[]): boolean {
  return LABEL_KIND_KEYS.flatMap((kind) => entry[kind] ?? []).every((name) =>
    labels.some((label) => name === label || name === `A${label}`),
  );
}

export function describeEntry(entry: Entry): string {
  if (entry.bare) return 'from the reset vector, without MIRTOS';
  const parts = LABEL_KIND_KEYS.filter((kind) => entry[kind]).map((kind) => `${LABEL_KINDS[kind].name} ${entry[kind]}`);
  const tasks = (entry.tasks ?? []).map((task) => `task ${task}`);
  return [...parts, ...tasks].join(', ') || 'loaded, not entered';
}

/** A label that the analysis takes for an entry. */
interface Found {
  label: string;
  kind: LabelKind | 'bare';
  certain: boolean;
}

export function entryOf({ label, kind }: Found): Entry {
  return kind === 'bare' ? { bare: true } : { [kind]: label };
}

/** The ways to run a command and a task together. MIRTOS has one hook for each. */
export function combinedEntries(found: Found[]): Entry[] {
  const labels = (wanted: LabelKind): string[] => found.filter(({ kind }) => kind === wanted).map(({ label }) => label);
  return labels('extension').flatMap((extension) => labels('eachMain').map((eachMain) => ({ extension, eachMain })));
}

/** All that the program has, if there is no doubt about it. Subroutines count only where there is nothing else. */
export function evidentEntry(found: Found[]): Entry | undefined {
  const hooked = found.filter(({ kind }) => kind !== 'call');
  const wanted = hooked.length > 0 ? hooked : found;
  const isOneOfEach = new Set(wanted.map(({ kind }) => kind)).size === wanted.length;
  if (wanted.length === 0 || !isOneOfEach || wanted.some(({ certain }) => !certain)) return undefined;
  return Object.assign({}, ...wanted.map(entryOf));
}

/** Whether `whole` runs all that `part` does, which is something. */
export function isPartOf(part: Entry, whole: Entry | undefined): boolean {
  const keys = Object.keys(part) as (keyof Entry)[];
  return keys.length > 0 && keys.every((key) => part[key] === whole?.[key]);
}
