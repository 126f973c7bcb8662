// Whose a line is that could be in either dialect. Only the lines around it can tell.
import { FLASH_MAPS } from '../../mirtos';
import { isAtmel, isForeign, isGnu, isMirtos } from '../dialect';
import type { Line } from '../line';
import type { Survey } from './survey';

/** With `both`, it may be either's. */
type Company = 'atmel' | 'gnu' | 'both';

export class Companies {
  /** Some of the program is in GNU's dialect. */
  readonly isMixed: boolean;
  private readonly known = new Map<Line, Company>();
  private readonly inMirtosFile = new Set<Line>();

  constructor(
    private readonly survey: Survey,
    /** To select lines is to say that they are Atmel's, unless some of them show otherwise. */
    private readonly isSelected: ((line: Line) => boolean) | undefined,
  ) {
    const files = [...survey.files];
    this.isMixed = files.some((lines) => lines.some((line) => this.shownBy(line) === 'gnu'));
    const inMirtosProgram = files.some((lines) => lines.some(isMirtos));
    for (const lines of files) this.judge(lines, inMirtosProgram);
    // A MIRTOS program has an .ORG of its own, whatever was pasted above it.
    const { userStart } = FLASH_MAPS[survey.mcu];
    const own = survey.origins.find(
      ({ segment, node }) => segment === 'code' && node && survey.valueOf(node)! >= userStart,
    );
    if (own && this.inMirtosFile.has(own.line)) this.known.set(own.line, 'gnu');
  }

  of(line: Line): Company {
    return this.known.get(line) ?? 'atmel';
  }

  private judge(lines: readonly Line[], inMirtosProgram: boolean): void {
    const chosen = this.isSelected ? lines.filter(this.isSelected) : lines;
    const shown = chosen.map((line) => this.shownBy(line));
    const hasAtmel = chosen.some(isAtmel);
    if (!shown.includes('gnu')) {
      if (inMirtosProgram && !hasAtmel && !this.isSelected) for (const line of chosen) this.known.set(line, 'both');
      return;
    }
    const isMirtosFile = lines.some((line) => isMirtos(line) || this.hasAName(line));
    if (isMirtosFile) for (const line of chosen) this.inMirtosFile.add(line);
    if (this.isSelected && hasAtmel && !chosen.some(isGnu)) return;
    for (const line of chosen) this.known.set(line, isMirtosFile || !hasAtmel ? 'gnu' : 'both');
    // What was pasted ends somewhere between its last line that shows Atmel's dialect and the next that shows GNU's.
    for (const indices of [[...chosen.keys()], [...chosen.keys()].reverse()]) {
      let last: Company | undefined;
      for (const index of indices) if ((last = shown[index] ?? last) === 'atmel') this.known.set(chosen[index], 'both');
    }
  }

  private shownBy(line: Line): Company | undefined {
    if (isAtmel(line)) return 'atmel';
    if (isGnu(line) || this.hasAName(line)) return 'gnu';
    return isForeign(line) || line.tokens.some(({ text }) => this.survey.atmelsName(text)) ? 'atmel' : undefined;
  }

  /** Such as `ALoop` or `APrintCHAR`, which no source for Atmel's assembler could use. */
  private hasAName({ tokens }: Line): boolean {
    const { symbols } = this.survey;
    return tokens.some(({ kind, text }) => {
      if (kind !== 'name' || text[0] !== 'A') return false;
      const [name, label] = [text, text.slice(1)].map((each) => symbols.get(each.toLowerCase()));
      return name
        ? name.kind === 'gnu' && name.exact.has(text)
        : label?.kind === 'code' && label.exact.has(text.slice(1));
    });
  }
}
