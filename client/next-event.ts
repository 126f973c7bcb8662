import type * as vscode from 'vscode';

/** The first value that `listen` passes on, or undefined if none comes in time. It starts to listen at once. */
export function nextEvent<T = void>(
  listen: (passOn: (value: T) => void) => vscode.Disposable,
  limitMs: number,
): Promise<T | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(done, limitMs);
    const listening = listen(done);
    function done(value?: T): void {
      clearTimeout(timer);
      listening.dispose();
      resolve(value);
    }
  });
}
