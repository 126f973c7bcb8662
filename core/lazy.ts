/** Makes a value when it is first asked for, so that a start pays only for the tables that it uses. */
export function lazy<Value extends object>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}
