import { UserError } from '../../errors';
import { withThousands } from '../../numbers';
import { type DecodedText, splitLines, type TextEncoding } from '../../text/decode';
import type { Place, SourceFile, StandIn } from '../assembly';
import { LIMITS } from '../diagnostics/limits';
import { type ParsedLine, type ParsedStatement, parseLine } from '../syntax/line';

/** What stays true of a file from one edit to the next. */
export interface Origin {
  readonly path: string;
  readonly encoding: TextEncoding;
  /** Only built-in files have these. */
  readonly standIns: ReadonlyMap<string, StandIn> | undefined;
}

/** A statement, and where its text came from. */
export interface Item {
  readonly statement: ParsedStatement;
  readonly origin: Origin;
  /** Of the whole statement. In a macro, it is in the body. */
  readonly place: Place;
  /** Where some columns of the statement were written. In a macro, that can be in the call. */
  locate(start: number, end: number): Place;
  /** The same, but never leaving the body of a macro. */
  locateInBody(start: number, end: number): Place;
}

/** A file that can be assembled. */
export interface Source extends SourceFile {
  readonly origin: Origin;
  readonly text: string;
  readonly items: readonly Item[];
  /** A block comment that the file never closes. */
  readonly openComment: Place | undefined;
}

export class FileItem implements Item {
  readonly place: Place;

  constructor(
    readonly statement: ParsedStatement,
    readonly origin: Origin,
    line: number,
  ) {
    this.place = { file: origin.path, line, start: statement.start, end: statement.end };
  }

  locate(start: number, end: number): Place {
    return { file: this.origin.path, line: this.place.line, start, end };
  }

  locateInBody(start: number, end: number): Place {
    return this.locate(start, end);
  }
}

/** A statement that a block comment carries on to a later line, whose columns start at `seam`. */
class JoinedItem implements Item {
  readonly origin: Origin;
  readonly place: Place;

  constructor(
    readonly statement: ParsedStatement,
    private readonly first: Item,
    private readonly seam: number,
    private readonly line: number,
  ) {
    this.origin = first.origin;
    this.place = this.locate(statement.start, statement.end);
  }

  locate(start: number, end: number): Place {
    if (start < this.seam) return this.first.locate(start, Math.min(end, this.seam - 1));
    return { file: this.origin.path, line: this.line, start: start - this.seam, end: end - this.seam };
  }

  locateInBody(start: number, end: number): Place {
    return this.locate(start, end);
  }
}

const LONGEST_JOINED_STATEMENT = 2000;

export class FileTooLarge extends UserError {}

/** A slice would keep the whole text of every past version of the file alive. */
function detached(text: string): string {
  return ` ${text}`.slice(1);
}

/** One version of a file. It shares all that it can with the version before, so that an edit allocates little. */
class ParsedFile implements Source {
  readonly path: string;
  readonly lines: string[];
  readonly builtIn = false;
  readonly items: Item[] = [];
  tokenCount = 0;
  openComment: Place | undefined;
  private readonly parsedLines: ParsedLine[];

  constructor(
    readonly origin: Origin,
    readonly text: string,
    older: ParsedFile | undefined,
  ) {
    this.path = origin.path;
    if (text.length > LIMITS.fileBytes) throw this.tooLarge(`${LIMITS.fileBytes >> 20} MB`);
    this.lines = splitLines(text);
    if (this.lines.length > LIMITS.fileLines) throw this.tooLarge(`${withThousands(LIMITS.fileLines)} lines`);
    this.parsedLines = this.parse(older?.parsedLines ?? []);
    this.listItems(older?.items ?? []);
  }

  private tooLarge(limit: string): UserError {
    return new FileTooLarge(`${this.path} has more than the limit of ${limit}.`);
  }

  /** After an edit, each other line is where it was, counted either from the top or from the bottom. */
  private parse(old: readonly ParsedLine[]): ParsedLine[] {
    const { lines } = this;
    const shift = old.length - lines.length;
    let inComment = false;
    let count = 0;
    return lines.map((text, line) => {
      let parsed: ParsedLine | undefined = line < old.length ? old[line] : undefined;
      if (parsed?.text !== text) parsed = line + shift >= 0 ? old[line + shift] : undefined;
      if (parsed?.text !== text || parsed.startsInComment !== inComment) {
        if (text.length > LIMITS.lineCharacters)
          throw this.tooLarge(`${withThousands(LIMITS.lineCharacters)} characters in line ${line + 1}`);
        parsed = parseLine(detached(text), inComment, this.origin.encoding);
      }
      if ((count += parsed.statements.length) > LIMITS.fileLines)
        throw this.tooLarge(`${withThousands(LIMITS.fileLines)} statements`);
      if ((this.tokenCount += parsed.tokenCount) > LIMITS.fileTokens)
        throw this.tooLarge(`${withThousands(LIMITS.fileTokens)} tokens`);
      lines[line] = parsed.text;
      inComment = parsed.endsInComment;
      return parsed;
    });
  }

  private listItems(old: readonly Item[]): void {
    const { items } = this;
    let interrupted = false;
    this.parsedLines.forEach(({ text, statements, openComment, endsInComment }, line) => {
      for (let index = 0; index < statements.length; index++) {
        const statement = statements[index];
        const known = items.length < old.length ? old[items.length] : undefined;
        if (interrupted && index === 0 && !/\*\/\s*\$/.test(text)) this.continueLast(statement, line);
        else
          items.push(
            known?.statement === statement && known.place.line === line
              ? known
              : new FileItem(statement, this.origin, line),
          );
      }
      if (openComment !== undefined)
        this.openComment = { file: this.path, line, start: openComment, end: openComment + 2 };
      else if (!endsInComment) this.openComment = undefined;
      const last = endsInComment ? statements.at(-1) : undefined;
      if (last) interrupted = last.kind !== 'label' && !text.slice(last.end, openComment).includes('$');
      else interrupted &&= endsInComment;
    });
  }

  private continueLast(rest: ParsedStatement, line: number): void {
    const first = this.items.pop()!;
    const { text, start } = first.statement;
    const joined = `${' '.repeat(start)}${text.slice(start)} ${' '.repeat(rest.start)}${rest.text.slice(rest.start)}`;
    if (joined.length > LONGEST_JOINED_STATEMENT) {
      throw this.tooLarge(
        `${withThousands(LONGEST_JOINED_STATEMENT)} characters in a statement that comments carry on to line ${line + 1}`,
      );
    }
    for (const statement of parseLine(joined, false, this.origin.encoding).statements) {
      this.items.push(new JoinedItem(statement, first, text.length + 1, line));
    }
  }
}

const REMEMBERED_FILES = 64;
const remembered = new Map<string, ParsedFile>();

/** Parses a file, reusing what it can of the last version at that path. Throws `FileTooLarge`. */
export function parsedFile(path: string, { text, encoding }: DecodedText): ParsedFile {
  const last = remembered.get(path);
  const older = last?.origin.encoding === encoding ? last : undefined;
  const file =
    older?.text === text
      ? older
      : new ParsedFile(older?.origin ?? { path, encoding, standIns: undefined }, text, older);
  remembered.delete(path);
  remembered.set(path, file);
  if (remembered.size > REMEMBERED_FILES) remembered.delete(remembered.keys().next().value!);
  return file;
}
