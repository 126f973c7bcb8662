/**
 * An instruction is given an address of another kind than it takes.
 *
 * ```asm
 *    LDI     R24, 0x20
 *    STS     PORTB, R24                ; PORTB is the I/O number 5, so this writes R5
 *    RET
 * ```
 *
 * `IN`, `OUT`, `SBI` and their kin take an I/O number. `LDS` and `STS` take a data address, which for the same register
 * is 0x20 higher, and they reach neither FLASH nor EEPROM. Jumps and calls take a FLASH byte address. The quick fix
 * changes to the instruction that reaches what you named.
 */
import { IO_START } from '../../avr/io';
import { hex } from '../../numbers';
import type { Fix } from '../finding';
import { OTHER_NUMBERING } from '../fixes/alternatives';
import { Z } from '../flow/slots';
import type { Address } from '../kinds/kind';
import { describeAddress, spellingOf, whatIsAt } from '../kinds/names';
import { type KindedOperand, operandsOf } from '../kinds/operands';
import type { Program } from '../program';
import { fixOf, isFreeAfter, replaced, rewritten, withMnemonic } from '../rewriting';
import { hasUnreadLines, reportAt } from '../source';
import type { Lint } from './lint';

interface Fault {
  /** Follows the operand's text. */
  readonly why: string;
  readonly fixes: Fix[];
}

function withOperand(program: Program, { node, statement, index }: KindedOperand, text: string): Fix[] {
  const operands = statement.operands.map((operand, at) => (at === index ? text : operand.text));
  return fixOf(`Change to ${text}`, [replaced(program, node, `${statement.form.mnemonic} ${operands.join(', ')}`)]);
}

function withOtherNumbering(program: Program, { node, statement }: KindedOperand): Fix[] {
  const other = OTHER_NUMBERING[statement.form.mnemonic];
  return other ? fixOf(`Change to ${other}`, rewritten(program, node, [withMnemonic(statement, other)])) : [];
}

function readingFlash(program: Program, { node, statement }: KindedOperand, { address, shift }: Address): Fix[] {
  const [{ text: register }, { text }] = statement.operands;
  if (statement.form.mnemonic !== 'LDS' || shift !== 0 || address > 0xffff) return [];
  const saved = [Z, Z + 1].filter((half) => half !== statement.values[0] && !isFreeAfter(program, node, half));
  const lines = [
    ...saved.map((half) => `PUSH R${half}`),
    `LDI R30, lo8(${text})`,
    `LDI R31, hi8(${text})`,
    `LPM ${register}, Z`,
    ...saved.toReversed().map((half) => `POP R${half}`),
  ];
  return fixOf('Read it with LPM', rewritten(program, node, lines));
}

function inDataAccess(program: Program, operand: KindedOperand, kind: Address): Fault | undefined {
  const { statement, index, form } = operand;
  const isPort = form.kind !== 'dataAddress';
  const { space, register, address, shift, mayBeData } = kind;
  const overshoots = space === 'data' && register !== undefined && address === register.address + IO_START;
  if (space === (isPort ? 'io' : 'data') ? !overshoots : mayBeData) return undefined;
  const { mnemonic, flow } = statement.form;
  const reached = whatIsAt(program.assembly.mcu, statement.values[index] + (isPort ? IO_START : 0));
  const result = `so this ${index === 1 || flow === 'skip' ? 'reads' : 'writes'} ${reached}`;
  if (overshoots && !isPort) {
    const fixes =
      program.assembly.symbols.get(register.name)?.value === register.address
        ? withOperand(program, operand, register.name)
        : [];
    return { why: `adds 0x20 to what is a data address already, ${result}`, fixes };
  }
  const why = `is ${describeAddress(kind, shift)}, but ${mnemonic} takes ${isPort ? 'an I/O number' : 'a data address'}, ${result}`;
  if (space === 'flash') return { why, fixes: readingFlash(program, operand, kind) };
  return { why, fixes: space === 'eeprom' || shift !== 0 ? [] : withOtherNumbering(program, operand) };
}

function inJump(program: Program, operand: KindedOperand, kind: Address): Fault | undefined {
  const { statement, index } = operand;
  const { space, shift, name } = kind;
  if (space === 'flash' && shift === 0) return undefined;
  return {
    why: `is ${describeAddress(kind, shift)}, but ${statement.form.mnemonic} takes a FLASH byte address, so this goes to ${hex(statement.values[index], 4)}`,
    fixes: space === 'flash' && name ? withOperand(program, operand, spellingOf(program.assembly, name)) : [],
  };
}

function faultOf(program: Program, operand: KindedOperand, kind: Address): Fault | undefined {
  switch (operand.form.kind) {
    case 'dataAddress':
    case 'port':
    case 'lowPort':
      return inDataAccess(program, operand, kind);
    case 'absoluteTarget':
    case 'relativeTarget':
    case 'branchTarget':
      return inJump(program, operand, kind);
    default:
      return undefined;
  }
}

export const wrongAddress: Lint = {
  code: 'wrong-address',
  severity: 'warning',
  *check(program) {
    // After an error, a label may be in FLASH only because the line that opens its section could not be read.
    const trustsLabels = !hasUnreadLines(program.assembly);
    for (const operand of operandsOf(program.assembly).kinded) {
      const { kind, statement, index } = operand;
      const fault =
        kind?.is === 'address' && (trustsLabels || kind.space !== 'flash') && faultOf(program, operand, kind);
      if (fault)
        yield {
          message: `${statement.operands[index].text} ${fault.why}.`,
          ...reportAt(statement),
          fixes: fault.fixes,
        };
    }
  },
};
