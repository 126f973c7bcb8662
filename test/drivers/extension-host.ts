// Runs test/extension-host inside a real VS Code: a downloaded desktop one, or code-server.
import { downloadAndUnzipVSCode, runTests } from '@vscode/test-electron';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { examplesFolder, projectPath, projectRoot } from '../../scripts/project';
import { bundleScript } from './bundle-script';
import type { SuiteReport } from './mocha-suite';
import type { Edition } from './workbench/install';
import { type Session, startSession } from './workbench/session';

const bundleSuite = (): Promise<string> => bundleScript('test/extension-host/index.ts', 'extension-host');

function readReport(workspace: string): SuiteReport {
  const file = path.join(workspace, '..', 'report.json');
  if (!fs.existsSync(file)) throw new Error('The extension host ended before its suite did.');
  return JSON.parse(fs.readFileSync(file, 'utf8')) as SuiteReport;
}

/** Loads the window with an extension under development, and waits until the `run` of `script` has ended in it. */
export function scriptRunner({ page, load, uriOf }: Session): (extension: string, script: string) => Promise<void> {
  let ended = (): void => {};
  const exposed = Promise.all([
    page.exposeFunction('codeAutomationLog', () => {}),
    page.exposeFunction('codeAutomationExit', () => ended()),
  ]);
  return async (extension, script) => {
    await exposed;
    const end = new Promise<void>((resolve) => (ended = resolve));
    await load([
      ['extensionDevelopmentPath', uriOf(extension)],
      ['extensionTestsPath', uriOf(script)],
    ]);
    await end;
  };
}

export async function runUnderCodeServer(edition: Edition): Promise<SuiteReport> {
  const suite = await bundleSuite();
  const session = await startSession({ edition, fixture: examplesFolder, runsScripts: true });
  try {
    await scriptRunner(session)(projectRoot, suite);
    return readReport(session.workspace);
  } finally {
    await session.stop();
  }
}

export function downloadDesktopCode(): Promise<string> {
  return downloadAndUnzipVSCode({ cachePath: projectPath('.vscode-test') });
}

/** Prints the failures. A run in which nothing passed counts as one. */
export async function runUnderElectron(vscodeExecutablePath: string): Promise<{ passed: number; failed: number }> {
  const scratch = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), 'mirtos-')));
  const workspace = path.join(scratch, 'examples');
  fs.cpSync(examplesFolder, workspace, { recursive: true });
  try {
    await runTests({
      vscodeExecutablePath,
      extensionDevelopmentPath: projectRoot,
      extensionTestsPath: await bundleSuite(),
      launchArgs: [workspace, '--disable-extensions', '--user-data-dir', path.join(scratch, 'data')],
    });
    const { passed, failed } = readReport(workspace);
    for (const { title, error } of failed) console.error(`${title}\n${error}\n`);
    return { passed: passed.length, failed: failed.length || (passed.length > 0 ? 0 : 1) };
  } finally {
    await fs.promises.rm(scratch, { recursive: true, force: true, maxRetries: 10 });
  }
}
