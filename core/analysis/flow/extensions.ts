// Which entries are command extensions. It must be known before they are walked, so it goes by the look of them.
import { type Assembly, commentOf } from '../../assembler';
import { registersWritten } from '../../avr/instructions';
import { fallsThrough, type Graph, NONE } from './graph';
import { type Outside, soundsLikeExtension } from './outside';
import type { FlowRoutine, Routines } from './routines';

const COMMAND_REGISTER = 21;
const INSTRUCTIONS_SEARCHED = 48;

const SAYS_EXTENSION = /\bcommand[ -]?extension\b/i;
const SERVES_AN_EXTENSION = /\b(?:for|from|by|in|of|inside) (?:the|a|any|each|our|my) command[ -]?extension/i;

function saysExtension(words: string): boolean {
  return SAYS_EXTENSION.test(words) && !SERVES_AN_EXTENSION.test(words);
}

/** True or false if the header settles it. */
function byHeader({ header }: FlowRoutine): boolean | undefined {
  if (!header) return undefined;
  const { heading, purpose = '', passed, returns, mentions } = header;
  if (passed?.length === 0) return false;
  if (saysExtension(`${heading.split(/\n\s*\n/).at(-1)} ${purpose}`)) return true;
  const command = passed?.find(({ registers }) => registers.includes(COMMAND_REGISTER));
  const takesCommand = /command|first|char/i.test(command?.meaning ?? '');
  if (takesCommand && mentions.Returns?.flags.includes('Z')) return true;
  return returns?.length === 0 ||
    (passed && !takesCommand && !passed.some(({ meaning }) => /command|extension/i.test(meaning)))
    ? false
    : undefined;
}

/** Early on, it compares R21, which it has not set, with a character. */
function testsTheCommand(graph: Graph, routines: Routines, outside: Outside, start: number): boolean {
  const { instructions, next, target } = graph;
  const seen = new Set([start]);
  for (const node of seen) {
    if (seen.size > INSTRUCTIONS_SEARCHED) break;
    const statement = instructions[node];
    const { mnemonic, flow } = statement.form;
    const [register, character] = statement.values;
    if (mnemonic === 'CPI' && register === COMMAND_REGISTER && character > 0x20 && character < 0x7f) return true;
    if (!statement.valid || registersWritten(statement) & (1 << COMMAND_REGISTER) || flow === 'indirectCall') continue;
    if (target[node] !== NONE) seen.add(target[node]);
    if (flow === 'call') {
      const callee = target[node] === NONE ? outside.targetOf(statement) : routines.at[target[node]]?.wraps;
      const { enteredBy, alters } = callee?.system ?? {};
      if (enteredBy !== 'call' && (!alters || alters.registers.includes(COMMAND_REGISTER))) continue;
    }
    if (next[node] !== NONE && fallsThrough(statement)) seen.add(next[node]);
  }
  return false;
}

export function findExtensions(
  assembly: Assembly,
  graph: Graph,
  routines: Routines,
  outside: Outside,
): Set<FlowRoutine> {
  const chaining = new Set<number>();
  for (const node of graph.transfers) {
    const statement = graph.instructions[node];
    const { flow } = statement.form;
    const leaves = (flow === 'jump' || flow === 'branch') && statement.valid && graph.target[node] === NONE;
    if (leaves && outside.targetOf(statement).isExtension) chaining.add(routines.root[node]);
  }
  const isExtension = (routine: FlowRoutine): boolean => {
    const { role, node, name, label, header } = routine;
    if (role !== 'entry' && role !== 'possible-entry') return false;
    if (role !== 'entry' && routine.mayBeFragment) return false;
    if (chaining.has(node)) return true;
    const settled = byHeader(routine);
    if (settled !== undefined) return settled;
    if (soundsLikeExtension(name)) return true;
    if (role !== 'entry') return false;
    const comment = label && !header ? commentOf(assembly, label) : undefined;
    return saysExtension(comment ?? '') || testsTheCommand(graph, routines, outside, node);
  };
  return new Set(routines.inOrder.filter(isExtension));
}
