import {
  type CompletionItem,
  CompletionItemKind,
  type CompletionList,
  type CompletionParams,
  InsertTextFormat,
  InsertTextMode,
  type Range,
  type TextEdit,
} from 'vscode-languageserver';
import { allSnippets, expandSnippet } from '../../core/dropins';
import type { Candidate } from '../completion/candidate';
import { includeEditIn } from '../completion/includes';
import { type Suggestions, suggestionsAt } from '../completion/suggestions';
import { describeHead, describeName } from '../describe/name';
import { Page } from '../describe/page';
import { Scope } from '../describe/scope';
import type { Context, Feature } from '../feature';
import { bestMatches } from '../symbols/matching';
import { rangeOf } from '../text/source-text';

/** Keeps an answer small enough to send in a millisecond or two. The client asks again as the word grows. */
const MOST_IN_GROUP = 150;

/** The editor asks at these, but they are typed far more often than in a file name. */
const FILE_TRIGGERS = ['"', '/'];

interface ItemData {
  uri: string;
  describedAs: NonNullable<Candidate['describedAs']>;
}

function insertion(candidate: Candidate, { quotes }: Suggestions, hasSnippets: boolean): string {
  const { label, snippet, kind } = candidate;
  if (snippet !== undefined) return hasSnippets ? snippet : expandSnippet(snippet);
  return quotes ? `${quotes[0]}${label}${kind === CompletionItemKind.Folder ? '' : quotes[1]}` : label;
}

/**
 * VS Code offers the extension's snippets anywhere in a line, so Enter after `RCALL Delay` would insert a drop-in. The
 * word as typed is put first, and accepting it changes nothing.
 */
function shieldFromDropIns(list: CompletionList, typed: string, range: Range): void {
  const word = typed.toLowerCase();
  const alike = allSnippets()
    .flatMap(({ prefix }) => prefix)
    .filter((prefix) => prefix.toLowerCase().startsWith(word));
  if (word === '' || alike.length === 0) return;
  list.isIncomplete = true;
  if (!alike.some(({ length }) => length === word.length) || list.items.some(({ label }) => label === typed)) return;
  list.items.unshift({ label: typed, sortText: '0', preselect: true, textEdit: { range, newText: typed } });
}

function complete({ workspace, client, vscodeExtension }: Context, params: CompletionParams): CompletionList {
  const { uri } = params.textDocument;
  const { line, character } = params.position;
  const view = workspace.view(uri, line);
  const list: CompletionList = { isIncomplete: false, items: [] };
  // The VS Code extension contributes the snippets itself.
  const suggestions = suggestionsAt(workspace, view, params.position, !vscodeExtension);
  if (!suggestions || (FILE_TRIGGERS.includes(params.context?.triggerCharacter ?? '') && !suggestions.quotes))
    return list;

  const hasSnippets = client.textDocument?.completion?.completionItem?.snippetSupport ?? false;
  const typed = view.text.lines[line]?.slice(suggestions.start, character) ?? '';
  const range = rangeOf({ line, start: suggestions.start, end: character });
  const includes = new Map<string, TextEdit[]>();
  function includeEdits(file: string): TextEdit[] | undefined {
    if (!includes.has(file)) includes.set(file, [includeEditIn(view, file, line)]);
    return includes.get(file);
  }

  // A drop-in has its own indentation, so it takes the place of the line's.
  const isIndented = /^\s+$/.test(view.text.lines[line]?.slice(0, suggestions.start) ?? '');
  const outdent = isIndented
    ? [{ range: rangeOf({ line, start: 0, end: suggestions.start }), newText: '' }]
    : undefined;

  for (const group of suggestions.groups) {
    const matches = bestMatches(group, typed, ({ label }) => label);
    if (matches.length > MOST_IN_GROUP) list.isIncomplete = true;
    for (const candidate of matches.slice(0, MOST_IN_GROUP)) {
      const { label, kind, detail, describedAs, missingInclude, snippet } = candidate;
      list.items.push({
        label,
        kind,
        detail,
        labelDetails: missingInclude ? { description: `adds ${missingInclude}` } : undefined,
        sortText: String(list.items.length).padStart(4, '0'),
        textEdit: { range, newText: insertion(candidate, suggestions, hasSnippets) },
        additionalTextEdits: missingInclude ? includeEdits(missingInclude) : snippet ? outdent : undefined,
        data: describedAs && ({ uri, describedAs } satisfies ItemData),
        ...(snippet &&
          hasSnippets && { insertTextFormat: InsertTextFormat.Snippet, insertTextMode: InsertTextMode.asIs }),
      });
    }
  }
  if (vscodeExtension && !suggestions.startsStatement) shieldFromDropIns(list, typed, range);
  return list;
}

function documented({ workspace, client }: Context, item: CompletionItem): CompletionItem {
  const data = item.data as ItemData | undefined;
  if (!data) return item;
  const line = item.textEdit && 'range' in item.textEdit ? item.textEdit.range.start.line : undefined;
  const page = new Page(client.textDocument?.completion?.completionItem?.documentationFormat);
  const scope = new Scope(workspace, workspace.view(data.uri, line).assembly);
  (data.describedAs === 'head' ? describeHead : describeName)(page, item.label, scope);
  return { ...item, documentation: page.content };
}

export const completion: Feature = (context) => {
  const { connection, settled } = context;
  connection.onCompletion(settled((params) => complete(context, params)));
  connection.onCompletionResolve(settled((item) => documented(context, item)));
  return { completionProvider: { triggerCharacters: ['.', ...FILE_TRIGGERS], resolveProvider: true } };
};
