import { type FileSource, type SourceFile, withBuffers } from '../../../core/assembler';
import { splitLines } from '../../../core/text/decode';
import type { Lines } from './line-changes';

/** A file as a request names it: by its path, or by the reference of a text that the adapter serves. */
export interface SourceName {
  readonly path?: string;
  readonly reference: number;
}

interface Document {
  readonly path: string;
  saved: string | undefined;
  /** The same object for as long as the text is the same. Undefined if the file has gone. */
  lines: Lines | undefined;
  /** The latest unsaved texts that the editor has sent, while it has one. */
  drafts?: string[];
  /** The path under which the client has it open, which may lead through a link. */
  spelling?: string;
}

/** More keys than a user can press while one save is under way. */
const KEPT_DRAFTS = 16;

/** Undefined for a file that is missing or cannot be read. */
export function textOf(files: FileSource, path: string): string | undefined {
  try {
    return files.readText(path)?.text;
  } catch {
    return undefined;
  }
}

/** The texts that the client sees, and that its line numbers refer to. They outlive any one build. */
export class Documents {
  private readonly known = new Map<string, Document>();
  /** A source reference is an index here, plus one. */
  private readonly served: SourceFile[] = [];

  constructor(readonly files: FileSource) {}

  linesOf({ path = '', reference }: SourceName): Lines | undefined {
    return (reference > 0 ? this.servedFile(reference) : this.documentAt(path))?.lines;
  }

  /**
   * Looks at the disk again. True if a text has changed. What was saved last wins over unsaved text, unless it
   * is an earlier draft of that text, as when Auto Save ends after the next key.
   */
  refresh(): boolean {
    let changed = false;
    for (const document of this.known.values()) {
      const saved = textOf(this.files, document.path);
      if (saved === document.saved) continue;
      document.saved = saved;
      if (saved !== undefined && document.drafts?.includes(saved)) continue;
      document.drafts = undefined;
      changed = this.show(document, saved) || changed;
    }
    return changed;
  }

  /** Takes an editor's unsaved text, or without one goes back to the file. */
  edit(path: string, text: string | undefined): void {
    const edited = withBuffers(this.files, () => text);
    const [document, shown] = [this.documentAt(path), textOf(edited, path)];
    const isDraft = text !== undefined && shown !== undefined;
    document.drafts = isDraft ? [...(document.drafts ?? []), shown].slice(-KEPT_DRAFTS) : undefined;
    this.show(document, shown);
  }

  openedAs(path: string): void {
    this.documentAt(path).spelling = this.files.paths.normalize(path);
  }

  /** The path to give to the client, so that it does not open the file a second time by another way. */
  spellingOf(path: string): string {
    const { spelling = path } = this.documentAt(path);
    return spelling.toLowerCase() === path.toLowerCase() ? path : spelling;
  }

  /** Clients keep the text of a reference, so each version of a file has its own. */
  referenceTo(file: SourceFile): number {
    const isSame = ({ path, lines }: SourceFile): boolean =>
      path === file.path && (lines === file.lines || lines.join('\n') === file.lines.join('\n'));
    return this.served.findIndex(isSame) + 1 || this.served.push(file);
  }

  servedFile(reference: number): SourceFile | undefined {
    return this.served[reference - 1];
  }

  private documentAt(path: string): Document {
    const key = this.files.paths.key(path);
    let document = this.known.get(key);
    if (!document) {
      this.known.set(key, (document = { path, saved: textOf(this.files, path), lines: undefined }));
      this.show(document, document.saved);
    }
    return document;
  }

  private show(document: Document, text: string | undefined): boolean {
    const lines = text === undefined ? undefined : splitLines(text);
    if (lines?.join('\n') === document.lines?.join('\n')) return false;
    document.lines = lines;
    return true;
  }
}
