import { DUMP_ROW_BYTES } from '../../../core/mirtos/dump-memory';
import { hex } from '../../../core/numbers';
import type { MemoryName } from '../../../debugger/adapter/protocol';
import { consume, html, isPlainKey, onEvent, setChildren, setText } from '../dom';
import { type Access, hasBreakpoint, toggleBreakpoint } from '../dump-grid';
import { valueButton } from '../editing';
import { cellAt, placeOfCell } from '../marked-text';
import { type Loaded, MEMORIES, type Place } from '../messages';
import { on, send, showProblem } from '../page';
import { Contents, type Pointer } from './contents';
import { DumpScroller } from './dump-scroller';
import { GoToBox } from './go-to-box';
import { PinnedRegions } from './pinned-regions';
import type { Name } from './symbol-search';

/** A narrower view has half rows, since whole ones would be too small to read. */
const WHOLE_ROW_PIXELS = 500;
const LONGEST_REGION = 256;
const ACCESSES: Access[] = ['write', 'read'];

/** SRAM, EEPROM and FLASH: the pointers, the pinned regions, one whole memory, and what can be done with a byte. */
export class MemoryView {
  private readonly contents = new Contents();
  private readonly memory = html(
    'select',
    { 'aria-label': 'Memory' },
    ...MEMORIES.map((value) => html('option', { value }, value.toUpperCase())),
  );
  private readonly goToBox = new GoToBox((place) => this.find(place));
  private readonly pinButton = html('button', { class: 'tool', title: 'Keep this place in sight (P)' }, 'Pin');
  private readonly pointers = html('div', { class: 'pointers' });
  private readonly scroller = new DumpScroller(this.contents, (cell) => this.select(placeOfCell(cell)));
  private readonly regions = new PinnedRegions(this.contents, {
    onCursor: (cell) => this.select(placeOfCell(cell)),
    onUnpin: () => this.pinButton.focus(),
  });
  private readonly selection = html('span', { class: 'selection' });
  private readonly breaks = html('span', { class: 'breaks' });
  readonly element = html(
    'div',
    { class: 'memory' },
    html('div', { class: 'memory-tools' }, this.memory, this.goToBox.element, this.pinButton),
    this.pointers,
    this.regions.element,
    this.scroller.element,
    html('footer', {}, this.selection, this.breaks),
  );

  private selected?: Place;
  /** How the user last went somewhere. While the cursor is still there, this is what Pin keeps. */
  private sought?: { start: string; length?: number; place?: Place };
  private program = '';

  constructor() {
    on('loaded', (loaded) => this.load(loaded));
    on('choices', ({ choices }) => (this.memory.value = choices.memory));
    on('memory', ({ memory, bytes }) => this.contents.bytes.set(memory, bytes));
    on('goTo', ({ place }) => this.goTo(place));
    for (const type of ['loaded', 'choices', 'memory', 'regions', 'breakpoints'] as const) on(type, () => this.draw());
    new ResizeObserver(() => this.draw()).observe(this.element);

    this.memory.addEventListener('change', () => this.turnTo(this.shown));
    this.pinButton.addEventListener('click', () => this.pin());
    onEvent(this.element, 'keydown', '[role=grid]', (_, event) => {
      if (event.key.toUpperCase() !== 'P' || !isPlainKey(event)) return;
      consume(event);
      this.pin();
    });
    onEvent(this.pointers, 'click', '[data-pointer]', ({ dataset }) => {
      const { name, value } = this.contents.pointers.find(({ name }) => name === dataset.pointer)!;
      const isPastSram = value.now >= this.contents.bytes.get('sram')!.now.length;
      this.find(name, name === 'Z' && (this.shown === 'flash' || isPastSram) ? 'flash' : 'sram');
    });
    onEvent(this.breaks, 'click', '[data-access]', ({ dataset }) => {
      if (this.selected) toggleBreakpoint(dataset.access as Access, cellAt(this.selected));
    });
  }

  private get shown(): MemoryName {
    return this.memory.value as MemoryName;
  }

  /** A restart of the same program keeps the user's places. */
  private load({ program, mcu, symbols, values, starts }: Loaded): void {
    this.contents.load(mcu, symbols);
    const placed = new Set(this.contents.symbols.map(({ name }) => name));
    this.goToBox.symbols = [...this.contents.symbols, ...values.filter(({ name }) => !placed.has(name))];
    if (this.program === `${program} ${mcu}`) return;
    this.program = `${program} ${mcu}`;
    this.scroller.tops = starts;
    this.selected = this.sought = this.scroller.grid.cursor = undefined;
  }

  private find(wanted: Name | string, memory = this.shown): void {
    if (typeof wanted !== 'string') {
      if ('value' in wanted) return this.find(wanted.name, wanted.memory);
      this.sought = { start: wanted.name, length: wanted.size };
      return this.goTo(wanted);
    }
    const [, start = wanted, length] = /^(.+?)\s*,\s*(\d+|0x[\da-f]+)$/i.exec(wanted) ?? [];
    this.sought = { start, length: length === undefined ? undefined : Number(length) };
    const symbol = this.contents.symbols.find(({ name }) => name === start);
    if (symbol) this.goTo(symbol);
    else send({ type: 'find', expression: start, memory });
  }

  private goTo({ memory, address }: Place): void {
    this.selected = { memory, address };
    if (this.sought) this.sought.place = this.selected;
    this.scroller.goTo(this.selected);
    this.turnTo(memory);
    this.scroller.grid.element.focus({ preventScroll: true });
  }

  private turnTo(memory: MemoryName): void {
    this.memory.value = memory;
    if (this.selected?.memory !== memory) this.selected = undefined;
    send({ type: 'choose', choices: { memory } });
    this.draw();
  }

  private select(place: Place): void {
    if (!this.sought?.place) this.sought = undefined;
    this.selected = place;
    this.drawSelection();
  }

  private pin(): void {
    const { selected, sought } = this;
    // A pointer that leads nowhere at the moment can be pinned too.
    const isSought = sought && (!sought.place || (selected && cellAt(sought.place) === cellAt(selected)));
    const wanted = isSought ? sought : selected && { start: hex(selected.address, 4), length: undefined };
    if (!wanted) return showProblem('Go to a place or click a byte, then pin it.');
    const { start, length = DUMP_ROW_BYTES } = wanted;
    if (length < 1 || length > LONGEST_REGION) return showProblem(`A pinned region has 1 to ${LONGEST_REGION} bytes.`);
    this.regions.pin({ start, memory: (isSought ? sought.place : selected)?.memory ?? this.shown, length });
  }

  private draw(): void {
    const width = this.element.clientWidth < WHOLE_ROW_PIXELS ? DUMP_ROW_BYTES / 2 : DUMP_ROW_BYTES;
    this.element.style.setProperty('--columns', String(4 * width + 11));
    setChildren(
      this.pointers,
      this.contents.pointers.map((pointer) => this.drawPointer(pointer)),
    );
    this.regions.show(width);
    this.scroller.show(this.shown, width);
    this.drawSelection();
  }

  private drawPointer({ name, value }: Pointer): HTMLElement {
    const target = this.contents.nameAt({ memory: 'sram', address: value.now }) ?? '';
    const action = { 'data-pointer': name, 'data-tag': name[0], title: `Go to where ${name} points` };
    return html(
      'span',
      {},
      html('button', { class: 'pointer', ...action }, name),
      valueButton(name, hex(value.now, 4), value.now !== value.before),
      html('span', { class: 'faint', title: target }, target),
    );
  }

  private drawSelection(): void {
    const { selected } = this;
    const hint = this.contents.bytes.get(this.shown) ? 'Click a byte, and type to change it.' : 'It has not been read.';
    setText(this.selection, selected ? `${hex(selected.address, 4)} ${this.contents.nameAt(selected) ?? ''}` : hint);
    if (!selected || selected.memory === 'flash') return this.breaks.replaceChildren();
    const buttons = ACCESSES.map((access) => {
      const title = `Stop when this byte is ${access === 'write' ? 'written (F9)' : 'read (Shift+F9)'}`;
      const state = { 'data-access': access, 'aria-pressed': hasBreakpoint(access, cellAt(selected)) };
      return html('button', { class: 'bit', title, ...state }, access);
    });
    setChildren(this.breaks, [html('span', { class: 'faint' }, 'Break on'), ...buttons]);
  }
}
