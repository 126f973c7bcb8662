// What to write instead of an instruction whose operand is of another kind than it takes.
import type { Term } from '../../assembler';
import type { Fix } from '../finding';
import type { Program } from '../program';
import { fixOf, replaced } from '../rewriting';

/** The instructions that do the same through the other numbering of the I/O registers. */
export const OTHER_NUMBERING: Readonly<Record<string, string | undefined>> = {
  IN: 'LDS',
  OUT: 'STS',
  LDS: 'IN',
  STS: 'OUT',
};

/** The instructions that take a constant in the place of their second register. */
export const WITH_CONSTANT: Readonly<Record<string, string | undefined>> = {
  MOV: 'LDI',
  SUB: 'SUBI',
  SBC: 'SBCI',
  AND: 'ANDI',
  OR: 'ORI',
  CP: 'CPI',
};

/** AVR has no ADDI. */
export function addingConstant(register: string, constant: string): string {
  return `SUBI ${register}, ${/^[\w']+$/.test(constant) ? `-${constant}` : `-(${constant})`}`;
}

/** The number of the bit in place of a mask of one bit, by its name if the mask was made from one. */
export function bitNumberFix(program: Program, node: number, mask: Term): Fix[] {
  const { form, operands } = program.graph.instructions[node];
  const bit = Math.log2(mask.value ?? 0);
  if (!Number.isInteger(bit) || bit > 7) return [];
  const shift = mask.kind === 'name' ? mask.definition : mask;
  const count =
    shift?.kind === 'binary' && shift.operator === '<<' && shift.right.kind === 'name' ? shift.right.symbol : undefined;
  const text = count?.value === bit ? count.name : String(bit);
  return fixOf(`Change to ${text}`, [replaced(program, node, `${form.mnemonic} ${operands[0].text}, ${text}`)]);
}
