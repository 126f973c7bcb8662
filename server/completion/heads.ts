import { CompletionItemKind } from 'vscode-languageserver';
import { type Assembly, DIRECTIVES } from '../../core/assembler';
import { formsOf, MNEMONICS } from '../../core/avr/instructions';
import { dropInsFor } from '../dropins/offered';
import type { Candidate, Groups } from './candidate';

/** The manual writes upper case, but a file in lower case stays so. */
export function inCaseOf(sample: string): (word: string) => string {
  return /[a-z]/.test(sample) && !/[A-Z]/.test(sample) ? (word) => word.toLowerCase() : (word) => word.toUpperCase();
}

/** What may start a statement. */
export function headGroups(assembly: Assembly, cased: (word: string) => string): Groups {
  const { mcu, macros } = assembly;
  const instructions = [...MNEMONICS].flatMap((mnemonic): Candidate[] => {
    const [{ chips, summary }] = formsOf(mnemonic);
    if (!chips.includes(mcu)) return [];
    return [{ label: cased(mnemonic), kind: CompletionItemKind.Keyword, detail: summary, describedAs: 'head' }];
  });
  const directives = [...DIRECTIVES].map(([name, { syntax }]): Candidate => ({
    label: cased(name),
    kind: CompletionItemKind.Keyword,
    detail: syntax,
    describedAs: 'head',
  }));
  const calls = [...new Set(macros.map(({ name }) => name))].map((label): Candidate => ({
    label,
    kind: CompletionItemKind.Method,
    detail: 'macro',
    describedAs: 'head',
  }));
  const dropIns = dropInsFor(assembly).flatMap((dropIn) =>
    dropIn.prefix.map((label): Candidate => ({
      label,
      kind: CompletionItemKind.Snippet,
      detail: dropIn.description,
      dropIn,
    })),
  );
  return [instructions, calls, directives, dropIns];
}
