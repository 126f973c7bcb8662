import { type CodeAction, type Command, ErrorCodes, ResponseError, WorkspaceEdit } from 'vscode-languageserver';
import type { ActionSource } from '../actions/action';
import { conversions } from '../actions/convert';
import { quickFixes } from '../actions/quick-fixes';
import type { Feature } from '../feature';
import { isBuiltIn } from '../workspace/uris';

const SOURCES: readonly ActionSource[] = [quickFixes, conversions];

/** For a client that takes only commands: the server then asks it to make the edit. */
const APPLY_EDIT = 'mirtos.applyEdit';

function isAskedFor(kind: string, only: readonly string[] | undefined): boolean {
  return only?.some((wanted) => wanted === '' || `${kind}.`.startsWith(`${wanted}.`)) ?? true;
}

function asCommand({ title, edit, command }: CodeAction): Command | [] {
  return edit ? { title, command: APPLY_EDIT, arguments: [edit] } : (command ?? []);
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
      const actions = found.flat().filter(({ kind = '' }) => isAskedFor(kind, only));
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
