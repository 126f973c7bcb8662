import type { Chip } from '../../core/avr/chips';
import { FrameKind } from './call-stack';
import { bitsOf } from './cpu/effects';
import { Mark } from './cpu/program';
import { At } from './cpu/registers';
import { Laps } from './laps';
import { Internals } from './internals';
import { Runner } from './runner';
import { MachineSnapshot } from './snapshot';
import type {
  Agent,
  CallFrame,
  FaultKind,
  MachineOptions,
  Outside,
  PinChange,
  PinState,
  Profile,
  Stop,
  WatchHit,
  Watchpoint,
  WiredPort,
} from './types';

/** One AVR chip. Every FLASH address here, `pc` included, is in bytes. */
export class Machine {
  readonly chip: Chip;
  readonly clockHz: number;
  /** Registers, I/O and SRAM, live. Use it freely for R0 to R31 and SRAM: no watchpoint or peripheral sees it. For I/O, use `peek`. */
  readonly data: Uint8Array;
  /** Live, for reading only: see `writeFlash`. */
  readonly flash: Uint8Array;
  /** Live, for reading only: see `writeEeprom` and `pokeEeprom`. */
  readonly eeprom: Uint8Array;
  readonly laps: Laps;
  private readonly internals: Internals;
  private readonly runner: Runner;
  private followsScrambled = false;

  constructor(options: MachineOptions) {
    const internals = (this.internals = new Internals(options));
    this.runner = new Runner(internals);
    this.laps = new Laps(internals);
    this.chip = internals.chip;
    this.clockHz = internals.clockHz;
    this.data = internals.core.data;
    this.flash = internals.program.flash.bytes;
    this.eeprom = internals.bus.eeprom.bytes;
  }

  get pc(): number {
    return this.internals.core.pc * 2;
  }

  set pc(address: number) {
    const { core, stops } = this.internals;
    core.place(this.wordAddress(address));
    stops.forgetPassed();
  }

  /** The instruction executed last: at a trap, the call or jump that led there. */
  get lastPc(): number {
    return this.internals.core.lastPc * 2;
  }

  get sp(): number {
    return this.internals.core.SP;
  }

  /** Raising it ends the frames that it passes. */
  set sp(value: number) {
    this.internals.core.SP = value;
    this.internals.calls.unwind(this.sp);
  }

  get sreg(): number {
    return this.data[At.Sreg];
  }

  set sreg(value: number) {
    this.data[At.Sreg] = value;
  }

  get cycles(): number {
    return this.internals.core.cycles;
  }

  /** Instructions executed. Entering an interrupt counts as one. */
  get instructions(): number {
    return this.internals.core.instructions;
  }

  /** How many of the instructions ran as translated code. No part of a snapshot. */
  get translatedInstructions(): number {
    return this.internals.translator.instructions;
  }

  get sleeping(): boolean {
    return this.internals.core.sleeping;
  }

  /** False if no peripheral will do anything until an instruction or an input makes it. */
  get hasEventsToCome(): boolean {
    return this.internals.core.nextEventCycle < Infinity;
  }

  /** Runs until `cycles >= untilCycle`, `instructions >= untilInstruction`, or something stops it. */
  run(untilCycle: number, untilInstruction = Infinity): Stop {
    return this.runner.run(untilCycle, untilInstruction);
  }

  /** Lets time pass with peripherals running and no instruction executed. A watchdog reset ends it early. */
  idle(untilCycle: number): void {
    this.runner.idle(Math.ceil(untilCycle));
    this.internals.peripherals.pins.catchUpPixels();
  }

  /** The stop that a call other than `run` caused, if any. Left untaken, the next run returns it. */
  takeStop(): Stop | undefined {
    return this.internals.stops.take();
  }

  /** The watchpoint hits among the stops that are waiting. */
  takeHits(): readonly WatchHit[] {
    return this.internals.stops.takeHits();
  }

  /** Whom watchpoints name for the caller's accesses, until instructions run again. */
  get agent(): Agent | undefined {
    return this.internals.bus.agent;
  }

  set agent(agent: Agent | undefined) {
    this.internals.bus.agent = agent;
  }

  get hasWatchpoints(): boolean {
    return this.internals.bus.watchpoints.length > 0;
  }

  /** Lets watchpoints see a write that the caller has made through `data`. */
  noteWrite(address: number): void {
    this.internals.bus.noticeDirect(address, 'write');
  }

  /** The same for registers, where bit n is Rn. */
  noteRegisters(registers: number, access: WatchHit['access']): void {
    const { bus } = this.internals;
    const watched = registers & bus.watchedRegisters;
    if (watched !== 0) for (const n of bitsOf(watched)) bus.noticeDirect(n, access);
  }

  wake(): void {
    this.internals.peripherals.sleep.end();
  }

  /** The reset pin: memories, time and inputs stay. */
  reset(): void {
    this.internals.reset();
  }

  /** As LD would: peripherals react, and watchpoints and faults see it. */
  read(address: number): number {
    this.reportLate('outside-sram', this.internals.bus.objection(address & 0xffff, 'read'));
    return this.internals.bus.read(address & 0xffff);
  }

  /** As ST would. */
  write(address: number, value: number): void {
    this.reportLate('outside-sram', this.internals.bus.objection(address & 0xffff, 'write'));
    this.internals.bus.write(address & 0xffff, value & 0xff);
    this.internals.core.runDueEvents();
  }

  push(value: number): void {
    this.reportLate('stack-overflow', this.internals.stack.overflow(1));
    this.internals.stack.push(value, 1);
  }

  pop(): number {
    this.reportLate('outside-sram', this.internals.bus.objection(this.sp + 1, 'read'));
    return this.internals.stack.pop(1);
  }

  readEeprom(address: number): number {
    return this.internals.bus.readEeprom(address);
  }

  writeEeprom(address: number, value: number): void {
    this.internals.bus.writeEeprom(address, value);
  }

  /** Pushes `returnAddress`, opens an `external` frame and moves to `target`. Takes no time. */
  call(target: number, returnAddress: number): void {
    this.reportLate('stack-overflow', this.internals.stack.overflow(this.chip.returnAddressBytes));
    this.internals.transfers.call(FrameKind.External, this.wordAddress(target), this.wordAddress(returnAddress));
    this.pc = target;
  }

  /** What RET does, taking no time. A wrong address is left for `takeStop`. */
  return(): void {
    const { core, transfers, stops } = this.internals;
    this.reportLate('wrong-return', transfers.wrongReturn());
    core.pc = transfers.return();
    stops.forgetPassed();
  }

  /** For debugger views: the up-to-date value with no side effect, 0 outside the data space. */
  peek(address: number): number {
    this.internals.peripherals.pins.catchUp();
    return this.internals.bus.peek(address);
  }

  /** For the debugger's edits: peripherals react, but watchpoints and faults do not. */
  poke(address: number, value: number): void {
    this.internals.bus.poke(address, value & 0xff);
    this.internals.core.runDueEvents();
  }

  pokeEeprom(address: number, bytes: ArrayLike<number>): void {
    this.internals.bus.eeprom.write(address, bytes);
  }

  writeFlash(address: number, bytes: ArrayLike<number>): void {
    this.internals.program.flash.write(address, bytes);
  }

  /** Traps, breakpoints and watchpoints replace the previous set. They are no part of a snapshot. */
  setTraps(addresses: Iterable<number>): void {
    this.internals.program.mark(Mark.Trap, addresses);
  }

  /** A condition is asked each time that its breakpoint is reached. It must change nothing, and false makes no stop. */
  setBreakpoints(addresses: Iterable<number>, conditions?: ReadonlyMap<number, () => boolean>): void {
    this.internals.program.conditions = conditions;
    this.internals.program.mark(Mark.Breakpoint, addresses);
  }

  setWatchpoints(watchpoints: readonly Watchpoint[]): void {
    this.internals.bus.watch(watchpoints);
  }

  /** Makes the next run go past a breakpoint at the program counter, as it does after stopping there. */
  passBreakpoint(): void {
    this.internals.stops.pass('breakpoint');
  }

  /** A return that leaves `callDepth` below this stops the run. 0 turns it off. No part of a snapshot. */
  set stopBelowDepth(depth: number) {
    this.internals.calls.stopBelowDepth = depth;
  }

  /** All but `scrambled-read` are on at first. A fault never changes what the program computes. */
  enableFault(kind: FaultKind, enabled: boolean): void {
    this.internals.stops.enable(kind, enabled);
    // Following the marks slows the run, so it waits until it is asked for. It then goes on, so that replays agree.
    if (kind === 'scrambled-read' && enabled) this.followsScrambled = true;
  }

  /** A push below `address` is a `stack-overflow` "into `below`". The start of SRAM at first. Part of a snapshot. */
  setStackLimit(address: number, below: string): void {
    this.internals.stack.setLimit(address, below);
  }

  /** Bit n of `registers` is Rn; `flags` is an SREG mask. Each stays marked until it is written or reported. */
  markScrambled(registers: number, flags: number, by: string): void {
    if (this.followsScrambled) this.internals.scrambled.mark(registers, flags, by);
  }

  /** For registers that the caller is about to use. If one is marked, a `scrambled-read` is left for `takeStop`. */
  checkScrambledRead(registers: number): void {
    const { scrambled } = this.internals;
    this.reportLate('scrambled-read', scrambled.objection(registers, 0));
    scrambled.clear(registers, 0);
  }

  /** For registers and flags that were written through `data` or `sreg`. */
  clearScrambled(registers: number, flags: number): void {
    this.internals.scrambled.clear(registers, flags);
  }

  /** Innermost first. */
  callStack(): CallFrame[] {
    return this.internals.calls.frames(this.sp);
  }

  /** `callStack().length`, cheaply. */
  get callDepth(): number {
    return this.internals.calls.depth(this.sp);
  }

  /** The lowest SP after any push. Set it to start measuring again. */
  get lowestStackPointer(): number {
    return this.internals.stack.lowest;
  }

  set lowestStackPointer(value: number) {
    this.internals.stack.setLowest(value);
  }

  /** Starts counting from zero. The counters are live. */
  startProfile(): Profile {
    return this.internals.profiler.start(this.chip.flashBytes / 2);
  }

  /** Something that the program did in vain, and that is no reason to stop. The same sentence may come many times. */
  set onNotice(listener: ((message: string) => void) | undefined) {
    this.internals.peripherals.listeners.notice = listener;
  }

  /** Called when LPM or ELPM reads a byte of 0xFF. */
  set onBlankRead(listener: ((address: number) => void) | undefined) {
    this.internals.peripherals.listeners.blankRead = listener;
  }

  /** Says something through `onNotice`. */
  notice(message: string): void {
    this.internals.peripherals.listeners.notice?.(message);
  }

  /** Leave it unset unless it is needed: without it, the edges that nothing looks at are skipped. */
  set onPinChange(listener: ((change: PinChange) => void) | undefined) {
    this.internals.peripherals.pins.expose();
    this.internals.peripherals.listeners.pinChange = listener;
  }

  pinState(port: string, bit: number): PinState {
    this.internals.peripherals.pins.catchUp();
    return this.internals.peripherals.pins.find(port, bit).state;
  }

  /** Drives a pin from outside; `undefined` lets go of it. On an analog pin, it takes the place of a voltage. */
  setPin(port: string, bit: number, high: boolean | undefined): void {
    const { pins, adc } = this.internals.peripherals;
    const pin = pins.find(port, bit);
    adc.forgetInput(pin);
    pin.hold(high);
  }

  /** In volts. AVCC and AREF are 5 V. The channel's port pin reads 1 above half of that. */
  setAnalogInput(channel: number, volts: number): void {
    this.internals.peripherals.adc.setInput(channel, volts);
  }

  /** The volts that were set for a channel, or else those of its wire or its pin. */
  analogInput(channel: number): number {
    return this.internals.peripherals.adc.voltsAt(channel);
  }

  /** Whether the ADC has converted this channel, or `noteAnalogUse` has named it. */
  analogUsed(channel: number): boolean {
    return ((this.internals.peripherals.adc.inputs.used >> channel) & 1) === 1;
  }

  /** For firmware that is modelled, when the program asks it for a channel's reading. */
  noteAnalogUse(channel: number): void {
    this.internals.peripherals.adc.inputs.used |= 1 << channel;
  }

  get outside(): Outside | undefined {
    return this.internals.peripherals.pins.outside;
  }

  /** Setting it takes away the wires and the alarm of the one before. */
  set outside(outside: Outside | undefined) {
    this.internals.peripherals.pins.attach(outside);
  }

  /** Wires the pins of `mask` to `outside`. `onDrive` gets the mask of those whose drive has changed. */
  wire(port: string, mask: number, onDrive: (changed: number) => void): WiredPort {
    return this.internals.peripherals.pins.find(port, 0).port.wire(mask, onDrive);
  }

  /** Has `outside.onAlarm` called at a cycle to come. There is one alarm, and `Infinity` turns it off. */
  setAlarm(cycle: number): void {
    this.internals.peripherals.pins.setAlarm(cycle);
  }

  /** For firmware that is modelled: shows its text on USART0's TXD or RXD, after what is on that line already. */
  showSerial(line: 'txd' | 'rxd', text: string, cyclesPerByte: number): void {
    this.internals.peripherals.usarts[0].showText(line, text, cyclesPerByte);
  }

  /** For firmware that is modelled: sends bytes as WS2812 pulses on the pins of `mask`. Let them pass with `idle`. */
  showPixels(port: string, mask: number, bytes: readonly number[]): void {
    this.internals.peripherals.pins.sendPixels(port, mask, bytes);
  }

  /** How many more cycles the bytes that have been sent will take to leave the pins. */
  get cyclesToSend(): number {
    return this.internals.peripherals.pins.cyclesToSend;
  }

  /** Called as the transmitter accepts each byte, so that none is lost when the program ends. */
  set onSerialByte(listener: ((byte: number, usart: number) => void) | undefined) {
    this.internals.peripherals.listeners.serialByte = listener;
  }

  /** Queues bytes, which arrive at the line rate once the receiver is on. */
  sendSerial(bytes: ArrayLike<number>, usart = 0): void {
    this.internals.peripherals.usarts[usart].send(bytes);
  }

  /** How many queued bytes have not arrived yet. */
  serialBacklog(usart = 0): number {
    return this.internals.peripherals.usarts[usart].line.backlog.length;
  }

  snapshot(): MachineSnapshot {
    this.internals.peripherals.pins.catchUp();
    return new MachineSnapshot(this.internals);
  }

  restore(snapshot: MachineSnapshot): void {
    snapshot.restoreTo(this.internals);
  }

  private wordAddress(address: number): number {
    return (address & (this.chip.flashBytes - 1)) >> 1;
  }

  /** The caller acts for the program, so the blame goes to the instruction that led here. */
  private reportLate(kind: FaultKind, message: string | undefined): void {
    if (message !== undefined) this.internals.stops.report(kind, message, this.internals.core.lastPc);
  }
}
