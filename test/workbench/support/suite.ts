import fs from 'node:fs';
import { afterAll, afterEach, beforeAll } from 'vitest';
import { examplesFolder, projectPath } from '../../../scripts/project';
import type { SessionOptions } from '../../drivers/workbench/session';
import { Workbench } from '../../drivers/workbench/workbench';
import { testedVsix } from './global-setup';

const resultFile = (name: string, extension: string) =>
  projectPath('test-results', `${name.replace(/\W+/g, '-')}.${extension}`);

/** Saves what the window shows as test-results/NAME.png. */
export function screenshot(workbench: Workbench, name: string) {
  return workbench.screenshot(resultFile(name, 'png'));
}

/**
 * Gives the enclosing suite one VS Code with the .vsix installed, on a copy of the examples.
 * A failing test leaves a screenshot, and a log of what took the focus.
 */
export function useWorkbench(options: SessionOptions | (() => SessionOptions) = {}): () => Workbench {
  let workbench: Workbench;
  beforeAll(async () => {
    const chosen = typeof options === 'function' ? options() : options;
    workbench = await Workbench.open({ fixture: examplesFolder, vsix: testedVsix, ...chosen });
  });
  afterEach(async ({ task }) => {
    if (task.result?.state !== 'fail') return;
    await screenshot(workbench, `failed ${task.name}`);
    fs.writeFileSync(resultFile(`failed ${task.name}`, 'txt'), await workbench.focusLog());
  });
  afterAll(() => workbench?.close());
  return () => workbench;
}
