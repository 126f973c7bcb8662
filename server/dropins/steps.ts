// A file as the steps between which code could be put. It is read from the text, so that it needs no successful build.
import type { Position } from 'vscode-languageserver';
import { lineLeadingTo } from '../../core/analysis/includes';
import { programOf } from '../../core/analysis/program';
import { siteOf } from '../../core/analysis/source';
import type { Token } from '../../core/assembler';
import { formsOf, type InstructionForm } from '../../core/avr/instructions';
import { blockRole, isDataDirective } from '../text/directives';
import { headOf } from '../text/source-text';
import type { FileView } from '../workspace/workspace';

export interface Step {
  /** `setup` emits nothing, as an assignment or `.IF`. `elsewhere` is outside FLASH. */
  readonly kind: 'label' | 'code' | 'data' | 'padding' | 'origin' | 'elsewhere' | 'setup';
  readonly line: number;
  readonly start: number;
  readonly end: number;
  /** Its first word, in upper case. */
  readonly word: string;
  /** Of its last instruction. */
  readonly flow?: InstructionForm['flow'];
  /** The first and the last instruction of its line, if it was assembled. */
  readonly nodes?: readonly [number, number];
  /** The directives that have opened the blocks around what follows it. */
  readonly within: readonly string[];
}

const SECTION = /^\.(?:text|data|bss|section|pushsection|popsection|previous|struct|offset)$/;
const BACK_TO_FLASH = /^\.(?:text|popsection|previous)$/;

/** A macro call or an include counts as what it came to. */
function nodesByLine({ assembly, path }: FileView): Map<number, [number, number]> {
  const nodes = new Map<number, [number, number]>();
  programOf(assembly).graph.instructions.forEach((statement, node) => {
    const line = lineLeadingTo(assembly, siteOf(statement), path);
    if (line !== undefined) nodes.set(line, [nodes.get(line)?.[0] ?? node, node]);
  });
  return nodes;
}

function kindOf(head: Token | undefined, hasCode: boolean): Step['kind'] {
  if (head?.kind !== 'directive') return head && (hasCode || formsOf(head.text).length > 0) ? 'code' : 'setup';
  if (isDataDirective(head.text)) return 'data';
  if (/^\.(?:b?align|p2align)/i.test(head.text)) return 'padding';
  if (/^\.org$/i.test(head.text)) return 'origin';
  return hasCode && /^\.include$/i.test(head.text) ? 'code' : 'setup';
}

/** Up to `.END`. Macro definitions and inactive branches are left out, but for the one that has the cursor. */
export function stepsOf(view: FileView, cursor: Position): Step[] {
  const { assembly, path, text } = view;
  const { instructions } = programOf(assembly).graph;
  const byLine = nodesByLine(view);
  const hidden = new Uint8Array(text.lines.length);
  for (const { file, firstLine, lastLine } of assembly.inactive)
    if (file === path && (cursor.line < firstLine || cursor.line > lastLine)) hidden.fill(1, firstLine, lastLine + 1);
  for (const { definition, lastLine } of assembly.macros) {
    if (definition.file === path && (cursor.line <= definition.line || cursor.line > lastLine))
      hidden.fill(1, definition.line, lastLine + 1);
  }
  const emitsData = new Set(
    assembly.statements.flatMap((each) => (each.kind === 'data' ? [lineLeadingTo(assembly, siteOf(each), path)] : [])),
  );

  const steps: Step[] = [];
  let within: readonly string[] = [];
  let inFlash = true;
  /** An unknown word in the middle of code is a misspelt instruction. */
  const isSlip = (head: Token | undefined): boolean =>
    head?.kind === 'mnemonic' &&
    ['code', 'label'].includes(steps.at(-1)?.kind ?? '') &&
    !assembly.macros.some(({ name }) => name.toUpperCase() === head.text.toUpperCase());
  for (let line = 0; line < text.lines.length; line++) {
    const nodes = byLine.get(line);
    for (const statement of text.statements(line)) {
      const labels = statement.filter(({ kind }) => kind === 'label');
      const rest = statement.slice(labels.length * 2);
      const add = (kind: Step['kind'], first: Token, last: Token, flow?: Step['flow']): void => {
        const seen = hidden[line] ? 'setup' : inFlash ? kind : 'elsewhere';
        steps.push({
          kind: seen,
          line,
          start: first.start,
          end: last.end,
          word: first.text.toUpperCase(),
          flow,
          nodes,
          within,
        });
      };
      labels.forEach((label, index) => add('label', label, statement[index * 2 + 1] ?? label));
      if (rest.length === 0) continue;
      const head = headOf(rest);
      const directive = head?.kind === 'directive' ? head.text.toLowerCase() : '';
      if (directive === '.end' && !hidden[line]) return steps;
      if (blockRole(directive) === 'opens') within = [...within, directive];
      if (blockRole(directive) === 'closes') within = within.slice(0, -1);
      if (SECTION.test(directive) && !hidden[line])
        inFlash = BACK_TO_FLASH.test(directive) || /^"?\.text/.test(rest[1]?.text ?? '');
      const kind = kindOf(head, nodes !== undefined || isSlip(head));
      const form = formsOf(head?.text ?? '')[0] ?? (nodes && instructions[nodes[1]].form);
      add(kind === 'setup' && emitsData.has(line) ? 'data' : kind, rest[0], rest.at(-1)!, form?.flow);
    }
  }
  return steps;
}
