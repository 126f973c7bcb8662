import type { Emulator } from '../../system';
import type { History } from './history';

const time = (seconds: number): string => `${seconds.toFixed(6)} s`;

/** A replay prints nothing, so the console is told when one starts, and how it ends. */
export class ReplayNotices {
  private isAnnounced = false;

  constructor(
    private readonly emulator: Emulator,
    private readonly history: History,
    private readonly tell: (message: string) => void,
  ) {}

  continuing(): void {
    const until = this.history.replayUntil;
    if (until === undefined || this.isAnnounced) return;
    this.isAnnounced = true;
    this.tell(`Replaying up to ${time(until)}, with nothing printed twice. Typing or setting anything drops the rest.`);
  }

  wentForward(): void {
    if (!this.isAnnounced || !this.history.live) return;
    this.isAnnounced = false;
    this.tell('The replay has caught up.');
  }

  changing(): void {
    const until = this.history.replayUntil;
    if (until === undefined) return;
    this.isAnnounced = false;
    const span = `from ${time(this.emulator.seconds)} to ${time(until)}`;
    this.tell(`You changed the past, so the rest is dropped: what ran, was typed and was printed ${span}.`);
  }
}
