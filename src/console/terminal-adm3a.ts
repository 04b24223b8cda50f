import { coordinate, type Dialect } from './terminal-dialect.ts';
import { Attribute, type Grid, STATUS_ROW } from './terminal-grid.ts';

/** How many characters follow a sequence's letter. The Kaypro's pixels and lines are read past but not drawn. */
const ARGUMENTS: Readonly<Record<string, number>> = { '=': 2, B: 1, C: 1, G: 1, '.': 1, '*': 2, ' ': 2, L: 4, D: 4 };
const KAYPRO_ATTRIBUTES: Readonly<Record<string, number>> = {
  0: Attribute.reverse,
  1: Attribute.dim,
  2: Attribute.blink,
  3: Attribute.underline,
};

/** By the bits of the character after the ADM-31's `ESC G`. TeleVideo's terminals underline with the fourth. */
const ADM31_ATTRIBUTES = [
  [0b1001, Attribute.underline],
  [0b0010, Attribute.blink],
  [0b0100, Attribute.reverse],
];
/** The C128 takes a colour after three ESCs. */
const COLOUR_START = '\x1b\x1b';

function address(grid: Grid, sequence: string): void {
  const [row, column] = [coordinate(sequence, 1), coordinate(sequence, 2)];
  if (row === STATUS_ROW) grid.addressStatusRow(column);
  else grid.address(row, column);
}

function clear(grid: Grid): void {
  grid.clear();
  if (!grid.modes.statusRow) grid.clearStatusRow();
}

/** An ESC too many before a sequence means nothing. */
function withoutStutter(sequence: string): string {
  return sequence.startsWith(COLOUR_START) || sequence[0] !== '\x1b' ? sequence : sequence.slice(1);
}

function switchKayproFeature(grid: Grid, feature: string, on: boolean): void {
  if (feature === '4') grid.modes.cursorVisible = on;
  else if (feature === '7') grid.modes.statusRow = on;
  else if (feature === '6' && on) grid.saveCursor();
  else if (feature === '6') grid.restoreCursor(false);
  else grid.setAttribute(KAYPRO_ATTRIBUTES[feature] ?? 0, on);
}

const SEQUENCES: Readonly<Record<string, (grid: Grid, sequence: string) => void>> = {
  '=': address,
  B: (grid, sequence) => switchKayproFeature(grid, sequence[1], true),
  C: (grid, sequence) => switchKayproFeature(grid, sequence[1], false),
  E: (grid) => grid.insertRows(1),
  R: (grid) => grid.deleteRows(1),
  // Programs for the ADM-31 and the Osborne use the rest, and the Kaypro has no other use for them.
  G: (grid, sequence) => {
    for (const [bits, attribute] of ADM31_ATTRIBUTES)
      grid.setAttribute(attribute, (sequence.charCodeAt(1) & bits) !== 0);
  },
  Q: (grid) => grid.insertCharacters(1),
  W: (grid) => grid.deleteCharacters(1),
  q: (grid) => Object.assign(grid.modes, { inserts: true }),
  r: (grid) => Object.assign(grid.modes, { inserts: false }),
  t: (grid) => grid.erase('row', 'after'),
  y: (grid) => grid.erase('screen', 'after'),
  ':': clear,
  ';': clear,
  '+': clear,
  T: (grid) => grid.erase('row', 'after'),
  Y: (grid) => grid.erase('screen', 'after'),
  ')': (grid) => grid.setAttribute(Attribute.dim, true),
  '(': (grid) => grid.setAttribute(Attribute.dim, false),
};

/** Lear Siegler's ADM-3A, with the codes that the Kaypro and the ADM-31 added. */
export const adm3a: Dialect = {
  print(grid: Grid, code: number): void {
    grid.print(code);
    grid.finishWrap();
  },
  controls: {
    11: (grid) => grid.move(-1, 0),
    12: (grid) => grid.move(0, 1),
    23: (grid) => grid.erase('screen', 'after'),
    24: (grid) => grid.erase('row', 'after'),
    26: clear,
    30: (grid) => grid.address(0, 0),
  },
  takesEscape: (sequence) => sequence.length < COLOUR_START.length && COLOUR_START.startsWith(sequence),
  isWhole(written: string): boolean {
    const sequence = withoutStutter(written);
    return sequence.length > (sequence.startsWith(COLOUR_START) ? COLOUR_START.length : (ARGUMENTS[sequence[0]] ?? 0));
  },
  escape(grid: Grid, written: string): undefined {
    const sequence = withoutStutter(written);
    SEQUENCES[sequence[0]]?.(grid, sequence);
  },
  arrows: { up: '\x0b', down: '\n', left: '\b', right: '\f' },
};
