import {
  type CodeAction,
  type Command,
  ErrorCodes,
  ResponseError,
  type TextEdit,
  WorkspaceEdit,
} from 'vscode-languageserver';
import { hostPaths } from '../../host/files';
import type { ActionSource } from '../actions/action';
import { conversions } from '../actions/convert';
import { quickFixes, turnOffs } from '../actions/quick-fixes';
import type { Feature } from '../feature';
import { savedText } from '../workspace/source-index';
import { isBuiltIn } from '../workspace/uris';
import type { Workspace } from '../workspace/workspace';

/** In the order in which their actions are listed. */
const SOURCES: readonly ActionSource[] = [quickFixes, conversions, turnOffs];

/** For a client that takes only commands: the server then asks it to make the edit. */
const APPLY_EDIT = 'mirtos.applyEdit';

function isAskedFor(kind: string, only: readonly string[] | undefined): boolean {
  return only?.some((wanted) => wanted === '' || `${kind}.`.startsWith(`${wanted}.`)) ?? true;
}

function asCommand({ title, edit, command }: CodeAction): Command | [] {
  return edit ? { title, command: APPLY_EDIT, arguments: [edit] } : (command ?? []);
}

/** Edits are made with line feeds, and not every editor fits them to the file. */
function withLineEnds(workspace: Workspace, action: CodeAction): CodeAction {
  if (!action.edit?.changes) return action;
  const changes = Object.entries(action.edit.changes).map(([uri, edits]): [string, TextEdit[]] => {
    const path = workspace.uris.pathOf(uri);
    const text = workspace.documents.get(hostPaths.key(path))?.text ?? savedText(path);
    const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
    return [uri, edits.map((edit) => ({ ...edit, newText: edit.newText.replace(/\r?\n/g, lineEnd) }))];
  });
  return { ...action, edit: { ...action.edit, changes: Object.fromEntries(changes) } };
}

export const codeActions: Feature = (context) => {
  const { connection, workspace, client, settled } = context;
  const takesLiterals = client.textDocument?.codeAction?.codeActionLiteralSupport !== undefined;
  connection.onCodeAction(
    settled(async (params) => {
      const { only } = params.context;
      const sources = SOURCES.filter(({ kinds }) => kinds.some((kind) => isAskedFor(kind, only)));
      const view = sources.length > 0 ? workspace.view(params.textDocument.uri) : undefined;
      if (!view || isBuiltIn(view.path)) return [];
      const found = await Promise.all(sources.map(async (source) => source.actions(context, view, params)));
      const actions = found
        .flat()
        .filter(({ kind = '' }) => isAskedFor(kind, only))
        .sort((a, b) => Number(b.isPreferred ?? false) - Number(a.isPreferred ?? false))
        .map((action) => withLineEnds(workspace, action));
      return takesLiterals ? actions : actions.flatMap(asCommand);
    }),
  );
  if (takesLiterals)
    return { codeActionProvider: { codeActionKinds: [...new Set(SOURCES.flatMap(({ kinds }) => kinds))] } };

  connection.onExecuteCommand(async ({ command, arguments: [edit] = [] }) => {
    if (command !== APPLY_EDIT || !WorkspaceEdit.is(edit)) {
      throw new ResponseError(ErrorCodes.InvalidParams, `The only command is ${APPLY_EDIT}, which takes an edit.`);
    }
    await connection.workspace.applyEdit(edit);
  });
  return { codeActionProvider: true, executeCommandProvider: { commands: [APPLY_EDIT] } };
};
