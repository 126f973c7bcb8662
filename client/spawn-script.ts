import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';

/** Runs a script on the editor's own Node. */
export function spawnScript(script: string, args: string[], cwd?: string): ChildProcessWithoutNullStreams {
  // Node would read those certificates as it starts, and nothing of ours uses the network.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1', NODE_EXTRA_CA_CERTS: undefined };
  return spawn(process.execPath, [script, ...args], { cwd, env, windowsHide: true });
}
