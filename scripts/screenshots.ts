// Makes the icon and the pictures of the README and the walkthrough, from the real extension.
import fs from 'node:fs';
import { runScript } from './commands';
import { examplesFolder, projectPath } from './project';
import { packVsix } from './vsix';
import { LAPTOP, stopInLamp } from '../test/drivers/workbench/debugging';
import { Workbench } from '../test/drivers/workbench/workbench';

const picture = (name: string): string => projectPath('media', 'screenshots', `${name}.png`);

type Area = { x: number; y: number; width: number; height: number };

/** The walkthrough shows a picture a few hundred pixels wide, so it gets only the first `selector`, or an area of it. */
async function detail({ page }: Workbench, name: string, selector: string, area?: Area): Promise<void> {
  const box = (await page.locator(selector).first().boundingBox())!;
  const clip = area ? { ...area, x: box.x + area.x, y: box.y + area.y } : box;
  await page.screenshot({ path: picture(name), clip, animations: 'disabled' });
}

/** Tooltips, scroll bars and progress bars fade by themselves. */
async function rest(workbench: Workbench): Promise<void> {
  await workbench.page.mouse.move(0, 0);
  await workbench.page.waitForTimeout(2000);
}

async function debug(workbench: Workbench): Promise<void> {
  await workbench.toggleSecondarySideBar();
  await stopInLamp(workbench);
  await rest(workbench);
  // VS Code may open no scope at the stop that brings up its side bar.
  const scope = workbench.page.locator('.debug-variables .monaco-list-row', { hasText: 'This line' });
  if ((await scope.getAttribute('aria-expanded')) === 'false') await scope.click();
  await rest(workbench);
  await workbench.screenshot(picture('debugger'));
  await detail(workbench, 'stop', '.editor-instance', { x: 0, y: 88, width: 690, height: 310 });
  await workbench.stopDebugging();
}

async function circuit(workbench: Workbench): Promise<void> {
  await workbench.openFile('Pump.Asm');
  await workbench.page.keyboard.press('F5');
  await workbench.inWebview('[data-part=relay]');
  await workbench.typeInTerminal('pump 1');
  await rest(workbench);
  await detail(workbench, 'circuit', '.editor-group-container:has-text("MIRTOS Views")');
  await workbench.stopDebugging();
  await workbench.command('View: Close All Editor Groups');
}

/** A hover is as wide as the window lets it be. */
async function editor(workbench: Workbench): Promise<void> {
  await workbench.command('Test: Clear Coverage');
  await workbench.command('View: Toggle Panel Visibility');
  await workbench.command('View: Toggle Primary Side Bar Visibility');
  await workbench.page.setViewportSize({ width: 830, height: 620 });
  await workbench.openFile('Blink.Asm');
  await workbench.goToText('Blink.Asm', 'AmsTimerWORD');
  await rest(workbench);
  await workbench.hover('Passed');
  await detail(workbench, 'editor', '.editor-instance');
}

async function tests(workbench: Workbench): Promise<void> {
  await workbench.openFile('Lamp.transcript');
  await workbench.command('View: Show Testing');
  await workbench.command('Test: Run All Tests with Coverage');
  await workbench.page.locator('.test-coverage-list-item', { hasText: 'Lamp.Asm' }).waitFor();
  await rest(workbench);
  await detail(workbench, 'tests', '.part.sidebar', { x: 0, y: 0, width: 600, height: 380 });
}

async function icon({ page }: Workbench): Promise<void> {
  await page.goto('about:blank');
  await page.setContent(fs.readFileSync(projectPath('media', 'icon.svg'), 'utf8'));
  await page.locator('svg').screenshot({ path: projectPath('media', 'icon.png'), omitBackground: true });
}

runScript(async () => {
  const vsix = projectPath('test-results', 'mirtos.vsix');
  packVsix(vsix);
  const settings = { 'workbench.colorTheme': 'Default Dark Modern', 'mirtos.diagnostics.disabled': ['emulator-only'] };
  const workbench = await Workbench.open({ fixture: examplesFolder, vsix, settings, viewport: LAPTOP });
  try {
    for (const scene of [debug, circuit, tests, editor, icon]) await scene(workbench);
  } catch (error) {
    await workbench.screenshot(projectPath('test-results', 'failed-screenshots.png'));
    throw error;
  } finally {
    await workbench.close();
  }
});
