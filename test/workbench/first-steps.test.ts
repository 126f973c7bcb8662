import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { runQuietly } from '../../scripts/commands';
import { DebugViews, stopInLamp } from '../drivers/workbench/debugging';
import { describeWith } from '../support/tools';
import { screenshot, useWorkbench } from './support/suite';

describeWith(['chromium', 'avr-as'], 'a new user, with the .vsix installed', () => {
  const workbench = useWorkbench();
  const find = (selector, hasText?) => workbench().page.locator(selector, { hasText });
  const press = (keys) => workbench().page.keyboard.press(keys);
  const type = (text) => workbench().page.keyboard.type(text);
  const problems = async () => (await find('#status\\.problems').innerText()).match(/\d+/g)!.slice(0, 2).map(Number);
  const onDisk = (name) => path.join(workbench().workspace, name);
  const views = new DebugViews(workbench);

  test('sees an example coloured, with no errors', async () => {
    await workbench().openFile('Lamp.Asm');
    await find('[id$="mirtos.chip"]', 'FLASH').waitFor();
    const colourOf = (text) =>
      find('.view-line span span', text)
        .first()
        .evaluate((span) => getComputedStyle(span).color);
    await expect
      .poll(
        async () =>
          new Set(
            await Promise.all(
              ['; Purpose|^;', 'CPI', 'R30', '0x2200', 'INCLUDE'].map((text) => colourOf(new RegExp(text))),
            ),
          ).size,
      )
      .toBe(5);
    expect(await problems()).toEqual([0, 0]);
  });

  test('reads the contract of a routine in its hover', async () => {
    await workbench().openFile('Blink.Asm');
    await workbench().goToText('Blink.Asm', 'AmsTimerWORD');
    const hover = await workbench().hover('Passed');
    for (const part of [/65,530/, /R25:R24/, /R23:R22/, /Returns/, /Alters/, /address/i, /index/i, /stand-in/]) {
      expect(hover).toMatch(part);
    }
    await press('Escape');
  });

  test('is told of a misspelt name while typing, and completes the right one', async () => {
    await workbench().goToText('Blink.Asm', 'LowWORD');
    await press('Shift+End');
    await type('Lowword_');
    await expect.poll(problems).toEqual([1, 0]);
    expect(await workbench().hover('undefined-symbol')).toContain('AmillisLowWORD');
    await press('Escape');
    await press('Backspace');
    await press('Control+Space');
    await find('.suggest-widget .monaco-list-row.focused', 'AmillisLowWORD').waitFor();
    await press('Enter');
    await expect.poll(problems).toEqual([0, 0]);
    await workbench().command('File: Revert File');
  });

  test('inserts a timer drop-in, which assembles and fires', async () => {
    await workbench().goToText('Blink.Asm', 'Blink:');
    await press('End');
    await press('Enter');
    await workbench().command('Snippets: Insert Snippet');
    await find('.quick-input-widget:visible input[placeholder*=snippet]').waitFor();
    await workbench().setQuickInput('msTimerWORD');
    await workbench().pick('msTimerWORD');
    await expect.poll(() => fs.readFileSync(onDisk('Blink.Asm'), 'utf8')).toMatch(/^(?![^]*Drop-in)[^]*What follows/);
    await press('Escape');
    await workbench().goToText('Blink.Asm', '; What follows');
    await type('SBI DDRB, 0 $ SBI PINB, 0 ');
    await press('F5');
    await expect
      .poll(async () => (await views.texts('[aria-label="Timeline of PB0"] .lane-cycle')).join())
      .toMatch(/period (1(\.0\d*)? s|99\d|1,?00\d)/);
    expect(await problems()).toEqual([0, 0]);
    await workbench().stopDebugging();
  });

  test('builds the records that GNU avr-as builds', async () => {
    await workbench().openFile('Lamp.Asm');
    await workbench().command('MIRTOS: Build');
    await expect.poll(() => fs.existsSync(onDisk('Lamp.Trm'))).toBe(true);

    const gnu = { cwd: workbench().session.scratch };
    fs.writeFileSync(path.join(gnu.cwd, 'Preamble.Def'), 'DDRB = 4\nPORTB = 5\nAStockExtension = 0x3600\n');
    runQuietly('avr-as', ['-mmcu=atmega328p', '-I', '.', '-I', workbench().workspace, onDisk('Lamp.Asm')], gnu);
    runQuietly('avr-objcopy', ['-O', 'ihex', 'a.out', 'a.hex'], gnu);
    const records = (file) => fs.readFileSync(file, 'ascii').trim().split(/\s+/);
    const withoutFiller = records(path.join(gnu.cwd, 'a.hex')).filter((record) => !/^:10.{6}0{32}/.test(record));
    expect(records(onDisk('Lamp.Trm'))).toEqual(withoutFiller);
  });

  test('stops at a breakpoint with the typed command in the registers', async () => {
    await stopInLamp(workbench());
    await expect.poll(() => views.registers()).toMatch(/ 4C06 4D41-.... 0230 0280 1100 /);
    await screenshot(workbench(), 'first steps stopped');
  });

  test('edits the file in mid-run, steps, and sees the registers and the memory', async () => {
    await workbench().goToText('Lamp.Asm', 'Lamp:');
    await workbench().page.keyboard.insertText('; one\n; two\n; three\n');
    // VS Code drops a save by hand that falls within an automatic one, and shows no sign of when that is over.
    await expect.poll(() => press('Control+s').then(() => find('.debug-call-stack').innerText())).toContain('32:4');
    await press('F10');
    await expect.poll(() => views.registers()).toMatch(/ 0230 0280 0230 /);
    await expect.poll(() => views.stoppedLine()).toBe('ADD R30, R20');
    await views.goTo('0x230');
    await expect
      .poll(async () => (await views.memoryRows())[0])
      .toMatch(/^0230: {2}06 6C 61 6D 70 20 31 00.*\.lamp 1\./);
  });

  test('continues, the lamp is lit, and the breakpoint still holds', async () => {
    await workbench().command('Debug: Continue');
    const lamp = await views.beside('[data-pin=PB5]');
    await expect.poll(() => lamp.getAttribute('aria-label')).toBe('PB5 (Arduino 13): output, high');
    await workbench().typeInTerminal('lamp 0');
    await expect.poll(() => views.stoppedLine()).toMatch(/^MOVW R30, R26/);
    await workbench().stopDebugging();
  });

  test('makes a new program from the walkthrough, and cannot overwrite a file with it', async () => {
    await workbench().command('Welcome: Open Walkthrough...');
    await workbench().pick('Get Started with MIRTOS');
    await find('.getting-started-step .monaco-button', 'New MIRTOS Program').click();
    await screenshot(workbench(), 'first steps walkthrough');
    // The question stays when something else takes the focus.
    await find('.quick-input-title', 'New MIRTOS Program').waitFor();
    await find('.getting-started-step').first().focus();
    await workbench().pick('Command Extension');
    await workbench().pick('ATmega2560');
    await find('.quick-input-message', 'The name of the file').waitFor();
    await workbench().answer('Lamp');
    await find('.quick-input-message', 'already exists').waitFor();
    await workbench().answer('My pump');
    await find('.tab.active', 'My pump.Asm').waitFor();
    await find('[id$="mirtos.chip"]', /ATmega2560.*FLASH/).waitFor();
    expect(await problems()).toEqual([0, 0]);
  });
});
