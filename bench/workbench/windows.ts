import fs from 'node:fs';
import path from 'node:path';
import { examplesFolder } from '../../scripts/project';
import { bundleScript } from '../../test/drivers/bundle-script';
import { scriptRunner } from '../../test/drivers/extension-host';
import { startSession } from '../../test/drivers/workbench/session';
import type { Timings } from './probe';

const PEER_MANIFEST = {
  name: 'peer',
  publisher: 'bench',
  version: '1.0.0',
  engines: { vscode: '^1.100.0' },
  main: 'peer-extension.js',
  activationEvents: ['onLanguage:peer'],
  contributes: { languages: [{ id: 'peer', extensions: ['.peer'] }], debuggers: [{ type: 'peer', label: 'Peer' }] },
};

/** The welcome page and Git would be loading while the extension is timed. */
const EMPTY_WINDOW = { 'workbench.startupEditor': 'none', 'git.enabled': false };

/** A VS Code with one build installed. Each measurement has a new window. */
export interface Windows {
  timeBuild(): Promise<Timings>;
  timePeer(): Promise<Pick<Timings, 'diagnostics'>>;
  stop(): Promise<void>;
}

/** Makes the extension that does nothing, with the probes in it. */
export async function writePeer(folder: string): Promise<void> {
  fs.mkdirSync(folder);
  fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify(PEER_MANIFEST));
  for (const name of ['peer-extension', 'peer-probe', 'probe']) {
    fs.copyFileSync(await bundleScript(`bench/workbench/${name}.ts`, name), path.join(folder, `${name}.js`));
  }
}

export async function startWindows(vsix: string, peer: string): Promise<Windows> {
  const session = await startSession({ edition: 'oldest', vsix, runsScripts: true, settings: EMPTY_WINDOW });
  const programs = path.join(session.scratch, 'programs');
  fs.cpSync(examplesFolder, programs, { recursive: true });
  const lamp = fs.readFileSync(path.join(programs, 'Lamp.Asm'), 'utf8');
  const slip = lamp.replace('Lamp.Ptr', 'Slip.Ptr').replace('AHandled', 'AHandeld');
  for (const name of ['Slip.Asm', 'Slip.peer']) fs.writeFileSync(path.join(programs, name), slip);
  const run = scriptRunner(session);

  async function time(probe: string): Promise<Timings> {
    await run(peer, path.join(peer, probe));
    const report = path.join(session.scratch, 'timings.json');
    const timings = JSON.parse(fs.readFileSync(report, 'utf8')) as Timings;
    fs.rmSync(report);
    // Tabs that came back in the next window would activate the extension.
    const { page } = session;
    const { origin } = new URL(page.url());
    await page.goto('about:blank');
    const browser = await page.context().newCDPSession(page);
    await browser.send('Storage.clearDataForOrigin', { origin, storageTypes: 'indexeddb,local_storage' });
    return timings;
  }
  return { timeBuild: () => time('probe.js'), timePeer: () => time('peer-probe.js'), stop: () => session.stop() };
}
