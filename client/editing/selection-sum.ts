import * as vscode from 'vscode';
import { Method, type SelectionParams, type SelectionSum } from '../../server/protocol';
import { LANGUAGE_ID } from '../settings';
import { ask, followAnalyses } from './language-client';

function registerLines({ reads, changes, untouched, free, unknown }: NonNullable<SelectionSum['registers']>): string[] {
  const guess = unknown.length > 0 ? [`Not known: what ${unknown.join(', ')} reads and changes`] : [];
  return [
    `Reads ${reads || 'nothing'}`,
    `Changes ${changes || 'nothing'}`,
    `Free ${free || 'none'}`,
    `Untouched ${untouched || 'none'}`,
    ...guess,
  ];
}

/**
 * An inlay hint with the bytes and cycles of the selected lines, and their registers in the status bar, since a hint is
 * cut short. The protocol does not tell a server what is selected.
 */
export function registerSelectionSum(): vscode.Disposable[] {
  const changed = new vscode.EventEmitter<void>();
  const status = vscode.window.createStatusBarItem('mirtos.selection', vscode.StatusBarAlignment.Left, -10);
  status.name = 'MIRTOS Registers of the Selection';
  let showing = false;

  function refresh(editor: vscode.TextEditor | undefined): void {
    const hasLines = editor?.document.languageId === LANGUAGE_ID && selectedLines(editor.document);
    if (!hasLines) status.hide();
    if (showing || hasLines) changed.fire();
  }

  async function provideInlayHints(document: vscode.TextDocument): Promise<vscode.InlayHint[]> {
    const lines = selectedLines(document);
    if (document === vscode.window.activeTextEditor?.document) showing = lines !== undefined;
    if (!lines) return [];
    const range = { start: { line: lines.first, character: 0 }, end: { line: lines.last + 1, character: 0 } };
    const params: SelectionParams = { uri: document.uri.toString(), range };
    const sum = await ask<SelectionSum | null>(Method.selectionSum, params);
    if (selectedLines(document)?.first !== lines.first || selectedLines(document)?.last !== lines.last) return [];
    const registers = sum?.registers ? registerLines(sum.registers) : [];
    status.text = registers.slice(0, 3).join(' · ');
    status.tooltip = [
      ...registers,
      'A free register is untouched here, and needed neither afterwards nor by MIRTOS.',
    ].join('\n');
    status[registers.length > 0 ? 'show' : 'hide']();
    if (!sum) return [];
    const hint = new vscode.InlayHint(document.lineAt(lines.atCursor).range.end, sum.label);
    hint.paddingLeft = true;
    hint.tooltip = 'The selected lines, with each instruction run once. The time in called routines is not counted.';
    hint.tooltip += registers.map((each) => `\n${each}`).join('');
    return [hint];
  }

  return [
    changed,
    status,
    vscode.languages.registerInlayHintsProvider(LANGUAGE_ID, {
      provideInlayHints,
      onDidChangeInlayHints: changed.event,
    }),
    vscode.window.onDidChangeTextEditorSelection((event) => refresh(event.textEditor)),
    vscode.window.onDidChangeActiveTextEditor(refresh),
    followAnalyses(() => refresh(vscode.window.activeTextEditor)),
  ];
}

function selectedLines(document: vscode.TextDocument): { first: number; last: number; atCursor: number } | undefined {
  const editor = vscode.window.activeTextEditor;
  if (editor?.document !== document || editor.selection.isSingleLine) return undefined;
  if (!vscode.workspace.getConfiguration('mirtos', document).get('inlayHints.selectionSum')) return undefined;
  const { start, end, isReversed } = editor.selection;
  const last = end.character === 0 ? end.line - 1 : end.line;
  return { first: start.line, last, atCursor: isReversed ? start.line : last };
}
