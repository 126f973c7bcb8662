import { lazy } from '../../lazy';
import { type Mcu, MCUS } from '../chips';
import { FLAG_LETTERS, type InstructionForm, type OperandForm, type OperandKind, type PointerUse } from './forms';
import { type Details, type Row, ROWS } from './table';

/** By the letter of an opcode field and its width in bits. */
const KINDS: Readonly<Record<string, OperandKind>> = {
  R5: 'register',
  R4: 'upperRegister',
  R3: 'multiplyRegister',
  R2: 'upperPair',
  K8: 'byte',
  K6: 'sixBits',
  b3: 'bit',
  s3: 'flag',
  A6: 'port',
  A5: 'lowPort',
  k7: 'branchTarget',
  k12: 'relativeTarget',
  k16: 'dataAddress',
  k22: 'absoluteTarget',
  q6: 'displacement',
};

function fieldBits(pattern: string, letter: string): number[] {
  const bits = [];
  for (let at = -1; (at = pattern.indexOf(letter, at + 1)) >= 0;) bits.push(pattern.length - 1 - at);
  return bits;
}

function operandOf(mnemonic: string, syntax: string, pattern: string, details: Details): OperandForm {
  if (/^-?[XYZ]\+?$/.test(syntax)) return { kind: 'pointer', syntax, reads: false, writes: false, bits: [] };
  const letter = syntax[syntax.length - 1];
  const bits = fieldBits(pattern, letter);
  const isRegister = syntax[0] === 'R';
  const kind = mnemonic === 'MOVW' ? 'pair' : KINDS[`${isRegister ? 'R' : letter}${bits.length}`];
  const access = letter === 'd' ? details.d : undefined;
  return { kind, syntax, reads: isRegister && access !== 'written', writes: access !== undefined, bits };
}

function pointerOf(operands: readonly OperandForm[]): PointerUse | undefined {
  const syntax = operands.find(({ kind }) => kind === 'pointer' || kind === 'displacement')?.syntax;
  if (syntax === undefined) return undefined;
  const register = syntax.includes('X') ? 26 : syntax.includes('Y') ? 28 : 30;
  return { register, step: syntax.startsWith('-') ? -1 : syntax.endsWith('+') ? 1 : 0 };
}

function maskOf(bits: readonly number[] = []): number {
  return bits.reduce((mask, bit) => mask | (1 << bit), 0);
}

function flagMask(letters = ''): number {
  return maskOf([...letters].map((letter) => FLAG_LETTERS.indexOf(letter)));
}

/** The fixed bits of a pattern's first word. */
function encodingOf(pattern: string): Pick<InstructionForm, 'opcode' | 'mask'> {
  const word = pattern.replaceAll(' ', '').slice(0, 16);
  const opcode = parseInt(word.replace(/[^1]/g, '0'), 2);
  return { opcode, mask: parseInt(word.replaceAll('0', '1').replace(/[^1]/g, '0'), 2) };
}

function formOf([syntax, spacedPattern, summary, details = {}]: Row): InstructionForm {
  const pattern = spacedPattern.replaceAll(' ', '');
  const { opcode, mask } = encodingOf(pattern);
  const [mnemonic, ...operandSyntaxes] = syntax.split(/,? /);
  const operands = operandSyntaxes.map((operand) => operandOf(mnemonic, operand, pattern, details));
  const pointer = pointerOf(operands);
  const pointerMask = pointer ? 3 << pointer.register : 0;
  return {
    mnemonic,
    syntax,
    summary,
    operands,
    size: pattern.length === 16 ? 2 : 4,
    opcode,
    mask,
    aliasOf: details.aliasOf,
    chips: details.chips ?? MCUS,
    flagsRead: flagMask(details.tests),
    flagsWritten: flagMask(details.sets),
    implicitReads: maskOf(details.reads) | pointerMask,
    implicitWrites: maskOf(details.writes) | (pointer?.step ? pointerMask : 0),
    pointer,
    cycles: details.cycles ?? 1,
    flow: details.flow ?? 'next',
  };
}

const FORMS = ROWS.map((row) => lazy(() => formOf(row)));

/** Every form of every instruction of the three chips, aliases included. */
export const allForms = lazy((): readonly InstructionForm[] => FORMS.map((form) => form()));

const rowsByMnemonic = new Map<string, number[]>();
ROWS.forEach((row, index) => {
  const mnemonic = row[0].split(' ', 1)[0];
  if (!rowsByMnemonic.get(mnemonic)?.push(index)) rowsByMnemonic.set(mnemonic, [index]);
});

/** Upper case. */
export const MNEMONICS: readonly string[] = [...rowsByMnemonic.keys()];

const byMnemonic = new Map<string, readonly InstructionForm[]>();

/** The forms of a mnemonic in any letter case; none if it is not one. */
export function formsOf(mnemonic: string): readonly InstructionForm[] {
  const name = mnemonic.toUpperCase();
  let forms = byMnemonic.get(name);
  if (!forms) {
    forms = rowsByMnemonic.get(name)?.map((index) => FORMS[index]()) ?? [];
    if (forms.length > 0) byMnemonic.set(name, forms);
  }
  return forms;
}

const encodings = lazy(() => ROWS.map((row) => (row[3]?.aliasOf === undefined ? encodingOf(row[1]) : undefined)));

/** By opcode, once it has been asked for: two more than the index of its row, which is -1 if it has none. */
const rowsByOpcode = new Uint8Array(0x10000);

/**
 * The form that an opcode's first word selects, as avr-objdump names it: never an alias, `SEC` rather than `BSET`,
 * `BREQ` rather than `BRBS`, and `LD` rather than `LDD` with no offset. With no chip, any of the three will do.
 */
export function formOfOpcode(word: number, mcu?: Mcu): InstructionForm | undefined {
  if (rowsByOpcode[word] === 0) rowsByOpcode[word] = 2 + rowOf(word);
  const form = rowsByOpcode[word] > 1 ? FORMS[rowsByOpcode[word] - 2]() : undefined;
  return mcu === undefined || form?.chips.includes(mcu) ? form : undefined;
}

function rowOf(word: number): number {
  return encodings().findIndex((each) => each && (word & each.mask) === each.opcode);
}
