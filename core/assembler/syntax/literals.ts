import { counted, littleEndian } from '../../numbers';
import { encodeCharacter, type TextEncoding } from '../../text/decode';
import { Problem, quoted, type Span } from '../diagnostics/reporter';
import { closingQuote, endOfCharacter, isNamePart } from './characters';
import type { Scanner } from './scanner';

const CONTROL_ESCAPES: Readonly<Record<string, number | undefined>> = { b: 8, t: 9, n: 10, f: 12, r: 13 };
const STRING_ESCAPES: typeof CONTROL_ESCAPES = { ...CONTROL_ESCAPES, v: 11, '\\': 0x5c, '"': 0x22 };
const NUMERIC_ESCAPE = /\d{1,3}|x[\da-f]*/iy;

/** A character outside ASCII. Its bytes depend on the file that it came from, which a macro can hide. */
export interface WideCharacter extends Span {
  readonly character: string;
}

export interface StringLiteral extends Span {
  readonly units: readonly (number | WideCharacter)[];
}

/** The text between the quotes, with backslashes left as they are: for file names and messages. */
export function readRawString(scanner: Scanner): Span & { readonly text: string } {
  const start = scanner.position;
  if (scanner.next !== '"') throw scanner.unexpected('a string in double quotes');
  const close = closingQuote(scanner.text, start);
  if (close === scanner.text.length)
    throw new Problem('syntax', 'The string has no closing quote.', { start, end: close });
  scanner.moveTo(close + 1);
  return { text: scanner.text.slice(start + 1, close), start, end: close + 1 };
}

function numericEscape(digits: string): number {
  if (/^x/i.test(digits)) return parseInt(`0${digits.slice(1)}`.slice(-2), 16);
  // avr-as takes 8 and 9 for octal digits too.
  return [...digits].reduce((value, digit) => value * 8 + Number(digit), 0) & 0xff;
}

export function readString(scanner: Scanner): StringLiteral {
  const { start, end } = readRawString(scanner);
  const { text } = scanner;
  const units: (number | WideCharacter)[] = [];
  for (let at = start + 1; at < end - 1;) {
    const code = text.codePointAt(at) ?? 0;
    if (code >= 0x80) {
      const character = String.fromCodePoint(code);
      units.push({ character, start: at, end: (at += character.length) });
    } else if (text[at] !== '\\') {
      units.push(code);
      at++;
    } else {
      NUMERIC_ESCAPE.lastIndex = at + 1;
      const digits = NUMERIC_ESCAPE.exec(text)?.[0];
      const value = digits === undefined ? STRING_ESCAPES[text[at + 1]] : numericEscape(digits);
      if (value === undefined) {
        const message = `${quoted(text.slice(at, at + 2))} is not an escape. For a backslash, write two.`;
        throw new Problem('syntax', message, { start: at, end: at + 2 });
      }
      units.push(value);
      at += 1 + (digits?.length ?? 1);
    }
  }
  return { units, start, end };
}

/** The value of the character constant at `start`; undefined unless it is exactly one byte. */
export function characterValue(text: string, start: number, encoding: TextEncoding): number | undefined {
  const escaped = text[start + 1] === '\\';
  const code = text.codePointAt(start + (escaped ? 2 : 1));
  if (code === undefined) return undefined;
  const character = String.fromCodePoint(code);
  const bytes = encodeCharacter(character, encoding);
  return (escaped ? CONTROL_ESCAPES[character] : undefined) ?? (bytes?.length === 1 ? bytes[0] : undefined);
}

export function readCharacter(scanner: Scanner): number {
  const { text, position: start } = scanner;
  const end = endOfCharacter(text, start);
  const value = characterValue(text, start, scanner.encoding);
  if (value === undefined || isNamePart(text.charCodeAt(end))) {
    const message =
      "A character constant is one byte, such as 'A' or '\\n'. Use a number, or a string in double quotes.";
    throw new Problem(value === undefined ? 'bad-character' : 'syntax', message, { start, end });
  }
  scanner.moveTo(end);
  return value;
}

/** Hex, binary, octal or decimal; undefined if `word` is none of them. */
export function integerValue(word: string): number | bigint | undefined {
  if (!/^(?:0x[\da-f]{1,64}|0b[01]{1,256}|0[0-7]{0,64}|[1-9]\d{0,64})$/i.test(word)) return undefined;
  const literal = /^0\d/.test(word) ? `0o${word}` : word;
  const value = Number(literal);
  return Number.isSafeInteger(value) ? value : BigInt(literal);
}

const FLOAT =
  /(?:0[a-z])?([-+]?)\s*(?:(?=\.?\d)(\d{0,400})(?:\.(\d{0,400}))?(?:e([-+]?\d{1,3}))?|(inf(?:inity)?)|(nan))/iy;

const FORMATS = {
  4: { fractionBits: 23, bias: 127, usefulDigits: 11 },
  8: { fractionBits: 52, bias: 1023, usefulDigits: 21 },
};

/**
 * The IEEE 754 bits of a positive decimal. JavaScript would round a tie to even. avr-as rounds it up, unless it had to
 * multiply by a negative power of ten, which it holds a little too small.
 */
function magnitudeBits(whole: string, fraction: string, exponent: number, size: 4 | 8): bigint {
  const { fractionBits, bias, usefulDigits } = FORMATS[size];
  const decimals = fraction.replace(/0+$/, '');
  const significant = (whole + decimals).replace(/^0+/, '');
  if (significant === '') return 0n;
  const digits = significant.slice(0, usefulDigits);
  const decimalExponent = exponent - decimals.length + significant.length - digits.length;
  // In halves of the smallest subnormal number.
  const scaled = BigInt(digits) << BigInt(bias + fractionBits);
  const power = 10n ** BigInt(Math.abs(decimalExponent));
  const halves = decimalExponent < 0 ? (scaled - 1n) / power : scaled * power;
  const shift = BigInt(Math.max(0, halves.toString(2).length - fractionBits - 2));
  return (shift << BigInt(fractionBits)) + (((halves >> shift) + 1n) >> 1n);
}

export function readFloat(scanner: Scanner, size: 4 | 8): number[] {
  FLOAT.lastIndex = scanner.position;
  const match = FLOAT.exec(scanner.text);
  if (!match) throw scanner.unexpected('a floating-point number');
  const span = { start: scanner.position, end: FLOAT.lastIndex };
  scanner.moveTo(span.end);
  const [, sign, whole, fraction = '', exponent = '0', infinity, notANumber] = match;
  const signBit = 1n << BigInt(size * 8 - 1);
  if (notANumber) return littleEndian(signBit - 1n, size);
  const infinite = signBit - (1n << BigInt(FORMATS[size].fractionBits));
  const bits = infinity ? infinite : magnitudeBits(whole, fraction, Number(exponent), size);
  if (!infinity && bits >= infinite)
    throw new Problem('out-of-range', `The number is too large for ${counted(size, 'byte')}.`, span);
  return littleEndian(sign === '-' ? signBit | bits : bits, size);
}
