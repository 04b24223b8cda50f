import blessed from 'blessed';

const { unicode } = blessed as unknown as { unicode: { strWidth(text: string): number } };

export function columnsOf(text: string): number {
  return unicode.strWidth(text);
}

function leading(characters: string[], columns: number): string[] {
  let used = 0;
  const end = characters.findIndex((character) => {
    used += columnsOf(character);
    return used > columns;
  });
  return end < 0 ? characters : characters.slice(0, end);
}

/** `text`, or its start and an ellipsis. */
export function cutToFit(text: string, columns: number): string {
  if (columnsOf(text) <= columns) return text;
  return columns < 1 ? '' : `${leading([...text], columns - 1).join('')}…`;
}

/** `text`, or an ellipsis and its end. */
export function endToFit(text: string, columns: number): string {
  return columnsOf(text) <= columns
    ? text
    : `…${leading([...text].reverse(), columns - 1)
        .reverse()
        .join('')}`;
}

export function padToFit(text: string, columns: number): string {
  const cut = cutToFit(text, columns);
  return cut + ' '.repeat(Math.max(0, columns - columnsOf(cut)));
}

/** Lines of at most `columns`, broken at blanks where there are any. */
export function wrapToFit(text: string, columns: number): string[] {
  const lines: string[] = [];
  let rest = text;
  while (columnsOf(rest) > columns) {
    const fitting = leading([...rest], columns).join('') || [...rest][0];
    const blank = rest.lastIndexOf(' ', fitting.length);
    lines.push(blank > 0 ? rest.slice(0, blank) : fitting);
    rest = rest.slice(blank > 0 ? blank + 1 : fitting.length);
  }
  return [...lines, rest];
}
