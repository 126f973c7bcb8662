// The words for a stop at a data breakpoint.
import { hex } from '../../../core/numbers';
import type { WatchHit, Watchpoint } from '../../machine';
import type { Aside } from '../execution/halt';
import { levelsAt, type Program } from '../program/program';

function covers({ space, address, length, access }: Watchpoint, hit: WatchHit): boolean {
  const isInside = space === hit.watchpoint.space && hit.address >= address && hit.address < address + length;
  return isInside && (access === hit.access || access === 'readWrite');
}

/** Of each agent, the first access that a watchpoint covers, but for a later write there, whose value is what stays. */
export function hitsOn(watchpoint: Watchpoint, hits: readonly WatchHit[]): WatchHit[] {
  const byAgent = new Map<string, WatchHit>();
  for (const hit of hits.filter((each) => covers(watchpoint, each))) {
    const key = JSON.stringify(hit.agent);
    const first = byAgent.get(key);
    if (!first || (hit.access === 'write' && hit.address === first.address)) byAgent.set(key, hit);
  }
  return [...byAgent.values()];
}

function lineAt(program: Program, address: number): string {
  const level = levelsAt(program, address)?.at(-1);
  return level ? program.sources.describe(level) : `the instruction at ${hex(address, 4)}`;
}

function culprit(program: Program, { agent, pc }: WatchHit): string {
  if (!agent) return lineAt(program, pc);
  if (agent.kind === 'interrupt-entry') return 'the entry to an interrupt';
  if (agent.kind === 'routine') return `the routine ${agent.name}`;
  return agent.kind === 'command' ? `the command ${agent.name}` : agent.name;
}

function describe(program: Program, hit: WatchHit): string {
  const { watchpoint, access, address, value } = hit;
  const place =
    watchpoint.space === 'data' && address < 32
      ? `R${address}`
      : `${watchpoint.space === 'eeprom' ? 'EEPROM' : 'SRAM'} ${hex(address, 4)}`;
  return `${hex(value)} was ${access === 'read' ? 'read from' : 'written to'} ${place} by ${culprit(program, hit)}`;
}

export function describeHits(program: Program, hits: readonly WatchHit[]): string {
  return hits.map((hit) => describe(program, hit)).join('; ');
}

/** Nothing for an access by an instruction, or by a routine that one has called. */
export function asideOf({ agent }: WatchHit): Aside | undefined {
  return agent && agent.kind !== 'interrupt-entry' && agent.kind !== 'routine' ? { agent, isDone: true } : undefined;
}
