import type { MemorySymbol, NamedValue } from '../../../debugger/adapter/protocol';

export type Name = MemorySymbol | NamedValue;

/**
 * The names that contain `typed`, in any letter case: the exact name first, then those that start with it. Of the
 * chip's and MIRTOS's many constants, only one that is typed in full is listed.
 */
export function matchingSymbols(symbols: Name[], typed: string): Name[] {
  const wanted = typed.toLowerCase();
  const rank = ({ name }: Name): number =>
    [name === typed, name.toLowerCase() === wanted, name.toLowerCase().startsWith(wanted), true].indexOf(true);
  const matches = (symbol: Name): boolean =>
    'address' in symbol || symbol.isUsers
      ? symbol.name.toLowerCase().includes(wanted)
      : symbol.name.toLowerCase() === wanted;
  return symbols.filter(matches).sort((a, b) => rank(a) - rank(b) || a.name.localeCompare(b.name));
}

/** Whether Enter should evaluate `typed` even though it is part of a symbol's name, as `X`, `SP` and `0` are. */
export function isAddressByItself(typed: string): boolean {
  return /^(?:\d.*|[XYZ][LH]?|SP|PC|R\d+|\.|)$/i.test(typed);
}
