import {
  type CompletionItem,
  CompletionItemKind,
  InsertTextFormat,
  InsertTextMode,
  type Range,
  type TextEdit,
} from 'vscode-languageserver';
import { expandSnippet, type NamedDropIn } from '../../core/dropins';
import { lazy } from '../../core/lazy';
import { fitter } from '../dropins';
import type { Context } from '../feature';
import { Command } from '../protocol';
import { SourceText } from '../text/source-text';
import type { FileView } from '../workspace/workspace';

/** What accepting a drop-in does. Undefined if it is not offered, or not yet. */
type Insertion = (dropIn: NamedDropIn) => Partial<CompletionItem> | undefined;

/** The word is taken away, and the extension does the rest, so the work of fitting is done only for the one chosen. */
function byCommand(word: Range): Insertion {
  return ({ name }) => ({
    // VS Code is set to leave out whatever is called a snippet, since it would offer those of `snippets/` anywhere.
    kind: CompletionItemKind.Module,
    labelDetails: { description: 'drop-in' },
    textEdit: { range: word, newText: '' },
    command: { title: '', command: Command.insertDropIn, arguments: [name] },
  });
}

/** One letter matches nearly every drop-in, and fitting them all would slow the start of each instruction. */
function waitsForMore({ start, end }: Range): boolean {
  return end.character - start.character === 1;
}

function byEdits({ workspace, client }: Context, view: FileView, word: Range): Insertion {
  const hasSnippets = client.textDocument?.completion?.completionItem?.snippetSupport ?? false;
  const { line, character } = word.start;
  const source = view.text.lines[line] ?? '';
  const rest = source.slice(0, character) + source.slice(word.end.character);
  const fit = lazy(() => {
    const text = SourceText.of(view.text.lines.map((each, index) => (index === line ? rest : each)));
    return fitter(workspace, { ...view, text }, word.start);
  });
  /** The edits are for the line without the word, and may not touch it. */
  const besideWord = ({ range: { start, end }, newText }: TextEdit): TextEdit => {
    const shift =
      start.line === line && start.character > 0 && start.character >= character ? word.end.character - character : 0;
    const last = start.line === line && shift === 0 ? Math.min(end.character, character) : end.character + shift;
    const range = { start: { ...start, character: start.character + shift }, end: { ...end, character: last } };
    return { range, newText: expandSnippet(newText) };
  };
  return (dropIn) => {
    if (waitsForMore(word)) return undefined;
    const fitted = fit()(dropIn);
    if ('refusal' in fitted) return undefined;
    const { code, others } = fitted;
    // Only the edit at the cursor can have tab stops.
    const isHere = code.range.start.line === line && rest.trim() === '';
    const newText = isHere ? code.newText : '';
    const additionalTextEdits = [...others, isHere ? { ...code, newText: '' } : code].map(besideWord);
    return {
      textEdit: { range: word, newText: hasSnippets ? newText : expandSnippet(newText) },
      additionalTextEdits: additionalTextEdits.filter((each) => each.newText !== '' || each.range.end.character > 0),
      ...(hasSnippets && { insertTextFormat: InsertTextFormat.Snippet, insertTextMode: InsertTextMode.asIs }),
    };
  };
}

export function dropInInsertion(context: Context, view: FileView, word: Range): Insertion {
  return context.vscodeExtension ? byCommand(word) : byEdits(context, view, word);
}
