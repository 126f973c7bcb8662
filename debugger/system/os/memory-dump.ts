import { BANK_BYTES, EEPROM_SEGMENT_RECORD, EOF_RECORD, formatRecord, RecordType } from '../../../core/image/intel-hex';
import { DUMP_ROW_BYTES, dumpMemoryRows, MEMORY_TITLES, type MemorySpace } from '../../../core/mirtos';
import { hex } from '../../../core/numbers';
import { readBytes, sizeOf } from './memories';
import { AGENTS, type Os } from './os';
import { printLines, unsentBytes } from './serial';
import type { DumpJob } from './state';

/** A background dump adds a line when no more than this is left to send. */
const LOW_WATER_BYTES = 4;

/** Prints the next line, and gives what is left. */
function printNext(os: Os, job: DumpJob): DumpJob | undefined {
  const { space, next, end, recordBytes } = job;
  if (next >= end) {
    if (recordBytes && job.endRecord) printLines(os, [EOF_RECORD]);
    return undefined;
  }
  const bank = Math.floor(next / BANK_BYTES);
  const width = recordBytes ?? DUMP_ROW_BYTES - (next % DUMP_ROW_BYTES);
  const bytes = readBytes(os, space, next, Math.min(width, end - next, BANK_BYTES - (next % BANK_BYTES)));
  if (recordBytes && job.segmentRecords && bank !== job.bank) {
    printLines(os, [formatRecord(RecordType.segmentAddress, 0, [bank << 4, 0])]);
  }
  printLines(os, recordBytes ? [formatRecord(RecordType.data, next, bytes)] : dumpMemoryRows(bytes, next));
  return { ...job, next: next + bytes.length, bank };
}

/** Dumps up to `end`, which is exclusive. `flags` holds the BIT_DM_ bits. */
export function startDump(os: Os, space: MemorySpace, start: number, end: number, flags: number): void {
  const { masks } = os;
  const { agent } = os.machine;
  const size = sizeOf(os, space);
  if (end > size)
    os.notice(
      `A dump was cut at ${hex(size - 1, 4)}, the end of ${space.toUpperCase()}. What a board shows past it is unknown.`,
    );
  if (Math.min(end, size) > BANK_BYTES) os.notice('The form of a dump above 64 KB is unknown, so this one is a guess.');
  const recordBytes = flags & masks.BIT_DM_IHEX_8_WIDE ? 8 : 16;
  let job: DumpJob | undefined = {
    space,
    next: start,
    end: Math.min(end, size),
    recordBytes: flags & masks.BIT_DM_IHEX ? recordBytes : undefined,
    segmentRecords: !(flags & masks.BIT_DM_OMITIHEXSEG),
    endRecord: !(flags & masks.BIT_DM_OMITIHEXEOF),
    bank: 0,
    command: agent?.kind === 'command' ? agent : undefined,
  };
  if (!(flags & masks.BIT_DM_OMITHEADER)) printLines(os, [MEMORY_TITLES[space]]);
  if (job.recordBytes && job.segmentRecords && space === 'eeprom') printLines(os, [EEPROM_SEGMENT_RECORD]);
  if (flags & masks.BIT_DM_FOREGROUND) while (job) job = printNext(os, job);
  else os.state.dump = job;
  // However long a dump takes, it does end.
  os.state.hookDeadline += Math.max(0, os.state.stalledUntil - os.machine.cycles);
}

export function continueDump(os: Os): void {
  const { state } = os;
  const { dump } = state;
  if (!dump || unsentBytes(os) > LOW_WATER_BYTES) return;
  state.dump = os.actingAs(dump.command ?? AGENTS.mainLoop, () => printNext(os, dump));
}
