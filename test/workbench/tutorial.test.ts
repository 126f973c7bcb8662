// Performs docs/tutorial.md, with its own code and answers, in a VS Code that has never seen the extension.
import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { vendorDefinitions } from '../core/board/programs';
import { DebugViews, LAPTOP } from '../drivers/workbench/debugging';
import { mirtos } from '../support/cli';
import { pageText } from '../support/pages';
import { describeWith } from '../support/tools';
import { vendorFiles } from '../support/vendor-files';
import { WiredBoard } from '../support/wired-board';
import { chooseFolder } from './support/folder-dialog';
import { namePort } from './support/port-dialog';
import { acceptProposedFile } from './support/save-dialog';
import { screenshot, useWorkbench } from './support/suite';

const page = pageText('docs/tutorial.md');
const blocks = (language) =>
  [...page.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)\n\`\`\``, 'gm'))].map((block) => block[1]);
const [reading, message] = blocks('asm');
const [handled, empty, moved, recorded] = blocks('text');

describeWith(['chromium', 'socat'], 'the tutorial', () => {
  const workbench = useWorkbench({ fixture: undefined, viewport: LAPTOP, welcome: true });
  const views = new DebugViews(workbench);
  const find = (selector, hasText?) => workbench().page.locator(selector, { hasText }).first();
  const press = (keys) => workbench().page.keyboard.press(keys);
  const click = (name) => workbench().page.getByRole('button', { name, exact: true }).click();
  const onDisk = (name) => path.join(workbench().workspace, name);

  /** Only a command that the page names can be run. */
  async function command(title) {
    expect(page.replace(/\s+/g, ' ')).toContain(`**MIRTOS: ${title}**`);
    await workbench().command(`MIRTOS: ${title}`);
  }

  const paste = (text) =>
    find('.monaco-editor.focused :focus').evaluate((input, pasted) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData('text/plain', pasted);
      input.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
    }, text);

  async function start() {
    await workbench().openFile('Level.Asm');
    await press('F5');
    await expect.poll(() => workbench().terminalText()).toMatch(/commands\.\n>$/);
    await workbench().inWebview('[data-state=running] #dump-regs');
  }

  async function typeK(dialogue) {
    await workbench().typeInTerminal('k');
    await expect
      .poll(async () => (await workbench().terminalText()).slice(-dialogue.length - 2))
      .toBe(`${dialogue}\n>`);
  }

  async function setAdc0(value) {
    const box = await views.beside('input[type=number][aria-label*=ADC0]');
    await box.fill(value);
    await box.press('Enter');
  }

  test('1. make the program, which brings up the walkthrough', async () => {
    await command('New MIRTOS Program');
    await workbench().pick('Command Extension');
    await workbench().pick('ATmega328P');
    await find('.quick-input-message', 'The name of the file').waitFor();
    await workbench().answer('Level');
    await find('.tab:not(.active)', /Walkthrough|Welcome/).waitFor();
    await find('.monaco-editor.focused[data-uri$="Level.Asm"]').waitFor();
    await screenshot(workbench(), 'tutorial 1');
  });

  test('2. run it', async () => {
    await start();
    await typeK(handled);
    await screenshot(workbench(), 'tutorial 2');
  });

  test('3. change it while it runs', async () => {
    await workbench().openFile('Level.Asm');
    await workbench().goToText('Level.Asm', '"K is handled');
    await press('Shift+End');
    await paste(message.slice(message.indexOf('"')));
    await workbench().goToText('Level.Asm', 'APrintFLASHASCIIz');
    await press('End');
    await paste(`\n${reading}`);
    await command('Apply Changes');
    await expect.poll(() => workbench().terminalText()).toMatch(/applied/i);
    expect(fs.readFileSync(onDisk('Level.Asm'), 'utf8')).toContain(reading);
    await typeK(empty);
    await command('Show Board');
    await setAdc0('700');
    await typeK(moved);
  });

  test('4. look inside', async () => {
    await workbench().openFile('Level.Asm');
    await workbench().goToText('Level.Asm', 'MOVW');
    await press('F9');
    await find('.codicon-debug-breakpoint').waitFor();
    await workbench().typeInTerminal('k');
    await expect.poll(() => views.stoppedLine()).toMatch(/MOVW/);
    await command('Show DumpRegs');
    await expect.poll(() => views.registers()).toContain('-02BC ');
    await screenshot(workbench(), 'tutorial 4');
    await workbench().command('Debug: Step Over');
    await expect.poll(() => views.stoppedLine()).toMatch(/CLR R24/);
    await find('.debug-toolbar .codicon-debug-step-back').click();
    await expect.poll(() => views.stoppedLine()).toMatch(/MOVW/);
    await workbench().command('Remove All Breakpoints');
    await workbench().command('Debug: Continue');
    await workbench().stopDebugging();
  });

  test('5. keep it as a test', async () => {
    await start();
    await command('Show Board');
    await (await views.beside('[aria-label="Show an analog input"]')).selectOption({ label: 'ADC0' });
    await setAdc0('512');
    await typeK(recorded.slice(recorded.indexOf('>')));
    await command('Save Console Dialogue as Test');
    const saved = await acceptProposedFile(workbench(), 'Level.transcript');
    await find('.tab', 'Level.transcript').waitFor();
    expect(fs.readFileSync(saved, 'utf8').split('\n')).toEqual(expect.arrayContaining(recorded.split('\n')));
    expect(await mirtos(['test'], { cwd: workbench().workspace })).toMatchObject({ status: 0 });
    await workbench().stopDebugging();
  });

  test('6. get the vendor’s files', async () => {
    const folder = onDisk('vendor');
    fs.mkdirSync(folder);
    for (const [name, text] of Object.entries(vendorFiles())) fs.writeFileSync(path.join(folder, name), text);
    await workbench().openFile('Level.Asm');
    await find('[id$="mirtos.emulatorOnly"]').waitFor();
    await command('Use the Vendor’s Definition Files…');
    await workbench().pick('Choose the Folder');
    await find('.quick-input-title', 'Vendor').waitFor();
    await chooseFolder(workbench(), folder, 'Use This Folder');
    await find('.monaco-dialog-box', 'now in use').waitFor();
    await click('OK');
    await find('[id$="mirtos.emulatorOnly"]').waitFor({ state: 'hidden' });
  });

  test('7. put it on a board that has the vendor’s numbers, and take it away again', async () => {
    const wired = new WiredBoard({ definitions: vendorDefinitions() });
    wired.emulator.machine.setAnalogInput(0, 5);
    const port = await wired.plugIn();
    onTestFinished(() => wired.unplug());
    await command('Select Serial Port');
    await namePort(workbench(), port);
    await find('.statusbar-item', path.basename(port)).waitFor();
    await command('Upload to Board');
    await workbench().notification('Wrote and verified').waitFor();
    await workbench().outlastNotificationLimit();
    await click('Install Extension');
    await workbench().pick('MyCommand');
    await workbench().notification('is now 0x1000').waitFor();
    await command('Open Serial Console');
    await expect.poll(() => workbench().terminalText()).toContain(port);
    await typeK('k\nLevel: 1023');
    await screenshot(workbench(), 'tutorial 7');
    await workbench().outlastNotificationLimit();
    await command('Restore Backup to Board');
    await workbench().pick('.backup.hex');
    await workbench().notification('is now 0x3600').waitFor();
    expect(wired.faults).toEqual([]);
  });
});
