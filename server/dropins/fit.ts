// A drop-in as the edits that make it part of one program.
import type { Range, TextEdit } from 'vscode-languageserver';
import { entryPoints } from '../../core/analysis';
import { lineLeadingTo } from '../../core/analysis/includes';
import { NONE } from '../../core/analysis/flow/graph';
import { programOf } from '../../core/analysis/program';
import { linesOf } from '../../core/analysis/source';
import { type DropIn, expandSnippet } from '../../core/dropins';
import { ORIGIN, preamble } from '../../core/dropins/templates';
import { asCalledHere, asExtension, asRoutine, asTask, callOfTask, withNumber } from '../../core/dropins/wrappers';
import { UserError } from '../../core/errors';
import { fileNameOf } from '../../core/paths';
import { isExtraRoutines } from '../../core/routines';
import { escapeSnippet } from '../../core/dropins/snippet';
import type { FittedDropIn } from '../protocol';
import { rangeOf } from '../text/source-text';
import type { Sites } from './sites';
import { namesDefinedBy, supplied } from './supply';

const LONGEST_INSTRUCTION = 4;
/** A comment that is indented this far continues the one beside the line above. */
const CONTINUATION = /^\s{20,};/;

const POLLED_ELSEWHERE = 'A timer must be asked often, so it was put where the EachMain task passes each time.';

const at = (line: number, character = 0): Range => rangeOf({ line, start: character, end: character });

function isBlank({ view }: Sites, line: number): boolean {
  return (view.text.lines[line] ?? '').trim() === '' && !view.text.startsInComment(line);
}

/** Nothing but labels is before the cursor in its line, and nothing after it. */
function isChosen(sites: Sites): boolean {
  const { cursor, steps, atCursor, view } = sites;
  const before = steps[atCursor - 1];
  const gap = view.text.lines[cursor.line]?.slice(before?.end, cursor.character);
  const followsLabel = before?.line === cursor.line && before.kind === 'label' && /^\s+$/.test(gap);
  return isBlank(sites, cursor.line) || (followsLabel && steps[atCursor]?.line !== cursor.line);
}

/** Puts whole lines at a site: on the cursor's line if that is in it, and else just below the step above. */
function linesAt(sites: Sites, site: number, snippet: string, apart = false): TextEdit {
  const { steps, cursor, atCursor, view } = sites;
  const { text } = view;
  const [before, after] = [steps[site - 1], steps[site]];
  if (before && before.line === after?.line)
    return { range: rangeOf({ line: after.line, start: before.end, end: after.start }), newText: `\n${snippet}   ` };

  let line = before ? before.line + 1 : 0;
  const isHeader = before?.kind === 'label' && /^\s*;\s*Purpose:/i.test(text.lines[line] ?? '');
  const belongsAbove = (): boolean =>
    text.startsInComment(line) || CONTINUATION.test(text.lines[line]) || (isHeader && text.isComment(line));
  while (line < text.lines.length && belongsAbove()) line++;
  // A routine is not put between the next one and its header.
  const splitsHeader =
    apart && after && before && text.lines.slice(line, cursor.line).some((each) => each.trim() !== '');
  const isPastEnd = text.lines.slice(line, cursor.line + 1).some((each) => /^\s*\.end\b/i.test(each));
  if (site === atCursor && cursor.line >= line && !splitsHeader && !isPastEnd && !text.startsInComment(cursor.line)) {
    const isBelow = text.isComment(cursor.line) && !text.startsInComment(cursor.line + 1);
    if (isBlank(sites, cursor.line) || !apart) line = cursor.line + Number(isBelow);
  }

  const gapAbove = apart && line > 0 && !isBlank(sites, line - 1) ? '\n' : '';
  if (line >= text.lines.length)
    return { range: at(text.lines.length - 1, text.lines.at(-1)!.length), newText: `\n${gapAbove}${snippet}` };
  if (line !== cursor.line || !isBlank(sites, line))
    return { range: at(line), newText: gapAbove + snippet + (apart && !isBlank(sites, line) ? '\n' : '') };
  // The line's indentation is kept below the drop-in, for the typing that follows.
  const indentation = text.lines[line];
  return {
    range: rangeOf({ line, start: 0, end: indentation.length }),
    newText: gapAbove + snippet + (apart ? '' : indentation),
  };
}

/** What must precede the first code of a file, and where that goes. */
function firstCode(sites: Sites): { site: number; lead: string } {
  const { steps, view } = sites;
  const { assembly, path } = view;
  const isProgram = path === assembly.path && !/\.(?:def|ptr)$/i.test(path) && !isExtraRoutines(path);
  const origin = linesOf(assembly, assembly.path).findIndex((line) => /^\s*\.org\b/i.test(line));
  const includedAt = lineLeadingTo(assembly, { file: path, line: 0, start: 0, end: 0 }, assembly.path);
  if (path !== assembly.path && (includedAt ?? Infinity) < origin)
    throw new UserError(`${fileNameOf(assembly.path)} includes this file above its .ORG, where no code can go.`);
  const site = steps.length;
  if (steps.length === 0 && isProgram) {
    const name = escapeSnippet(fileNameOf(path).replace(/\.[^.]*$/, ''));
    return { site, lead: escapeSnippet(expandSnippet(preamble(String(assembly.mcu), name))) };
  }
  const last = steps[sites.above(site)]?.kind;
  const lead = [
    last === 'elsewhere' ? '.TEXT\n' : '',
    isProgram && origin < 0 && assembly.statements.length === 0 ? `${expandSnippet(ORIGIN)}\n\n` : '',
    steps.some(({ kind }) => kind === 'data') ? '   .BALIGN 2\n\n' : '',
  ];
  return { site, lead: lead.join('') };
}

function routineEdit(sites: Sites, snippet: string, caller?: number): TextEdit {
  const { steps, view } = sites;
  const between = sites.betweenRoutines(snippet.split('\n').length * LONGEST_INSTRUCTION, caller);
  if (between !== undefined) return linesAt(sites, between, snippet, true);
  const last = steps.findLastIndex(
    ({ kind }, index) => kind === 'code' || (kind === 'label' && steps[sites.below(index + 1)]?.kind !== 'data'),
  );
  if (last < 0) {
    const { site, lead } = firstCode(sites);
    return linesAt(sites, site, lead + snippet, true);
  }
  // The only routine is unfinished, and would run on into the new one.
  const { nodes } = steps[last];
  let site = last + 1;
  while (site < steps.length && steps[site - 1].within.length > 0) site++;
  if (sites.ends(last)) return linesAt(sites, site, snippet, true);
  if (nodes && programOf(view.assembly).graph.next[nodes[1]] !== NONE)
    throw new UserError('The code of this file runs on into another, so a routine has no place in it.');
  return linesAt(sites, site, `   RET\n\n${snippet}`);
}

function preambleEdit(sites: Sites, snippet: string): TextEdit {
  const { steps, view } = sites;
  if (view.path !== view.assembly.path || steps.some(({ kind, word }) => kind === 'origin' || word === 'PROCESSOR'))
    throw new UserError('This program has its PROCESSOR or its .ORG already.');
  return sites.atCursor === 0 && isBlank(sites, sites.cursor.line)
    ? linesAt(sites, 0, snippet)
    : { range: at(0), newText: snippet };
}

function popAllEdit(sites: Sites, site: number | undefined, snippet: string): TextEdit {
  const next = site === undefined ? undefined : sites.steps[sites.below(site)];
  if (site === undefined || !sites.view.assembly.symbols.get('APushAll')?.used)
    throw new UserError('PopAll ends a routine that has called PushAll. The PushAll drop-in gives both.');
  if (next?.kind !== 'code') return linesAt(sites, site, snippet);
  if (next.word !== 'RET') throw new UserError('PopAll returns, so the code below it would never run.');
  return { range: rangeOf(next), newText: snippet.replace(/;.*/, '').trim() };
}

/** Throws a `UserError` if the program has no room or no place for it. */
export function fit({ form, write }: DropIn, sites: Sites): FittedDropIn {
  const { snippet, doubts } = supplied(write, sites.view.assembly);
  const fitted = (code: TextEdit, ...others: TextEdit[]): FittedDropIn => ({ code, others, notes: doubts });
  if (form === 'preamble') return fitted(preambleEdit(sites, snippet));
  if (form === 'routine') return fitted(routineEdit(sites, snippet));
  if (form === 'task') {
    // MIRTOS calls only one task on each pass, so that one calls the others.
    const start = sites.startOfTask();
    const call = start === undefined ? [] : [linesAt(sites, start, callOfTask(snippet))];
    const elsewhere = start === undefined && entryPoints(sites.view.assembly).find(({ kind }) => kind === 'eachMain');
    if (elsewhere) doubts.push(`MIRTOS has one EachMain task, so call this one from ${elsewhere.label}.`);
    return fitted(routineEdit(sites, snippet, start), ...call);
  }

  let site = sites.inline(isChosen(sites), /\bR\d|\bCALL\b/.test(snippet));
  if (form === 'pop-all') return fitted(popAllEdit(sites, site, snippet));
  if (form === 'polled' && (site === undefined || sites.isSeldomReached(site))) {
    const start = sites.startOfTask();
    const moved = start === undefined ? fit(asTask(write), sites) : fitted(linesAt(sites, start, snippet));
    return site === undefined ? moved : { ...moved, notes: [...moved.notes, POLLED_ELSEWHERE] };
  }
  if (form === 'argument' && (site === undefined || sites.entryOf(site)?.kind === 'eachMain')) {
    site = sites.handler();
    if (site === undefined) return fit(asExtension(write), sites);
  }
  if (site === undefined) return fit(asRoutine(write, form !== 'push-all'), sites);
  if (form === 'reading' && sites.isUnset(site, 25)) return fit(withNumber(write, !sites.isUnset(site, 24)), sites);
  if (form === 'argument') site = sites.beforeXChanges(site);
  const after = sites.steps[sites.below(site)]?.kind;
  if (form === 'push-all' && (after === 'code' || after === 'label')) return fit(asCalledHere(write), sites);
  const isRepeated = sites.steps[site - 1]?.within.some((directive) => !directive.startsWith('.if'));
  if (isRepeated && namesDefinedBy(snippet).length > 0)
    throw new UserError('It has labels, which a macro or a repeat block would define more than once.');
  return fitted(linesAt(sites, site, snippet));
}
