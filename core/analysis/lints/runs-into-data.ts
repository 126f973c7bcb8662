/**
 * Execution goes on into data, padding or empty FLASH.
 *
 * ```asm
 *    LDI     R24, '!'
 *    CALL    APrintCHAR                ; A RET is missing
 *    .STRING "Done"
 * ```
 *
 * End the code with `RET` or a jump. A jump or call to a label of data is reported too. Nothing is said after a call
 * to an unknown routine, which may never return, or to one that reads its return address to find the data after it.
 * A bare program starts at address 0, so it must not have data there.
 *
 * The quick fix adds the return, if the stack is in balance and the data is not in the middle of the routine. At
 * address 0, it adds a jump to the program.
 */
import { formOfOpcode } from '../../avr/instructions';
import { hex } from '../../numbers';
import type { Fix } from '../finding';
import { linesBelow, styledAt } from '../fixes/layout';
import type { RoutineFlow } from '../flow';
import { eventsOf } from '../flow/events';
import { endOf, statementAtOrBelow } from '../flow/graph';
import { originOf } from '../flow/openings';
import { LOST } from '../flow/state';
import { handlersOf } from '../interrupts';
import { isCompilerOutput, type Program } from '../program';
import { fixOf, roomAround, siteSpan } from '../rewriting';
import { hasUnreadLines, insertLineAbove, linesOf, relatedAt, reportAt, siteOf } from '../source';
import type { Lint, Report } from './lint';

function returnFix(program: Program, node: number): Fix[] {
  const { assembly, graph, flow, routines, kind } = program;
  const statement = graph.instructions[node];
  const leaving = flow.routines.filter(({ exits }) => exits.some((exit) => exit.node === node));
  const isBalanced = leaving.every(({ exits }) => exits.every((exit) => exit.node !== node || exit.state.depth === 0));
  // Code that only the data leads to is meant to be run, so it is the data that must move.
  const after = graph.instructions[node + 1];
  const isLoop =
    routines.root[node + 1] === node + 1 && graph.target.includes(node + 1) && routines.at[node + 1]?.role !== 'called';
  const goesOn =
    after && (!graph.labels[node + 1] || (isLoop && !routines.at[node + 1]?.header)) && !originOf(assembly, after);
  const span = siteSpan(program, node);
  if (
    !isBalanced ||
    goesOn ||
    statement.form.flow === 'skip' ||
    span.last !== node ||
    roomAround(program, span) !== 'once'
  )
    return [];
  const returnOf = (each: RoutineFlow): string | undefined =>
    handlersOf(assembly).some((handler) => handler.flow === each)
      ? 'RETI'
      : kind !== 'bare' || each.routine.role === 'called'
        ? 'RET'
        : undefined;
  const [mnemonic, ...others] = new Set(leaving.map(returnOf));
  return mnemonic && others.length === 0
    ? fixOf(`Add ${mnemonic}`, [linesBelow(program, node, span.place, [mnemonic])])
    : [];
}

function* checkReset(program: Program): Iterable<Report> {
  const { assembly, graph, flow, kind } = program;
  const [first] = graph.statements;
  if (kind === 'mirtos' || first?.kind !== 'data' || first.address !== 0 || isCompilerOutput(assembly)) return;
  if (kind === 'library' && !originOf(assembly, first)) return;
  // Handlers with no main program are for linking to one, and a jump can be written as data.
  const mains = flow.routines.filter(
    ({ routine, exits }) =>
      routine.role !== 'called' &&
      exits.every(({ node, state }) => state.depth === LOST || graph.instructions[node].form.mnemonic === 'SLEEP'),
  );
  const [low, high] = assembly.image[0].bytes;
  if (mains.length === 0 || formOfOpcode(low | (high << 8))?.flow === 'jump') return;
  const { label } = mains[0].routine;
  const { file, line } = siteOf(first);
  const names = [...assembly.symbols.values()].filter(
    (each) => each.kind === 'label' && each.memory === 'flash' && each.value === 0,
  );
  const top = Math.min(line, ...names.flatMap(({ definitions: [place] }) => (place?.file === file ? place.line : [])));
  const isPlain = label && mains.length === 1 && !/\.org\b/i.test(linesOf(assembly, file)[top]) && !first.expansion;
  const jump = isPlain
    ? insertLineAbove({ file, line: top }, `   ${styledAt(program, 0, `JMP ${label.name}`)}`)
    : undefined;
  yield {
    message: 'The chip starts at address 0, and so runs this data as code. Put a jump to the program before it.',
    ...reportAt(first),
    fixes: fixOf(`Jump to ${label?.name} first`, [jump && { ...jump, movesCode: true }]),
  };
}

export const runsIntoData: Lint = {
  code: 'runs-into-data',
  severity: 'warning',
  *check(program) {
    const { assembly, graph, flow } = program;
    // After an error, the RET may be the line that could not be read.
    if (hasUnreadLines(assembly)) return;
    yield* checkReset(program);
    for (const { node, address } of flow.routines.flatMap(({ events }) => eventsOf(events, 'run-off'))) {
      const statement = graph.instructions[node];
      const below = statementAtOrBelow(graph, address);
      const data = below && address < endOf(below) ? below : undefined;
      const into = data ? (data.kind === 'padding' ? 'padding' : 'data') : 'FLASH that this program does not fill';
      const runsOn = address === endOf(statement) && statement.form.flow !== 'jump';
      yield {
        message: runsOn
          ? `Execution runs on from here into ${into}. End the code with RET or a jump.`
          : `This leads to ${into}, at ${hex(address, 4)}.`,
        ...reportAt(statement, data ? [relatedAt(data, `The ${into}`)] : []),
        fixes: runsOn ? returnFix(program, node) : [],
      };
    }
  },
};
