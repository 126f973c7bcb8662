/**
 * Nothing in the program uses a label, or its `A` name.
 *
 * ```asm
 * Task:
 *    SBI     PORTB, 5
 * Off:                                 ; Faded
 *    CBI     PORTB, 5
 *    RET
 * ```
 *
 * The editor only fades the label, and `mirtos check` does not list it. An entry point, an interrupt handler and a
 * `.global` name count as used, and so does a label that inactive code mentions.
 *
 * There is no quick fix, because another program or an EEPROM hook may use the label.
 */
import type { Assembly } from '../../assembler';
import { isExtraRoutines } from '../../routines';
import { isDeclaredTask } from '../entry-points';
import { isReferenced } from '../flow/openings';
import { handlersOf } from '../interrupts';
import type { Program } from '../program';
import { isBuiltIn, linesOf, textAt } from '../source';
import type { Lint } from './lint';

/** The words of the lines that conditionals left out. */
function inactiveWords(assembly: Assembly): Set<string> {
  const lines = assembly.inactive.flatMap(({ file, firstLine, lastLine }) =>
    linesOf(assembly, file).slice(firstLine, lastLine + 1),
  );
  return new Set(lines.flatMap((line) => line.replace(/^\s*[\w.]+:|;.*/g, '').match(/[\w.]+/g) ?? []));
}

function isEnteredFromOutside({ assembly, routines, extensions, kind }: Program, node: number): boolean {
  if (handlersOf(assembly).some(({ flow }) => flow.routine.node === node)) return true;
  const routine = routines.at[node];
  if (!routine || routine.role === 'called') return kind === 'bare' && node === 0;
  return routine.role === 'entry' || extensions.has(routine) || isDeclaredTask(routine);
}

export const unusedLabel: Lint = {
  code: 'unused-label',
  severity: 'hint',
  onlyFades: true,
  *check(program) {
    const { assembly, graph } = program;
    // After an error, the use may be the line that could not be read.
    if (!assembly.ok || isExtraRoutines(assembly.path)) return;
    let mentioned: Set<string> | undefined;
    for (const label of assembly.symbols.values()) {
      const { name, kind, memory, value } = label;
      if (kind !== 'label' || isReferenced(label) || name === 'SoftVector') continue;
      if (memory === 'flash' && isEnteredFromOutside(program, graph.nodeAt(value))) continue;
      const [place] = label.definitions;
      // A name that a macro puts together may be used in another of its calls.
      if (!place || isBuiltIn(assembly, place.file) || textAt(assembly, place) !== name) continue;
      mentioned ??= inactiveWords(assembly);
      if (mentioned.has(name) || mentioned.has(`A${name}`)) continue;
      yield { message: `Nothing in this program uses ${name}.`, place, unnecessary: true };
    }
  },
};
