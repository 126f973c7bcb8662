import { messageOf } from '../../../core/errors';
import type { Emulator } from '../../system';
import type { Breakpoints } from '../breakpoints/breakpoints';
import { errors } from '../errors';
import type { Program } from '../program/program';
import { backBefore, backOneInstruction, backOneLine, reverseContinue, StepTrail } from './backward';
import { runForward, type Track } from './forward';
import { type Activity, type Halt, isPoised } from './halt';
import { History } from './history';
import { Pace, type Purpose } from './pace';
import { ReplayNotices } from './replay-notices';
import { Scheduler } from './scheduler';
import { canStepOut, forever, type Plan, stepInstruction, stepLine, stepOut, toEntry, type Viewpoint } from './steps';

interface ControllerEvents extends Pick<Track, 'betweenPieces'> {
  afterSlice(): void;
  halted(halt: Halt): void;
  tell(message: string): void;
}

/** Runs the emulator forwards and backwards. */
export class Controller {
  readonly history: History;
  /** Why the emulator is stopped. Undefined before the start and while it runs. */
  halt: Halt | undefined;
  private readonly emulator: Emulator;
  private readonly replayNotices: ReplayNotices;
  private readonly trail = new StepTrail();
  private readonly pace: Pace;
  private readonly scheduler: Scheduler;
  /** The breakpoints of this moment have been dealt with, so they do not stop a run that starts at it. */
  private visited = -1;

  constructor(
    /** Apply Changes replaces it, even in the middle of a step. */
    private readonly program: () => Program,
    private readonly breakpoints: Breakpoints,
    private readonly events: ControllerEvents,
  ) {
    const { emulator, launch } = program();
    this.emulator = emulator;
    this.history = new History(emulator);
    this.replayNotices = new ReplayNotices(emulator, this.history, events.tell);
    this.pace = new Pace(emulator, launch.speed);
    this.scheduler = new Scheduler({
      afterSlice: events.afterSlice,
      halted: (halt) => this.stopAt(halt),
      failed: (error) => this.stopAt({ reason: 'exception', description: errors.internal(messageOf(error)).message }),
    });
  }

  start(stopOnEntry: boolean): void {
    const hurry = stopOnEntry || this.breakpoints.anyBound;
    this.forward(stopOnEntry ? toEntry(this.viewpoint()) : forever(), hurry ? 'first stop' : 'continue');
  }

  resume(): void {
    if (this.scheduler.running) return;
    this.requireHalt();
    this.trail.clear();
    this.replayNotices.continuing();
    this.forward(forever(), 'continue');
  }

  step(kind: 'in' | 'over' | 'out', byInstruction: boolean): void {
    this.requireHalt();
    const view = this.viewpoint();
    if (kind === 'out' && !canStepOut(view)) throw errors.noCaller();
    this.trail.add({
      snapshot: this.emulator.snapshot(),
      level: view.level,
      aside: view.aside,
      byInstruction: byInstruction && kind === 'in',
    });
    const plan = kind === 'out' ? stepOut(view) : (byInstruction ? stepInstruction : stepLine)(view, kind === 'over');
    this.forward(plan, 'step');
  }

  stepBack(byInstruction: boolean): void {
    const { aside } = this.requireHalt();
    const { emulator, history } = this;
    const last = this.trail.take(byInstruction);
    // A step into a macro runs nothing, and what was set since then must stay.
    const undone = last && (last.snapshot.cycles === emulator.cycles || history.returnTo(last.snapshot));
    if (undone) return this.arriveFromElsewhere({ reason: 'step', level: last.level, aside: last.aside });
    if (aside?.isDone) return this.arriveFromElsewhere(backBefore(aside, emulator, history));
    if (byInstruction) return this.arriveFromElsewhere(backOneInstruction(emulator, history));
    this.backward(backOneLine(emulator, history, this.program().lines));
  }

  reverseContinue(): void {
    this.requireHalt();
    this.trail.clear();
    this.backward(reverseContinue(this.emulator, this.history, this.breakpoints, this.program().lines));
  }

  pause(): void {
    if (!this.scheduler.running) return;
    this.scheduler.stop();
    this.stopAt({ reason: 'pause' });
  }

  /** Reports a stop that no forward run led to, so that its breakpoints neither count nor log. */
  arriveFromElsewhere(halt: Halt): void {
    this.visited = this.emulator.cycles;
    this.stopAt(halt);
  }

  /** Logs a change from outside that `apply` has just made. */
  record(apply: () => void): void {
    this.replayNotices.changing();
    this.history.record(apply);
  }

  forgetThePast(): void {
    this.history.restart();
    this.trail.clear();
  }

  requireHalt(): Halt {
    if (!this.halt) throw errors.running();
    return this.halt;
  }

  dispose(): void {
    this.scheduler.stop();
  }

  private viewpoint(): Viewpoint {
    return { emulator: this.emulator, program: this.program, level: this.halt?.level, aside: this.halt?.aside };
  }

  private forward(plan: Plan, purpose: Purpose): void {
    const { emulator, breakpoints } = this;
    const track: Track = {
      allowedCycle: this.pace.allowedCycle,
      betweenPieces: this.events.betweenPieces,
      setWaypoints: (waypoints) => breakpoints.setWaypoints(waypoints),
      judge: (stop) => {
        this.replayNotices.wentForward();
        if (stop.kind === 'breakpoint') {
          if (this.visited === emulator.cycles) return undefined;
          this.visited = emulator.cycles;
        }
        return breakpoints.judge(stop);
      },
    };
    breakpoints.forgetHitsAfter(emulator.cycles);
    this.pace.begin(purpose);
    this.halt = undefined;
    this.scheduler.start(runForward(plan, emulator, this.history, track));
  }

  private backward(activity: Activity): void {
    this.halt = undefined;
    this.visited = Infinity;
    this.scheduler.start(activity);
  }

  private stopAt(halt: Halt): void {
    const { emulator } = this;
    // A run that stops for another reason has not looked at the breakpoints of the instruction that it stops on.
    const hasArrived = isPoised(emulator) && !halt.aside;
    if (emulator.cycles > this.visited && hasArrived) this.breakpoints.judge({ kind: 'breakpoint' });
    this.visited = hasArrived ? emulator.cycles : -1;
    this.halt = halt;
    this.events.halted(halt);
  }
}
