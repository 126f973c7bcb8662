import path from 'node:path';
import * as vscode from 'vscode';
import { isHexFile } from '../../core/image/intel-hex';
import { hex } from '../../core/numbers';
import { assemblyEditor, programOf } from '../editing/programs';
import { programSettings } from '../settings';
import { notify } from '../notifications';
import { showSource } from '../source-editors';
import { consoleIn, type ConsoleProgram } from './console-terminal';
import { type DumpRegsField, dumpRegsFields } from './dump-regs-fields';
import { callBefore } from './return-address';

interface FieldLink extends vscode.TerminalLink {
  field: DumpRegsField;
  row: DumpRegsField[];
  terminal: vscode.Terminal;
}

/** Captures are plain text or logs. */
const DIALOGUE_LANGUAGES = ['mirtos-transcript', 'plaintext', 'log'];

const explain = ({ name, meaning }: DumpRegsField): string => `${name} = ${meaning}`;

/** A link is the only way to give a terminal's text a tooltip. */
const links: vscode.TerminalLinkProvider<FieldLink> = {
  provideTerminalLinks({ line, terminal }) {
    const row = dumpRegsFields(line);
    return row.map((field) => {
      const link = { startIndex: field.start, length: field.end - field.start, tooltip: explain(field) };
      return { ...link, field, row, terminal };
    });
  },
  handleTerminalLink: ({ field, row, terminal }) =>
    field.kind === 'returnAddress' ? showCall(field.value, terminal) : listRow(row, terminal),
};

/** Decodes DumpRegs rows on hover, in every terminal and in saved dialogues. */
export function registerDumpRegsLinks(): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.window.registerTerminalLinkProvider(links),
    vscode.languages.registerHoverProvider(DIALOGUE_LANGUAGES, { provideHover }),
  );
}

function provideHover(document: vscode.TextDocument, { line, character }: vscode.Position): vscode.Hover | undefined {
  const fields = dumpRegsFields(document.lineAt(line).text);
  const field = fields.find(({ start, end }) => start <= character && character <= end);
  const text = field && new vscode.MarkdownString().appendText(explain(field));
  return text && new vscode.Hover(text, new vscode.Range(line, field.start, line, field.end));
}

async function listRow(row: DumpRegsField[], terminal: vscode.Terminal): Promise<void> {
  const items = row.map((field) => ({ label: field.name, description: field.meaning, field }));
  const options = { title: 'DumpRegs', placeHolder: 'Choose a value to copy', matchOnDescription: true };
  const field = (await vscode.window.showQuickPick(items, options))?.field;
  if (field?.kind === 'returnAddress') await showCall(field.value, terminal);
  else if (field) await vscode.env.clipboard.writeText(hex(field.value, field.kind === 'sreg' ? 2 : 4));
}

async function programInEditor(): Promise<ConsoleProgram | undefined> {
  const file = assemblyEditor()?.document.uri;
  return file && { program: (await programOf(file)).main.fsPath };
}

async function showCall(returnAddress: number, terminal: vscode.Terminal): Promise<void> {
  const known = consoleIn(terminal)?.program;
  const source = known && !isHexFile(known.program) ? known : await programInEditor();
  if (!source) {
    notify('information', 'Open the program that printed this row, then follow the link again.');
    return;
  }
  const settings = programSettings(vscode.Uri.file(source.program));
  const { program, mcu = settings.mcu, includePaths = settings.includePaths } = source;
  const { assembleFile } = await import('../../host/files');
  const call = callBefore(assembleFile(program, { mcu, includePaths }), returnAddress);
  if (call) return void (await showSource(call.file, call.line, call.start));
  notify(
    'information',
    `No call in ${path.basename(program)} returns to ${hex(returnAddress, 4)}. ` +
      'The row comes from MIRTOS itself, from another program or from an earlier build.',
  );
}
