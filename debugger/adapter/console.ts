import type { Emulator } from '../system';
import type { Client } from './dap-client';
import { errors } from './errors';

/** How many of the latest pieces of output are kept, at least, with their times. */
const KEPT_PIECES = 20_000;

/** `text`, once it is known that each character is one byte. */
export function consoleText(text: string): string {
  const wide = /[\u{100}-\u{10FFFF}]/u.exec(text)?.[0];
  if (wide !== undefined) throw errors.notLatin1(wide);
  return text;
}

/** Gathers what a run prints, in order, so that a client gets an event a time slice and not one a byte or a line. */
export class ConsoleOutput {
  private serial = '';
  private notes = '';
  private readonly pieces: { cycles: number; text: string }[] = [];

  constructor(
    private readonly client: Client,
    private readonly emulator: Emulator,
    private readonly hasTerminal: boolean,
  ) {}

  /** What the emulator sends. */
  write(text: string): void {
    if (this.notes !== '') this.flush();
    this.serial += text;
    if (this.pieces.push({ cycles: this.emulator.cycles, text }) === 2 * KEPT_PIECES)
      this.pieces.splice(0, KEPT_PIECES);
  }

  /** After a change in the past. A command may have been half typed then, and what is typed now is added to it. */
  forgetTheFuture(): void {
    const { pieces, emulator } = this;
    pieces.length = pieces.findLastIndex(({ cycles }) => cycles <= emulator.cycles) + 1;
    const lastBreak = pieces.findLastIndex(({ text }) => text.includes('\n'));
    const tail = pieces
      .slice(Math.max(0, lastBreak))
      .map(({ text }) => text)
      .join('');
    this.client.send('mirtos/futureDropped', { line: tail.slice(tail.lastIndexOf('\n') + 1) });
  }

  /** A line from the debugger, such as a logpoint's. */
  note(line: string): void {
    this.notes += `${line}\n`;
  }

  /** What the emulator or the debugger has to say in the console, apart from the board's text. */
  notice(text: string): void {
    this.flush();
    this.client.send('mirtos/notice', { text });
    this.note(text);
  }

  flush(): void {
    const { client, serial, notes } = this;
    this.serial = this.notes = '';
    if (serial !== '') client.send('mirtos/console', { text: serial, seconds: this.emulator.seconds });
    const output = serial.replaceAll('\r', '');
    if (output !== '' && !this.hasTerminal) client.send('output', { category: 'stdout', output });
    if (notes !== '') client.send('output', { category: 'console', output: notes });
  }
}
