/** The starts and all that they lead to, each once, the nearest first. */
export function closure<T>(starts: Iterable<T>, next: (from: T) => Iterable<T>): Set<T> {
  const reached = new Set(starts);
  for (const from of reached) for (const each of next(from)) reached.add(each);
  return reached;
}
