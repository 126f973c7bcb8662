import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { DebugViews, LAPTOP } from '../drivers/workbench/debugging';
import { describeWith } from '../support/tools';
import { screenshot, useWorkbench } from './support/suite';

const PANEL = `PROCESSOR = 328
.INCLUDE "Preamble.Def"
Counter = 18
Vars = 0x280
.ORG 0x2000
; Purpose: A task that copies PD2 to PB0, blinks PB5, keeps ADC1 in uVars and lights three pixels.
Panel:
   SBI     DDRB, 0
   SBI     DDRB, 5
   SBIC    PIND, 2
   SBI     PORTB, 0
   SBIS    PIND, 2
   CBI     PORTB, 0
   LDI     R24, 1
   CALL    AReadAtoDValue
   STD     Y + 2, R24
   STD     Y + 3, R25
   LDD     R24, Y + 0
   LDD     R25, Y + 1
   LDI     R22, 250
   LDI     R23, 0
   CALL    AmsTimerWORD
   BRNE    ATick
   RET
Tick:
   CALL    AmillisLowWORD
   STD     Y + 0, R24
   STD     Y + 1, R25
   SBI     PINB, 5          ; A long comment, which would push a value at the end of the line out of sight
   LDI     Counter, 0xFF
   STD     Y + 17, Counter
   STD     Y + 19, Counter
   STD     Y + 24, Counter
   MOVW    R24, R28
   ADIW    R24, 16
   LDI     R22, 9
   LDI     R23, 0
   LDI     R20, PORTC
   LDI     R18, 4
   JMP     AWS2812_Command
Markup:
   .ASCII  "<img src=x>&lt;"
`;

describeWith(['chromium'], 'the debug views', () => {
  const workbench = useWorkbench({
    files: { 'Panel.Asm': PANEL },
    settings: { 'workbench.colorTheme': 'Default Dark Modern', 'mirtos.debug.applyOnSave': true },
    viewport: LAPTOP,
  });
  const views = new DebugViews(workbench);
  const pin = (name: string) => views.beside(`[data-pin=${name}]`);
  const pinLabel = async (name: string) => (await pin(name)).getAttribute('aria-label');
  const firstRow = async () => (await views.memoryRows())[0];
  const failure = async () => (await views.beside('xpath=../*[@role="alert"]')).textContent();
  const click = (button: string) =>
    workbench().page.locator(`.debug-toolbar [aria-label^="${button}"]`).first().click();
  const type = (text: string) => workbench().page.keyboard.type(text);

  async function press(...keys: string[]) {
    for (const key of keys) await workbench().page.keyboard.press(key);
  }

  /** Returns once the cursor is there, and has the focus. */
  async function goTo(place: string, cell: string) {
    await views.goTo(place);
    await (await views.beside(`.rows:focus .cursor[role=gridcell][data-cell="${cell}"]`)).waitFor();
  }

  test('the timeline gives the period of a blink', async () => {
    await workbench().toggleSecondarySideBar();
    await workbench().openFile('Panel.Asm');
    await press('F5');
    await expect
      .poll(async () => (await views.texts('[aria-label="Timeline of PB5"] .lane-cycle')).join())
      .toMatch(/period (49|50)\d.* high 50%/);
    expect(await views.state()).toBe('Running');
  });

  test('the strip shows the last frame', async () => {
    const pixels = await views.beside('.pixel');
    expect(await pixels.evaluateAll((all) => all.map((pixel) => getComputedStyle(pixel).backgroundColor))).toEqual([
      'rgb(255, 0, 0)',
      'rgb(0, 255, 0)',
      'rgb(0, 0, 255)',
    ]);
  });

  test('an input is latched from the keyboard, and the program lights a lamp', async () => {
    await (await pin('PB3')).focus();
    await press('ArrowDown', 'ArrowDown', 'ArrowRight', 'Space');
    await expect.poll(() => pinLabel('PB0')).toBe('PB0 (Arduino 8): output, high');
    expect(await pinLabel('PD2')).toBe('PD2 (Arduino 2): input, driven high');
    await press('0');
    await expect.poll(() => pinLabel('PB0')).toContain('output, low');
    await press('Delete');
    await expect.poll(() => pinLabel('PD2')).toContain('not driven');
  });

  test('an input is held by the mouse or by Space, and let go', async () => {
    const { mouse, keyboard } = workbench().page;
    await (await views.beside('.section-tools select')).selectOption('hold');
    await (await pin('PD2')).hover();
    for (const [down, up] of [
      [() => mouse.down(), () => mouse.up()],
      [() => keyboard.down('Space'), () => keyboard.up('Space')],
    ]) {
      await down();
      await expect.poll(() => pinLabel('PB0')).toContain('output, high');
      await up();
      await expect.poll(() => pinLabel('PB0')).toContain('output, low');
      expect(await pinLabel('PD2')).toContain('not driven');
    }
  });

  test('the I/O registers that the program uses are listed, and a bit flips by key or click', async () => {
    expect(await views.texts('.io-register .expression')).toEqual(expect.arrayContaining(['DDRB', 'PORTB', 'PIND']));
    expect(await views.texts('.io-register .expression')).not.toContain('TCCR1A');
    await (await views.beside('.bit:text-is("DDB2")')).focus();
    await press('ArrowRight', 'Space');
    await expect.poll(() => pinLabel('PB1')).toContain('output, low');
    await (await views.beside('.bit:text-is("PINB1")')).click();
    await expect.poll(() => pinLabel('PB1')).toContain('output, high');
    await screenshot(workbench(), 'views board');
  });

  test('only the analog input in use has a slider, and Watch follows it while the program runs', async () => {
    expect(await views.texts('.channel span')).toEqual(['ADC1']);
    const box = await views.beside('[aria-label="ADC1 value"]');
    await box.fill('700');
    await box.press('Enter');
    await workbench().command('MIRTOS: Show Live Watch');
    await (await views.beside('.watch input:focus')).waitFor();
    await type('word(Vars + 2)\nbyte(Vars + 2),2\nsigned(byte(Vars + 2))\nNoSuch\n');
    await expect
      .poll(() => views.texts('.watches .result'))
      .toEqual([/700/, /BC.*02|188.*2/, /-68/, /NoSuch/].map((value) => expect.stringMatching(value)));
    await screenshot(workbench(), 'views watch');
    await workbench().typeInDebugConsole('>;set ADC1 = 5');
    await expect.poll(async () => (await views.texts('.watches .result'))[0]).toContain('0x0005');
    await workbench().command('MIRTOS: Show Emulator Console');
    expect(await views.state()).toBe('Running');
  });

  test("go-to finds a label in FLASH, and the program's text stays text", async () => {
    await views.goTo('marku');
    await expect
      .poll(async () => (await views.memoryRows()).map((row) => row.slice(-8)).join(''))
      .toContain('<img src=x>&lt;');
    expect(await views.texts('.rows .cursor')).toEqual(['3C', '<']);
  });

  test('go-to says what is wrong', async () => {
    await views.goTo('0x9000');
    await expect.poll(failure).toContain('FLASH ends at 0x7FFF');
    await views.goTo('NoSuchName');
    await expect.poll(failure).toContain('NoSuchName');
    expect(await workbench().page.locator('.notification-list-item', { hasText: 'NoSuchName' }).count()).toBe(0);
  });

  test('bytes are typed over, in hex or as expressions, and the console finds them', async () => {
    await goTo('0x810200', 'eeprom(0x0200)');
    await type('4142');
    await press('Enter');
    await type("'a' + 2\n");
    await expect.poll(firstRow).toBe('0200:  41 42 63 FF FF FF FF FF  ABc.....');
    await press('Enter');
    await type('300\n');
    await expect.poll(failure).toContain('300');
    await press('7', 'Escape', 'Home', 'p');
    await workbench().typeInTerminal('DE+ 0x200 4');
    await expect.poll(() => workbench().terminalText()).toContain('0200:  41 42 63 FF');
  });

  test('regions of several memories stay pinned, and one follows its pointer', async () => {
    await (await views.beside('.memory select')).selectOption('sram');
    await goTo('Vars,4', 'byte(0x0280)');
    await press('p');
    await workbench().typeInTerminal('E 0x200 = 0x5A');
    await expect
      .poll(() => views.texts('.region .line'))
      .toEqual([/^0200: {2}5A 42 /, /^0208: /, /^0280: {2}.. .. 05 00 {3}/].map((row) => expect.stringMatching(row)));
    await (await views.beside('[aria-label="Unpin 0x810200"]')).click();
    await views.goTo('Z,2');
    await expect.poll(failure).toContain('out of range');
    await press('Tab', 'Enter');
    await expect.poll(() => views.texts('.region .expression')).toEqual(['Vars', 'Z']);
  });

  test('a data breakpoint is set from a byte, is listed, and stops at the write', async () => {
    await goTo('Vars + 17', 'byte(0x0291)');
    await press('F9');
    await expect.poll(() => views.state()).toBe('Paused');
    await expect.poll(() => views.stoppedLine()).toBe('STD Y + 19, Counter');
    await workbench().command('View: Show Run and Debug');
    await workbench().page.locator('.debug-breakpoints .monaco-list-row', { hasText: 'write byte(0x0291)' }).waitFor();
    expect(await views.texts('.rows .watched')).toEqual(['FF']);
    expect(await workbench().page.locator('.tab', { hasText: 'Panel.Asm' }).count()).toBe(1);
    await screenshot(workbench(), 'views memory');
    await (await views.beside('[data-access=write]')).click();
    await expect.poll(() => views.texts('.rows .watched')).toEqual([]);
  });

  test('a register, a flag and a pointer are changed in place', async () => {
    await workbench().command('MIRTOS: Show DumpRegs');
    await (await views.inStrip('.dump:focus')).waitFor();
    await press('End', 'Space');
    await expect.poll(async () => (await views.inStrip('.flags .changed')).allTextContents()).toContain('C');
    await press(...Array<string>(9).fill('ArrowLeft'));
    await type('0281');
    await expect.poll(() => views.registers()).toMatch(/ 0280 0281 /);
    await expect.poll(async () => (await views.texts('.region .line'))[1]).toMatch(/^0281: /);
    await (await views.beside('[data-edit=X]')).click();
    await type('Vars + 18\n');
    await expect.poll(() => views.texts('.rows [data-tag=X]')).toHaveLength(1);
    expect(await (await views.beside('.rows [data-tag=X]')).getAttribute('data-cell')).toBe('byte(0x0292)');
    const carry = await views.inStrip('.flags .bit:text("C")');
    const wasSet = await carry.getAttribute('aria-pressed');
    await carry.click();
    await expect.poll(() => carry.getAttribute('aria-pressed')).not.toBe(wasSet);
  });

  test('a step marks what it changed, and Step Back what it took back', async () => {
    const marked = async () =>
      (await views.inStrip('.dump .changed')).evaluateAll((all) => all.map((cell) => cell.dataset.cell));
    for (const line of ['STD Y + 24, Counter', 'MOVW R24, R28', 'ADIW R24, 16', 'LDI R22, 9']) {
      const pc = await views.inStrip('.pc');
      const before = await pc.textContent();
      await click('Step Over');
      await expect.poll(() => pc.textContent()).not.toBe(before);
      await expect.poll(() => views.stoppedLine()).toBe(line);
    }
    await expect.poll(marked).toContain('R24');
    await click('Step Back');
    await expect
      .poll(async () => (await views.inStrip('[data-cell=R24]')).getAttribute('title'))
      .toMatch(/\nwas 0290$/);
    expect(await (await views.inStrip('.time')).textContent()).toContain('(−2)');
  });

  test('a value shows under the mouse', async () => {
    const { page } = workbench();
    const line = page.locator('.view-line', { hasText: /LDI\s+Counter/ });
    // A redraw cancels a hover, and VS Code starts no new one until the mouse has been over other text.
    const hover = async () => {
      await line.getByText('LDI').hover();
      await line.getByText('Counter').hover();
      return page.locator('.debug-hover-widget:visible').innerText({ timeout: 3000 });
    };
    await expect.poll(hover).toContain('0xFF');
  });

  test('a value set in the Debug Console shows at once, and a watch of the side bar joins the live ones', async () => {
    await workbench().typeInDebugConsole('[Y + 16] = 0x7B ');
    await expect.poll(() => views.texts('.rows .changed')).toEqual(['7B', '{']);
    await workbench().page.locator('.debug-watch').dblclick();
    await workbench().page.locator('.debug-watch input:focus').waitFor();
    await type('R25:R24\n');
    await expect.poll(() => views.texts('.watches .expression')).toContain('R25:R24');
  });

  test('the page refuses scripts that are not its own', async () => {
    const refused = await (
      await views.beside('header')
    ).evaluate(
      (header) =>
        new Promise((resolve) => {
          document.addEventListener('securitypolicyviolation', (event) => resolve(event.effectiveDirective));
          header.append(Object.assign(document.createElement('script'), { textContent: 'document.title = "ran"' }));
        }),
    );
    expect(refused).toBe('script-src-elem');
  });

  test('with the setting, a save goes into the running program', async () => {
    await click('Continue');
    await workbench().openFile('Panel.Asm');
    await workbench().goToText('Panel.Asm', '0xFF');
    await press('Shift+End');
    await workbench().page.keyboard.insertText('0x44');
    await press('Control+s');
    await expect.poll(firstRow).toMatch(/^0290: {2}7B 44 /);
  });

  test('a restart for another chip rebuilds the views, with only the ports in use', async () => {
    fs.writeFileSync(path.join(workbench().workspace, 'Panel.Asm'), PANEL.replace('= 328', '= 2560'));
    await workbench().command('Debug: Restart');
    await expect.poll(() => views.texts('.subject')).toEqual(['Panel.Asm · ATmega2560']);
    expect(await views.inlineValues()).toEqual([]);
    await views.goTo('0x20100');
    await expect.poll(failure).toContain('SRAM ends at 0x21FF');
    await (await views.beside('.memory select')).selectOption('flash');
    await views.goTo('0x20100');
    await expect.poll(firstRow).toMatch(/^20100: {2}FF /);
    await views.select('Board');
    expect(await views.texts('.port-name')).not.toContain('PL');
    await (await views.beside('.section-tools [type=checkbox]')).check();
    expect(await views.texts('.port-name')).toContain('PL');
    await screenshot(workbench(), 'views 2560');
  });

  test('the last state stays after the run, with the inputs disabled', async () => {
    await click('Stop');
    await expect.poll(() => views.state()).toBe('Ended');
    await expect.poll(async () => (await pin('PD2')).isDisabled()).toBe(true);
    expect(await views.registers()).toMatch(/^\w{4} /);
    expect(await failure()).toBe('');
  });

  test('F5 works again though the views were used last, and closed views come back as they were', async () => {
    const { page } = workbench();
    await page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
    await page.locator('.editor-instance .monaco-editor.focused').waitFor();
    await press('F5');
    await expect.poll(() => views.state()).toBe('Running');
    await page.locator('.tab', { hasText: 'MIRTOS Views' }).click({ button: 'middle' });
    await expect.poll(() => page.locator('iframe.webview').count()).toBe(1);
    await workbench().command('MIRTOS: Show Memory');
    await (await views.beside('[role=combobox]:focus')).waitFor();
    await expect.poll(() => views.texts('.region .expression')).toEqual(['Vars', 'Z']);
  });
});
