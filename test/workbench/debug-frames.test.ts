import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { DebugViews } from '../drivers/workbench/debugging';
import { describeWith } from '../support/tools';
import { screenshot, useWorkbench } from './support/suite';

const source = `PROCESSOR = 2560
.INCLUDE "IOM2560.Def"
.ORG 0x1000
Task:
   LDI R24, 1
   RCALL AInner
   RET
Inner:
   LDI R25, 2
   BREAK
   LDI R26, 3
   LDI R27, 4
   RET
`;
const button = `PROCESSOR = 2560
.INCLUDE "IOM2560.Def"
   SBI EIMSK, INT0
   BREAK
   NOP
`;
const launch = { type: 'mirtos', request: 'launch' };
const configurations = [
  { ...launch, name: 'Frames', program: 'Frames.Asm', eachMain: 'Task' },
  { ...launch, name: 'Button', program: 'Button.Asm', bare: true },
];
const files = {
  'Frames.Asm': source,
  'Button.Asm': button,
  '.vscode/launch.json': JSON.stringify({ version: '0.2.0', configurations }),
};

describeWith(['chromium'], 'the Call Stack view', () => {
  const workbench = useWorkbench({ files });
  const views = new DebugViews(workbench);
  const find = (selector: string) => workbench().page.locator(selector);
  const stack = async () => (await find('.debug-call-stack').innerText()).replace(/\s+/g, ' ');
  const clickFrame = (name: string) => find('.debug-call-stack .stack-frame').filter({ hasText: name }).first().click();
  const onDisk = () => fs.readFileSync(path.join(workbench().workspace, 'Frames.Asm'), 'utf8');
  const cursor = () => find('#status\\.editor\\.selection').innerText();

  test('shows the line of each frame', async () => {
    await workbench().openFile('Frames.Asm');
    await workbench().command('View: Show Run and Debug');
    await find('.start-debug-action-item').filter({ hasText: 'Frames' }).waitFor();
    await workbench().page.keyboard.press('F5');
    await workbench().inWebview('[data-state=paused] #dump-regs');
    await expect.poll(stack).toMatch(/Inner Frames.Asm 11:4 Task Frames.Asm 6:4/);
  });

  test('leads to each instruction after lines are added above it, and Auto Save leaves the cursor alone', async () => {
    await workbench().openFile('Frames.Asm');
    await workbench().goTo(3);
    await workbench().page.keyboard.insertText('; one\n; two\n; three\n');
    await expect.poll(onDisk).toContain('; three');
    await expect.poll(cursor).toContain('Ln 6, Col 1');
    await clickFrame('Task');
    await expect.poll(stack).toMatch(/Inner Frames.Asm 14:4 Task Frames.Asm 9:4/);
    await expect.poll(cursor).toContain('Ln 9,');
    await clickFrame('Inner');
    await expect.poll(cursor).toContain('Ln 14,');
    await expect.poll(() => views.stoppedLine()).toBe('LDI R26, 3');
    await screenshot(workbench(), 'frames after an edit');
  });

  test('offers no more frames under a whole stack, and the Board view shows the port of INT0', async () => {
    await workbench().stopDebugging();
    await workbench().command('Debug: Select and Start Debugging');
    await workbench().pick('Button');
    await expect.poll(() => views.stoppedLine()).toBe('NOP');
    await expect.poll(() => views.texts('.port-name')).toEqual(['PD']);
    expect(await stack()).toMatch(/Button\.Asm 5:4\s*$/);
    await screenshot(workbench(), 'one frame');
  });
});
