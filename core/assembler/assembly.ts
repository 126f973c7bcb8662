import type { Mcu } from '../avr/chips';
import type { Instruction } from '../avr/instructions';
import type { SparseImage } from '../image/sparse-image';
import type { BuiltInFile } from '../mirtos';
import type { DiagnosticCode } from './diagnostics/codes';
import type { FileSource } from './sources/file-source';
import type { BinaryOperator, UnaryOperator } from './syntax/arithmetic';
import type { AppliedModifier } from './syntax/modifiers';

export interface AssembleOptions {
  readonly files: FileSource;
  /** Overrides the source's `PROCESSOR =`. */
  readonly mcu?: Mcu;
  readonly includePaths?: readonly string[];
  /** The definitions that stand in for a `.Def` file that the user lacks. By default, those of `core/mirtos`. */
  readonly builtIn?: (name: string) => BuiltInFile | undefined;
}

/** Part of one line. All numbers count from 0, columns in UTF-16 units, as in the language server protocol. */
export interface Place {
  /** The `path` of one of `Assembly.files`, so `===` compares files within an assembly. */
  readonly file: string;
  readonly line: number;
  readonly start: number;
  readonly end: number;
}

export type Severity = 'error' | 'warning' | 'info' | 'hint';

export interface RelatedPlace {
  readonly place: Place;
  readonly message: string;
}

export interface Diagnostic<Code extends string = DiagnosticCode> {
  readonly code: Code;
  readonly severity: Severity;
  readonly message: string;
  readonly place: Place;
  /** Inside a macro, these include the calls that led there, innermost first. */
  readonly related?: readonly RelatedPlace[];
  /** The name at fault, for `undefined-symbol`, `unknown-instruction` and `include-not-found`. */
  readonly name?: string;
  /** Text that puts the fault right when it replaces `place`. */
  readonly replacement?: string;
}

/** One run through the body of a macro or a repeat block. Its statements share this object. */
export interface Expansion {
  readonly kind: 'macro' | 'rept' | 'irp' | 'irpc';
  /** The macro's name, or the directive. */
  readonly name: string;
  /** The macro call, or the line that opens the block. */
  readonly call: Place;
  /** Which run of a repeat block this is, from 0. */
  readonly iteration: number;
  readonly parent: Expansion | undefined;
}

export type Memory = 'flash' | 'sram' | 'eeprom';

export interface AsmSymbol {
  readonly name: string;
  /** An `address` is the `ALoop` of a label `Loop`, supplied by the assembler. */
  readonly kind: 'label' | 'address' | 'constant';
  /** The last value. SRAM and EEPROM labels include `SRAM_BASE` and `EEPROM_BASE`; their `A` names do not.
   * Undefined after an error. */
  readonly value: number | undefined;
  /** Where a label or an address points. */
  readonly memory: Memory | undefined;
  /** The name in each definition. An `address` has none: see `label`. */
  readonly definitions: readonly Place[];
  /** One of `definitions` is not in a built-in file. */
  readonly isUsers: boolean;
  /** Active code mentions this spelling. */
  readonly used: boolean;
  /** The stand-ins that the value depends on. A stand-in lists itself. */
  readonly standIns: readonly StandIn[];
  /** On `ALoop`, the label `Loop`, even if `ALoop` is assigned explicitly. */
  readonly label: AsmSymbol | undefined;
  /** On the label `Loop`, `ALoop`. */
  readonly address: AsmSymbol | undefined;
}

export interface StandIn {
  readonly name: string;
  /** The vendor's file that has the real number, such as `Addresses328.Def`. */
  readonly vendorFile: string;
}

export interface StandInUse extends StandIn {
  /** The first statement whose bytes, address or presence depends on it. */
  readonly place: Place;
}

/** A name in an expression: a symbol, `.` or a numeric label. */
export interface NameTerm {
  readonly kind: 'name';
  /** Where a label, an `A` name, `.` or a numeric label points. */
  readonly memory: Memory | undefined;
  /** Undefined for `.` and numeric labels. */
  readonly symbol: AsmSymbol | undefined;
  /**
   * The right side of the assignment that gave the name this value, and the same object at each use. Undefined for a
   * label or an `A` name. A chain of these can be very long, and after an error it can be a circle.
   */
  readonly definition: Term | undefined;
}

/** An expression as a tree, with macro arguments filled in. Values are as linked, and undefined after an error. */
export type Term = {
  readonly value: number | undefined;
  /** Without its outer brackets. In a macro, it is in the call if it came from an argument. */
  readonly place: Place;
} & (
  | NameTerm
  | { readonly kind: 'number' }
  | { readonly kind: 'unary'; readonly operator: UnaryOperator; readonly operand: Term }
  | { readonly kind: 'binary'; readonly operator: BinaryOperator; readonly left: Term; readonly right: Term }
  /** Only ever the root. `lo8(-(pm(x)))` is one modifier of `x`. */
  | { readonly kind: 'modifier'; readonly modifier: AppliedModifier; readonly operand: Term }
);

export interface Operand {
  readonly place: Place;
  /** Undefined for a register or a pointer that is written by name. */
  readonly term: Term | undefined;
  /** As assembled, with macro arguments filled in. */
  readonly text: string;
  /** False after an error, such as an undefined name. The value is then a placeholder. */
  readonly known: boolean;
  /** The symbols written in the operand, from left to right. */
  readonly symbols: readonly AsmSymbol[];
  /** The value needs a linker: it rests on a plain label or `.`, rather than on constants and `A` names. */
  readonly needsLinker: boolean;
}

interface PlacedStatement {
  /** The byte address in FLASH. For `.data` it is where the initial values are stored. */
  readonly address: number;
  readonly bytes: readonly number[];
  /** From the mnemonic or directive to the last operand. In a macro, it is in the macro's body. */
  readonly place: Place;
  readonly expansion: Expansion | undefined;
  /** Whether any operand does. */
  readonly needsLinker: boolean;
}

export interface InstructionStatement extends PlacedStatement, Instruction {
  readonly kind: 'instruction';
  /** Parallel to `form.operands` and `values`. Made afresh at each reading. */
  readonly operands: readonly Operand[];
  /** False if the line has an error. It keeps its size, but its values and bytes mean nothing. */
  readonly valid: boolean;
  /** `operands[index].term`, at less cost. */
  termOf(index: number): Term | undefined;
}

export interface DataStatement extends PlacedStatement {
  /** `padding` comes from an alignment directive. */
  readonly kind: 'data' | 'padding';
  /** Lower case, with its dot. */
  readonly directive: string;
  /** The expressions of `.byte`, `.word` and the like. */
  readonly operands: readonly Operand[];
}

/** Something that put bytes in FLASH. */
export type Statement = InstructionStatement | DataStatement;

/** Room in SRAM that a statement takes, in `.data`, `.bss` and the like, or by `.comm` and `.lcomm`. */
export interface SramBlock {
  readonly place: Place;
  readonly section: string;
  /** The data address. */
  readonly address: number;
  readonly size: number;
  /** Its first values are stored in FLASH, for start-up code to copy. */
  readonly initialized: boolean;
}

export interface SourceFile {
  /** Normalized, and spelt as on disk. For built-in definitions, see `builtInPath`. */
  readonly path: string;
  readonly lines: readonly string[];
  readonly builtIn: boolean;
}

export interface Include {
  /** The quoted name, with its quotes. */
  readonly place: Place;
  /** The name as written. */
  readonly name: string;
  /** `own-pointers` is the program's own `.Ptr`, which is answered from the layout and never read. */
  readonly kind: 'file' | 'built-in' | 'own-pointers' | 'binary' | 'missing';
  /** Undefined for `own-pointers` and `missing`. */
  readonly path: string | undefined;
}

/** Whole lines, both ends included. */
export interface LineRange {
  readonly file: string;
  readonly firstLine: number;
  readonly lastLine: number;
}

export interface MacroParameter {
  readonly name: string;
  readonly defaultValue: string;
  readonly qualifier: 'req' | 'vararg' | undefined;
  /** The name in the `.macro` line. */
  readonly definition: Place;
  /** The name, without its backslash, at each use in the body, and in each `name=value` of a call. */
  readonly references: readonly Place[];
}

export interface MacroCall {
  /** The macro's name in the call. */
  readonly place: Place;
  /** The statements that it came to, with conditionals decided, and inner calls and repeat blocks expanded. */
  readonly lines: readonly string[];
}

export interface Macro {
  /** As written. Calls ignore letter case. */
  readonly name: string;
  readonly parameters: readonly MacroParameter[];
  /** The name in the `.macro` line. */
  readonly definition: Place;
  /** The line of `.endm`. */
  readonly lastLine: number;
  /** The name in each call. */
  readonly references: readonly Place[];
  /** In order. A call inside another macro or a repeat block is listed each time that it runs. */
  readonly calls: readonly MacroCall[];
}

export interface ChipChoice {
  /** In order of precedence: the `mcu` option, `PROCESSOR =`, the name of an included `.Def` file. */
  readonly by: 'option' | 'processor' | 'include' | 'default';
  /** The assignment or include that decided. With `option`, the assignment that it overrides, if any. */
  readonly place: Place | undefined;
}

export interface Assembly {
  /** The main file, normalized. */
  readonly path: string;
  readonly mcu: Mcu;
  readonly chipChoice: ChipChoice;
  /** No diagnostic is an error. Otherwise everything here is a best effort, and the image must not be used. */
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
  /** The FLASH bytes that the source emitted, by address. What `.org` skips is absent. */
  readonly image: SparseImage;
  /** The bytes of the `.eeprom` section, from address 0. */
  readonly eeprom: SparseImage;
  /** In the order in which they were assembled. */
  readonly statements: readonly Statement[];
  readonly sram: readonly SramBlock[];
  /** Every defined symbol but numeric local labels, by its exact name. */
  readonly symbols: ReadonlyMap<string, AsmSymbol>;
  readonly macros: readonly Macro[];
  /** The main file first. */
  readonly files: readonly SourceFile[];
  readonly includes: readonly Include[];
  /** Lines that conditionals, or `.end`, left out every time they were met. */
  readonly inactive: readonly LineRange[];
  /** The stand-ins that the image depends on. If there is one, the image must never reach a board. */
  readonly standIns: readonly StandInUse[];
}
