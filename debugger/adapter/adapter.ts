import type { FileSource } from '../../core/assembler';
import { loadEmulator } from '../load';
import { Arguments } from './arguments';
import { Breakpoints } from './breakpoints/breakpoints';
import type { Client } from './dap-client';
import { Debuggee } from './debuggee';
import { Documents } from './edits/documents';
import { errors } from './errors';
import { loadOptionsOf, misspeltAttributes, readLaunch } from './launch-attributes';
import { programOf, reportingErrors } from './program/program';

/** How long `initialized` waits for `launch`. Some clients send that only after the event. */
const LAUNCH_GRACE_MS = 100;

/** The state of a debug session: what outlives a restart, and the present run. */
export class Adapter {
  readonly breakpoints: Breakpoints;
  readonly documents: Documents;
  private current: Debuggee | undefined;
  private lastLaunch: Arguments | undefined;
  private configured = false;
  private awaitingLaunch: NodeJS.Timeout | undefined;

  constructor(
    readonly client: Client,
    files: FileSource,
    private readonly onClosed: () => void,
  ) {
    this.documents = new Documents(files);
    this.breakpoints = new Breakpoints(client, (line) => this.debuggee.output.note(line));
  }

  get debuggee(): Debuggee {
    if (!this.current) throw errors.notLaunched();
    return this.current;
  }

  get chipName(): string {
    return this.current?.emulator.machine.chip.name ?? 'AVR';
  }

  /** Asks for breakpoints once the program is assembled, so that each is answered with its real place. */
  initialize(): void {
    this.awaitingLaunch ??= setTimeout(() => this.askForConfiguration(), LAUNCH_GRACE_MS);
  }

  launch(args: Arguments): void {
    if (this.current) throw errors.alreadyLaunched();
    this.load(args);
    this.askForConfiguration();
  }

  /** If the new build fails, the old run goes on. */
  restart(args: Arguments | undefined): void {
    if (!this.lastLaunch) throw errors.notLaunched();
    // A circuit that was added in mid-run stays.
    this.load(new Arguments({ circuit: this.current?.circuitFile.path, ...(args ?? this.lastLaunch).values }));
  }

  finishConfiguration(): void {
    if (this.configured) return;
    this.configured = true;
    this.start();
  }

  /** Called before line numbers are read, since the client may have saved a file. */
  lookAtFiles(): void {
    if (this.current) this.current.lookAtFiles();
    else this.documents.refresh();
  }

  endRun(): void {
    this.current?.dispose();
    this.current = undefined;
    this.breakpoints.detach();
  }

  /** Ends the run, but goes on answering questions about its last state. */
  keepLastState(): void {
    if (!this.current) return this.close();
    this.current.dispose();
  }

  close(): void {
    clearTimeout(this.awaitingLaunch);
    this.endRun();
    this.onClosed();
  }

  private askForConfiguration(): void {
    if (!this.awaitingLaunch) return;
    clearTimeout(this.awaitingLaunch);
    this.awaitingLaunch = undefined;
    this.client.send('initialized', undefined);
  }

  private load(args: Arguments): void {
    const { client, breakpoints, documents } = this;
    const launch = readLaunch(args);
    for (const warning of misspeltAttributes(args, launch)) client.say(warning, { category: 'important' });
    const loaded = reportingErrors(client, () => loadEmulator(loadOptionsOf(launch, documents.files)));
    for (const line of launch.commands) loaded.emulator.typeLine(line);
    documents.refresh();
    const program = programOf(loaded, launch, documents, client);
    this.endRun();
    this.current = new Debuggee(program, this);
    this.lastLaunch = args;

    const { bare, machine } = program.emulator;
    const { extension, eachMain, call, tasks, commands } = launch;
    const chip = { mcu: machine.chip.mcu, clockHz: machine.clockHz };
    client.send('mirtos/loaded', {
      program: launch.program,
      ...chip,
      bare,
      extension,
      eachMain,
      call,
      tasks,
      commands,
    });
    breakpoints.attach(program);
    if (this.configured) this.start();
  }

  private start(): void {
    const launch = this.current?.program.launch;
    this.current?.controller.start(!!launch?.stopOnEntry && !launch.noDebug);
  }
}
