import * as vscode from 'vscode';
import { CHIPS } from '../../core/avr/chips';
import { counted, withThousands } from '../../core/numbers';
import { formatShare, type LineCost, lineCosts, type Measurement } from '../../debugger/transcripts';
import { hostPaths } from '../../host/files/node-files';

/** The editor drops ordinary spaces from a decoration. */
const SPACE = '\u00a0';
/** A line that takes this share of all cycles stands out. */
const HOT_SHARE = 0.05;

function hoverOf({ cycles, share, runs }: LineCost, { assembly }: Measurement): string {
  const what =
    runs === undefined
      ? 'This routine, without what it calls,'
      : `This line ran ${counted(withThousands(runs), 'time')} and`;
  return `${what} took ${counted(withThousands(cycles), 'cycle')} on the ${CHIPS[assembly.mcu].name}: ${formatShare(share)} of all.`;
}

/** A profile's cycles in front of each line of the source, for as long as the source is what was profiled. */
export class ProfileMargin implements vscode.Disposable {
  private measurement: Measurement | undefined;
  private costs: readonly LineCost[] = [];
  private readonly figures = vscode.window.createTextEditorDecorationType({
    before: { color: new vscode.ThemeColor('editorCodeLens.foreground'), margin: '0 1ch 0 0' },
  });
  private readonly hot = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor('editor.findMatchHighlightBackground'),
    overviewRulerColor: new vscode.ThemeColor('editorOverviewRuler.findMatchForeground'),
  });
  private readonly subscriptions = vscode.Disposable.from(
    this.figures,
    this.hot,
    vscode.window.onDidChangeVisibleTextEditors(() => this.draw()),
    vscode.workspace.onDidChangeTextDocument(() => this.measurement && this.draw()),
  );

  show(measurement: Measurement | undefined): void {
    this.measurement = measurement;
    this.costs = measurement ? lineCosts(measurement) : [];
    void vscode.commands.executeCommand('setContext', 'mirtos.profileShown', measurement !== undefined);
    this.draw();
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private costsIn(document: vscode.TextDocument): Map<number, LineCost> {
    const file = this.measurement?.assembly.files.find(({ path }) => hostPaths.same(path, document.uri.fsPath));
    const asProfiled = (text: string, line: number): boolean => text === (file?.lines[line] ?? '');
    if (!file || !document.getText().split('\x1a', 1)[0].split(/\r?\n/).every(asProfiled)) return new Map();
    return new Map(this.costs.filter((cost) => cost.file === file.path).map((cost) => [cost.line, cost]));
  }

  private draw(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const costs = this.costsIn(editor.document);
      const width = [...costs.values()].reduce((most, { cycles }) => Math.max(most, withThousands(cycles).length), 0);
      // Every line gets one, so that the code stays aligned.
      const figures = Array.from({ length: costs.size > 0 ? editor.document.lineCount : 0 }, (_, line) => {
        const cost = costs.get(line);
        const [cycles, share] = cost ? [withThousands(cost.cycles), formatShare(cost.share)] : ['', ''];
        const contentText = cycles.padStart(width, SPACE) + share.padStart(' 100.0%'.length, SPACE);
        return {
          range: new vscode.Range(line, 0, line, 0),
          hoverMessage: cost && hoverOf(cost, this.measurement!),
          renderOptions: { before: { contentText, fontWeight: cost && cost.runs === undefined ? 'bold' : undefined } },
        };
      });
      const hot = [...costs.values()].filter(({ runs, share }) => runs !== undefined && share >= HOT_SHARE);
      editor.setDecorations(this.figures, figures);
      editor.setDecorations(
        this.hot,
        hot.map(({ line }) => new vscode.Range(line, 0, line, 0)),
      );
    }
  }
}
