import { perAssembly } from '../../core/analysis';
import type { Assembly, Place, Statement } from '../../core/assembler';
import type { Mcu } from '../../core/avr/chips';
import { cyclesOf } from '../../core/avr/instructions';
import { counted } from '../../core/numbers';

/** A macro's statements belong to the line that calls it. Those of a repeat block stay on their own lines. */
function homeOf({ place, expansion }: Statement): Place {
  let home = place;
  for (let each = expansion; each; each = each.parent) if (each.kind === 'macro') home = each.call;
  return home;
}

const statementsByFile = perAssembly(({ statements }) => {
  const files = new Map<string, Map<number, Statement[]>>();
  for (const statement of statements) {
    const { file, line } = homeOf(statement);
    let lines = files.get(file);
    if (!lines) files.set(file, (lines = new Map()));
    const ofLine = lines.get(line);
    if (ofLine) ofLine.push(statement);
    else lines.set(line, [statement]);
  }
  return files;
});

/** What each line of a file put in FLASH. */
export function statementsByLine(assembly: Assembly, path: string): ReadonlyMap<number, readonly Statement[]> {
  return statementsByFile(assembly).get(path) ?? new Map();
}

export interface Cycles {
  least: number;
  most: number;
}

/** Straight through: a branch may cost its extra cycle, and a skip may pass over the next instruction. */
export function cyclesIn(statements: readonly Statement[], mcu: Mcu): Cycles {
  const instructions = statements.filter((statement) => statement.kind === 'instruction');
  // The cost from the next instruction to the end, and from the one after it.
  let [next, afterNext]: Cycles[] = [{ least: 0, most: 0 }];
  for (let index = instructions.length - 1; index >= 0; index--) {
    const { form } = instructions[index];
    const { min, max } = cyclesOf(form, mcu);
    const cost = { least: min + next.least, most: max + next.most };
    if (form.flow === 'skip' && afterNext) {
      const skipping = min + instructions[index + 1].form.size / 2;
      cost.least = Math.min(cost.least, skipping + afterNext.least);
      cost.most = Math.max(min + next.most, skipping + afterNext.most);
    }
    [next, afterNext] = [cost, next];
  }
  return next;
}

export function formatCycles({ least, most }: Cycles): string {
  return least === most ? counted(least, 'cycle') : `${least}–${most} cycles`;
}
