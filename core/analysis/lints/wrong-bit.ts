/**
 * A bit is used with a register that it does not belong to.
 *
 * ```asm
 *    LDI     R24, 1 << WGM12
 *    STS     TCCR1A, R24               ; WGM12 is in TCCR1B
 *    RET
 * ```
 *
 * Nothing is said if the register has the same kind of bit in that place, as the timers have among themselves and as
 * flags have with their enables, or if the value also goes to the bit's own register.
 *
 * There is no quick fix, because either the bit or the register may be the wrong one.
 */
import type { IoRegister } from '../../avr/io';
import { addressIn } from '../flow/step';
import { NOT_KNOWN } from '../flow/values';
import type { NamedBit } from '../kinds/kind';
import { type KindedOperand, operandsOf } from '../kinds/operands';
import { maskReaders } from '../kinds/readers';
import type { Program } from '../program';
import { relatedAt, reportAt } from '../source';
import type { Lint } from './lint';

/** `TIMSK1` and `TIFR0` are of one family, and so are `EIMSK` and `EIFR`. */
function familyOf({ name }: IoRegister): string {
  return name.replace(/\d/g, '').replace(/^(TI|EI|PCI)(?:MSK|FR|CR)$/, '$1');
}

function belongsIn(register: IoRegister, { registers, isPin }: NamedBit): boolean {
  if (register.bits.length === 0 || registers.includes(register)) return true;
  return isPin ? /^(?:PCMSK|DIDR|ADMUX)/.test(register.name) : familyOf(register) === familyOf(registers[0]);
}

/** The instructions, each with an operand's index, that may name the I/O register which an operand's bits are for. */
function accessesFor(program: Program, { node, statement, form }: KindedOperand): [node: number, index: number][] {
  const { instructions, labels } = program.graph;
  const { mnemonic, operands, flow } = statement.form;
  if (operands[0].kind === 'lowPort') return [[node, 0]];
  if (mnemonic === 'LDI' || mnemonic === 'ORI' || mnemonic === 'SBR')
    return maskReaders(program, node).map((reader) => [reader.node, 0]);
  const load = instructions[node - 1];
  const tests = form.kind === 'bit' ? flow === 'skip' || mnemonic === 'BST' : mnemonic === 'ANDI' || mnemonic === 'CBR';
  return tests && !labels[node] && load?.valid && load.values[0] === statement.values[0] ? [[node - 1, 1]] : [];
}

/** Only a register that is given by its name counts: a number may be for another chip. */
function registerNamedBy({ assembly, graph }: Program, node: number, index: number): IoRegister | undefined {
  const statement = graph.instructions[node];
  const address = addressIn(statement, index);
  const term = address === NOT_KNOWN ? undefined : statement.termOf(index);
  const kind = term && operandsOf(assembly).kinds.of(term);
  return kind?.is === 'address' && kind.register?.address === address ? kind.register : undefined;
}

export const wrongBit: Lint = {
  code: 'wrong-bit',
  severity: 'warning',
  *check(program) {
    const { assembly, graph } = program;
    for (const operand of operandsOf(assembly).kinded) {
      const { kind, form, statement } = operand;
      const bits =
        form.kind === 'bit' && kind?.is === 'bit'
          ? kind.named && [kind.named]
          : form.kind === 'byte' && kind?.is === 'mask' && kind.bits;
      if (!bits || bits.length === 0) continue;
      const accesses = accessesFor(program, operand).flatMap(([node, index]) => {
        const register = registerNamedBy(program, node, index);
        return register ? { node, register } : [];
      });
      const stray =
        accesses.length > 0 && bits.find((bit) => !accesses.some(({ register }) => belongsIn(register, bit)));
      if (!stray) continue;
      const [{ node, register }] = accesses;
      const home = stray.isPin ? stray.registers[0].peripheral.replace('Port', 'port') : stray.registers[0].name;
      const there = register.bits.find(({ bit }) => bit === stray.bit)?.name ?? 'unused';
      yield {
        message: `${stray.name} belongs to ${home}. In ${register.name}, bit ${stray.bit} is ${there}.`,
        ...reportAt(
          statement,
          node === operand.node ? [] : [relatedAt(graph.instructions[node], `${register.name} is used here`)],
        ),
      };
    }
  },
};
