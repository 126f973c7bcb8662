import { CHIPS } from '../../core/avr/chips';
import { counted, hex, withThousands } from '../../core/numbers';
import type { Measurement } from './measurement';
import { routinesRun } from './routine-calls';
import type { SourceLine } from './types';

const SHOWN_LINES = 20;

interface Row {
  cycles: number;
  readonly count: number;
  readonly what: string;
  readonly source?: SourceLine;
}

/** A line of the profile's text. One that is about a place in the program ends in `link`, which names it. */
export interface ProfileLine {
  readonly text: string;
  readonly link?: SourceLine & { readonly text: string };
}

/** What a line of the program, or the routine that starts at it, has cost. */
export interface LineCost extends SourceLine {
  readonly cycles: number;
  /** Of all cycles, from 0 to 1. */
  readonly share: number;
  /** Absent for a routine. */
  readonly runs?: number;
}

function routineRows(measurement: Measurement): Row[] {
  const starts = routinesRun(measurement);
  const rows: Row[] = [];
  for (const { statement, executions, cycles } of measurement.instructions) {
    const { name, source, calls = executions } = starts.get(statement.address) ?? {};
    if (name || rows.length === 0) {
      rows.push({
        cycles: 0,
        count: calls,
        what: name ?? hex(statement.address, 4),
        source,
      });
    }
    rows.at(-1)!.cycles += cycles;
  }
  for (const [name, { calls, cycles }] of measurement.systemCalls)
    rows.push({ cycles, count: calls, what: `${name} (MIRTOS)` });
  return rows;
}

function lineRows({ assembly, instructions }: Measurement, nameOf: (file: string) => string): Row[] {
  const sources = new Map(assembly.files.map(({ path, lines }) => [path, lines]));
  const rows = new Map<string, Required<Row>>();
  for (const { statement, executions, cycles } of instructions) {
    const { file, line, start, end } = statement.place;
    const name = nameOf(file);
    const place = name ? `${name}:${line + 1}` : String(line + 1).padStart(String(sources.get(file)?.length).length);
    const code = sources.get(file)?.[line].slice(start, end).replace(/\s+/g, ' ');
    const row = rows.get(place) ?? { cycles: 0, count: 0, what: `${place}  ${code}`, source: { file, line } };
    rows.set(place, { ...row, cycles: row.cycles + cycles, count: row.count + executions });
  }
  return [...rows.values()];
}

function totalOf(routines: readonly Row[]): number {
  return routines.reduce((sum, { cycles }) => sum + cycles, 0);
}

export function formatShare(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

function table(rows: Row[], total: number, [countTitle, title]: [string, string], limit = Infinity): ProfileLine[] {
  const used = rows.filter(({ cycles }) => cycles > 0).sort((a, b) => b.cycles - a.cycles);
  const widthOf = (heading: string, field: 'cycles' | 'count'): number =>
    used.reduce((most, row) => Math.max(most, withThousands(row[field]).length), heading.length);
  const [cyclesWidth, countWidth] = [widthOf('Cycles', 'cycles'), widthOf(countTitle, 'count')];
  const columns = (cycles: string, share: string, count: string, what: string): string =>
    `${cycles.padStart(cyclesWidth)} ${share.padStart(6)} ${count.padStart(countWidth)}  ${what}`;
  return [
    { text: columns('Cycles', 'Share', countTitle, title) },
    ...used.slice(0, limit).map(({ cycles, count, what, source }) => ({
      text: columns(withThousands(cycles), formatShare(cycles / total), withThousands(count), what),
      link: source && { file: source.file, line: source.line, text: what },
    })),
    ...(used.length > limit ? [{ text: columns('', '', '', `and ${used.length - limit} more`) }] : []),
  ];
}

/** Cycles by routine (its own, not its callees') and by line, and the deepest stack. A file's name may be empty. */
export function profileLines(
  measurement: Measurement,
  nameOf: (file: string) => string,
  lineLimit = SHOWN_LINES,
): ProfileLine[] {
  const { assembly, lowestStackPointer, systemCalls, seconds } = measurement;
  const routines = routineRows(measurement);
  const total = totalOf(routines);
  const { name, sramEnd } = CHIPS[assembly.mcu];
  const summary = [
    `${counted(withThousands(total), 'cycle')} in ${seconds.toFixed(3)} emulated s on the ${name}.`,
    `Deepest stack: ${counted(sramEnd - lowestStackPointer, 'byte')} (SP ${hex(lowestStackPointer, 4)}).`,
    ...(systemCalls.size > 0 ? ['The cycles and the stack of MIRTOS routines are the model’s, not a board’s.'] : []),
    '',
  ];
  return [
    ...summary.map((text) => ({ text })),
    ...table(routines, total, ['Calls', 'Routine']),
    { text: '' },
    ...table(lineRows(measurement, nameOf), total, ['Runs', 'Line'], lineLimit),
  ];
}

/** The lines that ran, one cost for each. A label has its routine's, unless an instruction shares its line. */
export function lineCosts(measurement: Measurement): LineCost[] {
  const routines = routineRows(measurement);
  const total = totalOf(routines);
  const costs = new Map<string, LineCost>();
  const add = ({ cycles, source }: Row, runs?: number): void => {
    if (!source || cycles === 0) return;
    const { file, line } = source;
    costs.set(`${line} ${file}`, { file, line, cycles, share: cycles / total, runs });
  };
  for (const row of routines) add(row);
  for (const row of lineRows(measurement, String)) add(row, row.count);
  return [...costs.values()];
}
