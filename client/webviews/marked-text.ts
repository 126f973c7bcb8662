import { dumpColumns, dumpMemoryRows } from '../../core/mirtos/dump-memory';
import { hex, hexDigits } from '../../core/numbers';
import type { MemoryName } from '../../debugger/adapter/protocol';
import { describeByte, type DumpRegsField, dumpRegsFields } from '../consoles/dump-regs-fields';
import { type Compared, MEMORIES, type Place } from './messages';

type MarkStyle = 'changed' | 'faint' | 'flag';

/** Columns of a line, end exclusive, that are styled or have a tooltip. */
export interface Mark {
  start: number;
  end: number;
  styles: MarkStyle[];
  title?: string;
  /** The debugger expression of the value there, if it can be changed. */
  cell?: string;
  /** It shows a cell a second time, as a byte's character does. */
  isEcho?: boolean;
  /** The letter of a pointer that points at it. */
  tag?: string;
}

/** A line exactly as MIRTOS prints it. Its marks are in order and do not overlap. */
export interface MarkedLine {
  text: string;
  marks: Mark[];
}

const faint = (text: string): MarkedLine => ({ text, marks: [{ start: 0, end: text.length, styles: ['faint'] }] });

/** Each register and each flag is marked by itself. */
const PART_WIDTH: Partial<Record<DumpRegsField['kind'], number>> = { pair: 2, sreg: 1 };

export function markDumpRegs({ now, before }: Compared<string>): MarkedLine[] {
  const oldRow = before.split('\n').find((line) => dumpRegsFields(line).length > 0) ?? '';
  const oldText = new Map(dumpRegsFields(oldRow).map(({ name, start, end }) => [name, oldRow.slice(start, end)]));
  let isHeader = true;
  return now
    .split('\n')
    .filter((text) => text !== '')
    .map((text) => {
      const fields = dumpRegsFields(text);
      isHeader &&= fields.length === 0;
      if (isHeader) return faint(text);
      return { text, marks: fields.flatMap((field) => markField(field, text, oldText.get(field.name))) };
    });
}

/** A register pair and the gap after it. After the sixteenth come SP and SREG, which stay together. */
const PAIR_WIDTH = 5;
const END_OF_PAIRS = 16 * PAIR_WIDTH;

function sliceLine({ text, marks }: MarkedLine, from: number, to: number): MarkedLine {
  return {
    text: text.slice(from, to),
    marks: marks
      .filter(({ start, end }) => end > from && start < to)
      .map((mark) => ({ ...mark, start: Math.max(mark.start, from) - from, end: Math.min(mark.end, to) - from })),
  };
}

/** Cuts rows that are wider than `columns` into blocks of whole pairs, each under its names. The rule makes way. */
export function foldDumpRegs(lines: MarkedLine[], columns: number): MarkedLine[] {
  const width = Math.max(0, ...lines.map(({ text }) => text.length));
  if (width <= columns) return lines;
  const step = Math.max(1, Math.floor(columns / PAIR_WIDTH)) * PAIR_WIDTH;
  const starts = [0];
  for (let last = 0; width - last > columns && last < END_OF_PAIRS;) {
    starts.push((last = Math.min(last + step, END_OF_PAIRS)));
  }
  const kept = lines.filter(({ text }) => !text.startsWith('----'));
  return starts.flatMap((from, block) => kept.map((line) => sliceLine(line, from, starts[block + 1] ?? width)));
}

function markField(
  { kind, name, start, end, meaning }: DumpRegsField,
  row: string,
  old = row.slice(start, end),
): Mark[] {
  const text = row.slice(start, end);
  const title = `${name} = ${meaning}${old === text ? '' : `\nwas ${old}`}`;
  const width = PART_WIDTH[kind];
  if (!width) return [{ start, end, title, styles: old === text ? [] : ['changed'] }];
  return Array.from({ length: text.length / width }, (_, part) => {
    const [from, to] = [part * width, (part + 1) * width];
    const isChanged = text.slice(from, to) !== old.slice(from, to);
    const styles: MarkStyle[] = isChanged ? ['changed'] : [];
    if (kind === 'sreg') styles.push('flag');
    const cell = kind === 'sreg' ? `SREG.${text[part].toUpperCase()}` : name.split(/[: ]/)[part];
    return { start: start + from, end: start + to, title, styles, cell };
  });
}

const BYTE_FUNCTIONS: Record<MemoryName, string> = { sram: 'byte', eeprom: 'eeprom', flash: 'flash' };

export function cellAt({ memory, address }: Place): string {
  return `${BYTE_FUNCTIONS[memory]}(${hex(address, 4)})`;
}

export function placeOfCell(cell: string): Place {
  const [name, address] = cell.split(/[()]/);
  return { memory: MEMORIES.find((memory) => BYTE_FUNCTIONS[memory] === name)!, address: Number(address) };
}

export interface MemoryNotes {
  nameAt(place: Place): string | undefined;
  pointersAt(place: Place): string[];
}

/** A row of up to `width` bytes, at most 16. A whole, aligned one is exactly what the D command prints. */
export function markMemoryRow(
  { now, before }: Compared<Uint8Array>,
  { memory, address: first }: Place,
  { width, count = width }: { width: number; count?: number },
  notes: MemoryNotes,
): MarkedLine {
  const bytes = now.subarray(first, first + Math.min(width, count));
  const [printed] = dumpMemoryRows(bytes, 0);
  const columns = dumpColumns(0);
  const label = hexDigits(first, 4) + printed.slice(printed.indexOf(':'), columns.hex);
  const digits = printed.slice(columns.hex, columns.hex + 3 * width).replace(/-(?= *$)/, ' ');
  const text = `${label}${digits} ${printed.slice(columns.text)}`;
  const marks: Mark[] = [{ start: 0, end: label.trimEnd().length, styles: ['faint'] }];
  bytes.forEach((byte, offset) => {
    const place = { memory, address: first + offset };
    const old = before[place.address];
    const pointers = notes.pointersAt(place);
    const title = [
      `${[hex(place.address, 4), notes.nameAt(place)].join(' ').trim()}: ${describeByte(byte)}`,
      ...(byte === old ? [] : [`was ${describeByte(old)}`]),
      ...pointers.map((pointer) => `${pointer} points here`),
    ].join('\n');
    const common: Omit<Mark, 'start' | 'end'> = { styles: byte === old ? [] : ['changed'], title, cell: cellAt(place) };
    const [start, character] = [label.length + 3 * offset, label.length + digits.length + 1 + offset];
    marks.push({ ...common, start, end: start + 2, tag: pointers[0]?.[0] });
    marks.push({ ...common, start: character, end: character + 1, isEcho: true });
  });
  return { text, marks: marks.sort((a, b) => a.start - b.start) };
}
