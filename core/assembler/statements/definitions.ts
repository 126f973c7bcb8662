import { Problem, quoted } from '../diagnostics/reporter';
import type { Pass } from '../pass/pass';
import type { Fragment } from '../pass/sections';
import type { SymbolEntry } from '../pass/symbols';
import type { AssignmentKind } from '../syntax/assignment';
import { isDigit } from '../syntax/characters';
import type { Expression } from '../syntax/expression';
import type { Word } from '../syntax/scanner';

export const PROCESSOR = 'PROCESSOR';

/** Notes a definition, or reports that the name is taken. */
export function claim(pass: Pass, word: Word, isTaken: (symbol: SymbolEntry) => boolean): SymbolEntry | undefined {
  const symbol = pass.symbols.entry(word.name);
  if (isTaken(symbol)) {
    const place = symbol.firstDefinition;
    const related = place && [{ place, message: 'The first definition.' }];
    const advice = pass.expansion ? ' In a macro or a repeat block, use a numeric label, or put \\@ in the name.' : '';
    pass.report.error('duplicate-symbol', `${quoted(word.name)} is already defined.${advice}`, pass.siteOf(word), {
      related,
    });
    return undefined;
  }
  pass.budget.spend(symbol.isDefinedInSource ? 1 : 20);
  symbol.addDefinition(pass.item);
  return symbol;
}

export function setLabel(pass: Pass, symbol: SymbolEntry, offset: number, fragment: Fragment | undefined): void {
  pass.symbols.rebind(symbol).set(offset, fragment);
  symbol.fixed = true;
  if (!fragment) return;
  symbol.kind = 'label';
  pass.symbols.labels.push(symbol);
}

export function defineLabel(pass: Pass, word: Word): void {
  const { fragment, current } = pass.sections;
  const isNumeric = isDigit(word.name.charCodeAt(0));
  if (word.name.includes('\\') || word.name === '.' || (isNumeric && !/^\d+$/.test(word.name))) {
    throw new Problem('syntax', `${quoted(word.name)} cannot be a label: a label is a name, or a number.`, word);
  }
  if (isNumeric) return pass.symbols.defineNumericLabel(String(Number(word.name)), current.offset, fragment);
  // avr-as lets a label be repeated at the same address.
  const isHere = ({ binding }: SymbolEntry): boolean =>
    binding.fragment === fragment && binding.value === current.offset;
  const symbol = claim(pass, word, (other) => other.fixed && !isHere(other));
  if (symbol && !symbol.fixed) setLabel(pass, symbol, current.offset, fragment);
}

export function defineSymbol(pass: Pass, word: Word, expression: Expression, kind: AssignmentKind): void {
  const formula = pass.bind(expression);
  const isForced = word.name === PROCESSOR && pass.forcedMcu !== undefined;
  const symbol = claim(pass, word, (other) => other.fixed || (kind !== 'variable' && other.isDefinedInSource));
  if (!symbol) return;
  symbol.fixed = kind !== 'variable';
  if (word.name === PROCESSOR) pass.processor = formula;
  if (isForced) return;
  const binding = pass.symbols.rebind(symbol);
  pass.assign(binding, formula);
  if (kind === 'alias') symbol.alias = formula;
  const standIn = pass.item.origin.standIns?.get(word.name);
  if (standIn) binding.standIns = [standIn];
}
