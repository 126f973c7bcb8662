// Puts a new build of a program into the emulator that is running the old one.
import { CHIPS } from '../../core/avr/chips';
import { BLANK, byteAt, type SparseImage, sparseImage } from '../../core/image/sparse-image';
import { checkPlacement, type HookPointer } from '../system';
import { type LoadedEmulator, loadedWith } from './load';
import { followEntry, needsRestart } from './moved-entries';
import { type Obstacle, Obstacles } from './obstacles';
import { type Program, readProgram } from './program';

export interface ProgramUpdate {
  /** The same emulator, with the new program's assembly and lines. */
  readonly loaded: LoadedEmulator;
  readonly changedBytes: number;
  /** Undefined if `apply` is safe now. */
  obstacle(): Obstacle | undefined;
  /** Throws a `UserError`, and changes nothing, if a hook has since been pointed at a label that it cannot follow. */
  apply(): void;
}

function codeOf({ flash, extraRoutines }: Program): SparseImage {
  return [...flash, ...(extraRoutines?.image ?? [])];
}

/** The new code, and in place of the rest of the old, what lay beneath it. */
function flashToWrite(old: Program, next: Program): SparseImage {
  const uncovered = codeOf(old).map(({ address, bytes }) => ({
    address,
    bytes: Uint8Array.from(bytes, (_, offset) => byteAt(old.beneath.flash, address + offset) ?? BLANK),
  }));
  return sparseImage([...uncovered, ...codeOf(next)]);
}

function refuseOtherSurroundings(old: Program, next: Program): void {
  if (next.mcu !== old.mcu) throw needsRestart(`The program is now for the ${CHIPS[next.mcu].name}`);
  const [before, after] = [old, next].map(({ routines }) => routines?.definitions ?? new Map<string, number>());
  const redefined = [...before.keys(), ...after.keys()].find((name) => before.get(name) !== after.get(name));
  if (redefined) throw needsRestart(`The definition of ${redefined} has changed`);
}

/** Builds the program again, and changes nothing yet. Throws a `BuildError`, or a `UserError` if it needs a restart. */
export function prepareUpdate({ emulator, origin }: LoadedEmulator, options = origin.options): ProgramUpdate {
  const { machine } = emulator;
  const [old, next] = [origin.program, readProgram(options)];
  const follow = (pointer: HookPointer): number => followEntry(pointer, old, next, options);
  const checkEntries = (): void => {
    const hooks = emulator.hooks.map((pointer) => ({ ...pointer, target: follow(pointer) }));
    // A call is made as the @ command would, which reaches further than a stored pointer.
    const stored = hooks.flatMap(({ entry, target }) => (entry === 'call' ? [] : target));
    if (!emulator.bare) checkPlacement(next.mcu, next.flash, stored);
  };
  refuseOtherSurroundings(old, next);
  checkEntries();
  const flash = flashToWrite(old, next);
  const changed = new Set<number>();
  for (const { address, bytes } of flash) {
    bytes.forEach((byte, offset) => byte !== machine.flash[address + offset] && changed.add(address + offset));
  }
  const obstacles = new Obstacles(emulator, old, next, changed);
  return {
    loaded: loadedWith(emulator, options, next),
    changedBytes: changed.size,
    obstacle: () => obstacles.find(),
    apply() {
      checkEntries();
      const image = sparseImage([...old.beneath.flash, ...next.flash]);
      emulator.changeProgram({ flash, image, follow, routines: next.routines, isData: next.isData });
    },
  };
}
