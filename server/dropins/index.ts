import type { Position, TextEdit } from 'vscode-languageserver';
import { ownPointersName } from '../../core/analysis/includes';
import { type DropIn, expandSnippet } from '../../core/dropins';
import { escapeSnippet } from '../../core/dropins/snippet';
import { UserError } from '../../core/errors';
import { isExtraRoutines } from '../../core/routines';
import { includeEditIn, includesNeededBy } from '../completion/includes';
import { Scope } from '../describe/scope';
import type { FittedDropIn, Refusal } from '../protocol';
import { rangeOf } from '../text/source-text';
import type { FileView, Workspace } from '../workspace/workspace';
import { fit } from './fit';
import { Sites } from './sites';
import { namesDefinedBy } from './supply';

/** What the file must have above the drop-in, and lacks. */
function setUpFor(view: FileView, scope: Scope, { range, newText }: TextEdit): TextEdit[] {
  const { assembly, path } = view;
  const { line } = range.start;
  const code = expandSnippet(newText);
  if (code.includes('.INCLUDE')) return [];
  const lacksChip = /\.IF PROCESSOR/.test(code) && !assembly.symbols.has('PROCESSOR');
  const lacksPointers =
    path === assembly.path &&
    /\.asm$/i.test(path) &&
    !isExtraRoutines(path) &&
    namesDefinedBy(newText).length > 0 &&
    !assembly.includes.some(({ kind }) => kind === 'own-pointers');
  const edits = [
    ...(lacksChip ? [{ range: rangeOf({ line: 0, start: 0, end: 0 }), newText: `PROCESSOR = ${assembly.mcu}\n` }] : []),
    ...(lacksPointers ? [includeEditIn(view, ownPointersName(assembly), line)] : []),
    ...includesNeededBy(view, scope, code, line),
  ];
  return edits.map((edit) => ({ ...edit, newText: escapeSnippet(edit.newText) }));
}

/** Fits any number of drop-ins to one place, each as if it were the only one. */
export function fitter(
  workspace: Workspace,
  view: FileView,
  cursor: Position,
): (dropIn: DropIn) => FittedDropIn | Refusal {
  const sites = new Sites(view, cursor);
  const scope = new Scope(workspace, view.assembly);
  return (dropIn) => {
    try {
      const fitted = fit(dropIn, sites);
      return { ...fitted, others: [...setUpFor(view, scope, fitted.code), ...fitted.others] };
    } catch (error) {
      if (error instanceof UserError) return { refusal: error.message };
      throw error;
    }
  };
}
