import { ioOf } from '../../core/avr/io';
import type { Machine, PinChange, PinState } from '../machine';

/** The file's unit of time is 10 ns, which is fine enough to tell the cycles apart. */
const TICKS_PER_SECOND = 100_000_000;
const USUAL_MOST_EDGES = 5_000_000;
const FEW_EDGES = 4096;
const LINES_PER_CHUNK = 10_000;

/** An edge is one number: its pin, above its state's place here. */
const STATES: readonly PinState[] = ['low', 'high', 'input-low', 'input-high', 'pull-up', 'floating'];
const VALUES = '01011z';
const [PIN_SHIFT, STATE_MASK] = [3, 7];
const FIRST_INPUT_STATE = 2;

const PORT_LETTERS = 'ABCDEFGHJKL';
/** A pin's code in the file is one printable character, from this on. */
const FIRST_CODE = 0x25;

const edgeOf = (port: string, bit: number, state: PinState): number =>
  ((PORT_LETTERS.indexOf(port) * 8 + bit) << PIN_SHIFT) | STATES.indexOf(state);
const pinOf = (edge: number): number => edge >> PIN_SHIFT;
const valueOf = (edge: number): string => VALUES[edge & STATE_MASK];
const codeOf = (edge: number): string => String.fromCharCode(FIRST_CODE + pinOf(edge));
const nameOf = (edge: number): string => `P${PORT_LETTERS[pinOf(edge) >> 3]}${pinOf(edge) & 7}`;

/**
 * The edges of a machine's pins from now on, for a Value Change Dump. Give `record` every change: there is only one
 * `onPinChange`, so this does not take it. Past `mostEdges`, the older half is dropped, and the file starts later.
 */
export class Waveforms {
  /** Whether the start of the run has been dropped. */
  isCut = false;
  private startCycle = 0;
  /** By pin: its state at `startCycle`, as an edge. */
  private readonly first: number[] = [];
  /** The first `count` of each. */
  private cycles = new Float64Array(FEW_EDGES);
  private edges = new Uint16Array(FEW_EDGES);
  private count = 0;

  constructor(
    private readonly machine: Machine,
    private readonly mostEdges = USUAL_MOST_EDGES,
  ) {
    this.startHere();
  }

  readonly record = ({ port, bit, state, cycle }: PinChange): void => {
    if (this.count === this.edges.length) this.makeRoom();
    this.cycles[this.count] = cycle;
    this.edges[this.count++] = edgeOf(port, bit, state);
    if (this.count > this.mostEdges) this.dropOlderHalf();
  };

  /** For when the machine has gone back: forgets the edges that a replay from that cycle will bring again. */
  forgetFrom(cycle: number): void {
    this.count = this.cycles.subarray(0, this.count).findLastIndex((at) => at < cycle) + 1;
    if (cycle < this.startCycle) this.startHere();
    // Some edges of that cycle may have come before the snapshot, and will not come again.
    else this.presentStates().forEach(this.record);
  }

  /** The file up to the machine's present cycle, in pieces. It has the pins that changed, named like `PD1`. */
  *vcd(): Generator<string> {
    const { machine, first } = this;
    const count = this.cycles.subarray(0, this.count).findLastIndex((cycle) => cycle <= machine.cycles) + 1;
    const changed = new Set<number>();
    for (const edge of this.edges.subarray(0, count))
      if (valueOf(edge) !== valueOf(first[pinOf(edge)])) changed.add(pinOf(edge));
    const starts = first.filter((edge) => changed.has(pinOf(edge)));
    const tickOf = (cycle: number): number => Math.round(cycle * (TICKS_PER_SECOND / machine.clockHz));
    let now = tickOf(this.startCycle);
    let lines = [
      `$comment ${machine.chip.name} at ${machine.clockHz / 1e6} MHz, emulated${this.isCut ? '; earlier edges were dropped' : ''} $end`,
      '$timescale 10 ns $end',
      '$scope module chip $end',
      ...starts.map((edge) => `$var wire 1 ${codeOf(edge)} ${nameOf(edge)} $end`),
      '$upscope $end',
      '$enddefinitions $end',
      `#${now}`,
      ...starts.map((edge) => valueOf(edge) + codeOf(edge)),
    ];
    for (const [cycle, edges] of this.changes(count)) {
      const outputs = edges.filter((edge) => (edge & STATE_MASK) < FIRST_INPUT_STATE);
      // A part answers a tick after the output that it follows, or a decoder would take the answer for the cause.
      for (const edge of new Set([...outputs, ...edges])) {
        const tick = tickOf(cycle) + (outputs.length > 0 && !outputs.includes(edge) ? 1 : 0);
        if (tick > now) lines.push(`#${(now = tick)}`);
        lines.push(valueOf(edge) + codeOf(edge));
      }
      if (lines.length < LINES_PER_CHUNK) continue;
      yield `${lines.join('\n')}\n`;
      lines = [];
    }
    yield `${[...lines, `#${Math.max(now + 1, tickOf(machine.cycles))}`].join('\n')}\n`;
  }

  /** For each cycle, the pins that it left with a new value. */
  private *changes(count: number): Generator<[cycle: number, edges: number[]]> {
    const { cycles, edges } = this;
    const latest = [...this.first];
    const last = new Map<number, number>();
    for (let index = 0; index < count; index++) {
      last.set(pinOf(edges[index]), edges[index]);
      if (index + 1 < count && cycles[index + 1] === cycles[index]) continue;
      yield [cycles[index], [...last.values()].filter((edge) => valueOf(edge) !== valueOf(latest[pinOf(edge)]))];
      for (const [pin, edge] of last) latest[pin] = edge;
      last.clear();
    }
  }

  /** In one step, since the system gives a large array its memory only as that is used. */
  private makeRoom(): void {
    const { cycles, edges } = this;
    (this.cycles = new Float64Array(this.mostEdges + 1)).set(cycles);
    (this.edges = new Uint16Array(this.mostEdges + 1)).set(edges);
  }

  private dropOlderHalf(): void {
    const { cycles, edges } = this;
    const half = this.count >> 1;
    for (let index = 0; index < half; index++) this.first[pinOf(edges[index])] = edges[index];
    this.startCycle = cycles[half - 1];
    cycles.copyWithin(0, half, this.count);
    edges.copyWithin(0, half, this.count);
    this.count -= half;
    this.isCut = true;
  }

  private startHere(): void {
    this.startCycle = this.machine.cycles;
    for (const { port, bit, state } of this.presentStates()) {
      const edge = edgeOf(port, bit, state);
      this.first[pinOf(edge)] = edge;
    }
  }

  private presentStates(): PinChange[] {
    const { machine } = this;
    return ioOf(machine.chip.mcu).ports.flatMap(({ letter: port, pins }) =>
      Array.from({ length: pins }, (_, bit) => ({
        port,
        bit,
        state: machine.pinState(port, bit),
        cycle: machine.cycles,
      })),
    );
  }
}
