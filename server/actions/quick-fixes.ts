import { type CodeAction, CodeActionKind, type Range, type TextEdit } from 'vscode-languageserver';
import { type Finding, type Fix, needsTrial, waysToTurnOff, workingFixes } from '../../core/analysis';
import { builtInPath } from '../../core/assembler';
import { hostPaths } from '../../host/files';
import type { Context } from '../feature';
import { Command } from '../protocol';
import { headOf, rangeOf } from '../text/source-text';
import { findingsOf, toDiagnostic } from '../workspace/findings';
import type { FileView } from '../workspace/workspace';
import type { ActionSource } from './action';
import { describeRoutineFix } from './describe-routine';

/** The editor asks whenever the selection changes, and selecting a whole file would ask for every fix. */
const MOST_FINDINGS = 20;
/** A fix that moves code costs an assembly and a check of the whole program. */
const MOST_TRIED = 3;
const GRAVITY: readonly Finding['severity'][] = ['error', 'warning', 'info', 'hint'];

function touches({ place }: Finding, { start, end }: Range): boolean {
  return start.line <= place.line && place.line <= end.line;
}

/** The fixes that need more than an edit of the program's own text. */
function fixesBeyondText(context: Context, view: FileView, { code, name }: Finding): CodeAction[] {
  if (code === 'emulator-only' && context.vscodeExtension) {
    const title = 'Use the vendor’s definition files…';
    return [{ title, command: { title, command: Command.selectVendorFiles } }];
  }
  if (code === 'unknown-routine' && name !== undefined) return describeRoutineFix(context, view, name);
  return [];
}

/** While our own Addresses and Indices are in use, a routine that we have never heard of is only an undefined name. */
function unlistedRoutine({ assembly, text }: FileView, { code, name = '', place }: Finding): string | undefined {
  const [, prefix, routine] = /^(A|I_)(\w+)$/.exec(code === 'undefined-symbol' ? name : '') ?? [];
  if (!routine || (prefix === 'A' && !/^(?:CALL|JMP)$/i.test(headOf(text.tokens(place.line))?.text ?? '')))
    return undefined;
  const list = prefix === 'A' ? `Addresses${assembly.mcu}.Def` : 'Indices.Def';
  return assembly.files.some(({ path }) => path === builtInPath(list)) ? routine : undefined;
}

function asAction({ workspace }: Context, { title, preferred, edits }: Fix): CodeAction {
  const changes: Record<string, TextEdit[]> = {};
  for (const { place, text } of edits) {
    (changes[workspace.uriOf(place.file)] ??= []).push({ range: rangeOf(place), newText: text });
  }
  return { title, isPreferred: preferred, edit: { changes } };
}

function fixesOf(context: Context, view: FileView, finding: Finding): CodeAction[] {
  const { assembly } = view;
  const inText = workingFixes(assembly, finding, (texts) => {
    const byKey = new Map([...texts].map(([file, text]) => [hostPaths.key(file), text]));
    return context.workspace.programs.trial(assembly.path, undefined, byKey);
  });
  const unlisted = unlistedRoutine(view, finding);
  return [
    ...fixesBeyondText(context, view, finding),
    ...inText.map((fix) => asAction(context, fix)),
    ...(unlisted === undefined ? [] : describeRoutineFix(context, view, unlisted)),
  ];
}

/** VS Code highlights the first row even if none is preferred, so one that changes nothing stands before these. */
function turningOff(context: Context, { assembly }: FileView, finding: Finding): CodeAction[] {
  const ways = waysToTurnOff(assembly, finding).map((fix) => asAction(context, fix));
  if (ways.length === 0 || !context.vscodeExtension) return ways;
  const title = `Read about ${finding.code} in the manual`;
  return [
    { title, command: { title, command: Command.openManual, arguments: ['diagnostics', finding.code] } },
    ...ways,
  ];
}

/** The actions for each finding at the cursor or, if there is none, on its line. */
function forFindings(actionsOf: typeof fixesOf): ActionSource {
  return {
    kinds: [CodeActionKind.QuickFix],
    actions(context, view, { range }) {
      const onLines = findingsOf(context.workspace, view.assembly).filter(
        (each) => each.place.file === view.path && touches(each, range),
      );
      const atCursor = onLines.filter(
        ({ place }) => place.start <= range.end.character && range.start.character <= place.end,
      );
      const isFault = ({ severity }: Finding): boolean => severity !== 'hint';
      const findings = range.start.line === range.end.line && atCursor.some(isFault) ? atCursor : onLines;
      const gravestFirst = findings.toSorted((a, b) => GRAVITY.indexOf(a.severity) - GRAVITY.indexOf(b.severity));
      const untried = new Set(gravestFirst.filter(({ fixes }) => fixes?.some(needsTrial)).slice(MOST_TRIED));
      const actions = gravestFirst
        .filter((finding) => !untried.has(finding))
        .slice(0, MOST_FINDINGS)
        .flatMap((finding) => {
          const diagnostics = [toDiagnostic(context, finding)];
          return actionsOf(context, view, finding).map((each) => ({
            ...each,
            kind: CodeActionKind.QuickFix,
            diagnostics,
          }));
        });
      return [...new Map(actions.map((action) => [JSON.stringify([action.title, action.edit]), action])).values()];
    },
  };
}

export const quickFixes = forFindings(fixesOf);
export const turnOffs = forFindings(turningOff);
