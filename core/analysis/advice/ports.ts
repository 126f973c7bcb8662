// Fixes for IN, OUT, SBI and their kin on an I/O register that they cannot reach.
import { registersRead, registersWritten } from '../../avr/instructions';
import { IO_START, ioNumber, ioOf } from '../../avr/io';
import { type Fix, perAssembly } from '../finding';
import { OTHER_NUMBERING } from '../fixes/alternatives';
import { linesAt, linesBelow, styledAt } from '../fixes/layout';
import { saving } from '../fixes/saving';
import { NONE } from '../flow/graph';
import { ALL_SLOTS, ZERO_FLAG } from '../flow/slots';
import { SPH, SPL, SREG } from '../flow/step';
import { handlersOf } from '../interrupts';
import { operandsOf } from '../kinds/operands';
import { reachedWithCalls } from '../liveness';
import { type Program, programOf } from '../program';
import {
  type Edits,
  fixOf,
  hasConditionalBetween,
  hasFixedSize,
  isFreeAfter,
  isSkippable,
  newLabel,
  REFUSED,
  replaced,
  rewritten,
  roomAround,
  siteSpan,
  spliced,
  standsAlone,
  statementSpan,
  withMnemonic,
} from '../rewriting';

const LOW_PORTS = 32;
/** Those that SBR and CBR write: Z, N, V and S. */
const LOGIC_FLAGS = ALL_SLOTS.slice(ZERO_FLAG, ZERO_FLAG + 4);
const CANDIDATES = [24, 25, 18, 19, 20, 21, 22, 23, 16, 17];
const ON_A_REGISTER: Readonly<Record<string, string | undefined>> = {
  SBI: 'SBR',
  CBI: 'CBR',
  SBIC: 'SBRC',
  SBIS: 'SBRS',
};

/** As masks: the registers that the program names, and those that its interrupt handlers do. */
const registersNamed = perAssembly((assembly) => {
  const program = programOf(assembly);
  const { instructions } = program.graph;
  const namedBy = (nodes: Iterable<number>): number =>
    [...nodes].reduce(
      (mask, node) => mask | registersRead(instructions[node]) | registersWritten(instructions[node]),
      0,
    );
  const inHandlers = reachedWithCalls(
    program,
    handlersOf(assembly).map(({ body }) => body),
  );
  return { anywhere: namedBy(instructions.keys()), inHandlers: namedBy(inHandlers) };
});

/**
 * A handler may use a register between any two instructions. One that the program never names comes first, since
 * another may hold a result that no header speaks of.
 */
function registerFor(program: Program, node: number): { register: number; isFree: boolean } | undefined {
  const { anywhere, inHandlers } = registersNamed(program.assembly);
  const isIn = (mask: number, register: number): number => (mask >> register) & 1;
  const candidates = CANDIDATES.filter((each) => !isIn(inHandlers, each));
  candidates.sort((a, b) => isIn(anywhere, a) - isIn(anywhere, b));
  const free = candidates.find((each) => isFreeAfter(program, node, each));
  return candidates.length > 0 ? { register: free ?? candidates[0], isFree: free !== undefined } : undefined;
}

/** Nothing fits between a skip and what it skips, so each way on restores the register for itself. */
function skipWithSaving(program: Program, node: number, register: number, load: string, test: string): Edits {
  const { instructions, next } = program.graph;
  const span = statementSpan(program, node);
  const skipped = next[node] === NONE ? undefined : siteSpan(program, node + 1);
  if (!skipped || skipped.last !== node + 1 || roomAround(program, skipped) !== 'once') return REFUSED;
  if (hasConditionalBetween(program, instructions[node].place, skipped.place)) return REFUSED;
  const labels = new Set<string>();
  const [into, past] = ['NotSkipped', 'Skipped'].map((stem) => newLabel(program, stem, labels));
  const { before, after } = saving(program, [register]);
  const ways = [`RJMP ${into.reference}`, ...after, `RJMP ${past.reference}`, `${into.label}:`, ...after];
  return [
    ...spliced(program, span, { before: [...before, load], instead: test, after: ways }, labels),
    linesBelow(program, node + 1, skipped.place, [`${past.label}:`]),
  ];
}

/** For a skip over `RJMP . - 4`, which must now count the load as well. Undefined for any other skip. */
function recountedWait(program: Program, node: number, load: string, test: string): Edits | undefined {
  const { instructions, target } = program.graph;
  const [skip, jump] = [instructions[node], instructions[node + 1]];
  const [, dot, bytes] = /^(\. *- *)(\d)$/.exec(jump?.operands[0]?.text ?? '') ?? [];
  if (!bytes || jump.form.mnemonic !== 'RJMP' || target[node + 1] !== node) return undefined;
  if (
    !standsAlone(program, skip) ||
    !standsAlone(program, jump) ||
    isSkippable(program, node) ||
    hasFixedSize(program, node, jump)
  )
    return REFUSED;
  return [
    linesAt(program, node, skip.place, [load]),
    { place: skip.place, text: styledAt(program, node, test) },
    replaced(program, node + 1, `RJMP ${dot}${Number(bytes) + (load.startsWith('LDS') ? 4 : 2)}`),
  ];
}

/** SBI and its kin reach only the first 32 I/O registers. */
function throughRegister(program: Program, node: number, address: number, isData: boolean): Fix[] {
  const { form, operands } = program.graph.instructions[node];
  const [{ text: port }, { text: bit }] = operands;
  const isSkip = form.flow === 'skip';
  if (!operands[1].known || address === SPL || address === SPH) return [];
  if (address === SREG && !isSkip) {
    const instruction = `${form.mnemonic === 'SBI' ? 'BSET' : 'BCLR'} ${bit}`;
    return fixOf(`Change to ${instruction}`, [replaced(program, node, instruction)]);
  }
  // Each 1 that is written to a PIN register toggles its pin, so what was read must not be written back.
  const toggles =
    !isSkip &&
    ioOf(program.assembly.mcu).registers.some((each) => each.address === address && /^PIN[A-L]$/.test(each.name));
  if (toggles && form.mnemonic === 'CBI') return [];
  const { register, isFree } = registerFor(program, node) ?? {};
  if (register === undefined) return [];
  const [loading, storing] = isData ? ['LDS', 'STS'] : ['IN', 'OUT'];
  const mnemonic = ON_A_REGISTER[form.mnemonic];
  const load = `${loading} R${register}, ${port}`;
  const span = statementSpan(program, node);
  if (isSkip) {
    const instead = `${mnemonic} R${register}, ${bit}`;
    const edits = isFree
      ? (recountedWait(program, node, load, instead) ?? spliced(program, span, { before: [load], instead }))
      : skipWithSaving(program, node, register, load, instead);
    return fixOf(`Change to ${loading} and ${mnemonic}, through R${register}`, edits);
  }
  const needsFlags = !toggles && LOGIC_FLAGS.some((flag) => !isFreeAfter(program, node, flag));
  const { before, after } = saving(program, isFree ? [] : [register], needsFlags ? register : undefined);
  const edits = spliced(program, span, {
    before: toggles ? before : [...before, load],
    instead: `${toggles ? 'LDI' : mnemonic} R${register}, 1 << ${/^\w+$/.test(bit) ? bit : `(${bit})`}`,
    after: [`${storing} ${port}, R${register}`, ...after],
  });
  return fixOf(`Change to ${toggles ? 'LDI' : `${loading}, ${mnemonic}`} and ${storing}, through R${register}`, edits);
}

/** For the operand of the instruction at `node` that names the I/O register. */
export function portFixes(program: Program, node: number, index: number): Fix[] {
  const statement = program.graph.instructions[node];
  const term = statement.termOf(index);
  const kind = term && operandsOf(program.assembly).kinds.of(term);
  const value = term?.value ?? -1;
  if (value < LOW_PORTS || (kind && (kind.is !== 'address' || (kind.space !== 'io' && kind.space !== 'data'))))
    return [];
  const isData = kind ? kind.space === 'data' : value >= IO_START + LOW_PORTS;
  const other = OTHER_NUMBERING[statement.form.mnemonic];
  if (other)
    return isData ? fixOf(`Change to ${other}`, rewritten(program, node, [withMnemonic(statement, other)])) : [];
  const [port, bit] = statement.operands;
  if (isData && (ioNumber(value) ?? LOW_PORTS) < LOW_PORTS) {
    const text = /^(\w+) *\+ *(?:0x20|32)$/i.exec(port.text)?.[1] ?? `${port.text} - 0x20`;
    return fixOf(`Change to ${text}`, [replaced(program, node, `${statement.form.mnemonic} ${text}, ${bit.text}`)]);
  }
  // A plain number from 32 to 63 could be in either numbering.
  return kind || isData ? throughRegister(program, node, isData ? value : value + IO_START, isData) : [];
}
