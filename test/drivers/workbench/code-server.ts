import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { runQuietly } from '../../../scripts/commands';
import { type Edition, ensureCodeServer } from './install';

/** These keep VS Code off the network. Its window and its editor stay as they come. */
const OFFLINE_SETTINGS = {
  'telemetry.telemetryLevel': 'off',
  'update.mode': 'none',
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'workbench.enableExperiments': false,
  'json.schemaDownload.enable': false,
  'npm.fetchOnlinePackageInfo': false,
  'typescript.disableAutomaticTypeAcquisition': true,
  'remote.autoForwardPorts': false,
};

export interface CodeServerOptions {
  /** The newest, unless it says otherwise. */
  edition?: Edition;
  /** Holds the settings, extensions and logs, so that the user's own are never touched. */
  profile: string;
  vsix?: string;
  /** Written only to a new profile. */
  settings?: Record<string, unknown>;
  /** False leaves Workspace Trust on. */
  trusted?: boolean;
  env?: NodeJS.ProcessEnv;
}

export interface CodeServer {
  origin: string;
  stop(): void;
}

/** Serves VS Code on a free port of 127.0.0.1 until `stop`, or until this process ends. */
export async function startCodeServer(options: CodeServerOptions): Promise<CodeServer> {
  const { node, entry } = ensureCodeServer(options.edition ?? 'newest');
  const { profile } = options;
  const settingsFile = path.join(profile, 'data', 'User', 'settings.json');
  if (!fs.existsSync(settingsFile)) {
    fs.mkdirSync(path.dirname(settingsFile), { recursive: true });
    fs.writeFileSync(settingsFile, JSON.stringify({ ...OFFLINE_SETTINGS, ...options.settings }, null, 2));
  }
  const env: NodeJS.ProcessEnv = {
    ...process.env,
    EXTENSIONS_GALLERY: '{}',
    XDG_CONFIG_HOME: profile,
    XDG_DATA_HOME: profile,
    XDG_CACHE_HOME: profile,
    // Inherited from an editor's terminal, the first would hand the command to that editor.
    VSCODE_IPC_HOOK_CLI: undefined,
    PORT: undefined,
    ...options.env,
  };
  const base = [
    entry,
    '--user-data-dir',
    path.join(profile, 'data'),
    '--extensions-dir',
    path.join(profile, 'extensions'),
  ];
  if (options.vsix) runQuietly(node, [...base, '--install-extension', options.vsix, '--force'], { env });

  const disabled = ['telemetry', 'update-check', 'getting-started-override', 'proxy'];
  if (options.trusted !== false) disabled.push('workspace-trust');
  const args = [
    ...base,
    '--bind-addr',
    '127.0.0.1:0',
    '--auth',
    'none',
    ...disabled.map((name) => `--disable-${name}`),
  ];
  // Its own process group, so that stopping it also stops the extension host and our servers.
  const server = spawn(node, args, { env, detached: true });
  const stop = (): void => {
    process.off('exit', stop);
    if (server.pid && server.exitCode === null && server.signalCode === null) process.kill(-server.pid, 'SIGKILL');
  };
  process.once('exit', stop);

  let log = '';
  const origin = await new Promise<string>((resolve, reject) => {
    const read = (chunk: Buffer): void => {
      log = (log + chunk.toString()).slice(-10_000);
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(log)?.[1];
      if (address) resolve(address);
    };
    server.stdout.on('data', read);
    server.stderr.on('data', read);
    server.on('error', reject).on('exit', () => reject(new Error(`code-server did not start:\n${log}`)));
  });
  return { origin, stop };
}
