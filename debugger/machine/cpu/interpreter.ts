import type { Chip } from '../../../core/avr/chips';
import { type Bus, Guard } from '../bus';
import { type CallStack, FrameKind } from '../call-stack';
import type { Profiler } from '../profiler';
import type { Stack } from '../stack';
import type { Core } from './core';
import { Carries, RESULT_FLAGS, SHIFT_FLAGS } from './flag-tables';
import { Field, FlashRead, Op, Product } from './operations';
import type { Memory } from './memory';
import type { Program } from './program';
import { At, Sreg } from './registers';

/**
 * Runs `decoded`, the instruction at the program counter, and goes on for about `budget` cycles, or up to an
 * instruction that touches one of the registers and flags folded into `interest`.
 */
export type Interpreter = (decoded: number, budget: number, interest: number) => boolean;

/** With no more cycles left than this, the interpreter finishes them itself. */
const WORTH_HANDING_OVER = 16;

interface Surroundings {
  readonly chip: Chip;
  readonly core: Core;
  readonly memory: Memory;
  readonly program: Program;
  readonly bus: Bus;
  readonly stack: Stack;
  readonly calls: CallStack;
  readonly profiler: Profiler;
}

/**
 * The fast path. It stops before anything that needs a peripheral, a watchpoint or a check (a guarded address, a mark,
 * a new deepest stack, an unexpected return, a read of blank FLASH), and gives false if that was the first instruction. It also stops
 * where translated code can take over. It is one function, with its state in local variables, because that lets the
 * JavaScript compiler keep the state in machine registers.
 */
export function createInterpreter({
  chip,
  core,
  program,
  bus,
  stack,
  calls,
  profiler,
  memory,
}: Surroundings): Interpreter {
  const { data, pairs } = core;
  const flash = program.flash.bytes;
  const { code, touches } = program;
  const { guards } = bus;
  const { entries } = memory;
  const resultFlags = RESULT_FLAGS;
  const shiftFlags = SHIFT_FLAGS;
  const pcMask = program.words.length - 1;
  const returnBytes = chip.returnAddressBytes;
  const wideReturn = returnBytes === 3;

  const arithmeticFlags = (operands: number, result: number): number =>
    resultFlags[(result & 0xff) | (((operands ^ result) & Carries.All) << Carries.Shift)];

  /** The I flag is about to be set. False if a request is waiting, which the run loop has to see to. */
  const enablesQuietly = (executed: number): boolean => {
    core.interruptsHeldAt = core.instructions + executed + 1;
    return core.nextInterrupt < 0;
  };

  return (first, budget, interest) => {
    const observed = interest !== 0 || profiler.profile !== undefined ? 1 : 0;
    let decoded = first | 0;

    let left = budget | 0;
    let count = 0;
    let pc = core.pc | 0;
    let lastPc = 0;
    let sreg = data[At.Sreg];
    let sp = data[At.Spl] | (data[At.Sph] << 8);

    burst: do {
      const d = (decoded >> Field.DShift) & Field.DMask;
      const k = decoded >>> Field.KShift;
      let next = (pc + 1) | 0;
      let cycles = (decoded >> Field.CyclesShift) & Field.CyclesMask;
      switch ((decoded & Field.OpMask) as Op) {
        case Op.Add: {
          const a = data[d],
            b = data[k & 31];
          sreg = (sreg & Sreg.KeptByArithmetic) | arithmeticFlags(a ^ b, (data[d] = a + b));
          break;
        }
        case Op.AddWithCarry: {
          const a = data[d],
            b = data[k & 31];
          sreg = (sreg & Sreg.KeptByArithmetic) | arithmeticFlags(a ^ b, (data[d] = a + b + (sreg & Sreg.C)));
          break;
        }
        case Op.Subtract: {
          const a = data[d],
            b = data[k & 31];
          sreg = (sreg & Sreg.KeptByArithmetic) | arithmeticFlags(a ^ b, (data[d] = a - b));
          break;
        }
        case Op.SubtractWithCarry: {
          const a = data[d],
            b = data[k & 31];
          const flags = arithmeticFlags(a ^ b, (data[d] = a - b - (sreg & Sreg.C)));
          sreg = (sreg & Sreg.KeptByArithmetic) | (flags & (sreg | ~Sreg.Z));
          break;
        }
        case Op.Compare: {
          const a = data[d],
            b = data[k & 31];
          sreg = (sreg & Sreg.KeptByArithmetic) | arithmeticFlags(a ^ b, a - b);
          break;
        }
        case Op.CompareWithCarry: {
          const a = data[d],
            b = data[k & 31];
          sreg = (sreg & Sreg.KeptByArithmetic) | (arithmeticFlags(a ^ b, a - b - (sreg & Sreg.C)) & (sreg | ~Sreg.Z));
          break;
        }
        case Op.SubtractConstant:
          sreg = (sreg & Sreg.KeptByArithmetic) | arithmeticFlags(data[d] ^ k, (data[d] -= k));
          break;
        case Op.SubtractConstantWithCarry: {
          const flags = arithmeticFlags(data[d] ^ k, (data[d] -= k + (sreg & Sreg.C)));
          sreg = (sreg & Sreg.KeptByArithmetic) | (flags & (sreg | ~Sreg.Z));
          break;
        }
        case Op.CompareConstant:
          sreg = (sreg & Sreg.KeptByArithmetic) | arithmeticFlags(data[d] ^ k, data[d] - k);
          break;
        case Op.Negate:
          sreg = (sreg & Sreg.KeptByArithmetic) | arithmeticFlags(data[d], (data[d] = 0 - data[d]));
          break;
        case Op.Increment:
          sreg = (sreg & Sreg.KeptByLogic) | (arithmeticFlags(data[d], (data[d] += 1)) & ~Sreg.KeptByLogic);
          break;
        case Op.Decrement:
          sreg = (sreg & Sreg.KeptByLogic) | (arithmeticFlags(data[d], (data[d] -= 1)) & ~Sreg.KeptByLogic);
          break;
        case Op.AddToPair:
        case Op.SubtractFromPair: {
          const before = pairs[d >> 1];
          const result = (decoded & Field.OpMask) === Op.AddToPair ? before + k : before - k;
          pairs[d >> 1] = result;
          const flags = arithmeticFlags(before >> 8, result >> 8) & ~(result & 0xff ? Sreg.H | Sreg.Z : Sreg.H);
          sreg = (sreg & Sreg.KeptByShift) | flags;
          break;
        }
        case Op.Multiply: {
          const a = k & Product.SignedLeft ? (data[d] << 24) >> 24 : data[d];
          const b = k & Product.SignedRight ? (data[k & 31] << 24) >> 24 : data[k & 31];
          const product = Math.imul(a, b);
          const result = (k & Product.Fractional ? product << 1 : product) & 0xffff;
          pairs[0] = result;
          sreg = (sreg & ~(Sreg.Z | Sreg.C)) | ((product >> 15) & Sreg.C) | (result === 0 ? Sreg.Z : 0);
          break;
        }

        case Op.And:
          sreg = (sreg & Sreg.KeptByLogic) | resultFlags[(data[d] &= data[k & 31])];
          break;
        case Op.AndConstant:
          sreg = (sreg & Sreg.KeptByLogic) | resultFlags[(data[d] &= k & 0xff)];
          break;
        case Op.Or:
          sreg = (sreg & Sreg.KeptByLogic) | resultFlags[(data[d] |= data[k & 31])];
          break;
        case Op.OrConstant:
          sreg = (sreg & Sreg.KeptByLogic) | resultFlags[(data[d] |= k & 0xff)];
          break;
        case Op.Xor:
          sreg = (sreg & Sreg.KeptByLogic) | resultFlags[(data[d] ^= data[k & 31])];
          break;
        case Op.Complement:
          sreg = (sreg & Sreg.KeptByShift) | resultFlags[(data[d] ^= 0xff)] | Sreg.C;
          break;
        case Op.ShiftRight:
          sreg = (sreg & Sreg.KeptByShift) | shiftFlags[data[d]];
          data[d] >>= 1;
          break;
        case Op.ShiftRightSigned:
        case Op.RotateRight: {
          const incoming = (decoded & Field.OpMask) === Op.RotateRight ? sreg & Sreg.C : data[d] >> 7;
          const bits = (incoming << 8) | data[d];
          data[d] = bits >> 1;
          sreg = (sreg & Sreg.KeptByShift) | shiftFlags[bits];
          break;
        }
        case Op.Swap:
          data[d] = (data[d] << 4) | (data[d] >> 4);
          break;
        case Op.StoreT:
          sreg = data[d] & k ? sreg | Sreg.T : sreg & ~Sreg.T;
          break;
        case Op.LoadT:
          data[d] = sreg & Sreg.T ? data[d] | k : data[d] & ~k;
          break;

        case Op.Move:
          data[d] = data[k & 31];
          break;
        case Op.MovePair:
          pairs[d >> 1] = pairs[(k & 31) >> 1];
          break;
        case Op.LoadConstant:
          data[d] = k;
          break;
        case Op.Load: {
          const address = (pairs[k & 15] + (k >> 4)) & 0xffff;
          if (guards[address] & Guard.Read) break burst;
          data[d] = data[address];
          break;
        }
        case Op.LoadIncrement:
          if (guards[pairs[k & 15]] & Guard.Read) break burst;
          data[d] = data[pairs[k & 15]++];
          break;
        case Op.LoadDecrement:
          if (guards[(pairs[k & 15] - 1) & 0xffff] & Guard.Read) break burst;
          data[d] = data[--pairs[k & 15]];
          break;
        case Op.Store: {
          const address = (pairs[k & 15] + (k >> 4)) & 0xffff;
          if (guards[address] & Guard.Write) break burst;
          data[address] = data[d];
          break;
        }
        case Op.StoreIncrement:
          if (guards[pairs[k & 15]] & Guard.Write) break burst;
          data[pairs[k & 15]] = data[d];
          pairs[k & 15]++;
          break;
        case Op.StoreDecrement:
          if (guards[(pairs[k & 15] - 1) & 0xffff] & Guard.Write) break burst;
          data[pairs[k & 15] - 1] = data[d];
          pairs[k & 15]--;
          break;
        case Op.LoadDirect:
        case Op.In:
          if (guards[k & 0xffff] & Guard.Read) break burst;
          data[d] = data[k];
          if ((decoded & Field.OpMask) === Op.LoadDirect) next++;
          break;
        case Op.StoreDirect:
        case Op.Out:
          if (guards[k & 0xffff] & Guard.Write) break burst;
          data[k] = data[d];
          if ((decoded & Field.OpMask) === Op.StoreDirect) next++;
          break;
        case Op.SetIoBit:
        case Op.ClearIoBit:
          if (guards[At.Io + d]) break burst;
          data[At.Io + d] = (decoded & Field.OpMask) === Op.SetIoBit ? data[At.Io + d] | k : data[At.Io + d] & ~k;
          break;
        case Op.LoadFlash: {
          const address = (k & FlashRead.Extended ? data[At.Rampz] << 16 : 0) | pairs[At.Z >> 1];
          const byte = flash[address & (pcMask * 2 + 1)];
          if (byte === 0xff) break burst;
          if (k & FlashRead.Increment) {
            pairs[At.Z >> 1] = address + 1;
            if (k & FlashRead.Extended) data[At.Rampz] = (address + 1) >> 16;
          }
          data[d] = byte;
          break;
        }

        case Op.InCpu:
          if (guards[k] & Guard.Watched) break burst;
          data[d] = k === At.Sreg ? sreg : k === At.Spl ? sp : sp >> 8;
          break;
        case Op.OutCpu:
          if (guards[k] & Guard.Watched) break burst;
          if (k === At.Sreg && data[d] & ~sreg & Sreg.I && !enablesQuietly(count)) break burst;
          if (k === At.Sreg) sreg = data[d];
          else sp = k === At.Spl ? (sp & 0xff00) | data[d] : (sp & 0xff) | (data[d] << 8);
          break;
        case Op.SetFlag:
          if (k === Sreg.I && !enablesQuietly(count)) break burst;
          sreg |= k;
          break;
        case Op.ClearFlag:
          sreg &= ~k;
          break;
        case Op.Push:
          if (sp <= stack.floor || guards[sp & 0xffff] & Guard.Write) break burst;
          data[sp] = data[d];
          sp = (sp - 1) | 0;
          break;
        case Op.Pop:
          if (guards[(sp + 1) & 0xffff] & Guard.Read) break burst;
          sp = (sp + 1) & 0xffff;
          data[d] = data[sp];
          break;

        case Op.BranchIfSet:
          if (((sreg >> d) & 1) === 0) break;
          next = k;
          cycles++;
          break;
        case Op.BranchIfClear:
          if ((sreg >> d) & 1) break;
          next = k;
          cycles++;
          break;
        case Op.SkipIfEqual:
        case Op.SkipIfBitSet:
        case Op.SkipIfBitClear:
        case Op.SkipIfIoBitSet:
        case Op.SkipIfIoBitClear: {
          const op = decoded & Field.OpMask;
          const address = op >= Op.SkipIfIoBitSet ? At.Io + d : d;
          if (op >= Op.SkipIfIoBitSet && guards[address] & Guard.Read) break burst;
          const wanted = op === Op.SkipIfBitSet || op === Op.SkipIfIoBitSet;
          if (op === Op.SkipIfEqual ? data[d] === data[k & 31] : ((data[address] & k) !== 0) === wanted) {
            next = (next + (k >> 8)) | 0;
            cycles += k >> 8;
          }
          break;
        }
        case Op.Jump:
          next = k;
          break;
        case Op.JumpIndirect: {
          const target = (((data[At.Eind] & k) << 16) | pairs[At.Z >> 1]) & pcMask;
          if (calls.endsWithJumpTo(target)) break burst;
          next = target;
          break;
        }
        case Op.Call:
        case Op.CallIndirect: {
          const below = (sp - returnBytes) | 0;
          if (below < stack.floor || (guards[sp] | guards[sp - 1] | guards[below + 1]) & Guard.Write) break burst;
          const back = (pc + d) & pcMask;
          next = (decoded & Field.OpMask) === Op.Call ? k : (((data[At.Eind] & k) << 16) | pairs[At.Z >> 1]) & pcMask;
          data[sp] = back;
          data[sp - 1] = back >> 8;
          if (wideReturn) data[sp - 2] = back >> 16;
          sp = below;
          calls.enter(FrameKind.Call, pc, next, back, sp);
          break;
        }
        case Op.Return: {
          const above = (sp + returnBytes) & 0xffff;
          if ((guards[above] | guards[(above - 1) & 0xffff] | guards[(sp + 1) & 0xffff]) & Guard.Read) break burst;
          const target = data[above] | (data[above - 1] << 8) | (wideReturn ? data[above - 2] << 16 : 0);
          if ((k && !enablesQuietly(count)) || !calls.leaveAsExpected(target, sp)) break burst;
          sreg |= k;
          next = target;
          sp = above;
          break;
        }
        case Op.Nothing:
          break;
        default:
          break burst;
      }
      left = (left - cycles) | 0;
      count = (count + 1) | 0;
      lastPc = pc;
      pc = next;
      if (observed) {
        profiler.countInstruction(lastPc, decoded, cycles);
        if (touches[pc] & interest) break;
      } else if (entries[pc] !== 0 && left > WORTH_HANDING_OVER) break;
      decoded = code[pc];
    } while (left > 0);

    if (count === 0) return false;
    core.pc = pc & pcMask;
    core.lastPc = lastPc;
    core.cycles += budget - left;
    core.instructions += count;
    data[At.Sreg] = sreg;
    data[At.Spl] = sp;
    data[At.Sph] = sp >> 8;
    return true;
  };
}
