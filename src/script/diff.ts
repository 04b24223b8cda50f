const CONTEXT_LINES = 3;
/** The search takes the square of this, so past it the rest counts as replaced. */
const MOST_EDITS = 1000;
const SHOWN_LINES = 200;
const SHOWN_COLUMNS = 300;

function firstDifference(expected: string[], actual: string[]): string[] {
  let index = 0;
  while (expected[index] === actual[index]) index++;
  const part = (sign: string, lines: string[]): string[] =>
    lines.slice(index, index + SHOWN_LINES / 4).map((line) => sign + line);
  return [
    `@@ from line ${index + 1}; most of what follows differs too @@`,
    ...part('-', expected),
    ...part('+', actual),
  ];
}

/** A unified diff of two texts that differ, of bounded length. */
export async function diffText(expected: string, actual: string): Promise<string> {
  const { structuredPatch } = await import('diff');
  const options = { context: CONTEXT_LINES, maxEditLength: MOST_EDITS };
  const patch = structuredPatch('', '', `${expected}\n`, `${actual}\n`, '', '', options);
  const lines = patch
    ? patch.hunks.flatMap((hunk) =>
        [`@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`].concat(hunk.lines),
      )
    : firstDifference(expected.split('\n'), actual.split('\n'));
  const shown = lines
    .slice(0, SHOWN_LINES)
    .map((line) => (line.length > SHOWN_COLUMNS ? `${line.slice(0, SHOWN_COLUMNS)}...` : line));
  return [...shown, ...(lines.length > SHOWN_LINES ? [`@@ ${lines.length - SHOWN_LINES} more lines @@`] : [])].join(
    '\n',
  );
}
