import { expect, test } from 'vitest';
import { lines } from '../support/editor';
import { describeWith } from '../support/tools';
import { screenshot, useWorkbench } from './support/suite';

const program = (...code: string[]) =>
  lines(
    '.INCLUDE "IOM328P.Def"',
    '.INCLUDE "Addresses328.Def"',
    '.ORG 0x1000',
    'Main:',
    ...code.map((line) => `   ${line}`),
  );

const files = {
  'Lost.Asm': program("LDI R26, 'Q'", 'LDI R24, 0', 'CALL AReadAtoDValue', 'MOV R24, R26', 'RET'),
  'Unsaved.Asm': program('LDI R16, 5', 'RET'),
  'Unclear.Asm': program('LDI R24, 1 << WGM12', 'STS TCCR1A, R24', 'RET'),
};

describeWith(['chromium'], 'quick fixes in VS Code', () => {
  const workbench = useWorkbench({ files });
  const find = (selector: string, options?: { hasText: string | RegExp }) =>
    workbench().page.locator(selector, options);
  const press = (keys: string) => workbench().page.keyboard.press(keys);
  const text = async () => (await find('.editor-instance .view-lines').innerText()).replaceAll('\u00a0', ' ');
  const warnings = () => find('.editor-instance .squiggly-warning').count();
  const highlighted = () => find('.action-widget .monaco-list-row.focused').innerText({ timeout: 5000 });

  async function goToWarning(name: string, line: number) {
    await workbench().openFile(name);
    await expect.poll(warnings).toBe(1);
    await workbench().goTo(line, 5);
    // VS Code asks for the light bulb's actions soon after the cursor moves, and that cancels an earlier request.
    await find('.editor-instance .lightBulbWidget, .editor-instance [class*="codicon-gutter-lightbulb"]')
      .first()
      .waitFor();
  }

  test('Ctrl+. highlights the fix, and Enter applies it', async () => {
    await goToWarning('Lost.Asm', 8);
    await press('Control+.');
    await expect.poll(highlighted).toContain('Save R26 over the call to ReadAtoDValue');
    await screenshot(workbench(), 'quick-fix');
    await press('Enter');
    await expect.poll(text).toContain('POP R26');
    await expect.poll(warnings).toBe(0);
  });

  test('Auto Fix repairs', async () => {
    await goToWarning('Unsaved.Asm', 6);
    await workbench().command('Auto Fix...');
    await expect.poll(text).toContain('POP R16');
    await expect.poll(warnings).toBe(0);
  });

  test('with no fix, neither Auto Fix nor Enter turns the warning off', async () => {
    await goToWarning('Unclear.Asm', 5);
    await workbench().command('Auto Fix...');
    await expect.poll(highlighted).toContain('Read about wrong-bit in the manual');
    await press('Escape');
    await find('.action-widget .monaco-list-row.focused').waitFor({ state: 'hidden' });
    await press('Control+.');
    await expect.poll(highlighted).toContain('Read about wrong-bit in the manual');
    await screenshot(workbench(), 'quick-fix-none');
    expect(await text()).not.toContain('mirtos-ignore');
    await press('Enter');
    await find('.tab.active', { hasText: 'diagnostics.md' }).waitFor();
    expect(await find('.tab.dirty').count()).toBe(0);
  });
});
