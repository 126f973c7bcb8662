import { UserError } from '../../../core/errors';
import { counted } from '../../../core/numbers';
import { hasElapsed } from '../routines/time';
import type { MemoryRange } from '../types';
import { enterHook, isCallable, useScratchRegisters } from './hooks';
import type { Os } from './os';

const TASK_BYTES = 8;
const [INTERVAL, LAST_RUN, ROUTINE] = [0, 2, 4];

/** Where a board keeps its Task List in uVars is unknown. Ours is at the end, away from the indices used first. */
export function layOutTasks(os: Os): void {
  const { tasks = [] } = os.setup;
  const room = Math.floor(os.uVarsBytes / TASK_BYTES);
  if (tasks.length > room) throw new UserError(`uVars has room for ${counted(room, 'task')}, not ${tasks.length}.`);
  os.state.taskList = os.at['uVars.B'] + os.uVarsBytes - tasks.length * TASK_BYTES;
  tasks.forEach(({ address, intervalMs }, index) => {
    const task = os.state.taskList + index * TASK_BYTES;
    os.set(task + INTERVAL, 2, intervalMs);
    os.set(task + ROUTINE, 2, address);
  });
}

export function taskListRange({ setup, state }: Os): MemoryRange {
  return { space: 'sram', address: state.taskList, size: (setup.tasks?.length ?? 0) * TASK_BYTES };
}

/** The SRAM address of each task's pointer to its routine. */
export function taskRoutineWords({ setup, state }: Os): number[] {
  return (setup.tasks ?? []).map((_, index) => state.taskList + index * TASK_BYTES + ROUTINE);
}

export function hasCallableTask(os: Os): boolean {
  return taskRoutineWords(os).some((word) => isCallable(os, os.get(word, 2)));
}

/** Enters the next task of this pass that is due, and tells whether there was one. */
export function enterDueTask(os: Os): boolean {
  const { state, setup } = os;
  while (state.nextTask < (setup.tasks?.length ?? 0)) {
    const task = state.taskList + state.nextTask++ * TASK_BYTES;
    const now = os.get(os.at.ulT0_Millis, 2);
    const address = os.get(task + ROUTINE, 2);
    if (!hasElapsed(os.get(task + LAST_RUN, 2), os.get(task + INTERVAL, 2), now) || !isCallable(os, address)) continue;
    os.store(task + LAST_RUN, 2, now);
    useScratchRegisters(os);
    enterHook(os, 'task', address);
    return true;
  }
  return false;
}
