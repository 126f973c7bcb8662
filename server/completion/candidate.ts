import type { CompletionItemKind } from 'vscode-languageserver';
import type { NamedDropIn } from '../../core/dropins';

/** Something that completion may offer. */
export interface Candidate {
  readonly label: string;
  readonly kind: CompletionItemKind;
  readonly detail?: string;
  /** Whether its documentation is that of a statement's first word, or of any other name. */
  readonly describedAs?: 'head' | 'name';
  /** The definitions file that the program must include to use it. */
  readonly missingInclude?: string;
  /** Without it, the label is inserted. */
  readonly dropIn?: NamedDropIn;
}

/** The likeliest group first. */
export type Groups = readonly (readonly Candidate[])[];
