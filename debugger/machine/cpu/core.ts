import { At, Sreg } from './registers';
import { type Callback, Timeline } from './timeline';

export interface Interrupt {
  /** Its vector, as a word address. */
  readonly address: number;
  readonly flagRegister: number;
  readonly flagMask: number;
  readonly enableRegister: number;
  readonly enableMask: number;
  /** Entering the handler does not clear the flag. */
  readonly constant: boolean;
  /** It is due while its flag is 0. */
  readonly inverseFlag: boolean;
  /** Clears the flag as the handler is entered, for a peripheral that has to know. */
  readonly acknowledge: Callback | undefined;
}

/** True if it has decided what the register holds. `mask` is the one bit that SBI or CBI means to change. */
type WriteHook = (value: number, before: number, mask: number) => boolean | void;

export type CoreState = ReturnType<Core['save']>;

/** Where the largest chip's I/O registers end, and its vectors in words. */
const IO_END = 0x200;
const VECTORS_END = 0x80;

/** The CPU's state, with the hooks and the interrupt requests through which peripherals meet it. `pc` counts words. */
export class Core extends Timeline {
  /** `data`, two bytes at a time. */
  readonly pairs: Uint16Array;
  pc = 0;
  instructions = 0;
  /** The instruction executed last. */
  lastPc = 0;
  /** While `instructions` is this, the program counter is where something other than an instruction put it. */
  placedAt = 0;
  sleeping = false;
  /** While `instructions` is this, the I flag has only just been set, and one more instruction runs first. */
  interruptsHeldAt = -1;
  /** By vector. */
  readonly requests = Array.from<unknown, Interrupt | undefined>({ length: VECTORS_END }, () => undefined);
  /** The lowest vector in `requests`, or -1. */
  nextInterrupt = -1;
  /** Rises whenever the program may have read or changed state that `data` does not hold. No part of a snapshot. */
  sideEffects = 0;
  readonly readHooks: ((address: number) => number)[] = [];
  readonly writeHooks: (WriteHook | undefined)[] = [];
  /** Those write hooks that do nothing when the value is the one that the register holds. */
  readonly changeHooks = new Set<WriteHook | undefined>();
  /** Values for the debugger, where `data` is not kept up to date. */
  readonly peekHooks: (() => number)[] = [];
  /** The low addresses of the 16-bit registers that are written through a latch, high byte first. */
  readonly latchedWords = new Set<number>();
  /** By I/O address, the bits that ignore a write. Such an address needs a write hook, so that it is guarded. */
  readonly fixedBits = new Uint8Array(IO_END);
  onReset: Callback | undefined;
  /** WDR. */
  onWatchdogReset: Callback | undefined;
  onFlagRaised: ((interrupt: Interrupt) => void) | undefined;
  /** When set, it gets each interrupt request, and none is queued. */
  divertInterrupt: ((interrupt: Interrupt) => void) | undefined;
  private requestCount = 0;

  constructor(readonly data: Uint8Array<ArrayBuffer>) {
    super();
    this.pairs = new Uint16Array(data.buffer, data.byteOffset, data.length / 2);
    this.restart();
  }

  get SP(): number {
    return this.data[At.Spl] | (this.data[At.Sph] << 8);
  }

  set SP(value: number) {
    this.data[At.Spl] = value;
    this.data[At.Sph] = value >> 8;
  }

  get interruptsEnabled(): boolean {
    return (this.data[At.Sreg] & Sreg.I) !== 0;
  }

  /** The watchdog's reset. */
  reset(): void {
    this.restart();
    this.onReset?.();
  }

  restart(): void {
    this.SP = this.data.length - 1;
    this.place(0);
    this.setRequests([]);
    this.restoreEvents({ events: [], eventCycles: [] });
    this.sleeping = false;
  }

  place(pc: number): void {
    this.pc = pc;
    this.placedAt = this.instructions;
  }

  readData(address: number): number {
    return this.readHooks[address]?.(address) ?? this.data[address];
  }

  writeData(address: number, value: number, mask = 0xff): void {
    const before = this.data[address];
    const fixed = address < IO_END ? this.fixedBits[address] : 0;
    const allowed = (value & ~fixed) | (before & fixed);
    if (!this.writeHooks[address]?.(allowed, before, mask)) this.data[address] = allowed;
  }

  setInterruptFlag(interrupt: Interrupt): void {
    const { data } = this;
    const { flagRegister, flagMask } = interrupt;
    const before = data[flagRegister];
    data[flagRegister] = interrupt.inverseFlag ? before & ~flagMask : before | flagMask;
    if (data[interrupt.enableRegister] & interrupt.enableMask) this.request(interrupt);
    if ((before & flagMask) === 0) this.onFlagRaised?.(interrupt);
  }

  /** Clears its flag, and withdraws its request. */
  clearInterrupt(interrupt: Interrupt): void {
    this.data[interrupt.flagRegister] &= ~interrupt.flagMask;
    this.withdraw(interrupt);
  }

  /** For a flag that is cleared by writing 1 to it. */
  clearInterruptByFlag(interrupt: Interrupt, written: number): void {
    if (written & interrupt.flagMask) this.clearInterrupt(interrupt);
  }

  /** Requests an interrupt or withdraws it, as its flag and enable bits now stand. */
  refreshInterrupt(interrupt: Interrupt): void {
    const { data } = this;
    const isDue = ((data[interrupt.flagRegister] & interrupt.flagMask) !== 0) !== interrupt.inverseFlag;
    if (isDue && data[interrupt.enableRegister] & interrupt.enableMask) this.request(interrupt);
    else this.withdraw(interrupt);
  }

  request(interrupt: Interrupt): void {
    if (this.divertInterrupt) return this.divertInterrupt(interrupt);
    const { address } = interrupt;
    if (this.requests[address] === undefined) this.requestCount++;
    this.requests[address] = interrupt;
    if (this.nextInterrupt < 0 || address < this.nextInterrupt) this.nextInterrupt = address;
  }

  // eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- it defines CoreState
  save() {
    const { pc, lastPc, placedAt, cycles, instructions, sleeping, interruptsHeldAt } = this;
    return {
      scalars: { pc, lastPc, placedAt, cycles, instructions, sleeping, interruptsHeldAt },
      data: this.data.slice(),
      requests: this.requests.filter((request) => request !== undefined),
      events: this.saveEvents(),
    };
  }

  restore(state: CoreState): void {
    Object.assign(this, state.scalars);
    this.data.set(state.data);
    this.setRequests(state.requests);
    this.restoreEvents(state.events);
  }

  private withdraw({ address }: Interrupt): void {
    const { requests } = this;
    if (requests[address] === undefined) return;
    requests[address] = undefined;
    if (--this.requestCount === 0) this.nextInterrupt = -1;
    else while (requests[this.nextInterrupt] === undefined) this.nextInterrupt++;
  }

  /** In the order of their vectors. */
  private setRequests(requests: readonly Interrupt[]): void {
    this.requests.fill(undefined);
    for (const request of requests) this.requests[request.address] = request;
    this.requestCount = requests.length;
    this.nextInterrupt = requests.at(0)?.address ?? -1;
  }
}
