import type { Mcu } from '../avr/chips';

/** Byte addresses in FLASH. */
export interface FlashMap {
  /** Below this is page 0, which holds SoftVector and the system's constants. */
  readonly userStart: number;
  /** The first byte after the user area (inferred). The master copy of page 0 starts here. */
  readonly userEnd: number;
  /** From here on FLASH reads as 0xFF (inferred). */
  readonly systemStart: number;
  /** The command extensions that a board comes with. */
  readonly stockExtension: number;
  /** Calling this reboots. */
  readonly reboot: number;
  /** Where the JMP at address 0 leads. Documented on the 328P, a stand-in on the others. */
  readonly dispatcher: number;
}

export const PAGE_ZERO_BYTES = 0x100;

function flashMap(userEnd: number, stockExtension: number, reboot: number, dispatcher: number): FlashMap {
  const systemStart = userEnd + PAGE_ZERO_BYTES;
  return { userStart: PAGE_ZERO_BYTES, userEnd, systemStart, stockExtension, reboot, dispatcher };
}

/** Above the stock sequencer blocks and below the stock extensions, as far as the manual shows them. */
export const FREE_ORIGIN = 0x1000;

export const FLASH_MAPS: Readonly<Record<Mcu, FlashMap>> = {
  328: flashMap(0x3f00, 0x3600, 0x7000, 0x6100),
  1284: flashMap(0x1ae00, 0xee00, 0x1e000, 0x1d100),
  2560: flashMap(0x3ac00, 0xee00, 0x3e000, 0x3d100),
};

/** What `X` erases and an upload rewrites at a time. */
export const FLASH_BLOCK_BYTES = 128;

/** The routines that SoftVector can reach. */
export const TABLE_ENTRIES = 128;
