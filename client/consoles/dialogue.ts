import { echoOf } from '../../core/board/converse';
import { MANAGER_PROMPT, PROMPT } from '../../core/mirtos/console';

/** A program that prints for ever must not fill the memory. The start is kept, since a replay needs it. */
const LINE_LIMIT = 10_000;
const COLUMN_LIMIT = 1000;

export interface DialogueLine {
  /** As the terminal shows it: a typed line has its prompt in front, and Backspace has been applied. */
  readonly text: string;
  /** The keys that were entered, if an Enter ended the line. They need not all have been echoed. */
  readonly typed?: string;
  /** When its line end arrived; for a typed line, that is when it was entered. */
  readonly seconds: number;
}

/** What a console has shown since it was connected. */
export class Dialogue {
  private readonly finished: DialogueLine[] = [];
  private readonly awaited: string[] = [];
  private line = '';
  private column = 0;
  /** Whether later lines were dropped for want of room. */
  truncated = false;

  get lines(): readonly DialogueLine[] {
    return this.finished;
  }

  /** The text after the last line end: usually the prompt. */
  get unfinishedLine(): string {
    return this.line.trimEnd();
  }

  record(output: string, seconds: number): void {
    for (const character of output) {
      if (character === '\n') this.endLine(seconds);
      else if (character === '\r') this.column = 0;
      else if (character === '\b') this.column = Math.max(0, this.column - 1);
      else if (character >= ' ' || character === '\t') this.put(character);
    }
  }

  /** Notes a line on its way to the board. Its echo may be some way off, behind the replies to earlier ones. */
  entered(keys: string): void {
    this.awaited.push(keys);
  }

  private put(character: string): void {
    if (this.column >= COLUMN_LIMIT) return;
    this.line = this.line.slice(0, this.column) + character + this.line.slice(this.column + 1);
    this.column++;
  }

  private endLine(seconds: number): void {
    if (this.finished.length < LINE_LIMIT) this.finished.push(...this.attribute(this.line.trimEnd(), seconds));
    else this.truncated = true;
    this.line = '';
    this.column = 0;
  }

  /** Pairs a shown line with the entered one that it stands for, if there is one. */
  private attribute(text: string, seconds: number): DialogueLine[] {
    const prompt = [PROMPT, MANAGER_PROMPT].find((candidate) => text.startsWith(candidate)) ?? '';
    const rest = text.slice(prompt.length);
    const shownOf = (keys: string): string => echoOf(keys).trimEnd();
    // Lines that were entered before this one and never showed are given up.
    if (prompt) this.awaited.splice(0, this.awaited.map(shownOf).indexOf(rest));
    const next = this.awaited.at(0);
    if (next === undefined) return [{ text, seconds }];
    const echo = shownOf(next);
    // Other output may have broken into the echo, and left only its end on this line.
    const isEcho = rest !== '' && echo !== '' && (rest.endsWith(echo) || echo.endsWith(rest));
    if (!isEcho && !prompt) return [{ text, seconds }];
    const typed = this.awaited.shift();
    if (isEcho || rest === '') return [{ text, typed, seconds }];
    // With echo off, the reply follows the prompt.
    return [
      { text: prompt, typed, seconds },
      { text: rest, seconds },
    ];
  }
}
