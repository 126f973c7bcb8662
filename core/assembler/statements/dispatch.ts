import { Problem, quoted } from '../diagnostics/reporter';
import { emitInstruction } from '../encoding/instructions';
import type { Cursor, Pass } from '../pass/pass';
import { unionOf } from '../pass/symbols';
import type { Item, Source } from '../sources/parsed-file';
import type { ParsedStatement } from '../syntax/line';
import { readRawString } from '../syntax/literals';
import { type ParsedInstruction, parseInstruction } from '../syntax/operands';
import { Scanner } from '../syntax/scanner';
import { defineLabel } from './definitions';
import { DIRECTIVES } from './directives';
import { assignedName, runAssignment } from './directives/symbols';
import { callMacro } from './macros/expand';
import { refuseAtmelDirective, refusePreprocessorLine } from './other-dialects';

/** Instructions of other AVRs, which avr-as knows. */
const XMEGA_MNEMONICS = new Set(['des', 'xch', 'las', 'lac', 'lat']);

function unknownWord(pass: Pass, { name, key, start, nameEnd, end }: ParsedStatement): void {
  const site = pass.siteOf({ start, end: nameEnd });
  if (pass.macros.excused.has(key)) {
    pass.report.excused('unknown-instruction', `The macro ${quoted(name)} is not defined.`, site);
  } else if (XMEGA_MNEMONICS.has(key)) {
    pass.report.error(
      'unsupported-instruction',
      `${name} is an XMEGA instruction, which the ATmega chips do not have.`,
      site,
    );
  } else if (name[0] === '.') {
    refuseAtmelDirective(pass);
    pass.report.error('unknown-directive', `${quoted(name)} is not a directive.`, site, { name });
  } else {
    const mayBeLabel = nameEnd === end || start === 0;
    // If it was meant as a label, its uses are not faults of their own.
    if (mayBeLabel) pass.symbols.excuse(name, true);
    const advice = mayBeLabel ? ' A label needs a colon.' : '';
    pass.report.error('unknown-instruction', `${quoted(name)} is not an instruction or a macro.${advice}`, site, {
      name,
    });
  }
}

function runWord(pass: Pass, statement: ParsedStatement, cursor: Cursor): void {
  const isDotted = statement.name[0] === '.';
  const directive = isDotted ? DIRECTIVES.get(statement.key) : undefined;
  if (directive) return directive.run(pass, cursor);
  const macro = pass.macros.find(statement.key);
  if (macro) return callMacro(pass, macro, cursor);
  const instruction = (statement.operands ??= parseInstruction(statement)) as ParsedInstruction | undefined;
  if (instruction) emitInstruction(pass, instruction);
  else unknownWord(pass, statement);
}

function runStatement(pass: Pass, statement: ParsedStatement, cursor: Cursor): void {
  switch (statement.kind) {
    case 'word':
      return runWord(pass, statement, cursor);
    case 'label':
      // In `Name: .macro`, the label is the macro's name.
      if (cursor.items[cursor.index]?.statement.key === '.macro' && cursor.items[cursor.index].statement.afterLabel)
        return;
      return defineLabel(pass, { name: statement.name, start: statement.start, end: statement.nameEnd });
    case 'assignment':
      return runAssignment(pass);
    case 'preprocessor':
      return refusePreprocessorLine(pass);
    case 'junk':
      throw new Scanner(statement.text, statement.start).unexpected('a label, an instruction or a directive');
  }
}

/** Inside a conditional on a stand-in, the real number might take the other branch. */
function noteGuarded(pass: Pass, item: Item): void {
  const { standIns } = pass.conditionals;
  const { statement } = item;
  const name = assignedName(statement);
  const role = DIRECTIVES.get(statement.key)?.role;
  if (name !== undefined && name !== '.') {
    const symbol = pass.symbols.entry(name);
    symbol.guards = unionOf(symbol.guards, standIns);
  } else if (role !== 'conditional' && role !== 'inert') pass.dependOn(standIns, item.place);
}

/** The file that a skipped `.include` names, if it can be read. */
function skippedFile(pass: Pass, { statement, place }: Item): Source | undefined {
  try {
    const name = readRawString(new Scanner(statement.text, statement.nameEnd)).text;
    return pass.loader.isOwnPointers(name, place.file) ? undefined : pass.loader.include(name, place.file);
  } catch (problem) {
    if (problem instanceof Problem) return undefined;
    throw problem;
  }
}

/** What a conditional with an error skips would be missed later, and that is not news. */
function excuseDefinitions(pass: Pass, first: Item): void {
  const items = [first];
  for (let item; (item = items.pop());) {
    const { statement } = item;
    const name = statement.kind === 'label' ? statement.name : assignedName(statement);
    if (name !== undefined) pass.symbols.excuse(name, statement.kind === 'label');
    if (statement.key === '.macro')
      pass.macros.excused.add(new Scanner(statement.text, statement.nameEnd).peekName().toLowerCase());
    const file = statement.key === '.include' ? skippedFile(pass, item) : undefined;
    if (!file || pass.excusedFiles.has(file)) continue;
    pass.excusedFiles.add(file);
    pass.budget.spend(4 * file.items.length);
    for (const inner of file.items) items.push(inner);
  }
}

/** Whether a statement of an expansion is part of its outcome, rather than a way to it. */
function isProduct(pass: Pass, { kind, key }: ParsedStatement): boolean {
  if (kind !== 'word') return true;
  const role = DIRECTIVES.get(key)?.role;
  return role !== 'conditional' && role !== 'expanding' && !pass.macros.find(key);
}

/** Assembles a file, or the body of a macro or a repeat block. */
export function runItems(pass: Pass, items: readonly Item[]): void {
  const cursor: Cursor = { items, index: 0, run: (inner) => runItems(pass, inner) };
  const { conditionals } = pass;
  pass.budget.spend(items.length);
  while (cursor.index < items.length && !pass.leaving) {
    const item = items[cursor.index++];
    const { statement } = item;
    pass.item = item;
    if (conditionals.standIns.length > 0) noteGuarded(pass, item);
    if (conditionals.skipping) {
      if (conditionals.failed) excuseDefinitions(pass, item);
      // While skipping, avr-as does not look past a label.
      if (statement.kind !== 'word' || statement.afterLabel || DIRECTIVES.get(statement.key)?.role !== 'conditional')
        continue;
    }
    if (pass.expansion && isProduct(pass, statement)) pass.macros.produced.push(statement);
    try {
      runStatement(pass, statement, cursor);
    } catch (problem) {
      if (!(problem instanceof Problem)) throw problem;
      pass.item = item;
      pass.budget.spend(40);
      pass.reportProblem(problem);
    }
  }
}
