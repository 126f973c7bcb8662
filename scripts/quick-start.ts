// What the bundles leave out of every start, that the libraries and esbuild itself would put in.
import type { Plugin } from 'esbuild';
import fs from 'node:fs';

const STARTING_LIBRARY = /[\\/]node_modules[\\/](commander|vscode-(jsonrpc|language[\w-]+))[\\/].*\.js$/;

export const quickLibraries: Plugin = {
  name: 'quick-libraries',
  setup(bundler) {
    // They load these parts of Node for features that we do not use.
    bundler.onResolve({ filter: /^(node:)?(child_process|crypto|readline)$/ }, ({ path, importer }) =>
      STARTING_LIBRARY.test(importer) ? { path: path.replace('node:', ''), namespace: 'on-first-use' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'on-first-use' }, ({ path }) => ({
      contents: `module.exports = new Proxy({}, { get: (_, name) => require('node:${path}')[name] });`,
    }));
    // TypeScript compiled `import * as` into a copy of the module's properties. None of them reads its `default`.
    bundler.onLoad({ filter: STARTING_LIBRARY, namespace: 'file' }, ({ path }) => ({
      contents: fs.readFileSync(path, 'utf8').replace(/\b__importStar(?=\(require\()/g, ''),
    }));
  },
};

const COPYING_IMPORT = /(?<=\b__toESM\d*=)\(mod,isNodeMode,target\)=>\(target=.*?:target,mod\)\)/g;
const INHERITING_IMPORT =
  '(mod,isNodeMode)=>Object.create(Object(mod),isNodeMode||!mod?.__esModule?{default:{value:mod}}:{})';

/**
 * For each import of a CommonJS module, esbuild copies all its properties: hundreds, in every file that imports `vscode`
 * or the protocol. Inheriting them is the same to all but a re-export.
 */
export function withQuickImports(code: string): Buffer {
  const quick = code.replace(COPYING_IMPORT, INHERITING_IMPORT);
  if (/\b__toESM\d*=(?!\(mod,isNodeMode\)=>)|\b__reExport/.test(quick)) {
    throw new Error('A CommonJS module is re-exported whole, or esbuild has changed how it imports one.');
  }
  return Buffer.from(quick);
}
