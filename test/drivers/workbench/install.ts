// Installs code-server, a real VS Code served to a browser, from npm and with a C++ compiler.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import which from 'which';
import { runQuietly } from '../../../scripts/commands';
import { projectPath } from '../../../scripts/project';
import { nodeOfVersion } from '../other-nodes';

/** code-server 4.N holds VS Code 1.N. Each runs on one version of Node, and has native modules with no ready build. */
export const EDITIONS = {
  newest: { version: '4.139.1', nodeMajor: 24, own: [], vscode: ['@vscode/spdlog', '@vscode/native-watchdog'] },
  oldest: {
    version: '4.100.3',
    nodeMajor: 20,
    own: ['argon2'],
    vscode: ['@vscode/spdlog', 'native-watchdog', 'node-pty'],
  },
};

export type Edition = keyof typeof EDITIONS;

export interface Launcher {
  node: string;
  entry: string;
}

const CODE_SERVER_PATH = path.join('node_modules', 'code-server');

/** What compiles against the headers of `node`, through a link in `target`. conda-forge keeps libuv's beside them. */
function headersOf(node: string, target: string): NodeJS.ProcessEnv {
  const link = path.join(target, 'node');
  fs.symlinkSync(path.dirname(path.dirname(node)), link);
  return { npm_config_nodedir: link, CPATH: path.join(link, 'include') };
}

function installInto(target: string, edition: Edition, node: string): void {
  const { version, own, vscode } = EDITIONS[edition];
  const env = {
    ...process.env,
    ...(node === process.execPath ? {} : headersOf(node, target)),
    PATH: `${path.dirname(node)}${path.delimiter}${process.env.PATH}`,
    JOBS: 'max',
    npm_config_build_from_source: 'true',
  };
  const npm = (cwd: string, ...args: string[]): string => runQuietly('npm', args, { cwd, env });
  // The packages' own install scripts download binaries, so we skip them and compile what is needed.
  const npmInstall = ['install', '--ignore-scripts', '--omit=dev', '--no-audit', '--no-fund'];
  const vscodeFolder = path.join(target, CODE_SERVER_PATH, 'lib', 'vscode');
  fs.writeFileSync(path.join(target, 'package.json'), '{ "private": true }\n');
  npm(target, ...npmInstall, `code-server@${version}`);
  for (const name of own) npm(target, 'rebuild', name);
  npm(vscodeFolder, ...npmInstall);
  npm(path.join(vscodeFolder, 'extensions'), ...npmInstall);
  for (const name of vscode) npm(vscodeFolder, 'explore', name, '--', 'node-gyp', 'rebuild');
  fs.symlinkSync('node_modules', path.join(vscodeFolder, 'node_modules.asar'));
}

/** node-gyp cannot compile under a path with spaces or parentheses, and the checkout's may have them. */
function install(folder: string, edition: Edition, node: string): void {
  const staging = fs.mkdtempSync(path.join(os.tmpdir(), 'mirtos-workbench-'));
  try {
    installInto(staging, edition, node);
    fs.rmSync(folder, { recursive: true, force: true });
    fs.cpSync(path.join(staging, 'node_modules'), path.join(folder, 'node_modules'), {
      recursive: true,
      verbatimSymlinks: true,
    });
  } finally {
    fs.rmSync(staging, { recursive: true, force: true });
  }
}

/** The oldest VS Code would download ripgrep, to search for files with. Without it everything else still works. */
function linkRipgrep(folder: string): void {
  const ripgrep = which.sync('rg', { nothrow: true });
  const module = path.join(folder, CODE_SERVER_PATH, 'lib/vscode/node_modules/@vscode/ripgrep');
  const link = path.join(module, 'bin', 'rg');
  if (!ripgrep || !fs.existsSync(module) || fs.existsSync(link)) return;
  fs.mkdirSync(path.dirname(link), { recursive: true });
  fs.rmSync(link, { force: true });
  fs.symlinkSync(ripgrep, link);
}

export function ensureCodeServer(edition: Edition): Launcher {
  if (process.platform === 'win32') {
    throw new Error('code-server does not run on Windows. Install VS Code from https://code.visualstudio.com.');
  }
  const { version, nodeMajor } = EDITIONS[edition];
  const node = process.versions.node.startsWith(`${nodeMajor}.`) ? process.execPath : nodeOfVersion(nodeMajor);
  const folder = projectPath('.workbench', version);
  const completeMark = path.join(folder, 'complete');
  if (!fs.existsSync(completeMark)) {
    console.log(
      `Installing code-server ${version} into .workbench, once. This needs python3, make and a C++ compiler.`,
    );
    install(folder, edition, node);
    fs.writeFileSync(completeMark, '');
  }
  linkRipgrep(folder);
  return { node, entry: path.join(folder, CODE_SERVER_PATH, 'out', 'node', 'entry.js') };
}
