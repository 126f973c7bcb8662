import { UserError } from '../../errors';
import { builtInFile } from '../../mirtos';
import { fileNameOf } from '../../paths';
import type { AssembleOptions } from '../assembly';
import { type Budget, LimitExceeded } from '../diagnostics/limits';
import { Problem } from '../diagnostics/reporter';
import { builtInSource } from './built-in';
import type { FileSource } from './file-source';
import { FileTooLarge, parsedFile, type Source } from './parsed-file';

function remembering<Value>(cache: Map<string, Value>, key: string, compute: () => Value): Value {
  if (!cache.has(key)) cache.set(key, compute());
  return cache.get(key) as Value;
}

/** The steps that one look at the file system counts for. */
const ACCESS_STEPS = 200;

/** Finds and reads the files of one assembly, each once, so that every pass sees the same text. */
export class Loader {
  private readonly listings = new Map<string, readonly string[]>();
  private readonly searches = new Map<string, string[]>();
  private readonly sources = new Map<string, Source | Problem | undefined>();
  private readonly binaries = new Map<string, Uint8Array | Problem | undefined>();

  private readonly files: FileSource;

  constructor(
    private readonly mainPath: string,
    private readonly options: AssembleOptions,
    private readonly budget: Budget,
  ) {
    this.files = options.files;
  }

  /** Throws a `Problem` if the file is there but cannot be used. */
  source(path: string): Source | undefined {
    return this.once(this.sources, path, () => {
      const decoded = this.files.readText(path);
      this.budget.spend((decoded?.text.length ?? 0) >> 4);
      if (decoded?.text.includes('\0')) throw new UserError(`${path} is not a text file: it has NUL bytes.`);
      const file = decoded && parsedFile(path, decoded);
      this.budget.spend(file ? file.tokenCount + file.lines.length : 0);
      return file;
    });
  }

  private once<Content>(cache: Map<string, Content | Problem>, path: string, read: () => Content): Content {
    const found = remembering(cache, this.files.paths.key(path), () => {
      this.budget.spend(ACCESS_STEPS);
      try {
        return read();
      } catch (error) {
        if (error instanceof FileTooLarge) throw new LimitExceeded(error.message);
        if (error instanceof UserError) return new Problem('unreadable-file', error.message);
        throw error;
      }
    });
    if (found instanceof Problem) throw found;
    return found;
  }

  /** The user's file if there is one, or else ours. */
  include(name: string, from: string): Source | undefined {
    for (const path of this.candidates(name, from)) {
      const file = this.source(path);
      if (file) return file;
    }
    const builtIn = (this.options.builtIn ?? builtInFile)(fileNameOf(name));
    return builtIn && builtInSource(builtIn);
  }

  binary(name: string, from: string): { path: string; bytes: Uint8Array } | undefined {
    for (const path of this.candidates(name, from)) {
      const bytes = this.once(this.binaries, path, () => {
        const content = this.files.readBytes(path);
        this.budget.spend((content?.length ?? 0) >> 5);
        return content;
      });
      if (bytes) return { path, bytes };
    }
    return undefined;
  }

  /** `Main.Ptr` is the program's own wherever it lies, unless another `Main.Asm` lies beside it. */
  isOwnPointers(name: string, from: string): boolean {
    const { paths } = this.files;
    const mainName = paths.basename(this.mainPath).toLowerCase();
    if (fileNameOf(name).toLowerCase() !== `${mainName.replace(/\.[^.]*$/, '')}.ptr`) return false;
    if (fileNameOf(name) === name) return true;
    const folder = paths.dirname(this.candidates(name, from)[0]);
    return (
      paths.same(folder, paths.dirname(this.mainPath)) ||
      !this.list(folder).some((entry) => entry.toLowerCase() === mainName)
    );
  }

  /** The main file's folder comes last: it is where the vendor's build runs, and so where avr-as looks. */
  private candidates(name: string, from: string): string[] {
    return remembering(this.searches, `${from}\0${name}`, () => {
      const { paths } = this.files;
      const folders = new Set([
        paths.dirname(from),
        ...(this.options.includePaths ?? []),
        paths.dirname(this.mainPath),
      ]);
      this.budget.spend(folders.size * (ACCESS_STEPS + name.length));
      return [...folders].map((folder) => this.spelt(folder, name.replaceAll('\\', '/')));
    });
  }

  /** The path with each part of `name` spelt as it is on disk. */
  private spelt(folder: string, name: string): string {
    const { paths } = this.files;
    const parts: string[] = [];
    let path = paths.resolve(folder, name);
    const start = paths.normalize(folder);
    for (let parent = paths.dirname(path); parent !== path && path !== start; parent = paths.dirname(path)) {
      if (parts.push(paths.basename(path)) > 64) return paths.resolve(folder, name);
      path = parent;
    }
    for (const part of parts.reverse()) {
      const entries = this.list(path);
      const lower = part.toLowerCase();
      const entry = entries.includes(part) ? part : entries.find((other) => other.toLowerCase() === lower);
      path = paths.resolve(path, `./${entry ?? part}`);
    }
    return path;
  }

  private list(folder: string): readonly string[] {
    return remembering(this.listings, folder, () => this.files.list(folder));
  }
}
