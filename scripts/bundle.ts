import { build, type BuildOptions, type Metafile, type OutputFile, type Plugin, transform } from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import { CACHE_FOLDER, PIECE_WRAPPER } from '../host/launcher';
import { thirdPartyNotices } from './notices';
import { projectPath, projectRoot } from './project';
import { quickLibraries, withQuickImports } from './quick-start';
import { updateFolder } from './update-folder';
import { wokwiStylesAsProperties } from './wokwi-styles';

const common = {
  absWorkingDir: projectRoot,
  bundle: true,
  outdir: 'dist',
  minifyWhitespace: true,
  minifySyntax: true,
  metafile: true,
  write: false,
  logLevel: 'warning',
  // Its main file loads the rest in a way that a bundler cannot follow.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
} satisfies BuildOptions;

const forNode = {
  platform: 'node',
  target: 'node20',
  // A library under tinyglobby gives it to createRequire, and CommonJS has none.
  define: { 'import.meta.url': '__filename' },
} as const;

/** serialport finds its native code in `../prebuilds`, so it gets a bundle and a folder of its own. */
const separateSerialPort: Plugin = {
  name: 'separate-serialport',
  setup(bundler) {
    bundler.onResolve({ filter: /^serialport$/ }, () => ({ path: './serialport/lib/index.js', external: true }));
  },
};

interface Bundle {
  outputFiles: Pick<OutputFile, 'path' | 'contents'>[];
  metafile: Metafile;
}

/**
 * Each `import()` becomes a file of its own, so that a start reads only the code that it needs. esbuild splits only ES
 * modules, which Node is slow to load and VS Code does not take, so the pieces are then turned into CommonJS.
 * `name`.js only launches them, and `role` is the expression for that argument of `launch`.
 */
async function splitBundle(name: string, entry: string, role: string): Promise<Bundle> {
  const { outputFiles, metafile } = await build({
    ...common,
    ...forNode,
    entryPoints: { [name]: entry },
    format: 'esm',
    splitting: true,
    entryNames: `${name}-[hash]`,
    chunkNames: `${name}-[hash]`,
    external: ['vscode'],
    plugins: [separateSerialPort, quickLibraries],
  });
  const options = {
    ...forNode,
    format: 'cjs',
    minifyWhitespace: true,
    supported: { 'dynamic-import': false },
    ...PIECE_WRAPPER,
  } as const;
  const pieces = outputFiles.map(async (file) => ({
    path: file.path,
    contents: withQuickImports((await transform(file.contents, options)).code),
  }));
  const [first] = Object.entries(metafile.outputs).find(([, output]) => output.entryPoint === entry)!;
  const launcher = await build({
    ...common,
    ...forNode,
    outdir: undefined,
    outfile: `dist/${name}.js`,
    banner: { js: '#!/usr/bin/env node' },
    stdin: {
      contents: `module.exports = require('./host/launcher').launch('./${path.basename(first)}', ${role});`,
      resolveDir: projectRoot,
    },
  });
  const launchers = launcher.outputFiles.map((file) => ({ path: file.path, contents: withQuickImports(file.text) }));
  return { outputFiles: [...(await Promise.all(pieces)), ...launchers], metafile };
}

function serialBindings(): [string, Uint8Array][] {
  const folder = projectPath('node_modules/@serialport/bindings-cpp/prebuilds');
  return fs
    .readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.node') && !file.includes('android'))
    .map((file) => [projectPath('dist/serialport/prebuilds', file), fs.readFileSync(path.join(folder, file))]);
}

/** Writes everything that the extension and the `mirtos` command need at run time to dist/. */
export async function bundle(): Promise<void> {
  const bundles: Bundle[] = await Promise.all([
    splitBundle('extension', 'client/extension.ts', '"extension"'),
    splitBundle('mirtos', 'cli/main.ts', 'process.argv[2]'),
    build({ ...common, ...forNode, entryPoints: { 'serialport/lib/index': 'serialport' } }),
    build({
      ...common,
      entryPoints: ['client/webviews/*.page.*'],
      outdir: 'dist/webviews',
      target: 'es2022',
      plugins: [wokwiStylesAsProperties],
    }),
  ]);
  const notices = thirdPartyNotices(bundles.map(({ metafile }) => metafile));
  updateFolder(
    projectPath('dist'),
    new Map([
      ...bundles.flatMap(({ outputFiles }) => outputFiles.map((file) => [file.path, file.contents] as const)),
      [projectPath('dist/THIRD-PARTY-NOTICES.txt'), Buffer.from(notices)],
      ...serialBindings(),
    ]),
  );
  fs.rmSync(projectPath(CACHE_FOLDER), { recursive: true, force: true });
  fs.chmodSync(projectPath('dist/mirtos.js'), 0o755);
}
