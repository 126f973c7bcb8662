// The snippet syntax of VS Code and the language server protocol.

/** Where the cursor ends up. */
export const CURSOR = '$0';

const INDENT = '   ';
const MNEMONIC_WIDTH = 7;
const COMMENT_COLUMN = 37;
const COMMENT_WIDTH = 78;

export function escapeSnippet(text: string): string {
  return text.replace(/[$}\\]/g, '\\$&');
}

/** Stops with one number are edited together. Each repeats the default, for editors that do not mirror them. */
export function tabStop(index: number, defaultText: string | number): string {
  return `\${${index}:${escapeSnippet(String(defaultText))}}`;
}

/** The text that a snippet gives if every default is accepted. */
export function expandSnippet(body: string): string {
  const unescape = (text: string): string => text.replace(/\\([$}\\])/g, '$1');
  return body.replace(
    /\\([$}\\])|\$\{\w+:((?:\\.|[^}\\])*)\}|\$\{\d+\|([^,|]*)[^|]*\|\}|\$\d+/g,
    (_, escaped?: string, text?: string, choice?: string) => escaped ?? choice ?? unescape(text ?? ''),
  );
}

/** A line with its comment in the manual's column. */
export function line(code: string, comment?: string): string {
  if (comment === undefined) return code;
  return `${code}${' '.repeat(Math.max(1, COMMENT_COLUMN - expandSnippet(code).length))}; ${comment}`;
}

export function instruction(mnemonic: string, operands = '', comment?: string): string {
  return line(`${INDENT}${mnemonic.padEnd(MNEMONIC_WIDTH)} ${operands}`.trimEnd(), comment);
}

/** The line where the user goes on typing. */
export function workGoesHere(comment: string): string[] {
  return [`${INDENT}; ${comment}`, `${INDENT}${CURSOR}`];
}

/** Comment lines for plain text. Those after the first line up under the end of `title`. */
export function commentLines(text: string, title = ''): string[] {
  const lines = [''];
  for (const word of text.split(' ')) {
    const last = lines.length - 1;
    if (lines[last] === '') lines[last] = word;
    else if (title.length + lines[last].length + word.length < COMMENT_WIDTH) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines.map((each, index) => `; ${index === 0 ? title : ' '.repeat(title.length)}${escapeSnippet(each)}`);
}

const BYTE_SELECTORS = ['lo8', 'hi8', 'hlo8', 'hhi8'];

/** `registers` are most significant first, as the catalogue has them. */
export function loadConstant(registers: readonly number[], value: string, comment?: string): string[] {
  return registers.toReversed().map((register, byte) => {
    const operand = registers.length === 1 ? value : `${BYTE_SELECTORS[byte]}(${value})`;
    return instruction('LDI', `R${register}, ${operand}`, byte === 0 ? comment : undefined);
  });
}

export function bodyOf(...lines: (string | readonly string[])[]): string {
  return `${lines.flat().join('\n')}\n`;
}
