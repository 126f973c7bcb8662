import assert from 'node:assert/strict';
import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import * as vscode from 'vscode';
import manifest from '../../package.json';
import { eventually, open, positionOf, workspaceFile } from './workspace';

const execute = vscode.commands.executeCommand;

export function defineSuite(test: (title: string, body: () => Promise<void>) => void) {
  test('claims its file types in any letter case', async () => {
    for (const name of ['Lamp.Asm', 'Odd.aSM', 'Odd.dEf', 'Odd.PTR']) {
      const { document } = await open(name, name === 'Lamp.Asm' ? undefined : '; empty\n');
      assert.equal(document.languageId, 'mirtos-asm', name);
    }
  });

  test('registers every command of the manifest', async () => {
    await vscode.extensions.getExtension(`${manifest.publisher}.${manifest.name}`)!.activate();
    const registered = new Set(await vscode.commands.getCommands());
    const missing = manifest.contributes.commands.map(({ command }) => command).filter((id) => !registered.has(id));
    assert.deepEqual(missing, []);
  });

  test('hovers a system routine', async () => {
    const { document } = await open('Blink.Asm');
    await eventually(async () => {
      const at = positionOf(document, 'AmsTimerWORD');
      const [hover] = await execute<vscode.Hover[]>('vscode.executeHoverProvider', document.uri, at);
      assert.match((hover.contents[0] as vscode.MarkdownString).value, /R23:R22/);
    });
  });

  test('reports a misspelt name in an unsaved buffer', async () => {
    const editor = await open('Hello.Asm');
    await editor.edit((edit) => edit.insert(positionOf(editor.document, 'FLASHASCIIz'), 'x'));
    await eventually(() => {
      const found = vscode.languages.getDiagnostics(editor.document.uri);
      const codes = found.map(({ code }) => (typeof code === 'object' ? code.value : code));
      assert.deepEqual(codes, ['undefined-symbol']);
    });
    await execute('workbench.action.files.revert');
  });

  test('builds the open program', async () => {
    await open('Lamp.Asm');
    void execute('mirtos.build');
    await eventually(() => assert.match(fs.readFileSync(workspaceFile('Lamp.Trm').fsPath, 'utf8'), /^:10220000/));
  });

  test('a command that saves first waits for a save that is under way, as Auto Save’s may be', async () => {
    const editor = await open('Racing.Asm', '.ORG 0x2000\n');
    const slowSave = vscode.workspace.onWillSaveTextDocument((event) => {
      slowSave.dispose();
      void execute('mirtos.build');
      event.waitUntil(setTimeout(1000));
    });
    await editor.edit((edit) => edit.insert(new vscode.Position(1, 0), '   RET\n'));
    await editor.document.save();
    await eventually(() => assert.match(fs.readFileSync(workspaceFile('Racing.Trm').fsPath, 'utf8'), /^:022000000895/));
  });

  test('stops in a Command Extension with the typed command in its registers', async () => {
    const { document } = await open('Lamp.Asm');
    const place = new vscode.Location(document.uri, positionOf(document, 'MOVW'));
    vscode.debug.addBreakpoints([new vscode.SourceBreakpoint(place)]);
    const started = await vscode.debug.startDebugging(vscode.workspace.workspaceFolders![0], {
      type: 'mirtos',
      request: 'launch',
      name: 'Lamp',
      program: document.uri.fsPath,
      extension: 'Lamp',
      commands: ['lamp 1'],
    });
    assert.ok(started);
    const { session, frameId } = await eventually(() => {
      assert.ok(vscode.debug.activeStackItem instanceof vscode.DebugStackFrame);
      return vscode.debug.activeStackItem;
    });
    const { scopes } = await session.customRequest('scopes', { frameId });
    const registers = scopes.find((scope) => scope.name === 'Registers');
    const { variables } = await session.customRequest('variables', registers);
    const values = ['R20', 'R21', 'R22', 'R23'].map((name) => variables.find((v) => v.name === name).value.slice(0, 4));
    assert.deepEqual(values, ['0x06', '0x4C', '0x41', '0x4D']);
    await vscode.debug.stopDebugging(session);
  });
}
