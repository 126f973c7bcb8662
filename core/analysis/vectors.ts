// A bare program's table of interrupt vectors, and the interrupts that the program enables.
import type { InstructionStatement } from '../assembler';
import { registersWritten } from '../avr/instructions';
import { type InterruptVector, ioOf } from '../avr/io';
import { eventsOf } from './flow/events';
import { isReferenced } from './flow/openings';
import { addressIn } from './flow/step';
import { constantOf, NOT_KNOWN } from './flow/values';
import type { Program } from './program';

/** The name of each bit that enables an interrupt, and that of its vector. */
const ENABLES: readonly [bit: RegExp, vector: string][] = [
  [/^(INT\d)$/, '$1'],
  [/^PCIE(\d)$/, 'PCINT$1'],
  [/^TOIE(\d)$/, 'TIMER$1_OVF'],
  [/^OCIE(\d)([ABC])$/, 'TIMER$1_COMP$2'],
  [/^ICIE(\d)$/, 'TIMER$1_CAPT'],
  [/^([RT]X)CIE(\d)$/, 'USART$2_$1'],
  [/^UDRIE(\d)$/, 'USART$1_UDRE'],
  [/^ADIE$/, 'ADC'],
  [/^ACIE$/, 'ANALOG_COMP'],
  [/^SPIE$/, 'SPI_STC'],
  [/^TWIE$/, 'TWI'],
  [/^WDIE$/, 'WDT'],
  [/^EERIE$/, 'EE_READY'],
  [/^SPMIE$/, 'SPM_READY'],
];

/** The bits of I/O registers that the program surely sets, by name, each with an instruction that does it. */
function bitsSet({
  assembly,
  graph: { instructions, labels, target },
  flow,
  routines,
}: Program): Map<string, InstructionStatement> {
  const writes = flow.routines.flatMap(({ events }) =>
    eventsOf(events, 'store').map(({ node, address, value }) => {
      const before = instructions[node - 1];
      const isAdded =
        /^(?:ORI|SBR)$/.test(before?.form.mnemonic) &&
        registersWritten(before) === 1 << instructions[node].values[1] &&
        !target.includes(node);
      const known = constantOf(value);
      return { node, address, mask: known !== NOT_KNOWN ? known : isAdded ? before.values[1] : 0 };
    }),
  );
  instructions.forEach((statement, node) => {
    if (statement.form.mnemonic === 'SBI')
      writes.push({ node, address: addressIn(statement, 0), mask: 1 << statement.values[1] });
  });
  const registers = new Map(ioOf(assembly.mcu).registers.map(({ address, bits }) => [address, bits]));
  const set = new Map<string, InstructionStatement>();
  // An included library may have a routine that enables an interrupt, and that this program never calls.
  const isUnused = (root: number): boolean => root > 0 && labels[root] !== undefined && !isReferenced(labels[root]);
  const made = writes.filter(({ node }) => !isUnused(routines.root[node]));
  for (const { node, address, mask } of made.sort((a, b) => b.node - a.node))
    for (const { name, bit } of registers.get(address) ?? []) if (mask & (1 << bit)) set.set(name, instructions[node]);
  return set;
}

/** Each with the first instruction that enables it. Undefined if the program moves its vectors to the boot section. */
export function enabledInterrupts(program: Program): Map<InterruptVector, InstructionStatement> | undefined {
  const bits = bitsSet(program);
  if (bits.has('IVSEL')) return undefined;
  const { vectors } = ioOf(program.assembly.mcu);
  const enabled = new Map<InterruptVector, InstructionStatement>();
  for (const [bit, statement] of bits) {
    const rule = ENABLES.find(([pattern]) => pattern.test(bit));
    const wanted = rule && bit.replace(...rule);
    // The 328P's only USART has no number in the names of its vectors.
    const vector = vectors.find(({ name }) => name.replace('USART_', 'USART0_') === wanted);
    if (vector) enabled.set(vector, statement);
  }
  return enabled;
}
