import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { lines } from '../support/editor';
import { describeWith } from '../support/tools';
import { screenshot, useWorkbench } from './support/suite';

const PINS = lines('PROCESSOR = 328', '', '.ORG 0x1000', 'Main:', '   ', '   RET').replaceAll('\n', '\r\n');

describeWith(['chromium'], 'drop-ins in VS Code', () => {
  const workbench = useWorkbench({ fixture: undefined, files: { 'Pins.Asm': PINS } });
  const find = (selector, hasText?) => workbench().page.locator(selector, { hasText });
  const press = (keys) => workbench().page.keyboard.press(keys);
  const type = (text) => workbench().page.keyboard.type(text, { delay: 30 });
  const saved = (name) => () => fs.readFileSync(path.join(workbench().workspace, name), 'utf8');
  const shown = (text) => find('.editor-instance .view-line', text).first().waitFor();
  const problems = async () => (await find('#status\\.problems').innerText()).match(/\d+/g)!.slice(0, 2).map(Number);

  async function insertTimer(period, choice) {
    await workbench().command('MIRTOS: Insert Timer');
    await find('.quick-input-message', 'The period').waitFor();
    await workbench().answer(period);
    await workbench().pick(choice);
  }

  test('a chosen word gives a drop-in with its own columns, its tab stops and its includes', async () => {
    await workbench().openFile('Pins.Asm');
    await find('[id$="mirtos.chip"]').waitFor();
    await workbench().goTo(5, 4);
    await type('delay');
    await find('.suggest-widget.visible .monaco-list-row', 'drop-in').first().waitFor();
    await press('ArrowDown');
    await screenshot(workbench(), 'drop-ins-offered');
    await press('Enter');
    await shown('Pause:');
    await type('250');
    await screenshot(workbench(), 'drop-ins-inserted');
    await expect
      .poll(saved('Pins.Asm'))
      .toMatch(/Addresses328[^]*Main:\r\n {3};.*\r\n {3}CALL [^]*\nPause:\r\n {3}MOVW [^]*lo8\(250\)[^]*hi8\(250\)/);
    await press('Escape');
  });

  test('a snippet of snippets/ is fitted too, even from the middle of a statement', async () => {
    await workbench().goToText('Pins.Asm', 'ET\r');
    await workbench().command('Snippets: Insert Snippet');
    await find('.quick-input-widget:visible input[placeholder*=snippet]').waitFor();
    await workbench().setQuickInput('Waits for some');
    await workbench().pick('delay');
    await shown('Pause2:');
    await type('75');
    await expect.poll(saved('Pins.Asm')).toMatch(/\nPause2:[^]*lo8\(75\)[^]*hi8\(75\)[^]*APause2\r\n\s+RET\r\n$/);
    expect(saved('Pins.Asm')()).not.toMatch(/Drop-in|[^\r]\n/);
    await expect.poll(problems).toEqual([0, 0]);
  });

  test('a timer in a new task has bytes of its own, and the task calls it by the name that is typed', async () => {
    await workbench().command('MIRTOS: New MIRTOS Program');
    await workbench().pick('Timed task');
    await workbench().pick('ATmega328P');
    await find('.quick-input-message', 'The name of the file').waitFor();
    await workbench().answer('Two');
    await find('.monaco-editor.focused[data-uri$="Two.Asm"]').waitFor();
    await insertTimer('2000ms', 'Repeating');
    await shown('TickPeriod');
    await screenshot(workbench(), 'drop-ins-timer');
    await type('Slow');
    await expect
      .poll(saved('Two.Asm'))
      .toMatch(/\nBlink:\n {3}CALL +ASlow [^]*RET\n\nSlowPeriod = 2 .*\nSlowTime += 2 /);
    await press('Escape');
    await expect.poll(problems).toEqual([0, 0]);
  });

  test('Insert Drop-in takes the timer that Insert Timer then leaves out, and one Undo removes it', async () => {
    const before = saved('Two.Asm')();
    await workbench().goToText('Two.Asm', 'PINB, 5');
    await workbench().command('MIRTOS: Insert Drop-in');
    await find('.quick-input-title', 'Insert Drop-in').waitFor();
    await workbench().setQuickInput('dim');
    await workbench().pick('PWM');
    await expect.poll(saved('Two.Asm')).toMatch(/toggles it\n.*PWM from Timer1/);
    await workbench().command('MIRTOS: Insert Timer');
    await find('.quick-input-message', 'The period').waitFor();
    await workbench().answer('500 us');
    await expect.poll(() => find('.quick-input-list').innerText()).toContain('Timer2');
    expect(await find('.quick-input-list').innerText()).not.toContain('Timer1');
    await press('Escape');
    await find('.editor-instance .monaco-editor.focused').waitFor();
    await press('Control+z');
    await expect.poll(saved('Two.Asm')).toBe(before);
  });
});
