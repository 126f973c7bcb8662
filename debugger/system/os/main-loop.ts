import { uVarsBytes } from '../../../core/mirtos';
import type { Hook } from '../types';
import { nextSecondAt } from './clock';
import { finishCommand, handleCommand, startCommand } from './dispatch';
import { enterHook, isCallable, useScratchRegisters } from './hooks';
import { printPrompt, readInput } from './line-editor';
import { continueDump } from './memory-dump';
import { type Os, X, ZERO_FLAG } from './os';
import { loadScriptLine, scriptPending } from './scripts';
import { receivedBytes, send } from './serial';
import { surprisesOf } from './surprises';
import { enterDueTask } from './tasks';

/** What one pass of the main loop takes, besides user code. A board's figure is unknown. */
export const PASS_CYCLES = 1600;

/** The next typed line waits this long for a script to end, or for tasks to stop printing, since some never do. */
const GRACE_MS = 2000;

export function refreshSystemRegisters(os: Os): void {
  const { at, machine } = os;
  os.refresh(at.bFlags_OS, 1, machine.eeprom[at['system options']]);
  os.refresh(15, 1, uVarsBytes(machine.eeprom[at.EEbConfig_uVars]) - uVarsBytes(0));
  machine.setStackLimit(at['uVars.B'] + os.uVarsBytes, 'uVars');
}

export function consoleBusy(os: Os): boolean {
  const { state } = os;
  return state.promptOwed || state.dump !== undefined || receivedBytes(os) > 0;
}

/** The prompt is back, and nothing more is on its way in or out. */
export function promptIsBack(os: Os): boolean {
  const { state, machine } = os;
  if (state.incoming !== '' || state.pendingCall !== undefined || machine.cycles < state.stalledUntil) return false;
  if (consoleBusy(os)) return false;
  if (scriptPending(os)) return machine.cycles >= state.commandEndedAt + GRACE_MS * os.cyclesPerMs;
  return machine.cycles >= Math.min(state.sentAt, state.sendingSince + GRACE_MS * os.cyclesPerMs);
}

export function eachMainAddress(os: Os): number | undefined {
  const pointer = os.bindings.eachMainPointer;
  const address = pointer === undefined ? os.setup.eachMain : os.eepromWord(pointer);
  return address !== undefined && isCallable(os, address) ? address : undefined;
}

function serviceConsole(os: Os): void {
  const { state } = os;
  const { typist } = os.hardware;
  if (state.dump) continueDump(os);
  else if (state.promptOwed) {
    state.promptOwed = false;
    return printPrompt(os);
  }
  if (typist.due && promptIsBack(os)) send(os, typist.take());
  if (readInput(os) || (!state.dump && !state.promptOwed && loadScriptLine(os))) startCommand(os);
}

/** With nothing to do, the passes up to the next thing that can happen are left out. Input brings them back. */
function endPass(os: Os, again: boolean): void {
  const { state, machine } = os;
  const { typist } = os.hardware;
  state.nextPass = machine.cycles + PASS_CYCLES;
  if (again || consoleBusy(os) || machine.cycles < state.sentAt) return;
  if (typist.due || state.scriptHeldSecond !== state.second) return;
  const nextEvent = os.setup.tasks?.length ? state.nextTick : nextSecondAt(os);
  state.nextPass = Math.max(state.nextPass, Math.min(nextEvent, typist.waiting ? typist.state.heldUntil : Infinity));
}

function serviceUserCode(os: Os): void {
  if (enterDueTask(os)) return;
  const eachMain = eachMainAddress(os);
  if (eachMain === undefined) return endPass(os, false);
  useScratchRegisters(os);
  enterHook(os, 'each-main', eachMain);
}

/** A pass serves the console, then the Task List, then EachMain. Each hook breaks it off until it returns. */
export function startPass(os: Os): void {
  const { state } = os;
  state.nextTask = 0;
  if (state.servicedSecond !== state.second) {
    if (state.servicedSecond < 0) for (const surprise of surprisesOf(os)) os.notice(surprise);
    state.servicedSecond = state.second;
    refreshSystemRegisters(os);
  }
  if (state.pendingCall === undefined) serviceConsole(os);
  else {
    useScratchRegisters(os);
    os.set(X, 2, 0);
    enterHook(os, 'call', state.pendingCall);
    state.pendingCall = undefined;
  }
  if (state.hook === undefined) serviceUserCode(os);
}

/** Goes on with the pass that `hook` broke off. */
export function resumePass(os: Os, hook: Hook): void {
  if (hook === 'each-main') return endPass(os, true);
  if (hook === 'extension' && os.machine.sreg & ZERO_FLAG) handleCommand(os);
  else if (hook !== 'task') finishCommand(os);
  if (os.state.hook === undefined) serviceUserCode(os);
}
