import {
  type CompletionItem,
  CompletionItemKind,
  type CompletionList,
  type CompletionParams,
  type TextEdit,
} from 'vscode-languageserver';
import type { Candidate } from '../completion/candidate';
import { dropInInsertion } from '../completion/drop-ins';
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

function insertion({ label, kind }: Candidate, { quotes }: Suggestions): string {
  return quotes ? `${quotes[0]}${label}${kind === CompletionItemKind.Folder ? '' : quotes[1]}` : label;
}

/** Editors match from the start of a word, and would not find `APrintNewLine` by `Print`. */
function withoutItsA(label: string, typed: string): string | undefined {
  const starts = (word: string): boolean => word.toLowerCase().startsWith(typed.toLowerCase());
  return label.startsWith('A') && !starts(label) && starts(label.slice(1)) ? label.slice(1) : undefined;
}

function complete(context: Context, params: CompletionParams): CompletionList {
  const { workspace } = context;
  const { uri } = params.textDocument;
  const { line, character } = params.position;
  const view = workspace.view(uri, line);
  const list: CompletionList = { isIncomplete: false, items: [] };
  const suggestions = suggestionsAt(workspace, view, params.position);
  if (!suggestions || (FILE_TRIGGERS.includes(params.context?.triggerCharacter ?? '') && !suggestions.quotes))
    return list;

  const typed = view.text.lines[line]?.slice(suggestions.start, character) ?? '';
  const range = rangeOf({ line, start: suggestions.start, end: character });
  const includes = new Map<string, TextEdit[]>();
  function includeEdits(file: string): TextEdit[] | undefined {
    if (!includes.has(file)) includes.set(file, [includeEditIn(view, file, line)]);
    return includes.get(file);
  }
  const insertionOf = dropInInsertion(context, view, range);

  for (const group of suggestions.groups) {
    const matches = bestMatches(group, typed, ({ label }) => label);
    if (matches.length > MOST_IN_GROUP) list.isIncomplete = true;
    for (const candidate of matches.slice(0, MOST_IN_GROUP)) {
      const { label, kind, detail, describedAs, missingInclude, dropIn } = candidate;
      const ofDropIn = dropIn && insertionOf(dropIn);
      if (dropIn && !ofDropIn) {
        list.isIncomplete = true;
        continue;
      }
      list.items.push({
        label,
        kind,
        detail,
        labelDetails: missingInclude ? { description: `adds ${missingInclude}` } : undefined,
        sortText: String(list.items.length).padStart(4, '0'),
        filterText: withoutItsA(label, typed),
        textEdit: { range, newText: insertion(candidate, suggestions) },
        additionalTextEdits: missingInclude ? includeEdits(missingInclude) : undefined,
        data: describedAs && ({ uri, describedAs } satisfies ItemData),
        ...ofDropIn,
      });
    }
  }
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
