import type { ClientCapabilities, Connection, ServerCapabilities } from 'vscode-languageserver';
import type { Workspace } from './workspace/workspace';

export interface Context {
  readonly connection: Connection;
  readonly workspace: Workspace;
  readonly client: ClientCapabilities;
  /** See `InitializationOptions`. */
  readonly vscodeExtension: boolean;
  /** Runs `action` once the client has sent `initialized`. */
  onInitialized(action: () => unknown): void;
  /** Runs `action` after each change has been analysed. */
  onAnalysed(action: () => unknown): void;
  /** Makes a request wait for settings that are on their way. */
  settled<Params, Result>(handler: (params: Params) => Result | Promise<Result>): (params: Params) => Promise<Result>;
}

/** Registers its own handlers, and returns its own part of the server's capabilities. */
export type Feature = (context: Context) => ServerCapabilities;
