import { EEPROM_BASE } from '../avr/chips';
import { UserError } from '../errors';
import { counted, hex, hexDigits } from '../numbers';
import { splitLines } from '../text/decode';
import { byteAt, type Segment, type SparseImage, sparseImage } from './sparse-image';

export const RecordType = {
  data: 0,
  endOfFile: 1,
  segmentAddress: 2,
  startSegment: 3,
  linearAddress: 4,
  startLinear: 5,
} as const;

interface HexRecord {
  readonly type: number;
  /** The 16-bit address field. */
  readonly offset: number;
  readonly data: Uint8Array;
}

/** What the 16-bit address field can reach. */
export const BANK_BYTES = 0x10000;

/** The segment that marks a MIRTOS dump as EEPROM. */
const EEPROM_SEGMENT = 0xe000;

/** The GNU tools give a bank each to EEPROM, the fuses, the lock bits and the signature. */
const GNU_SPACES = 4;

/** Count, address (two bytes), type and checksum. */
const FRAME_BYTES = 5;

/** The data bytes that each type of record must have, by type. */
const DATA_LENGTHS = [undefined, 0, 2, 4, 2, 4];

function checksumOf(bytes: Iterable<number>): number {
  let sum = 0;
  for (const byte of bytes) sum += byte;
  return -sum & 0xff;
}

export function formatRecord(type: number, offset: number, data: ArrayLike<number> = []): string {
  const bytes = [data.length, (offset >> 8) & 0xff, offset & 0xff, type, ...Array.from(data)];
  return `:${[...bytes, checksumOf(bytes)].map((byte) => hexDigits(byte, 2)).join('')}`;
}

function addressRecord(type: number, value: number): string {
  return formatRecord(type, 0, [value >> 8, value & 0xff]);
}

export const EOF_RECORD = formatRecord(RecordType.endOfFile, 0);
export const EEPROM_SEGMENT_RECORD = addressRecord(RecordType.segmentAddress, EEPROM_SEGMENT);

/** Reads one record, or says why it is none. Spaces around it and a `;` comment after it are ignored. */
export function parseRecord(line: string): HexRecord | { problem: string } {
  const text = line.split(';', 1)[0].trim();
  if (!text.startsWith(':')) return { problem: 'An Intel HEX record starts with a colon.' };
  const digits = text.slice(1);
  const stray = /[^0-9a-f]/iu.exec(digits);
  if (stray) return { problem: `${JSON.stringify(stray[0])} in column ${stray.index + 2} is not a hex digit.` };
  const length = parseInt(digits.slice(0, 2), 16) || 0;
  const needed = 2 * (length + FRAME_BYTES);
  if (digits.length !== needed) {
    return {
      problem: `A record of ${counted(length, 'data byte')} has ${needed} digits, but this one has ${digits.length}.`,
    };
  }
  const bytes = Uint8Array.from({ length: needed / 2 }, (_, i) => parseInt(digits.slice(2 * i, 2 * i + 2), 16));
  const checksum = checksumOf(bytes.subarray(0, -1));
  if (checksum !== bytes.at(-1)) {
    return { problem: `The checksum is ${digits.slice(-2)}, but the bytes give ${hexDigits(checksum, 2)}.` };
  }
  const type = bytes[3];
  if (type >= DATA_LENGTHS.length) return { problem: `${hexDigits(type, 2)} is not a record type.` };
  if ((DATA_LENGTHS[type] ?? length) !== length) {
    return { problem: `A type ${hexDigits(type, 2)} record has ${DATA_LENGTHS[type]} data bytes, not ${length}.` };
  }
  return { type, offset: (bytes[1] << 8) | bytes[2], data: bytes.slice(4, -1) };
}

/**
 * The image as records, without the EOF record. Each segment is cut every `width` bytes from its own start, and at
 * each 64 KB boundary. Type 02 records reach above 64 KB, as in avr-objcopy's output, and type 04 above 1 MB.
 */
export function imageRecords(image: SparseImage, width = 16): string[] {
  const records: string[] = [];
  let bank = 0;
  for (const { address, bytes } of image) {
    for (let done = 0; done < bytes.length;) {
      const next = Math.floor((address + done) / BANK_BYTES);
      if (next !== bank) {
        if (next < 16) records.push(addressRecord(RecordType.segmentAddress, next << 12));
        else {
          if (bank > 0 && bank < 16) records.push(addressRecord(RecordType.segmentAddress, 0));
          records.push(addressRecord(RecordType.linearAddress, next));
        }
        bank = next;
      }
      const offset = (address + done) % BANK_BYTES;
      const data = bytes.subarray(done, done + Math.min(width, BANK_BYTES - offset));
      records.push(formatRecord(RecordType.data, offset, data));
      done += data.length;
    }
  }
  return records;
}

/** A whole file, with the CR LF line ends of avr-objcopy. */
export function formatIntelHex(image: SparseImage): string {
  return [...imageRecords(image), EOF_RECORD, ''].join('\r\n');
}

/** By its name. Any other program is source. */
export function isHexFile(path: string): boolean {
  return /\.(hex|ihex|trm)$/i.test(path);
}

interface HexOptions {
  /** Named in errors. */
  file?: string;
  /** The data is EEPROM, which may be based at 0, at MIRTOS's segment 0xE000, or where the GNU tools put it. */
  eeprom?: boolean;
}

/** Tells apart the memories in the GNU tools' one address space. Fuses and lock bits, above EEPROM, are left out. */
export function memoriesOf(image: SparseImage): { flash: SparseImage; eeprom: SparseImage } {
  return {
    flash: image.filter(({ address }) => address < EEPROM_BASE || address >= EEPROM_BASE + GNU_SPACES * BANK_BYTES),
    eeprom: image
      .filter(({ address }) => address >= EEPROM_BASE && address < EEPROM_BASE + BANK_BYTES)
      .map(({ address, bytes }) => ({ address: address - EEPROM_BASE, bytes })),
  };
}

/**
 * Reads a whole file, or throws a `UserError`. It may have a BOM, any line ends, blank lines, `;` and `//` comments,
 * several EOF records (MIRTOS wants two) and a final Ctrl-Z. It must end with an EOF record, so that a cut-off file is
 * noticed.
 */
export function parseIntelHex(text: string, { file, eeprom }: HexOptions = {}): SparseImage {
  const lines = splitLines(text.split('\x1a', 1)[0]).map((line) => line.split('//', 1)[0]);
  const errorAt = (line: number, reason: string): UserError =>
    new UserError(`${file === undefined ? 'line ' : `${file}:`}${line}: ${reason}`);
  const pieces: (Segment & { line: number })[] = [];
  let segmentBase = 0;
  let linearBase = 0;
  let last = { line: 1, ended: false };
  lines.forEach((content, index) => {
    if (/^\s*(;|$)/.test(content)) return;
    const line = index + 1;
    const record = parseRecord(content);
    if ('problem' in record) throw errorAt(line, record.problem);
    const { type, offset, data } = record;
    const value = (data[0] << 8) | data[1];
    if (type === RecordType.data) pieces.push({ address: linearBase + segmentBase + offset, bytes: data, line });
    else if (type === RecordType.segmentAddress) segmentBase = eeprom && value === EEPROM_SEGMENT ? 0 : value * 16;
    else if (type === RecordType.linearAddress) linearBase = value * BANK_BYTES;
    else if (type === RecordType.endOfFile) segmentBase = linearBase = 0;
    last = { line, ended: type === RecordType.endOfFile };
  });
  if (!last.ended) throw errorAt(last.line, `No ${EOF_RECORD} record ends the file, so it may be cut off.`);

  // The first of two overlapping records wins here, so that the second is the one blamed.
  const image = sparseImage(pieces.toReversed());
  for (const { address, bytes, line } of pieces) {
    const clash = bytes.findIndex((byte, index) => byte !== byteAt(image, address + index));
    if (clash >= 0) throw errorAt(line, `An earlier record gives ${hex(address + clash, 4)} another value.`);
  }
  const based = eeprom ? memoriesOf(image).eeprom : [];
  return based.length > 0 ? based : image;
}
