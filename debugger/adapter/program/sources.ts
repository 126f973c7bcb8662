import type { DebugProtocol } from '@vscode/debugprotocol';
import type { SourceFile } from '../../../core/assembler';
import type { Client } from '../dap-client';
import type { Documents, SourceName } from '../edits/documents';
import { changesBetween, type LineChanges, type Lines } from '../edits/line-changes';
import { errors } from '../errors';
import type { Level } from './lines';
import type { Site, SourceMap } from './source-map';

/** A place as the client counts it. */
export interface ShownPlace {
  readonly source: DebugProtocol.Source;
  readonly line: number;
  readonly column: number;
}

// VS Code shows no variables unless some frame has a source, so these stand in where there is none.
const IN_SYSTEM: SourceFile = {
  path: 'MIRTOS',
  builtIn: true,
  lines: ['MIRTOS itself is running. It is modelled, so it has no source. Step to run on to your next instruction.'],
};
const ELSEWHERE: SourceFile = {
  path: 'No source',
  builtIn: true,
  lines: ['The code at the program counter is not what this program put there. The Disassembly view shows it.'],
};

/**
 * Between the lines that were assembled and those that the client sees, which differ after an edit. A line that the
 * client no longer has is shown in a copy of the assembled text.
 */
export class Sources {
  private readonly references = new Map<SourceFile, number>();

  constructor(
    private readonly map: SourceMap,
    private readonly documents: Documents,
    private readonly client: Client,
  ) {}

  of(file: SourceFile): DebugProtocol.Source {
    const lines = this.presentLines(file);
    if (!lines) return this.copyOf(file, this.nameOf(file), file.builtIn ? 'generated' : 'no longer on disk');
    const source = { name: this.nameOf(file), path: this.documents.spellingOf(file.path) };
    return changesBetween(file.lines, lines).unchanged
      ? source
      : { ...source, origin: 'changed since it was assembled: apply the changes or restart to run them' };
  }

  placeOf({ file: path, line, column }: Level): ShownPlace {
    const file = this.map.files.find((each) => each.path === path)!;
    const lines = this.presentLines(file) ?? file.lines;
    const now = changesBetween(file.lines, lines).after(line);
    if (now !== undefined) {
      return this.counted(this.of(file), now, lines[now] === file.lines[line] ? column : lines[now].search(/\S/));
    }
    const name = this.nameOf(file).replace(/(\.\w+)?$/, ' (running)$1');
    return this.counted(this.copyOf(file, name, 'as it was assembled: this line has been edited since'), line, column);
  }

  /** Such as `Lamp.Asm:12`, counted from 1 as people do. */
  describe(level: Level): string {
    const { source, line } = this.placeOf(level);
    return `${source.name}:${line - this.client.firstLine + 1}`;
  }

  /** A line that says why there is no source. */
  excuse(inSystem: boolean): ShownPlace {
    return this.counted(this.of(inSystem ? IN_SYSTEM : ELSEWHERE), 0, 0);
  }

  /** The assembled file behind a name, the text that the client sees of it, and the way from the one to the other. */
  find(name: SourceName): { file: SourceFile; lines: Lines; changes: LineChanges } {
    const path = name.reference > 0 ? this.documents.servedFile(name.reference)?.path : name.path;
    if (path === undefined) throw errors.staleReference('source');
    const file = this.map.fileAt(path);
    if (!file) throw errors.notInProgram(this.nameOf(this.map.files[0]));
    const lines = this.documents.linesOf(name) ?? file.lines;
    return { file, lines, changes: changesBetween(file.lines, lines) };
  }

  /** `SourceMap.resolve`, in the client's lines. It never moves across code that the chip does not have. */
  resolve(name: SourceName, wanted: number): { line: number; sites: readonly Site[] } {
    const { file, changes } = this.find(name);
    if (changes.unchanged) return this.map.resolve(file, wanted);
    const code = changes.codeFrom(wanted);
    if (code.length === 0) throw errors.noInstructionAfter();
    const first = changes.before(code[0]);
    if (first === undefined) throw errors.notRunningYet();
    const found = this.map.resolve(file, first);
    const line = changes.after(found.line);
    if (line === undefined || code.some((each) => each < line && changes.before(each) === undefined)) {
      throw errors.notRunningYet();
    }
    return { line, sites: found.sites };
  }

  private presentLines({ path, builtIn }: SourceFile): Lines | undefined {
    return builtIn ? undefined : this.documents.linesOf({ path, reference: 0 });
  }

  private nameOf({ path }: SourceFile): string {
    return this.documents.files.paths.basename(path);
  }

  private copyOf(file: SourceFile, name: string, origin: string): DebugProtocol.Source {
    if (!this.references.has(file)) this.references.set(file, this.documents.referenceTo(file));
    return { name, sourceReference: this.references.get(file), origin };
  }

  private counted(source: DebugProtocol.Source, line: number, column: number): ShownPlace {
    return { source, line: line + this.client.firstLine, column: column + this.client.firstColumn };
  }
}
