import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { lines } from '../support/editor';
import { describeWith } from '../support/tools';
import { vendorFiles } from '../support/vendor-files';
import { screenshot, useWorkbench } from './support/suite';

const files = {
  'Calls.Asm': lines('PROCESSOR = 328', '', '.ORG 0x1000', 'Report:', '', '   RET'),
  'Timer.Asm': lines('PROCESSOR = 328', '', '.ORG 0x1000', '   '),
  'Accents.Asm': Buffer.from(lines('.ORG 0x1000', '.ASCII "café"'), 'latin1'),
  'src (new)/Main.Asm': lines('.ORG 0x1000', '.INCLUDE "Part.Asm"'),
  'src (new)/Part.Asm': lines('Part:', '   RET'),
  'moved (old)/Top.Asm': lines('.ORG 0x1000', '.INCLUDE "Bit.Asm"'),
  'moved (old)/Bit.Asm': lines('Bit:', '   RET'),
  'Wrong.Asm': lines('.ORG 0x1000', 'Main:', '   LDI R16, 1', '   RET'),
  'hello.asm': lines('section .text', 'global _start', '_start:', '  mov eax, 1', '  int 0x80'),
  'Held.Asm': lines('.ORG 0x1000', 'Main: LDI R24, 1', '   RET'),
  'Tank.Asm': lines(
    '.INCLUDE "Tank.Ptr"',
    '.INCLUDE "Addresses328.Def"',
    '.ORG 0x1000',
    'Main:',
    '   CALL AstrcmpPGM',
    '   RET',
  ),
  ...vendorFiles(328, 'vendor/'),
  'vendor/Addresses1284.Def.txt': vendorFiles(1284)['Addresses1284.Def'],
  '.vscode/tasks.json': JSON.stringify({
    version: '2.0.0',
    tasks: [{ label: 'Mega', type: 'mirtos', program: '${file}', mcu: 2560, out: 'mega', problemMatcher: '$mirtos' }],
  }),
};

describeWith(['chromium'], 'editing in VS Code', () => {
  const workbench = useWorkbench({
    files,
    settings: { 'mirtos.clock': 8, 'files.associations': { 'Held.Asm': 'ini' } },
  });
  const find = (selector: string, options?: { hasText: string | RegExp }) =>
    workbench().page.locator(selector, options);
  const editorText = async () => (await find('.editor-instance .view-lines').innerText()).replaceAll('\u00a0', ' ');
  const chip = () => find('[id$="mirtos.chip"]').innerText();
  const errors = () => find('.editor-instance .squiggly-error').count();
  const onDisk = (name: string) => path.join(workbench().workspace, name);
  const press = (keys: string) => workbench().page.keyboard.press(keys);
  const type = (text: string) => workbench().page.keyboard.type(text);

  test('shows the chip, the FLASH used, code lenses and the sum of a selection', async () => {
    await workbench().openFile('Lamp.Asm');
    await expect.poll(chip).toMatch(/ATmega328P · [1-9]\d* B FLASH/);
    await find('.codelens-decoration', { hasText: 'Debug as Command Extension' }).waitFor();
    const first = fs.readFileSync(onDisk('Lamp.Asm'), 'utf8').split('\n').indexOf('Lamp:') + 2;
    await workbench().goTo(first);
    await press('Shift+ArrowDown');
    await press('Shift+ArrowDown');
    await expect.poll(editorText).toContain('Σ 4 bytes, 2–3 cycles');
    await expect
      .poll(() => find('[id$="mirtos.selection"]').innerText())
      .toMatch(/Reads R21 · Changes flags CZNVSH · Free /);
    await screenshot(workbench(), 'editing-selection');
    await press('ArrowDown');
    await expect.poll(editorText).not.toContain('Σ');
  });

  // This comes before any test that makes a file. Half a second after a new file the Explorer refreshes, and that takes
  // the focus from its rename box.
  test('includes follow a file that is renamed in the Explorer', async () => {
    await workbench().openFile('Bit.Asm');
    await workbench().command('Reveal Active File in Explorer View');
    await find('.explorer-folders-view .monaco-list:focus .monaco-list-row.focused', { hasText: 'Bit.Asm' }).waitFor();
    await press('F2');
    await find('.explorer-folders-view input').fill('Piece.Asm');
    await press('Enter');
    await find('.monaco-dialog-box').getByRole('button', { name: 'OK' }).click();
    await workbench().openFile('Top.Asm');
    await expect.poll(editorText).toContain('.INCLUDE "Piece.Asm"');
  });

  test('dims the branches of other chips, and follows the chip picker', async () => {
    const opacityOf = (text: string) =>
      find('.editor-instance .view-line span span')
        .filter({ hasText: text })
        .evaluate((span) => getComputedStyle(span).opacity);
    await workbench().openFile('Preamble.Def');
    await expect.poll(() => opacityOf('IOM2560')).toBe('0.45');
    await expect.poll(() => opacityOf('IOM328P')).toBe('1');
    await screenshot(workbench(), 'editing-dimmed');
    await find('[id$="mirtos.chip"]').click();
    await workbench().pick('ATmega2560');
    await expect.poll(chip).toContain('ATmega2560');
    await expect.poll(() => opacityOf('IOM328P')).toBe('0.45');
    await workbench().command('MIRTOS: Select Chip');
    await workbench().pick('Automatic');
    await expect.poll(chip).toContain('ATmega328P');
  });

  test('completes a routine with its include, and opens its definition read-only', async () => {
    await workbench().openFile('Calls.Asm');
    await workbench().goTo(5);
    await type('   CALL AmsTimerW');
    // At this typing speed, VS Code does not always open the list by itself.
    await press('Escape');
    await press('Control+Space');
    await find('.suggest-widget .monaco-list-row.focused', { hasText: 'adds Addresses328.Def' }).waitFor();
    await screenshot(workbench(), 'editing-completion');
    await press('Enter');
    await expect.poll(editorText).toContain('.INCLUDE "Addresses328.Def"');
    await expect.poll(errors).toBe(0);
    expect(await workbench().hover('Alters')).toContain('stand-in');
    await screenshot(workbench(), 'editing-hover');
    await press('Escape');
    await workbench().command('Go to Definition');
    await find('.monaco-editor.focused[data-uri$="Addresses328.Def"]').waitFor();
    await expect.poll(editorText).toMatch(/AmsTimerWORD += /);
    await type('x');
    await find('.monaco-editor-overlaymessage', { hasText: 'read-only' }).waitFor();
    await screenshot(workbench(), 'editing-built-in');
  });

  test('inserts a timer with the include that it needs', async () => {
    await workbench().openFile('Timer.Asm');
    await workbench().goTo(4, 4);
    await workbench().command('MIRTOS: Insert Timer');
    await find('.quick-input-message', { hasText: 'The period' }).waitFor();
    await workbench().answer('soon');
    await find('.quick-input-box .monaco-inputbox.error').waitFor();
    await workbench().answer('90 s');
    await find('.quick-input-list .monaco-list-row', { hasText: 'SecTimer' }).first().waitFor();
    await screenshot(workbench(), 'editing-timer-choices');
    await press('Enter');
    await expect.poll(editorText).toContain('ASecTimer');
    expect(await editorText()).toContain('.INCLUDE "Addresses328.Def"');
    await expect.poll(chip).toMatch(/[1-9]\d* B FLASH/);
    await expect.poll(errors).toBe(0);
    await screenshot(workbench(), 'editing-timer');
  });

  test('works out a hardware timer for the clock in the settings', async () => {
    await workbench().command('MIRTOS: Insert Timer');
    await find('.quick-input-message', { hasText: 'The period' }).waitFor();
    await workbench().answer('500 us');
    await expect.poll(() => find('.quick-input-list').innerText()).toMatch(/prescaler 1, compare value 3999[^]*8 MHz/);
    await press('Escape');
  });

  test('Build saves an included file and builds its program; a task has its own chip and folder', async () => {
    await workbench().openFile('Part.Asm');
    await workbench().goTo(2, 4);
    await type('CLZ ; first\n');
    await workbench().command('MIRTOS: Build');
    await expect.poll(() => workbench().terminalText()).toContain('Finished.');
    expect(await workbench().terminalText()).toMatch(/4 bytes[^]*0x1000[^]*Main.Trm/);
    expect(fs.readFileSync(onDisk('src (new)/Main.Trm'), 'ascii')).toContain(':0410000098940895');
    await screenshot(workbench(), 'editing-build');

    await workbench().openFile('Lamp.Asm');
    await workbench().command('Tasks: Run Task');
    await workbench().pick('Mega');
    await expect.poll(() => fs.existsSync(onDisk('mega/Lamp.Trm'))).toBe(true);
    expect(await workbench().terminalText()).toContain('2560');
  });

  test('a Windows-1252 file keeps its bytes through an edit and a save', async () => {
    await workbench().openFile('Accents.Asm');
    await expect.poll(editorText).toContain('café');
    await expect.poll(chip).toContain('4 B FLASH');
    await workbench().goTo(3);
    await type('; end');
    await workbench().command('File: Save');
    await expect.poll(() => fs.readFileSync(onDisk('Accents.Asm'), 'latin1')).toContain('"café"\n; end');
  });

  test('a diagnostic’s link opens its entry in the manual, rendered', async () => {
    await workbench().openFile('Wrong.Asm');
    await find('.editor-instance .squiggly-warning').first().waitFor();
    await workbench().command('Focus on Problems View');
    await find('.markers-panel a', { hasText: 'callee-saved' }).first().click();
    const heading = await workbench().inWebview('h3#callee-saved');
    await expect
      .poll(() => heading.evaluate((element) => Math.abs(element.getBoundingClientRect().top)))
      .toBeLessThan(200);
    await screenshot(workbench(), 'editing-manual');
  });

  test('a command finds the program in the tab behind the manual', async () => {
    await workbench().command('MIRTOS: Open Manual');
    await find('.quick-input-title', { hasText: 'MIRTOS Manual' }).waitFor();
    await screenshot(workbench(), 'editing-manual-pages');
    await workbench().pick('Drop-ins');
    await workbench().inWebview('h1#drop-ins');
    await workbench().command('MIRTOS: Build');
    await expect.poll(() => fs.existsSync(onDisk('Wrong.Trm'))).toBe(true);
  });

  test('x86 source gets one note, and no chip, lens or button', async () => {
    await workbench().openFile('hello.asm');
    await find('.editor-instance .squiggly-info').waitFor();
    await find('[id$="mirtos.chip"]').waitFor({ state: 'hidden' });
    await find('.editor-actions [aria-label^="Upload to Board"]').waitFor({ state: 'hidden' });
    expect([await errors(), await find('.editor-instance .codelens-decoration a').count()]).toEqual([0, 0]);
    await screenshot(workbench(), 'editing-foreign');
  });

  test('offers to take an .Asm file that is held as another language', async () => {
    await workbench().openFile('Held.Asm');
    await workbench().notification('Use MIRTOS').waitFor();
    await screenshot(workbench(), 'editing-claim');
    await workbench().notification('Use MIRTOS').getByRole('button', { name: 'Use MIRTOS' }).click();
    await expect.poll(chip).toContain('4 B FLASH');
    expect(fs.readFileSync(onDisk('.vscode/settings.json'), 'utf8')).toContain('"*.asm": "mirtos-asm"');
  });

  test('from "Emulator only" in the status bar to a program that builds', async () => {
    await workbench().openFile('Tank.Asm');
    await find('[id$="mirtos.emulatorOnly"]').waitFor();
    await screenshot(workbench(), 'editing-emulator-only');
    await find('[id$="mirtos.emulatorOnly"]').click();
    await workbench().pick('Choose the Folder');
    await find('.quick-input-title', { hasText: 'Vendor' }).waitFor();
    await workbench().pick('vendor');
    // The dialog takes no click while it reads a folder.
    await find('.quick-input-list .monaco-list-row', { hasText: 'src (new)' }).waitFor({ state: 'hidden' });
    await find('.quick-input-progress.active').waitFor({ state: 'hidden' });
    await find('.quick-input-widget').getByRole('button', { name: 'Use This Folder' }).click();
    await find('.monaco-dialog-box').getByRole('button', { name: 'Copy' }).click();
    await find('.monaco-dialog-box', { hasText: /Found: .*Addresses1284.Def[^]*Missing.*Addresses2560.Def/ }).waitFor();
    await screenshot(workbench(), 'editing-vendor-files');
    await press('Escape');
    await find('[id$="mirtos.emulatorOnly"]').waitFor({ state: 'hidden' });
    await workbench().command('MIRTOS: Build');
    await expect.poll(() => fs.existsSync(onDisk('Tank.Trm'))).toBe(true);
  });

  test('a quick fix opens a new ExtraRoutines.Asm, ready for pasting', async () => {
    await workbench().openFile('Tank.Asm');
    await workbench().goTo(5, 6);
    await workbench().command('Quick Fix...');
    await find('.action-widget .monaco-list-row.focused', { hasText: 'Describe strcmpPGM' }).waitFor();
    await press('Enter');
    await find('.monaco-editor.focused[data-uri$="ExtraRoutines.Asm"] .selected-text').first().waitFor();
    await workbench().page.keyboard.insertText('; Alters: R20 through R23');
    await screenshot(workbench(), 'editing-extra-routines');
    await workbench().openFile('Tank.Asm');
    await workbench().goTo(5, 12);
    expect(await workbench().hover('as you describe it')).toContain('R20-R23');
    await screenshot(workbench(), 'editing-described');
  });
});
