import path from 'node:path';
import * as vscode from 'vscode';
import type { ProfileLine, Result } from '../../debugger/transcripts';
import { hostPaths } from '../../host/files/node-files';
import { showBeside, showSource } from '../source-editors';
import { nameOf } from './names';
import type { ProfileMargin } from './profile-margin';

const SCHEME = 'mirtos-profile';
/** The manifest gives it wrapping and no gutter, so that a narrow column cuts nothing off. */
const LANGUAGE = 'mirtos-profile';
const GO_TO_ROW = 'mirtos.goToProfileRow';

async function linesOf(result: Result): Promise<ProfileLine[]> {
  const { formatFailure, profileLines, titleOf } = await import('../../debugger/transcripts');
  // The column is narrow, and the program is beside it.
  const shortName = (file: string): string => (file === result.measurement?.assembly.path ? '' : path.basename(file));
  const failures = result.failures.flatMap((failure) => formatFailure(result.path, failure, nameOf).split('\n'));
  return [
    ...[`${titleOf(result, nameOf)}: ${result.status}`, ...failures].map((text) => ({ text })),
    ...(result.measurement
      ? profileLines(result.measurement, shortName, Infinity)
      : [{ text: 'There is no source program to profile.' }]),
    { text: '' },
  ];
}

function linkIn(profile: vscode.Uri, { text, link }: ProfileLine, row: number): vscode.DocumentLink | [] {
  if (!link) return [];
  const range = new vscode.Range(row, text.length - link.text.trimStart().length, row, text.length);
  // By a command, since the editor keeps a link's target while the source is edited.
  const query = JSON.stringify([String(profile), row]);
  const target = vscode.Uri.from({ scheme: 'command', path: GO_TO_ROW, query: encodeURIComponent(query) });
  return Object.assign(new vscode.DocumentLink(range, target), { tooltip: 'Go to the source' });
}

/** Shows each transcript's latest profile as a read-only document whose rows are links, and the latest in the source. */
export class ProfileView implements vscode.Disposable {
  private readonly profiles = new Map<string, ProfileLine[]>();
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  private margin: ProfileMargin | undefined;
  private readonly subscriptions = vscode.Disposable.from(
    this.changed,
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: this.changed.event,
      provideTextDocumentContent: (uri) =>
        this.profiles
          .get(String(uri))
          ?.map(({ text }) => text)
          .join('\n') ?? 'Profile the transcript again to see this.',
    }),
    vscode.languages.registerDocumentLinkProvider(
      { scheme: SCHEME },
      {
        provideDocumentLinks: ({ uri }) =>
          this.profiles.get(String(uri))?.flatMap((line, row) => linkIn(uri, line, row)),
      },
    ),
    vscode.workspace.onDidChangeTextDocument((event) => this.follow(event)),
    vscode.commands.registerCommand(GO_TO_ROW, (profile: string, row: number) => this.goTo(profile, row)),
    vscode.commands.registerCommand('mirtos.hideProfile', () => this.margin?.show(undefined)),
  );

  async show(transcript: vscode.Uri, results: readonly Result[]): Promise<void> {
    const { dir, name } = path.posix.parse(transcript.path);
    const uri = vscode.Uri.from({ scheme: SCHEME, path: path.posix.join(dir, `${name} profile.txt`) });
    this.profiles.set(String(uri), (await Promise.all(results.map(linesOf))).flat());
    this.changed.fire(uri);
    const measurement = results.find((result) => result.measurement)?.measurement;
    const { ProfileMargin } = await import('./profile-margin');
    (this.margin ??= new ProfileMargin()).show(measurement);
    await vscode.languages.setTextDocumentLanguage(await vscode.workspace.openTextDocument(uri), LANGUAGE);
    await showBeside(measurement ? vscode.Uri.file(measurement.assembly.path) : transcript, uri);
  }

  dispose(): void {
    this.margin?.dispose();
    this.subscriptions.dispose();
  }

  private async goTo(profile: string, row: number): Promise<void> {
    const link = this.profiles.get(profile)?.[row]?.link;
    if (link) await showSource(link.file, link.line);
  }

  /** Keeps each link on its line while lines are added or removed above it. */
  private follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    for (const lines of this.profiles.values()) {
      lines.forEach(({ text, link }, row) => {
        if (!link || !hostPaths.same(link.file, document.uri.fsPath)) return;
        const above = contentChanges.filter(({ range }) =>
          range.end.isBeforeOrEqual(new vscode.Position(link.line, 0)),
        );
        const moved = above.reduce(
          (sum, { range, text }) => sum + text.split('\n').length - 1 - (range.end.line - range.start.line),
          0,
        );
        lines[row] = { text, link: { ...link, line: link.line + moved } };
      });
    }
  }
}
