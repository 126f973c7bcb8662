import { routineCost } from '../../core/analysis';
import type { AsmSymbol, Assembly } from '../../core/assembler';
import { counted } from '../../core/numbers';
import { formatCycles } from '../symbols/line-costs';
import type { Page } from './page';

/** A routine's deepest stack, and its fewest and most cycles. */
export function describeCost(page: Page, assembly: Assembly, label: AsmSymbol): void {
  const cost = routineCost(assembly, label);
  if (!cost) return;
  const { stack, cycles, noStack, noCycles, outside } = cost;
  const bytes = stack === undefined ? undefined : `at most ${counted(stack, 'byte')}, besides its return address`;
  page
    .field('Stack', bytes ?? `not known, since ${noStack}`)
    .field('Time', cycles ? formatCycles({ least: cycles.min, most: cycles.max }) : `not known, since ${noCycles}`)
    .field('Not counted', bytes || cycles ? outside.map((name) => `\`${name}\``).join(', ') : undefined);
}
