import * as vscode from 'vscode';
import { registerDumpRegsLinks } from '../consoles';
import { LANGUAGE_ID } from '../settings';
import { trustedCommand } from '../trusted-command';
import { AdapterProcesses } from './adapter-processes';
import { registerApplyChanges } from './apply-changes';
import { Configurations, OPEN_PROGRAM } from './configurations';
import { DEBUG_TYPE, DebugRuns } from './debug-runs';
import { EditorValues } from './editor-values';
import { EmulatorConsoles } from './emulator-consoles';
import { EntryChoices } from './entry-choices';
import { registerFaultReports } from './fault-reports';
import { registerLaunchCommands } from './launch-commands';
import { followSourceEdits } from './source-edits';
import { Views } from './views';

export function activateDebugging(context: vscode.ExtensionContext): void {
  const adapters = new AdapterProcesses(context.asAbsolutePath('dist/mirtos.js'), () => runs.going.length > 0);
  const runs: DebugRuns = new DebugRuns(adapters);
  const entries = new EntryChoices(context.workspaceState);
  const consoles = new EmulatorConsoles();
  const views = new Views(context, runs);
  const values = new EditorValues(runs);

  runs.onDidStart((run) => {
    for (const event of ['changed', 'mirtos/applied'] as const) run.on(event, () => void values.refresh());
    consoles.attach(run);
    views.attach(run);
  });

  context.subscriptions.push(
    consoles,
    views,
    values,
    adapters,
    registerLaunchCommands(entries),
    registerApplyChanges(runs),
    registerFaultReports(runs),
    registerDumpRegsLinks(),
    trustedCommand('mirtos.addPart', async () => (await import('./circuit-commands')).askAndAddPart(runs.current)),
    trustedCommand('mirtos.exportWaveforms', async () =>
      (await import('./circuit-commands')).exportWaveforms(runs.latest),
    ),
    followSourceEdits(runs, () => void values.sourceEdited()),
    vscode.debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, adapters),
    vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, runs),
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, new Configurations(entries)),
    vscode.debug.registerDebugConfigurationProvider(
      DEBUG_TYPE,
      { provideDebugConfigurations: () => [OPEN_PROGRAM] },
      vscode.DebugConfigurationProviderTriggerKind.Dynamic,
    ),
    vscode.languages.registerInlineValuesProvider(LANGUAGE_ID, values),
    vscode.languages.registerEvaluatableExpressionProvider(LANGUAGE_ID, values),
    vscode.commands.registerCommand('mirtos.showConsole', () => consoles.show(runs.current)),
  );
}
