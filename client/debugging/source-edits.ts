import * as vscode from 'vscode';
import { nextEvent } from '../next-event';
import { LANGUAGE_ID } from '../settings';
import type { DebugRun } from './debug-run';
import type { DebugRuns } from './debug-runs';

/** How long VS Code is given to show the stop again. */
const REDRAW_MS = 2000;

const isSource = ({ languageId, uri }: vscode.TextDocument): boolean =>
  languageId === LANGUAGE_ID && uri.scheme === 'file';

/** Whether the frames are being renewed. The request fails only if the run is not launched yet, or is ending. */
async function tell(run: DebugRun, document: vscode.TextDocument, redraw = false): Promise<boolean> {
  const text = document.isDirty && !document.isClosed ? document.getText() : undefined;
  const request = run.request('mirtos/sourceEdited', { path: document.uri.fsPath, text, redraw });
  return (await request.catch(() => undefined))?.redrawn ?? false;
}

/** Showing a stop again puts the cursor on it, though the user was in the middle of an edit. */
function keepCursor(editor: vscode.TextEditor): void {
  const { selections, visibleRanges } = editor;
  const listener = vscode.window.onDidChangeTextEditorSelection(({ textEditor, kind }) => {
    listener.dispose();
    if (textEditor !== editor || kind !== vscode.TextEditorSelectionChangeKind.Command) return;
    editor.selections = selections;
    if (!visibleRanges[0].isEqual(editor.visibleRanges[0])) editor.revealRange(selections[0]);
  });
  setTimeout(() => listener.dispose(), REDRAW_MS);
}

/** The id of the frame that VS Code selects next. Undefined if it selects none in time. */
function nextFrame(): Promise<number | undefined> {
  return nextEvent<number>(
    (passOn) =>
      vscode.debug.onDidChangeActiveStackItem((item) => item instanceof vscode.DebugStackFrame && passOn(item.frameId)),
    REDRAW_MS,
  );
}

/** Renewing the frames selects the top one, so this goes back down to the one that the user chose. Ids count from the top. */
async function redrawAt(chosen: number, run: DebugRun, document: vscode.TextDocument): Promise<void> {
  const { epoch } = run;
  let selected = nextFrame();
  if (!(await tell(run, document, true))) return;
  for (let last = 0, at = await selected; at && at > last && at < chosen && run.epoch === epoch; at = await selected) {
    last = at;
    selected = nextFrame();
    await vscode.commands.executeCommand('workbench.action.debug.callStackDown');
  }
}

/**
 * Tells each run what the editors hold, so that its lines follow their instructions. VS Code moves the arrow along with
 * the text, but keeps the frames' old line numbers. Renewing those moves the cursor, which must not happen while the user
 * may be typing, as at an automatic save. So it waits for a save by hand, a click on a frame, or a file coming into sight.
 */
export function followSourceEdits(runs: DebugRuns, afterEdit: () => void): vscode.Disposable {
  const edited = new Set<vscode.TextDocument>();
  let inSight = vscode.window.visibleTextEditors.map(({ document }) => document);
  let isManualSave = false;

  async function tellAll(document: vscode.TextDocument, redraw = false): Promise<void> {
    if (!isSource(document)) return;
    await Promise.all(runs.going.map((run) => tell(run, document, redraw)));
    afterEdit();
  }

  return vscode.Disposable.from(
    runs.onDidStart((run) =>
      run.on('mirtos/loaded', () => {
        for (const document of vscode.workspace.textDocuments) {
          if (document.isDirty && isSource(document)) void tell(run, document);
        }
      }),
    ),
    // The first change of a file is told before the file counts as unsaved, and that is told apart.
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (runs.current?.state === 'paused' && isSource(document)) edited.add(document);
      void tellAll(document);
    }),
    vscode.workspace.onWillSaveTextDocument(({ reason }) => {
      isManualSave = reason === vscode.TextDocumentSaveReason.Manual;
    }),
    vscode.workspace.onDidSaveTextDocument((document) => {
      const redraw = isManualSave && edited.delete(document);
      if (redraw && vscode.window.activeTextEditor?.document === document) keepCursor(vscode.window.activeTextEditor);
      void tellAll(document, redraw);
    }),
    vscode.debug.onDidChangeActiveStackItem((item) => {
      const [document] = edited;
      const run = runs.going.find(({ session }) => session.id === item?.session.id);
      if (!document || !run || !(item instanceof vscode.DebugStackFrame)) return;
      edited.clear();
      void redrawAt(item.frameId, run, document);
    }),
    vscode.workspace.onDidCloseTextDocument((document) => {
      edited.delete(document);
      void tellAll(document);
    }),
    vscode.window.onDidChangeVisibleTextEditors((editors) => {
      const before = inSight;
      inSight = editors.map(({ document }) => document);
      for (const document of inSight) {
        if (!before.includes(document) && edited.delete(document)) void tellAll(document, true);
      }
    }),
  );
}
