import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { DebugViews, LAPTOP, stopInLamp } from '../drivers/workbench/debugging';
import { lines } from '../support/editor';
import { describeWith } from '../support/tools';
import { expectStopInSight, expectWholeDumpRegs, isWhollyInSight } from './support/in-sight';
import { screenshot, useWorkbench } from './support/suite';

const DUMP_REGS = /^(\w{4}[ -]){16}08F\w [ITHSVNZCithsvnzc]{8}$/;

/** Its INC is in sight in a whole editor, and not once the console and DumpRegs have taken their share. */
const LONG = lines(
  '.ORG 0x1000',
  'Main:',
  ...Array(22).fill('   NOP'),
  '   INC R24',
  ...Array(40).fill('   NOP'),
  '   RET',
);

describeWith(['chromium'], 'the first stop on a laptop, an edit in mid-run, and a window that changes', () => {
  const workbench = useWorkbench({ files: { 'Long.Asm': LONG }, viewport: LAPTOP, welcome: true });
  const views = new DebugViews(workbench);
  const find = (selector: string, hasText?: string | RegExp) => workbench().page.locator(selector, { hasText });
  const press = (key: string) => workbench().page.keyboard.press(key);
  const click = (button: string) => find(`.debug-toolbar [aria-label^="${button}"]`).first().click();
  const lamp = async () => (await views.beside('[data-pin=PB5]')).getAttribute('aria-label');
  const expectStop = (line: RegExp) => expectStopInSight(views, find('.debug-top-stack-frame-line').first(), line);
  const columns = async () => (await views.sourceSize()).columns;
  const groupOf = (tab: string) => find('.editor-group-container').filter({ has: find('.tab', tab) });
  const areViewsInStrip = async () => (await groupOf('DumpRegs').locator('.tab', { hasText: 'Views' }).count()) > 0;

  async function expectAllInSight() {
    await expect.poll(columns).toBeGreaterThanOrEqual(70);
    await expect.poll(async () => (await views.sourceSize()).lines).toBeGreaterThanOrEqual(14);
    expect(await workbench().terminalText()).toContain('>lamp 1');
    expect(await views.registers()).toMatch(DUMP_REGS);
    await expectWholeDumpRegs(views);
    const fontSize = await (
      await views.inStrip('.dump')
    ).evaluate((dump) => parseFloat(getComputedStyle(dump).fontSize));
    expect(fontSize).toBeGreaterThanOrEqual(11);
    await expect.poll(() => isWhollyInSight(find('.debug-breakpoints .monaco-list-row', 'Lamp.Asm'))).toBe(true);
  }

  test('beside the Chat side bar, shows the line, the console, DumpRegs, the flags, PC and cycles', async () => {
    await find('.explorer-folders-view .monaco-list-row', 'Lamp.Asm').dblclick();
    // A new user is shown the walkthrough too.
    await find('.tab:not(.active)', /Walkthrough|Welcome/)
      .first()
      .waitFor();
    await find('.editor-instance .monaco-editor.focused').waitFor();
    await stopInLamp(workbench());
    await expectAllInSight();
    await expectStop(/^MOVW/);
    await screenshot(workbench(), 'first stop light');
    expect(await find('.part.auxiliarybar', 'Chat').isVisible()).toBe(true);
    expect(await (await views.inStrip('header')).textContent()).toMatch(/PC 0x220C Lamp\+.*[\d,]+ cycles.*ITHSVNZC/);
    expect(await find('.debug-call-stack').innerText()).not.toContain('Unknown');
  });

  test('the Board is one click away, under the line, and DumpRegs one click back', async () => {
    await expect.poll(areViewsInStrip).toBe(true);
    await find('.tab', 'MIRTOS Views').click();
    await expect.poll(async () => isWhollyInSight(await views.beside('.bit:text-is("PORTB5")'))).toBe(true);
    expect(await (await views.beside('[type=range], .lane')).count()).toBe(0);
    await expectStop(/^MOVW/);
    await screenshot(workbench(), 'first stop board');
    await find('.tab', 'DumpRegs').click();
    await expectAllInSight();
  });

  test('the Board moves beside the code when the Chat closes', async () => {
    await workbench().toggleSecondarySideBar();
    await expect.poll(areViewsInStrip).toBe(false);
    await expect.poll(async () => isWhollyInSight(await views.beside('[data-pin=PB5]'))).toBe(true);
    await expectAllInSight();
    await expectStop(/^MOVW/);
  });

  test('only the stopped line has values of now, and those stepped through keep what they saw', async () => {
    await expect
      .poll(() => views.inlineValues())
      .toEqual([expect.stringMatching(/^MOVW R30, R26 \| Z = .*X = 0x0230/)]);
    await press('F10');
    await expect
      .poll(() => views.inlineValues())
      .toEqual([expect.stringMatching(/^MOVW .* Z was 0x1100/), expect.stringMatching(/^ADD .* R30 = 0x30/)]);
  });

  test('is the same in a dark theme', async () => {
    const brightness = async () =>
      (await views.inStrip('header')).evaluate((header) => parseInt(getComputedStyle(header).color.slice(4)));
    expect(await brightness()).toBeLessThan(100);
    await workbench().command('Preferences: Toggle between Light/Dark Themes');
    await expect.poll(brightness).toBeGreaterThan(150);
    await expectAllInSight();
    await screenshot(workbench(), 'first stop dark');
  });

  test('one click gives the bytes of eight rows of the D command, and hides nothing else', async () => {
    await views.select('Memory');
    await expect.poll(async () => (await views.memoryRows()).length).toBeGreaterThanOrEqual(16);
    expect(await isWhollyInSight((await views.beside('.rows .line')).nth(8))).toBe(true);
    await expectAllInSight();
    await (await views.beside('[data-pointer=X]')).click();
    await expect.poll(async () => (await views.memoryRows())[0]).toBe('0230:  06 6C 61 6D 70 20 31 00  .lamp 1.');
    await screenshot(workbench(), 'first stop memory');
    await views.select('Board');
  });

  test('the arrow, the values and the breakpoint follow their instructions through an edit', async () => {
    await workbench().openFile('Lamp.Asm');
    await workbench().goToText('Lamp.Asm', '   MOVW');
    await press('ArrowUp');
    await workbench().page.keyboard.insertText('; one\n; two\n; three\n');
    await expect.poll(() => views.inlineValues()).toEqual([expect.stringMatching(/^ADD R30, R20 \| R30 = 0x30/)]);
    // VS Code sends its breakpoints again after a save, and they can overtake an edit that is made just then.
    await expect.poll(() => fs.readFileSync(path.join(workbench().workspace, 'Lamp.Asm'), 'utf8')).toContain('; three');
    await click('Step Over');
    await expect.poll(() => views.stoppedLine()).toBe('ADC R31, R1');
    await workbench().goTo(28);
    await workbench().page.keyboard.insertText('; four\n');
    const cursor = () => find('#status\\.editor\\.selection').innerText();
    await expect.poll(cursor).toContain('Ln 29,');
    // VS Code drops a save by hand that falls within an automatic one, and shows no sign of when that is over.
    await expect.poll(() => press('Control+s').then(() => find('.debug-call-stack').innerText())).toContain('35:4');
    await expect.poll(cursor).toContain('Ln 29,');
    await click('Continue');
    await expect.poll(lamp).toContain('output, high');
    await workbench().typeInTerminal('lamp 0');
    await expect.poll(() => views.stoppedLine()).toMatch(/^MOVW R30, R26/);
    await expect.poll(() => views.inlineValues()).toEqual([expect.stringMatching(/^MOVW R30, R26 \| /)]);
    expect(await (await views.inStrip('.pc .value')).textContent()).toBe('0x220C');
  });

  test('nothing moves when a pin changes', async () => {
    const places = async () =>
      (await views.beside('#board button, #board select')).evaluateAll((all) =>
        all.slice(0, 30).map((each) => `${each.getBoundingClientRect().x} ${each.getBoundingClientRect().y}`),
      );
    const before = await places();
    await workbench().command('Remove All Breakpoints');
    await click('Continue');
    await expect.poll(lamp).toContain('output, low');
    expect(await places()).toEqual(before);
  });

  test('Apply Changes puts an edit into the running program, and a slip changes nothing', async () => {
    await workbench().openFile('Lamp.Asm');
    await workbench().goToText('Lamp.Asm', "'1'");
    await press('Shift+End');
    await workbench().page.keyboard.insertText('Seven');
    await workbench().command('MIRTOS: Apply Changes');
    await workbench().notification('does not assemble').waitFor();
    await workbench().command('Notifications: Clear All Notifications');
    await workbench().typeInTerminal('lamp 1');
    await expect.poll(lamp).toContain('output, high');

    await workbench().openFile('Lamp.Asm');
    await workbench().goToText('Lamp.Asm', 'Seven');
    await press('Shift+End');
    await workbench().page.keyboard.insertText('0x37');
    await press('Control+Alt+Enter');
    await expect.poll(() => workbench().terminalText()).toMatch(/appl.*\n>$/i);
    expect(await lamp()).toContain('output, high');
    await workbench().typeInTerminal('lamp 1');
    await expect.poll(lamp).toContain('output, low');
    await workbench().typeInTerminal('lamp 7');
    await expect.poll(lamp).toContain('output, high');
    await screenshot(workbench(), 'applied');
  });

  test.each([
    [1280, 720, 60, 8],
    [1920, 1080, 100, 16],
  ])('at %dx%d, DumpRegs is still whole', async (width, height, leastColumns, bytesInRow) => {
    await workbench().page.setViewportSize({ width, height });
    await expect.poll(columns).toBeGreaterThanOrEqual(leastColumns);
    await expectWholeDumpRegs(views);
    await views.select('Memory');
    await expect.poll(async () => (await views.memoryRows())[0]?.length).toBe(8 + 4 * bytesInRow);
    await views.select('Board');
    await screenshot(workbench(), `views at ${width}`);
  });

  test('a dragged edge keeps its place, and still follows the window', async () => {
    const { mouse } = workbench().page;
    const strip = async () => (await groupOf('DumpRegs').boundingBox())!;
    const { x, y, height } = await strip();
    await mouse.move(x + 300, y);
    await mouse.down();
    await mouse.move(x + 300, y - 60, { steps: 4 });
    await mouse.up();
    await expect.poll(async () => (await strip()).height).toBeCloseTo(height + 60, -1);
    await workbench().command('MIRTOS: Show DumpRegs');
    await (await views.inStrip('.dump:focus')).waitFor();
    await workbench().page.setViewportSize(LAPTOP);
    await expect.poll(columns).toBeLessThan(80);
    await expect.poll(async () => (await strip()).height).toBeCloseTo(height + 60, -1);
  });

  test('in a small window with both side bars, DumpRegs folds its rows and hides nothing', async () => {
    await workbench().toggleSecondarySideBar();
    await expect.poll(areViewsInStrip).toBe(true);
    await workbench().page.setViewportSize({ width: 1024, height: 768 });
    await expect.poll(async () => (await views.inStrip('.line')).count()).toBe(4);
    await expectWholeDumpRegs(views);
    await screenshot(workbench(), 'views at 1024');
    await workbench().page.setViewportSize(LAPTOP);
    await expect.poll(() => views.registers()).toMatch(DUMP_REGS);
  });

  test('after a reload, the next run has one tab of each kind', async () => {
    await workbench().stopDebugging();
    await workbench().page.reload();
    await workbench().inWebview('.welcome');
    await workbench().openFile('Lamp.Asm');
    await press('F5');
    await expect.poll(() => views.state()).toBe('Running');
    await workbench().command('MIRTOS: Show Board');
    await expect.poll(lamp).toContain('input');
    await expect
      .poll(() => find('.tab', /DumpRegs|MIRTOS Views/).allInnerTexts())
      .toEqual(['DumpRegs', 'MIRTOS Views']);
    await workbench().stopDebugging();
  });

  test('a breakpoint that is hit at once stays in sight when the console and the views open', async () => {
    await workbench().command('View: Close All Editor Groups');
    await workbench().command('View: Toggle Panel Visibility');
    await find('.part.panel').waitFor({ state: 'hidden' });
    await workbench().openFile('Long.Asm');
    await find('.view-line', /INC\sR24/).click();
    await press('F9');
    await press('F5');
    await workbench().pick('Subroutine');
    await workbench().inWebview('[data-state=paused] #dump-regs');
    await expect.poll(async () => (await views.sourceSize()).lines).toBeLessThan(18);
    await expectStop(/^INC R24/);
    await screenshot(workbench(), 'stop at once');
  });
});
