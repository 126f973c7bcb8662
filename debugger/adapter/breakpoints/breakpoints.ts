import { messageOf } from '../../../core/errors';
import type { WatchHit } from '../../machine';
import { type EmulatorFaultKind, type EmulatorStop, FAULT_TITLES } from '../../system';
import type { Client } from '../dap-client';
import { errors } from '../errors';
import type { Halt, Referee, Waypoints } from '../execution/halt';
import type { Program } from '../program/program';
import { asideOf, hitsOn } from './accesses';
import { Breakpoint, type BreakpointRequest } from './breakpoint';
import { BREAK_FILTER, DEFAULT_STOPS, FAULT_KINDS } from './filters';

interface Candidate {
  readonly breakpoint: Breakpoint;
  readonly level?: number;
}

type Verdict = (breakpoint: Breakpoint) => boolean;

/** Every breakpoint and exception filter of a session. */
export class Breakpoints implements Referee {
  /** A request replaces one group: a file's breakpoints, or all of one other kind. */
  private readonly groups = new Map<string, Breakpoint[]>();
  /** The kinds of fault that stop the run, and BREAK. */
  private filters = new Set(DEFAULT_STOPS);
  private byAddress = new Map<number, Candidate[]>();
  private waypoints: Waypoints | undefined;
  private program: Program | undefined;
  private lastId = 0;

  constructor(
    private readonly client: Client,
    private readonly log: (line: string) => void,
  ) {}

  get anyBound(): boolean {
    return this.all().some(({ bound }) => bound && !bound.trigger.message);
  }

  get ignoredFaults(): EmulatorFaultKind[] {
    const stops = this.program?.launch.noDebug ? new Set(DEFAULT_STOPS) : this.filters;
    return FAULT_KINDS.filter((kind) => !stops.has(kind));
  }

  /** Ties every breakpoint to a new build, and tells the client where each now stands. */
  attach(program: Program): void {
    this.program = program;
    this.waypoints = undefined;
    for (const breakpoint of this.all()) {
      breakpoint.bind(program);
      this.client.send('breakpoint', { reason: 'changed', breakpoint: breakpoint.describe() });
    }
    this.arm();
  }

  /** Ties the breakpoints to the same build after an edit, and tells the client of those that it has changed. */
  followEdits(): void {
    if (!this.program) return;
    for (const breakpoint of this.all()) {
      const before = JSON.stringify(breakpoint.describe());
      breakpoint.bind(this.program);
      const now = breakpoint.describe();
      if (JSON.stringify(now) !== before) this.client.send('breakpoint', { reason: 'changed', breakpoint: now });
    }
    this.arm();
  }

  detach(): void {
    this.program = undefined;
  }

  /** Those that are unchanged keep their ids and hit counts. */
  replace(group: string, requests: readonly BreakpointRequest[]): Breakpoint[] {
    const unclaimed = new Set(this.groups.get(group));
    const breakpoints = requests.map((request) => {
      const breakpoint = new Breakpoint(this.lastId + 1, request);
      if (this.program) breakpoint.bind(this.program);
      for (const old of unclaimed) if (old.matches(request) && unclaimed.delete(old)) return old;
      this.lastId++;
      return breakpoint;
    });
    this.groups.set(group, breakpoints);
    this.arm();
    return breakpoints;
  }

  stopAt(filters: readonly string[]): void {
    this.filters = new Set(filters);
    this.arm();
  }

  setWaypoints(waypoints: Waypoints | undefined): void {
    if (waypoints === this.waypoints) return;
    this.waypoints = waypoints;
    this.markAddresses();
  }

  forgetHitsAfter(cycle: number): void {
    for (const { bound } of this.all()) bound?.trigger.forgetHitsAfter(cycle);
  }

  judge(stop: EmulatorStop): Halt | undefined {
    return this.decide(stop, this.hit);
  }

  recall(stop: EmulatorStop): Halt | undefined {
    return this.decide(stop, this.wasHit);
  }

  private readonly hit: Verdict = ({ bound }) => {
    const { trigger } = bound!;
    try {
      if (!trigger.fires(this.program!.emulator.cycles)) return false;
    } catch (error) {
      this.log(errors.breakpointFailed(messageOf(error)).message);
      return true;
    }
    if (trigger.message) this.log(trigger.message());
    return !trigger.message;
  };

  private readonly wasHit: Verdict = ({ bound }) => {
    try {
      return !bound!.trigger.message && bound!.trigger.fired(this.program!.emulator.cycles);
    } catch {
      return true;
    }
  };

  private decide(stop: EmulatorStop, stops: Verdict): Halt | undefined {
    switch (stop.kind) {
      case 'breakpoint':
        return this.haltFor(this.byAddress.get(this.program!.emulator.machine.pc) ?? [], stops);
      case 'watchpoint':
        return this.haltForAccesses(stop.hits, stops);
      case 'break':
        return this.filters.has(BREAK_FILTER) && !this.program!.launch.noDebug
          ? { reason: 'breakpoint', description: 'Paused after BREAK' }
          : undefined;
      case 'fault':
        return { reason: 'exception', description: FAULT_TITLES[stop.fault.kind], fault: stop.fault };
      case 'halted':
        return { reason: 'exited' };
      default:
        return undefined;
    }
  }

  private haltFor(candidates: readonly Candidate[], stops: Verdict): Halt | undefined {
    const hits = candidates.filter(({ breakpoint }) => stops(breakpoint));
    if (hits.length === 0) return undefined;
    const outermost = Math.min(...hits.map(({ level }) => level ?? Infinity));
    return {
      reason: hits[0].breakpoint.request.reason,
      hitBreakpointIds: hits.map(({ breakpoint }) => breakpoint.id),
      level: outermost < Infinity ? outermost : undefined,
    };
  }

  private haltForAccesses(hits: readonly WatchHit[], stops: Verdict): Halt | undefined {
    const hitsOf = ({ bound }: Breakpoint): WatchHit[] => (bound?.watchpoint ? hitsOn(bound.watchpoint, hits) : []);
    const touched = this.all().filter((breakpoint) => hitsOf(breakpoint).length > 0);
    const halt = this.haltFor(
      touched.map((breakpoint) => ({ breakpoint })),
      stops,
    );
    if (!halt) return undefined;
    const stopping = touched.filter(({ id }) => halt.hitBreakpointIds!.includes(id)).flatMap(hitsOf);
    const accesses = hits.filter((hit) => stopping.includes(hit));
    return { ...halt, accesses, aside: asideOf(accesses[0]) };
  }

  private all(): Breakpoint[] {
    return [...this.groups.values()].flat();
  }

  /** The chip tests each condition in place, which is far cheaper than stopping to ask. */
  private markAddresses(): void {
    const conditions = new Map(this.waypoints);
    for (const [address, candidates] of this.byAddress) {
      for (const { breakpoint } of candidates) {
        const [other, { mayFire }] = [conditions.get(address), breakpoint.bound!.trigger];
        conditions.set(address, other ? () => other() || mayFire() : mayFire);
      }
    }
    this.program?.emulator.machine.setBreakpoints(conditions.keys(), conditions);
  }

  private arm(): void {
    if (!this.program) return;
    const { emulator, launch } = this.program;
    const active = launch.noDebug ? [] : this.all();
    this.byAddress = new Map();
    for (const breakpoint of active) {
      for (const { address, level } of breakpoint.bound?.sites ?? []) {
        this.byAddress.set(address, [...(this.byAddress.get(address) ?? []), { breakpoint, level }]);
      }
    }
    this.markAddresses();
    emulator.machine.setWatchpoints(active.flatMap(({ bound }) => bound?.watchpoint ?? []));
    if (!launch.noDebug) for (const kind of FAULT_KINDS) emulator.enableFault(kind, this.filters.has(kind));
  }
}
