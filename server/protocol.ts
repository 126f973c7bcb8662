// What the server adds to the Language Server Protocol. The VS Code client imports this file and no other from server/.
import type { Position, Range, TextEdit } from 'vscode-languageserver';
import type { Mcu } from '../core/avr/chips';

/** The URI scheme of the built-in definitions, whose text comes from `workspace/textDocumentContent`. */
export const BUILTIN_SCHEME = 'mirtos-builtin';

export interface InitializationOptions {
  /** The `mirtos` settings, for a client that does not answer `workspace/configuration`. */
  settings?: unknown;
  /** The client has the `mirtos.run`, `mirtos.debug` and `mirtos.insertDropIn` commands, and its own dimming of inactive lines. */
  vscodeExtension?: boolean;
}

export const Method = {
  program: 'mirtos/program',
  inactiveLines: 'mirtos/inactiveLines',
  selectionSum: 'mirtos/selectionSum',
  missingIncludes: 'mirtos/missingIncludes',
  dropIns: 'mirtos/dropIns',
  fitDropIn: 'mirtos/fitDropIn',
  /** A notification to the VS Code extension, with no parameters: earlier answers may be out of date. */
  analysed: 'mirtos/analysed',
} as const;

/** Commands of the VS Code extension that the server's answers name. */
export const Command = {
  /** Takes a page of the manual and an anchor in it. */
  openManual: 'mirtos.openManual',
  selectVendorFiles: 'mirtos.selectVendorFiles',
  /** Takes a drop-in's name. */
  insertDropIn: 'mirtos.insertDropIn',
  /** Takes the URI of ExtraRoutines.Asm and a routine's name. */
  showDescription: 'mirtos.showDescription',
} as const;

export interface EntryPointInfo {
  label: string;
  /** The launch attribute that enters it. `bare` takes `true`, and the others the label. */
  kind: 'extension' | 'eachMain' | 'call' | 'bare';
  /** False if the kind is a guess. */
  certain: boolean;
}

export interface ProgramInfo {
  /** The URI of the file that assembly starts from. */
  main: string;
  /** The URIs of the user's files in the program, the main one first. */
  files: string[];
  mcu: Mcu;
  /** What chose the chip, as a phrase: "PROCESSOR in the source". */
  mcuChosenBy: string;
  flashBytes: number;
  /** The size of the FLASH area that MIRTOS leaves to the user. */
  userFlashBytes: number;
  /** The stand-in symbols that the bytes depend on. */
  standIns: string[];
  /** The likeliest first. */
  entryPoints: EntryPointInfo[];
  labels: string[];
  /** The file is not AVR source, so the rest means nothing. */
  foreign: boolean;
}

export interface DocumentParams {
  uri: string;
}

export interface SelectionParams extends DocumentParams {
  range: Range;
}

export interface MissingIncludesParams extends DocumentParams {
  /** Source text that is about to be inserted at `position`. */
  code: string;
  position: Position;
}

export interface DropInInfo {
  name: string;
  prefix: readonly string[];
  description: string;
}

export interface DropInParams extends DocumentParams {
  position: Position;
  /** With `timer`, it is the label of one of Insert Timer's choices. */
  name: string;
  timer?: { period: string; clockMHz: number };
}

/** The edits are in snippet syntax, and share their tab stops. */
export interface FittedDropIn {
  code: TextEdit;
  /** Includes, and a call of the code. Where one starts at the same place as `code`, it goes first. */
  others: TextEdit[];
  /** What the user should check. */
  notes: string[];
}

export interface Refusal {
  refusal: string;
}

export interface SelectionSum {
  bytes: number;
  /** With each instruction run once: the least and the most that branches and skips allow. */
  cycles: { least: number; most: number };
  label: string;
  /** Each a list such as `R0, R22-R25, flags CZ`. Absent if the lines have no instruction. */
  registers?: Record<'reads' | 'changes' | 'untouched' | 'free', string> & {
    /** The called routines that have no contract, and are taken to change every scratch register. */
    unknown: readonly string[];
  };
}

/** The argument of the `mirtos.run` and `mirtos.debug` commands in a code lens. */
export type LaunchArgument = { uri: string } & Partial<Record<EntryPointInfo['kind'], string | true>>;

/** Whole lines, counted from 0, both ends included. */
export interface LineSpan {
  first: number;
  last: number;
}
