import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type * as vscode from 'vscode';
import { type Chip, CHIPS } from '../../../core/avr/chips';
import { ioOf } from '../../../core/avr/io';
import { messageOf, UserError } from '../../../core/errors';
import { hex } from '../../../core/numbers';
import type { MemoryName, MemorySymbol } from '../../../debugger/adapter/protocol';
import type { Choices, Compared, FromPage, Place, PlacedRegion, ToPage, Watched } from '../../webviews/messages';
import { MEMORIES } from '../../webviews/messages';
import type { DebugRun } from '../debug-run';
import { Baseline } from './baseline';
import { extentOf, placeOf } from './memories';

/** A step ends sooner than this, so the views never flash "Running" for one. */
const POLL_MS = 100;
const FIRST_CHOICES: Choices = { view: 'board', memory: 'sram', regions: [], watches: [] };

interface Pages {
  isVisible(): boolean;
  post(message: ToPage): void;
}

/** Keeps the pages up to date with one load of one program, and carries out what the user does there. */
export class ViewFeed implements vscode.Disposable {
  private readonly listeners: vscode.Disposable[];
  private readonly chip: Chip;
  private readonly baselines = new Map<string, Baseline<unknown>>();
  private readonly posted = new Map<string, ToPage>();
  private choices: Choices;
  /** Undefined until they are read, and again after Apply Changes. */
  private symbols?: MemorySymbol[];
  private hasNewCircuit = false;
  private sampledEpoch = -1;
  private timer?: NodeJS.Timeout;
  private work = Promise.resolve();
  private isRefreshQueued = false;
  private isDisposed = false;

  constructor(
    readonly run: DebugRun,
    private readonly loaded: NonNullable<DebugRun['loaded']>,
    private readonly store: vscode.Memento,
    private readonly pages: Pages,
  ) {
    this.chip = CHIPS[loaded.mcu];
    this.choices = { ...FIRST_CHOICES, ...store.get<Choices>(this.storeKey) };
    this.listeners = [
      run.on('changed', () => this.changed()),
      run.on('mirtos/circuitChanged', () => {
        this.hasNewCircuit = true;
        this.refresh();
      }),
      run.on('watched', (expression) => this.adopt(expression)),
      run.on('mirtos/applied', () => {
        this.symbols = undefined;
        this.refresh();
      }),
    ];
    this.post({ type: 'choices', choices: this.choices });
    this.refresh();
  }

  /** All that a page which has just opened needs to hear. */
  get latest(): ToPage[] {
    return [...this.posted.values()];
  }

  /** `answer` goes to the page that asked. */
  async receive(message: FromPage, answer: (message: ToPage) => void): Promise<void> {
    try {
      if (message.type === 'choose') return this.choose(message.choices);
      if (message.type !== 'find' && message.type !== 'set' && message.type !== 'input') return;
      if (this.run.state === 'ended' && message.type !== 'find')
        throw new UserError('The run has ended. Press F5 to start it again.');
      if (message.type === 'input') await this.run.request(message.request, message.args);
      else if (message.type === 'find')
        answer({ type: 'goTo', place: await this.find(message.expression, message.memory) });
      else await this.run.request('setExpression', { expression: message.expression, value: message.value });
    } catch (error) {
      answer({ type: 'failed', message: messageOf(error) });
    }
  }

  /** Samples are taken one at a time, so a slow adapter is never buried in requests. */
  refresh(): void {
    if (this.isRefreshQueued) return;
    this.isRefreshQueued = true;
    this.work = this.work.then(async () => {
      this.isRefreshQueued = false;
      if (this.isDisposed) return;
      const isShowing = this.pages.isVisible();
      try {
        if (isShowing) await this.sample();
      } catch (error) {
        // A request fails when the run ends under it, which is no news.
        if (this.run.state !== 'ended') this.pages.post({ type: 'failed', message: messageOf(error) });
        // The pages may still hold an earlier run.
        else this.post(this.posted.has('registers') ? { type: 'state', state: 'ended' } : { type: 'blank' }, 'state');
      }
      if (this.run.state === 'running' && isShowing) this.refreshSoon();
    });
  }

  dispose(): void {
    this.isDisposed = true;
    clearTimeout(this.timer);
    for (const listener of this.listeners) listener.dispose();
  }

  private get storeKey(): string {
    return `views:${this.loaded.program}`;
  }

  private choose(change: Partial<Choices>): void {
    this.choices = { ...this.choices, ...change };
    this.posted.set('choices', { type: 'choices', choices: this.choices });
    void this.store.update(this.storeKey, this.choices);
    this.refresh();
  }

  /** VS Code evaluates its own watches only at a stop, which is the only time that an extension can learn of them. */
  private adopt(expression: string): void {
    if (this.choices.watches.includes(expression)) return;
    this.choose({ watches: [...this.choices.watches, expression] });
    this.pages.post({ type: 'choices', choices: this.choices });
  }

  private changed(): void {
    if (this.run.state === 'running') return this.refreshSoon();
    clearTimeout(this.timer);
    this.timer = undefined;
    this.refresh();
  }

  private refreshSoon(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.refresh();
    }, POLL_MS);
  }

  private async introduce(): Promise<void> {
    const { symbols, values, starts } = await this.run.request('mirtos/symbols', {});
    const { program, mcu, bare } = this.loaded;
    const { sramStart: sram } = this.chip;
    this.symbols = symbols;
    this.post({
      type: 'loaded',
      program: path.basename(program),
      mcu,
      bare,
      symbols,
      values,
      starts: { sram, eeprom: 0, flash: starts.flash ?? 0 },
    });
  }

  private async sample(): Promise<void> {
    if (!this.symbols) await this.introduce();
    const { epoch, state } = this.run;
    // Going back, or forwards again, can bring another circuit too.
    if (this.hasNewCircuit || epoch !== this.sampledEpoch) {
      [this.hasNewCircuit, this.sampledEpoch] = [false, epoch];
      this.post({ type: 'circuit', diagram: (await this.run.request('mirtos/circuit', {})).diagram });
    }
    const [board, { text }, regions, watches, memories] = await Promise.all([
      this.run.request('mirtos/board', {}),
      this.run.request('mirtos/dumpRegs', {}),
      Promise.all(this.choices.regions.map((region) => this.place(region))),
      Promise.all(this.choices.watches.map((expression) => this.watch(expression))),
      Promise.all(MEMORIES.map((memory) => this.read(memory))),
    ]);
    if (this.run.epoch !== epoch) return;
    const compare = <T>(name: string, now: T): Compared<T> => {
      const baseline = (this.baselines.get(name) ?? new Baseline()) as Baseline<T>;
      this.baselines.set(name, baseline);
      const before = state === 'running' ? baseline.whileRunning(performance.now(), now) : baseline.atStop(epoch, now);
      return { now, before };
    };
    const { pc, pcLabel, cycles, seconds, sreg, replayUntil } = board;
    this.post({ type: 'state', state });
    this.post({
      type: 'registers',
      text: compare('registers', text),
      status: compare('status', { pc, pcLabel, cycles, seconds, sreg, replayUntil }),
    });
    this.post({ type: 'board', board });
    MEMORIES.forEach((memory, index) =>
      this.post({ type: 'memory', memory, bytes: memories[index] && compare(memory, memories[index]) }, memory),
    );
    this.post({ type: 'regions', regions });
    this.post({
      type: 'watches',
      watches: watches.map((each): Watched =>
        'value' in each ? { ...each, value: compare(`=${each.expression}`, each.value.now) } : each,
      ),
    });
  }

  /** FLASH is big, so it is read only while it is in sight. */
  private async read(memory: MemoryName): Promise<Uint8Array | undefined> {
    const isInSight = [this.choices, ...this.choices.regions].some((each) => each.memory === memory);
    if (memory === 'flash' && !isInSight) return undefined;
    const { base, size } = extentOf(memory, this.chip);
    const answer = await this.run.request('readMemory', { memoryReference: hex(base), count: size });
    // VS Code would send a Buffer as JSON.
    return new Uint8Array(Buffer.from(answer?.data ?? '', 'base64'));
  }

  private async find(expression: string, shown: MemoryName): Promise<Place> {
    const symbol = this.symbols?.find(({ name }) => name === expression);
    if (symbol) return symbol;
    const register = ioOf(this.chip.mcu).registers.find(({ name }) => name === expression);
    if (register) return { memory: 'sram', address: register.address };
    const evaluate = async (text: string): Promise<string> => (await this.run.evaluate(text)).result;
    // The sum makes a variable's name stand for its address. An error is better told of what the user wrote.
    const value = await evaluate(`(${expression}) + 0`).catch(() => evaluate(expression).then(() => ''));
    return placeOf(parseInt(value), shown, this.chip);
  }

  private place(region: Choices['regions'][number]): Promise<PlacedRegion> {
    return this.find(region.start, region.memory).then(
      (place) => ({ ...region, place }),
      (error) => ({ ...region, problem: messageOf(error) }),
    );
  }

  private watch(expression: string): Promise<Watched> {
    return this.run.evaluate(expression).then(
      ({ result, presentationHint }) => ({
        expression,
        value: { now: result, before: result },
        isEditable: !presentationHint?.attributes?.includes('readOnly'),
      }),
      (error) => ({ expression, problem: messageOf(error) }),
    );
  }

  /** Sends only what is news. */
  private post(message: ToPage, key: string = message.type): void {
    if (this.isDisposed || isDeepStrictEqual(message, this.posted.get(key))) return;
    this.posted.set(key, message);
    this.pages.post(message);
  }
}
