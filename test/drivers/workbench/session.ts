import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { chromium, type Page } from 'playwright-core';
import { tools } from '../../../scripts/tools';
import { startCodeServer } from './code-server';
import type { Edition } from './install';

export interface SessionOptions {
  edition?: Edition;
  /** A folder to copy as the workspace. */
  fixture?: string;
  /** More files for the workspace, by relative path. */
  files?: Record<string, string | Uint8Array>;
  vsix?: string;
  settings?: Record<string, unknown>;
  trusted?: boolean;
  /** Lets the walkthrough open by itself, as it does for a new user. It takes the focus when it comes. */
  welcome?: boolean;
  /** Lets `scriptRunner` work. VS Code then shows no notifications, so it is not as a user has it. */
  runsScripts?: boolean;
  /** The window's size in pixels. */
  viewport?: { width: number; height: number };
}

export interface Session {
  page: Page;
  /** The workspace folder on disk. */
  workspace: string;
  /** A folder outside the workspace, removed with it. */
  scratch: string;
  /** Loads the workbench. The payload holds VS Code's start-up options. */
  load(payload?: [string, string][]): Promise<void>;
  /** The URI by which the workbench knows a local file. */
  uriOf(file: string): string;
  stop(): Promise<void>;
}

const OFFLINE_BROWSER = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

const READABLE_BY_SCRIPT = {
  'security.workspace.trust.startupPrompt': 'never',
  // The DOM renderer puts the terminal's text where a script can read it.
  'terminal.integrated.gpuAcceleration': 'off',
};

/** Runs in the page. A move into a webview shows only as a move out of what had the focus. */
const LOG_FOCUS = `
  window.focusLog = [];
  for (const type of ['focusin', 'focusout']) {
    addEventListener(type, ({ target }) => {
      const place = [target.closest?.('.part')?.id, target.tagName, target.ariaLabel ?? target.className].join(' ');
      const calls = new Error().stack.split('\\n').slice(2).map((line) => line.trim().split(' ')[1]).join(' < ');
      window.focusLog = [...window.focusLog.slice(-59), [Math.round(performance.now()), type, place, calls].join(' | ')];
    }, true);
  }`;

/** A throwaway VS Code in a headless Chromium, for tests and screenshots. */
export async function startSession(options: SessionOptions): Promise<Session> {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'mirtos-'));
  const workspace = path.join(scratch, 'examples');
  fs.mkdirSync(workspace);
  if (options.fixture) fs.cpSync(options.fixture, workspace, { recursive: true });
  for (const [name, content] of Object.entries(options.files ?? {})) {
    fs.mkdirSync(path.dirname(path.join(workspace, name)), { recursive: true });
    fs.writeFileSync(path.join(workspace, name), content);
  }
  // VS Code reads this one only from the machine's settings.
  const machineSettings = { 'workbench.welcomePage.walkthroughs.openOnInstall': options.welcome ?? false };
  fs.mkdirSync(path.join(scratch, 'data', 'Machine'), { recursive: true });
  fs.writeFileSync(path.join(scratch, 'data', 'Machine', 'settings.json'), JSON.stringify(machineSettings));
  const server = await startCodeServer({
    edition: options.edition,
    profile: scratch,
    vsix: options.vsix,
    trusted: options.trusted,
    settings: { ...READABLE_BY_SCRIPT, ...options.settings },
    env: {
      HOME: scratch,
      TMPDIR: scratch,
      HISTFILE: '/dev/null',
      VSCODE_OPTIONS: options.runsScripts ? 'enable-smoke-test-driver' : undefined,
    },
  });
  const browser = await chromium.launch({ executablePath: tools.chromium.find(), args: OFFLINE_BROWSER });
  const page = await browser.newPage({ viewport: options.viewport ?? { width: 1700, height: 950 } });
  page.setDefaultTimeout(60_000);
  await page.addInitScript(LOG_FOCUS);
  return {
    page,
    workspace,
    scratch,
    async load(payload = []) {
      const query = new URLSearchParams({ folder: workspace, payload: JSON.stringify(payload) });
      await page.goto(`${server.origin}/?${query.toString()}`);
    },
    uriOf: (file) => `vscode-remote://${new URL(server.origin).host}${file}`,
    async stop() {
      await browser.close();
      server.stop();
      await fs.promises.rm(scratch, { recursive: true, force: true, maxRetries: 10 });
    },
  };
}
