import * as vscode from 'vscode';
import { trustedCommand } from '../trusted-command';
import { ProfileView } from './profile-view';
import { TestTree } from './test-tree';

const { Run, Debug, Coverage } = vscode.TestRunProfileKind;

/** What needs the emulator is loaded when it is first used. */
export function activateTesting(context: vscode.ExtensionContext): void {
  const controller = vscode.tests.createTestController('mirtos', 'MIRTOS Transcripts');
  const tree = new TestTree(controller);
  const profiles = new ProfileView();
  const runTests = async (request: vscode.TestRunRequest): Promise<void> => {
    await tree.discovered;
    await (await import('./run-tests')).runTests(controller, request);
  };
  controller.createRunProfile('Run', Run, runTests, true);
  controller.createRunProfile('Debug', Debug, runTests, true);
  controller.createRunProfile('Coverage', Coverage, runTests, true).loadDetailedCoverage = async (_, file) =>
    (await import('./coverage')).coverageDetails(file);
  context.subscriptions.push(
    controller,
    tree,
    profiles,
    trustedCommand('mirtos.saveConsoleAsTest', async () => (await import('./save-dialogue')).saveConsoleAsTest()),
    trustedCommand('mirtos.profile', async (file) => (await import('./commands')).profileTranscript(profiles, file)),
    trustedCommand('mirtos.updateTranscript', async (file) => (await import('./commands')).updateExpectedText(file)),
  );
}
