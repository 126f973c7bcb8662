// Where a byte can get to in a program. It tells an address in FLASH from a number that only equals one.
import { CHIPS } from '../../core/avr/chips';
import {
  type Instruction,
  isRegisterKind,
  registersRead,
  registersWritten,
  targetOf,
} from '../../core/avr/instructions';
import { BLANK } from '../../core/image/sparse-image';
import type { Routine } from '../../core/mirtos';
import type { BoundRoutine } from '../system';
import { CodeGraph } from './code-graph';
import type { Program } from './program';

const [ZL, ZH] = [30, 31];
/** MIRTOS's routines take an address in R25:R24. */
const PASSED_HIGH = 25;
/** The place of the byte that was pushed last. Those below it are registers, and those above are deeper in the stack. */
const STACK_TOP = 32;
/** A byte that is buried deeper is taken as lost from sight. */
const DEEPEST = STACK_TOP + 64;
const STORES = new Set(['ST', 'STD', 'STS']);

/** A byte is in `place` as the instruction at `address` starts. */
export interface Holding {
  readonly address: number;
  readonly place: number;
}

/** `followed`: as the high byte of an address in FLASH. The low byte tells nothing, since an index is added to it. */
export type Fate = 'followed' | 'stored';

/** The registers that have the byte, or a sum with it, after an instruction that is no transfer. */
function registersAfter(instruction: Instruction, register: number): number[] {
  const { form, values } = instruction;
  const [to, from] = form.operands;
  const isLost = registersWritten(instruction) & ~registersRead(instruction) & (1 << register);
  const offset = to?.writes && from && isRegisterKind(from.kind) ? register - values[1] : -1;
  const isCopied = offset === 0 || (offset === 1 && from.kind === 'pair');
  return [...(isLost ? [] : [register]), ...(isCopied ? [values[0] + offset] : [])];
}

function takesAsAddress(routine: Routine | undefined, register: number): boolean {
  return routine?.passed?.some(({ type, registers }) => type.endsWith('*') && registers[0] === register) ?? true;
}

export class ValueFlow {
  private readonly graph: CodeGraph;
  private readonly returnAddressBytes: number;
  private readonly instructions = new Map<number, Instruction>();
  /** For each instruction, where the calls of its routine come back to. */
  private readonly returnSites = new Map<number, number[]>();
  private readonly indirectReturnSites: number[] = [];

  constructor(
    private readonly program: Program,
    private readonly routines: readonly BoundRoutine[],
  ) {
    const chip = CHIPS[program.mcu];
    const flash = new Uint8Array(chip.flashBytes).fill(BLANK);
    for (const { address, bytes } of program.flash) flash.set(bytes, address);
    this.graph = new CodeGraph({ flash, chip });
    this.returnAddressBytes = chip.returnAddressBytes;
    for (const { kind, address } of program.assembly?.statements ?? []) {
      const instruction = kind === 'instruction' && this.graph.instructionAt(address);
      if (!instruction) continue;
      this.instructions.set(address, instruction);
      const after = address + instruction.form.size;
      if (instruction.form.flow === 'indirectCall') this.indirectReturnSites.push(after);
      for (const inside of this.graph.routineFrom(this.graph.calleesOf(address))) {
        if (!this.returnSites.has(inside)) this.returnSites.set(inside, []);
        this.returnSites.get(inside)!.push(after);
      }
    }
  }

  /** Whether anything that the program reads from SRAM or EEPROM can be used as an address in FLASH. */
  followsMemory(): boolean {
    const { assembly, beneath } = this.program;
    if (!assembly || beneath.flash.length > 0) return true;
    const loads: Holding[] = [];
    for (const [address, { form, values }] of this.instructions) {
      if (/^(LD|LDD|LDS|IN)$/.test(form.mnemonic)) loads.push({ address: address + form.size, place: values[0] });
      const called = this.systemRoutineAt(address);
      const isKnown = called?.routine?.passed && called.routine.evidence !== 'described';
      if (called && (!isKnown || called.name === 'SoftVector' || called.name === 'ICALL_IfValid_EEPROM')) return true;
    }
    return this.fatesOf(loads).has('followed');
  }

  /** What may become of any of these bytes. One that gets out of sight counts as followed. */
  fatesOf(starts: readonly Holding[]): Set<Fate> {
    const fates = new Set<Fate>();
    const seen = new Set<number>();
    const holdings = [...starts];
    for (const holding of holdings) {
      const key = holding.address * (DEEPEST + 1) + holding.place;
      if (seen.has(key)) continue;
      seen.add(key);
      for (const next of this.after(holding)) {
        if (typeof next === 'string') fates.add(next);
        else if (next.place > DEEPEST) fates.add('followed');
        else holdings.push(next);
      }
    }
    return fates;
  }

  private after({ address, place }: Holding): (Holding | Fate)[] {
    const { graph, returnAddressBytes } = this;
    const instruction = graph.instructionAt(address);
    if (!instruction) return place === ZH || place === PASSED_HIGH ? ['followed'] : [];
    const { form, values } = instruction;
    const at = (addresses: Iterable<number>, ...places: number[]): Holding[] =>
      [...addresses].flatMap((each) => places.map((place) => ({ address: each, place })));
    const next = graph.successorsOf(address);
    const callers = (): number[] => [...(this.returnSites.get(address) ?? []), ...this.indirectReturnSites];
    const called = this.systemRoutineAt(address);

    if (place >= STACK_TOP) {
      if (form.flow === 'return') return place < STACK_TOP + returnAddressBytes ? ['followed'] : [];
      if (form.mnemonic === 'PUSH') return at(next, place + 1);
      if (form.mnemonic === 'POP') return at(next, place === STACK_TOP ? values[0] : place - 1);
      return [...at(next, place), ...at(called ? [] : graph.calleesOf(address), place + returnAddressBytes)];
    }
    if (called) {
      const { routine, name } = called;
      if (takesAsAddress(routine, place)) return ['followed'];
      const isLost = [routine?.clobbers, ...(routine?.returns ?? [])].some((set) => set?.registers.includes(place));
      const restores = name === 'PushAll' ? this.callsOf('PopAll') : [];
      return at([...(isLost ? [] : form.flow === 'call' ? next : callers()), ...restores], place);
    }
    if (place === ZH && (form.flow.startsWith('indirect') || form.mnemonic.endsWith('PM'))) return ['followed'];
    if (form.flow.startsWith('indirect'))
      return at([...next, ...[...this.program.labels.values()].filter((label) => this.instructions.has(label))], place);
    if (form.flow === 'return') return at(callers(), place);
    // A routine that pops its return address comes back in a way that is not known, so the call is passed over too.
    if (form.flow === 'call') return at([...next, ...graph.calleesOf(address)], place);
    if (form.mnemonic === 'PUSH' && values[0] === place) return at(next, place, STACK_TOP);
    const isStored = STORES.has(form.mnemonic) && values.at(-1) === place;
    return [...at(next, ...registersAfter(instruction, place)), ...(isStored ? (['stored'] as const) : [])];
  }

  /** The one that an instruction calls or jumps to. Through SoftVector, the one whose index the instruction before loads. */
  private systemRoutineAt(address: number): BoundRoutine | undefined {
    const instruction = this.instructions.get(address);
    const target = instruction && targetOf(instruction);
    const bound = target === undefined ? undefined : this.routines.find((each) => each.address === target);
    const before = this.instructions.get(address - 2);
    if (bound?.name !== 'SoftVector' || before?.form.mnemonic !== 'LDI' || before.values[0] !== ZL) return bound;
    return this.routines.find(({ index }) => index === before.values[1]) ?? bound;
  }

  private callsOf(name: string): number[] {
    return [...this.instructions.keys()].filter((address) => this.systemRoutineAt(address)?.name === name);
  }
}
