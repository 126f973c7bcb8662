import { UserError } from '../../core/errors';
import { Drive, type Machine, type Outside, type OutsideState } from '../machine';
import { arduinoOfType, type Arduino } from './arduinos';
import { Nets } from './nets';
import { CONTACT_OHMS, Level, Network, OUTPUT_OHMS, type Net } from './network';
import type { Part, PartType, Socket } from './part';
import { partTypeOf } from './parts';
import type { Diagram, DiagramPart, PartState } from './types';
import { holds } from './values';

const PULL_UP_OHMS = 35_000;
/** A hand on a pin beats any pull-up, and loses to an output. */
const HAND_OHMS = 100;
/** Roughly what a copy of one part's state takes, beside its arrays. */
const STATE_BYTES = 120;

/** By `Drive`. */
const DRIVES: Readonly<Record<Drive, readonly [high: boolean | undefined, ohms: number]>> = {
  [Drive.Open]: [undefined, Infinity],
  [Drive.Low]: [false, OUTPUT_OHMS],
  [Drive.High]: [true, OUTPUT_OHMS],
  [Drive.PullUp]: [true, PULL_UP_OHMS],
  [Drive.HeldLow]: [false, HAND_OHMS],
  [Drive.HeldHigh]: [true, HAND_OHMS],
};

interface Timer {
  readonly onTime: () => void;
  readonly state: { cycle: number };
}

function copyOf(state: object): Record<string, unknown> {
  const copy: Record<string, unknown> = { ...state };
  for (const name in copy) if (ArrayBuffer.isView(copy[name])) copy[name] = (copy[name] as Uint8Array).slice();
  return copy;
}

/**
 * The parts of a diagram, wired to a machine in place of any circuit that it had. It runs as the machine runs, and is
 * in the machine's snapshots: restoring one brings back the circuit of that time, so ask `Circuit.of` for it.
 */
export class Circuit implements Outside {
  private readonly arduino: Arduino;
  private readonly network = new Network((message) => this.notice(message));
  private readonly nets: Nets;
  private readonly parts = new Map<string, { readonly type: PartType; readonly part: Part }>();
  private readonly analogNets: (Net | undefined)[] = [];
  private readonly kept: object[] = [];
  private readonly timers: Timer[] = [];
  /** What there is to say while it is being made, when nobody may be listening yet. */
  private earlyNotices: string[] | undefined;

  constructor(
    private readonly machine: Machine,
    readonly diagram: Diagram,
  ) {
    if (diagram.mcu !== machine.chip.mcu) throw new UserError(`This circuit is not for the ${machine.chip.name}.`);
    const notices = (this.earlyNotices = [...diagram.notes]);
    this.arduino = arduinoOfType(diagram.parts.find(({ id }) => id === diagram.arduino)!.type)!;
    this.nets = new Nets(diagram, this.arduino, this.network, (message) => this.notice(message));
    machine.outside = this;
    for (const entry of diagram.parts) {
      const type = partTypeOf(entry.type);
      const part = type?.create(this.socketFor(entry));
      if (type && part) this.parts.set(entry.id, { type, part });
    }
    this.wireChip();
    this.network.start();
    this.earlyNotices = undefined;
    this.timer(() => notices.forEach((message) => machine.notice(message)))(0);
  }

  static of(machine: Machine): Circuit | undefined {
    return machine.outside instanceof Circuit ? machine.outside : undefined;
  }

  /** Whether a part has this id. Letter case counts only where two ids differ in nothing else. */
  has(id: string): boolean {
    return this.entryOf(id) !== undefined;
  }

  /** By id, for each part that has a state, and for the Arduino. It changes nothing. */
  states(isInstant = false): Record<string, PartState> {
    const states = [...this.parts].map(([id, { type, part }]): [string, PartState] => [
      id,
      {
        value: part.readings(isInstant)[0],
        ...(type.control && { control: type.control.kind }),
        ...part.view(isInstant),
      },
    ]);
    const [port, bit] = this.arduino.pins.get('13')?.chipPin ?? '';
    const led13 = port !== undefined && this.machine.pinState(port, Number(bit)) === 'high';
    return Object.fromEntries([
      [this.diagram.arduino, { value: '', properties: { ledPower: true, led13 } }],
      ...states,
    ]);
  }

  /** Throws the `UserError` that `set` would. */
  checkInput(id: string, value: string): void {
    const { control } = this.find(id).type;
    if (!control) throw new UserError(`${id} is an output: it can be expected, but not set.`);
    if (!control.values.test(value.trim())) throw new UserError(`Set ${id} to ${control.values.hint}.`);
  }

  /** Presses a button, moves a switch or a knob, or sets a clock. Gives the milliseconds for which it bounces. */
  set(id: string, value: string): number {
    this.checkInput(id, value);
    const seconds = this.find(id).part.set!(value.trim().toLowerCase());
    this.network.settle();
    return 1000 * seconds;
  }

  /** Says what is so instead, if the condition does not hold. `operator` is `==`, `=`, `!=`, `<`, `<=`, `>` or `>=`. */
  check(id: string, operator: string, wanted: string): string | undefined {
    const { type, part } = this.find(id);
    if (!type.readings!.test(wanted.trim())) throw new UserError(`${id} can be ${type.readings!.hint}.`);
    const [usual, ...others] = part.readings();
    if (holds([usual, ...others], operator, wanted.trim())) return undefined;
    return `${id} is ${usual}${others.length > 0 && wanted.trim().endsWith('%') ? ` (${others[0]})` : ''}`;
  }

  analogVolts(channel: number): number {
    return this.analogNets[channel]?.volts ?? NaN;
  }

  onAlarm(): void {
    for (const { state, onTime } of this.timers) {
      if (state.cycle > this.machine.cycles) continue;
      state.cycle = Infinity;
      onTime();
    }
    this.setAlarm();
    this.network.settle();
  }

  save(): OutsideState {
    const network = this.network.save();
    const copies = this.kept.map(copyOf);
    let bytes = network.bytes + STATE_BYTES * copies.length;
    for (const copy of copies) for (const name in copy) bytes += (copy[name] as Uint8Array).byteLength ?? 0;
    const restore = (): void => {
      network.restore();
      copies.forEach((copy, index) => Object.assign(this.kept[index], copyOf(copy)));
    };
    return { bytes, restore };
  }

  private entryOf(id: string): DiagramPart | undefined {
    const { parts } = this.diagram;
    return parts.find((part) => part.id === id) ?? parts.find((part) => part.id.toLowerCase() === id.toLowerCase());
  }

  private find(id: string): { readonly type: PartType; readonly part: Part } {
    const entry = this.entryOf(id);
    const found = entry && this.parts.get(entry.id);
    if (found) return found;
    const cause = !entry ? `The circuit has no part ${id}.` : entry.inert ? `${id} is inert.` : `${id} has no state.`;
    throw new UserError(this.parts.size > 0 ? `${cause} You can use ${[...this.parts.keys()].join(', ')}.` : cause);
  }

  private notice(message: string): void {
    if (this.earlyNotices) this.earlyNotices.push(message);
    else this.machine.notice(message);
  }

  private keep<State extends object>(state: State): State {
    this.kept.push(state);
    return state;
  }

  private timer(onTime: () => void): (seconds: number) => void {
    const state = this.keep({ cycle: Infinity });
    this.timers.push({ onTime, state });
    return (seconds) => {
      state.cycle = Math.ceil(seconds * this.machine.clockHz);
      this.setAlarm();
    };
  }

  private setAlarm(): void {
    this.machine.setAlarm(this.timers.reduce((next, { state }) => Math.min(next, state.cycle), Infinity));
  }

  private socketFor({ id, attrs }: DiagramPart): Socket {
    const { machine, network, nets } = this;
    const net = (pin: string): Net => nets.netOf({ part: id, pin });
    const isWired = (pin: string): boolean => nets.isWired({ part: id, pin });
    return {
      id,
      attrs,
      ground: network.ground,
      supply: network.supply,
      now: () => machine.cycles / machine.clockHz,
      net,
      isWired,
      watch: (watched, onChange) => network.watch(watched, onChange),
      output: (pin) => (isWired(pin) ? network.driver(net(pin), `${id}:${pin}`) : () => {}),
      resistor: (from, to, ohms) => network.link(from, to, ohms),
      contact: (from, to) => {
        const link = network.link(net(from), net(to), Infinity, `the contact of ${id}`);
        return (closed) => void (link.ohms = closed ? CONTACT_OHMS : Infinity);
      },
      timer: (onTime) => this.timer(onTime),
      keep: (state) => this.keep(state),
      notice: (message) => this.notice(message),
    };
  }

  private wireChip(): void {
    const ports = new Map<string, Map<number, Net>>();
    for (const [pin, { chipPin, channel }] of this.arduino.pins) {
      const end = { part: this.diagram.arduino, pin };
      if (!this.nets.isWired(end)) continue;
      if (channel !== undefined) this.analogNets[channel] = this.nets.netOf(end);
      if (chipPin) ports.set(chipPin[0], new Map(ports.get(chipPin[0])).set(Number(chipPin[1]), this.nets.netOf(end)));
    }
    for (const [port, nets] of ports) this.wirePort(port, nets);
  }

  private wirePort(letter: string, nets: ReadonlyMap<number, Net>): void {
    const { network } = this;
    const pins = [...nets].map(([bit, net]) => ({ bit, drive: network.driver(net, `P${letter}${bit}`) }));
    const follow = (changed: number): void => {
      for (const { bit, drive } of pins) {
        if (((changed >> bit) & 1) === 0) continue;
        const how = DRIVES[port.driveOf(bit)];
        drive(how[0], how[1]);
      }
    };
    const mask = pins.reduce((bits, { bit }) => bits | (1 << bit), 0);
    const port = this.machine.wire(letter, mask, (changed) => {
      follow(changed);
      network.settle();
    });
    follow(mask);
    for (const [bit, net] of nets)
      network.watch([net], () => port.feed(bit, net.level === Level.Floating ? undefined : net.isHigh));
  }
}
