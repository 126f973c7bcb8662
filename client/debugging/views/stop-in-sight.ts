import * as vscode from 'vscode';

interface Sight {
  first: number;
  last: number;
}

const sightOf = ({ visibleRanges }: vscode.TextEditor): Sight => ({
  first: visibleRanges[0]?.start.line ?? 0,
  last: visibleRanges.at(-1)?.end.line ?? 0,
});

/**
 * At a stop the cursor is on the chip's line. VS Code lets that slip out at the bottom when the editor gets shorter, as it
 * does when the console and the views open. This brings it back, and leaves scrolling alone.
 */
export function keepStopInSight(isPaused: () => boolean): vscode.Disposable {
  const sights = new WeakMap<vscode.TextEditor, Sight>();
  const note = (editors: readonly vscode.TextEditor[]): void => {
    for (const editor of editors) if (!sights.has(editor)) sights.set(editor, sightOf(editor));
  };
  note(vscode.window.visibleTextEditors);
  return vscode.Disposable.from(
    vscode.window.onDidChangeVisibleTextEditors(note),
    vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor: editor }) => {
      const [before, now] = [sights.get(editor), sightOf(editor)];
      sights.set(editor, now);
      // Scrolling by less than a line can hide one line more without showing one.
      if (!before || !isPaused() || now.first !== before.first || now.last >= before.last - 1) return;
      // Behind a maximized panel the editor has no height, and so no middle.
      if (now.last - now.first < 2) return;
      const cursor = editor.selection.active;
      if (cursor.line < now.last - 1 || cursor.line > before.last) return;
      editor.revealRange(new vscode.Range(cursor, cursor), vscode.TextEditorRevealType.InCenter);
    }),
  );
}
