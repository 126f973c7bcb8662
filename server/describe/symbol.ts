import type { AsmSymbol, Assembly } from '../../core/assembler';
import { builtInDefinition } from '../../core/mirtos';
import { counted, hex } from '../../core/numbers';
import { hostPaths } from '../../host/files';
import { definitionOf, labelOf, systemRoutineOf, withoutPrefix } from '../symbols/kinds';
import { isBuiltIn } from '../workspace/uris';
import { describeCost } from './cost';
import { describeHardware } from './hardware';
import type { Page } from './page';
import { describeComments, describeRoutine, describeStandIn, originOf } from './routine';
import type { Scope } from './scope';
import { inEveryBase } from './values';

function describeLabel(page: Page, { name, value }: AsmSymbol, label: AsmSymbol, owner: Assembly): void {
  const { memory = 'flash' } = label;
  const lines = [`${label.name}: ; in ${memory.toUpperCase()}`];
  if (value !== undefined) {
    const word = memory === 'flash' && value % 2 === 0 ? ` ; word address ${hex(value / 2, 4)}` : '';
    // The linker's offset for SRAM or EEPROM is no part of the address.
    lines.push(`${name} = ${inEveryBase(memory === 'flash' ? value : value & 0xffff)}${word}`);
  }
  describeComments(page.code(lines.join('\n')), owner, label);
  describeCost(page, owner, label);
}

function describeConstant(page: Page, symbol: AsmSymbol, scope: Scope): void {
  const { name, value, definitions } = symbol;
  const { mcu } = scope.assembly;
  const file = definitionOf(symbol)?.file ?? '';
  const builtIn = isBuiltIn(file);
  page.code(value === undefined ? name : `${name} = ${inEveryBase(value)}`);
  if (!builtIn) describeComments(page, scope.ownerOf(symbol), symbol);
  // A constant of the user's that merely shares a name with a register or a bit is not that register or bit.
  const known = builtInDefinition(name, mcu);
  const isVendors = /^(?:IOM|System)\w+\.Def$/i.test(hostPaths.basename(file));
  const described = (isVendors || known?.value === value) && describeHardware(page, name, mcu, known?.value === value);
  if (builtIn && !described) page.prose(known?.comment);
  if (definitions.length > 1) page.prose(`Set ${counted(definitions.length, 'time')}; this is its last value.`);
  describeStandIn(page, [symbol]);
  if (definitions.length > 0 && file !== scope.assembly.path) {
    const evidence = builtIn && known?.evidence === 'inferred' ? ', inferred' : '';
    page.field('From', originOf(symbol, scope.includes(symbol)) + evidence);
  }
}

export function describeSymbol(page: Page, symbol: AsmSymbol, scope: Scope): void {
  const label = labelOf(symbol);
  const routine = systemRoutineOf(scope.assembly, symbol);
  if (label) describeLabel(page, symbol, label, scope.ownerOf(symbol));
  else if (routine) describeRoutine(page, routine, withoutPrefix(symbol.name), scope);
  else describeConstant(page, symbol, scope);
}
