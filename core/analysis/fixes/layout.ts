// Writes new lines in the letter case and the columns of the user's own.
import type { Assembly, Place } from '../../assembler';
import { perAssembly, type TextEdit } from '../finding';
import { type Program, programOf } from '../program';
import { linesOf, textAt } from '../source';
import { firstLineFor } from '../suppression';

/** In instructions: how far off a model for the operands' column is looked for. */
const FURTHEST_MODEL = 8;
const REGISTER_OPERAND = /(?<=^\w+\s+|, )R(?=\d\d?(?:,|$))/g;

/** `OUT PORTB, R24` in the letter case and the columns of `model`, the text of another instruction. */
export function styledLike(model: string, instruction: string): string {
  const [written = '', word = '', gap = ''] = /^(\w+)(\s*)/.exec(model) ?? [];
  const [, mnemonic, operands] = /^(\w+) ?(.*)/.exec(instruction) as RegExpExecArray;
  const name = word === word.toLowerCase() ? mnemonic.toLowerCase() : mnemonic;
  if (operands === '') return name;
  return (/^ {2,}$/.test(gap) ? `${name} `.padEnd(written.length) : name + (gap || ' ')) + operands;
}

const writesSmallR = perAssembly((assembly) => {
  for (const { place } of programOf(assembly).graph.instructions) {
    const letter = /\b(r)\d\d?\b/i.exec(textAt(assembly, place))?.[1];
    if (letter) return letter === 'r';
  }
  return false;
});

/** An instruction as it would be written at `node`. One with no operands shows no column, so a neighbour does. */
export function styledAt({ assembly, graph: { instructions } }: Program, node: number, instruction: string): string {
  const above = instructions.slice(Math.max(0, node - FURTHEST_MODEL), node + 1).reverse();
  const near = [...above, ...instructions.slice(node + 1, node + FURTHEST_MODEL)];
  const model = near.find(({ form }) => form.operands.length > 0) ?? instructions[node];
  const text = writesSmallR(assembly) ? instruction.replace(REGISTER_OPERAND, 'r') : instruction;
  return styledLike(textAt(assembly, model.place), text);
}

/** The white space that leads to a place's column. */
function indentOf({ assembly }: Program, { file, line, start }: Place): string {
  return linesOf(assembly, file)[line].slice(0, start).replace(/\S/g, ' ');
}

/** Each after a line end, in the column of `model`. One that ends in a colon is a label. */
function laidOut(program: Program, node: number, model: Place, lines: readonly string[]): string {
  const indent = indentOf(program, model);
  return lines.map((line) => `\n${line.endsWith(':') ? line : indent + styledAt(program, node, line)}`).join('');
}

/** Adds lines between the statement at `place` and its label. The first must be an instruction. */
export function linesAt(program: Program, node: number, place: Place, lines: readonly string[]): TextEdit {
  // A comment that turns a warning off must stay next to its line.
  const line = firstLineFor(program.assembly, place);
  const opensLine = linesOf(program.assembly, place.file)[place.line].slice(0, place.start).trim() === '';
  if (line < place.line && opensLine) {
    const text = `${laidOut(program, node, place, lines).slice(1)}\n`;
    return { place: { ...place, line, start: 0, end: 0 }, text, movesCode: true };
  }
  const text = `${laidOut(program, node, place, lines)}\n${indentOf(program, place)}`.trimStart();
  return { place: { ...place, end: place.start }, text, movesCode: true };
}

/** Adds lines below the line of `place`, and so below its comment. */
export function linesBelow(
  program: Program,
  node: number,
  place: Place,
  lines: readonly string[],
  model = place,
): TextEdit {
  const end = linesOf(program.assembly, place.file)[place.line].length;
  return { place: { ...place, start: end, end }, text: laidOut(program, node, model, lines), movesCode: true };
}

/** Takes out the only statement of a line. Its comment stays, and an empty line if it has none. */
export function statementRemoved(assembly: Assembly, { file, line, end }: Place): TextEdit | undefined {
  const text = linesOf(assembly, file)[line];
  const start = text.search(/\S/);
  const rest = /^\s*(?=;|$)/.exec(text.slice(end));
  if (!rest || /^[^"]*[:$]|\/\*/.test(text.slice(0, end))) return undefined;
  const hasComment = end + rest[0].length < text.length;
  return { place: { file, line, start: hasComment ? start : 0, end: end + rest[0].length }, text: '' };
}
