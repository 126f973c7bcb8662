import { Problem, quoted, registerNumber } from '../../assembler';
import { CHIPS, type Mcu } from '../../avr/chips';
import { fileNameOf } from '../../paths';
import { chipInclude } from '../chip-names';
import { Branches, conditionOf, type Definedness, definedNode, testedName, type Truth } from '../conditionals';
import { isAtmel, isGnu } from '../dialect';
import { Draft, type Includer, keepingColumn, stringOf, type Translator } from '../draft';
import { atom, evaluate, joined, parse } from '../expression';
import { type Line, refuse, textOf, type Token } from '../line';
import { atmelDefines } from '../tool-names';
import { Companies } from './company';
import { bytesAndText, type Row } from './data';
import { argumentFor } from './macro-calls';
import { OperandPrinter } from './operands';
import { Parameters } from './parameters';
import { Segments } from './segments';
import { assignmentOf, includedName, type Segment, segmentOf, slotsOf, type Statement, statementOf } from './statement';
import { assignedBy, chipOf, type Macro, Survey } from './survey';

interface AtmelOptions {
  /** The chip to convert for, whatever the source names. */
  readonly mcu: Mcu | undefined;
  /** Whether a line is one of those to convert, if the user chose some. */
  readonly isSelected: ((line: Line) => boolean) | undefined;
}

const RENAMED = new Map([
  ['.endmacro', '.endm'],
  ['.endm', '.endm'],
  ['.list', '.list'],
  ['.nolist', '.nolist'],
]);
const MESSAGES = new Map([
  ['.message', '.print'],
  ['.warning', '.warning'],
  ['.error', '.error'],
]);
/** They change nothing in the bytes. */
const WITHOUT_EFFECT = ['.listmac', '.pragma', '.overlap', '.nooverlap'];

/** One statement on its way. */
interface Job extends Statement {
  readonly draft: Draft;
  readonly printer: OperandPrinter;
  readonly macro: Macro | undefined;
}

function commaList(
  operands: readonly (readonly Token[])[],
  print: (tokens: readonly Token[], index: number) => string,
): string {
  return operands.map((tokens, index) => (index > 0 ? (tokens[0]?.gap ?? '') : '') + print(tokens, index)).join(',');
}

export class AtmelTranslator implements Translator {
  readonly survey: Survey;
  private readonly parameters: Parameters;
  private readonly segments: Segments;
  private readonly companies: Companies;
  private readonly branches = new Branches();
  /** The symbols defined so far, in lower case. */
  private readonly defined = new Map<string, Truth>();
  /** What a macro's definition interrupted. */
  private outerSegment: Segment = 'code';
  /** Where these end is unknown, and so is the meaning of every label below them. Nothing is converted until then. */
  private readonly unclosed: readonly Line[];
  private exited: string | undefined;
  /** Whose file of the chip's names the source has included. */
  private chipFile: 'atmel' | 'ours' | undefined;
  private labels = 0;

  constructor(
    private readonly lines: readonly Line[],
    private readonly includer: Includer,
    private readonly options: AtmelOptions,
  ) {
    this.survey = new Survey(lines, includer, options.mcu);
    this.parameters = new Parameters(this.survey);
    this.segments = new Segments(this.survey);
    this.companies = new Companies(this.survey, options.isSelected);
    this.unclosed = this.companies.isMixed ? [...this.survey.unclosed].filter(options.isSelected ?? Boolean) : [];
  }

  get mcu(): Mcu {
    return this.survey.mcu;
  }

  translate(draft: Draft): void {
    const { line } = draft;
    if (line.tokens.length === 0) return;
    if (this.exited === line.file) return draft.commentOut();
    const statement = statementOf(line);
    const macro = this.survey.macroAt.get(line);
    const job = { ...statement, draft, macro, printer: this.printerFor(draft, statement, macro) };
    const called = macro ?? this.survey.macros.get(statement.key);
    const isOurs = called ? !this.survey.isAtmels(called) : isGnu(line);
    const showsAtmel = (called?.lines ?? []).some(isAtmel) || isAtmel(line) || line.tokens[0].text === '#';
    draft.isLive = this.branches.live !== false;
    this.noteDefinition(statement.label?.text, macro);
    if (this.unclosed.includes(line))
      refuse('There is code in this segment. Put .cseg after its data, and convert again.');
    if (this.unclosed.length > 0) return this.follow(job);
    try {
      const company = this.survey.inAtmelsData.has(line) ? 'atmel' : this.companies.of(line);
      if (isOurs && !isAtmel(line)) return this.follow(job);
      if (company === 'atmel' || showsAtmel) return this.write(job, this.rowsOf(job));
      const other = company === 'both' ? this.otherReading(job) : undefined;
      this.follow(job);
      if (other)
        refuse(
          `The program has both dialects, and this line means something else in each. If it is Atmel's, write it as: ${other}`,
        );
    } finally {
      if (statement.key !== '.def') this.noteDefinition(assignmentOf(statement)?.name.text, macro);
    }
  }

  /** What the statement would become if it were Atmel's, unless that is what it is already. */
  private otherReading(job: Job): string | undefined {
    const { key, tokens, word, draft, macro } = job;
    const printer = this.printerFor(new Draft(draft.line), job, macro);
    const plain = (text: string): string => text.replace(/\s/g, '').toLowerCase();
    try {
      let row: Row | undefined;
      if (key === '.org') row = [word!.text, this.segments.address(parse(tokens), printer)];
      else if (key === '.if') row = [word!.text, printer.constants().truth(parse(tokens)).text];
      else if (key === '.byte' || slotsOf(job)) [row] = this.rowsOf({ ...job, printer });
      return row && plain(row.join('')) !== plain(key + this.respelt(job, tokens)) ? row.join(' ') : undefined;
    } catch (problem) {
      if (problem instanceof Problem) return undefined;
      throw problem;
    }
  }

  private noteDefinition(name: string | undefined, macro: Macro | undefined): void {
    const key = name?.toLowerCase();
    const { live } = this.branches;
    if (key !== undefined && live !== false) this.defined.set(key, this.defined.get(key) || (macro ? undefined : live));
  }

  private respelt({ word, label }: Statement, tokens: readonly Token[]): string {
    const spelling = (token: Token): string | undefined =>
      token === word || token === label ? undefined : this.survey.atmelsName(token.text);
    return textOf(tokens.map((token) => ({ ...token, text: spelling(token) ?? token.text })));
  }

  /** A line in our dialect stays, but for the letter case of what Atmel's lines define. */
  private follow(job: Job): void {
    const { draft, key } = job;
    draft.code = [this.respelt(job, draft.line.tokens)];
    this.segments.current = segmentOf(job) ?? this.segments.current;
    if (key.startsWith('.if')) this.branches.begin();
    if (/^\.(if|else)/.test(key)) this.branches.take(undefined);
    if (key === '.endif') this.branches.end();
    if (key !== '.include') return;
    draft.includesChip = chipOf(job) !== undefined;
    if (draft.includesChip && draft.isLive) this.chipFile = 'ours';
    const lines = draft.includesChip ? undefined : this.includer.linesOf(includedName(job), draft.line);
    if (lines) this.includer.enter(draft, lines);
  }

  private printerFor(draft: Draft, statement: Statement, macro: Macro | undefined): OperandPrinter {
    const { survey } = this;
    const { key, operands } = statement;
    const size = key[0] === '.' || !slotsOf(statement) ? 0 : /^(jmp|call|lds|sts)$/.test(key) ? 4 : 2;
    let here: string | undefined;
    const printer: OperandPrinter = new OperandPrinter({
      survey,
      draft,
      macro,
      isMixed: this.companies.isMixed,
      segment: this.segments.current,
      parameters: macro ? this.parameters.of(macro) : [],
      // The assemblers differ on PC within a list, and a macro's argument is used on other lines.
      pastPc: survey.macros.has(key) || (size === 0 && operands.length > 1) ? undefined : size,
      definedness: (name) => this.definedness(name, printer, macro),
      labelHere: () => {
        if (here) return here;
        do here = `here${++this.labels}`;
        while (survey.symbols.has(here) || survey.symbols.has(`a${here}`));
        draft.above.push(`${(here += macro ? '_\\@' : '')}:`);
        return here;
      },
      isForward: (name) => !macro && !this.defined.has(name),
    });
    return printer;
  }

  private definedness(text: string, printer: OperandPrinter, macro: Macro | undefined): Definedness {
    const { symbols, registers, chip } = this.survey;
    const key = text.toLowerCase();
    const chipName = chip.get(key);
    if (chipName && this.chipFile === 'ours' && !symbols.has(key))
      return { truth: true, spelling: chipName.definition || chipName.isVector ? undefined : chipName.name };
    const soFar = this.defined.has(key) && this.defined.get(key);
    const situation = { chip: this.chipFile === 'atmel' ? chip : undefined, isSources: symbols.has(key) };
    if (!soFar && this.branches.known(text, atmelDefines(key, situation))) {
      const isOurs = chipName && !chipName.definition && !chipName.isVector;
      return { truth: true, spelling: isOurs ? chipName.name : undefined };
    }
    // `.ifdef` would find a name that only we define, or miss one that only Atmel does.
    const differs = symbols.has(key)
      ? chipName !== undefined
      : soFar !== false ||
        chipName !== undefined ||
        registers.has(key) ||
        (key[0] === 'a' && symbols.has(key.slice(1)));
    // A macro may be called after a later definition.
    const truth = text.includes('@') || (macro && symbols.has(key) && !soFar) ? undefined : soFar;
    return { truth, spelling: differs ? undefined : printer.spelt(text) };
  }

  /** Puts the rows where the statement was, with the operands in their column and the directives in its letter case. */
  private write({ draft, label, word, tokens, printer }: Job, rows: Row[]): void {
    const opening = label ? `${printer.spelt(label.text)}:` : '';
    const before = label && word ? opening + keepingColumn(word.gap, `${label.text}:`, opening) : opening;
    const margin = label ? (draft.margin + before).replace(/[^\t]/g, ' ') : draft.margin;
    const isUpperCase = word !== undefined && word.text === word.text.toUpperCase();
    const texts = rows.map(([head, operands]) => {
      const written = head[0] === '.' && isUpperCase ? head.toUpperCase() : head;
      const gap = keepingColumn(tokens[0]?.gap || ' ', word?.text ?? '', written);
      return written === '' || operands === '' ? written + operands : written + gap + operands;
    });
    // The comment belongs to the .org.
    if (!label && rows[0]?.[0] === '.subsection') draft.above.push(margin + texts.shift());
    // GNU does not look past a label for a conditional that it is skipping.
    if (label && /^\.(if|else|end)/.test(rows[0]?.[0])) draft.code = [opening, margin + texts[0]];
    else
      draft.code =
        texts.length > 0 ? texts.map((text, index) => (index === 0 ? before : margin) + text) : label ? [opening] : [];
  }

  private rowsOf(job: Job): Row[] {
    const { word, key, operands, printer } = job;
    if (!word) return [];
    if (key[0] === '.') return this.directive(job);
    const called = this.survey.macros.get(key);
    const slots = slotsOf(job);
    if (slots) {
      if (!called && slots.length !== operands.length)
        refuse(`${key.toUpperCase()} takes ${['no operand', 'one operand', 'two operands'][slots.length]}.`);
      return [[word.text, commaList(operands, (tokens, index) => printer.operand(tokens, slots[index] ?? 'number'))]];
    }
    if (word.text.includes('@')) return [[printer.spelt(word.text), printer.spelt(textOf(job.tokens))]];
    if (!called) refuse(`${quoted(word.text)} is not an instruction, or a macro that is defined here.`);
    const parameters = this.parameters.of(called);
    const list = commaList(operands, (tokens, index) =>
      argumentFor(parameters[index], index, tokens, printer, this.survey),
    );
    for (const { name, isRegister } of assignedBy(called, job)) if (!isRegister) this.noteDefinition(name, called);
    if (job.draft.isLive) this.segments.current = called.leaves ?? this.segments.current;
    return [[word.text, list]];
  }

  private directive(job: Job): Row[] {
    const { draft, key, tokens, operands, printer, macro } = job;
    const segment = segmentOf(job);
    if (segment) return this.segments.enter(segment, macro !== undefined);
    if (/^\.(if|ifn?def|elif|else|endif)$/.test(key)) return [this.conditional(job)];
    if (assignmentOf(job)) return this.assignment(job);
    if (key === '.endm' || key === '.endmacro') this.segments.current = this.outerSegment;
    if (RENAMED.has(key)) return [[RENAMED.get(key)!, '']];
    if (MESSAGES.has(key)) return [[MESSAGES.get(key)!, stringOf(textOf(tokens).replace(/^"|"$/g, ''))]];
    if (WITHOUT_EFFECT.includes(key)) return [];
    switch (key) {
      case '.undef':
        return this.survey.registers.has(textOf(tokens).toLowerCase()) ? [] : refuse('A symbol cannot be undefined.');
      case '.include':
      case '.device':
        return this.include(job);
      case '.macro':
        return [this.macroHeading(job)];
      case '.org':
        return this.segments.origin(draft.line, parse(tokens), printer, macro ? false : this.branches.live);
      case '.byte': {
        if (this.segments.current === 'code')
          refuse('.byte reserves room, which Atmel allows only in .dseg and .eseg.');
        const size = printer.constant(parse(tokens));
        return [this.segments.current === 'sram' ? ['.skip', size.text] : ['.org', joined(atom('.'), '+', size).text]];
      }
      case '.db':
        return this.bytes(job);
      case '.dw':
      case '.dd':
      case '.dq': {
        const [name, slot] =
          key === '.dw' ? ['.word', 'word' as const] : [key === '.dd' ? '.long' : '.quad', 'number' as const];
        return [[name, commaList(operands, (each) => printer.operand(each, slot))]];
      }
      case '.exit':
        if (draft.line.file === this.lines[0].file && this.branches.live === true) {
          this.exited = draft.line.file;
          return [['.end', '']];
        }
        if (macro || this.branches.isOpen)
          refuse('GNU cannot leave a file early. Put the rest of it in a conditional.');
        this.exited = draft.line.file;
        return [];
      default:
        return refuse(`The directive ${key} has no counterpart.`);
    }
  }

  private conditional({ key, tokens, printer, macro, draft }: Job): Row {
    const { branches } = this;
    if (key === '.endif') branches.end();
    if (key === '.else') branches.take(true);
    if (key === '.endif' || key === '.else') return [key, ''];
    if (key !== '.elif') branches.begin();
    let truth: Truth;
    try {
      const node = key.endsWith('def') ? definedNode(parse(tokens), key === '.ifndef') : parse(tokens);
      const definedness = (name: string): Definedness => this.definedness(name, printer, macro);
      const value = evaluate(node, (leaf) => {
        const tested = testedName(leaf);
        const isDefined = tested === undefined ? undefined : definedness(tested).truth;
        return isDefined === undefined ? this.survey.valueOf(leaf) : Number(isDefined);
      });
      truth = value === undefined ? undefined : value !== 0;
      return conditionOf(key === '.elif' ? '.elseif' : '.if', node, printer.constants(), definedness);
    } finally {
      branches.take(truth);
      draft.isLive ||= branches.live !== false;
    }
  }

  private assignment(job: Job): Row[] {
    const { key, tokens, printer } = job;
    const { name, value } = assignmentOf(job)!;
    const { registers } = this.survey;
    const hasSign = tokens[1]?.text === '=';
    const sign = `${hasSign ? tokens[1].gap : value[0]?.gap || ' '}=${hasSign ? (value[0]?.gap ?? '') : ' '}`;
    if (key === '.def' || (key === '.define' && registers.has(name.text.toLowerCase()))) {
      const register = printer.operand(value, 'reg');
      const number = registers.has(register.toLowerCase()) ? undefined : registerNumber(register);
      const builtIn = name.text.length > 1 ? registerNumber(name.text) : undefined;
      if (builtIn !== undefined) return builtIn === number ? [] : refuse(`${name.text} is always R${builtIn} here.`);
      if (number === undefined && register.includes('\\'))
        refuse('A register cannot be assigned to a name. Pass its number.');
      return [['', printer.spelt(name.text, registers) + sign + (number ?? register)]];
    }
    if (key === '.define' && value[0]?.text === '(' && value[0].gap === '')
      refuse('Write a #define with parameters as a macro.');
    const text = key === '.define' && value.length === 0 ? '1' : printer.constant(parse(value)).text;
    return [['', printer.spelt(name.text) + sign + text]];
  }

  private include(job: Job): Row[] {
    const { draft, key } = job;
    const chip = chipOf(job);
    const name = includedName(job);
    if (chip === undefined) {
      const lines = this.includer.linesOf(name, draft.line) ?? refuse(`Cannot find ${quoted(name)}.`);
      if (draft.isLive) this.includer.enter(draft, lines);
      this.exited = undefined;
      draft.ownsIncluded = !isGnu(draft.line);
      return [['.include', `"${name}"`]];
    }
    const { mcu } = this.survey;
    if (typeof chip === 'string' && this.options.mcu === undefined)
      refuse(
        `This is for the ${chip}, whose registers and vectors differ. To convert it for another chip, name one with --mcu.`,
      );
    const target = this.options.mcu ?? (chip as Mcu);
    if (chip !== target)
      draft.warnings.push(
        `This was for another chip. Check its registers and vectors against the ${CHIPS[mcu].name}'s.`,
      );
    this.noteDefinition(`__${typeof chip === 'string' ? chip : CHIPS[chip].name}__`, job.macro);
    if (key === '.device') return [['', `PROCESSOR = ${target}`]];
    // Its include guard.
    this.noteDefinition(`_${fileNameOf(name).replace('.', '_')}_`, job.macro);
    if (draft.isLive) this.chipFile = isGnu(draft.line) ? 'ours' : 'atmel';
    draft.includesChip = true;
    return [['.include', chipInclude(target)]];
  }

  private macroHeading({ tokens, macro, draft }: Job): Row {
    const name = tokens[0]?.text ?? refuse('The macro has no name.');
    if (macro?.lines[0] !== draft.line) refuse('A macro cannot be defined inside another.');
    this.outerSegment = this.segments.current;
    const [segment = 'code', other] = macro.segments;
    this.segments.current = segment;
    const dependsOnSegment = macro.body.some(
      ({ key, label }) => label || key === '.db' || key === '.byte' || key === '.org',
    );
    if (other && dependsOnSegment)
      refuse('The macro is called in more than one segment, and GNU needs a form for each.');
    if (slotsOf({ ...macro.body[0], key: name.toLowerCase(), operands: [] }))
      refuse('The macro has the name of an instruction.');
    const names = this.parameters.of(macro).map((parameter) => parameter.name);
    return ['.macro', `${name} ${names.join(', ')}`.trimEnd()];
  }

  private bytes({ draft, operands, printer, macro }: Job): Row[] {
    const parameters = macro ? this.parameters.of(macro) : [];
    return bytesAndText(operands, {
      encoding: this.includer.encodingOf(draft.line),
      isPadded: this.segments.current === 'code',
      byte: (tokens) => printer.operand(tokens, 'byte'),
      textParameter(tokens) {
        const text = textOf(tokens);
        return /^@\d$/.test(text) && parameters[Number(text[1])]?.isText ? `"${printer.spelt(text)}"` : undefined;
      },
    });
  }
}
