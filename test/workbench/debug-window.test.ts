import { expect, test } from 'vitest';
import { DebugViews, LAPTOP, stopInLamp } from '../drivers/workbench/debugging';
import { lines } from '../support/editor';
import { describeWith } from '../support/tools';
import { expectWholeDumpRegs } from './support/in-sight';
import { screenshot, useWorkbench } from './support/suite';

describeWith(['chromium'], 'the views, while the user rearranges the window', () => {
  const files = { 'Slip.Asm': lines('PROCESSOR = 328', '.ORG 0x1000', '; Purpose: A task.', 'Slip:', '   LDI R2, 1') };
  // VS Code opens its welcome page only if no file has opened first, and these tests count tabs.
  const workbench = useWorkbench({ files, viewport: LAPTOP, settings: { 'workbench.startupEditor': 'none' } });
  const views = new DebugViews(workbench);
  const find = (selector: string, hasText?: string) => workbench().page.locator(selector, { hasText });
  /** The tabs of each group in sight, and where it is from the first. */
  const groups = () =>
    find('.editor-group-container:visible').evaluateAll((all) =>
      all.map((group) => {
        const [box, first] = [group.getBoundingClientRect(), all[0].getBoundingClientRect()];
        const names = [...group.querySelectorAll('.tab .label-name')].map((name) => name.textContent).sort();
        return `${box.x > first.x ? 'beside: ' : box.y > first.y ? 'under: ' : ''}${names.join(', ')}`;
      }),
    );
  const USUAL = ['Lamp', 'under: DumpRegs', 'beside: MIRTOS Views'];

  async function expectUsualLayout() {
    await expect.poll(groups).toEqual(USUAL);
    await expect.poll(async () => (await views.sourceSize()).columns).toBeGreaterThanOrEqual(70);
    await expect.poll(async () => (await views.sourceSize()).lines).toBeGreaterThanOrEqual(14);
    await expectWholeDumpRegs(views);
  }

  test("the console's opening line is broken between words", async () => {
    await stopInLamp(workbench());
    const rows = (await workbench().terminalText()).split('\n');
    expect(rows.slice(0, 2).join(' ')).toMatch(/^Lamp\.Asm on an emulated .* Type help for the commands\.$/);
    await workbench().toggleSecondarySideBar();
    await expectUsualLayout();
  });

  async function expectToStayMaximized(command: string, inSight: string[]) {
    await workbench().command(command);
    await expect.poll(groups).toEqual(inSight);
    // No event tells that the layout has been left alone.
    await workbench().page.waitForTimeout(1000);
    expect(await groups()).toEqual(inSight);
    await workbench().command(command);
    await expectUsualLayout();
  }

  test.each(['Lamp', 'MIRTOS Views', 'DumpRegs'])('%s stays maximized, and all is as it was after', async (tab) => {
    await find('.tab', tab).click();
    await expectToStayMaximized('View: Toggle Maximize Editor Group', [tab]);
  });

  test('and so does the console', async () => {
    await find('.terminal-wrapper.active').click();
    await expectToStayMaximized('View: Toggle Maximized Panel', []);
  });

  test('the other views make way for a second editor, and come back', async () => {
    await find('.tab', 'Lamp').click();
    await workbench().command('View: Split Editor Right');
    await expect.poll(groups).toEqual(['Lamp', 'beside: Lamp', 'under: DumpRegs, MIRTOS Views']);
    await workbench().command('View: Close Editor');
    await expectUsualLayout();
  });

  test('a source that is closed and opened again has its place back', async () => {
    await find('.tab', 'Lamp').click({ button: 'middle' });
    await expect.poll(groups).toEqual(['DumpRegs', 'beside: MIRTOS Views']);
    await workbench().openFile('Lamp.Asm');
    await expectUsualLayout();
    await screenshot(workbench(), 'source opened again');
  });

  test('without DumpRegs, the other views still make way for the Chat', async () => {
    await find('.tab', 'DumpRegs').click({ button: 'middle' });
    await expect.poll(groups).toEqual(['Lamp', 'beside: MIRTOS Views']);
    await workbench().toggleSecondarySideBar();
    await expect.poll(groups).toEqual(['Lamp', 'under: MIRTOS Views']);
    await workbench().stopDebugging();
  });

  test('a long error is unfolded, and goes by itself', async () => {
    await workbench().openFile('Slip.Asm');
    await workbench().page.keyboard.press('F5');
    const toast = find('.notification-toast .notification-list-item.expanded', 'does not assemble');
    await toast.waitFor();
    await toast.waitFor({ state: 'hidden' });
  });
});
