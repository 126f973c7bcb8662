// Where the entries into a program are in its next build.
import { UserError } from '../../core/errors';
import type { HookPointer } from '../system';
import type { LoadOptions } from './load';
import type { Program } from './program';

export function needsRestart(cause: string): UserError {
  return new UserError(`${cause}, so this needs a restart.`);
}

function addressOf({ labels, assembly }: Program, name: string): number | undefined {
  return labels.get(name) ?? assembly?.symbols.get(name)?.value;
}

/** The label that the launch gave for this entry, if it still points there. Or else every label at its address. */
function labelsOf({ target, entry }: HookPointer, old: Program, options: LoadOptions): string[] {
  const given = typeof entry === 'number' ? options.tasks?.[entry] : entry && options[entry];
  const name = given?.split('=')[0].trim();
  if (name !== undefined && addressOf(old, name) === target) return [name];
  return [...old.labels].flatMap(([label, address]) => (address === target ? label : []));
}

/** Throws a `UserError` if it cannot be told where the entry has gone. One with no label stays where it is. */
export function followEntry(pointer: HookPointer, old: Program, next: Program, options: LoadOptions): number {
  const labels = labelsOf(pointer, old, options);
  if (labels.length === 0) return pointer.target;
  const kept = labels.filter((label) => addressOf(next, label) !== undefined);
  const [target, ...others] = new Set(kept.map((label) => addressOf(next, label)!));
  const enters = `MIRTOS enters the program at ${(kept.length > 0 ? kept : labels).join(' or ')}`;
  if (kept.length === 0) throw needsRestart(`${enters}, and that label is gone`);
  if (others.length > 0) throw needsRestart(`${enters}, which are no longer one place`);
  if (target % 2 !== 0) throw new UserError(`${kept[0]} is now at an odd address. Put .BALIGN 2 before it.`);
  return target;
}
