import { CHIPS, MCUS } from '../../../core/avr/chips';
import { formOfOpcode } from '../../../core/avr/instructions';
import { BLANK } from '../../../core/image/sparse-image';
import { hex } from '../../../core/numbers';
import { FrameKind } from '../call-stack';
import type { Internals } from '../internals';
import { cyclesIn, Field, FlashRead, Op } from './operations';
import { ERASED_WORD } from './program';
import { At, Sreg } from './registers';

/** In place of the next program counter: a fault has stopped the instruction before it changed anything. */
const STOPPED = -1;

/** Executes one instruction that the interpreter has declined, through the bus and with every check. */
export function checkedStep(internals: Internals, decoded: number): void {
  const { core, program, profiler } = internals;
  const { cycles } = core;
  core.sideEffects++;
  const next = execute(
    internals,
    decoded & Field.OpMask,
    (decoded >> Field.DShift) & Field.DMask,
    decoded >>> Field.KShift,
  );
  if (next === STOPPED) return;
  core.lastPc = core.pc;
  core.pc = next & (program.words.length - 1);
  core.cycles += cyclesIn(decoded);
  core.instructions++;
  profiler.countInstruction(core.lastPc, decoded, core.cycles - cycles);
}

function execute(internals: Internals, op: Op, d: number, k: number): number {
  const { core, bus, stack, stops, transfers, peripherals, chip } = internals;
  const { data, pairs, pc } = core;
  switch (op) {
    case Op.In:
    case Op.InCpu:
    case Op.LoadDirect:
      return load(internals, d, k) ? pc + (op === Op.LoadDirect ? 2 : 1) : STOPPED;
    case Op.Out:
    case Op.OutCpu:
    case Op.StoreDirect:
      return store(internals, d, k) ? pc + (op === Op.StoreDirect ? 2 : 1) : STOPPED;
    case Op.Load:
    case Op.LoadIncrement:
    case Op.LoadDecrement:
      return throughPointer(internals, load, d, k, op === Op.Load ? 0 : op === Op.LoadIncrement ? 1 : -1);
    case Op.Store:
    case Op.StoreIncrement:
    case Op.StoreDecrement:
      return throughPointer(internals, store, d, k, op === Op.Store ? 0 : op === Op.StoreIncrement ? 1 : -1);
    case Op.SetIoBit:
    case Op.ClearIoBit:
      bus.write(At.Io + d, (data[At.Io + d] & ~k) | (op === Op.SetIoBit ? k : 0), k);
      break;
    case Op.SkipIfIoBitSet:
    case Op.SkipIfIoBitClear:
      return ((bus.read(At.Io + d) & k) !== 0) === (op === Op.SkipIfIoBitSet) ? skip(internals, k >> 8) : pc + 1;
    case Op.LoadFlash:
      loadFlash(internals, d, k);
      break;
    case Op.Push:
      if (cannotPush(internals, 1)) return STOPPED;
      stack.push(data[d], 1);
      break;
    case Op.Pop:
      if (cannotPop(internals, 1)) return STOPPED;
      data[d] = stack.pop(1);
      break;
    case Op.Call:
    case Op.CallIndirect:
    case Op.JumpIndirect: {
      const pcMask = internals.program.words.length - 1;
      const target = op === Op.Call ? k : (((data[At.Eind] & k) << 16) | pairs[At.Z >> 1]) & pcMask;
      if (op === Op.JumpIndirect) transfers.leave(target);
      else if (cannotPush(internals, chip.returnAddressBytes)) return STOPPED;
      else transfers.call(FrameKind.Call, target, (pc + d) & pcMask);
      return target;
    }
    case Op.Return:
      if (stops.objects('wrong-return', transfers.wrongReturn())) return STOPPED;
      if (cannotPop(internals, chip.returnAddressBytes)) return STOPPED;
      if (k) enableInterrupts(internals);
      return transfers.return();
    case Op.SetFlag:
      enableInterrupts(internals);
      break;
    case Op.Sleep:
      peripherals.sleep.begin();
      if (!core.interruptsEnabled || core.divertInterrupt) stops.add({ kind: 'sleep' });
      break;
    case Op.Break:
      stops.add({ kind: 'break' });
      break;
    case Op.ResetWatchdog:
      core.onWatchdogReset?.();
      break;
    case Op.StoreFlash:
      if (stops.objects('spm-outside-boot', peripherals.selfProgramming.objection())) return STOPPED;
      peripherals.selfProgramming.execute();
      break;
    default:
      return internals.program.words[pc] === ERASED_WORD ? erased(internals) : illegal(internals);
  }
  return pc + 1;
}

function load({ core, bus, stops }: Internals, register: number, address: number): boolean {
  if (stops.objects('outside-sram', bus.objection(address, 'read'))) return false;
  core.data[register] = bus.read(address);
  return true;
}

function store({ core, bus, stops }: Internals, register: number, address: number): boolean {
  if (stops.objects('outside-sram', bus.objection(address, 'write'))) return false;
  bus.write(address, core.data[register]);
  return true;
}

function throughPointer(internals: Internals, access: typeof load, register: number, k: number, step: number): number {
  const { pairs, pc } = internals.core;
  const pointer = pairs[k & 15];
  if (!access(internals, register, (pointer + (step < 0 ? step : k >> 4)) & 0xffff)) return STOPPED;
  // The result is undefined when the register is half of the pointer; this is what the interpreter makes of it.
  const loaded = internals.core.data[register];
  if (step !== 0) pairs[k & 15] = pointer + step;
  if (access === load) internals.core.data[register] = loaded;
  return pc + 1;
}

function loadFlash({ core: { data, pairs }, chip, program, peripherals }: Internals, d: number, k: number): void {
  const address = (k & FlashRead.Extended ? data[At.Rampz] << 16 : 0) | pairs[At.Z >> 1];
  if (k & FlashRead.Increment) {
    pairs[At.Z >> 1] = address + 1;
    if (k & FlashRead.Extended) data[At.Rampz] = (address + 1) >> 16;
  }
  const place = address & (chip.flashBytes - 1);
  data[d] = program.flash.bytes[place];
  if (data[d] === BLANK) peripherals.listeners.blankRead?.(place);
}

export function cannotPush({ core, bus, stack, stops }: Internals, bytes: number): boolean {
  const { SP } = core;
  if (SP - bytes >= stack.floor && SP < core.data.length) return false;
  return (
    stops.objects('stack-overflow', stack.overflow(bytes)) || stops.objects('outside-sram', bus.objection(SP, 'write'))
  );
}

function cannotPop({ core, bus, stops }: Internals, bytes: number): boolean {
  const objection = bus.objection(core.SP + bytes, 'read');
  return stops.objects('outside-sram', objection && `${objection} More has been popped than was pushed.`);
}

function enableInterrupts({ core }: Internals): void {
  core.data[At.Sreg] |= Sreg.I;
  core.interruptsHeldAt = core.instructions + 1;
}

function skip({ core }: Internals, words: number): number {
  core.cycles += words;
  return core.pc + 1 + words;
}

function erased(internals: Internals): number {
  const { data, pc, lastPc, placedAt, instructions } = internals.core;
  const { words } = internals.program;
  const origin = placedAt === instructions ? pc : lastPc;
  const isArrival = origin === pc || words[origin] !== ERASED_WORD;
  if (isArrival && internals.stops.objects('erased-flash', erasedMessage(internals, origin), origin)) return STOPPED;
  // The chip takes 0xFFFF for SBRS R31, 7.
  return data[31] & 0x80 ? skip(internals, (formOfOpcode(words[(pc + 1) % words.length])?.size ?? 2) / 2) : pc + 1;
}

function erasedMessage({ core: { pc }, program }: Internals, origin: number): string {
  const form = program.instructionAt(origin)?.form;
  const ranOn = form && form.flow !== 'jump' && (form.flow === 'skip' || pc === origin + form.size / 2);
  const cause = ranOn ? 'The code before it ends with no RET or jump.' : 'No code has been put at that address.';
  return `The program has run into erased FLASH at ${hex(pc * 2, 4)}. ${cause}`;
}

function illegal({ core, chip, program, stops }: Internals): number {
  const word = program.words[core.pc];
  const form = formOfOpcode(word);
  const owners = MCUS.filter((mcu) => form?.chips.includes(mcu)).map((mcu) => CHIPS[mcu].name);
  const cause = form
    ? `It is ${form.mnemonic}, which needs the ${owners.join(' or the ')}.`
    : 'The program may have run into data.';
  const message = `${hex(word, 4)} at ${hex(core.pc * 2, 4)} is not an instruction of the ${chip.name}. ${cause}`;
  return stops.objects('illegal-opcode', message) ? STOPPED : core.pc + 1;
}
