import { FIRST_CHARACTER_KEYS } from '../../core/mirtos/console';

const BACKSPACE = '\b';
const CTRL_C = '\x03';
const CTRL_U = '\x15';
const ESCAPE = '\x1b';
const HISTORY_LIMIT = 200;

/** A control sequence, a key with Alt, CR LF, or one character. */
// eslint-disable-next-line no-control-regex
const KEYSTROKE = /\x1b(?:\[[0-?]*[ -/]*[@-~]|O.|.)?|\r\n|./gsu;

/**
 * Turns terminal keys into what a MIRTOS console understands. The board echoes and knows only Backspace, so recalling
 * a line means rubbing out the present one and typing the other.
 */
export class LineEditor {
  private line = '';
  /** These have acted already and were not echoed, so they are neither rubbed out nor recalled. */
  private firstKeys = '';
  /** How many lines back in the history the present line came from; 0 for a new one. */
  private depth = 0;
  private draft = '';
  private unknownCharacters = 0;

  /** `history` is oldest first, and is added to. `entered` gets each line, after any first-character keys. */
  constructor(
    private readonly history: string[],
    private readonly entered: (keys: string) => void,
  ) {}

  /** The characters to send for what the terminal reported, which is one key or a whole paste. */
  press(input: string): string {
    return (input.match(KEYSTROKE) ?? []).map((key) => this.pressOne(key)).join('');
  }

  /** Forgets a half-typed line that the board no longer has. */
  reset(): void {
    this.line = this.firstKeys = '';
    this.depth = this.unknownCharacters = 0;
  }

  /** The board's line may start with up to `count` characters that were not typed just now. */
  allowFor(count: number): void {
    this.unknownCharacters = count;
  }

  private pressOne(key: string): string {
    switch (key) {
      case '\r':
      case '\n':
      case '\r\n':
        return this.enter();
      case '\x7f':
      case BACKSPACE:
        this.line = this.line.slice(0, -1);
        // Sent on an empty line too, where it stops a background dump.
        return BACKSPACE;
      case '\x1b[A':
      case '\x1bOA':
        return this.recall(this.depth + 1);
      case '\x1b[B':
      case '\x1bOB':
        return this.recall(this.depth - 1);
      case ESCAPE:
      case CTRL_U:
        this.depth = 0;
        return this.replaceLine('');
      case CTRL_C:
        this.depth = 0;
        return this.replaceLine('') + BACKSPACE;
      default:
        return this.type(key);
    }
  }

  private type(key: string): string {
    const isOneByte = key.length === 1 && key <= '\xff';
    if (!isOneByte) return '';
    if (this.line === '' && FIRST_CHARACTER_KEYS.has(key)) this.firstKeys += key;
    else if (key >= ' ') this.line += key;
    return key;
  }

  private enter(): string {
    if (this.line.trim() !== '' && this.line !== this.history.at(-1)) this.history.push(this.line);
    if (this.history.length > HISTORY_LIMIT) this.history.shift();
    this.entered(this.firstKeys + this.line);
    this.reset();
    return '\r';
  }

  private recall(depth: number): string {
    if (depth < 0 || depth > this.history.length) return '';
    if (this.depth === 0) this.draft = this.line;
    this.depth = depth;
    return this.replaceLine(depth === 0 ? this.draft : this.history[this.history.length - depth]);
  }

  private replaceLine(line: string): string {
    const rubOut = BACKSPACE.repeat(this.unknownCharacters + this.line.length);
    this.unknownCharacters = 0;
    this.line = line;
    return rubOut + line;
  }
}
