// One import of a folder's index is enough to make every start load that whole folder.
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { projectRoot } from '../../scripts/project';

/** The source files that load with `entry`, short of any `import()`. */
async function loadedWith(entry: string) {
  const { metafile } = await build({
    absWorkingDir: projectRoot,
    entryPoints: [entry],
    bundle: true,
    platform: 'node',
    packages: 'external',
    metafile: true,
    write: false,
  });
  const files = new Set([entry]);
  for (const file of files) {
    for (const { path, kind, external } of metafile.inputs[file].imports) {
      if (kind !== 'dynamic-import' && !external) files.add(path);
    }
  }
  return [...files];
}

test.each([
  ['client/features.ts', /^(debugger\/machine|core\/assembler\/pass|host\/board)\//],
  ['server/index.ts', /^core\/convert\//],
  ['cli/main.ts', /^(debugger\/machine|server|core\/assembler)\//],
  ['cli/build.ts', /^(debugger|server|core\/analysis\/lints)\//],
])('%s leaves out what its start does not need', async (entry, unneeded) => {
  const files = await loadedWith(entry);
  expect(files.length).toBeGreaterThan(5);
  expect(files.filter((file) => unneeded.test(file))).toEqual([]);
});
