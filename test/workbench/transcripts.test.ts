import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { mirtos } from '../support/cli';
import { describeWith } from '../support/tools';
import { acceptProposedFile } from './support/save-dialog';
import { screenshot, useWorkbench } from './support/suite';

describeWith(['chromium'], 'transcripts in the Testing view', () => {
  const workbench = useWorkbench({
    files: {
      'Wrong.transcript': 'program: Lamp.Asm\nextension: Lamp\n\n>LAMP 1\n>? 255\n0xFE\n',
      'Broken.transcript': 'mcu: 88\n',
    },
  });
  const find = (selector, hasText?) => workbench().page.locator(selector, { hasText }).first();
  const testRow = (label) => find(`.sidebar .monaco-list-row[aria-label*="${label}"]`);

  test('run on each chip, and a failure shows its diff', async () => {
    await find('.activitybar .codicon-test-view-icon').click();
    await testRow('Wrong.transcript').waitFor();
    await workbench().command('Test: Run All Tests');
    await testRow('Wrong.transcript (Failed)').waitFor();
    await testRow('Broken.transcript (Errored)').waitFor();
    await expect.poll(() => find('.sidebar .result-summary').innerText()).toContain('10/12');
    await workbench().openFile('Wrong.transcript');
    await workbench().goTo(5);
    await workbench().command('Test: Peek Output');
    await find('.test-output-peek .monaco-diff-editor', '0xFF').waitFor();
    await screenshot(workbench(), 'transcript failure');
    await workbench().page.keyboard.press('Escape');
  });

  test('give line and branch coverage', async () => {
    await workbench().command('Test: Run Tests with Coverage in Current File');
    await find('.test-coverage-list-item', 'Lamp.Asm').click();
    await find('.coverage-deco-gutter.coverage-deco-miss').waitFor();
    await workbench().command('Test: Toggle Inline Coverage');
    await find('.coverage-deco-branch-miss-indicator').waitFor();
    await screenshot(workbench(), 'transcript coverage');
    await workbench().command('Test: Clear Coverage');
  });

  test('are updated and profiled', async () => {
    await workbench().openFile('Wrong.transcript');
    await workbench().command('MIRTOS: Update Expected Text of Transcript');
    await find('.editor-instance .view-line', '0xFF').waitFor();
    await workbench().command('MIRTOS: Profile Transcript');
    await find('[data-uri$="profile.txt"] .view-line', 'Share').waitFor();
    const margins = workbench().page.locator('[data-uri$="Lamp.Asm"] .view-line [class*=TextEditorDecorationType]');
    const figures = () =>
      margins.evaluateAll((all) =>
        all.map((one) => (globalThis as any).getComputedStyle(one, '::before').content).join(),
      );
    await expect.poll(figures).toMatch(/\d+\.\d%/);
    await screenshot(workbench(), 'transcript profile');

    const row = find('[data-uri$="profile.txt"] .detected-link', /^\d+\s/);
    const line = /^(\d+)/.exec(await row.innerText())![1];
    await row.click({ modifiers: ['ControlOrMeta'] });
    await find('.statusbar-item', `Ln ${line}, Col 1`).waitFor();
    await workbench().page.keyboard.type(' ');
    await expect.poll(figures).not.toContain('%');
    await workbench().page.keyboard.press('Backspace');
    await expect.poll(figures).toContain('%');
    await workbench().command('MIRTOS: Hide Profile');
    await expect.poll(figures).not.toContain('%');
    await workbench().command('View: Join All Editor Groups');
  });

  test('stop at a breakpoint under Debug, and the dialogue is saved as a test that passes', async () => {
    await workbench().openFile('Lamp.Asm');
    const source = fs.readFileSync(path.join(workbench().workspace, 'Lamp.Asm'), 'utf8').split('\n');
    await workbench().goTo(source.findIndex((line) => line.startsWith('LampOn:')) + 2);
    await workbench().command('Debug: Toggle Breakpoint');
    await workbench().openFile('Wrong.transcript');
    await workbench().command('Test: Debug Tests in Current File');
    await find('.debug-top-stack-frame-line').waitFor({ state: 'attached' });
    await screenshot(workbench(), 'transcript debug');
    await workbench().command('Debug: Continue');
    await workbench().command('MIRTOS: Show Emulator Console');
    await expect.poll(() => workbench().terminalText()).toMatch(/0xFF\n>$/);
    await workbench().typeInTerminal('$? 16');
    await expect.poll(() => workbench().terminalText()).toMatch(/0x10\nm>$/);
    await workbench().stopDebugging();

    await workbench().command('MIRTOS: Save Console Dialogue as Test');
    const saved = await acceptProposedFile(workbench(), 'Lamp-2.transcript');
    await find('.tab', 'Lamp-2.transcript').waitFor();
    expect(fs.readFileSync(saved, 'utf8')).toMatch(
      /program: Lamp.Asm.*extension: Lamp.*>LAMP 1\n.*>\? 255\n0xFF\n.*>\$\? 16\n0x10/s,
    );
    expect(await mirtos(['test', saved])).toMatchObject({ status: 0, stderr: '' });
    await find('.activitybar .codicon-test-view-icon').click();
    await testRow('Wrong.transcript (Passed)').waitFor();
    await testRow('Lamp-2.transcript').waitFor();
  });
});
