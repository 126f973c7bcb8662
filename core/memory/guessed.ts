// Variables that no assembled instruction shows: those of lines with errors, of other chips' branches and of macros
// that are not called yet, and those that are only declared so far.
import { nearest } from '../analysis/advice/nearest-names';
import { uVarsAddress } from '../analysis/flow';
import { type Assembly, compileExpression, type Place } from '../assembler';
import { UserError } from '../errors';
import { builtInFile, uVarsBytes } from '../mirtos';
import { fileNameOf } from '../paths';
import { type Owner, sizeByPrefix } from './owner';

const ASSIGNMENT = /^\s*(?:\.(?:set|equ|equiv)\s+(\w+)\s*[,=]|(\w+)\s*==?)([^;]*)(.*)/i;
const OFFSET_FROM_Y = /\bY\s*\+([^,$]+)|\b(?:LD\s+\w+\s*,|ST)\s*Y\s*(?:,|$)/i;
const ADDRESS = /\bLDS\s+\w+\s*,([^$]+)|\bSTS\s+([^,]+)/i;
const OPENS_STRUCT = /^\s*\.(?:struct|offset)\b/i;
const LEAVES_STRUCT = /^\s*\.(?:text|data|bss|section|previous|popsection)\b/i;
const LONGEST_CHAIN = 50;

interface Line {
  readonly text: string;
  readonly place: Place;
}

function usersLines({ files }: Assembly): Line[] {
  return files
    .filter(({ path, builtIn }) => !builtIn && !builtInFile(fileNameOf(path)))
    .flatMap(({ path, lines }) =>
      lines.map((text, line) => ({ text, place: { file: path, line, start: 0, end: text.length } })),
    );
}

/** A name that the assembler did not reach has the value that the text assigns to it, or to the name that it misspells. */
function evaluator({ symbols }: Assembly, assigned: ReadonlyMap<string, string>): (text: string) => number | undefined {
  let steps = 0;
  const unknown = (): never => {
    throw new UserError('It has no value.');
  };
  const valueOf = (text: string | undefined): number =>
    text === undefined || ++steps > LONGEST_CHAIN
      ? unknown()
      : compileExpression(text.replace(/\/\*.*/, ''))({
          symbol: (name) =>
            symbols.get(name)?.value ?? valueOf(assigned.get(name) ?? nearest(name, [assigned.keys()])[0]),
          call: unknown,
        });
  return (text) => {
    try {
      steps = 0;
      return valueOf(text) & 0xffff;
    } catch (error) {
      if (error instanceof UserError) return undefined;
      throw error;
    }
  };
}

export function guessedVariables(assembly: Assembly): Owner[] {
  const uVars = uVarsAddress(assembly.mcu);
  const lines = usersLines(assembly);
  const assignments = lines.flatMap(({ text, place }) => {
    const [, set, name = set, value, comment] = ASSIGNMENT.exec(text) ?? [];
    return name ? { name, value, comment, place } : [];
  });
  const evaluate = evaluator(assembly, new Map(assignments.map(({ name, value }) => [name, value])));
  const owners: Owner[] = [];
  const guess = (base: number, text: string, place: Place, size?: number): void => {
    const value = evaluate(text);
    const name = /^\s*([a-z_]\w*)\s*$/i.exec(text)?.[1];
    if (value === undefined) return;
    size ??= sizeByPrefix(name ?? '') ?? 1;
    owners.push({ memory: 'sram', address: base + value, size, name, place, knownBy: 'guess' });
  };

  const assembled = new Map(assembly.files.map(({ path }) => [path, new Set<number>()]));
  for (const each of assembly.statements)
    if (each.kind === 'instruction' && each.valid) assembled.get(each.place.file)?.add(each.place.line);
  let member: string | undefined;
  let inStruct = false;
  for (const { text, place } of lines) {
    if (assembled.get(place.file)?.has(place.line)) continue;
    const code = text.replace(/;.*/, '');
    const [offset, address] = [OFFSET_FROM_Y.exec(code), ADDRESS.exec(code)];
    if (offset) guess(uVars, offset[1] ?? '0', place);
    if (address) guess(0, address[1] ?? address[2], place);

    inStruct = OPENS_STRUCT.test(code) || (inStruct && !LEAVES_STRUCT.test(code));
    member = inStruct ? (/^\s*(\w+):/.exec(code)?.[1] ?? member) : undefined;
    const size = member && /\.(?:space|skip|zero)\s+([^,]+)/i.exec(code)?.[1];
    if (member && size) guess((evaluate(member) ?? 0) < uVars ? uVars : 0, member, place, evaluate(size));
  }

  for (const { name, comment, place } of assignments) {
    const saysSo = /\buVars\b/.test(comment) && !/\b(?:EEPROM|size)\b/i.test(comment);
    const looksSo = sizeByPrefix(name) !== undefined && !name.startsWith('EE') && !assembly.symbols.get(name)?.used;
    if (!saysSo && !looksSo) continue;
    const size = /(\d+) (?:free )?bytes/i.exec(comment)?.[1];
    const value = evaluate(name) ?? 0;
    if (value >= uVars || value < uVarsBytes(0) || saysSo)
      guess(value < uVars ? uVars : 0, name, place, Number(size) || undefined);
  }
  return owners;
}
