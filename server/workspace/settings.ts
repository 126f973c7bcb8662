import type { ClientCapabilities, Connection, InitializeParams } from 'vscode-languageserver';
import { hostPaths } from '../../host/files';
import { type ProgramSettings, readProgramSettings, stringsOf } from '../../host/program-settings';
import type { InitializationOptions } from '../protocol';
import type { Uris } from './uris';

const SECTION = 'mirtos';

export interface FileSettings extends ProgramSettings {
  disabledCodes: string[];
  inlayHints: Record<'address' | 'bytes' | 'cycles', boolean>;
  codeLens: boolean;
}

interface Folder {
  uri: string;
  path: string;
  values?: unknown;
}

function valueAt(values: unknown, ...names: string[]): unknown {
  return names.reduce((value, name) => (value as Record<string, unknown> | null | undefined)?.[name], values);
}

/** The workspace folders and their settings, which are fetched ahead so that reading them never waits. */
export class Settings {
  /** Resolves when the latest settings have arrived and been applied. */
  loaded = Promise.resolve();
  private folders: Folder[] = [];
  private general: unknown;
  private applied = '';
  private readonly capabilities: ClientCapabilities;

  constructor(
    private readonly connection: Connection,
    private readonly uris: Uris,
    { capabilities, workspaceFolders, rootUri, initializationOptions }: InitializeParams,
  ) {
    this.capabilities = capabilities;
    this.general = (initializationOptions as InitializationOptions | null | undefined)?.settings;
    this.changeFolders(workspaceFolders ?? (rootUri ? [{ uri: rootUri }] : []), []);
  }

  get folderPaths(): string[] {
    return this.folders.map(({ path }) => path);
  }

  changeFolders(added: { uri: string }[], removed: { uri: string }[]): void {
    this.folders = [
      ...this.folders.filter(({ path }) => !removed.some(({ uri }) => hostPaths.same(path, this.uris.pathOf(uri)))),
      ...added.map(({ uri }) => ({ uri, path: this.uris.pathOf(uri) })),
    ];
  }

  /** `pushed` is what came with a change notification, if anything. VS Code sends one with no change at each start. */
  load(pushed: unknown, apply: () => void): void {
    this.general = valueAt(pushed, SECTION) ?? this.general;
    this.loaded = this.loaded.then(async () => {
      await this.fetch();
      const before = this.applied;
      this.applied = JSON.stringify([this.general, this.folders]);
      if (this.applied !== before) apply();
    });
  }

  private async fetch(): Promise<void> {
    if (!this.capabilities.workspace?.configuration) return;
    const { folders } = this;
    const items = [{ section: SECTION }, ...folders.map(({ uri }) => ({ section: SECTION, scopeUri: uri }))];
    const answers: unknown[] | null = await this.connection.workspace.getConfiguration(items).catch(() => null);
    this.general = answers?.[0] ?? this.general;
    folders.forEach((folder, index) => (folder.values = answers?.[index + 1]));
  }

  /** The innermost workspace folder that holds `path`. */
  private folderOf(path: string): Folder | undefined {
    for (let child = path, parent; (parent = hostPaths.dirname(child)) !== child; child = parent) {
      const wanted = parent;
      const folder = this.folders.find((each) => hostPaths.same(each.path, wanted));
      if (folder) return folder;
    }
    return undefined;
  }

  isInWorkspace(path: string): boolean {
    return this.folderOf(path) !== undefined;
  }

  of(path: string): FileSettings {
    const folder = this.folderOf(path) ?? (path.startsWith('untitled:') ? this.folders[0] : undefined);
    const get = (...names: string[]): unknown => valueAt(folder?.values ?? this.general, ...names);
    const hint = (name: string): boolean => get('inlayHints', name) === true;
    return {
      ...readProgramSettings(get('mcu'), get('includePaths'), folder?.path ?? hostPaths.dirname(path)),
      disabledCodes: stringsOf(get('diagnostics', 'disabled')),
      inlayHints: { address: hint('address'), bytes: hint('bytes'), cycles: hint('cycles') },
      codeLens: get('codeLens') !== false,
    };
  }
}
