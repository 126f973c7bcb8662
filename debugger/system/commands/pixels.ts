// The P command. Its array is at the start of the heap: a word that counts the bytes, then green, red and blue for each pixel.
import { counted } from '../../../core/numbers';
import { startDump } from '../os/memory-dump';
import { parseNumber, parseNumbers } from '../os/numbers';
import type { Os } from '../os/os';
import { codeAtPointer } from '../routines/control';
import { sendPixels } from '../routines/hardware';
import { splitAtEquals, unknownForm } from './command';

const COUNT_BYTES = 2;
const COLOURS = 'GRB';

/** What the array leaves free below the system's stack. A board's limit is unknown. */
const STACK_ROOM = 256;

const FORMS = 'P = count, P pixel = bytes, PG, PR, PB or PW = byte, PC = bytes, P0, PU, PZ or P?';

interface PixelArray {
  /** Of the first pixel. */
  readonly start: number;
  readonly bytes: number;
  readonly mostPixels: number;
}

function arrayOf(os: Os): PixelArray {
  const start = os.at['uVars.B'] + os.uVarsBytes + COUNT_BYTES;
  const mostPixels = Math.floor((os.stackBase - STACK_ROOM - start) / COLOURS.length);
  return { start, mostPixels, bytes: Math.min(os.load(start - COUNT_BYTES, COUNT_BYTES), mostPixels * COLOURS.length) };
}

function setCount(os: Os, count: number): void {
  const { start, mostPixels } = arrayOf(os);
  if (count <= mostPixels) os.store(start - COUNT_BYTES, COUNT_BYTES, count * COLOURS.length);
  else
    os.explain(
      `Nothing was done: the emulator has room for ${counted(mostPixels, 'pixel')}. A board's limit is unknown.`,
    );
}

function fill(os: Os, triplet: readonly number[]): void {
  const { start, bytes } = arrayOf(os);
  for (let offset = 0; offset < bytes; offset++) os.store(start + offset, 1, triplet[offset % COLOURS.length] ?? 0);
}

function storeFrom(os: Os, pixel: number, values: readonly number[]): void {
  const { start, bytes } = arrayOf(os);
  const first = pixel * COLOURS.length;
  os.notice('Whether the P command counts pixels from 0 or from 1 is unknown. Ours counts from 0.');
  if (first + values.length > bytes)
    os.explain('Bytes past the last pixel were dropped. "P = count" sets how many there are.');
  values.slice(0, Math.max(0, bytes - first)).forEach((value, offset) => os.store(start + first + offset, 1, value));
}

function send(os: Os, zeros: boolean): void {
  const { start, bytes } = arrayOf(os);
  const { eeprom } = os.machine;
  if (bytes === 0) return os.explain('No pixels were sent, since there are none. "P = count" sets how many there are.');
  if (codeAtPointer(os, os.at.EEfptrWS2812Exts) !== undefined) {
    os.notice("The emulator's P command does not call the WS2812 extension. A board's may.");
  }
  sendPixels(os, eeprom[os.at['pixel port']], eeprom[os.at['pixel pins']], start, zeros ? -bytes : bytes);
}

function show(os: Os, options: string): void {
  const { start, bytes } = arrayOf(os);
  const { BIT_DM_FOREGROUND, BIT_DM_OMITHEADER } = os.masks;
  os.notice('The range that P? prints is unknown. Ours is the count word and the pixels.');
  const flags = (options.includes('+') ? BIT_DM_FOREGROUND : 0) | (options.includes('-') ? BIT_DM_OMITHEADER : 0);
  startDump(os, 'sram', start - COUNT_BYTES, start + bytes, flags);
}

function tripletOf(os: Os, colour: string, values: readonly number[]): readonly number[] {
  if (colour !== 'C') return [...COLOURS].map((each) => (colour === 'W' || colour === each ? values[0] : 0));
  if (values.length < COLOURS.length)
    os.notice('What PC does with fewer than three values is unknown. Ours takes the rest as 0.');
  return values;
}

export function pixels(os: Os, rest: string): void {
  if (rest.startsWith('@')) return os.explain('The sequencer, and so the P@ command, is not modelled.');
  const [before, after] = splitAtEquals(rest) ?? [rest.split(';')[0]];
  const options = (after === undefined ? /^[?+\-0UZ]*/ : /^[GRBWCU]*/).exec(before.toUpperCase())?.[0] ?? '';
  const values = parseNumbers(os, after ?? '');
  const pixel = parseNumber(os, before.slice(options.length)).value;
  const colour = /[GRBWC]/.exec(options)?.[0];
  if (after === undefined ? !/[?0UZ]/.test(options) : values.length === 0) return unknownForm(os, 'P', FORMS);

  if (colour) fill(os, tripletOf(os, colour, values));
  else if (options.includes('0')) fill(os, []);
  else if (options.includes('?')) show(os, options);
  else if (after !== undefined && pixel !== undefined) storeFrom(os, pixel, values);
  else if (after !== undefined) setCount(os, values[0]);
  if (colour || /[UZ]/.test(options)) send(os, options.includes('Z'));
}
