import { projectPath } from '../../../scripts/project';
import { tools } from '../../../scripts/tools';
import { packVsix } from '../../../scripts/vsix';
import { ensureCodeServer } from '../../drivers/workbench/install';

export const testedVsix = projectPath('test-results', 'mirtos.vsix');

export function setup() {
  if (!tools.chromium.find()) return;
  ensureCodeServer('newest');
  ensureCodeServer('oldest');
  packVsix(testedVsix);
}
