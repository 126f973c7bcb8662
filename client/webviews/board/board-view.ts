import { PINOUTS } from '../../../core/avr/pinout';
import { hexDigits } from '../../../core/numbers';
import type { BoardState } from '../../../debugger/adapter/protocol';
import { html, setChildren } from '../dom';
import { on } from '../page';
import { AnalogView } from './analog-view';
import { addPartButton, CircuitView } from './circuit-view';
import { IoView } from './io-view';
import { PinsView } from './pins-view';
import { section } from './section';
import { TimelineView } from './timeline-view';
import { dimming, waveformsOf } from './waveforms';

/** The chip from outside. What appears in mid-run comes last, so that no control moves. */
export class BoardView {
  private readonly pins = new PinsView();
  private readonly analog = new AnalogView();
  private readonly timeline = new TimelineView();
  private readonly pixels = html('div', { class: 'pixels' });
  private readonly strip = section('WS2812 strip', this.pixels);
  private readonly inputs = html(
    'fieldset',
    {},
    section('Pins', this.pins.element),
    new IoView().element,
    html('div', { class: 'add-part' }, addPartButton()),
    this.analog.element,
  );
  readonly element = html(
    'div',
    { class: 'board' },
    new CircuitView().element,
    this.inputs,
    this.strip,
    this.timeline.element,
  );
  /** Under MIRTOS these carry the console, which says nothing of the program. */
  private consolePins: string[] = [];

  constructor() {
    on('loaded', ({ mcu, bare }) => {
      this.consolePins = bare ? [] : Object.values(PINOUTS[mcu].usarts[0]).map((pin) => `P${pin}`);
      this.pins.load(mcu);
      this.analog.clear();
    });
    on('board', ({ board }) => this.show(board));
    on('state', ({ state }) => (this.inputs.disabled = state === 'ended'));
  }

  private show(board: BoardState): void {
    const { seconds, analog, strip, changes } = board;
    const waveforms = waveformsOf(changes);
    const blended = board.isStopped ? [] : waveforms;
    this.pins.show(board, new Map(blended.map((waveform) => [waveform.pin, dimming(waveform, seconds)])));
    this.analog.show(analog);
    this.timeline.show(
      waveforms.filter(({ pin }) => !this.consolePins.includes(pin)),
      seconds,
    );
    this.strip.hidden = strip.length === 0;
    setChildren(this.pixels, strip.map(pixel));
  }
}

function pixel(rgb: number, index: number): HTMLElement {
  const colour = `#${hexDigits(rgb, 6)}`;
  const label = `Pixel ${index}: ${colour}`;
  const element = html('span', { class: 'pixel', role: 'img', title: label, 'aria-label': label });
  element.style.setProperty('--colour', colour);
  return element;
}
