import type { DebugProtocol } from '@vscode/debugprotocol';
import type { CustomEvents } from './protocol';

interface Events extends CustomEvents {
  initialized: undefined;
  terminated: undefined;
  stopped: DebugProtocol.StoppedEvent['body'];
  continued: DebugProtocol.ContinuedEvent['body'];
  exited: DebugProtocol.ExitedEvent['body'];
  output: DebugProtocol.OutputEvent['body'];
  breakpoint: DebugProtocol.BreakpointEvent['body'];
  invalidated: DebugProtocol.InvalidatedEvent['body'];
  memory: DebugProtocol.MemoryEvent['body'];
}

/** The chip is the one thread. */
export const THREAD_ID = 1;

/** The editor at the other end: how it counts, what it understands, and the way to tell it things. */
export class Client {
  /** The numbers of the first line and column. Inside the adapter, both count from 0. */
  firstLine = 1;
  firstColumn = 1;
  takesInvalidatedEvents = false;
  takesMemoryEvents = false;

  constructor(private readonly deliver: (event: string, body: unknown) => void) {}

  send<Name extends keyof Events>(event: Name, body: Events[Name]): void {
    this.deliver(event, body);
  }

  /** A place in the client's numbers, as the `mirtos/` events give it. Undefined unless it is in a file. */
  filePlaceOf(
    place: Pick<DebugProtocol.StackFrame, 'source' | 'line' | 'column'> | undefined,
  ): CustomEvents['mirtos/faulted']['place'] {
    if (place?.source?.path === undefined) return undefined;
    const { line, column } = place;
    return { path: place.source.path, line: line - this.firstLine + 1, column: column - this.firstColumn + 1 };
  }

  /** One line in the Debug Console. */
  say(line: string, details: Partial<Events['output']> = {}): void {
    this.send('output', { category: 'console', output: `${line}\n`, ...details });
  }
}
