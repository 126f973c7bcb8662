import type { Position } from 'vscode-languageserver';
import { formsOf } from '../../core/avr/instructions';
import { Scope } from '../describe/scope';
import { type Cursor, cursorAt } from '../text/cursor';
import { headOf } from '../text/source-text';
import { isForeign } from '../workspace/foreign';
import type { FileView, Workspace } from '../workspace/workspace';
import type { Groups } from './candidate';
import { fileGroups } from './files';
import { headGroups, inCaseOf } from './heads';
import { expressionGroups, operandGroups } from './operands';

export interface Suggestions {
  /** The column at which the text to be replaced starts. It ends at the cursor. */
  readonly start: number;
  readonly groups: Groups;
  /** What goes around an inserted label. */
  readonly quotes?: readonly [string, string];
}

function fileSuggestions(
  workspace: Workspace,
  view: FileView,
  { line, character }: Position,
  cursor: Cursor,
): Suggestions | undefined {
  const source = view.text.lines[line];
  const binary = cursor.head?.text.toLowerCase() === '.incbin';
  const [, quote, subfolder = '', name] =
    /^("?)([^"]*[\\/])?([^"\\/]*)$/.exec(source.slice(cursor.head?.end, character).trimStart()) ?? [];
  if (name === undefined) return undefined;
  const quotes = [quote ? '' : '"', source.includes('"', character) ? '' : '"'] as const;
  return { start: character - name.length, groups: fileGroups(workspace, view, subfolder, binary), quotes };
}

/** The nearest statement above shows whether this file is written in upper or lower case. */
function caseSample({ text }: FileView, line: number): string {
  for (let above = line - 1; above >= Math.max(0, line - 50); above--) {
    const head = headOf(text.tokens(above));
    if (head && (head.kind === 'directive' || formsOf(head.text).length > 0)) return head.text;
  }
  return '';
}

/** What fits at the cursor. */
export function suggestionsAt(workspace: Workspace, view: FileView, position: Position): Suggestions | undefined {
  const cursor = cursorAt(view.text, position);
  const { head, touching, statement } = cursor;
  if (cursor.inComment || isForeign(view.assembly)) return undefined;
  if (head && /^\.inc(?:lude|bin)$/i.test(head.text)) return fileSuggestions(workspace, view, position, cursor);
  if (touching && ['string', 'character', 'number', 'parameter'].includes(touching.kind)) return undefined;

  const before = (view.text.lines[position.line] ?? '').slice(0, position.character);
  // The word of a drop-in may have hyphens, as `timer-one-shot` has.
  const hyphenated = /^(?:\s*[\w.]+:)*\s*([a-z]+-[a-z-]*)$/i.exec(before.slice(0, 200))?.[1];
  if (hyphenated && before.length <= 200)
    return { start: before.length - hyphenated.length, groups: headGroups(view.assembly, inCaseOf('')) };
  const start = before.length - /[\w.]*$/.exec(before.slice(-200))![0].length;
  const scope = new Scope(workspace, view.assembly);
  if (head) {
    if (/^\.(?:macro|section)$/i.test(head.text)) return undefined;
    const groups = head.kind === 'mnemonic' ? operandGroups(head, cursor, scope, inCaseOf(head.text)) : undefined;
    return { start, groups: groups ?? expressionGroups(scope) };
  }
  if (statement.some(({ text }) => text.startsWith('='))) return { start, groups: expressionGroups(scope) };
  // What is left is no statement's start if it has more than labels and one word, as after a macro's parameter.
  if (statement.some((token) => token.start < start && token.kind !== 'label' && token.text !== ':'))
    return { start, groups: expressionGroups(scope) };
  return {
    start,
    groups: headGroups(
      view.assembly,
      inCaseOf(before.slice(start).replace(/[^A-Z]/g, '') || caseSample(view, position.line)),
    ),
  };
}
