import * as vscode from 'vscode';
import { tokenizeLine } from '../../core/assembler/syntax/tokens';
import type { LineValues } from '../../debugger/adapter/protocol';
import { hostPaths } from '../../host/files/node-files';
import type { DebugRun } from './debug-run';
import type { DebugRuns } from './debug-runs';

/** How many lines that were stepped through keep the values that they saw. */
const TRAIL_LINES = 12;

type Seen = Required<LineValues>;

const isSameLine = ({ place: a }: Seen, { place: b }: Seen): boolean => a.path === b.path && a.line === b.line;

/**
 * The values beside the code and under the mouse. Only the stopped line has values of now. They are drawn here, ahead
 * of any comment: VS Code would put them at the end of the line, where a comment pushes them out of sight.
 */
export class EditorValues
  implements vscode.InlineValuesProvider, vscode.EvaluatableExpressionProvider, vscode.Disposable
{
  private readonly style = vscode.window.createTextEditorDecorationType({ after: { margin: '0 0 0 1ch' } });
  private stop?: { run: DebugRun; epoch: number; frameId: number; seen?: Seen };
  private trail: Seen[] = [];

  constructor(private readonly runs: DebugRuns) {}

  /** VS Code asks at each stop, unless the user has turned inline values off. */
  async provideInlineValues(
    _document: vscode.TextDocument,
    _visible: vscode.Range,
    { frameId }: vscode.InlineValueContext,
  ): Promise<vscode.InlineValue[]> {
    const run = this.runs.current;
    if (run?.state !== 'paused') return [];
    const last = this.stop;
    if (last?.run === run && last.epoch === run.epoch) last.frameId = frameId;
    else {
      // One step is two epochs: it goes on, and stops.
      const seen = last?.run === run && run.hasStepped && run.epoch === last.epoch + 2 && last.seen;
      this.trail = seen ? [...this.trail.filter((each) => !isSameLine(each, seen)), seen].slice(-TRAIL_LINES) : [];
      this.stop = { run, epoch: run.epoch, frameId };
    }
    await this.refresh();
    return [];
  }

  async provideEvaluatableExpression(
    document: vscode.TextDocument,
    position: vscode.Position,
  ): Promise<vscode.EvaluatableExpression | undefined> {
    const selection = vscode.window.visibleTextEditors.find((editor) => editor.document === document)?.selection;
    if (selection?.isSingleLine && !selection.isEmpty && selection.contains(position)) {
      return new vscode.EvaluatableExpression(selection);
    }
    const { line, character: column } = position;
    const found = await this.runs.current?.request('mirtos/expressionAt', { path: document.uri.fsPath, line, column });
    if (!found?.expression) return undefined;
    return new vscode.EvaluatableExpression(new vscode.Range(line, found.start, line, found.end), found.expression);
  }

  /** The adapter knows where the stopped line has gone, but not the lines before it. */
  async sourceEdited(): Promise<void> {
    this.trail = [];
    await this.refresh();
  }

  /** Reads the values again, or takes them away if the program is no longer stopped there. */
  async refresh(): Promise<void> {
    const { stop } = this;
    const isCurrent = (): boolean => this.stop === stop && stop?.run.epoch === stop?.epoch;
    if (!stop) return;
    if (!isCurrent()) return this.draw([]);
    const found = await stop.run.request('mirtos/lineValues', { frameId: stop.frameId }).catch(() => undefined);
    if (!isCurrent()) return;
    const seen = (stop.seen = found?.place && { place: found.place, values: found.values });
    const earlier = this.trail.filter((each) => !seen || !isSameLine(each, seen));
    this.draw(seen ? [...earlier, seen] : earlier, seen);
  }

  dispose(): void {
    this.style.dispose();
  }

  private draw(lines: Seen[], now?: Seen): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const { document } = editor;
      const here = lines.filter(
        ({ place, values }) =>
          values.length > 0 && place.line < document.lineCount && hostPaths.same(place.path, document.uri.fsPath),
      );
      editor.setDecorations(
        this.style,
        here.map((seen) => decoration(document, seen, seen === now)),
      );
    }
  }
}

function decoration(document: vscode.TextDocument, { place, values }: Seen, isNow: boolean): vscode.DecorationOptions {
  const code = tokenizeLine(document.lineAt(place.line).text).tokens.findLast(({ kind }) => kind !== 'comment');
  const at = new vscode.Position(place.line, code?.end ?? 0);
  const after = {
    contentText: values.map(({ expression, value }) => `${expression} ${isNow ? '=' : 'was'} ${value}`).join(', '),
    color: new vscode.ThemeColor('editor.inlineValuesForeground'),
    ...(isNow ? { backgroundColor: new vscode.ThemeColor('editor.inlineValuesBackground') } : { fontStyle: 'italic' }),
  };
  return { range: new vscode.Range(at, at), renderOptions: { after } };
}
