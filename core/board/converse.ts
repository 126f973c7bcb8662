import { UserError } from '../errors';
import { FIRST_CHARACTER_KEYS } from '../mirtos/console';
import type { ConsoleWire } from './console-wire';

/** Output that comes this soon after the prompt, such as a background dump, still belongs to the reply. */
const QUIET_MS = 150;
const TAIL_LIMIT_MS = 5000;

interface Exchange {
  /** Everything but the prompt. */
  readonly text: string;
  readonly prompt: string | undefined;
}

/**
 * Takes the prompt out of console output. It is usually last, but comes before a background dump, follows text that
 * has no line end, and is repeated for each line of a script.
 */
export function splitPrompt(output: string): Exchange {
  const match = /(?<=^|[\r\n])(m?>)+$/.exec(output) ?? /(m?>)$/.exec(output) ?? /(?<=^|[\r\n])(m?>)+/.exec(output);
  if (!match) return { text: output, prompt: undefined };
  return { text: output.slice(0, match.index) + output.slice(match.index + match[0].length), prompt: match[1] };
}

/** What the console shows of a typed line: a first-character key acts at once, and is not echoed. */
export function echoOf(line: string): string {
  let keys = 0;
  while (FIRST_CHARACTER_KEYS.has(line[keys])) keys++;
  return line.slice(keys);
}

/** The output that followed the typing of `line`, whether or not the console echoed it. */
export function withoutEcho(output: string, line: string): string {
  for (const echo of [echoOf(line), line, '']) {
    const lineEnd = output.startsWith(echo) && /^(\r\n?|\n)/.exec(output.slice(echo.length));
    if (lineEnd) return output.slice(echo.length + lineEnd[0].length);
  }
  return output;
}

/** Types a line once, as a person would, and gives all that came back: echo, reply and prompt. */
export async function converse(wire: ConsoleWire, line: string, limitMs: number): Promise<string> {
  await wire.press(`${line}\r`);
  // An echoed line may itself hold a `>`.
  const isAnswered = (text: string): boolean =>
    !echoOf(line).startsWith(text) && splitPrompt(withoutEcho(text, line)).prompt !== undefined;
  const output = await wire.readUntil(isAnswered, limitMs);
  if (!isAnswered(output)) throw new UserError(`No prompt came within ${limitMs / 1000} s of "${line}".`);
  return output + (await wire.listen(TAIL_LIMIT_MS, QUIET_MS));
}
