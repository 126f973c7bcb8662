import type { Locator } from 'playwright-core';
import type { Workbench } from './workbench';

/** A common laptop's screen, which the debugger is designed to fit. */
export const LAPTOP = { width: 1366, height: 768 };

/** The debugger's views, as a user sees them. */
export class DebugViews {
  constructor(private readonly workbench: () => Workbench) {}

  /** In the strip under the source. */
  async inStrip(selector: string): Promise<Locator> {
    return (await this.workbench().inWebview('#dump-regs')).locator(selector);
  }

  /** In the other tab, which is beside the source where there is room. */
  async beside(selector: string): Promise<Locator> {
    return (await this.workbench().inWebview('#views')).locator(selector);
  }

  async texts(selector: string): Promise<string[]> {
    return (await this.beside(selector)).allTextContents();
  }

  async state(): Promise<string | null> {
    return (await this.inStrip('.state')).textContent();
  }

  /** The row of values in DumpRegs. */
  async registers(): Promise<string> {
    return (await (await this.inStrip('.line')).allTextContents())[2] ?? '';
  }

  async select(view: 'Board' | 'Watch' | 'Memory'): Promise<void> {
    await (await this.beside(`[role=tab]:text("${view}")`)).click();
  }

  async goTo(place: string): Promise<void> {
    await this.select('Memory');
    const box = await this.beside('[role=combobox]');
    await box.fill(place);
    await box.press('Enter');
  }

  /** The whole rows that the memory view has in sight. */
  async memoryRows(): Promise<string[]> {
    return (await this.beside('.scroller')).evaluate((scroller) => {
      const { top, bottom } = scroller.getBoundingClientRect();
      return [...scroller.querySelectorAll('.line')]
        .filter((line) => line.getBoundingClientRect().top >= top && line.getBoundingClientRect().bottom <= bottom)
        .map((line) => line.textContent);
    });
  }

  /** How much of the source the first editor shows. */
  async sourceSize(): Promise<{ columns: number; lines: number }> {
    const { page } = this.workbench();
    return page
      .locator('.editor-instance .monaco-editor')
      .first()
      .evaluate((editor) => {
        const box = (selector: string): Record<string, number> =>
          editor.querySelector(selector).getBoundingClientRect();
        const word = [...editor.querySelectorAll('.view-line span span')].find((span) =>
          /^[A-Z]+$/.test(span.textContent),
        );
        const width = box('.scrollbar.vertical').left - box('.editor-scrollable').left - box('.minimap').width;
        return {
          columns: Math.floor((width * word.textContent.length) / word.getBoundingClientRect().width),
          lines: Math.floor(editor.clientHeight / box('.view-line').height),
        };
      });
  }

  /** The source line that the yellow arrow is on, with single spaces and none of VS Code's marks. */
  async stoppedLine(): Promise<string | undefined> {
    return this.workbench()
      .page.locator('body')
      .evaluate((body) => {
        const top = body.querySelector('.debug-top-stack-frame-line')?.getBoundingClientRect().top;
        const line = [...body.querySelectorAll('.view-line')].find((each) => each.getBoundingClientRect().top === top);
        return line?.textContent.replace(/[^!-~]+/g, ' ').trim();
      });
  }

  /** Each line that has values beside it, from the top, as `CODE | VALUES`. */
  async inlineValues(): Promise<string[]> {
    return this.workbench()
      .page.locator('body')
      .evaluate((body) =>
        [...body.querySelectorAll('.editor-instance .view-line')]
          .sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
          .flatMap((line) =>
            [...line.querySelectorAll('span')]
              .map((span) => body.ownerDocument.defaultView.getComputedStyle(span, '::after').content)
              .filter((content) => content !== 'none')
              .map(
                (content) =>
                  `${line.textContent
                    .replace(/;.*/, '')
                    .replace(/[^!-~]+/g, ' ')
                    .trim()} | ${content.slice(1, -1).replaceAll('\u00a0', ' ')}`,
              ),
          ),
      );
  }
}

/** The README's first steps, up to the stop that its picture shows. */
export async function stopInLamp(workbench: Workbench): Promise<void> {
  const { page } = workbench;
  await workbench.openFile('Lamp.Asm');
  await workbench.goToText('Lamp.Asm', 'MOVW');
  await page.keyboard.press('F9');
  await page.keyboard.press('F5');
  await page.locator('.terminal-wrapper.active .xterm-rows', { hasText: /Extension\sLamp[^]*>/ }).waitFor();
  await workbench.typeInTerminal('lamp 1');
  await page.locator('.debug-top-stack-frame-line').first().waitFor();
  await workbench.inWebview('[data-state=paused] #dump-regs');
}
