// Fixes for instructions that the assembler refuses.
import {
  type Diagnostic,
  type InstructionStatement,
  type Place,
  registerNumber,
  type Token,
  tokenizeLine,
} from '../../assembler';
import { formsOf, isRegisterKind } from '../../avr/instructions';
import type { Fix } from '../finding';
import { addingConstant, bitNumberFix, WITH_CONSTANT } from '../fixes/alternatives';
import { CARRY_FLAG, FIRST_FLAG } from '../flow/slots';
import { conditionOf } from '../flow/step';
import { operandsOf } from '../kinds/operands';
import { isNeeded } from '../liveness';
import type { Program } from '../program';
import { fixOf, newLabel, replaced, rewritten, styledLike, withMnemonic } from '../rewriting';
import { linesOf } from '../source';
import { portFixes } from './ports';

const RELATIVE_REACH = 4000;
/** In instructions: how long after a sum its carry may be used. */
const CARRY_LIFE = 8;
/** By SREG bit: the branch taken when the flag is clear, and when it is set. */
const BRANCHES = ['CC CS', 'NE EQ', 'PL MI', 'VC VS', 'GE LT', 'HC HS', 'TC TS', 'ID IE'].map((pair) =>
  pair.split(' '),
);
const UNSIGNED_OPPOSITES: Readonly<Record<string, string | undefined>> = { BRLO: 'BRSH', BRSH: 'BRLO' };

function overJump(program: Program, node: number, statement: InstructionStatement, to: number): Fix[] {
  const { slot, takenIf } = conditionOf(statement);
  const opposite = UNSIGNED_OPPOSITES[statement.form.mnemonic] ?? `BR${BRANCHES[slot - FIRST_FLAG][1 - takenIf]}`;
  const jump = Math.abs(to - statement.address) < RELATIVE_REACH ? 'RJMP' : 'JMP';
  const { label, reference } = newLabel(program, 'NotTaken');
  const lines = [`${opposite} ${reference}`, `${jump} ${statement.operands.at(-1)?.text}`, `${label}:`];
  return fixOf(`Change to ${opposite} over ${jump}`, rewritten(program, node, lines));
}

/** For the operand of the instruction at `node` that does not fit. */
export function operandFixes(program: Program, node: number, index: number): Fix[] {
  const statement = program.graph.instructions[node];
  const { form, operands } = statement;
  const term = statement.termOf(index);
  if (term?.value === undefined) return [];
  switch (form.operands[index].kind) {
    case 'branchTarget':
      return overJump(program, node, statement, term.value);
    case 'relativeTarget': {
      const far = form.mnemonic.slice(1);
      return term.value < 0 ? [] : fixOf(`Change to ${far}`, rewritten(program, node, [withMnemonic(statement, far)]));
    }
    case 'port':
    case 'lowPort':
      return portFixes(program, node, index);
    case 'bit':
      // A plain 8 is as likely a count from 1.
      return term.kind === 'number' && term.value === 8 ? [] : bitNumberFix(program, node, term);
    case 'register': {
      const other = index === 1 && operands[0].known && statement.values[0] >= 16 && WITH_CONSTANT[form.mnemonic];
      const isPlain = term.value <= 0xff && operandsOf(program.assembly).kinds.of(term)?.is !== 'address';
      return other && isPlain
        ? fixOf(`Change to ${other}`, [replaced(program, node, withMnemonic(statement, other))])
        : [];
    }
    default:
      return [];
  }
}

/** The tokens of the statement that a place is in, from its first word on. */
function statementAt({ assembly }: Program, { file, line, start }: Place): Token[] {
  const { tokens } = tokenizeLine(linesOf(assembly, file)[line] ?? '');
  const first = tokens.findLastIndex(
    (token) => token.start <= start && (token.kind === 'mnemonic' || token.kind === 'directive'),
  );
  const rest = first < 0 ? [] : tokens.slice(first);
  const end = rest.findIndex(({ kind }) => kind === 'separator' || kind === 'comment');
  return end < 0 ? rest : rest.slice(0, end);
}

const VALUES = new Set(['name', 'number', 'character', 'string']);
const TAKES_A_LIST = /^\.(?:byte|word|short|int|long|hword|2byte|4byte|equ|equiv|set)$/i;

/** Two values with only blanks between them, where the statement takes more than one. */
export function commaFix(program: Program, { place }: Diagnostic): Fix[] {
  const [word, ...tokens] = statementAt(program, place);
  const [form] = formsOf(word?.text ?? '').filter(({ operands }) => operands.length === 2);
  if (form ? tokens.some(({ text }) => text === ',') : !TAKES_A_LIST.test(word?.text ?? '')) return [];
  const gaps = tokens.filter((token, index) => {
    const next = tokens[index + 1];
    if (!next || next.start === token.end) return false;
    if (form && index === 0 && isRegisterKind(form.operands[0].kind))
      return registerNumber(token.text) !== undefined || VALUES.has(next.kind);
    const endsValue =
      VALUES.has(token.kind) || token.text === ')' || (form?.pointer && index === 1 && tokens.length === 3);
    return (
      endsValue && (VALUES.has(next.kind) || (/^[(~]$/.test(next.text) && !/^(?:lo8|hi8|hh8|pm|gs)$/i.test(token.text)))
    );
  });
  if (gaps.length === 0 || (form && gaps.length > 1)) return [];
  const edits = gaps.map(({ end }) => ({ place: { ...place, start: end, end }, text: ',' }));
  return fixOf(`Add the missing comma${edits.length > 1 ? 's' : ''}`, edits);
}

/** The operands of a line whose first word is no instruction. */
function operandsAfter(program: Program, word: Place): { texts: string[]; end: number } {
  const [, ...tokens] = statementAt(program, word);
  const end = tokens.at(-1)?.end ?? word.end;
  const text = linesOf(program.assembly, word.file)[word.line]?.slice(word.end, end).trim() ?? '';
  return { texts: text === '' ? [] : text.split(/\s*,(?!')\s*/), end };
}

function registerIn({ assembly }: Program, text: string): number | undefined {
  return registerNumber(text) ?? assembly.symbols.get(text)?.value;
}

/** Whether a mnemonic that is suggested for a misspelt one would take the line's operands as they are meant. */
export function takesOperands(program: Program, word: Place, mnemonic: string): boolean {
  const { texts } = operandsAfter(program, word);
  const forms = formsOf(mnemonic);
  const fits = (text: string, isRegisterDue: boolean): boolean =>
    isRegisterDue ? /^[A-Za-z_\\]/.test(text) && !text.includes('(') : !/^r\d+$/i.test(text);
  return (
    forms.length === 0 ||
    forms.some(
      ({ operands }) =>
        operands.length === texts.length &&
        operands.every(({ kind }, index) => fits(texts[index], isRegisterKind(kind))),
    )
  );
}

/** For `ADDI`, which is on other processors. Undefined for any other line. */
export function addImmediateFixes(program: Program, { name = '', place }: Diagnostic): Fix[] | undefined {
  if (name.toUpperCase() !== 'ADDI') return undefined;
  const { texts, end } = operandsAfter(program, place);
  if (texts.length !== 2 || registerNumber(texts[1]) !== undefined) return undefined;
  const { instructions } = program.graph;
  const next = instructions.findIndex((each) => each.place.file === place.file && each.place.line > place.line);
  const following = new Set(instructions.slice(next, next + CARRY_LIFE).map((_, step) => next + step));
  const usesCarry = next >= 0 && isNeeded(program, [next], CARRY_FLAG, following);
  if (usesCarry || (registerIn(program, texts[0]) ?? 0) < 16 || /^\w+\(/.test(texts[1])) return [];
  const instruction = addingConstant(texts[0], texts[1]);
  const model = linesOf(program.assembly, place.file)[place.line].slice(place.start);
  return fixOf(`Change to ${instruction}`, [{ place: { ...place, end }, text: styledLike(model, instruction) }]);
}
