import { expect, test } from 'vitest';
import { runUnderCodeServer } from '../drivers/extension-host';
import { describeWith } from '../support/tools';

describeWith(['chromium'], 'the extension-host suite', () => {
  test.each(['newest', 'oldest'] as const)('passes on the %s VS Code', { timeout: 600_000 }, async (edition) => {
    const { passed, failed } = await runUnderCodeServer(edition);
    expect(failed).toEqual([]);
    expect(passed).not.toEqual([]);
  });
});
