import { coordinate, type Dialect } from './terminal-dialect.ts';
import { Attribute, type Grid } from './terminal-grid.ts';

/** How many characters follow a sequence's letter. The Kaypro's pixels and lines are read past but not drawn. */
const ARGUMENTS: Readonly<Record<string, number>> = { '=': 2, B: 1, C: 1, '*': 2, ' ': 2, L: 4, D: 4 };
const KAYPRO_ATTRIBUTES: Readonly<Record<string, number>> = {
  0: Attribute.reverse,
  1: Attribute.dim,
  2: Attribute.blink,
  3: Attribute.underline,
};

function switchKayproFeature(grid: Grid, feature: string, on: boolean): void {
  if (feature === '4') grid.modes.cursorVisible = on;
  else if (feature === '6' && on) grid.saveCursor();
  else if (feature === '6') grid.restoreCursor(false);
  else grid.setAttribute(KAYPRO_ATTRIBUTES[feature] ?? 0, on);
}

const SEQUENCES: Readonly<Record<string, (grid: Grid, sequence: string) => void>> = {
  '=': (grid, sequence) => grid.address(coordinate(sequence, 1), coordinate(sequence, 2)),
  B: (grid, sequence) => switchKayproFeature(grid, sequence[1], true),
  C: (grid, sequence) => switchKayproFeature(grid, sequence[1], false),
  E: (grid) => grid.insertRows(1),
  R: (grid) => grid.deleteRows(1),
  // Programs for the ADM-31 and the Osborne use these four, and the Kaypro has no other use for them.
  T: (grid) => grid.erase('row', 'after'),
  Y: (grid) => grid.erase('screen', 'after'),
  ')': (grid) => grid.setAttribute(Attribute.dim, true),
  '(': (grid) => grid.setAttribute(Attribute.dim, false),
};

/** Lear Siegler's ADM-3A, with the codes that the Kaypro added. */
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
    26: (grid) => grid.clear(),
    30: (grid) => grid.address(0, 0),
  },
  isWhole: (sequence) => sequence.length > (ARGUMENTS[sequence[0]] ?? 0),
  escape(grid: Grid, sequence: string): undefined {
    SEQUENCES[sequence[0]]?.(grid, sequence);
  },
  arrows: { up: '\x0b', down: '\n', left: '\b', right: '\f' },
};
