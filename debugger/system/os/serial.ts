import { LOGIN_SECONDS } from '../../../core/mirtos';
import type { Os } from './os';

/** Each queue is a ring in SRAM, with the low bytes of its head and tail addresses beside it. */
const RING_BYTES = 80;

/** One place stays free, so that a full ring differs from an empty one. */
const RING_CAPACITY = RING_BYTES - 1;

/** A routine that has polled an empty queue for this long is taken to be waiting for the next line. */
const POLLING_MS = 1000;

/** The place in the ring at `ring` that the pointer at `pointer` selects, moved on by `offset`. */
function place(os: Os, ring: number, pointer: number, offset = 0): number {
  return ring + ((((os.data[pointer] - ring) & 0xff) + offset + RING_BYTES) % RING_BYTES);
}

export function emptyQueues(os: Os): void {
  const { at } = os;
  for (const pointer of [at['receive head'], at['receive tail']]) os.set(pointer, 1, at['receive queue']);
  for (const pointer of [at.bCOM1TxHeadPtr, at.bCOM1TxTailPtr]) os.set(pointer, 1, at['transmit queue']);
}

export function unsentBytes(os: Os, cycle = os.machine.cycles): number {
  return Math.max(0, Math.min(RING_CAPACITY, Math.ceil((os.state.sentAt - cycle) / os.cyclesPerByte)));
}

export function updateTransmitTail(os: Os, cycle: number): void {
  const { at } = os;
  os.refresh(at.bCOM1TxTailPtr, 1, place(os, at['transmit queue'], at.bCOM1TxHeadPtr, -unsentBytes(os, cycle)));
}

/** Queues text, and keeps MIRTOS busy until the last of it has room in the queue. */
export function print(os: Os, text: string): void {
  const { at, state, machine } = os;
  for (let i = 0; i < text.length; i++) {
    machine.write(place(os, at['transmit queue'], at.bCOM1TxHeadPtr), text.charCodeAt(i));
    os.refresh(at.bCOM1TxHeadPtr, 1, place(os, at['transmit queue'], at.bCOM1TxHeadPtr, 1));
  }
  if (state.sentAt <= machine.cycles) state.sendingSince = machine.cycles;
  state.sentAt = Math.max(state.sentAt, machine.cycles) + text.length * os.cyclesPerByte;
  os.stallUntil(state.sentAt - RING_CAPACITY * os.cyclesPerByte);
  updateTransmitTail(os, machine.cycles);
  machine.showSerial('txd', text, os.cyclesPerByte);
  if (text !== '') os.hardware.listeners.onOutput?.(text);
}

export function printLines(os: Os, lines: readonly string[]): void {
  print(os, lines.map((line) => `${line}\r\n`).join(''));
}

/** The newest or the oldest byte that has yet to be sent, or 0 if there is none. */
export function peekUnsent(os: Os, end: 'newest' | 'oldest'): number {
  const count = unsentBytes(os);
  return count && os.load(place(os, os.at['transmit queue'], os.at.bCOM1TxHeadPtr, end === 'newest' ? -1 : -count));
}

/** Puts keystrokes on the line. */
export function send(os: Os, text: string): void {
  const { state } = os;
  if (text === '') return;
  if (state.incoming === '') state.nextByteAt = os.machine.cycles + os.cyclesPerByte;
  state.incoming += text;
  os.machine.showSerial('rxd', text, os.cyclesPerByte);
  state.pollingSince = Infinity;
  state.wantsInput = false;
}

export function receivedBytes(os: Os): number {
  const { at, data } = os;
  if (data[at['receive head']] === data[at['receive tail']]) return 0;
  const ring = at['receive queue'];
  return (place(os, ring, at['receive head']) - place(os, ring, at['receive tail']) + RING_BYTES) % RING_BYTES;
}

/** The receive interrupt: the next keystroke has arrived. */
export function receiveByte(os: Os): void {
  const { at, state } = os;
  if (receivedBytes(os) < RING_CAPACITY) {
    os.machine.write(place(os, at['receive queue'], at['receive head']), state.incoming.charCodeAt(0) & 0xff);
    os.refresh(at['receive head'], 1, place(os, at['receive queue'], at['receive head'], 1));
  } else {
    os.notice(
      `Input was lost: the receive queue holds only ${RING_CAPACITY} bytes. Wait for the prompt after each line.`,
    );
  }
  os.store(at.bSysModeTimer, 1, LOGIN_SECONDS);
  state.incoming = state.incoming.slice(1);
  state.nextPass = Math.min(state.nextPass, state.nextByteAt);
  state.nextByteAt = state.incoming === '' ? Infinity : state.nextByteAt + os.cyclesPerByte;
}

/** The oldest byte received, or 0 if there is none. */
export function takeByte(os: Os): number {
  const { at } = os;
  if (receivedBytes(os) === 0) return 0;
  const byte = os.load(place(os, at['receive queue'], at['receive tail']));
  os.refresh(at['receive tail'], 1, place(os, at['receive queue'], at['receive tail'], 1));
  return byte;
}

/** User code has looked for input. While it does, it is not stuck, and after a while it is typed the next line. */
export function notePoll(os: Os): void {
  const { state, machine } = os;
  const { typist } = os.hardware;
  state.hookDeadline = machine.cycles + os.returnLimit;
  if (state.incoming !== '' || receivedBytes(os) > 0) return;
  state.pollingSince = Math.min(state.pollingSince, machine.cycles);
  state.wantsInput = machine.cycles - state.pollingSince >= POLLING_MS * os.cyclesPerMs;
  if (state.wantsInput && typist.due) send(os, typist.take());
}
