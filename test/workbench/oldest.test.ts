// The three everyday jobs, on the oldest VS Code that the manifest allows.
import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { DebugViews, LAPTOP, stopInLamp } from '../drivers/workbench/debugging';
import { EDITIONS } from '../drivers/workbench/install';
import { lines } from '../support/editor';
import { describeWith } from '../support/tools';
import { expectStopInSight, expectWholeDumpRegs, isWhollyInSight } from './support/in-sight';
import { screenshot, useWorkbench } from './support/suite';

test('the oldest edition is the one that the manifest names', () => {
  expect(manifest.engines.vscode).toBe(`^1.${EDITIONS.oldest.version.split('.')[1]}.0`);
});

describeWith(['chromium'], 'the oldest VS Code', () => {
  const files = { 'Typed.Asm': lines('PROCESSOR = 328', '.ORG 0x1000', 'Main:', '', '   RET') };
  const workbench = useWorkbench({ edition: 'oldest', files, viewport: LAPTOP });
  const views = new DebugViews(workbench);
  const find = (selector: string, hasText?: string) => workbench().page.locator(selector, { hasText }).first();
  const editorText = async () => (await find('.editor-instance .view-lines').innerText()).replaceAll('\u00a0', ' ');

  test('marks a slip as it is typed, and has hovers', async () => {
    await workbench().openFile('Typed.Asm');
    await workbench().goTo(4);
    await workbench().page.keyboard.type('   BRNE Done\n', { delay: 100 });
    await find('.editor-instance .squiggly-error').waitFor();
    expect(await editorText()).toContain('BRNE Done');
    await workbench().goTo(4, 5);
    expect(await workbench().hover('BRNE')).toMatch(/cycle/i);
    await workbench().page.keyboard.press('Escape');
  });

  test('inserts a timer', async () => {
    await workbench().goTo(5);
    await workbench().command('MIRTOS: Insert Timer');
    await find('.quick-input-message', 'The period').waitFor();
    await workbench().answer('2 s');
    await find('.quick-input-list .monaco-list-row', 'Timer').waitFor();
    await workbench().page.keyboard.press('Enter');
    await expect.poll(editorText).toMatch(/CALL +A\w+Timer/);
  });

  test('stops at a breakpoint, with the line, DumpRegs and the Board in sight', async () => {
    await stopInLamp(workbench());
    await expect.poll(async () => isWhollyInSight(await views.beside('[data-pin=PB5]'))).toBe(true);
    await expect.poll(async () => (await views.sourceSize()).columns).toBeGreaterThanOrEqual(70);
    await expectWholeDumpRegs(views);
    await expectStopInSight(views, find('.debug-top-stack-frame-line'), /^MOVW/);
    await screenshot(workbench(), 'oldest first stop');
    await workbench().command('Debug: Step Over');
    await expect.poll(() => views.stoppedLine()).toMatch(/^ADD/);
  });
});
