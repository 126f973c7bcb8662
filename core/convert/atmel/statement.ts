import { formsOf, isRegisterKind, type OperandKind } from '../../avr/instructions';
import { type Line, splitAtCommas, type Token } from '../line';

/** What an operand is for, which decides its form. Each is also the name for a macro's parameter in that place. */
export type Slot =
  | 'reg'
  | 'pointer'
  /** Of LDI and its kin, which alone take every modifier. */
  | 'value'
  /** Of CBR. */
  | 'mask'
  | 'address'
  /** A word address, of a relative jump or of a four-byte one. */
  | 'target'
  | 'destination'
  | 'port'
  | 'bit'
  | 'byte'
  | 'word'
  | 'number';

export interface Statement {
  readonly label: Token | undefined;
  /** The mnemonic, the macro or the directive. That of `#define` starts with a dot too. */
  readonly word: Token | undefined;
  /** The word in lower case, or `=` for GNU's assignment. */
  readonly key: string;
  /** All that follows the word. */
  readonly tokens: readonly Token[];
  readonly operands: readonly Token[][];
}

export function statementOf({ tokens: all }: Line): Statement {
  const label = all[1]?.text === ':' ? all[0] : undefined;
  let [word, ...tokens] = all.slice(label ? 2 : 0) as [Token | undefined, ...Token[]];
  if (word?.text === '#' && tokens.length > 0) {
    word = { ...word, kind: 'name', text: `.${tokens[0].text}` };
    tokens = tokens.slice(1);
  }
  const key = tokens[0]?.text === '=' ? '=' : (word?.text.toLowerCase() ?? '');
  return { label, word, key, tokens, operands: splitAtCommas(tokens) };
}

const SLOTS: Partial<Record<OperandKind, Slot>> = {
  pointer: 'pointer',
  displacement: 'pointer',
  byte: 'value',
  dataAddress: 'address',
  branchTarget: 'target',
  relativeTarget: 'target',
  absoluteTarget: 'destination',
  port: 'port',
  lowPort: 'port',
  bit: 'bit',
  flag: 'bit',
};

/** The slots of an instruction's or a data directive's operands. */
export function slotsOf({ key, operands }: Statement): Slot[] | undefined {
  if (key === '.db' || key === '.dw') return operands.map(() => (key === '.db' ? 'byte' : 'word'));
  const forms = formsOf(key);
  const form = forms.find((each) => each.operands.length === operands.length) ?? forms.at(0);
  return form?.operands.map(({ kind }) =>
    isRegisterKind(kind) ? 'reg' : key === 'cbr' ? 'mask' : (SLOTS[kind] ?? 'number'),
  );
}

/** The name and the value of `.equ`, `.set`, `.def` and `.define`, and of GNU's forms. */
export function assignmentOf({ key, word, tokens }: Statement): { name: Token; value: readonly Token[] } | undefined {
  if (key === '=') return { name: word!, value: tokens.slice(1) };
  if (!['.equ', '.set', '.def', '.define'].includes(key) || tokens[0]?.kind !== 'name') return undefined;
  return { name: tokens[0], value: tokens.slice(['=', ','].includes(tokens[1]?.text) ? 2 : 1) };
}

/** The name in `.include "name"` or `#include <name>`. */
export function includedName({ tokens }: Statement): string {
  return tokens
    .map(({ text }) => text)
    .join('')
    .replace(/^["<]|[">]$/g, '');
}

export type Segment = 'code' | 'sram' | 'eeprom';

/** The segment that a statement of either dialect changes to. */
export function segmentOf({ key, tokens }: Statement): Segment | undefined {
  const name = key === '.section' ? (tokens[0]?.text ?? '').replaceAll('"', '') : key;
  if (/^\.(dseg|data|bss|noinit)$/.test(name)) return 'sram';
  if (/^\.(eseg|eeprom)$/.test(name)) return 'eeprom';
  return key === '.section' || key === '.cseg' || key === '.text' ? 'code' : undefined;
}

/** Only this shows that the `.byte` and `.org` lines after it are Atmel's. */
export function opensAtmelsData({ key }: Statement): boolean {
  return key === '.dseg' || key === '.eseg';
}
