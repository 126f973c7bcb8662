const START = '\x1b[3;36m';
const END = '\x1b[23;39m';
// eslint-disable-next-line no-control-regex
const NOTICE = /(?<=\x1b\[3;36m)[^\x1b]*(?=\x1b\[23;39m)/g;

/** Words of ours, in italics and a colour of their own, as whole lines. */
export function styledNotice(message: string): string {
  const lines = message.trimEnd().split('\n');
  return lines.map((line) => `${START}${line.replace(/\p{Cc}+/gu, ' ')}${END}\r\n`).join('');
}

/** Breaks the notices in `text` between words. A terminal would break them in mid-word. */
export function wrapNotices(text: string, columns: number): string {
  return text.replace(NOTICE, (notice) => {
    const [first, ...words] = notice.split(' ');
    const rows = [first];
    for (const word of words) {
      const longer = `${rows.at(-1)} ${word}`;
      if (longer.length <= columns) rows[rows.length - 1] = longer;
      else rows.push(word);
    }
    return rows.join('\r\n');
  });
}
