import type { Memory, Place, Term } from '../assembler';

/** Bytes that follow each other. `sram` is the whole data space, so it has the I/O registers and uVars too. */
export interface Span {
  readonly memory: Memory;
  readonly address: number;
  readonly size: number;
}

/** Something that has a claim on some bytes. */
export interface Owner extends Span {
  /** Undefined where the source gives only a number. */
  readonly name: string | undefined;
  /** Where the source first shows it. Undefined for MIRTOS's own. */
  readonly place: Place | undefined;
  readonly knownBy:
    | 'system'
    /** A directive gives it room. */
    | 'layout'
    /** An instruction, or a routine that is called, reads or writes it. */
    | 'use'
    /** A line that was not assembled would use it, or it is declared as variables are. This may be wrong. */
    | 'guess';
  /** A pointer runs on from it, so it may be longer than `size`. */
  readonly isOpenEnded?: boolean;
}

const PREFIX_SIZES: Readonly<Record<string, number>> = { b: 1, c: 1, w: 2, i: 2, l: 4, ul: 4 };

/** What the vendor's prefix says, as in `wCount`. */
export function sizeByPrefix(name: string): number | undefined {
  return PREFIX_SIZES[/^(?:EE)?([a-z]{1,2})[A-Z]/.exec(name)?.[1] ?? ''];
}

/** The variable that an address such as `Time + 1` or `lo8(Buffer)` is in, and how far into it. */
export function variableIn(term: Term | undefined): { name: string; into: number } | undefined {
  let into = 0;
  while (term?.kind === 'modifier') term = term.operand;
  while (term?.kind === 'binary' && term.operator === '+' && term.right.kind === 'number') {
    into += term.right.value ?? 0;
    term = term.left;
  }
  return term?.kind === 'name' && term.symbol ? { name: term.symbol.name, into } : undefined;
}
