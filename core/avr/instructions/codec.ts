import type { Mcu } from '../chips';
import { formOfOpcode, formsOf } from './catalogue';
import { type Instruction, isRegisterKind, type OperandForm, type OperandKind, REGISTER_RANGES } from './forms';

function fieldOf(kind: OperandKind, value: number, address: number): number {
  switch (kind) {
    // The upper-register kinds drop their high bits, as every field does.
    case 'pair':
    case 'upperPair':
    case 'absoluteTarget':
      return value >> 1;
    case 'branchTarget':
    case 'relativeTarget':
      return (value - address - 2) >> 1;
    default:
      return value;
  }
}

function valueOf({ kind, bits }: OperandForm, field: number, address: number): number {
  if (isRegisterKind(kind)) return REGISTER_RANGES[kind].first + field * REGISTER_RANGES[kind].step;
  if (kind === 'absoluteTarget') return field * 2;
  if (kind !== 'branchTarget' && kind !== 'relativeTarget') return field;
  const unusedBits = 32 - bits.length;
  return address + 2 + ((field << unusedBits) >> unusedBits) * 2;
}

function scatter(field: number, bits: readonly number[]): number {
  let code = 0;
  for (let index = bits.length - 1; index >= 0; index--, field >>= 1) code |= (field & 1) << bits[index];
  return code;
}

const SECOND_REGISTER_BITS = formsOf('ADD')[0].operands[1].bits;

/** The bytes of an instruction at a byte address. Operands are not checked: what does not fit is cut off. */
export function encode({ form, values }: Instruction, address: number): number[] {
  let code = form.size === 2 ? form.opcode : form.opcode << 16;
  for (let index = 0; index < values.length; index++) {
    const { kind, bits } = form.operands[index];
    code |= scatter(fieldOf(kind, values[index], address), bits);
  }
  if (form.aliasOf !== undefined) {
    if (form.mnemonic === 'CBR') code ^= scatter(0xff, form.operands[1].bits);
    // LSL, ROL, TST and CLR name one register twice.
    else if (form.operands[0].kind === 'register') code |= scatter(values[0], SECOND_REGISTER_BITS);
  }
  const low = code & 0xff;
  const high = (code >> 8) & 0xff;
  return form.size === 2 ? [low, high] : [(code >> 16) & 0xff, code >>> 24, low, high];
}

/** The instruction at a byte address. A relative target is not wrapped, so it can lie outside FLASH. */
export function decode(word: number, nextWord: number, address: number, mcu?: Mcu): Instruction | undefined {
  const form = formOfOpcode(word, mcu);
  if (!form) return undefined;
  const code = form.size === 2 ? word : (word << 16) | nextWord;
  const values = form.operands.map((operand) =>
    valueOf(
      operand,
      operand.bits.reduce((field, bit) => (field << 1) | ((code >> bit) & 1), 0),
      address,
    ),
  );
  return { form, values };
}
