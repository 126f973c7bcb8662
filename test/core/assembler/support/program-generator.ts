import type { Mcu } from '../../../../core/avr/chips';
import { allForms, isRegisterKind, type OperandForm, REGISTER_RANGES } from '../../../../core/avr/instructions';
import { Random } from './random';

const OPERATORS = '+ - * & | ^ ! !! == != <> < <= > >= && || + - * & |'.split(' ');
const CHARACTERS = [...`aZ0 ;$"#,(/*`, '\\n', '\\t', '\\\\', "\\'", '\\0'];
const TEXT = [
  ...`aZ ;$#,'&`,
  '/*',
  '*/',
  '\\"',
  '\\\\',
  '\\n',
  '\\r',
  '\\t',
  '\\b',
  '\\f',
  '\\0',
  '\\101',
  '\\377',
  '\\x7e',
  'é',
];
const EDGES = [
  '0x7f',
  '0x80',
  '0xffff',
  '0x7fffffff',
  '0x80000000',
  '0xffffffff',
  '0x100000000',
  '0x20000000000001',
  '0x7fffffffffffffff',
  '0xffffffffffffffff',
];
const SECTIONS = [
  '.text',
  '.text',
  '.text 1',
  '.text 2',
  '.data',
  '.data 1',
  '.section .text.b',
  '.section .rodata',
  '.section .init3,"ax",@progbits',
  '.section .progmem.data,"a"',
  '.section .fini1,"ax"',
  '.section .own,"ax"',
];
const LABELS = 4;

/** Writes programs that are mostly valid. In a faulty one, a few choices ignore the rules. */
class ProgramGenerator {
  private readonly constants = ['K0'];
  private readonly macros: { name: string; parameters: string[] }[] = [];
  /** The parameters of the enclosing macro or `.irp`, each of which is a constant expression. */
  private parameters: string[] = [];
  private count = 0;
  private readonly commons: string[];
  private readonly faultRate: number;
  private readonly usesSections: boolean;

  constructor(
    private readonly random: Random,
    private readonly mcu: Mcu,
  ) {
    this.faultRate = random.chance(0.3) ? 0.015 : 0;
    this.usesSections = random.chance(0.3);
    this.commons = random.times(2, 2, (index) => `c${index}_${random.below(1e9).toString(36)}`);
  }

  private get fault() {
    return this.random.chance(this.faultRate);
  }

  private anyCase(word: string) {
    return this.random.chance(0.5) ? word.toUpperCase() : word.toLowerCase();
  }

  private gap() {
    return this.random.pick(['', '', '', ' ', ' ', '\t', ' /* ; " */ ']);
  }

  private number(value: number) {
    return this.random.pick([
      `${value}`,
      `${value}`,
      `0x${value.toString(16)}`,
      `0${value.toString(8)}`,
      `0b${value.toString(2)}`,
    ]);
  }

  /** `late` allows what is not known on the line itself. */
  private expression(late: boolean, depth = this.random.below(4)): string {
    const { random } = this;
    const inner = () => this.expression(late, depth - 1);
    if (depth > 0) {
      return random.oneOf(
        () => `${inner()}${this.gap()}${random.pick(OPERATORS)}${this.gap()}${inner()}`,
        () => `${inner()}${random.pick(OPERATORS)}${inner()}`,
        () => `(${inner()})${random.pick(['/', '%'])}${random.pick(['', '-'])}${2 + random.below(300)}`,
        () => `${inner()}${random.pick(['<<', '>>'])}${this.gap()}${random.below(64)}`,
        () => `${random.pick(['-', '~', '!', '+'])}${inner()}`,
        () => (random.chance(0.8) ? `(${inner()})` : `[${inner()}]`),
      );
    }
    if (this.fault) return random.pick(['Misspelt', this.label(), 'F0', '09', '(1', 'R1', 'lo8(1)']);
    if (late && random.chance(0.3))
      return random.oneOf(
        () => `F${random.below(3)}`,
        () => `(${this.label()}-${this.label()})`,
      );
    if (this.parameters.length > 0 && random.chance(0.4))
      return `(\\${random.pick(this.parameters)}${random.pick(['', '\\()'])})`;
    return random.oneOf(
      () => this.number(random.below(10)),
      () => this.number(random.below(70000)),
      () => random.pick(EDGES),
      () => `'${random.pick(CHARACTERS)}'`,
      () => random.pick(this.constants),
      () => random.pick(this.constants),
      () => (this.parameters.length > 0 ? '(\\@)' : `A${this.label()}`),
    );
  }

  private masked(mask: number, late: boolean) {
    if (this.fault) return this.number(mask + 1);
    return this.random.chance(0.4) ? this.number(this.random.below(mask + 1)) : `(${this.expression(late)})&${mask}`;
  }

  private label() {
    return `L${this.random.below(LABELS)}`;
  }

  private address() {
    const { random } = this;
    return random.oneOf(
      () => this.label(),
      () => `${this.label()}+${2 * random.below(9)}`,
      () => `A${this.label()}`,
      () => '.',
    );
  }

  private immediate() {
    const { random } = this;
    const byte = random.pick(['lo8', 'hi8', 'hh8']);
    const variable = this.usesSections ? random.pick(['V0', 'V1+1', 'V2', ...this.commons]) : this.label();
    return random.oneOf(
      () => this.masked(255, true),
      () => this.masked(255, true),
      () => `-${random.below(256)}`,
      () =>
        `${random.pick([byte, 'hlo8', 'hhi8'])}(${random.pick([this.address(), variable, `0+${this.expression(true)}`])})`,
      () => `${byte}(-(${random.pick([this.address(), variable, this.expression(true)])}))`,
      () => `pm_${byte}(${this.label()})`,
      () => `${byte}(${random.pick(['pm', 'gs'])}(${this.label()}))`,
      () => `${byte}(-(pm(${this.label()})))`,
    );
  }

  private operand({ kind, syntax }: OperandForm, mnemonic: string) {
    const { random } = this;
    if (isRegisterKind(kind)) {
      const { first, last, step } = REGISTER_RANGES[this.fault ? 'register' : kind];
      const number = first + step * random.below((last - first) / step + 1);
      const name =
        number >= 26
          ? 'xyz'[(number - 26) >> 1] + (step === 2 && random.chance(0.5) ? '' : 'lh'[number & 1])
          : `r${number}`;
      return random.pick([this.anyCase(`r${number}`), this.anyCase(name), `K0+${number - 3}`]);
    }
    switch (kind) {
      case 'pointer':
        return this.anyCase(this.fault ? random.pick(['x', '-z', 'y+', 'z+1', 'w']) : syntax);
      case 'displacement':
        return `${this.anyCase(syntax[0])}${this.gap()}+${this.masked(63, true)}`;
      case 'byte':
        return mnemonic === 'CBR' ? this.masked(255, false) : this.immediate();
      case 'dataAddress':
        return random.oneOf(
          () => this.masked(0xffff, true),
          () => (this.usesSections ? random.pick(['V0', 'V1', 'V2', ...this.commons]) : this.address()),
        );
      case 'branchTarget':
        return this.fault
          ? random.pick(['.+128', '.-130'])
          : `.${random.pick(['+126', '-128', '+0', '-2', `+${2 * random.below(60)}`])}`;
      case 'relativeTarget':
        // avr-as measures a constant target from the start of the section, so that is right only in the first one.
        return this.fault
          ? '.+4096'
          : random.pick([this.label(), '1f', '1b', '.-4096', '.+4094', this.usesSections ? '.' : `A${this.label()}`]);
      case 'absoluteTarget':
        return random.oneOf(
          () => this.address(),
          () => '1f',
          () => `(${this.expression(true)})&${this.fault ? 0xff : 0x7ffffe}`,
        );
      default:
        return kind === 'bit' || kind === 'flag'
          ? this.masked(7, false)
          : this.masked(kind === 'lowPort' ? 31 : 63, true);
    }
  }

  private instruction() {
    const { mnemonic, operands } = this.random.pick(
      allForms().filter(({ chips }) => chips.includes(this.mcu) || this.fault),
    );
    const written = operands.map((operand) => this.operand(operand, mnemonic));
    if (this.fault) written.push('1');
    return `${this.anyCase(mnemonic)} ${written.join(`${this.gap()},${this.gap()}`)}`;
  }

  private data() {
    const { random } = this;
    const list = (make: () => string) => random.times(1, 3, make).join(', ');
    const line = random.oneOf(
      () =>
        `.byte ${list(() => random.pick([this.masked(255, true), this.expression(false), `hi8(${this.address()})`]))}`,
      () =>
        `.word ${list(() => random.pick([this.masked(0xffff, true), this.address(), `pm(${this.label()})`, `gs(${this.label()})`]))}`,
      () => `.long ${list(() => random.pick([this.expression(false), this.address(), this.masked(0x7fffffff, true)]))}`,
      () => `.quad ${list(() => this.expression(false))}`,
      () => `.quad ${list(() => this.expression(false, 4))}`,
      () =>
        `${random.pick(['.ascii', '.asciz', '.string'])} ${list(() => `"${random.times(0, 6, () => random.pick(TEXT)).join('')}"`)}`,
      () =>
        `${random.pick(['.float', '.double'])} ${list(() => `${random.pick(['', '-'])}${random.below(1000)}.${random.below(1e6)}e${random.below(40) - 20}`)}`,
      () => `.fill ${random.below(4)}, ${random.below(9)}, ${this.expression(false)}`,
      () => `.skip 1+(${random.pick([this.number(random.below(6)), 'F0', 'K0'])}&7), ${random.below(256)}`,
      () => `${random.pick(['.uleb128', '.sleb128'])} ${random.pick(['', '-'])}${random.below(1 << random.below(30))}`,
      () => `.balign ${1 << random.below(5)}, ${this.masked(255, false)}${random.pick(['', `, ${random.below(8)}`])}`,
      () => `.p2alignw ${1 + random.below(3)}, 0x1234`,
      () => `.org ${this.fault ? 0 : `.+${random.below(20)}`}`,
    );
    return [line, ...(this.fault ? [] : [`.balign 2, ${random.below(256)}`])];
  }

  private assignment(depth: number) {
    const { random } = this;
    const isNew = depth === 0 && (this.constants.length < 2 || random.chance(0.5));
    if (!isNew && this.constants.length < 2) return [];
    const name = isNew ? `K${this.constants.length}` : random.pick(this.constants.slice(1));
    const value = this.expression(false);
    if (isNew) this.constants.push(name);
    return [
      this.fault
        ? `.equiv ${name}, 1`
        : random.pick([
            `${name}${random.pick(['', ' '])}=${this.gap()}${value}`,
            `.set ${name}, ${value}`,
            `.EQU ${name},${value}`,
          ]),
    ];
  }

  private conditional(depth: number) {
    const { random } = this;
    const word = (names = this.parameters.map((name) => `\\${name}`)) => random.pick(['a', 'a ', 'b', '', ...names]);
    const test = random.oneOf(
      () => `${random.pick(['.if', '.ifeq', '.ifne', '.ifgt', '.ifge', '.iflt', '.ifle'])} ${this.expression(false)}`,
      () =>
        `${random.pick(['.ifdef', '.ifndef', '.ifnotdef'])} ${random.pick(['K1', 'F0', 'Nothing', this.label(), `A${this.label()}`, 'ANothing'])}`,
      () => `${random.pick(['.ifb', '.ifnb'])} ${word()}`,
      () => `${random.pick(['.ifc', '.ifnc'])} ${word()}, ${word()}`,
      () => `${random.pick(['.ifeqs', '.ifnes'])} "${word([])}", "${word([])}"`,
    );
    const elseIfs = random.times(0, 1, () => [`.elseif ${this.expression(false)}`, ...this.block(depth)]).flat();
    const otherwise = random.chance(0.5) ? [this.anyCase('.else'), ...this.block(depth)] : [];
    const exit = this.parameters.length > 0 && random.chance(0.1) ? ['.exitm'] : [];
    return [
      test,
      ...this.block(depth),
      ...exit,
      ...elseIfs,
      ...otherwise,
      ...(this.fault ? [] : [this.anyCase('.endif')]),
    ];
  }

  private withParameters(names: string[], depth: number) {
    const outer = this.parameters;
    this.parameters = [...outer, ...names];
    const body = this.block(depth);
    this.parameters = outer;
    return body;
  }

  private macro() {
    const { random } = this;
    const name = `Mac${this.count++}`;
    const parameters = random.times(1, 3, (index) => `p${index}`);
    const declared = parameters.map(
      (parameter, index) => parameter + (index === 0 ? random.pick(['=5', ':req']) : `=${random.below(99)}`),
    );
    const body = this.withParameters(parameters, 1);
    this.macros.push({ name, parameters });
    return [
      `.macro ${name} ${declared.join(random.pick([', ', ' ']))}`,
      `${name}_\\@:`,
      ...body,
      `.word ${name}_\\@`,
      '.endm',
    ];
  }

  private argument() {
    const { random } = this;
    return random.oneOf(
      () => this.number(random.below(300)),
      () => `(${this.expression(false, 1)})`,
      () => `"1 + ${random.below(9)}"`,
      () => `K0 * 2`,
    );
  }

  private call() {
    const { random } = this;
    if (this.macros.length === 0) return [];
    const { name, parameters } = random.pick(this.macros);
    const keywordsFrom = random.below(5);
    const written = parameters.slice(0, 1 + random.below(parameters.length)).map((parameter, index) => {
      if (index >= keywordsFrom) return `${parameter}=${this.argument()}`;
      return (index > 0 && random.chance(0.2)) || this.fault ? '' : this.argument();
    });
    return [`${this.anyCase(name)} ${[...written, ...(this.fault ? ['1', '2', '3'] : [])].join(', ')}`];
  }

  private repeat(depth: number) {
    const { random } = this;
    const name = `i${this.count++}`;
    return random.oneOf(
      () => [`.rept ${this.masked(3, false)}`, ...this.block(depth), '.endr'],
      () => [
        `.irp ${name}, ${random.times(1, 3, () => this.argument()).join(', ')}`,
        ...this.withParameters([name], depth),
        '.endr',
      ],
      () => [`.irpc ${name}, ${random.below(1000)}`, ...this.withParameters([name], depth), '.endr'],
    );
  }

  private statement(depth: number): string[] {
    const { random } = this;
    const choice = random.below(depth < 3 ? 20 : 16);
    if (choice < 7) return [this.instruction() + random.pick(['', '', ' ; a $ comment', ` $ ${this.instruction()}`])];
    if (choice < 11) return this.data();
    if (choice < 13) return this.assignment(depth);
    if (choice < 14) return ['1:', `${this.anyCase('brne')} 1${random.pick(['b', 'f'])}`, '1: # a comment'];
    if (choice < 16) return this.call();
    if (choice < 18) return this.conditional(depth + 1);
    return depth === 0 && choice === 18 ? this.macro() : this.repeat(depth + 1);
  }

  private block(depth: number): string[] {
    return this.random.times(1, 3, () => this.statement(depth)).flat();
  }

  private variables() {
    const { random } = this;
    const [first, second] = this.commons;
    return [
      ...[
        '.data',
        'V0: .byte 1, 2',
        '.section .bss',
        `.skip ${1 + random.below(5)}`,
        'V1: .skip 3',
        `.lcomm V2, ${1 + random.below(9)}`,
      ],
      ...[
        `.comm ${first}, ${1 + random.below(20)}`,
        `.comm ${second}, ${1 + random.below(9)}, ${1 << random.below(3)}`,
      ],
    ];
  }

  program() {
    const { random } = this;
    const lines = [
      '.include "Main.Ptr"',
      'K0 = 3',
      ...(this.usesSections || random.chance(0.5) ? [] : [`.org ${2 * random.below(0x2000)}`]),
      '1:',
    ];
    for (let label = 0; label < LABELS; label++) {
      if (this.usesSections)
        lines.push(
          random.pick(SECTIONS.filter((section) => !/data/.test(section) || section.includes('progmem'))),
          ...this.block(0),
        );
      if (this.usesSections) lines.push(random.pick(SECTIONS), '.word 7', '.text');
      lines.push(...this.block(0), `L${label}:`, ...this.block(0));
    }
    lines.push('1:', 'F1 = F0 * 3 ^ F2', `F0 = ${random.below(1000)}`, `F2 = ${this.expression(false)}`, 'F0 = 1');
    return [...lines, ...(this.usesSections ? this.variables() : [])].join('\n');
  }
}

export function generateProgram(seed: number, mcu: Mcu) {
  return new ProgramGenerator(new Random(seed), mcu).program();
}
