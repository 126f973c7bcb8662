import { type MemorySpace, parseRegisterSet } from '../../../core/mirtos';
import { isCallable } from '../os/hooks';
import { masksOf, scramble } from '../os/junk';
import { readByte, sizeOf } from '../os/memories';
import { startDump } from '../os/memory-dump';
import { type Os, Z, ZERO_FLAG } from '../os/os';
import { printRegisterDump } from '../os/register-dump';
import type { Implementations } from './implementation';

const ALTERED_BY_SKIP = masksOf(parseRegisterSet('R24, R25, SREG'));

export function pushRegisters({ machine, data }: Os): void {
  machine.noteRegisters(-1, 'read');
  for (let n = 31; n >= 0; n--) machine.push(data[n]);
}

export function popRegisters(os: Os): void {
  for (let n = 0; n < 32; n++) os.set(n, 1, os.machine.pop());
  os.machine.clearScrambled(-1, 0);
}

/** Calls user code from a system routine, which gets Z back from the stack at `returnPlace`. */
export function callKeepingZ(os: Os, address: number, returnPlace: number): 'transferred' {
  const { machine, data } = os;
  machine.push(data[Z + 1]);
  machine.push(data[Z]);
  os.set(Z, 2, address >> 1);
  machine.clearScrambled(3 << Z, 0);
  machine.call(address & ~1, returnPlace);
  return 'transferred';
}

export function restoreZ(os: Os): void {
  for (const n of [Z, Z + 1]) os.set(n, 1, os.machine.pop());
  os.machine.clearScrambled(3 << Z, 0);
}

export function returnFromIcall(os: Os): void {
  restoreZ(os);
  os.machine.return();
}

/** The FLASH address that an EEPROM word holds, if there is code there. */
export function codeAtPointer(os: Os, pointer: number): number | undefined {
  if (pointer + 1 >= sizeOf(os, 'eeprom')) return undefined;
  const address = readByte(os, 'eeprom', pointer) | (readByte(os, 'eeprom', pointer + 1) << 8);
  return isCallable(os, address) ? address : undefined;
}

function callIfValid(os: Os, name: string, address: number | undefined): 'transferred' {
  if (address !== undefined && isCallable(os, address))
    return callKeepingZ(os, address, os.bindings.places.icallReturn);
  scramble(os, ALTERED_BY_SKIP, name);
  os.setFlag(ZERO_FLAG, true);
  os.machine.clearScrambled(0, ZERO_FLAG);
  os.machine.return();
  return 'transferred';
}

function dumpMemory(os: Os): void {
  const type = String.fromCharCode(os.data[20]);
  const space: MemorySpace = type === 'E' ? 'eeprom' : type === 'F' || type === 'P' ? 'flash' : 'sram';
  startDump(os, space, os.get(24, 2), os.get(22, 2) + 1, os.data[18]);
}

export const CONTROL: Implementations = {
  PushAll(os) {
    os.machine.return();
    pushRegisters(os);
    return 'transferred';
  },
  PopAll: popRegisters,
  ICALL_IfValid_EEPROM: (os) => callIfValid(os, 'ICALL_IfValid_EEPROM', codeAtPointer(os, os.get(24, 2))),
  ICALL_IfValid_PGM: (os) => callIfValid(os, 'ICALL_IfValid_PGM', os.get(24, 2)),
  DumpRegs_Begin: (os) => printRegisterDump(os),
  DumpRegisters(os) {
    if (os.load(os.at.bFlags_Debug) & os.masks.BIT_DDT_REGS) printRegisterDump(os);
  },
  DumpMemory: dumpMemory,
};
