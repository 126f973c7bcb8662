// Writes a WebAssembly module of one function over 32-bit integers. The libraries that can do this are megabytes
// large, and would take longer to load than a translation takes.

/** Bytes, one a character: V8 joins strings far sooner than it runs code of ours that has yet to be optimized. */
export type Code = string;

/** An expression, or a constant. */
export type Value = Code | number;

/** What a branch aims at. */
export type Label = string | number;

const byte = String.fromCharCode;

function leb128(value: number): Code {
  let bytes = '';
  for (; value < -0x40 || value >= 0x40; value >>= 7) bytes += byte((value & 0x7f) | 0x80);
  return bytes + byte(value & 0x7f);
}

const I32 = '\x7f';
const NO_RESULT = '\x40';
const END = '\x0b';

const code = (value: Value): Code => (typeof value === 'number' ? '\x41' + leb128(value) : value);

export type Operator = (left: Value, right: Value) => Code;

const operator =
  (opcode: Code): Operator =>
  (left, right) =>
    code(left) + code(right) + opcode;

export const equal = operator('\x46');
export const differ = operator('\x47');
export const less = operator('\x48');
export const atMost = operator('\x4c');
export const add = operator('\x6a');
export const subtract = operator('\x6b');
export const multiply = operator('\x6c');
export const and = operator('\x71');
export const or = operator('\x72');
export const xor = operator('\x73');
export const shiftLeft = operator('\x74');
export const shiftRight = operator('\x75');
export const isZero = (value: Value): Code => code(value) + '\x45';
export const signedByte = (value: Value): Code => code(value) + '\xc0';
export const anyOf = (values: readonly Code[]): Code => values.reduce((all, value) => or(all, value));

export const get = (local: number): Code => byte(0x20, local);

const loader =
  (opcode: Code) =>
  (offset: number, address: Value = 0): Code =>
    code(address) + opcode + leb128(offset);

// The second byte promises no alignment.
export const load8 = loader('\x2d\0');
export const load16 = loader('\x2f\0');
export const load32 = loader('\x28\0');

/** The statements of the function, in the order in which they are written. */
export class Body {
  private text: Code = '';
  private depth = 0;
  private readonly depths = new Map<Label, number>();

  set(local: number, value: Value): void {
    this.text += code(value) + byte(0x21, local);
  }

  store8(offset: number, value: Value, address: Value = 0): void {
    this.text += code(address) + code(value) + '\x3a\0' + leb128(offset);
  }

  store32(offset: number, value: Value, address: Value = 0): void {
    this.text += code(address) + code(value) + '\x36\0' + leb128(offset);
  }

  /** A branch to it goes to its `end`. */
  openBlock(label: Label): void {
    this.open('\x02' + NO_RESULT, label);
  }

  /** A branch to it goes to its start. */
  openLoop(label: Label): void {
    this.open('\x03' + NO_RESULT, label);
  }

  /** A block that is left with a value, which `local` gets. `write` gives the one for running into its end. */
  blockInto(local: number, label: Label, write: () => Value): void {
    this.open('\x02' + I32, label);
    const last = code(write());
    this.text += last;
    this.end();
    this.set(local, '');
  }

  when(condition: Value, write: () => void): void {
    this.open(code(condition) + '\x04' + NO_RESULT, 'if');
    write();
    this.end();
  }

  end(): void {
    this.text += END;
    this.depth--;
  }

  /** `value` is for a label of `blockInto`, here and in `branchIf`. */
  branch(label: Label, value: Value = ''): void {
    this.text += code(value) + '\x0c' + this.aim(label);
  }

  branchIf(condition: Value, label: Label, value: Value = ''): void {
    const drop = value === '' ? '' : '\x1a';
    this.text += code(value) + code(condition) + '\x0d' + this.aim(label) + drop;
  }

  /** Goes to the label at `index`, or to the last if there is none. */
  branchTable(index: Value, labels: readonly Label[]): void {
    this.text += code(index) + '\x0e' + leb128(labels.length - 1) + labels.map((label) => this.aim(label)).join('');
  }

  /** The first `parameters` of its `locals` are the arguments. */
  compile(
    result: Value,
    { parameters, locals }: { parameters: number; locals: number },
    memory: WebAssembly.Memory,
  ): (...args: number[]) => number {
    const sized = (bytes: Code): Code => leb128(bytes.length) + bytes;
    const sectionOfOne = (id: number, item: Code): Code => byte(id) + sized('\x01' + item);
    const bytes = [
      '\0asm\x01\0\0\0',
      sectionOfOne(1, '\x60' + sized(I32.repeat(parameters)) + sized(I32)),
      sectionOfOne(2, sized('chip') + sized('memory') + '\x02\0\x01'),
      sectionOfOne(3, '\0'),
      sectionOfOne(7, sized('run') + '\0\0'),
      sectionOfOne(10, sized(byte(1, locals - parameters) + I32 + this.text + code(result) + END)),
    ];
    const module = new WebAssembly.Module(Buffer.from(bytes.join(''), 'latin1'));
    return new WebAssembly.Instance(module, { chip: { memory } }).exports.run as (...args: number[]) => number;
  }

  private open(start: Code, label: Label): void {
    this.text += start;
    this.depths.set(label, ++this.depth);
  }

  private aim(label: Label): Code {
    return leb128(this.depth - this.depths.get(label)!);
  }
}
