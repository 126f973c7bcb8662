import type { Mcu } from '../../../core/avr/chips';
import { ioOf } from '../../../core/avr/io';
import { arduinoName } from '../../../core/avr/pinout';
import type { BoardState, PinState } from '../../../debugger/adapter/protocol';
import { consume, html, isPlainKey, onEvent, setChildren, withArrowKeys } from '../dom';
import { send } from '../page';

const LEVEL_KEYS = new Map([
  ['1', true],
  ['0', false],
  ['Delete', null],
  ['Backspace', null],
]);
const BITS = [7, 6, 5, 4, 3, 2, 1, 0];
/** Of a chip with more, only the ports in use are shown at first. */
const FEW_PORTS = 4;

const levelName = (high: boolean): string => (high ? 'high' : 'low');
const portOf = (pin: string): string => pin.slice(1, -1);

function describe({ output, high, driven }: PinState, duty: number | undefined): string {
  const level = duty === undefined ? levelName(high) : `high ${Math.round(duty * 100)}% of the time`;
  if (output) return `output, ${level}`;
  return `input, ${driven === undefined ? `not driven, reads ${level}` : `driven ${levelName(driven)}`}`;
}

/** The ports, bit 7 first. An output is a lamp; an input is a switch that latches, or a button that is held. */
export class PinsView {
  private readonly ports = html('div', { class: 'ports', role: 'toolbar', 'aria-label': 'Pins' });
  private readonly keepTabStop = withArrowKeys(this.ports, '.port');
  private readonly mode = html(
    'select',
    { 'aria-label': 'What pressing an input does', title: 'With Shift, a press does the other' },
    html('option', { value: 'latch' }, 'A press latches an input'),
    html('option', { value: 'hold' }, 'A press holds an input'),
  );
  private readonly showsAll = html('input', { type: 'checkbox' });
  private readonly allPorts = html('label', {}, this.showsAll, 'All ports');
  readonly element = html('div', {}, html('div', { class: 'section-tools' }, this.mode, this.allPorts), this.ports);

  private mcu: Mcu = 328;
  private pins: PinState[] = [];
  private duties = new Map<string, number | undefined>();
  private readonly usedPorts = new Set<string>();
  /** The input that is being held, and how it was driven before. */
  private held?: { name: string; level: boolean | null };

  constructor() {
    this.showsAll.addEventListener('change', () => this.draw());
    onEvent(this.ports, 'pointerdown', '[data-pin]', ({ dataset }, event) => {
      if (event.button === 0) this.press(dataset.pin!, event.shiftKey);
    });
    onEvent(this.ports, 'keydown', '[data-pin]', ({ dataset }, event) => this.keyPressed(dataset.pin!, event));
    for (const action of ['pointerup', 'pointercancel', 'blur']) window.addEventListener(action, () => this.release());
    window.addEventListener('keyup', ({ key }) => (key === ' ' || key === 'Enter') && this.release());
  }

  load(mcu: Mcu): void {
    this.mcu = mcu;
    this.usedPorts.clear();
  }

  /** `duties` has the pins that switch too fast to be seen. */
  show({ pins, io }: BoardState, duties: Map<string, number | undefined>): void {
    this.pins = pins;
    this.duties = duties;
    for (const { letter, pin, port } of ioOf(this.mcu).ports) {
      if (io.some(({ address }) => address >= pin && address <= port)) this.usedPorts.add(letter);
    }
    for (const { name, output, driven, sensed } of pins)
      if (output || sensed || driven !== undefined) this.usedPorts.add(portOf(name));
    this.draw();
  }

  private draw(): void {
    const letters = ioOf(this.mcu).ports.map(({ letter }) => letter);
    this.allPorts.hidden = letters.length <= FEW_PORTS;
    const shown = this.allPorts.hidden || this.showsAll.checked ? letters : [...this.usedPorts];
    const rows = shown.map((port) =>
      html(
        'div',
        { class: 'port' },
        html('span', { class: 'port-name' }, `P${port}`),
        ...BITS.map((bit) => this.drawPin(port, bit)),
      ),
    );
    const heading = html('div', { class: 'bit-numbers' }, ...['', ...BITS].map((bit) => html('span', {}, String(bit))));
    setChildren(this.ports, [heading, ...rows]);
    this.keepTabStop();
  }

  private drawPin(port: string, bit: number): HTMLElement {
    const name = `P${port}${bit}`;
    const pin = this.pins.find((candidate) => candidate.name === name);
    if (!pin) return html('span');
    const duty = this.duties.get(name);
    const number = arduinoName(this.mcu, port, bit);
    const label = `${name}${number ? ` (Arduino ${number})` : ''}: ${describe(pin, duty)}`;
    const kind = pin.output ? 'pin output' : pin.driven === undefined ? 'pin' : 'pin driven';
    const text = pin.output ? '' : String(Number(pin.driven ?? pin.high));
    const button = html('button', { class: kind, 'data-pin': name, title: label, 'aria-label': label }, text);
    button.style.setProperty('--level', `${Math.round((duty ?? Number(pin.high)) * 100)}%`);
    return html('span', { class: 'pin-cell' }, button, html('span', { 'aria-hidden': true }, number ?? ''));
  }

  private press(name: string, isOtherMode: boolean): void {
    const pin = this.pins.find((candidate) => candidate.name === name);
    if (!pin || pin.output || this.held) return;
    if ((this.mode.value === 'hold') === isOtherMode) {
      return this.drive(name, pin.driven === undefined ? true : pin.driven ? false : null);
    }
    this.held = { name, level: pin.driven ?? null };
    this.drive(name, !(pin.driven ?? pin.high));
  }

  private release(): void {
    if (this.held) this.drive(this.held.name, this.held.level);
    this.held = undefined;
  }

  private drive(name: string, level: boolean | null): void {
    const pin = this.pins.find((candidate) => candidate.name === name);
    // A second press may come before the emulator's answer.
    if (pin) pin.driven = level ?? undefined;
    send({ type: 'input', request: 'mirtos/setPin', args: { pin: name, level } });
  }

  private keyPressed(name: string, event: KeyboardEvent): void {
    const level = LEVEL_KEYS.get(event.key);
    if (!isPlainKey(event) || (level === undefined && event.key !== ' ' && event.key !== 'Enter')) return;
    consume(event);
    if (event.repeat) return;
    if (level === undefined) this.press(name, event.shiftKey);
    else if (!this.pins.some((pin) => pin.name === name && pin.output)) this.drive(name, level);
  }
}
