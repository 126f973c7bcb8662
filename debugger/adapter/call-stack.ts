import type { DebugProtocol } from '@vscode/debugprotocol';
import { ioOf } from '../../core/avr/io';
import { hex } from '../../core/numbers';
import type { EmulatorFrame } from '../system';
import type { Aside, Halt } from './execution/halt';
import type { Level } from './program/lines';
import { levelsAt, type Program } from './program/program';

export type Frame = Omit<DebugProtocol.StackFrame, 'id'>;

/** An editor shows a label by its name alone, and any other frame with no source as "Unknown Source". */
function sourceless(name: string, address?: number): Frame {
  const instructionPointerReference = address === undefined ? undefined : hex(address, 4);
  return { name, line: 0, column: 0, presentationHint: 'label', instructionPointerReference };
}

function expansionName({ within }: Level): string | undefined {
  if (!within) return undefined;
  return within.kind === 'macro' ? `${within.name} (macro)` : `${within.name} (pass ${within.iteration + 1})`;
}

/** Labels are flat, so after a branch or a tail jump the nearest one is not the routine that was called. */
function routineName({ labels, lines }: Program, address: number, call: EmulatorFrame | undefined): string {
  const entry = call && call.kind !== 'interrupt' ? labels.describe(call.target) : undefined;
  const nearest = lines.originAt(address) ? labels.before(address) : labels.at(address);
  if (nearest === undefined) return entry ?? hex(address, 4);
  return entry === undefined || entry === nearest ? nearest : `${nearest} (via ${entry})`;
}

/** The frame of the code at `address`, under one for each macro or repeat block that it is in. */
function framesAt(program: Program, address: number, call: EmulatorFrame | undefined, shown = Infinity): Frame[] {
  const name = routineName(program, address, call);
  const levels = levelsAt(program, address)?.slice(0, shown + 1);
  if (!levels) return [sourceless(name, address)];
  return levels.toReversed().map((level) => ({
    name: expansionName(level) ?? name,
    instructionPointerReference: hex(address, 4),
    ...program.sources.placeOf(level),
  }));
}

export function interruptName({ emulator }: Program, { target }: EmulatorFrame): string {
  const { vectors } = ioOf(emulator.machine.chip.mcu);
  return `${vectors.find(({ address }) => address === target)?.name ?? hex(target, 4)} interrupt`;
}

function innermostFrames(program: Program, halt: Halt, call: EmulatorFrame | undefined): Frame[] {
  const { location, machine } = program.emulator;
  const blamed = halt.fault?.address;
  if (location.kind === 'user') return framesAt(program, blamed ?? machine.pc, call, halt.level);
  const own = location.kind === 'routine' ? sourceless(`${location.name} (MIRTOS)`, machine.pc) : sourceless('MIRTOS');
  if (blamed === undefined || !program.lines.originAt(blamed)) return [own];
  // The fault came to light in MIRTOS, but the line to show is the user's.
  if (call?.callSite === blamed) return [];
  return [...framesAt(program, blamed, call), ...(call ? [] : [own])];
}

function framesOfCalls(program: Program, halt: Halt): Frame[] {
  const calls = program.emulator.callStack();
  return [
    ...innermostFrames(program, halt, calls[0]),
    ...calls.flatMap((call, index): Frame[] => {
      if (call.kind === 'external') return [sourceless(call.caller ?? 'MIRTOS')];
      const caller = framesAt(program, call.callSite, calls[index + 1]);
      if (call.kind === 'call') return caller;
      return [sourceless(interruptName(program, call)), ...caller];
    }),
  ];
}

/** MIRTOS, over the user's code that it has interrupted or was called by. Code that it is only entering is left out. */
function framesOfAside({ emulator }: Program, { agent }: Aside, ofCalls: Frame[]): Frame[] {
  const { machine, location } = emulator;
  const isEntering =
    agent.kind !== 'handler' && machine.callDepth === 1 && machine.callStack()[0].target === machine.pc;
  const part = agent.kind === 'command' ? `${agent.name} (command)` : agent.name;
  return [
    ...[...new Set(['MIRTOS', part])].map((name) => sourceless(name)),
    ...(isEntering ? [] : ofCalls.slice(location.kind === 'system' ? 1 : 0)),
  ];
}

/** Innermost first. */
export function framesOf(program: Program, halt: Halt): Frame[] {
  const { emulator, sources } = program;
  const { aside } = halt;
  const ofCalls = framesOfCalls(program, halt);
  if (!aside && ofCalls.some(({ source }) => source)) return ofCalls;
  const frames = aside ? framesOfAside(program, aside, ofCalls) : ofCalls;
  const excuse = sources.excuse(aside !== undefined || emulator.location.kind !== 'user');
  return frames.with(0, { ...frames[0], ...excuse, presentationHint: undefined });
}
