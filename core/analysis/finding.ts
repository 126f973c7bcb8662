import type { Assembly, Diagnostic, Place } from '../assembler';

/** An insertion has an empty place. */
export interface TextEdit {
  readonly place: Place;
  readonly text: string;
  /** It changes the size of the code, so its fix is tried before it is offered. */
  readonly movesCode?: boolean;
}

export interface Fix {
  readonly title: string;
  /** It is almost certainly what the user wants, so an editor may apply it without showing the others. */
  readonly preferred?: boolean;
  readonly edits: readonly TextEdit[];
}

/** A diagnostic of the assembler or of a lint. */
export interface Finding extends Diagnostic<string> {
  /** The code at `place` has no effect, and an editor may fade it. */
  readonly unnecessary?: boolean;
  readonly fixes?: readonly Fix[];
  /** A web page that helps more than the manual's entry. */
  readonly link?: string;
}

/** An assembly never changes, so what is derived from it is worked out once and freed with it. */
export function perAssembly<T>(derive: (assembly: Assembly) => T): (assembly: Assembly) => T {
  const results = new WeakMap<Assembly, T>();
  return (assembly) => {
    if (!results.has(assembly)) results.set(assembly, derive(assembly));
    return results.get(assembly) as T;
  };
}
