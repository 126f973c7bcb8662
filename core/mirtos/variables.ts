import { CHIPS, type Mcu } from '../avr/chips';
import type { Evidence } from './evidence';

export interface VariableBit {
  readonly name: string;
  readonly bit: number;
  readonly meaning: string;
  /** The console key that flips it, when typed first on a line. */
  readonly key?: string;
}

export interface SystemVariable {
  readonly name: string;
  /** False where it is unknown how the vendor's .Def files name it, so that ours leave it out. */
  readonly named: boolean;
  /** `sram` is the whole data space, registers and I/O included. */
  readonly space: 'sram' | 'eeprom';
  readonly address: number;
  /** In bytes. Numbers are little-endian. */
  readonly size: number;
  /** Of the address. */
  readonly evidence: Evidence;
  readonly meaning: string;
  readonly bits?: readonly VariableBit[];
}

type BitRow = readonly [bit: number, name: string, meaning: string, key?: string];
type Row = readonly [address: number, size: number, evidence: Evidence, meaning: string, bits?: readonly BitRow[]];

const SERIAL_BITS: readonly BitRow[] = [
  [0, 'BIT_SER_ECHO', 'Echo what is received', '_'],
  [1, 'BIT_SER_INHIBITBR', 'Unprintable input does not set BIT_SER_BLOCKRD', '\\'],
  [2, 'BIT_SER_QUIET', 'Hide script change output', '['],
  [3, 'BIT_SER_SHOWCMD', 'Print each command before it runs', "'"],
  [4, 'BIT_SER_UPARROW', 'Free for your use', '^'],
  [5, 'BIT_SER_VERTBAR', 'Free for your use', '|'],
  [6, 'BIT_SER_BLOCKRD', 'Unprintable input was received'],
  [7, 'BIT_SER_PROCESS', 'A command is waiting'],
];

const DEBUG_BITS: readonly BitRow[] = [
  [0, 'BIT_DDT_EEPROM', 'Report EEPROM changes', '#'],
  [1, 'BIT_DDT_SLEEP', 'Report sleep; unused on the 328P', '%'],
  [2, 'BIT_DDT_SCRIPT', 'Trace scripts', ']'],
  [3, 'BIT_DDT_DETAILS', 'Print each script line', '"'],
  [4, 'BIT_DDT_SEQCHG', 'Report sequencer mode changes', '+'],
  [5, 'BIT_DDT_SEARCH', 'Report sequencer block searches', ')'],
  [6, 'BIT_DDT_LEDS', 'Free for your use', '*'],
  [7, 'BIT_DDT_REGS', 'Let DumpRegisters print', '}'],
];

const SYSTEM_BITS: readonly BitRow[] = [
  [0, 'BIT_SYS_MGR_MODE', 'Manager mode; times out', '$'],
  [1, 'BIT_SYS_SCRIPT_FLASH', 'The script is in FLASH, not EEPROM'],
  [2, 'BIT_SYS_VALID_SERNO', 'The serial number is valid'],
  [3, 'BIT_SYS__spare3__', 'Free for your use'],
  [4, 'BIT_SYS__spare4__', 'Free for your use'],
  [5, 'BIT_SYS_PRIV5', 'Free for your use; times out'],
  [6, 'BIT_SYS_PRIV6', 'Free for your use; times out, and lights the login LED'],
  [7, 'BIT_SYS_ADMIN_MODE', 'Administrator mode; times out'],
];

const DUMP_BITS: readonly BitRow[] = [
  [4, 'BIT_DR_INCL_RETADD', 'Add the RetAdd column'],
  [6, 'BIT_DR_DUMP_STACK', 'Dump the stack too'],
];

const MODE_BITS: readonly BitRow[] = [
  [0, 'BIT_SM_A2D', 'Keep wAnalogInputs up to date'],
  [5, 'BIT_SM_SCRIPT', 'Run scripts and command extensions'],
];

// Addresses are the 328P's. A name with spaces is a description: the vendor's name is unknown.
const SRAM = {
  bFlags_OS: [0x08, 1, 'inferred', 'R8: system options', [[3, 'BIT_OS_PARSE_HEX', 'Every number typed is hex']]],
  bFlags_Serial: [0x4b, 1, 'documented', 'Console options, in GPIOR2', SERIAL_BITS],
  wAnalogInputs: [0x100, 22, 'documented', 'The latest readings: inputs 0 to 7, Vcc, ground and die temperature'],
  bSysModeTimer: [0x11a, 1, 'documented', 'Seconds of login left'],
  bFlags_Debug: [0x125, 1, 'documented', 'Tracing options', DEBUG_BITS],
  bFlags_System: [0x129, 1, 'documented', 'Login and script state', SYSTEM_BITS],
  'receive head': [0x12a, 1, 'inferred', 'Low address byte of the next free place in the receive queue'],
  'receive tail': [0x12b, 1, 'inferred', 'Low address byte of the oldest byte in the receive queue'],
  'receive queue': [0x130, 80, 'inferred', 'What COM1 has received'],
  bCOM1TxHeadPtr: [0x180, 1, 'inferred', 'Low address byte of the next free place in the transmit queue'],
  bCOM1TxTailPtr: [0x181, 1, 'inferred', 'Low address byte of the oldest byte in the transmit queue'],
  'transmit queue': [0x182, 80, 'stand-in', 'What COM1 has yet to send'],
  sWallClock: [0x1d8, 7, 'documented', 'Second, minute, hour, weekday, date, month and year'],
  bDumpRegFlags: [0x1df, 1, 'documented', 'The layout of register dumps', DUMP_BITS],
  ulT0_Millis: [0x1e0, 4, 'stand-in', 'Milliseconds since boot'],
  ulT0_Seconds: [0x1e4, 4, 'stand-in', 'Seconds since boot'],
  ulRandomValue1: [0x1e8, 4, 'stand-in', 'The first random seed'],
  ulRandomValue2: [0x1ec, 4, 'stand-in', 'The second random seed'],
  ScriptNextOp: [0x1f0, 2, 'stand-in', 'The address of the next script line'],
  bFlags_nRF: [0x1f2, 1, 'stand-in', 'Radio state'],
  bnRFDebug: [0x1f3, 1, 'stand-in', 'Radio tracing options'],
  bParseBufferCount: [0x230, 1, 'documented', 'The length of the command, whose text follows'],
  'parse buffer': [0x231, 79, 'documented', 'The command, NUL-terminated'],
  'uVars.B': [0x280, 32, 'documented', 'User variables: 32 bytes, plus EEbConfig_uVars'],
} as const satisfies Record<string, Row>;

const EEPROM = {
  EEbBootOptions: [0x00, 1, 'documented', 'What happens at boot'],
  EEbSystemMode: [0x01, 1, 'documented', 'Which services run', MODE_BITS],
  'system options': [0x08, 1, 'documented', 'Copied to R8; bit 3 makes every number typed hex'],
  'pixel port': [0x0c, 1, 'inferred', 'The SRAM address of the PORT that the P command sends on'],
  'pixel pins': [0x0d, 1, 'documented', 'The mask of the pins that the P command sends on'],
  EEbConfig_uVars: [0x14, 1, 'inferred', 'Bytes added to uVars, 0 to 224; more counts as 0'],
  EEbLED_LoginStatus: [0x20, 1, 'documented', 'The output that shows a login'],
  EEptrNRF24L01Cfg: [0x38, 2, 'inferred', 'The EEPROM address of the radio configuration'],
  EEptrScript: [0x3a, 2, 'inferred', 'The EEPROM address of the boot script'],
  EEfptrSequence1: [0x44, 2, 'inferred', 'The FLASH address of the first sequencer block'],
  'command extension': [0x46, 2, 'documented', 'The FLASH address of the command extension'],
  EEfptrWS2812Exts: [0x4e, 2, 'documented', 'The FLASH address of the WS2812 extension'],
} as const satisfies Record<string, Row>;

export type VariableName = keyof typeof SRAM | keyof typeof EEPROM;

/** EEPROM below this belongs to the system. */
export const SYSTEM_EEPROM_BYTES = 0x50;

/** What a board comes with above that. The user may replace it. */
export const STOCK_EEPROM = [
  { name: 'radio defaults', address: 0x50, size: 0x60, evidence: 'inferred' },
  { name: 'boot script', address: 0xb0, size: 0x4a, evidence: 'documented' },
] as const;

/** The EEPROM word that points to the command extension. */
export const EXTENSION_POINTER = EEPROM['command extension'][0];

/** The EEPROM word that points to EachMain, which only the user's definitions can tell. */
export function eachMainPointerIn(definitions: ReadonlyMap<string, number>): number | undefined {
  return [...definitions].find(([name]) => /^EEf?ptr\w*EachMain/i.test(name))?.[1];
}

/** The size of uVars for a value of EEbConfig_uVars. */
export function uVarsBytes(adder: number): number {
  return SRAM['uVars.B'][1] + (adder > 224 ? 0 : adder);
}

function variablesOf(space: SystemVariable['space'], rows: Record<string, Row>, offset: number): SystemVariable[] {
  return Object.entries(rows).map(([name, [address, size, evidence, meaning, bits]]) => ({
    name,
    named: /^\w+$/.test(name) && name !== 'bFlags_OS',
    space,
    address: address >= CHIPS[328].sramStart ? address + offset : address,
    size,
    evidence,
    meaning,
    bits: bits?.map(([bit, name, meaning, key]) => ({ bit, name, meaning, key })),
  }));
}

/** MIRTOS's variables on a chip, SRAM first, each space in address order. */
export function systemVariables(mcu: Mcu): SystemVariable[] {
  const offset = CHIPS[mcu].sramStart - CHIPS[328].sramStart;
  return [...variablesOf('sram', SRAM, offset), ...variablesOf('eeprom', EEPROM, 0)];
}
