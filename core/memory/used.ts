// The bytes that a program's instructions reach. Constants are followed down the code, and pointers into uVars along
// its jumps and calls too.
import { effectAt, successorsOf } from '../analysis/liveness';
import { uVarsAddress } from '../analysis/flow';
import { fallsThrough, NONE } from '../analysis/flow/graph';
import { Y } from '../analysis/flow/slots';
import { addressIn } from '../analysis/flow/step';
import type { Program } from '../analysis/program';
import { siteOf } from '../analysis/source';
import type { InstructionStatement, Memory, Term } from '../assembler';
import { registersWritten } from '../avr/instructions';
import { ioOf } from '../avr/io';
import { type Routine, uVarsBytes } from '../mirtos';
import { type Owner, sizeByPrefix, variableIn } from './owner';

interface Byte {
  readonly value: number;
  /** The expression that gave it, which may name a variable. */
  readonly term?: Term;
  /** It is part of an address to which something unknown has been added. */
  readonly isIndexed?: boolean;
}

const LOADS = new Set(['LD', 'LDD', 'LDS', 'IN']);
const STORES = new Set(['ST', 'STD', 'STS', 'OUT']);
/** The interval and the last start of CheckIndexAndTimer's structure. */
const TIMED_BYTES = 4;
/** The low registers of the pairs that can point or be passed. */
const PAIRS = [18, 20, 22, 24, 26, 28, 30];

type Registers = (Byte | undefined)[];

class Scan {
  readonly owners: Owner[] = [];
  private registers: Registers = [];
  /** What has been stored in each I/O register. */
  private readonly io = new Map<number, Byte | undefined>();
  /** What the program itself stores in EEPROM, by address. */
  private readonly stored = new Map<number, Byte>();
  /** Each instruction with the pointers that have been followed to it. */
  private readonly followed = new Set<string>();
  private readonly uVars: number;
  private readonly eeprom: Record<'EEARL' | 'EEARH' | 'EEDR', number>;
  private statement!: InstructionStatement;

  constructor(private readonly program: Program) {
    const { mcu } = program.assembly;
    const at = (name: string): number => ioOf(mcu).registers.find((each) => each.name === name)!.address;
    this.uVars = uVarsAddress(mcu);
    this.eeprom = { EEARL: at('EEARL'), EEARH: at('EEARH'), EEDR: at('EEDR') };
    const { instructions, next, target } = program.graph;
    const jumps: [number, Registers][] = [];
    instructions.forEach((statement, node) => {
      if (node === 0 || next[node - 1] === NONE || !fallsThrough(instructions[node - 1])) {
        this.registers = [];
        this.setPair(Y, this.uVars);
      }
      if (target[node] !== NONE && this.pointers() !== '') jumps.push([node, [...this.registers]]);
      this.statement = statement;
      if (statement.valid) this.step(node);
    });
    for (const [node, registers] of jumps) this.follow(node, registers);
  }

  private isInUVars(pointer: Byte | undefined): pointer is Byte {
    return !!pointer && pointer.value >= this.uVars && pointer.value < this.uVars + uVarsBytes(0);
  }

  /** The pairs that point into uVars and their values, but for Y in its usual place. */
  private pointers(): string {
    return PAIRS.flatMap((low) => {
      const pointer = this.pair(low);
      return this.isInUVars(pointer) && (low !== Y || pointer.value !== this.uVars) ? `${low}=${pointer.value}` : [];
    }).join();
  }

  /** Takes every path on from an instruction once, for as long as a pointer lasts. */
  private follow(start: number, registers: Registers): void {
    const { program, followed } = this;
    const { instructions, target } = program.graph;
    const reached = new Map([[start, registers]]);
    const reach = (node: number): unknown => reached.has(node) || reached.set(node, [...this.registers]);
    for (const [node, before] of reached) {
      this.registers = before;
      this.statement = instructions[node];
      const pointers = this.pointers();
      if (pointers === '' || followed.has(`${node} ${pointers}`)) continue;
      followed.add(`${node} ${pointers}`);
      if (target[node] !== NONE) reach(target[node]);
      // The EEPROM's registers were set on another path.
      this.io.clear();
      if (this.statement.valid) this.step(node);
      successorsOf(program, node).forEach(reach);
    }
  }

  private pair(low: number): Byte | undefined {
    const [first, second] = [this.registers[low], this.registers[low + 1]];
    return first && second && { ...first, value: first.value + (second.value << 8) };
  }

  private setPair(low: number, value: number, rest?: Partial<Byte>): void {
    this.registers[low] = { ...rest, value: value & 0xff };
    this.registers[low + 1] = { ...rest, value: (value >> 8) & 0xff };
  }

  private own(memory: Memory, address: number, size: number, term?: Term, isOpenEnded?: boolean): void {
    const { name, into = 0 } = variableIn(term) ?? {};
    // In `Base + 4`, the name may stand for a whole area.
    const isMember = name !== undefined && into < Math.max(sizeByPrefix(name) ?? 0, 4);
    const before = isMember ? into : 0;
    this.owners.push({
      memory,
      address: address - before,
      size: Math.max(before + size, (isMember && sizeByPrefix(name)) || 0),
      name: isMember ? name : undefined,
      place: siteOf(this.statement),
      knownBy: 'use',
      isOpenEnded,
    });
  }

  private step(node: number): void {
    const { statement, registers, program } = this;
    const { form, values } = statement;
    if (LOADS.has(form.mnemonic)) this.access(1);
    else if (STORES.has(form.mnemonic)) this.access(0);
    const routine = program.flow.outsideAt.get(node)?.system;
    if (routine) this.call(routine);
    for (const slot of effectAt(program, node)?.changed ?? [])
      if (slot !== Y && slot !== Y + 1) registers[slot] = undefined;
    if (this.compute()) return;
    const written = registersWritten(statement) & ~(form.pointer ? 3 << form.pointer.register : 0);
    for (let register = 0; written !== 0 && register < 32; register++)
      if (written & (1 << register)) registers[register] = undefined;
    if (form.mnemonic === 'POP' && (values[0] & ~1) === Y) this.setPair(Y, this.uVars);
  }

  /** False if it is not one of the instructions by which addresses are made. */
  private compute(): boolean {
    const { statement, registers } = this;
    const [to, from] = statement.values;
    const { mnemonic } = statement.form;
    const pair = this.pair(to & ~1);
    if (mnemonic === 'LDI') registers[to] = { value: from, term: statement.termOf(1) };
    else if (mnemonic === 'CLR') registers[to] = { value: 0 };
    else if (mnemonic === 'MOV') registers[to] = registers[from];
    else if (mnemonic === 'MOVW') [registers[to], registers[to + 1]] = [registers[from], registers[from + 1]];
    else if (!pair) return false;
    else if (mnemonic === 'ADIW')
      this.setPair(to, pair.value + from, { ...pair, term: pair.term ?? statement.termOf(1) });
    else if (mnemonic === 'SBIW') this.setPair(to, pair.value - from, { ...pair, term: undefined });
    else if (mnemonic === 'SUBI' || mnemonic === 'SBCI') {
      this.setPair(to & ~1, pair.value - (from << (8 * (to & 1))), { ...pair, term: undefined });
    } else if (mnemonic === 'ADD' || mnemonic === 'ADC') {
      const added = registers[from]?.value ?? 0;
      this.setPair(to & ~1, pair.value + (added << (8 * (to & 1))), { ...pair, isIndexed: true });
    } else return false;
    return true;
  }

  private access(operand: number): void {
    const { statement } = this;
    const { form, values } = statement;
    if (!form.pointer) {
      const address = addressIn(statement, operand);
      this.own('sram', address, 1, statement.termOf(operand));
      if (operand === 0) this.io.set(address, values[1] === 1 ? { value: 0 } : this.registers[values[1]]);
      if (address === this.eeprom.EEARL || address === this.eeprom.EEDR) this.accessEeprom(operand === 0 && address);
      return;
    }
    const { register, step } = form.pointer;
    const pointer = this.pair(register);
    if (!pointer) return;
    const address = pointer.value + (step < 0 ? step : values[operand]);
    const term = pointer.term ? (values[operand] === 0 ? pointer.term : undefined) : statement.termOf(operand);
    this.own('sram', address, 1, term, step > 0 || pointer.isIndexed);
    if (step !== 0) this.setPair(register, pointer.value + step, { ...pointer, term: undefined });
  }

  private accessEeprom(storedIn: number | false): void {
    const { EEARL, EEARH, EEDR } = this.eeprom;
    const [low, high, data] = [EEARL, EEARH, EEDR].map((address) => this.io.get(address));
    if (!low || !high) return;
    const address = low.value + (high.value << 8);
    if (storedIn !== EEARL) this.own('eeprom', address, 1, low.term);
    if (storedIn === EEDR && data) this.stored.set(address, data);
  }

  private call({ name, passed = [] }: Routine): void {
    if (name === 'CheckIndexAndTimer') return this.timedStructure();
    for (const { registers, type } of passed) {
      const pointer = type.endsWith('*') && registers.length === 2 ? this.pair(registers[1]) : undefined;
      // Any other number may as well be an address in FLASH or EEPROM.
      if (this.isInUVars(pointer)) this.own('sram', pointer.value, 1, pointer.term, true);
    }
  }

  /** Its offset in uVars is in an EEPROM byte, and counts as 0 while that is blank. */
  private timedStructure(): void {
    const [index, count] = [this.registers[24], this.registers[22]];
    const size = Math.max(count?.value ?? 0, TIMED_BYTES);
    const run = index && this.program.assembly.eeprom.findLast(({ address }) => address <= index.value);
    const inImage = run?.bytes[index!.value - run.address];
    const offset = inImage === undefined ? index && this.stored.get(index.value) : { value: inImage };
    if (index) this.own('eeprom', index.value, 1, index.term);
    this.own('sram', this.uVars + (offset && offset.value !== 0xff ? offset.value : 0), size, offset?.term);
  }
}

export function usedBytes(program: Program): Owner[] {
  return new Scan(program).owners;
}
