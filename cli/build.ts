import fs from 'node:fs';
import { build } from '../host/files';
import { ExitStatus } from './exit-status';
import type { ProgramOptions } from './options';
import { buildSummary, formatDiagnostic, reportDiagnostics } from './report';

export interface BuildFlags extends ProgramOptions {
  out?: string;
  summary?: boolean;
}

// Making `process.stdout` loads Node's streams, which would be a tenth of a build's time. So these two do without it.
const STDOUT = 1;

function goesToDevice(): boolean {
  try {
    return fs.fstatSync(STDOUT).isCharacterDevice();
  } catch {
    return false;
  }
}

function print(text: string): void {
  try {
    // Windows's console would take other bytes to be in its own code page.
    if (/^[\n -~]*$/.test(text)) return fs.writeFileSync(STDOUT, `${text}\n`);
  } catch {
    // The console copes with a reader that is slow, or gone.
  }
  console.log(text);
}

export function buildProgram(file: string, { mcu, include, out, summary = goesToDevice() }: BuildFlags): void {
  const { assembly, refusal, written } = build(file, { mcu, includePaths: include, out });
  reportDiagnostics(assembly.diagnostics);
  if (refusal)
    console.error(formatDiagnostic({ place: assembly.standIns[0].place, severity: 'error', message: refusal }));
  if (refusal || !assembly.ok) process.exitCode = ExitStatus.errors;
  else if (summary) print(buildSummary(assembly, written));
}
