/**
 * A bit's number is used as a mask, or a mask as a bit's number.
 *
 * ```asm
 *    IN      R24, PORTB
 *    SBR     R24, PB5                  ; PB5 is 5, so this sets bits 0 and 2
 *    OUT     PORTB, R24
 *    RET
 * ```
 *
 * `SBI`, `CBI`, `BST`, `BLD` and the skips take a bit's number. `SBR`, `CBR`, `ORI`, `ANDI` and whatever is written to a
 * register take a mask, such as `1 << PB5`. A name of your own counts as a bit's number if the program also uses it as
 * one. The quick fix adds or removes the shift.
 */
import type { Assembly } from '../../assembler';
import { hex } from '../../numbers';
import type { Fix } from '../finding';
import { bitNumberFix } from '../fixes/alternatives';
import { addressIn } from '../flow/step';
import { asMask, type Mask, type Slip } from '../kinds/kind';
import { namesOf, spellingOf } from '../kinds/names';
import { type KindedOperand, operandsOf } from '../kinds/operands';
import { maskReaders } from '../kinds/readers';
import type { Program } from '../program';
import { fixOf, isWrittenOut, replaced } from '../rewriting';
import { isBuiltIn, listInWords, placeKey, reportAt, textAt } from '../source';
import type { Lint, Report } from './lint';

const TAKES_A_MASK = new Set(['SBR', 'CBR', 'ORI', 'ANDI']);
const COMBINES = new Set(['AND', 'OR', 'EOR']);

/** A bit's number may be loaded for its own sake, so one alone is wrong only by what is then done with it. */
function isUsedAsMask(program: Program, { node, statement }: KindedOperand, { bits, slips }: Mask): boolean {
  const { mnemonic } = statement.form;
  const [{ bit, term }] = slips;
  // An analog channel has the number of its pin.
  const mayBeChannel = slips.length === 1 && bit !== undefined && (bit.named?.isPin ?? true);
  if (mayBeChannel && bits.some(({ registers }) => registers[0].name === 'ADMUX')) return false;
  if (bits.length + slips.length > 1 || (term.kind === 'binary' && term.right.kind === 'name')) return true;
  if (mnemonic !== 'LDI' && !TAKES_A_MASK.has(mnemonic)) return false;
  const readers = maskReaders(program, node).map((reader) => program.graph.instructions[reader.node]);
  const stored = readers.flatMap((reader) => namesOf(program.assembly.mcu).registerAt.get(addressIn(reader, 0)) ?? []);
  if (mayBeChannel && stored.some(({ name }) => name === 'ADMUX')) return false;
  if (mnemonic !== 'LDI' || readers.some(({ form, values }) => COMBINES.has(form.mnemonic) && values[0] !== values[1]))
    return true;
  return stored.some((register) => (bit?.named ? register.bits.length > 0 : register.peripheral.startsWith('Port')));
}

function maskFix(program: Program, { statement, term: whole }: KindedOperand, slips: readonly Slip[]): Fix[] {
  const { assembly } = program;
  if (!isWrittenOut(program, statement)) return [];
  const edits = slips.map(({ term, name, bit }) => {
    const spelt = spellingOf(assembly, name);
    const shifted = term === whole || term.kind === 'binary' ? `1 << ${spelt}` : `(1 << ${spelt})`;
    const isThere = textAt(assembly, name.place) === spelt && !isBuiltIn(assembly, term.place.file);
    return isThere ? { place: term.place, text: bit ? shifted : spelt } : undefined;
  });
  const distinct = [...new Map(edits.map((edit) => [edit && placeKey(edit.place), edit])).values()];
  return fixOf(`Change to ${distinct.map((edit) => edit?.text).join(', ')}`, distinct);
}

function bitsOf(byte: number): string {
  const bits = [0, 1, 2, 3, 4, 5, 6, 7].filter((bit) => byte & (1 << bit)).map(String);
  return bits.length === 0 ? 'no bit' : `bit${bits.length > 1 ? 's' : ''} ${listInWords(bits)}`;
}

function describeSlips(assembly: Assembly, slips: readonly Slip[]): string {
  const names = [...new Set(slips.map(({ name }) => spellingOf(assembly, name)))];
  if (!slips[0].bit) return `${names[0]} is a mask already`;
  if (slips[0].term.kind === 'binary') return `The mask of ${names[0]} is 1 << ${names[0]}`;
  return `${listInWords(names)} ${names.length > 1 ? 'are bit numbers, not masks' : 'is a bit number, not a mask'}`;
}

function inConstant(program: Program, operand: KindedOperand): Report | undefined {
  const { statement, kind, term } = operand;
  const mask = asMask(kind);
  if (mask.slips.length === 0 || !isUsedAsMask(program, operand, mask)) return undefined;
  const byte = (term.value ?? 0) & 0xff;
  const has = (term.value ?? 0) < -1 ? `lacks ${bitsOf(~byte)}` : `has ${bitsOf(byte)}`;
  return {
    message: `${describeSlips(program.assembly, mask.slips)}, so this comes to ${hex(byte)}, which ${has}.`,
    ...reportAt(statement),
    fixes: maskFix(program, operand, mask.slips),
  };
}

function inBitNumber(program: Program, { node, statement, kind, term }: KindedOperand): Report | undefined {
  if (kind?.is === 'bit' || (kind?.is === 'address' && !kind.register)) return undefined;
  const { form, operands, values } = statement;
  const { text } = operands[1];
  if (kind?.is === 'address') {
    const swapped =
      form.operands[0].kind === 'lowPort' && values[0] < 8
        ? replaced(program, node, `${form.mnemonic} ${text}, ${operands[0].text}`)
        : undefined;
    const message = `${text} is an I/O register, but ${form.mnemonic} takes the bit’s number last, so this uses bit ${values[1]}.`;
    return { message, ...reportAt(statement), fixes: fixOf('Swap the operands', [swapped]) };
  }
  const { bits, slips } = asMask(kind);
  // A number with a flag in it, or a bit's number that is doubled on purpose.
  if (slips.length === 1 && bits.length === 0) return undefined;
  return {
    message: `${text} is a mask, but ${form.mnemonic} takes one bit’s number, so this uses bit ${values[1]}.`,
    ...reportAt(statement),
    fixes: slips.length === 0 ? bitNumberFix(program, node, term) : [],
  };
}

export const bitOrMask: Lint = {
  code: 'bit-or-mask',
  severity: 'warning',
  *check(program) {
    for (const operand of operandsOf(program.assembly).kinded) {
      const { kind } = operand.form;
      const report = kind === 'byte' ? inConstant(program, operand) : kind === 'bit' && inBitNumber(program, operand);
      if (report) yield report;
    }
  },
};
