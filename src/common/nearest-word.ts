const LONGEST_COMPARED = 64;

/** How many characters must be added, removed or replaced to make one word of the other. */
export function editDistance(one: string, other: string): number {
  let row = Array.from({ length: other.length + 1 }, (_, column) => column);
  for (const character of one) {
    const next = [row[0] + 1];
    for (let column = 0; column < other.length; column++) {
      next.push(Math.min(next[column] + 1, row[column + 1] + 1, row[column] + Number(character !== other[column])));
    }
    row = next;
  }
  return row[other.length];
}

/** The one of `words` that `written` is most likely a slip for. Case is ignored. */
export function nearestWord(written: string, words: readonly string[]): string {
  const distances = words.map((word) =>
    editDistance(written.slice(0, LONGEST_COMPARED).toLowerCase(), word.toLowerCase()),
  );
  return words[distances.indexOf(Math.min(...distances))];
}
