// Loads the pieces of a bundle, and keeps the code that V8 compiles from them: compiling is most of a short run.
import { isAscii } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import vm from 'node:vm';

/** Beside `dist`, so that it is as trusted as the code, and goes when the package does. */
export const CACHE_FOLDER = '.code-cache';

/** Each piece is a function already: wrapping it at every start would copy its text. */
export const PIECE_WRAPPER = { banner: '(function(module,exports,require,__filename,__dirname){', footer: '})' };

/** By then a process that stays has compiled all that its start needs. */
const SETTLED_MS = 5000;

/** The hash in a piece's name is of its contents, so a cache is never stale. */
const PIECE = /^\.\/\w+-[A-Z\d]{8}\.js$/;

/** Fresh memory costs more than the reading does, so every file goes through this. */
let scratch = Buffer.allocUnsafeSlow(1 << 20);

/** The result lasts until the next call. */
function read(file: string): Buffer {
  const descriptor = fs.openSync(file, 'r');
  try {
    let length = 0;
    for (let count; (count = fs.readSync(descriptor, scratch, length, scratch.length - length, null)) > 0;) {
      if ((length += count) === scratch.length) scratch = Buffer.concat([scratch], 2 * length);
    }
    return scratch.subarray(0, length);
  } finally {
    fs.closeSync(descriptor);
  }
}

function readCache(file: string): Buffer | undefined {
  try {
    return read(file);
  } catch {
    return undefined;
  }
}

/** In one step, because another process may be reading it. */
function writeCache(file: string, script: vm.Script): void {
  const temporary = `${file}.${process.pid}`;
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(temporary, script.createCachedData());
    fs.renameSync(temporary, file);
  } catch {
    // An installation that cannot be written to only starts more slowly.
  }
}

/** Gives the exports of `firstPiece`. Each `role`, such as a command's name, runs other code and has its own cache. */
export function launch(firstPiece: string, role = ''): unknown {
  const suffix = `${/^[a-z]{1,12}$/.test(role) ? role : ''}-${process.versions.v8}-${process.arch}`;
  const modules = new Map<string, { exports: unknown }>();
  const uncached = new Map<string, vm.Script>();

  function load(name: string): unknown {
    if (!PIECE.test(name)) return module.require(name);
    const known = modules.get(name);
    if (known) return known.exports;
    const piece = { exports: {} };
    modules.set(name, piece);
    const filename = path.join(__dirname, name);
    const cache = path.join(__dirname, '..', CACHE_FOLDER, `${path.basename(name, '.js')}-${suffix}`);
    const bytes = read(filename);
    const script = new vm.Script(bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8'), {
      filename,
      cachedData: readCache(cache),
    });
    if (script.cachedDataRejected !== false) {
      if (uncached.size === 0) setTimeout(save, SETTLED_MS).unref();
      uncached.set(cache, script);
    }
    (script.runInThisContext() as (...scope: unknown[]) => void)(piece, piece.exports, load, filename, __dirname);
    return piece.exports;
  }

  function save(): void {
    for (const [cache, script] of uncached) writeCache(cache, script);
    uncached.clear();
  }

  process.once('exit', save);
  return load(firstPiece);
}
