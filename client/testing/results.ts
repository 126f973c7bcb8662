import * as vscode from 'vscode';
import { type Failure, formatFailure, type Result, textOf, titleOf } from '../../debugger/transcripts';
import { nameOf } from './names';

export function messageFor(transcript: vscode.Uri, { line, message, diff, source }: Failure): vscode.TestMessage {
  const side = (without: string): string =>
    (diff ?? [])
      .filter(({ kind }) => kind !== without)
      .map(textOf)
      .join('\n');
  const result = diff
    ? vscode.TestMessage.diff(message, side('extra'), side('missing'))
    : new vscode.TestMessage(message);
  const position = new vscode.Position(line, 0);
  result.location = new vscode.Location(transcript, position);
  if (source) {
    result.location = new vscode.Location(vscode.Uri.file(source.file), new vscode.Position(source.line, 0));
    result.stackTrace = [
      new vscode.TestMessageStackFrame('Program', result.location.uri, result.location.range.start),
      new vscode.TestMessageStackFrame('Transcript', transcript, position),
    ];
  }
  return result;
}

export function reportResult(run: vscode.TestRun, item: vscode.TestItem, result: Result): void {
  const { status, failures, notes, path, milliseconds } = result;
  const details = failures.map((failure) => formatFailure(path, failure, nameOf));
  const log = [`${titleOf(result, nameOf)}: ${status}`, ...notes, ...details, ''].join('\n');
  run.appendOutput(log.replaceAll('\n', '\r\n'), undefined, item);
  if (status === 'passed') run.passed(item, milliseconds);
  else
    run.failed(
      item,
      failures.map((failure) => messageFor(item.uri!, failure)),
      milliseconds,
    );
}
