import type { RelatedPlace } from '../../core/assembler';
import { counted, hex } from '../../core/numbers';
import { BuildError, loadEmulator, type LoadedEmulator } from '../../debugger/load';
import { ExitStatus } from '../exit-status';
import type { ProgramOptions } from '../options';
import { reportDiagnostics } from '../report';
import { Driver, type Ending } from './driver';
import type { IgnoreFaultOptions } from './ignore-fault';
import { sendKeys, sendPipedBytes, typePipedLines } from './input';
import { checkResultFiles, recordResults, type ResultOptions } from './results';
import { Screen } from './screen';

export interface RunOptions extends ProgramOptions, IgnoreFaultOptions, ResultOptions {
  extension?: string;
  eachMain?: string;
  task?: string[];
  call?: string;
  bare?: boolean;
  start?: string;
  timeout?: number;
  returnLimit?: number;
  clock: string;
  speed?: number;
  flash?: string;
  eeprom?: string;
  circuit?: string;
}

function load(program: string | undefined, options: RunOptions): LoadedEmulator | undefined {
  const { include: includePaths, task: tasks, ignoreFault: ignoreFaults, clock } = options;
  try {
    const loaded = loadEmulator({ ...options, program, includePaths, tasks, ignoreFaults, clockMhz: Number(clock) });
    reportDiagnostics([loaded.assembly, loaded.extraRoutines].flatMap((each) => each?.diagnostics ?? []));
    return loaded;
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    reportDiagnostics(error.assembly.diagnostics);
    process.exitCode = ExitStatus.errors;
    return undefined;
  }
}

/** Names the source line at a FLASH address, and each macro call that led there. */
function reportAt({ statementAt }: LoadedEmulator, address: number, message: string): void {
  const statement = statementAt(address);
  if (!statement) return console.error(`mirtos: error: At ${hex(address, 4)}: ${message}`);
  const related: RelatedPlace[] = [];
  for (let { expansion } = statement; expansion; expansion = expansion.parent) {
    related.push({ place: expansion.call, message: `In ${expansion.name}, used here.` });
  }
  reportDiagnostics([{ code: 'fault', severity: 'error', place: statement.place, message, related }]);
}

function reportEnding(ending: Ending, loaded: LoadedEmulator, { timeout }: RunOptions): void {
  if (ending.kind !== 'fault' && ending.kind !== 'timeout') return;
  process.exitCode = ExitStatus.fault;
  if (ending.kind === 'fault') {
    const { kind, address, message, fatal } = ending.fault;
    const hint = kind === 'unmodelled-routine' && !fatal ? ` To go on, add --ignore-fault ${kind}.` : '';
    return reportAt(loaded, address, message + hint);
  }
  const message = `The run went past --timeout, ${counted(String(timeout), 'emulated second')}.`;
  if (loaded.emulator.location.kind === 'user') reportAt(loaded, loaded.emulator.machine.pc, message);
  else console.error(`mirtos: error: ${message}`);
}

export async function run(program: string | undefined, options: RunOptions): Promise<void> {
  checkResultFiles(options, { 'the program': program, 'the circuit': options.circuit });
  const loaded = load(program, options);
  if (!loaded) return;
  const { emulator } = loaded;
  const writeResults = recordResults(emulator, options);
  const interactive = process.stdin.isTTY;
  const screen = new Screen(emulator);
  const driver = new Driver(emulator, options.speed ?? (interactive ? 1 : Infinity), options.timeout ?? Infinity, () =>
    screen.flush(),
  );
  const quit = new AbortController();
  process.once('SIGINT', () => {
    driver.quit();
    quit.abort();
  });
  try {
    if (interactive)
      screen.message(
        `An emulated ${emulator.machine.chip.name}.${emulator.bare ? '' : ' Type help for the commands.'} Ctrl+C leaves.`,
      );
    const ending = await (interactive
      ? sendKeys(driver, (message) => screen.message(`mirtos: error: ${message}`))
      : emulator.bare
        ? sendPipedBytes(driver)
        : typePipedLines(driver, quit.signal));
    screen.endLine();
    reportEnding(ending, loaded, options);
  } finally {
    screen.endLine();
    process.stdin.destroy();
    writeResults();
  }
}
