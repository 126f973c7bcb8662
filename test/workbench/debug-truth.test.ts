import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { DebugViews, LAPTOP } from '../drivers/workbench/debugging';
import { describeWith } from '../support/tools';
import { acceptProposedFile } from './support/save-dialog';
import { screenshot, useWorkbench } from './support/suite';

const HEAD = 'PROCESSOR = 328\n.INCLUDE "Preamble.Def"\nCount = 0x400\n.ORG 0x2000\n';
const files = {
  'Flash.Asm': `${HEAD}; Purpose: A task that flashes PB5.
Flash:
   SBI     DDRB, 5
   LDI     R24, 0x11
   SBI     PORTB, 5
   CBI     PORTB, 5
   STS     Count, R24
   RET
`,
  'Fault.Asm': `${HEAD}Fault:
   SBI     DDRB, 1
   SBI     PORTB, 1
   LDI     R24, 0x5A
   STS     0x2000, R24
   RET
`,
};

describeWith(['chromium'], 'the views and the console, around stops and ends', () => {
  const workbench = useWorkbench({ files, viewport: LAPTOP, settings: { 'mirtos.debug.applyOnSave': true } });
  const views = new DebugViews(workbench);
  const find = (selector: string, hasText?: string) => workbench().page.locator(selector, { hasText }).first();
  const press = (key: string) => workbench().page.keyboard.press(key);
  const click = (button: string) => find(`.debug-toolbar [aria-label^="${button}"]`).click();
  /** Without its line ends, since a notice is wrapped. */
  const terminal = async () => (await workbench().terminalText()).replace(/\s/g, '');
  const printed = (text: string) => expect.poll(terminal).toContain(text.replace(/\s/g, ''));
  const lamp = async () => (await views.beside('[data-pin=PB5]')).getAttribute('aria-label');
  const replayBar = async () => (await views.texts('.replay'))[0];

  test('Apply Changes works from the console, and leaves its line alone', async () => {
    await workbench().toggleSecondarySideBar();
    await workbench().openFile('Flash.Asm');
    await press('F5');
    await expect.poll(() => views.state()).toBe('Running');
    await expect.poll(terminal).toMatch(/>$/);
    fs.writeFileSync(path.join(workbench().workspace, 'Flash.Asm'), files['Flash.Asm'].replace('0x11', '0x22'));
    await find('.terminal-wrapper.active .xterm-helper-textarea').focus();
    await workbench().page.keyboard.type('? 25');
    await press('Control+Alt+Enter');
    await printed('Applied');
    await workbench().page.keyboard.type('5\n');
    await printed('>? 255 0xFF');
  });

  test('and from any other terminal', async () => {
    await workbench().command('Terminal: Create New Terminal');
    await expect.poll(terminal).toMatch(/[$#]$/);
    await find('.terminal-wrapper.active .xterm-helper-textarea').focus();
    await press('Control+Alt+Enter');
    await find('.statusbar-item', 'The code is the same').waitFor();
    await workbench().command('Terminal: Kill the Active Terminal Instance');
  });

  test('the go-to box takes a constant before a name that holds it', async () => {
    await views.goTo('Count');
    await expect.poll(async () => (await views.memoryRows())[0]).toMatch(/^0400: {2}22 /);
  });

  test('a lamp has its level at each stop', async () => {
    await views.select('Board');
    await expect.poll(lamp).toContain('of the time');
    await workbench().openFile('Flash.Asm');
    await workbench().goToText('Flash.Asm', 'CBI');
    await press('F9');
    await expect.poll(lamp).toMatch(/output, high$/);
    await screenshot(workbench(), 'lamp at a stop');
    await click('Step Over');
    await expect.poll(lamp).toMatch(/output, low$/);
  });

  test('a replay shows, and so does the dropping of the rest', async () => {
    await workbench().command('Remove All Breakpoints');
    await click('Reverse');
    await expect.poll(replayBar).toMatch(/^Replay: at [\d.]+ s of \d/);
    await workbench().page.getByText('Nothing earlier is recorded').first().waitFor();
    await expect.poll(() => views.state()).toBe('Paused');
    await (await views.inStrip('.past')).waitFor();
    await screenshot(workbench(), 'replay');
    const atTheStart = await replayBar();
    await click('Continue');
    await expect.poll(() => views.state()).toBe('Replay');
    await printed('Replaying up to');
    // However soon that has caught up, this is in the past again.
    await click('Pause');
    await expect.poll(() => views.state()).toBe('Paused');
    await click('Reverse');
    await expect.poll(replayBar).toBe(atTheStart);
    await workbench().typeInTerminal('4');
    await printed('the rest is dropped');
    await click('Continue');
    // That is the moment of Apply Changes, with its half-typed line.
    await printed('>? 254 0xFE');
    await expect.poll(() => views.state()).toBe('Running');
    expect(await replayBar()).toBe('');
    await screenshot(workbench(), 'replay dropped');
  });

  test('Auto Save of a half-typed line leaves the cursor where it is', async () => {
    await workbench().openFile('Flash.Asm');
    await workbench().goToText('Flash.Asm', ', R24');
    await workbench().page.keyboard.type(' +');
    await find('.statusbar-item', 'Not applied: Flash.Asm:11').waitFor();
    await workbench().page.keyboard.type(' 1');
    await find('.statusbar-item', 'Applied the changes').waitFor();
    expect(await workbench().notification('does not assemble').count()).toBe(0);
    await workbench().stopDebugging();
  });

  test('a console that is closed after the run comes back with its text', async () => {
    await workbench().command('Terminal: Kill the Active Terminal Instance');
    await workbench().page.locator('.terminal-wrapper').waitFor({ state: 'detached' });
    await workbench().command('MIRTOS: Show Emulator Console');
    await expect.poll(terminal).toMatch(/0xFE.*Therunhasended\.$/);
  });

  test('Ctrl+F5 shows a fault with its line, and the views have its moment', async () => {
    await workbench().openFile('Fault.Asm');
    await press('Control+F5');
    await workbench().pick('Subroutine');
    await printed('Fault at Fault.Asm:9:');
    await find('.notification-list-item.expanded', 'Fault.Asm:9').waitFor();
    await find('.statusbar-item', 'Ln 9, Col 4').waitFor();
    await find('.editor-instance .squiggly-error').waitFor();
    await expect.poll(() => views.registers()).toMatch(/-\w\w5A /);
    expect(await views.state()).toBe('Ended');
    await screenshot(workbench(), 'fault without debugging');
    await workbench().command('Notifications: Clear All Notifications');
    await views.goTo('PORTB + 0x20');
    await expect.poll(async () => (await views.memoryRows())[0]).toMatch(/^0020: {2}(\w\w ){4}02 02 /);
  });

  test('waveforms are exported after the run', async () => {
    await workbench().command('MIRTOS: Export Waveforms');
    const file = await acceptProposedFile(workbench(), 'Fault.vcd');
    await workbench().notification('is ready').waitFor();
    expect(fs.readFileSync(file, 'utf8')).toContain(' PB1 ');
    await workbench().command('Notifications: Clear All Notifications');
  });

  test('a profile opens whole beside the program, though DumpRegs was used last', async () => {
    await workbench().toggleSecondarySideBar();
    await workbench().command('MIRTOS: Show DumpRegs');
    await workbench().command('MIRTOS: Profile Transcript');
    await workbench().pick('Lamp.transcript');
    const editor = (name: string) => find(`.editor-instance .monaco-editor[data-uri$="${name}"]`);
    await editor('profile.txt')
      .locator('.view-line', { hasText: /\d\s+Lamp$/ })
      .first()
      .waitFor();
    await expect.poll(() => workbench().page.locator('.editor-instance .monaco-editor:visible').count()).toBe(2);
    await screenshot(workbench(), 'profile after a run');
    const [source, profile] = [(await editor('Lamp.Asm').boundingBox())!, (await editor('profile.txt').boundingBox())!];
    expect(profile.x).toBeGreaterThanOrEqual(source.x + source.width);
    expect(profile.y).toBeLessThanOrEqual(source.y);
    const ends = await editor('profile.txt')
      .locator('.view-line > span')
      .evaluateAll((lines) => lines.map((line) => line.getBoundingClientRect().right));
    expect(Math.max(...ends)).toBeLessThan(profile.x + profile.width);
  });
});
