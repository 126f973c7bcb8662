import { parseRegisterSet } from '../../../core/mirtos';
import { flagMask, masksOf, scramble } from '../os/junk';
import { readBytes } from '../os/memories';
import type { Os } from '../os/os';
import type { Implementations } from './implementation';

/** The low registers of the two 32-bit arguments. */
const [FIRST, SECOND] = [22, 18];

const BOTH = masksOf(parseRegisterSet('R18-R25'));
const CRC_POLYNOMIAL = 0xa001;
const TWO_TO_32 = 2 ** 32;

function divide(os: Os, name: string, dividend: number, divisor: number): void {
  if (divisor === 0) {
    os.notice(`${name} was asked to divide by zero. What a board gives is unknown, so the results are scrambled.`);
    return scramble(os, BOTH, name);
  }
  os.set(FIRST, 4, Math.trunc(dividend / divisor));
  os.set(SECOND, 4, dividend % divisor);
}

/** A stand-in: two xorshift steps, which keep their state in the two documented seeds. */
function random(os: Os): number {
  const { ulRandomValue1, ulRandomValue2 } = os.at;
  const [first, second] = [os.load(ulRandomValue1, 4), os.load(ulRandomValue2, 4)];
  const mixed = first ^ (first << 10);
  const next = (second ^ (second >>> 10) ^ mixed ^ (mixed >>> 13)) >>> 0;
  os.store(ulRandomValue1, 4, second);
  os.store(ulRandomValue2, 4, next);
  return next;
}

function randomUpTo(os: Os, low: number, bytes: number): void {
  const range = os.get(low, bytes) === 0 ? 256 ** bytes : os.get(low, bytes) + 1;
  os.set(low, bytes, Math.floor((random(os) / TWO_TO_32) * range));
}

function addToCrc(crc: number, byte: number): number {
  crc ^= byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ CRC_POLYNOMIAL : crc >> 1;
  return crc;
}

export const NUMBERS: Implementations = {
  Divide2LONGs: (os) => divide(os, 'Divide2LONGs', os.get(FIRST, 4) | 0, os.get(SECOND, 4) | 0),
  Divide2ULONGs(os) {
    if ((os.data[FIRST + 3] | os.data[SECOND + 3]) & 0x80) {
      os.notice('Divide2ULONGs was given a value of 0x80000000 or more, which a board may get wrong.');
    }
    divide(os, 'Divide2ULONGs', os.get(FIRST, 4), os.get(SECOND, 4));
  },
  Multiply2ULONGs: (os) => os.set(FIRST, 4, Math.imul(os.get(FIRST, 4), os.get(SECOND, 4))),
  MultiplyULONGbyBYTE(os) {
    const product = os.get(FIRST, 4) * os.data[20];
    os.set(FIRST, 4, product);
    os.set(18, 1, Math.floor(product / TWO_TO_32));
  },
  NegateLONG(os) {
    os.set(FIRST, 4, -os.get(FIRST, 4));
    os.setFlag(flagMask('N'), os.data[FIRST + 3] >= 0x80);
  },
  PseudoRandom: (os) => os.set(FIRST, 4, random(os)),
  RandomBYTE: (os) => randomUpTo(os, 24, 1),
  RandomULONG: (os) => randomUpTo(os, FIRST, 4),
  CRC(os) {
    const bytes = readBytes(os, 'sram', os.get(24, 2), os.data[22]);
    os.set(24, 2, bytes.reduce(addToCrc, os.data[20] === 0 ? 0 : 0xffff));
  },
  RunningCRC: (os) => os.set(24, 2, addToCrc(os.get(24, 2), os.data[22])),
};
