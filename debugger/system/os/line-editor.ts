import { FIRST_CHARACTER_KEYS, MANAGER_PROMPT, PROMPT } from '../../../core/mirtos';
import type { Os } from './os';
import { print, receivedBytes, takeByte } from './serial';

const [BACKSPACE, TAB, LF, CR] = [0x08, 0x09, 0x0a, 0x0d];

/** The buffer's 79 bytes include the NUL. */
const LONGEST_COMMAND = 78;

/** The keys whose bit asks for output of an unknown form. */
const TRACING_KEYS = '#%]+)';

export function printPrompt(os: Os): void {
  const { masks } = os;
  const loggedIn = os.data[os.at.bFlags_System] & (masks.BIT_SYS_MGR_MODE | masks.BIT_SYS_ADMIN_MODE);
  os.state.sendingSince = os.machine.cycles;
  print(os, loggedIn ? MANAGER_PROMPT : PROMPT);
}

/** Replaces the command in the parse buffer. What follows it is all zeros. */
export function setCommand(os: Os, text: string): void {
  const { at, data } = os;
  for (let i = 0; i <= LONGEST_COMMAND; i++) {
    const byte = i < text.length ? text.charCodeAt(i) : 0;
    if (data[at['parse buffer'] + i] !== byte) os.store(at['parse buffer'] + i, 1, byte);
  }
  os.store(at.bParseBufferCount, 1, text.length);
}

/** The SRAM address of the count byte of the command that is running: ProcessCommand's, or else the parse buffer's. */
export function commandBuffer({ at, state }: Os): number {
  return state.nestedCommands.at(-1) ?? at.bParseBufferCount;
}

export function commandText(os: Os): string {
  const start = commandBuffer(os) + 1;
  const bytes = os.data.slice(start, start + (os.state.nestedCommands.length > 0 ? 0xff : LONGEST_COMMAND));
  return String.fromCharCode(...bytes).split('\0', 1)[0];
}

export function serialFlags(os: Os): number {
  return os.machine.peek(os.at.bFlags_Serial);
}

function echo(os: Os, text: string): void {
  if (serialFlags(os) & os.masks.BIT_SER_ECHO) print(os, text);
}

function flipKeyBit(os: Os, key: string): void {
  for (const { address, bits = [] } of os.bindings.variables) {
    const bit = bits.find((each) => each.key === key);
    if (!bit) continue;
    const flags = os.load(address) ^ (1 << bit.bit);
    os.store(address, 1, flags);
    if (TRACING_KEYS.includes(key) && flags & (1 << bit.bit)) {
      os.notice(`The ${key} key has set ${bit.name}, but what that makes a board print is not modelled.`);
    }
  }
}

function edit(os: Os, byte: number): void {
  const { at, masks } = os;
  const length = Math.min(os.data[at.bParseBufferCount], LONGEST_COMMAND);
  const character = String.fromCharCode(byte);
  if (byte === BACKSPACE) {
    os.state.dump = undefined;
    if (length === 0) return;
    os.store(at['parse buffer'] + length - 1, 1, 0);
    os.store(at.bParseBufferCount, 1, length - 1);
    echo(os, '\b \b');
  } else if (byte < 0x20 || byte > 0x7e) {
    const flags = serialFlags(os);
    if (byte === LF) return;
    if (!(flags & masks.BIT_SER_INHIBITBR)) os.store(at.bFlags_Serial, 1, flags | masks.BIT_SER_BLOCKRD);
    os.notice(
      `${byte === TAB ? 'A tab' : 'An unprintable byte'} was dropped from a command. What a board does with one is unknown.`,
    );
  } else if (length === 0 && FIRST_CHARACTER_KEYS.has(character)) {
    flipKeyBit(os, character);
  } else if (length === LONGEST_COMMAND) {
    os.notice(`A line was cut at ${LONGEST_COMMAND} characters. What a board does with a longer one is unknown.`);
  } else {
    os.store(at['parse buffer'] + length, 2, byte);
    os.store(at.bParseBufferCount, 1, length + 1);
    echo(os, character);
  }
}

/** Moves what has been received into the parse buffer, and tells whether that completes a line. */
export function readInput(os: Os): boolean {
  while (receivedBytes(os) > 0) {
    const byte = takeByte(os);
    if (byte === CR) {
      echo(os, '\r\n');
      return true;
    }
    edit(os, byte);
  }
  return false;
}
