/**
 * A number stands where a register is due, or a register's name where a number is.
 *
 * ```asm
 *    MOV     R24, 5                    ; This copies R5
 *    RET
 * ```
 *
 * avr-as takes any number from 0 to 31 for a register, which is how `Temp = 16` gives one a name. So a name is taken
 * for a register if the program writes to it as one, and for a number if it is an address or a bit, is also used as a
 * constant, or names a register that nothing sets. A program that writes its registers as bare numbers is left alone.
 * The quick fix changes to the instruction that takes what you wrote.
 */
import type { AsmSymbol, Term } from '../../assembler';
import { registersWritten } from '../../avr/instructions';
import { EXTENSION_CONTRACT } from '../../mirtos';
import type { Fix } from '../finding';
import { addingConstant, WITH_CONSTANT } from '../fixes/alternatives';
import { CARRY_FLAG, FIRST_FLAG, slotsOf, slotsOfParameters, X, Y, ZERO_REGISTER } from '../flow/slots';
import { describeAddress } from '../kinds/names';
import { type KindedOperand, operandsOf } from '../kinds/operands';
import type { Program } from '../program';
import { fixOf, isFreeAfter, replaced, withMnemonic } from '../rewriting';
import { reportAt } from '../source';
import type { Lint, Report } from './lint';

const SOUNDS_LIKE_A_REGISTER = /reg|zero|null|te?mp|flags|^r\d|^r[A-Z_]/i;
const FIRST_UPPER_REGISTER = 16;
const FIRST_ARGUMENT = 18;

function symbolOf(term: Term): AsmSymbol | undefined {
  return term.kind === 'name' ? term.symbol : undefined;
}

function isLiteral(term: Term): boolean {
  if (term.kind === 'binary') return isLiteral(term.left) && isLiteral(term.right);
  return term.kind === 'number' || (term.kind === 'unary' && isLiteral(term.operand));
}

/** As a mask: the registers that the program, its callers or its callees may give a value. */
function registersSet({ assembly, graph, flow, routines, kind, extensions }: Program): number {
  const outside = [...flow.outsideAt.values()];
  // A bare program whose first routine returns has callers that we cannot see.
  const isPart =
    kind === 'library' ||
    (kind === 'bare' && flow.routines.some(({ routine, exits }) => routine.node === 0 && exits.length > 0));
  if (isPart || !assembly.ok || outside.some(({ isSystem, isExtension }) => !isSystem && !isExtension)) return -1;
  const slots = [
    ...[ZERO_REGISTER, ...(kind === 'mirtos' ? [X, X + 1, Y, Y + 1] : [])],
    ...(extensions.size > 0 ? slotsOfParameters(EXTENSION_CONTRACT.passed) : []),
    ...routines.inOrder.flatMap(({ header }) => slotsOf(header?.mentions.Passed)),
    ...[...new Set(outside)].flatMap((routine) => flow.effectOutside(routine).changed),
  ];
  const given = slots.reduce((mask, slot) => (slot < FIRST_FLAG ? mask | (1 << slot) : mask), 0);
  return graph.instructions.reduce((mask, statement) => mask | registersWritten(statement), given);
}

function rightInstruction(program: Program, { node, statement, index, kind }: KindedOperand): string | undefined {
  const { form, operands, values } = statement;
  const { mnemonic } = form;
  if (kind?.is === 'address' && kind.shift === 0 && kind.space === 'io')
    return mnemonic === 'MOV' ? withMnemonic(statement, index === 0 ? 'OUT' : 'IN') : undefined;
  const isConstant = !kind || (kind.is === 'address' ? kind.shift !== 0 : kind.is === 'mask' || mnemonic === 'MOV');
  if (index !== 1 || values[0] < FIRST_UPPER_REGISTER || !isConstant) return undefined;
  const other = WITH_CONSTANT[mnemonic];
  if (other) return withMnemonic(statement, other);
  // Subtracting the negative gives the sum, but the opposite carry.
  return mnemonic === 'ADD' && isFreeAfter(program, node, CARRY_FLAG)
    ? addingConstant(operands[0].text, operands[1].text)
    : undefined;
}

function changeTo(program: Program, node: number, instruction: string | undefined): Fix[] {
  return instruction ? fixOf(`Change to ${instruction}`, [replaced(program, node, instruction)]) : [];
}

function asRegister(program: Program, operand: KindedOperand): Report {
  const { node, statement, index, form, kind } = operand;
  const { text } = statement.operands[index];
  const what = !kind
    ? 'a number'
    : kind.is === 'address'
      ? describeAddress(kind, kind.shift)
      : kind.is === 'bit'
        ? 'a bit number'
        : 'a mask';
  return {
    message: `${text} is ${what}, but ${statement.form.mnemonic} takes a register, so this ${form.writes ? 'writes' : 'reads'} R${statement.values[index]}.`,
    ...reportAt(statement),
    fixes: changeTo(program, node, rightInstruction(program, operand)),
  };
}

function asConstant(program: Program, { node, statement }: KindedOperand): Report {
  const { form, operands, values } = statement;
  const other = Object.keys(WITH_CONSTANT).find((mnemonic) => WITH_CONSTANT[mnemonic] === form.mnemonic);
  return {
    message: `${operands[1].text} names R${values[1]}, but ${form.mnemonic} takes a constant, so this uses the number ${values[1]}.`,
    ...reportAt(statement),
    fixes: changeTo(program, node, other && withMnemonic(statement, other)),
  };
}

export const registerOrNumber: Lint = {
  code: 'register-or-number',
  severity: 'warning',
  *check(program) {
    const { registers, plainNames } = operandsOf(program.assembly);
    if (registers.length === 0) return;
    const written = registers.filter(({ form }) => form.writes);
    const registerNames = new Set(written.map(({ term }) => symbolOf(term.kind === 'binary' ? term.left : term)));
    const constantNames = new Set(plainNames.map(({ term }) => symbolOf(term)));
    const numbersItsRegisters = written.some(({ term }) => isLiteral(term));
    let set: number | undefined;
    const isNumber = ({ term, kind, statement, index }: KindedOperand): boolean => {
      const symbol = symbolOf(term);
      if (kind?.is === 'address' || (kind?.is === 'bit' && kind.named)) return true;
      if (!symbol)
        return (
          (kind !== undefined || isLiteral(term)) &&
          !numbersItsRegisters &&
          !/^(?:irp|rept)/.test(statement.expansion?.kind ?? '')
        );
      if (registerNames.has(symbol) || symbol.definitions.length > 1 || SOUNDS_LIKE_A_REGISTER.test(symbol.name))
        return false;
      if (kind || constantNames.has(symbol)) return true;
      // A helper with no header may name its arguments, but hardly in capitals.
      if (statement.values[index] >= FIRST_ARGUMENT && /[a-z]/.test(symbol.name)) return false;
      return (
        ((set ??= registersSet(program)) & (1 << statement.values[index])) === 0 && statement.form.mnemonic !== 'PUSH'
      );
    };
    for (const operand of registers) if (isNumber(operand)) yield asRegister(program, operand);
    for (const operand of plainNames) {
      const symbol = symbolOf(operand.term);
      // A pointer may be loaded with the address of a register, and a counter may run through them.
      const isRegister = symbol && registerNames.has(symbol) && symbol.definitions.length === 1;
      if (isRegister && operand.statement.values[0] < X) yield asConstant(program, operand);
    }
  },
};
