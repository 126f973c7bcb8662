/**
 * Scores names against what was typed, ignoring case:
 * 0 for the name as typed, 1 in another case, 2 for a start, 3 for a part, 4 for its letters in order.
 */
function matcher(typed: string): (name: string) => number | undefined {
  const wanted = typed.toLowerCase();
  if (wanted === '') return () => 0;
  return (name) => {
    const folded = name.toLowerCase();
    if (folded === wanted) return name === typed ? 0 : 1;
    const index = folded.indexOf(wanted);
    if (index >= 0) return index === 0 ? 2 : 3;
    let from = 0;
    for (const letter of wanted) if ((from = folded.indexOf(letter, from) + 1) === 0) return undefined;
    return 4;
  };
}

/** The matching items, the closest matches first, and otherwise in their own order. */
export function bestMatches<Item>(items: Iterable<Item>, typed: string, nameOf: (item: Item) => string): Item[] {
  const score = matcher(typed);
  const byScore: Item[][] = [[], [], [], [], []];
  for (const item of items) {
    const found = score(nameOf(item));
    if (found !== undefined) byScore[found].push(item);
  }
  return byScore.flat();
}
