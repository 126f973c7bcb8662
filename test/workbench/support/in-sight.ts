import type { Locator } from 'playwright-core';
import { expect } from 'vitest';
import type { DebugViews } from '../../drivers/workbench/debugging';

/** Whether all of it is inside its window, and nothing lies over its corners or has cut them off. */
export const isWhollyInSight = (locator: Locator) =>
  locator.evaluate((element) => {
    const { left, top, right, bottom } = element.getBoundingClientRect();
    // The very edge may be under a sash.
    const corners = [document.elementFromPoint(left + 4, top + 3), document.elementFromPoint(right - 4, bottom - 3)];
    return corners.every((found) => element.contains(found));
  });

/** The 32 registers, SP, both sets of flags, the PC and the cycles. */
export async function expectWholeDumpRegs(views: DebugViews) {
  const hidden = async () => {
    const parts = await (await views.inStrip('.line, .flags .bit, .pc .value, .cycles')).all();
    const seen = await Promise.all(parts.map(isWhollyInSight));
    return Promise.all(parts.filter((_, index) => !seen[index]).map((part) => part.textContent()));
  };
  await expect.poll(hidden).toEqual([]);
  expect(await (await views.inStrip('.line [data-cell]')).count()).toBe(32 + 8);
  expect(await (await views.inStrip('.dump')).textContent()).toMatch(/ SP .*08F\w /);
}

/** The line of the yellow arrow is inside its editor, and under nothing that sticks to the top. */
export async function expectStopInSight(views: DebugViews, arrow: Locator, line: RegExp) {
  await expect.poll(() => views.stoppedLine()).toMatch(line);
  const isInside = () =>
    arrow.evaluate((element) => {
      const editor = element.closest('.monaco-editor')!;
      const [box, frame] = [element.getBoundingClientRect(), editor.getBoundingClientRect()];
      return (
        box.top >= frame.top + (editor.querySelector('.sticky-widget')?.clientHeight ?? 0) && box.bottom <= frame.bottom
      );
    });
  await expect.poll(isInside).toBe(true);
}
