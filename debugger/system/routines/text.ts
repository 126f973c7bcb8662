import { hexDigits } from '../../../core/numbers';
import { flagMask } from '../os/junk';
import { readString } from '../os/memories';
import { parseNumber } from '../os/numbers';
import { type Os, X, ZERO_FLAG } from '../os/os';
import { endsFlashString, farPointer, type Implementations } from './implementation';

function parseValue(os: Os, delimiter?: string): void {
  const { masks } = os;
  const address = os.get(24, 2);
  const text = readString(os, 'sram', address).split(';', 1)[0];
  const start = delimiter === undefined ? 0 : text.indexOf(delimiter) + 1 || text.length;
  const { value, hex, negative, overflow, next } = parseNumber(os, text.slice(start));
  os.set(22, 4, value ?? 0);
  os.set(X, 2, next === undefined ? 0 : address + start + next);
  const flags =
    (value === undefined ? 0 : masks.BIT_PV_VALID) |
    (value ? masks.BIT_PV_NONZERO : 0) |
    (hex ? masks.BIT_PV_HEX : 0) |
    (negative ? masks.BIT_PV_NEGATIVE : 0) |
    (overflow ? masks.BIT_PV_OVERFLOW : 0);
  os.set(21, 1, flags);
}

export const TEXT: Implementations = {
  ParseValue: (os) => parseValue(os),
  ParseValueAfter: (os) => parseValue(os, String.fromCharCode(os.data[22])),
  ASCIIToHex(os) {
    const digits = String.fromCharCode(os.data[25], os.data[24]);
    const valid = /^[\dA-F]{2}$/i.test(digits);
    os.set(24, 1, valid ? parseInt(digits, 16) : 0);
    os.setFlag(flagMask('T'), !valid);
  },
  HexToASCII: (os) => os.set(24, 1, hexDigits(os.data[24] & 0x0f, 1).charCodeAt(0)),
  UpperCase(os) {
    const character = os.data[24];
    if (character >= 0x61 && character <= 0x7a) os.set(24, 1, character - 0x20);
  },
  strlenPGM(os) {
    const { length } = readString(os, 'flash', farPointer(os), endsFlashString);
    os.set(24, 2, length);
    os.setFlag(ZERO_FLAG, length === 0);
  },
};
