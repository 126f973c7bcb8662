import {
  LSPErrorCodes,
  ResponseError,
  type TextDocumentPositionParams,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { type Assembly, type Place, registerNumber } from '../../core/assembler';
import { formsOf } from '../../core/avr/instructions';
import { hostPaths } from '../../host/files';
import type { Feature } from '../feature';
import { definitionOf } from '../symbols/kinds';
import { parameterAt, type ParameterUse, searchParameter } from '../symbols/parameters';
import { importedFrom, type Search, searchPrograms } from '../symbols/search';
import { occurrencesIn, type Subject, subjectAt } from '../symbols/subject';
import { buildsAlike, edited } from '../text/edits';
import { rangeOf, type Word } from '../text/source-text';
import { isBuiltIn } from '../workspace/uris';
import type { FileView, Workspace } from '../workspace/workspace';

function refuse(reason: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, reason);
}

function notAName(typed: string): string {
  return `"${typed}" is not a name. Use letters, digits and _, and do not start with a digit.`;
}

function renameable(
  workspace: Workspace,
  view: FileView,
  { position }: TextDocumentPositionParams,
): Subject & { word: Word } {
  const subject =
    subjectAt(view, position) ?? refuse('Only labels, constants, macros and their parameters can be renamed.');
  const { text } = subject.word;
  const symbol = view.assembly.symbols.get(text);
  if (subject.prefixes.includes('I_')) refuse(`${text} is a MIRTOS routine, which is found by its name.`);
  if (text === 'PROCESSOR') refuse('PROCESSOR chooses the chip, so it must keep its name.');
  if (isBuiltIn((symbol && definitionOf(symbol)?.file) ?? view.path)) refuse(`${text} is a built-in definition.`);
  const pointers = importedFrom(view.assembly, subject);
  if (pointers) {
    const source = workspace.sourceOfPointers(pointers);
    const name = hostPaths.basename(pointers);
    if (!source)
      refuse(`${text} is from ${name}, which a build writes. The program that it is built from is not beside it.`);
    if (workspace.programs.of(source).symbols.get(subject.name)?.kind !== 'label') {
      refuse(`${text} is from ${name}, but ${hostPaths.basename(source)} has no such label now. Build it first.`);
    }
  }
  return subject;
}

function checkName(name: string, subject: Subject): void {
  if (!/^(?:[A-Za-z_]|\.[A-Za-z_.])[\w.]*$/.test(name)) {
    refuse(notAName(name));
  }
  if (registerNumber(name) !== undefined) refuse(`${name} is a register.`);
  if (subject.kind === 'macro' && formsOf(name).length > 0) refuse(`${name} is an instruction.`);
}

function refuseClash(workspace: Workspace, { programs }: Search, subject: Subject, name: string): void {
  if (subject.kind === 'macro' && name.toLowerCase() === subject.name.toLowerCase()) return;
  for (const assembly of programs) {
    const prefixes = importedFrom(assembly, subject) ? ['A'] : subject.prefixes;
    for (const spelling of subject.kind === 'symbol' ? prefixes.map((prefix) => prefix + name) : []) {
      if (assembly.symbols.has(spelling))
        refuse(`${spelling} is already defined in ${hostPaths.basename(assembly.path)}.`);
    }
    for (const { path } of assembly.files) {
      if (
        occurrencesIn(workspace.textOf(path, assembly), { ...subject, name, prefixes }).some(({ defines }) => defines)
      ) {
        refuse(`${name} is already defined in ${hostPaths.basename(path)}.`);
      }
    }
  }
}

/** The edits, once every program is seen to assemble to the same bytes with them. */
function provenEdit(
  workspace: Workspace,
  oldName: string,
  programs: readonly Assembly[],
  replacements: readonly { place: Place; text: string }[],
): WorkspaceEdit {
  const changes: Record<string, TextEdit[]> = {};
  const paths = new Map<string, string>();
  for (const { place, text } of replacements) {
    const uri = workspace.uriOf(place.file);
    paths.set(uri, place.file);
    (changes[uri] ??= []).push({ range: rangeOf(place), newText: text });
  }
  const texts = new Map(
    [...paths].map(([uri, path]) => [hostPaths.key(path), edited(workspace.textOf(path), changes[uri])]),
  );
  for (const before of programs) {
    if (buildsAlike(before, workspace.programs.trial(before.path, before.mcu, texts))) continue;
    refuse(
      `Renaming ${oldName} would change what ${hostPaths.basename(before.path)} assembles to. ` +
        'A macro may be building the name from parts.',
    );
  }
  return { changes };
}

function renamed(workspace: Workspace, view: FileView, subject: Subject, name: string): WorkspaceEdit {
  const search = searchPrograms(workspace, view, subject);
  refuseClash(workspace, search, subject, name);
  const replacements = search.files
    .filter(({ path }) => !isBuiltIn(path))
    .flatMap(({ path, occurrences }) =>
      occurrences.map((each) => ({ place: { ...each, file: path }, text: each.prefix + name })),
    );
  return provenEdit(workspace, subject.name, search.programs, replacements);
}

function renamedParameter(workspace: Workspace, view: FileView, use: ParameterUse, typed: string): WorkspaceEdit {
  const { macro, parameter } = use;
  const text = typed.replace(/^\\/, '');
  if (!/^[A-Za-z_]\w*$/.test(text)) refuse(notAName(typed));
  if (text === parameter.name) return { changes: {} };
  if (macro.parameters.some(({ name }) => name === text)) refuse(`${macro.name} has a parameter ${text} already.`);
  const body = workspace.textOf(macro.definition.file).lines.slice(macro.definition.line, macro.lastLine);
  if (body.some((line) => new RegExp(`\\\\${text}(?![\\w.$])`).test(line))) {
    refuse(`${macro.name} has \\${text} in its body already, which would change its meaning.`);
  }
  const { places, programs } = searchParameter(workspace, view, use);
  return provenEdit(
    workspace,
    parameter.name,
    programs,
    places.map((place) => ({ place, text })),
  );
}

export const rename: Feature = ({ connection, workspace, client, settled }) => {
  connection.onPrepareRename(
    settled((params) => {
      const view = workspace.view(params.textDocument.uri);
      const use = parameterAt(view, params.position);
      if (use) return { range: rangeOf(use.place), placeholder: use.parameter.name };
      // `ADCLoop` could be a label or an A name, so the editor always shows, and asks for, the label's own spelling.
      const { word, name } = renameable(workspace, view, params);
      return { range: rangeOf({ ...word, start: word.end - name.length }), placeholder: name };
    }),
  );
  connection.onRenameRequest(
    settled((params) => {
      workspace.searchDisk();
      const view = workspace.view(params.textDocument.uri);
      const use = parameterAt(view, params.position);
      if (use) return renamedParameter(workspace, view, use, params.newName.trim());
      const subject = renameable(workspace, view, params);
      const name = params.newName.trim();
      checkName(name, subject);
      return name === subject.name ? { changes: {} } : renamed(workspace, view, subject, name);
    }),
  );
  return { renameProvider: client.textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true };
};
