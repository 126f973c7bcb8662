import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { Locator, Page } from 'playwright-core';
import { type Session, type SessionOptions, startSession } from './session';

/** Does in VS Code what a user does, by keyboard and mouse. */
export class Workbench {
  readonly page: Page;
  readonly workspace: string;

  private constructor(readonly session: Session) {
    this.page = session.page;
    this.workspace = session.workspace;
  }

  static async open(options: SessionOptions): Promise<Workbench> {
    const session = await startSession(options);
    await session.load();
    await session.page.locator('.explorer-folders-view').waitFor();
    return new Workbench(session);
  }

  /** Runs a command by its title in the Command Palette. */
  async command(title: string): Promise<void> {
    await this.searchPalette(`>${title}`, title);
  }

  async openFile(name: string): Promise<void> {
    const baseName = name.slice(name.lastIndexOf('/') + 1);
    await this.searchPalette(name, baseName);
    await this.page
      .locator(`.editor-instance .monaco-editor.focused[data-uri$="${encodeURIComponent(baseName)}"]`)
      .waitFor();
  }

  /** Puts the cursor at a 1-based place in the active editor. */
  async goTo(line: number, column = 1): Promise<void> {
    await this.searchPalette(`:${line}:${column}`, `line ${line}`);
    await this.page.locator('.editor-instance .monaco-editor.focused').waitFor();
  }

  /** Puts the cursor before the first `text` in the saved file `name`, which the active editor shows. */
  async goToText(name: string, text: string): Promise<void> {
    const lines = fs.readFileSync(path.join(this.workspace, name), 'utf8').split('\n');
    const index = lines.findIndex((line) => line.includes(text));
    if (index < 0) throw new Error(`${name} does not hold ${text}.`);
    await this.goTo(index + 1, lines[index].indexOf(text) + 1);
  }

  /** The newest VS Code opens with its Chat there. */
  async toggleSecondarySideBar(): Promise<void> {
    const bar = this.page.locator('.part.auxiliarybar');
    const state = (await bar.isVisible()) ? 'hidden' : 'visible';
    await this.command('View: Toggle Secondary Side Bar Visibility');
    await bar.waitFor({ state });
  }

  /** Clicks an item of the quick pick that is showing. */
  async pick(text: string): Promise<void> {
    await this.quickPickRow(text).click();
  }

  /** Types into the input box that is showing, and accepts. */
  async answer(text: string): Promise<void> {
    await this.setQuickInput(text);
    await this.quickInput().press('Enter');
  }

  /** Sends no keystrokes: they would edit the source if an editor took the focus just then. */
  async setQuickInput(text: string, timeout?: number): Promise<void> {
    await this.quickInput().evaluate(
      (input: EventTarget & { value: string }, value) => {
        input.value = value;
        input.dispatchEvent(new Event('input'));
      },
      text,
      { timeout },
    );
  }

  /** Returns once the run is over. Its end moves the focus, which would close the next palette. */
  async stopDebugging(): Promise<void> {
    await this.command('Debug: Stop');
    await this.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
  }

  /** Opens the hover at the cursor, again and again until it holds `expected`, and returns its text. */
  async hover(expected: string): Promise<string> {
    const hover = this.page.locator('.monaco-hover:visible', { hasText: expected }).first();
    return retry(async (timeout) => {
      await this.page.keyboard.press('Escape');
      await this.command('Show or Focus Hover');
      // One step, because VS Code closes a hover when the text under it is coloured again.
      return hover.innerText({ timeout });
    });
  }

  /** The visible rows of the terminal that is showing. */
  async terminalText(): Promise<string> {
    const rows = await this.page.locator('.terminal-wrapper.active .xterm-rows > div').allInnerTexts();
    return rows
      .map((row) => row.replaceAll('\u00a0', ' ').trimEnd())
      .join('\n')
      .trimEnd();
  }

  async typeInTerminal(line: string): Promise<void> {
    await this.page.locator('.terminal-wrapper.active .xterm-helper-textarea').focus();
    await this.page.keyboard.type(`${line}\n`);
  }

  /** All at once, as the clipboard delivers it. */
  async pasteInTerminal(text: string): Promise<void> {
    await this.page.locator('.terminal-wrapper.active .xterm-helper-textarea').evaluate((input, pasted) => {
      const { ClipboardEvent, DataTransfer } = input.ownerDocument.defaultView;
      const clipboardData = new DataTransfer();
      clipboardData.setData('text/plain', pasted);
      input.dispatchEvent(new ClipboardEvent('paste', { clipboardData }));
    }, text);
  }

  async typeInDebugConsole(line: string): Promise<void> {
    await this.command('Focus on Debug Console View');
    await this.page.locator('.repl-input-wrapper .monaco-editor.focused').waitFor();
    await this.page.keyboard.insertText(line);
    await this.page.keyboard.press('Enter');
  }

  /** The first element matching `selector` in any webview, once there is one. */
  async inWebview(selector: string): Promise<Locator> {
    for (const deadline = Date.now() + 60_000; Date.now() < deadline; await this.page.waitForTimeout(200)) {
      const [, ...frames] = this.page.frames();
      const searches = frames.map(async (frame) => {
        if ((await frame.locator(selector).count()) === 0) throw new Error('Not in this frame.');
        return frame.locator(selector);
      });
      // A frame that is going away can fail to answer, or never answer.
      const search = Promise.any(searches).catch(() => undefined);
      const found = await Promise.race([search, delay(5000, undefined, { ref: false })]);
      if (found) return found.first();
    }
    throw new Error(`No webview shows ${selector}.`);
  }

  /** VS Code shows only three notifications in 800 ms. Unlike a person, a script can start its next action within that. */
  async outlastNotificationLimit(): Promise<void> {
    await this.page.waitForTimeout(850);
  }

  notification(text: string): Locator {
    return this.page.locator('.notification-list-item', { hasText: text }).first();
  }

  async screenshot(file: string): Promise<void> {
    await this.page.screenshot({ path: file, animations: 'disabled' });
  }

  /** The latest moves of the focus, each with its time and the calls that led to it. */
  async focusLog(): Promise<string> {
    return (await this.page.evaluate<string[]>('window.focusLog')).join('\n');
  }

  async close(): Promise<void> {
    await this.session.stop();
  }

  private quickInput(): Locator {
    return this.page.locator('.quick-input-widget:visible input[type=text]');
  }

  private quickPickRow(text: string): Locator {
    return this.page.locator('.quick-input-widget:visible .monaco-list-row', { hasText: text }).first();
  }

  private async searchPalette(query: string, row: string): Promise<void> {
    const exact = this.page.locator('.quick-input-widget:visible .label-name').getByText(row, { exact: true });
    // The palette lists what was known when it opened, and closes if anything takes the focus.
    await retry(async (timeout) => {
      if (await this.quickInput().isVisible()) await this.page.keyboard.press('Escape');
      await this.page.keyboard.press('F1');
      await this.setQuickInput(query, timeout);
      await this.quickPickRow(row).waitFor({ timeout });
      await ((await exact.count()) > 0 ? exact.first() : this.quickPickRow(row)).click({ timeout, noWaitAfter: true });
    });
  }
}

async function retry<Result>(attempt: (timeout: number) => Promise<Result>): Promise<Result> {
  for (let triesLeft = 20; ; triesLeft--) {
    try {
      return await attempt(3000);
    } catch (error) {
      if (triesLeft === 0) throw error;
    }
  }
}
