import { BLANK } from '../../../core/image/sparse-image';
import { hex, hexDigits } from '../../../core/numbers';
import { lackingStock, readBytes, readString } from '../os/memories';
import type { Os } from '../os/os';
import { notePoll, peekUnsent, print, receivedBytes, takeByte } from '../os/serial';
import { endsFlashString, farPointer, type Implementations } from './implementation';

const MOST_DIGITS = 8;
const [FROM_EEPROM, FROM_FLASH] = [0xfe, 0xff];

/** Sends formatted text where R18 and R21:R20 say. */
function deliver(os: Os, digits: string): void {
  const flags = os.data[18];
  const text = flags & os.masks.BIT_FMT_POST_Sp ? `${digits} ` : digits;
  const buffer = os.get(20, 2);
  if (buffer !== 0) [...`${text}\0`].forEach((each, offset) => os.store(buffer + offset, 1, each.charCodeAt(0)));
  if (flags & os.masks.BIT_FMT_PRINT) print(os, text);
}

function formatHex(os: Os): void {
  const count = os.data[16];
  const digits =
    count >= 1 && count <= MOST_DIGITS ? hexDigits(os.get(22, 4), count).slice(-count) : hexDigits(os.get(22, 4), 1);
  deliver(os, os.data[18] & os.masks.BIT_FMT_PRE_0x ? `0x${digits}` : digits);
}

export function withDecimals(value: number, decimals: number): string {
  const digits = String(value).padStart(decimals + 1, '0');
  return decimals === 0 ? digits : `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`;
}

/** The string that R25:R24 points at. */
function flashString(os: Os): string {
  const address = os.get(24, 2);
  if (os.machine.flash[address] === BLANK && !lackingStock(os, address)) {
    os.notice(`A string was printed from ${hex(address, 4)}, where FLASH is blank. A board may have stock text there.`);
  }
  return readString(os, 'flash', address, endsFlashString);
}

function printLabelled(os: Os, bytes: number): void {
  os.notice('Whether the PrintDescAndHex routines print 0x or a line end is unknown. Ours print neither.');
  const separator = String.fromCharCode(os.data[19]) === '=' ? ' = ' : ' ';
  print(os, flashString(os) + separator + hexDigits(os.get(22, bytes), 2 * bytes));
}

function printScaled(os: Os): void {
  if (os.data[20] > MOST_DIGITS)
    os.notice(`PrintScaledULONG was asked for over ${MOST_DIGITS} decimals. What a board then prints is unknown.`);
  print(os, withDecimals(os.get(22, 4), Math.min(os.data[20], MOST_DIGITS)));
}

function write(os: Os, bytes: readonly number[]): void {
  if (bytes.some((byte) => byte < 7 || byte > 254))
    os.notice('COM1 was given a byte outside 7 to 254, which a board may not send.');
  print(os, String.fromCharCode(...bytes));
}

function writeBlock(os: Os): void {
  const source = os.data[20];
  const space = source === FROM_EEPROM ? 'eeprom' : source === FROM_FLASH ? 'flash' : 'sram';
  write(os, readBytes(os, space, space === 'flash' ? farPointer(os) : os.get(24, 2), os.data[22]));
}

export const OUTPUT: Implementations = {
  PrintCHAR: (os) => write(os, [os.data[24]]),
  Print1CHARAnd1Space: (os) => write(os, [os.data[24], 0x20]),
  PrintNewLine: (os) => print(os, '\r\n'),
  Print0xHexWORD: (os) => print(os, hex(os.get(24, 2), 4)),
  PrintHexWORD: (os) => print(os, hexDigits(os.get(24, 2), 4)),
  Print0xHexBYTE: (os) => print(os, hex(os.data[24])),
  PrintFLASHASCIIz: (os) => print(os, flashString(os)),
  PrintDescAndHexWORD: (os) => printLabelled(os, 2),
  PrintDescAndHexBYTE: (os) => printLabelled(os, 1),
  PrintScaledULONG: printScaled,
  FormatULONGHex: formatHex,
  FormatULONG: (os) => deliver(os, String(os.get(22, 4))),
  COM1_Write1CHAR: (os) => write(os, [os.data[24]]),
  COM1_Write: writeBlock,
  COM1_Read1CHAR(os) {
    notePoll(os);
    os.set(24, 1, takeByte(os));
  },
  COM1_GetRxCount(os) {
    notePoll(os);
    os.set(24, 1, receivedBytes(os));
  },
  COM1_WaitForTxEmpty: (os) => os.stallUntil(os.state.sentAt),
  COM1_TxPeekHead: (os) => os.set(24, 1, peekUnsent(os, 'newest')),
  COM1_TxPeekTail: (os) => os.set(24, 1, peekUnsent(os, 'oldest')),
};
