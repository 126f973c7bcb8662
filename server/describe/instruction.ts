import { CHIPS, type Mcu } from '../../core/avr/chips';
import {
  cyclesOf,
  FLAG_LETTERS,
  type InstructionForm,
  isRegisterKind,
  type OperandForm,
  type OperandKind,
  REGISTER_RANGES,
  type RegisterKind,
} from '../../core/avr/instructions';
import { counted } from '../../core/numbers';
import type { Page } from './page';

const VALUES: Record<Exclude<OperandKind, RegisterKind>, string> = {
  byte: 'a constant, 0 to 255',
  sixBits: 'a constant, 0 to 63',
  bit: 'a bit number, 0 to 7',
  flag: 'an SREG bit number, 0 to 7',
  port: 'an I/O address, 0 to 63',
  lowPort: 'an I/O address, 0 to 31',
  dataAddress: 'a data address, 0 to 0xFFFF',
  branchTarget: 'a FLASH byte address, from 64 words back to 63 words ahead',
  relativeTarget: 'a FLASH byte address, from 2048 words back to 2047 words ahead',
  absoluteTarget: 'a FLASH byte address',
  pointer: 'the pointer',
  displacement: 'the pointer plus an offset, 0 to 63',
};

export function operandMeaning({ kind }: OperandForm): string {
  if (!isRegisterKind(kind)) return VALUES[kind];
  const { first, last, step } = REGISTER_RANGES[kind];
  return step === 1 ? `R${first} to R${last}` : `the even register of a pair, R${first} to R${last}`;
}

function flagNames(mask: number): string {
  return [...FLAG_LETTERS]
    .filter((_, bit) => mask & (1 << bit))
    .reverse()
    .join(' ');
}

function cyclesText(form: InstructionForm, mcu: Mcu): string {
  const { min, max } = cyclesOf(form, mcu);
  if (form.flow === 'branch') return `${min}, or ${max} if it branches`;
  return form.flow === 'skip' ? `${min}, or ${min + 1} if it skips one word, or ${max} if it skips two` : String(min);
}

/** `forms` are those of one mnemonic. They agree in everything but their operands. */
export function describeInstruction(page: Page, forms: readonly InstructionForm[], mcu: Mcu): void {
  const [form] = forms;
  const chip = CHIPS[mcu].name;
  if (forms.length === 1)
    page.code(form.syntax).prose(`${form.summary}.${form.aliasOf ? ` An alias of ${form.aliasOf}.` : ''}`);
  else page.code(forms.map(({ syntax, summary }) => `${syntax.padEnd(12)} ; ${summary}`).join('\n'));
  const operands = forms.flatMap(({ operands }) => operands).filter(({ kind }) => kind !== 'pointer');
  const byOperand = form.operands[0]?.kind === 'flag' && 'the one that `s` names';
  page
    .list('Operands', [...new Set(operands.map((operand) => `\`${operand.syntax}\` ${operandMeaning(operand)}`))])
    .field('Flags changed', (form.flow === 'next' && byOperand) || flagNames(form.flagsWritten) || 'none')
    .field('Flags read', (form.flow === 'branch' && byOperand) || flagNames(form.flagsRead));
  if (form.chips.includes(mcu))
    page.field('Cycles', `${cyclesText(form, mcu)} (${chip}); ${counted(form.size, 'byte')}`);
  else page.field('Not available', `the ${chip} does not have this instruction`);
}
