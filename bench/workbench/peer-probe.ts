// In a window of its own, since the first file to be opened costs VS Code the most.
import { beside, report, timeToDiagnostics } from './timing';

export async function run(): Promise<void> {
  report({ diagnostics: await timeToDiagnostics('bench.peer', beside('programs/Slip.peer')) });
}
