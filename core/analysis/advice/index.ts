// Adds suggestions and fixes to the assembler's own diagnostics.
import type { Assembly, Diagnostic, InstructionStatement } from '../../assembler';
import { MNEMONICS } from '../../avr/instructions';
import { builtInDefinition, builtInFilesFor, findRoutine } from '../../mirtos';
import { fileNameOf } from '../../paths';
import { routineNameOf } from '../../routines';
import type { Finding, Fix } from '../finding';
import { includeEdit, preambleEdits } from '../includes';
import { programOf } from '../program';
import { insertLineAbove, placeKey, textAt } from '../source';
import { addImmediateFixes, commaFix, operandFixes, takesOperands } from './instructions';
import { nearest } from './nearest-names';

/** Past this many different names, a whole file is missing and spelling is not the trouble. */
const MOST_NAMES_LOOKED_UP = 25;
/** Each fix looks at the code around it, and after so many errors the file is in some other language. */
const MOST_ERRORS_ADVISED = 200;

interface Fault {
  readonly node: number;
  readonly index: number;
  readonly statement: InstructionStatement;
}

class Adviser {
  private readonly suggestions = new Map<string, string[]>();
  private faults?: Map<string, Fault>;
  private preamble?: Fix[];
  private advised = 0;

  constructor(private readonly assembly: Assembly) {}

  advise(diagnostic: Diagnostic): Finding {
    const { code, name, place, replacement } = diagnostic;
    if (replacement !== undefined) {
      const title = replacement === '' ? 'Remove this' : `Change to ${replacement}`;
      return { ...diagnostic, fixes: [{ title, preferred: true, edits: [{ place, text: replacement }] }] };
    }
    if (code === 'undefined-symbol' && name !== undefined) return this.adviseOnSymbol(diagnostic, name);
    if (diagnostic.severity !== 'error' || this.advised++ > MOST_ERRORS_ADVISED) return diagnostic;
    if (code === 'unknown-instruction' && name !== undefined) return this.adviseOnMnemonic(diagnostic, name);
    if (code !== 'syntax' && code !== 'out-of-range' && code !== 'bad-operand') return diagnostic;
    const program = programOf(this.assembly);
    const fault = code === 'syntax' ? undefined : this.faultAt(diagnostic);
    const fixes = fault ? operandFixes(program, fault.node, fault.index) : commaFix(program, diagnostic);
    return fixes.length > 0 ? { ...diagnostic, fixes } : diagnostic;
  }

  /** The operand of a refused instruction that starts at a diagnostic's place. */
  private faultAt({ place }: Diagnostic): Fault | undefined {
    this.faults ??= new Map(
      programOf(this.assembly).graph.instructions.flatMap((statement, node) =>
        (statement.valid ? [] : statement.operands).flatMap((operand, index) =>
          operand.term ? [[placeKey(operand.place), { node, index, statement }]] : [],
        ),
      ),
    );
    return this.faults.get(placeKey(place));
  }

  private adviseOnMnemonic(diagnostic: Diagnostic, name: string): Finding {
    const program = programOf(this.assembly);
    const fixes = addImmediateFixes(program, diagnostic);
    if (fixes) {
      const advice = 'To add a constant, subtract its negative with SUBI, which leaves the opposite carry.';
      return { ...diagnostic, message: `${asSentence(diagnostic.message)} ${advice}`, fixes };
    }
    const candidates = [MNEMONICS, this.assembly.macros.map((macro) => macro.name)];
    return this.suggest(diagnostic, name, candidates, (each) => takesOperands(program, diagnostic.place, each));
  }

  /** One fix for all that is missing, where that is more than one line. */
  private preambleFix(): Fix[] {
    const { assembly } = this;
    if (this.preamble) return this.preamble;
    const names = new Set(
      assembly.diagnostics.flatMap(({ code, name }) => (code === 'undefined-symbol' && name) || []),
    );
    const files = new Set([...names].flatMap((name) => this.fileToInclude(name) ?? []));
    const lacksChip = names.has('PROCESSOR');
    const edits = files.size + (lacksChip ? 1 : 0) > 1 ? preambleEdits(assembly, files, lacksChip) : [];
    return (this.preamble =
      edits.length > 0 ? [{ title: 'Add the preamble that this file needs', preferred: true, edits }] : []);
  }

  /** The built-in file that would define a name, unless the user's file of that name is included and does not. */
  private fileToInclude(name: string): string | undefined {
    const { symbols, includes, mcu } = this.assembly;
    const file = symbols.has(name) ? undefined : builtInDefinition(name, mcu)?.file;
    return includes.some((include) => fileNameOf(include.name).toLowerCase() === file?.toLowerCase())
      ? undefined
      : file;
  }

  private adviseOnSymbol(diagnostic: Diagnostic, name: string): Finding {
    const { assembly } = this;
    if (name === 'PROCESSOR') {
      const text = `PROCESSOR = ${assembly.mcu}`;
      return {
        ...diagnostic,
        fixes: [
          ...this.preambleFix(),
          {
            title: `Add ${text}`,
            preferred: this.preambleFix().length === 0,
            edits: [insertLineAbove({ file: assembly.path, line: 0 }, text)],
          },
        ],
      };
    }
    const lacking = lackingFile(assembly, name);
    if (lacking) return this.adviseOnUsersFile(diagnostic, name, lacking);
    const file = this.fileToInclude(name);
    if (file === undefined) {
      const candidates = [
        assembly.symbols.keys(),
        ...builtInFilesFor(assembly.mcu).map(({ definitions }) => definitions.keys()),
      ];
      const advised = this.suggest(
        diagnostic,
        name,
        candidates,
        (each) => assembly.symbols.has(each) || this.fileToInclude(each) !== undefined,
      );
      return advised === diagnostic ? this.adviseOnTarget(diagnostic, name) : advised;
    }
    const preamble = this.preambleFix();
    const fix = {
      title: `Add .INCLUDE "${file}"`,
      preferred: preamble.length === 0,
      edits: [includeEdit(assembly, file, diagnostic.place)],
    };
    return { ...diagnostic, message: `${asSentence(diagnostic.message)} It is in ${file}.`, fixes: [...preamble, fix] };
  }

  /** The name is no slip, so only the file's own spelling of it is suggested. */
  private adviseOnUsersFile(diagnostic: Diagnostic, name: string, file: string): Finding {
    const { symbols, includes } = this.assembly;
    const include = includes.find(({ path }) => path === file);
    const told: Diagnostic = {
      ...diagnostic,
      message: `${asSentence(diagnostic.message)} We know the name, but your ${fileNameOf(file)}, which is used in place of ours, lacks it: ${file}.`,
      related: [...(diagnostic.related ?? []), ...(include ? [{ place: include.place, message: 'Your file' }] : [])],
    };
    const theirs = [...symbols.values()].flatMap((each) => (each.definitions[0]?.file === file ? each.name : []));
    return this.suggest(told, name, [theirs.filter((each) => spellsTheSame(each, name))], () => true);
  }

  /** The `A` name of a routine that is not MIRTOS's, as far as we know, and not in this program. */
  private adviseOnTarget(diagnostic: Diagnostic, name: string): Finding {
    const flow =
      /^A[A-Z]/.test(name) && !builtInDefinition(name, this.assembly.mcu)
        ? this.faultAt(diagnostic)?.statement.form.flow
        : undefined;
    if (flow !== 'call' && flow !== 'jump') return diagnostic;
    const advice = `There is no label ${name.slice(1)} here. If this file is a part of another program, check that program, which includes it, or include that program’s .Ptr file.`;
    return { ...diagnostic, message: `${asSentence(diagnostic.message)} ${advice}` };
  }

  private suggest(
    diagnostic: Diagnostic,
    name: string,
    candidates: readonly Iterable<string>[],
    fits: (name: string) => boolean,
  ): Finding {
    const { assembly, suggestions } = this;
    const { code, place } = diagnostic;
    const key = `${code} ${name}`;
    if (!suggestions.has(key) && suggestions.size < MOST_NAMES_LOOKED_UP)
      suggestions.set(key, nearest(name, candidates));
    const fileFor = (each: string): string | undefined =>
      code === 'undefined-symbol' ? this.fileToInclude(each) : undefined;
    const names = (suggestions.get(key) ?? []).filter(fits);
    if (names.length === 0) return diagnostic;
    const fixes = names.map((text): Fix => {
      const file = fileFor(text);
      const title = `Change to ${text}${file ? ` and add .INCLUDE "${file}"` : ''}`;
      return {
        title,
        preferred: names.length === 1,
        edits: [{ place, text }, ...(file ? [includeEdit(assembly, file, place)] : [])],
      };
    });
    const message = `${asSentence(diagnostic.message)} Did you mean ${names.join(' or ')}?`;
    // A name that a macro puts together is not in the text to be replaced.
    return { ...diagnostic, message, fixes: textAt(assembly, place).toLowerCase() === name.toLowerCase() ? fixes : [] };
  }
}

/** The path of the user's own .Def file, where ours of that name would have defined a name and theirs does not. */
function lackingFile({ symbols, files, mcu }: Assembly, name: string): string | undefined {
  const ours = symbols.has(name) ? undefined : builtInDefinition(name, mcu)?.file.toLowerCase();
  return files.find(({ path, builtIn }) => !builtIn && fileNameOf(path).toLowerCase() === ours)?.path;
}

function spellsTheSame(...symbols: [string, string]): boolean {
  const [one, other] = symbols.map((symbol) => findRoutine(routineNameOf(symbol) ?? ''));
  return (one !== undefined && one === other) || symbols[0].toLowerCase() === symbols[1].toLowerCase();
}

function asSentence(message: string): string {
  return /[.?!]$/.test(message) ? message : `${message}.`;
}

export function adviseOn(assembly: Assembly): Finding[] {
  const adviser = new Adviser(assembly);
  return assembly.diagnostics.map((diagnostic) => adviser.advise(diagnostic));
}
