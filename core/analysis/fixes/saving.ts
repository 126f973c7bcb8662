// The instructions that keep registers and flags on the stack, and where the stack must not be moved.
import { ioNumber } from '../../avr/io';
import { hex } from '../../numbers';
import { perAssembly } from '../finding';
import { addressIn, SPH, SPL, SREG } from '../flow/step';
import { callersOf, effectAt, predecessorsOf } from '../liveness';
import { type Program, programOf } from '../program';

export interface Saving {
  readonly before: readonly string[];
  readonly after: readonly string[];
}

/** Its number, where the program does not include its name. */
export function sregName({ assembly }: Program): string {
  return assembly.symbols.get('SREG')?.value === ioNumber(SREG) ? 'SREG' : hex(ioNumber(SREG) ?? 0);
}

/** With `flagsThrough`, SREG is saved too, by way of that register. */
export function saving(program: Program, registers: readonly number[], flagsThrough?: number): Saving {
  const before = registers.map((register) => `PUSH R${register}`);
  const after = registers.map((register) => `POP R${register}`).reverse();
  if (flagsThrough === undefined) return { before, after };
  const sreg = sregName(program);
  const spare = `R${flagsThrough}`;
  return {
    before: [...before, `IN ${spare}, ${sreg}`, `PUSH ${spare}`],
    after: [`POP ${spare}`, `OUT ${sreg}, ${spare}`, ...after],
  };
}

const leadingToStackWork = perAssembly((assembly) => {
  const program = programOf(assembly);
  const { instructions } = program.graph;
  const worksOnStack = (node: number): boolean =>
    [0, 1].some((operand) => [SPL, SPH].includes(addressIn(instructions[node], operand))) ||
    effectAt(program, node)?.losesStack === true;
  const nodes = new Set([...instructions.keys()].filter(worksOnStack));
  for (const node of nodes)
    for (const from of [...predecessorsOf(program, node), ...callersOf(program, node)]) nodes.add(from);
  return nodes;
});

/** Whether the code from `node` on may reach into the stack, where more bytes would shift what it finds. */
export function mayReachIntoStack({ assembly }: Program, node: number): boolean {
  return leadingToStackWork(assembly).has(node);
}
