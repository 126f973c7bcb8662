import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { newProgramText, PROGRAM_KINDS } from '../../core/dropins';
import { examplesFolder } from '../../scripts/project';
import { lines } from '../support/editor';
import { describeWith } from '../support/tools';
import { screenshot, useWorkbench } from './support/suite';

/** How long Enter waits for the list after a label's name. The list can take a second to open, and may never. */
const LIST_MS = 2000;
const START = lines('.INCLUDE "IOM328P.Def"', '.INCLUDE "Addresses328.Def"', '.ORG 0x1000', 'Main:');

const example = (name) => [path.basename(name), fs.readFileSync(path.join(examplesFolder, name), 'utf8')];
const TEXTS = [
  ...['Hello.Asm', 'Blink.Asm', 'Lamp.Asm', 'pump/Pump.Asm', 'Preamble.Def'].map(example),
  ...PROGRAM_KINDS.map((kind, index) => {
    const text = newProgramText(kind, `New${index}`, 328);
    // They all start alike.
    return [`New${index}.Asm`, index === 0 ? text : text.slice(text.indexOf('.ORG'))];
  }),
];

const files = {
  ...Object.fromEntries(TEXTS.map(([name]) => [`typed/Typed${name}`, ''])),
  'typed/Preamble.Def': example('Preamble.Def')[1],
  'Traps.Asm': `${START}ANextOne = 0\nCounter = 0\n`,
  'Pairs.Asm': '',
  'Indent.Asm': START.trimEnd(),
  'Choose.Asm': START,
  'Words.transcript': lines('; lamplighter'),
};

describeWith(['chromium'], 'typing in VS Code as it comes', () => {
  const workbench = useWorkbench({ fixture: undefined, files });
  const keyboard = () => workbench().page.keyboard;
  const list = () => workbench().page.locator('.suggest-widget.visible .monaco-list-row');
  const saved = (name) => () => fs.readFileSync(path.join(workbench().workspace, name), 'utf8');

  async function open(name) {
    await workbench().openFile(name);
    if (!name.endsWith('.transcript')) await workbench().page.locator('[id$="mirtos.chip"]').waitFor();
    await keyboard().press('Control+End');
  }

  /** VS Code may not open the list for a word that is begun while it waits for that of the word before. */
  async function typeLastWord(line) {
    const start = line.lastIndexOf(' ') + 1;
    if (start > 0) await keyboard().insertText(line.slice(0, start));
    await keyboard().type(line.slice(start));
  }

  /** The text's own indentation replaces that which Enter gives. Says how often Enter met the list. */
  async function typeLines(text) {
    let met = 0;
    for (const line of text.trimEnd().split('\n')) {
      // To save time, runs of spaces go in at once, and so do comments with no quote or bracket.
      for (const [index, part] of line.split(/( {2,}|;[^'"(]*$)/).entries())
        if (part !== '') await (index % 2 === 0 ? keyboard().type(part) : keyboard().insertText(part));
      if (/^[^;]* A[A-Z]\w+$/.test(line)) {
        const shown = list().first().waitFor({ timeout: LIST_MS });
        met += await shown.then(() => 1).catch(() => 0);
      }
      await keyboard().press('Enter');
      if (/^ |:$|^\.(IF|ELSE)/.test(line)) await keyboard().press('Shift+Home');
    }
    await keyboard().press('Delete');
    return met;
  }

  test('Enter indents below a label, and keeps the indentation', async () => {
    await open('Indent.Asm');
    // VS Code indents only once it has coloured the line.
    await workbench().page.locator('.editor-instance .view-line span span:not(.mtk1)', { hasText: 'Main' }).waitFor();
    await keyboard().type('\nNOP\nRET');
    await expect.poll(saved('Indent.Asm'), { timeout: 8000 }).toBe(`${START}   NOP\n   RET`);
  });

  test('Enter and Tab leave a word as it is while the list is showing', async () => {
    await open('Traps.Asm');
    const firsts = {
      'BRNE Mai': /^AMain/,
      'RJMP ANext': /^ANextOne/,
      'CALL PrintNew': /^APrintNewLine/,
      'CALL AtoD': /^A\w+AtoDValue/,
      'LDI R24, Count': /^Counter/,
      dela: /^delay/,
      RE: /^RET/,
    };
    const traps = Object.keys(firsts);
    for (const [line, first] of Object.entries(firsts)) {
      await typeLastWord(line);
      await expect.poll(async () => (await list().allInnerTexts())[0]).toMatch(first);
      if (line.includes(' '))
        expect(await list().locator('.codicon-symbol-snippet, .codicon-symbol-module').count()).toBe(0);
      if (line === traps.at(-1))
        await keyboard()
          .press('Tab')
          .then(() => keyboard().type(';'));
      await keyboard().press('Enter');
    }
    await expect.poll(saved('Traps.Asm')).toBe(`${files['Traps.Asm']}${traps.join('\n')} ;\n`);
  });

  test('quotes, brackets and comments are not closed for the user', async () => {
    await open('Pairs.Asm');
    const text = lines(
      `CPI R24, '('`,
      `CPI R24, '"' ; It's a "quote`,
      '.STRING "a \\" (b"',
      'LDI R24, (1 << 2) | lo8(-(3))',
      '/* One line */',
      '/*',
      'Two',
      '*/',
      'BRNE Done',
    );
    await typeLines(text);
    await expect.poll(saved('Pairs.Asm')).toBe(text);
  });

  test('a transcript’s line is not completed by Enter', async () => {
    await open('Words.transcript');
    await keyboard().type('lamp', { delay: 100 });
    await list().first().waitFor();
    await keyboard().press('Enter');
    await expect.poll(saved('Words.transcript')).toBe(lines('; lamplighter', 'lamp'));
  });

  test('Down chooses a suggestion, and Enter or Tab then takes it', async () => {
    await open('Choose.Asm');
    for (const [typed, first, key] of [
      ['CALL PrintNew', 'APrintNewLine', 'Enter'],
      ['RJMP Mai', 'AMain', 'Tab'],
    ]) {
      await typeLastWord(typed);
      await expect.poll(async () => (await list().allInnerTexts())[0]).toContain(first);
      await keyboard().press('ArrowDown');
      await screenshot(workbench(), 'typing-chosen');
      await keyboard().press(key);
      await keyboard().press('Enter');
    }
    await expect.poll(saved('Choose.Asm')).toBe(START + lines('CALL APrintNewLine', 'RJMP AMain'));
  });

  let listsMet = 0;
  // The longest has a thousand keys, each of which is slow on a busy machine.
  test.each(TEXTS)('%s, key by key', { timeout: 600_000 }, async (name, text) => {
    await open(`Typed${name}`);
    listsMet += await typeLines(text);
    await expect.poll(saved(`typed/Typed${name}`)).toBe(text);
  });

  test('Enter met the list in those', () => expect(listsMet).toBeGreaterThan(0));
});
