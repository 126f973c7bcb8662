import path from 'node:path';
import type { Assembly, Diagnostic, Place } from '../core/assembler';
import { CHIPS } from '../core/avr/chips';
import { counted, hex, withThousands } from '../core/numbers';
import { assembleFile } from '../host/files';
import { ExitStatus } from './exit-status';
import type { ProgramOptions } from './options';

/** Relative to the working directory, if the file is inside it. */
export function displayPath(file: string): string {
  const relative = path.isAbsolute(file) ? path.relative(process.cwd(), file) : file;
  return relative === '' || relative.split(path.sep)[0] === '..' ? file : relative;
}

function formatPlace({ file, line, start }: Place): string {
  return `${displayPath(file)}:${line + 1}:${start + 1}`;
}

/** `file:line:column: severity: text`, counting from 1. */
export function formatDiagnostic({ place, severity, message }: Omit<Diagnostic<string>, 'code'>): string {
  return `${formatPlace(place)}: ${severity}: ${message}`;
}

const RELATED_SHOWN = 4;

/** Prints to standard error, with each diagnostic's related places indented under it. */
export function reportDiagnostics(diagnostics: readonly Diagnostic<string>[]): void {
  for (const diagnostic of diagnostics) {
    console.error(formatDiagnostic(diagnostic));
    // The message for another dialect already covers its other lines.
    if (diagnostic.code === 'atmel-syntax' || diagnostic.code === 'c-preprocessor') continue;
    for (const { place, message } of diagnostic.related?.slice(0, RELATED_SHOWN) ?? []) {
      console.error(`  ${formatPlace(place)}: note: ${message}`);
    }
  }
}

const RANGES_SHOWN = 4;

/** The size and the addresses of a program, and the files that hold it. */
export function buildSummary({ path: source, mcu, image }: Assembly, written: readonly string[]): string {
  const size = image.reduce((sum, { bytes }) => sum + bytes.length, 0);
  const ranges = image.map(({ address, bytes }) => `${hex(address, 4)}-${hex(address + bytes.length - 1, 4)}`);
  const rest = ranges.splice(RANGES_SHOWN);
  if (rest.length > 0) ranges.push(`and ${rest.length} more, up to ${rest.at(-1)}`);
  const amount = `${counted(withThousands(size), 'byte')} of FLASH`;
  const names = written.map((file) => path.basename(file)).reverse();
  return (
    `Built ${path.basename(source)} for the ${CHIPS[mcu].name}: ${amount}${size > 0 ? ` at ${ranges.join(', ')}` : ''}.\n` +
    `Wrote ${names.join(', ')} in ${path.dirname(written[0])}`
  );
}

/** Assembles and prints the diagnostics. After an error it sets the exit status, and gives nothing. */
export function assembleOrReport(file: string, { mcu, include }: ProgramOptions): Assembly | undefined {
  const assembly = assembleFile(file, { mcu, includePaths: include });
  reportDiagnostics(assembly.diagnostics);
  if (assembly.ok) return assembly;
  process.exitCode = ExitStatus.errors;
  return undefined;
}
