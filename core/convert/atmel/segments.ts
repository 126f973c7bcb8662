import { CHIPS } from '../../avr/chips';
import { hex } from '../../numbers';
import type { Truth } from '../conditionals';
import { atom, joined, type Node } from '../expression';
import { type Line, refuse } from '../line';
import type { Row } from './data';
import type { OperandPrinter } from './operands';
import type { Segment } from './statement';
import type { Survey } from './survey';

const SECTIONS: Readonly<Record<Segment, Row>> = {
  code: ['.text', ''],
  sram: ['.section', '.bss'],
  eeprom: ['.section', '.eeprom'],
};

/** Atmel's `.org` may go back, and GNU's may not. Where it does, subsections put the blocks in address order. */
export class Segments {
  current: Segment = 'code';
  private readonly ranks = new Map<Line, number>();
  /** The subsection that each segment is in, if it has any: undefined after a conditional `.org`. */
  private readonly subsections = new Map<Segment, number | undefined>();

  constructor(private readonly survey: Survey) {
    for (const segment of Object.keys(SECTIONS)) {
      const known = survey.origins.flatMap(({ line, node, segment: its }) => {
        const address = its === segment && node ? survey.valueOf(node) : undefined;
        return address === undefined ? [] : [{ line, address }];
      });
      const sorted = known.toSorted((a, b) => a.address - b.address);
      if (sorted.some((each, index) => each !== known[index]))
        sorted.forEach(({ line }, index) => this.ranks.set(line, index + 1));
    }
  }

  enter(segment: Segment, inMacro: boolean): Row[] {
    this.current = segment;
    if (!this.subsections.has(segment) && !(inMacro && this.ranks.size > 0)) return [SECTIONS[segment]];
    const number = inMacro ? undefined : this.subsections.get(segment);
    if (number === undefined)
      refuse('The .org lines are out of order, so it is not clear where this goes on. Sort them.');
    return [SECTIONS[segment], ['.subsection', String(number)]];
  }

  origin(line: Line, node: Node, printer: OperandPrinter, live: Truth): Row[] {
    const row: Row = ['.org', this.address(node, printer)];
    const rank = this.ranks.get(line);
    if (rank === undefined) return [row];
    if (live !== false) this.subsections.set(this.current, live && rank);
    return [['.subsection', String(rank)], row];
  }

  /** GNU counts bytes, from the start of the section. */
  address(node: Node, printer: OperandPrinter): string {
    if (this.current !== 'sram' || printer.isPlace(node)) return printer.address(node, this.current === 'code').text;
    const { name, sramStart } = CHIPS[this.survey.mcu];
    const value = this.survey.valueOf(node);
    if (value === sramStart) return '0';
    if (value !== undefined && value < sramStart)
      refuse(`The ${name}'s SRAM starts at ${hex(sramStart)}, above this address.`);
    return joined(printer.constant(node), '-', atom(printer.chipName('RAMSTART'))).text;
  }
}
