import { expect, test } from 'vitest';
import { lines } from '../support/editor';
import { describeWith } from '../support/tools';
import { screenshot, useWorkbench } from './support/suite';

describeWith(['chromium'], 'renaming in VS Code', () => {
  const workbench = useWorkbench({
    files: { 'Spin.Asm': lines('.INCLUDE "Spin.Ptr"', '.ORG 0x1000', 'Loop:', '   RJMP ALoop') },
  });

  test("at an A name, the box asks for the label's own name", async () => {
    const { page } = workbench();
    await workbench().openFile('Spin.Asm');
    await expect.poll(() => page.locator('[id$="mirtos.chip"]').innerText()).toContain('B FLASH');
    await workbench().goTo(4, 9);
    await page.keyboard.press('F2');
    const box = page.locator('.rename-box input:focus');
    expect(await box.inputValue()).toBe('Loop');
    await screenshot(workbench(), 'rename');
    await page.keyboard.type('ADCLoop');
    await page.keyboard.press('Enter');
    await expect
      .poll(() => page.locator('.editor-instance .view-lines').innerText())
      .toMatch(/\nADCLoop:\s+RJMP\sAADCLoop/);
  });
});
