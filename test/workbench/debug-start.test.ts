import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { describeWith } from '../support/tools';
import { screenshot, useWorkbench } from './support/suite';

const files = {
  'Main.Asm':
    '.INCLUDE "Addresses1284.Def"\n.INCLUDE "Shared.Def"\n.ORG 0x2000\nStart:\n   JMP AReport\n.INCLUDE "Part.Asm"\n',
  'Part.Asm': 'Report:\n   LDI R24, ANSWER\n   CALL ADumpRegs_Begin\n   RET\n',
  'library/Shared.Def': 'ANSWER = 42\n',
  'capture.txt': `${Array(4).fill('0000 0000 0000 0000').join('-')} 08F5 IthsvnZc\n`,
  'Return.Trm': ':02200000089541\n:00000001FF\n',
  'Both.Asm': [
    '.INCLUDE "Preamble.Def"\n.ORG 0x2000',
    '; Purpose: Command Extension that lights PB1.\nLight:\n   SBI DDRB, 1\n   CLZ\n   RET',
    '; Purpose: A task that copies it to PB2.\nCopy:\n   SBIC DDRB, 1\n   SBI DDRB, 2\n   RET\n',
  ].join('\n'),
  'Broken.Asm': '.ORG 0x2000\nStart:\n   NOP\n   LDI R16, Missing\n   RET\n',
};
const settings = { 'mirtos.includePaths': ['library'], 'mirtos.mcu': '1284', 'mirtos.debug.openViews': false };

describeWith(['chromium'], 'starting a debug run, and its console', () => {
  const workbench = useWorkbench({ files, settings });
  const press = (key: string) => workbench().page.keyboard.press(key);
  const terminal = () => workbench().terminalText();
  const cursor = () => workbench().page.locator('#status\\.editor\\.selection').innerText();
  const activeTab = () => workbench().page.locator('.editor-group-container.active .tab.active').textContent();

  async function stop() {
    await workbench().stopDebugging();
    await expect.poll(terminal).toMatch(/The run has ended\.$/);
    await workbench().command('Terminal: Clear');
  }

  test('F5 in an included file asks once, and runs its program with the settings', async () => {
    await workbench().openFile('Part.Asm');
    await press('F5');
    await workbench().page.getByText('How is Main.Asm entered?').waitFor();
    await screenshot(workbench(), 'entry question');
    await workbench().pick('Choose a label…');
    await workbench().page.getByText('Which label is entered?').waitFor();
    await workbench().pick('Start');
    await workbench().page.getByText('What is Start?').waitFor();
    await workbench().pick('Subroutine');
    await expect.poll(terminal).toContain('Main.Asm on an emulated ATmega1284P: Subroutine Start.');
    await expect.poll(terminal).toMatch(/-..2A /);
    expect(await workbench().page.locator('.tab', { hasText: 'MIRTOS Views' }).count()).toBe(0);
  });

  test('the console has the focus, edits a line and recalls it', async () => {
    await workbench().page.keyboard.type('? 2555');
    for (const key of ['Backspace', 'Enter']) await press(key);
    await expect.poll(terminal).toMatch(/>\? 255\n0xFF\n>$/);
    await workbench().page.keyboard.type('draft');
    for (const key of ['ArrowUp', 'Enter']) await press(key);
    await expect.poll(terminal).toMatch(/0xFF\n>\? 255\n0xFF\n>$/);
  });

  test('a paste of twenty commands runs them all', async () => {
    const lines = Array.from({ length: 20 }, (_, index) => `E ${0x200 + index} = ${index + 1} ; a remark`);
    await workbench().pasteInTerminal(`${[...lines, 'DE+ 0x200 20'].join('\n')}\n`);
    await expect
      .poll(terminal)
      .toMatch(/0200: {2}01 02 03 04 05 06 07 08-09 0A 0B 0C 0D 0E 0F 10 .*\n0210: {2}11 12 13 14 /);
  });

  test('an unknown command is explained above the prompt, in a style of its own, and help lists the rest', async () => {
    await workbench().typeInTerminal('zap');
    await expect.poll(terminal).toMatch(/>zap\n[^>]*help[^>]*\n>$/);
    const italic = await workbench().page.locator('.terminal-wrapper.active .xterm-italic').allInnerTexts();
    expect(italic.join('')).toContain('help');
    expect(italic.join('')).not.toContain('>');
    await workbench().typeInTerminal('help');
    await expect.poll(terminal).toMatch(/EEPROM[^]*\n>$/);
    await screenshot(workbench(), 'console help');
  });

  test('a DumpRegs row is decoded on hover, and its RetAdd leads to the call', async () => {
    await workbench().typeInTerminal('R = 0x3A');
    await workbench().typeInTerminal('$@ 0x2000');
    await expect.poll(terminal).toContain(' 200A ');
    await workbench().openFile('Hello.Asm');
    await workbench().command('Notifications: Clear All Notifications');
    const row = workbench().page.locator('.terminal-wrapper.active .xterm-rows > div', { hasText: /\s200A\s/ });
    const box = (await row.boundingBox())!;
    const cell = await row
      .locator('span')
      .first()
      .evaluate((span) => span.getBoundingClientRect().width / span.textContent.length);
    // Each try starts outside the row, so that the last tooltip goes away. It enters the row in one jump, since
    // the terminal ignores moves while it asks for a row's links.
    async function hoverAt(column: number) {
      const { page } = workbench();
      const hover = page.locator('.workbench-hover');
      await page.mouse.move(box.x + 110 * cell, box.y + 1.5 * box.height);
      await hover.waitFor({ state: 'hidden' });
      await page.mouse.move(box.x + (column + 0.5) * cell, box.y + box.height / 2);
      return (await hover.innerText({ timeout: 3000 })).replaceAll('\u00a0', ' ');
    }

    await expect.poll(() => hoverAt(62)).toContain("R24 = 0x2A (42, '*')");
    await screenshot(workbench(), 'console hover');
    await expect.poll(() => hoverAt(87)).toContain('RetAdd = 0x200A');
    await workbench().page.keyboard.down('Control');
    await workbench().page.mouse.down();
    await workbench().page.mouse.up();
    await workbench().page.keyboard.up('Control');
    await expect.poll(activeTab).toContain('Part.Asm');
    await expect.poll(cursor).toContain('Ln 3,');
  });

  test('a row in a capture is decoded too', async () => {
    await workbench().openFile('capture.txt');
    await workbench().goTo(1, 88);
    expect(await workbench().hover('SREG')).toMatch(/set:\sI\sZ/);
  });

  test('a closed console comes back with its text, and the run has gone on', async () => {
    await workbench().command('Terminal: Kill the Active Terminal Instance');
    await workbench().page.locator('.terminal-wrapper').waitFor({ state: 'detached' });
    await workbench().command('MIRTOS: Show Emulator Console');
    await workbench().typeInTerminal('? 200');
    await expect.poll(terminal).toMatch(/ 200A [^]*\nm>\? 200\n0xC8\nm>$/);
  });

  test('typing while paused says why nothing shows', async () => {
    await workbench().command('Debug: Pause');
    await workbench().page.locator('.debug-toolbar [aria-label^="Continue"]').waitFor();
    await workbench().typeInTerminal('? 16');
    await expect.poll(terminal).toContain('The program is paused.');
    await workbench().command('Debug: Continue');
    await expect.poll(terminal).toContain('0x10');
    await stop();
  });

  test('the second F5 does not ask, and the answer can be changed', async () => {
    await workbench().openFile('Main.Asm');
    await press('F5');
    await expect.poll(terminal).toContain('Subroutine Start.');
    await stop();
    await workbench().command('MIRTOS: Select How the Program Is Entered');
    await workbench().pick('Only load it');
    await workbench().command('MIRTOS: Run Program');
    await expect.poll(terminal).toContain('loaded, not entered');
    await stop();
  });

  test('F5 runs the command and the task of one file together, with no question', async () => {
    await workbench().openFile('Both.Asm');
    await press('F5');
    await expect.poll(terminal).toMatch(/Command Extension Light, EachMain task Copy\.[^]*>$/);
    await workbench().typeInTerminal('on');
    await expect.poll(terminal).toMatch(/>on\n>$/);
    await workbench().typeInDebugConsole('io(DDRB) & 6');
    await workbench().page.locator('.repl .evaluation-result', { hasText: '0x06' }).waitFor();
    await workbench().command('MIRTOS: Show Emulator Console');
    await stop();
  });

  test('a code lens starts its label without asking', async () => {
    await workbench().openFile('Hello.Asm');
    await workbench().page.locator('.codelens-decoration a', { hasText: 'Run' }).first().click();
    await expect.poll(terminal).toContain('Subroutine Hello.');
    await stop();
  });

  test('a build error leads to its line, before any question', async () => {
    await workbench().openFile('Broken.Asm');
    await press('F5');
    await workbench().notification('Broken.Asm:4').waitFor();
    await expect.poll(cursor).toContain('Ln 4, Col 13');
    expect(await workbench().page.locator('.monaco-dialog-box').count()).toBe(0);
  });

  async function writeLaunchJson(name: string, attributes: object) {
    const configurations = [{ type: 'mirtos', request: 'launch', name, ...attributes }];
    const folder = path.join(workbench().workspace, '.vscode');
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(path.join(folder, 'launch.json'), JSON.stringify({ version: '0.2.0', configurations }));
    await workbench().command('View: Show Run and Debug');
    await workbench().page.locator('.start-debug-action-item', { hasText: name }).waitFor();
  }

  test('a launch.json is taken as written, with paths from the workspace folder', async () => {
    await writeLaunchJson('Mine', { program: 'Lamp.Asm', mcu: 328, commands: ['? 99'] });
    await press('F5');
    await expect.poll(terminal).toMatch(/Lamp.Asm on an emulated ATmega328P: loaded, not entered\..*\n>\? 99\n0x63/);
    await stop();
  });

  test('the open file may be a .Trm, which is loaded as it is', async () => {
    await writeLaunchJson('Whatever is open', { program: '${file}' });
    await workbench().openFile('Return.Trm');
    await press('F5');
    await expect.poll(terminal).toMatch(/Return.Trm on an emulated ATmega1284P: loaded, not entered\..*\n>$/);
    await workbench().typeInTerminal('DF+ 0x2000 2');
    await expect.poll(terminal).toContain('2000:  08 95');
  });
});
