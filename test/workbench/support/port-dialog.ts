import type { Workbench } from '../../drivers/workbench/workbench';

/** Answers Select Serial Port with a port that it does not list. */
export async function namePort(workbench: Workbench, name: string) {
  const { page } = workbench;
  await page.locator('.quick-input-title', { hasText: 'Serial Port' }).waitFor();
  // The list is shown only on a computer that has ports.
  if (!(await page.getByText('No port was found').isVisible())) await workbench.pick('Another port');
  await page.locator('.quick-input-message', { hasText: /Name one.*remote window/ }).waitFor();
  await workbench.answer(name);
}
