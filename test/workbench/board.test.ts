import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { longTask, vendorDefinitions } from '../core/board/programs';
import { mirtos } from '../support/cli';
import { describeWith } from '../support/tools';
import { EACH_MAIN_POINTER, vendorFiles } from '../support/vendor-files';
import { WiredBoard } from '../support/wired-board';
import { namePort } from './support/port-dialog';
import { acceptProposedFile } from './support/save-dialog';
import { screenshot, useWorkbench } from './support/suite';

describeWith(['chromium', 'socat'], 'a board on a serial port, from the installed .vsix', () => {
  const wired = new WiredBoard({ definitions: vendorDefinitions() });
  let port: string;
  beforeAll(async () => void (port = await wired.plugIn()));
  afterAll(() => wired.unplug());
  const workbench = useWorkbench({
    files: {
      'Long.Asm': '.ORG 0x1000\n.FILL 0x2400, 1, 0x55\n',
      'task/Mark.Asm': longTask(7, 0),
      ...vendorFiles(328, 'task/'),
    },
  });

  const inWorkspace = (...names) => path.join(workbench().workspace, ...names);
  async function click(name) {
    const button = workbench().page.getByRole('button', { name, exact: true });
    await button.waitFor();
    // Cancel has to come while the upload runs.
    if (name !== 'Cancel') await workbench().outlastNotificationLimit();
    await button.click();
  }
  async function command(title) {
    await workbench().outlastNotificationLimit();
    await workbench().command(`MIRTOS: ${title}`);
  }
  const clearNotifications = () => workbench().command('Notifications: Clear All Notifications');

  test('a missing port leads to Select Port, which fills the status bar and the computer’s settings', async () => {
    const status = (hasText) => workbench().page.locator('.statusbar-item', { hasText });
    await workbench().openFile('Lamp.Asm');
    await status('No port').click();
    await namePort(workbench(), `${port}9`);
    await status('tty9').waitFor();
    await command('Open Serial Console');
    await workbench().notification('There is no port').waitFor();
    await screenshot(workbench(), 'board missing');
    await click('Select Port');
    await namePort(workbench(), ` ${port} `);
    await status(/tty$/).waitFor();
    const settings = path.join(workbench().session.scratch, 'data', 'Machine', 'settings.json');
    await expect.poll(() => JSON.parse(fs.readFileSync(settings, 'utf8'))['mirtos.serial.port']).toBe(port);
    expect(fs.existsSync(inWorkspace('.vscode', 'settings.json'))).toBe(false);
  });

  test('refuses stand-ins before it opens the port', async () => {
    await workbench().openFile('Hello.Asm');
    await command('Upload to Board');
    await workbench().notification('Addresses328.Def').waitFor();
    expect(wired.sent).toBe('');
    await clearNotifications();
  });

  test('the console talks to the board, and captures it', async () => {
    await command('Start or Stop Capturing the Serial Console');
    const log = await acceptProposedFile(workbench(), 'console.log');
    await expect.poll(() => workbench().terminalText()).toContain('Capturing');
    await workbench().typeInTerminal('DE+ 0x46 2');
    await expect.poll(() => workbench().terminalText()).toMatch(/0040: +00 36/);
    expect(fs.readFileSync(log, 'latin1')).toMatch(/^DE\+ 0x46 2\r\nEEPROM contents:\r\n0040:.*\r\n>$/);
  });

  test('an upload shares the console’s port, and installing is a step of its own', async () => {
    await workbench().openFile('Lamp.Asm');
    await command('Upload to Board');
    await workbench().notification('Wrote and verified').waitFor();
    await screenshot(workbench(), 'board uploaded');
    expect(wired.hook()).toBe(0x3600);
    await click('Install Extension');
    await workbench().pick('a Command Extension');
    await workbench().notification('was 0x3600 and is now 0x2200').waitFor();
    await clearNotifications();
    await workbench().typeInTerminal('LAMP 1');
    await expect.poll(() => wired.emulator.machine.pinState('B', 5)).toBe('high');
    expect(await workbench().terminalText()).not.toContain(':10');
  });

  test('asks before it overwrites, and says how an unplug left the board', async () => {
    let unplugged;
    wired.when(':102210', () => (unplugged = wired.unplug()));
    await command('Upload to Board');
    await workbench().page.getByText('the live Command Extension among them').waitFor();
    await screenshot(workbench(), 'board overwrite');
    // VS Code drops a fourth notification within 800 ms. With its clock slowed, these steps are as on a fast computer.
    const restoreClock = await workbench().page.evaluateHandle(() => {
      const { now } = Date;
      const start = now();
      Date.now = () => start + 1000 + Math.floor((now() - start) / 20);
      return () => (Date.now = now);
    });
    await click('Overwrite');
    expect(await workbench().notification('may be partly written').innerText()).toContain('still be in Manager mode');
    await screenshot(workbench(), 'board unplugged');
    expect(wired.hook()).toBe(0xffff);

    await unplugged;
    await wired.plugIn(port);
    await click('Restore Backup');
    await workbench().notification('The backup is restored').waitFor();
    await restoreClock.evaluate((restore) => void restore());
    expect(wired.hook()).toBe(0x2200);
    await clearNotifications();
  });

  test('saves the dialogue as a test', async () => {
    // The unplug left the board logged in, and the restore left it as found.
    await expect.poll(() => workbench().terminalText()).toMatch(/m>$/);
    await workbench().typeInTerminal('$? 255');
    await expect.poll(() => workbench().terminalText()).toMatch(/0xFF\n>$/);
    await command('Save Console Dialogue as Test');
    const saved = await acceptProposedFile(workbench(), '.transcript');
    await workbench()
      .page.locator('.tab', { hasText: path.basename(saved) })
      .waitFor();
    expect(fs.readFileSync(saved, 'utf8')).toMatch(/m>\$\? 255\n0xFF\n$/);
    expect(await mirtos(['test', saved])).toMatchObject({ status: 0, stderr: '' });
  });

  test('restores the first backup from the list, and downloads', async () => {
    await command('Restore Backup to Board');
    await workbench().pick(fs.readdirSync(inWorkspace('mirtos-backups')).sort()[0]);
    await workbench().page.locator('.notification-list-item.expanded', { hasText: 'is now 0x3600' }).waitFor();
    expect(new Set(wired.flash(0x2200, 64))).toEqual(new Set([0xff]));
    await command('Download from Board');
    await workbench().notification('.eeprom.hex').waitFor();
    expect(fs.readdirSync(inWorkspace('mirtos-downloads'))).toHaveLength(2);
  });

  test('installs and removes a task', async () => {
    await clearNotifications();
    await workbench().openFile('task/Mark.Asm');
    await command('Upload to Board');
    await click('Install Task');
    await workbench().pick('a task');
    await workbench().notification('EachMain pointer was 0xFFFF (none) and is now 0x2000').waitFor();
    await expect.poll(() => wired.emulator.machine.data[0x280]).toBe(7);
    await command('Remove EachMain Task from Board');
    await workbench().notification('is now off').waitFor();
    expect(wired.hook(EACH_MAIN_POINTER)).toBe(0xffff);
  });

  test('compares the board with the emulator, and opens the report', async () => {
    await clearNotifications();
    await command('Compare Emulator with Board');
    await workbench().page.getByText('Disconnect whatever').waitFor();
    await screenshot(workbench(), 'board compare');
    await click('Only Read');
    await workbench().page.locator('.view-line', { hasText: 'agree' }).waitFor();
    expect(wired.sent).not.toContain('@ 0x');
  });

  test('Cancel stops an upload, says what may be written, and logs out', async () => {
    await clearNotifications();
    await workbench().openFile('Long.Asm');
    const writing = new Promise<void>((resolve) => wired.when(':101010', resolve));
    await command('Upload to Board');
    await click('Overwrite');
    await writing;
    await click('Cancel');
    expect(await workbench().notification('Cancelled').innerText()).toContain('may be partly written');
    expect(wired.loggedIn).toBe(false);
  });
});
