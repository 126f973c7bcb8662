import type { Expansion, Place } from '../../core/assembler';
import { targetOf } from '../../core/avr/instructions';
import { counted } from '../../core/numbers';
import type { Measurement } from './measurement';

export interface LineCoverage {
  /** From 0. */
  readonly line: number;
  executions: number;
  /** One for each branch or skip that the line gives: a macro's line gives one for each use. */
  readonly branches: { taken: number; notTaken: number }[];
}

/** By file, in line order. */
export type Coverage = ReadonlyMap<string, readonly LineCoverage[]>;

/** Adds up the runs. A line that only some chips assemble counts once any has assembled it. */
export function coverageOf(measurements: readonly Measurement[]): Coverage {
  const files = new Map<string, Map<number, LineCoverage>>();
  const entryAt = ({ file, line }: Place): LineCoverage => {
    const lines = files.get(file) ?? new Map<number, LineCoverage>();
    const entry = lines.get(line) ?? { line, executions: 0, branches: [] };
    files.set(file, lines.set(line, entry));
    return entry;
  };
  for (const { instructions } of measurements) {
    const branchesSeen = new Map<LineCoverage, number>();
    const macroStarts = new Map<Expansion, number>();
    for (const { statement, executions, taken } of instructions) {
      const entry = entryAt(statement.place);
      entry.executions += executions;
      // A macro call has run as often as its first instruction, less the times that it looped back there.
      for (let use = statement.expansion; use; use = use.parent) {
        if (use.kind !== 'macro') continue;
        if (!macroStarts.has(use)) {
          macroStarts.set(use, statement.address);
          entryAt(use.call).executions += executions;
        }
        if (targetOf(statement) !== macroStarts.get(use)) continue;
        entryAt(use.call).executions -= statement.form.flow === 'branch' ? taken : executions;
      }
      if (statement.form.flow !== 'branch' && statement.form.flow !== 'skip') continue;
      const index = branchesSeen.get(entry) ?? 0;
      branchesSeen.set(entry, index + 1);
      const branch = (entry.branches[index] ??= { taken: 0, notTaken: 0 });
      branch.taken += taken;
      branch.notTaken += executions - taken;
    }
  }
  return new Map([...files].map(([file, lines]) => [file, [...lines.values()].sort((a, b) => a.line - b.line)]));
}

function totalsOf(lines: readonly LineCoverage[]): { lines: number; linesHit: number; ways: number; waysHit: number } {
  const ways = lines.flatMap(({ branches }) => branches.flatMap(({ taken, notTaken }) => [taken, notTaken]));
  const linesHit = lines.filter(({ executions }) => executions > 0).length;
  return { lines: lines.length, linesHit, ways: ways.length, waysHit: ways.filter((count) => count > 0).length };
}

export function summarizeCoverage(lines: readonly LineCoverage[]): string {
  const totals = totalsOf(lines);
  return `${totals.linesHit} of ${counted(totals.lines, 'line')}, ${totals.waysHit} of ${counted(totals.ways, 'branch', 'branches')}`;
}

export function formatLcov(coverage: Coverage): string {
  const records = [...coverage].flatMap(([file, lines]) => {
    const totals = totalsOf(lines);
    const branchRecords = lines.flatMap(({ line, executions, branches }) =>
      branches.flatMap(({ taken, notTaken }, block) =>
        [taken, notTaken].map((count, way) => `BRDA:${line + 1},${block},${way},${executions > 0 ? count : '-'}`),
      ),
    );
    return [
      'TN:',
      `SF:${file}`,
      ...branchRecords,
      `BRF:${totals.ways}`,
      `BRH:${totals.waysHit}`,
      ...lines.map(({ line, executions }) => `DA:${line + 1},${executions}`),
      `LF:${totals.lines}`,
      `LH:${totals.linesHit}`,
      'end_of_record',
    ];
  });
  return records.map((record) => `${record}\n`).join('');
}
