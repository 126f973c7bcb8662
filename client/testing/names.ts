import * as vscode from 'vscode';

const TRANSCRIPT_LANGUAGE = 'mirtos-transcript';

export function isTranscript({ languageId, uri }: vscode.TextDocument): boolean {
  return languageId === TRANSCRIPT_LANGUAGE && uri.scheme === 'file';
}

export function nameOf(file: string): string {
  return vscode.workspace.asRelativePath(file);
}
