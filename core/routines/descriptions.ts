// Reads the text of ExtraRoutines.Asm: its labels, and the comment that describes each.
import { type Header, parseHeader } from '../analysis/headers/header';
import { type Place, tokenizeLine } from '../assembler';
import { fileNameOf } from '../paths';
import { splitLines } from '../text/decode';

export const EXTRA_ROUTINES_FILE = 'ExtraRoutines.Asm';

export function isExtraRoutines(path: string): boolean {
  return fileNameOf(path).toLowerCase() === EXTRA_ROUTINES_FILE.toLowerCase();
}

const FILE_HINTS = [
  ' Your own descriptions of MIRTOS routines. Programs find this file as they find a .Def file, with no .INCLUDE.',
  ' Code in it runs in the emulator only, and is never sent to a board.',
];
const PASTE_HINT = " Paste the manual's drop-in comment here, as it is printed.";
const BODY_HINT = ' To have the emulator run it, write code here that does the same, ending in RET.';
const HINTS = new Set([...FILE_HINTS, PASTE_HINT, BODY_HINT]);

/** What to put at the end of the file, with LF line ends, for the user to fill in. */
export function routineSkeleton(name: string, isNewFile: boolean): string {
  const opening = isNewFile ? FILE_HINTS.map((hint) => `;${hint}\n`).join('') : '';
  return `${opening}\n;${PASTE_HINT}\n${name}:\n   ;${BODY_HINT}\n`;
}

export interface Label {
  readonly name: string;
  readonly place: Place;
  header?: Header;
  /** Where the comment with its header starts. */
  comment?: Place;
  /** The label on the line above, when nothing lies between: two names for one description. */
  readonly joins?: Label;
}

export interface Descriptions {
  readonly labels: readonly Label[];
  /** Headers that belong to no label and stand outside all code. */
  readonly strays: readonly { readonly header: Header; readonly place: Place }[];
}

interface Comment {
  readonly place: Place;
  readonly lines: (string | undefined)[];
  /** It may open the code of the label above it, and so describe a call that the code makes. */
  readonly opensBody: boolean;
}

/** That one drop-in could have. */
const MOST_NAMES = 8;
const LONGEST_LINE = 4000;

const DROP_IN = /\bSet-?up for\b/i;
const TITLE = /\b(?:Purpose|Passed|Returns|Alters)\s*:/i;

/** The routines that a drop-in's first line names, as in `Setup for the One() or Other() call:`. */
export function namesIn({ heading }: Header): string[] {
  const line = heading.split('\n').findLast((each) => DROP_IN.test(each)) ?? '';
  return [...line.matchAll(/\b(\w+) ?\(\)/g)].map(([, name]) => name);
}

/** Copying from a web page can put a whole drop-in on one line. */
function commentLines(token: string): string[] {
  const text = token.replace(/^(?:;+|#|\/\*+|\s*\*+(?!\/))|\*+\/$/g, '');
  if (HINTS.has(text.trimEnd())) return [];
  return DROP_IN.test(text) && TITLE.test(text) ? text.replace(/\s\|\s*$/, '').split(/\s;(?=\s)/) : [text];
}

class Reader implements Descriptions {
  readonly labels: Label[] = [];
  readonly strays: { header: Header; place: Place }[] = [];
  /** Since the last label or code. */
  private comments: Comment[] = [];
  /** The labels since the last code. */
  private bare: Label[] = [];
  /** The last code was a return or a jump, so no call is being set up. */
  private outsideCode = true;
  private justAfterLabel = false;

  comment(token: string, place: Place): void {
    for (const line of commentLines(token)) {
      if (this.comments.length === 0 || DROP_IN.test(line))
        this.comments.push({ place, lines: [], opensBody: this.justAfterLabel });
      this.comments.at(-1)?.lines.push(line);
    }
  }

  blankLine(): void {
    this.justAfterLabel = false;
    this.comments.at(-1)?.lines.push(undefined);
  }

  label(name: string, place: Place): void {
    const above = this.bare.at(-1);
    const joins = above && this.comments.length === 0 && place.line - above.place.line <= 1 ? above : undefined;
    const shared = joins?.header && namesIn(joins.header).includes(name) ? joins.header : undefined;
    const label: Label = { name, place, joins, header: shared, comment: shared && joins?.comment };
    this.giveOutHeaders(label);
    this.labels.push(label);
    this.bare = [...this.bare.slice(-MOST_NAMES), label];
    this.justAfterLabel = true;
  }

  code(word: string): void {
    this.giveOutHeaders(undefined, true);
    this.bare = [];
    this.justAfterLabel = false;
    this.outsideCode = /^(?:RETI?|[RI]?JMP|\..*)$/i.test(word);
  }

  /** A header goes to the label that it names, above it or below, and otherwise to the one below. */
  giveOutHeaders(below?: Label, beforeCode = false): void {
    for (const { lines, place, opensBody } of this.comments.splice(0)) {
      const header = parseHeader(lines);
      if (!lines.some((line) => TITLE.test(line ?? '')) || header.sections.length === 0) continue;
      const names = namesIn(header);
      const named = [...this.bare, ...(below ? [below] : [])].filter(({ name }) => names.includes(name));
      const undescribed = this.bare.slice(-1).filter((label) => !label.header);
      const describesACall = names.length > 0 && (opensBody || beforeCode || !this.outsideCode);
      const owners = named.length > 0 || describesACall ? named : below ? [below] : names.length > 0 ? [] : undescribed;
      for (const label of owners) Object.assign(label, { header, comment: place });
      if (owners.length === 0 && !describesACall && !beforeCode && this.outsideCode)
        this.strays.push({ header, place });
    }
  }
}

export function readDescriptions(file: string, text: string): Descriptions {
  const reader = new Reader();
  let inComment = false;
  splitLines(text).forEach((source, line) => {
    const { tokens, inComment: stillOpen } = tokenizeLine(source.slice(0, LONGEST_LINE), inComment);
    if (tokens.length === 0 && !inComment) reader.blankLine();
    inComment = stillOpen;
    for (const [position, { kind, text: token, start, end }] of tokens.entries()) {
      const place = { file, line, start, end };
      if (kind === 'comment' && position === 0) reader.comment(token, place);
      else if (kind === 'label' && /^[A-Za-z_]\w*$/.test(token)) reader.label(token, place);
      else if (kind === 'mnemonic' || kind === 'directive') reader.code(token);
    }
  });
  reader.giveOutHeaders();
  return { labels: reader.labels, strays: reader.strays };
}
