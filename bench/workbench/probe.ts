import { setTimeout as delay } from 'node:timers/promises';
import * as vscode from 'vscode';
import { PeerAdapter } from './peer-adapter';
import { beside, report, REST_MS, timeToDiagnostics, timeUntil } from './timing';

/** In milliseconds. */
export interface Timings {
  diagnostics: number;
  firstStop: number;
  peerStop: number;
}

async function timeToStop(type: string, program: vscode.Uri): Promise<number> {
  const launch = {
    type,
    request: 'launch',
    name: type,
    program: program.fsPath,
    extension: 'Lamp',
    commands: ['lamp 1'],
  };
  const time = await timeUntil(
    () => vscode.debug.startDebugging(undefined, launch),
    vscode.debug.onDidChangeActiveStackItem,
    (item) => item instanceof vscode.DebugStackFrame,
  );
  await delay(REST_MS);
  await vscode.debug.stopDebugging();
  return time;
}

export async function run(): Promise<void> {
  const [slip, lamp] = [beside('programs/Slip.Asm'), beside('programs/Lamp.Asm')];
  const diagnostics = await timeToDiagnostics('mirtos-tools.mirtos', slip);
  const { document } = await vscode.window.showTextDocument(lamp);
  const place = document.positionAt(document.getText().indexOf('MOVW'));
  vscode.debug.removeBreakpoints(vscode.debug.breakpoints);
  vscode.debug.addBreakpoints([new vscode.SourceBreakpoint(new vscode.Location(lamp, place))]);
  vscode.debug.registerDebugAdapterDescriptorFactory('peer', {
    createDebugAdapterDescriptor: () => new vscode.DebugAdapterInlineImplementation(new PeerAdapter()),
  });
  // A window's first run also builds VS Code's own debugging views.
  await timeToStop('peer', lamp);
  const peerStop = await timeToStop('peer', lamp);
  const timings: Timings = { diagnostics, peerStop, firstStop: await timeToStop('mirtos', lamp) };
  report(timings);
}
