/**
 * A command extension leaves the zero flag undecided, passes a command on with its registers changed, or looks for a
 * letter in lower case.
 *
 * ```asm
 * MyExtension:
 *    CPI     R21, 'L'
 *    BRNE    APassOn
 *    CALL    AmillisLowBYTE
 *    CALL    AHexToASCII
 *    RET                               ; HexToASCII has left the zero flag meaningless
 * PassOn:
 *    LDI     R20, 0
 *    SEZ
 *    RET                               ; MIRTOS still needs the length in R20
 * ```
 *
 * Return with the zero flag clear (`CLZ`) if the command was handled. To pass it on, return with the flag set (`SEZ`)
 * or jump to the previous extension, with R20 to R23 and X as they were. The vendor's pages disagree on whether Z
 * may change, so it is not checked. They also ask that X survive a handled command, which is not checked either.
 *
 * MIRTOS puts the first three characters into R21, R22 and R23 in upper case, so `CPI R21, 'v'` never matches. To tell
 * the cases apart, read the text that X points at.
 *
 * The quick fixes write the letter in upper case, save the registers, or set the flag. `CLZ` is preferred where only a
 * command that has matched can come, and `SEZ` where all the others do.
 */
import type { Assembly } from '../../assembler';
import { EXTENSION_CONTRACT } from '../../mirtos';
import { type CommandTest, commandTests, isReachedByMatch } from '../command-tests';
import type { Fix } from '../finding';
import { savedAroundCall, savedInPlace } from '../fixes/over-routines';
import { saving } from '../fixes/saving';
import type { RoutineFlow } from '../flow';
import type { Exit } from '../flow/events';
import { NONE } from '../flow/graph';
import { nameSlots, ZERO_FLAG } from '../flow/slots';
import { isUnbalanced } from '../flow/stack-balance';
import { CLOBBERED, clobberingCall, constant, constantOf, entrySlotOf, NOT_KNOWN } from '../flow/values';
import { calleeName, type Program } from '../program';
import { fixOf, isSkippable, spliced, statementSpan } from '../rewriting';
import { isBuiltIn, relatedAt, reportAt, textAt } from '../source';
import { changesAt, groupBy, type Lint, type Report } from './lint';

/** Of names that are defined by names. */
const LONGEST_CHAIN = 4;
/** A comment counts as one. */
const WORDS = /'.'|;.*|[\w.]+/g;

/** Not where other paths meet, since the new instruction would change what they do. */
function decisions(program: Program, { routine }: RoutineFlow, exits: readonly Exit[]): Fix[] {
  const { graph } = program;
  const [{ node, how }] = exits;
  if (how !== 'return' || graph.instructions[node].expansion || isSkippable(program, node)) return [];
  const isHandled = isReachedByMatch(program, routine.node, node);
  const isDecided = exits.some(({ state }) => constantOf(state.slots[ZERO_FLAG]) !== NOT_KNOWN);
  if (graph.target.includes(node) && (isDecided || isHandled === undefined)) return [];
  const insert = (mnemonic: string, title: string, preferred: boolean): Fix[] =>
    fixOf(`${title} (${mnemonic})`, spliced(program, statementSpan(program, node), { before: [mnemonic] }), preferred);
  return [
    ...insert('CLZ', 'Report the command as handled', isHandled === true),
    ...insert('SEZ', 'Pass the command on', isHandled === false),
  ];
}

function* checkAnswer(program: Program, flow: RoutineFlow, exits: readonly Exit[]): Iterable<Report> {
  const { name } = flow.routine;
  const { instructions } = program.graph;
  const flags = exits.filter(({ how }) => how !== 'chain').map(({ state }) => state.slots[ZERO_FLAG]);
  const clobbered = flags.find((value) => value & CLOBBERED);
  if (clobbered === undefined && !flags.some((value) => entrySlotOf(value) === ZERO_FLAG)) return;
  const call = clobbered === undefined ? undefined : clobberingCall(clobbered);
  const cause = call === undefined ? '' : `, which ${calleeName(program, call)} has altered`;
  yield {
    message: `${name} returns without deciding the zero flag${cause}. Clear it if the command was handled, or set it to pass the command on.`,
    ...reportAt(
      instructions[exits[0].node],
      call === undefined ? [] : [relatedAt(instructions[call], 'This alters the flags')],
    ),
    fixes: decisions(program, flow, exits),
  };
}

function isPassingOn({ how, state }: Exit): boolean {
  return how === 'chain' || state.slots[ZERO_FLAG] === constant(1);
}

/** `POP` leaves the flags alone, so the extension's answer stands. */
function saveFix(program: Program, flow: RoutineFlow): Fix[] {
  const { changed } = changesAt(program, flow.exits.filter(isPassingOn), EXTENSION_CONTRACT.keptWhenPassingOn);
  const body = { flow, start: flow.routine.node, rows: [] };
  const lines = saving(program, changed);
  const title = `Save and restore ${nameSlots(changed)} in ${flow.routine.name}`;
  const inPlace = fixOf(title, savedInPlace(program, body, changed, lines));
  // Around a call, the next extension would still find them changed.
  const chains = flow.exits.some(({ how }) => how === 'chain' || how === 'unknown');
  return inPlace.length > 0 || chains ? inPlace : fixOf(title, savedAroundCall(program, body, lines));
}

function* checkPassingOn(program: Program, flow: RoutineFlow, exits: readonly Exit[]): Iterable<Report> {
  const passing = exits.filter(isPassingOn);
  const { changed, related } = changesAt(program, passing, EXTENSION_CONTRACT.keptWhenPassingOn);
  if (changed.length === 0) return;
  const how = passing[0].how === 'chain' ? '' : ' (the zero flag is set)';
  yield {
    message: `${flow.routine.name} passes the command on${how} with ${nameSlots(changed)} changed.`,
    ...reportAt(program.graph.instructions[exits[0].node], related),
    fixes: saveFix(program, flow),
  };
}

/** Whether a name is written anywhere but in its definition and one use. */
function isShared({ files }: Assembly, name: string): boolean {
  const words = files.flatMap(({ builtIn, lines }) =>
    builtIn ? [] : lines.flatMap((line) => line.match(WORDS) ?? []),
  );
  return words.filter((word) => word === name).length > 2;
}

/** Changes the letter where it is written: in the operand, in a macro's call, in a definition, or in the LDI above. */
function upperCaseFix({ assembly, graph }: Program, { node, constant: code }: CommandTest): Fix[] {
  const statement = graph.instructions[node];
  const loads = graph.instructions[node - 1]?.form.mnemonic === 'LDI' && !graph.target.includes(node);
  const source =
    statement.form.operands[1].kind === 'byte' ? statement : loads ? graph.instructions[node - 1] : undefined;
  let term = source?.termOf(1);
  let shared: string | undefined;
  for (let depth = 0; term?.kind === 'name' && depth < LONGEST_CHAIN; depth++, term = term.definition) {
    const name = textAt(assembly, term.place);
    if (isShared(assembly, name)) shared = name;
  }
  if (term?.kind !== 'number' || term.value !== code || isBuiltIn(assembly, term.place.file)) return [];
  const written = textAt(assembly, term.place);
  if (!/^(?:'[a-z]'?|\d\w*)$/.test(written)) return [];
  const text = `'${String.fromCharCode(code).toUpperCase()}'`;
  const title = shared ? `Change ${shared} to ${text}, for its other uses too` : `Change to ${text}`;
  return fixOf(title, [{ place: term.place, text }], source === statement && !shared);
}

/** Whether a match of the letter goes where one of its capital does, or is turned into the capital and tested again. */
function takesBothCases(
  { graph }: Program,
  { node, match, constant: code }: CommandTest,
  twins: CommandTest[],
): boolean {
  const { instructions, next, target } = graph;
  const landing = (to = NONE): number =>
    instructions[to]?.form.flow === 'jump' && target[to] !== NONE ? target[to] : to;
  let ahead = landing(match?.to);
  if (twins.some((twin) => twin.match && landing(twin.match.to) === ahead)) return true;
  for (; instructions[ahead]?.form.flow === 'next'; ahead = next[ahead]) {
    const { form, values } = instructions[ahead];
    if (form.mnemonic === 'CPI') return values[0] === instructions[node].values[0] && values[1] === code - 0x20;
  }
  return false;
}

function* checkLetters(program: Program): Iterable<Report> {
  const tests = [...commandTests(program.assembly).values()];
  for (const test of tests) {
    const letter = String.fromCharCode(test.constant);
    // The ends of the alphabet bound a test for lower case, which is needless here but does no harm.
    if (!(test.match ? /[a-z]/ : /[b-y]/).test(letter)) continue;
    const capital = letter.toUpperCase();
    const twins = tests.filter(({ origin, constant }) => origin === test.origin && constant === capital.charCodeAt(0));
    if (test.match && takesBothCases(program, test, twins)) continue;
    const statement = program.graph.instructions[test.node];
    if (!test.match && statement.form.mnemonic === 'SUBI') continue;
    const advice =
      twins.length > 0 ? 'To tell the cases apart, read the text that X points at.' : `Compare it with '${capital}'.`;
    yield {
      message: `MIRTOS passes the character in R${test.origin} in upper case, so it is never '${letter}'. ${advice}`,
      ...reportAt(statement),
      fixes: test.match && twins.length === 0 ? upperCaseFix(program, test) : [],
    };
  }
}

export const extensionContract: Lint = {
  code: 'extension-contract',
  severity: 'warning',
  *check(program) {
    yield* checkLetters(program);
    for (const flow of program.entries) {
      if (!flow.isExtension) continue;
      const sound = flow.exits.filter((exit) => exit.how !== 'unknown' && !isUnbalanced(exit));
      for (const group of groupBy(sound, ({ node }) => node)) {
        yield* checkAnswer(program, flow, group);
        yield* checkPassingOn(program, flow, group);
      }
    }
  },
};
