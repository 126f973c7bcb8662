/**
 * The two halves of a 16-bit register are written or read in the wrong order.
 *
 * ```asm
 *    STS     OCR1AL, R24               ; This writes both halves, with a stale high one
 *    STS     OCR1AH, R25
 *    RET
 * ```
 *
 * A 16-bit timer keeps the high byte in a latch. Write the high byte first, and read the low byte first. Reading `ADCL`
 * locks the result until `ADCH` is read, so read `ADCH` last, or alone. The quick fix swaps the two.
 * A lone read of `ADCL` has none, because it needs a register of your choice for `ADCH`.
 */
import { ioOf, type IoRegister } from '../../avr/io';
import type { Fix, TextEdit } from '../finding';
import type { FlowEvent } from '../flow/events';
import { fallsThrough, type Graph } from '../flow/graph';
import { isNeededAfter } from '../liveness';
import type { Program } from '../program';
import { fixOf, isSkippable, standsAlone } from '../rewriting';
import { linesOf, relatedAt, reportAt } from '../source';
import { groupBy, type Lint, type Report } from './lint';

interface Access {
  readonly node: number;
  readonly register: IoRegister;
  readonly writes: boolean;
  /** It is of the half that must come first. */
  readonly opens: boolean;
}

/** In instructions, between the two halves of one access. */
const FURTHEST = 16;

function accessesOf({ assembly, flow }: Program): Access[] {
  const wide = new Map<number, IoRegister>();
  for (const register of ioOf(assembly.mcu).registers)
    if (register.size === 2 && /^(?:ADC|TCNT|ICR|OCR)/.test(register.name))
      wide.set(register.address, register).set(register.address + 1, register);
  const accesses = new Map<number, Access>();
  const note = (event: FlowEvent): void => {
    const register = (event.kind === 'store' || event.kind === 'load') && wide.get(event.address);
    if (!register) return;
    const writes = event.kind === 'store';
    // The compare registers are read without the latch.
    if (register.name.startsWith(writes ? 'ADC' : 'OCR')) return;
    accesses.set(event.node, {
      node: event.node,
      register,
      writes,
      opens: writes === event.address > register.address,
    });
  };
  for (const { events } of flow.routines) events.forEach(note);
  return [...accesses.values()].sort((a, b) => a.node - b.node);
}

function runsOn({ instructions }: Graph, from: Access, to: Access | undefined): boolean {
  return (
    to !== undefined && to.node - from.node <= FURTHEST && instructions.slice(from.node, to.node).every(fallsThrough)
  );
}

/** Two accesses side by side, or each after the LDI that gives it its value. */
function swapFix(program: Program, first: number, second: number): Fix[] {
  const { assembly, graph } = program;
  const { instructions, target } = graph;
  const size = second - first;
  const start = first - size + 1;
  const statements = instructions.slice(Math.max(0, start), second + 1);
  const isLoaded = (node: number): boolean =>
    instructions[node - 1]?.form.mnemonic === 'LDI' &&
    instructions[node - 1].values[0] === instructions[node].values[1];
  const [a, b] = [instructions[first], instructions[second]];
  const isStore = !a.form.operands[0].writes;
  const isIndependent =
    size === 1
      ? isStore || a.values[0] !== b.values[0]
      : size === 2 &&
        isStore &&
        isLoaded(first) &&
        isLoaded(second) &&
        (a.values[1] !== b.values[1] || !isNeededAfter(program, second, b.values[1]));
  if (!isIndependent || isSkippable(program, start) || target.some((to) => to > start && to <= second)) return [];
  if (statements.some((statement) => statement.form.pointer?.step || !standsAlone(program, statement))) return [];
  const rests = statements.map(({ place }) => ({ ...place, end: linesOf(assembly, place.file)[place.line].length }));
  const edits = rests.map((place, index): TextEdit => {
    const other = rests[(index + size) % rests.length];
    return { place, text: linesOf(assembly, other.file)[other.line].slice(other.start) };
  });
  return fixOf('Swap the two halves', edits);
}

function wrongOrder(program: Program, first: Access, second: Access): Report {
  const { name } = first.register;
  const result =
    name === 'ADC'
      ? 'Reading ADCL last locks the result, so that later conversions are lost'
      : first.writes
        ? 'Writing the low byte stores both, so the high byte is lost'
        : 'Reading the low byte latches the high one, so this gets a stale high byte';
  const [low, high] = [`${name}L`, `${name}H`];
  const { instructions } = program.graph;
  return {
    message: `${first.writes ? `Write ${high} before ${low}` : `Read ${low} before ${high}`}. ${result}.`,
    ...reportAt(instructions[first.node], [relatedAt(instructions[second.node], 'The other half')]),
    fixes: swapFix(program, first.node, second.node),
  };
}

/** Of a run that takes the halves by turns, only one that starts and ends with the wrong half is wrong. */
function* checkOrder(program: Program, accesses: readonly Access[]): Iterable<Report> {
  const goesOn = (index: number): boolean =>
    runsOn(program.graph, accesses[index], accesses[index + 1]) && accesses[index].opens !== accesses[index + 1].opens;
  for (let first = 0, last = 0; first < accesses.length; first = ++last) {
    while (goesOn(last)) last++;
    if (accesses[first].opens || !accesses[last].opens) continue;
    for (let index = first; index < last; index += 2) yield wrongOrder(program, accesses[index], accesses[index + 1]);
  }
}

export const byteOrder: Lint = {
  code: 'byte-order',
  severity: 'warning',
  *check(program) {
    for (const accesses of groupBy(accessesOf(program), ({ register, writes }) => `${register.name} ${writes}`)) {
      yield* checkOrder(program, accesses);
      const [{ node, register }] = accesses;
      if (register.name === 'ADC' && program.assembly.ok && accesses.every(({ opens }) => opens)) {
        const message =
          'Nothing reads ADCH after this. Reading ADCL locks the result, so that later conversions are lost.';
        yield { message, ...reportAt(program.graph.instructions[node]) };
      }
    }
  },
};
