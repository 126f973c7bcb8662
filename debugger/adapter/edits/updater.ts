import { isDeepStrictEqual } from 'node:util';
import { UserError } from '../../../core/errors';
import { type LoadedEmulator, type Obstacle, prepareUpdate, type ProgramUpdate } from '../../load';
import type { Client } from '../dap-client';
import { errors } from '../errors';
import { type Program, reportingErrors } from '../program/program';
import type { AppliedChanges } from '../protocol';

const CARRIED = 'has taken its value along, though not any pointer to it';

interface Host {
  program(): Program;
  /** False if the chip has the same program as before. */
  install(update: ProgramUpdate): boolean;
  tell(message: string): void;
}

/** What the new build expects of memories that Apply Changes leaves alone. */
function caveats(old: LoadedEmulator, next: LoadedEmulator): string[] {
  const moved = [...(old.assembly?.symbols.values() ?? [])].find(({ name, kind, memory, value }) => {
    const now = next.assembly?.symbols.get(name);
    return kind === 'label' && memory !== 'flash' && now !== undefined && now.value !== value;
  });
  const sameEeprom = isDeepStrictEqual(old.assembly?.eeprom, next.assembly?.eeprom);
  return [
    ...(moved
      ? [`${moved.name} has moved, and ${moved.memory === 'sram' ? CARRIED : 'its value has stayed behind'}.`]
      : []),
    ...(sameEeprom ? [] : ['The new values in .eeprom need a restart.']),
  ];
}

function reasonToWait({ labels, emulator }: Program, obstacle: Obstacle): string {
  if (obstacle.kind === 'pointer') {
    const { holder, label } = obstacle;
    return `${holder} seems to point into ${label}, which moves. The changes go in once it no longer does, or at a restart.`;
  }
  const until = !emulator.bare && obstacle.depth === 1 ? 'returned to MIRTOS' : 'returned';
  return `The chip is at ${labels.locate(obstacle.address)}, and relies on code that changes. The changes go in once it has run on and ${until}.`;
}

/** Apply Changes: builds the program again, and holds the build until nothing under way relies on the old one. */
export class Updater {
  private waiting: ProgramUpdate | undefined;
  /** The user has been told that a pointer holds the waiting build up. */
  private toldOfPointer = false;

  constructor(
    private readonly client: Client,
    private readonly host: Host,
  ) {}

  /** If it throws, nothing has changed, and an earlier build that is waiting still waits. */
  request(): AppliedChanges {
    const program = this.host.program();
    const update = reportingErrors(this.client, () => prepareUpdate(program));
    const obstacle = update.obstacle();
    if (!obstacle) return this.apply(update);
    if (obstacle.depth === 0) throw errors.needsRestart(program.labels.locate(obstacle.address));
    this.waiting = update;
    return { outcome: 'waiting', message: this.explain(obstacle) };
  }

  /** Gives the call depth that the chip must get below, or 0 if no return is waited for. */
  applyIfSafe(): number {
    if (!this.waiting) return 0;
    const obstacle = this.waiting.obstacle();
    if (obstacle?.kind === 'pointer' && !this.toldOfPointer) this.explain(obstacle);
    if (obstacle) return obstacle.depth ?? 0;
    try {
      this.apply(this.waiting);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.host.tell(`The changes were not applied. ${error.message}`);
    }
    return 0;
  }

  private explain(obstacle: Obstacle): string {
    const message = reasonToWait(this.host.program(), obstacle);
    this.toldOfPointer = obstacle.kind === 'pointer';
    this.host.tell(message);
    return message;
  }

  private apply(update: ProgramUpdate): AppliedChanges {
    this.waiting = undefined;
    const old = this.host.program();
    const known = old.emulator.surprises;
    const differs = this.host.install(update);
    const warnings = [
      ...old.emulator.surprises.filter((each) => !known.includes(each)),
      ...caveats(old, update.loaded),
    ];
    const count = update.changedBytes;
    const outcome = differs
      ? `Applied the changes: ${count} ${count === 1 ? 'byte' : 'bytes'} of FLASH changed.`
      : 'The code is the same as before.';
    const message = [outcome, ...warnings].join(' ');
    if (differs || warnings.length > 0) this.host.tell(message);
    this.client.send('mirtos/applied', { message });
    return { outcome: differs ? 'applied' : 'unchanged', message };
  }
}
