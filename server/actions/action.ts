import type { CodeAction, CodeActionKind, CodeActionParams } from 'vscode-languageserver';
import type { Context } from '../feature';
import type { FileView } from '../workspace/workspace';

/** One source of code actions. `features/code-actions.ts` lists them, and fits their actions to the client. */
export interface ActionSource {
  /** Every kind that it gives. */
  readonly kinds: readonly CodeActionKind[];
  actions(context: Context, view: FileView, params: CodeActionParams): CodeAction[] | Promise<CodeAction[]>;
}
