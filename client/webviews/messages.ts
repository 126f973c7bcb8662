// What the extension and its two pages, DumpRegs and the views, say to each other.
import type { Mcu } from '../../core/avr/chips';
import type { BoardState, CustomRequests, MemoryName, MemorySymbol, NamedValue } from '../../debugger/adapter/protocol';
import type { Diagram } from '../../debugger/circuit/types';

export const MEMORIES: readonly MemoryName[] = ['sram', 'eeprom', 'flash'];

export type ViewName = 'board' | 'memory' | 'watch';
export type RunState = 'running' | 'paused' | 'ended';

/** A value, and the earlier one against which its changes are marked. */
export interface Compared<T> {
  now: T;
  before: T;
}

export interface Place {
  memory: MemoryName;
  address: number;
}

/** A pinned stretch of memory. Its start is an expression, so it can follow a pointer or a label. */
export interface Region {
  start: string;
  /** The memory that a plain address is in. */
  memory: MemoryName;
  length: number;
}

/** What the user has set up in the views. It is kept with the workspace, for each program. */
export interface Choices {
  view: ViewName;
  memory: MemoryName;
  regions: Region[];
  watches: string[];
}

export type PlacedRegion = Region & ({ place: Place } | { problem: string });
export type Watched = { expression: string } & ({ value: Compared<string>; isEditable: boolean } | { problem: string });
export type Status = Pick<BoardState, 'pc' | 'pcLabel' | 'cycles' | 'seconds' | 'sreg' | 'replayUntil'>;

export interface Loaded {
  program: string;
  mcu: Mcu;
  bare: boolean;
  symbols: MemorySymbol[];
  values: NamedValue[];
  /** Where the memory view opens. */
  starts: Record<MemoryName, number>;
}

export type ToPage =
  | ({ type: 'loaded' } & Loaded)
  | { type: 'choices'; choices: Choices }
  | { type: 'state'; state: RunState }
  /** The run has ended, and nothing of it could be read. */
  | { type: 'blank' }
  | { type: 'registers'; text: Compared<string>; status: Compared<Status> }
  | { type: 'board'; board: BoardState }
  | { type: 'circuit'; diagram?: Diagram }
  /** With no bytes, that memory is not being read. */
  | { type: 'memory'; memory: MemoryName; bytes?: Compared<Uint8Array> }
  | { type: 'regions'; regions: PlacedRegion[] }
  | { type: 'watches'; watches: Watched[] }
  /** The names of the function breakpoints, among which are those on data. */
  | { type: 'breakpoints'; names: string[] }
  | { type: 'reveal'; view?: ViewName }
  | { type: 'goTo'; place: Place }
  | { type: 'failed'; message: string };

type Input = 'mirtos/setPin' | 'mirtos/setAnalog' | 'mirtos/setPart';

/** In pixels. A page that scrolls has no `neededHeight`. */
export interface PageSize {
  width: number;
  neededHeight?: number;
}

export type FromPage =
  | { type: 'ready' }
  | { type: 'resized'; size: PageSize }
  | { type: 'addPart' }
  | { type: 'copy'; text: string }
  | { type: 'choose'; choices: Partial<Choices> }
  | { type: 'find'; expression: string; memory: MemoryName }
  | { type: 'set'; expression: string; value: string }
  | { type: 'toggleBreakpoint'; name: string }
  | { [Name in Input]: { type: 'input'; request: Name; args: CustomRequests[Name]['args'] } }[Input];
