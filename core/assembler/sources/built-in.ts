import { type BuiltInFile, builtInFile } from '../../mirtos';
import { splitLines } from '../../text/decode';
import type { StandIn } from '../assembly';
import { numberAssignment } from '../syntax/assignment';
import { FileItem, type Item, type Origin, type Source } from './parsed-file';

const PREFIX = 'mirtos-builtin:/';

/** The `Place.file` of a built-in definition file, such as `mirtos-builtin:/Indices.Def`. */
export function builtInPath(name: string): string {
  return PREFIX + name;
}

/** The text behind a `builtInPath`; undefined for any other path. */
export function builtInText(path: string): string | undefined {
  return path.startsWith(PREFIX) ? builtInFile(path.slice(PREFIX.length))?.text : undefined;
}

/** Its statements come straight from the definitions: writing the text and parsing it would slow every start. */
class BuiltInSource implements Source {
  readonly path: string;
  readonly origin: Origin;
  readonly builtIn = true;
  readonly items: Item[] = [];
  readonly openComment = undefined;
  #lines?: string[];

  constructor(private readonly file: BuiltInFile) {
    this.path = builtInPath(file.name);
    const standIns = new Map<string, StandIn>();
    this.origin = { path: this.path, encoding: 'utf-8', standIns };
    let line = file.heading.length;
    file.definitions.forEach((definition, name) => {
      if (definition.evidence === 'stand-in') standIns.set(name, { name, vendorFile: file.name });
      const statement = numberAssignment(file.assignmentOf(definition), name, definition.value);
      this.items.push(new FileItem(statement, this.origin, line++));
    });
  }

  get text(): string {
    return this.file.text;
  }

  get lines(): readonly string[] {
    return (this.#lines ??= splitLines(this.text));
  }
}

const sources = new WeakMap<BuiltInFile, Source>();

export function builtInSource(file: BuiltInFile): Source {
  if (!sources.has(file)) sources.set(file, new BuiltInSource(file));
  return sources.get(file)!;
}
