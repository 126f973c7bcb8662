// Reads registers out of prose. What a warning would rest on is read strictly, and what would excuse one, generously.
import { flagResult, type Parameter, parameter, parseRegisterSet, type RegisterSet } from '../../mirtos';

const POINTERS: Readonly<Record<string, number>> = { X: 26, Y: 28, Z: 30 };
const FLAG_WORDS: Readonly<Record<string, string>> = { zero: 'Z', carry: 'C', negative: 'N', overflow: 'V', sign: 'S' };
const WORDS = Object.keys(FLAG_WORDS).join('|');

const NOTHING = /^(?:nothing|none|no registers?|n\/a|void|-+)(?![\w])/i;
const HEDGED =
  /\b(?:preserv\w*|restor\w*|sav(?:e|es|ed)|ke(?:pt|eps?)|unchanged|intact|not|never|except|but|if|when|unless)\b/i;
const OPTIONAL =
  /\b(?:optional\w*|only|ignored|unused|not (?:used|needed)|or)\s*(?:$|if|when|for|on|with|in|by|[,.;)])|^\W*\(?(?:optional|if|when)\b|\b(?:1284|2560)/i;
const PLACE = /^(?:SREG\.[CZNVSHT]|R\d+(?:\s*[-:]\s*R\d+)*)(?!\w)/;
const CLAUSE_START = /\n|(?:[,;]|\band\b|\(Also\):)\s*(?=R\d|SREG\.)/;
/** What comes before the registers in `ULONG result in R25:R22` and `BYTE R24`. */
const LEAD_IN = /^(?:(?:BYTE|CHAR|WORD|INT|U?LONG)(?: ?\*)? |(?:(?!R\d).)*?\b[Ii]n (?:registers? )?)(?=R\d)/;
const TYPE = /^(?:BYTE|CHAR|WORD|INT|U?LONG|STRUCT|flag)\b(?: ?\*)?/;

/** Words that leave it open whether `a count in R24` is always there. */
const DOUBTFUL = /\b(?:optional\w*|or|no|only|unused|ignored)\b/i;
/** Two registers, with what may make them the ends of a value: `R24:R22`, `R22..25`, `R22 (low) to R25`. */
const LOOSE_RANGE = /\bR(\d+)(?=(?: ?\([^()]*\))? ?(?::|through|thru|to|\.{2,3}|[-–]) ?R?(\d+)\b)/gi;

/** The most registers that one value fills. */
const WIDEST = 8;

/** Registers that are joined by colons. `R25:R22` names only the ends of whole pairs, unless it is said to be a word. */
function joinedRegisters(chain: string, before: string, after: string): string {
  const numbers = chain.match(/\d+/g)!.map(Number);
  const [low, high] = [Math.min(...numbers), Math.max(...numbers)];
  const isWord = /\b(?:WORD|INT)\W*(?:\w+ in )?$/i.test(before) || /^\W*(?:WORD|INT)\b/i.test(after);
  const arePairs = numbers.length === 2 && low % 2 === 0 && high % 2 === 1 && high - low > 1 && high < 32;
  // In `R25:0 for off`, the 0 is a value.
  const areEnds = arePairs && !isWord && (high - low < WIDEST || chain.lastIndexOf('R') > 0);
  return areEnds ? `R${low}-R${high}` : numbers.map((n) => `R${n}`).join(':');
}

/** Rewrites every spelling of a register or flag as `R5`, `R5-R9` or `SREG.Z`. */
function normalize(text: string): string {
  const flag = (word: string): string => `SREG.${FLAG_WORDS[word.toLowerCase()] ?? word.toUpperCase()}`;
  return text
    .replace(/\br(\d+)\b/g, 'R$1')
    .replace(/\bR\d+(?:(?::| : )R\d+\b|:\d+\b)+/g, (chain, at: number, whole: string) =>
      joinedRegisters(chain, whole.slice(0, at), whole.slice(at + chain.length)),
    )
    .replace(/\bR(\d+) ?(?:through|thru|to|\.{2,3}|[-–]) ?R(\d+)\b|\bR(\d+)-(\d+)\b/g, (_, a, b, c, d) => {
      const ends = [Number(a ?? c), Number(b ?? d)];
      return `R${Math.min(...ends)}-R${Math.max(...ends)}`;
    })
    .replace(
      new RegExp(`(?:\\bFLAGS\\s+)?(?:\\bthe )?(?<!\\.)\\b(${WORDS}|[CZNVSHT])[\\s-]+(?:flag|bit)\\b`, 'gi'),
      (_, word) => flag(word),
    )
    .replace(/(?<!\.)\b(carry|[CZT])(?=:? +(?:is )?(?:set|clear)| ?= ?[01]\b)/gi, (_, word) => flag(word))
    .replace(/\bflags\b/gi, 'SREG')
    .replace(/\b([XYZ])([LH])\b/g, (_, pointer, half) => `R${POINTERS[pointer] + (half === 'H' ? 1 : 0)}`)
    .replace(/(?<![.'"])\b[XYZ]\b/g, (pointer) => `R${POINTERS[pointer] + 1}:R${POINTERS[pointer]}`);
}

/** Everything that the text could be naming. A bare Z counts as both the pointer and the flag. */
export function mentionedIn(text: string): RegisterSet {
  const words = text.match(new RegExp(`\\b(?:${WORDS})\\b`, 'gi')) ?? [];
  const flags = [...words.map((word) => FLAG_WORDS[word.toLowerCase()]), ...(text.match(/\b[CZNVSHT]\b/g) ?? [])];
  const pointer = /\bZ\b/.test(text) ? 'R30 R31' : '';
  const ranges = [...text.matchAll(LOOSE_RANGE)].flatMap(([, ...ends]) => {
    const [low, high] = ends.map(Number).sort((a, b) => a - b);
    return high < 32 && high - low < WIDEST ? `R${low}-R${high}` : [];
  });
  return parseRegisterSet(
    `${normalize(text)} ${ranges.join(' ')} ${pointer} ${flags.map((flag) => `SREG.${flag}`).join(' ')}`,
  );
}

function parameterOf(place: string, description: string): Parameter {
  const text = description.replace(/^[\s:=¯–-]+/, '');
  const type = TYPE.exec(text)?.[0] ?? '';
  const meaning = text
    .slice(type.length)
    .replace(/\s+/g, ' ')
    .replace(/[ ,;]+$/, '')
    .trim();
  const { flags } = parseRegisterSet(place);
  return flags.length > 0 ? flagResult(flags[0], meaning) : parameter(place, type, undefined, meaning);
}

/** Brings the registers of each clause such as `the count in R24` to its front. */
function withPlacesFirst(text: string): string {
  return text.replace(/[^\n,;]+?(?=[\n,;]| and |$)/g, (whole) => {
    const clause = whole.replace(/^\s*(?:\(Also\):|and )?\s*/, '');
    const lead = HEDGED.test(clause) ? undefined : LEAD_IN.exec(clause)?.[0];
    const place = lead && PLACE.exec(clause.slice(lead.length))?.[0];
    if (!place) return whole;
    return `\n${place} ${lead.replace(/\b[Ii]n (?:registers? )?$/, '')}${clause.slice(lead.length + place.length)}`;
  });
}

/**
 * The registers that open a line or a clause of `Passed:` or `Returns:`. A text that opens with prose may instead say
 * what is in which. Undefined if it does neither.
 */
export function parametersIn(text: string): Parameter[] | undefined {
  if (NOTHING.test(text)) return [];
  const found: { place: string; description: string }[] = [];
  const normal = normalize(text);
  for (const clause of (PLACE.test(normal) || DOUBTFUL.test(normal) ? normal : withPlacesFirst(normal)).split(
    CLAUSE_START,
  )) {
    const trimmed = clause.replace(/^\s*(?:\(Also\):)?\s*/, '');
    const place = PLACE.exec(trimmed)?.[0];
    if (place) found.push({ place, description: trimmed.slice(place.length) });
    else if (found.length > 0) found[found.length - 1].description += ` ${trimmed}`;
  }
  return found.length > 0 ? found.map(({ place, description }) => parameterOf(place, description)) : undefined;
}

export function isOptional({ meaning }: Parameter): boolean {
  return OPTIONAL.test(meaning);
}

/** What `Alters:` lists without a condition or a denial. Undefined if that is nothing, and it does not say so. */
export function alteredIn(text: string): RegisterSet | undefined {
  if (NOTHING.test(text) && !/\b(?:but|except)\b/i.test(text)) return parseRegisterSet('');
  // Among other flag letters, Z is the flag.
  const spelt = /\b[CNV]\b/.test(text) ? text.replace(/(?<!\.)\b[CZNV]\b/g, 'SREG.$&') : text;
  const sentences = normalize(spelt.replace(/\([^()]*\)/g, '')).split(/;|\.(?:\s|$)|\n(?=\s*R\d)/);
  const altered = parseRegisterSet(sentences.filter((sentence) => !HEDGED.test(sentence)).join(' '));
  return altered.registers.length + altered.flags.length > 0 ? altered : undefined;
}
