import {
  dumpMemoryRows,
  DumpRegFlag,
  dumpRegistersHeader,
  dumpRegistersRow,
  MEMORY_TITLES,
} from '../../../core/mirtos';
import type { Machine } from '../../machine';
import type { Os } from './os';
import { printLines } from './serial';

const CALL_BYTES = 4;

/** The dump for a machine whose `data` has a return address just above `sp`. */
function dumpLines({ chip, sreg }: Machine, data: Uint8Array, sp: number, flags: number, header: boolean): string[] {
  const returnWord = data
    .subarray(sp + 1, sp + 1 + chip.returnAddressBytes)
    .reduce((word, byte) => word * 256 + byte, 0);
  const lines: string[] = header ? dumpRegistersHeader(flags) : [];
  lines.push(dumpRegistersRow({ registers: data, sp, sreg, returnAddress: 2 * returnWord }, flags));
  if (flags & DumpRegFlag.stack) {
    // The byte at SP itself is the routine's own first push.
    lines.push(MEMORY_TITLES.stack, ...dumpMemoryRows([data[31], ...data.subarray(sp + 1, chip.sramEnd + 1)], sp));
  }
  return lines;
}

/** DumpRegs_Begin, with its return address already on the stack. */
export function printRegisterDump(os: Os, extraFlags = 0): void {
  const { state, machine } = os;
  const flags = os.load(os.at.bDumpRegFlags) | extraFlags;
  const firstThisSecond = flags & DumpRegFlag.headerEachSecond && state.headerSecond !== state.second;
  const header = Boolean(flags & DumpRegFlag.headerAlways || firstThisSecond);
  if (header) state.headerSecond = state.second;
  const lines = [...(header ? [''] : []), ...dumpLines(machine, machine.data, machine.sp, flags, header)];
  printLines(os, flags & DumpRegFlag.returnBeforeLines ? lines.map((line) => `\r${line}`) : lines);
}

/** What a call from here would print. On entry to a system routine, that call has been `made`. */
export function previewRegisterDump(machine: Machine, flags: number, made: boolean): string[] {
  const data = machine.data.slice();
  let { sp } = machine;
  const returnWord = (machine.pc + CALL_BYTES) / 2;
  for (let i = 0; !made && i < machine.chip.returnAddressBytes; i++, sp = (sp - 1) & 0xffff) {
    if (sp >= machine.chip.sramStart) data[sp] = returnWord >> (8 * i);
  }
  return dumpLines(machine, data, sp, flags, true);
}
