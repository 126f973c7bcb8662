import type { MemorySpace } from '../../../core/mirtos';
import type { Agent } from '../../machine';
import type { Hook, PixelFrame } from '../types';

/** What is left of a memory dump. */
export interface DumpJob {
  readonly space: MemorySpace;
  readonly next: number;
  /** Exclusive. */
  readonly end: number;
  /** The data bytes in a record, or undefined for dump rows. */
  readonly recordBytes: number | undefined;
  readonly segmentRecords: boolean;
  readonly endRecord: boolean;
  /** The 64 KB bank that the records so far have selected. */
  readonly bank: number;
  /** The command that started it, if one did. */
  readonly command: Agent | undefined;
}

/** What the `:` command remembers between records. */
export interface Upload {
  /** What the last address record selected. */
  readonly base: number | 'eeprom';
  /** The FLASH block that has yet to be written. */
  readonly block?: { readonly address: number; readonly bytes: readonly number[] };
}

/** A call of a routine that has no code, while the user may set its results. */
interface UnansweredCall {
  /** The call stands for as long as no instruction has run: the user may jump away from it. */
  readonly instructions: number;
  /** R0 to R31 and SREG as the call found them. */
  readonly registers: Uint8Array;
  readonly sreg: number;
  /** What the user has set since, perhaps to the value that it had. */
  readonly edited: Masks;
}

/** A body from ExtraRoutines.Asm that has yet to return. */
interface RunningBody {
  readonly name: string;
  readonly clobbered: Masks;
  /** On entry. */
  readonly sp: number;
}

/** A set of registers and flags, ready for the hot path. */
export interface Masks {
  /** Bit n is Rn. */
  readonly registers: number;
  /** As in SREG. */
  readonly flags: number;
}

/**
 * What MIRTOS knows but keeps at no known address. Times are in cycles. Every value is immutable, so a shallow copy
 * is a snapshot.
 */
export class OsState {
  routineSteps = 0;

  nextTick = 0;
  /** A tick fell due while interrupts were off. */
  tickOwed = false;
  millisInSecond = 0;
  /** Seconds since boot. Unlike ulT0_Seconds, nothing else can change it. */
  second = 0;
  /** MIRTOS is busy, as when it waits for room in the transmit queue. */
  stalledUntil = 0;

  nextPass = 0;
  /** The `second` for which the main loop last did its once-a-second work. */
  servicedSecond = -1;
  /** The SRAM address of the first task. */
  taskList = 0;
  /** Where the present pass has got to in the Task List. */
  nextTask = 0;
  pendingCall: number | undefined = undefined;

  /** Keystrokes on their way. */
  incoming = '';
  nextByteAt = Infinity;
  /** When the last queued byte will have been sent. */
  sentAt = 0;
  /** Since when the transmit queue has been busy with no prompt put in it. */
  sendingSince = 0;

  hook: Hook | undefined = undefined;
  /** When the hook counts as never returning. */
  hookDeadline = Infinity;
  /** When the hook first found the receive queue empty. */
  pollingSince = Infinity;
  /** It has polled for so long that it must be waiting for input. */
  wantsInput = false;

  unanswered: UnansweredCall | undefined = undefined;
  /** Innermost last, like the next. */
  bodies: readonly RunningBody[] = [];
  /** The SRAM address of each command that ProcessCommand is running. */
  nestedCommands: readonly number[] = [];

  promptOwed = true;
  /** When the last typed command ended. */
  commandEndedAt = 0;
  dump: DumpJob | undefined = undefined;
  upload: Upload = { base: 0 };
  /** Where the last E command left off. */
  editNext: Readonly<Partial<Record<MemorySpace, number>>> = {};
  /** The `second` of the last DumpRegs header. */
  headerSecond = -1;
  /** Scripts rest until the end of this `second`. */
  scriptHeldSecond = 0;
  inScriptLine = false;
  pixels: PixelFrame | undefined = undefined;
}
