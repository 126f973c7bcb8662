// In a workspace with no .Asm file, it is the first file that activates the extension, so its analysis comes first.
import path from 'node:path';
import { expect, test } from 'vitest';
import { lines } from '../support/editor';
import { describeWith } from '../support/tools';
import { screenshot, useWorkbench } from './support/suite';

const source = lines('.ORG 0x1000', '.IF 0', '   SLEEP', '.ENDIF', '   LDI R24, 1', '   RET');

describeWith(['chromium'], 'the file that activates the extension', () => {
  const workbench = useWorkbench({ fixture: undefined, files: { 'Part.Def': source } });
  const find = (selector: string, hasText?: string) => workbench().page.locator(selector, { hasText });

  async function expectAnalysed() {
    await find('[id$="mirtos.chip"]', '4 B FLASH').waitFor();
    const opacity = () => find('.view-line span span', 'SLEEP').evaluate((span) => getComputedStyle(span).opacity);
    await expect.poll(opacity).toBe('0.45');
  }

  test('gets its status and its dimmed lines with no edit', async () => {
    await workbench().openFile('Part.Def');
    await expectAnalysed();
    await screenshot(workbench(), 'activation');
  });

  test('gets them too when the window opens with it', async () => {
    const { session, workspace } = workbench();
    await session.load([['openFile', session.uriOf(path.join(workspace, 'Part.Def'))]]);
    await expectAnalysed();
  });
});
