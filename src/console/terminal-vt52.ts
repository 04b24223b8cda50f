import { coordinate, type Dialect } from './terminal-dialect.ts';
import { Attribute, type Grid, TERMINAL_ROWS } from './terminal-grid.ts';

const ARGUMENTS: Readonly<Record<string, number>> = { Y: 2, x: 1, y: 1 };
const IDENTITY = '\x1b/K';

const SEQUENCES: Readonly<Record<string, (grid: Grid) => void>> = {
  A: (grid) => grid.move(-1, 0),
  B: (grid) => grid.move(1, 0),
  C: (grid) => grid.move(0, 1),
  D: (grid) => grid.move(0, -1),
  H: (grid) => grid.address(0, 0),
  I: (grid) => grid.reverseLineFeed(),
  J: (grid) => grid.erase('screen', 'after'),
  K: (grid) => grid.erase('row', 'after'),
  // The rest are Heath's.
  E: (grid) => grid.clear(),
  L: (grid) => grid.insertRows(1),
  M: (grid) => grid.deleteRows(1),
  N: (grid) => grid.deleteCharacters(1),
  b: (grid) => grid.erase('screen', 'before'),
  j: (grid) => grid.saveCursor(),
  k: (grid) => grid.restoreCursor(false),
  l: (grid) => grid.erase('row', 'all'),
  o: (grid) => grid.erase('row', 'before'),
  p: (grid) => grid.setAttribute(Attribute.reverse, true),
  q: (grid) => grid.setAttribute(Attribute.reverse, false),
  z: (grid) => grid.reset(),
};

const MODES: Readonly<Record<string, Partial<Grid['modes']>>> = {
  '@': { inserts: true },
  O: { inserts: false },
  v: { wraps: true },
  w: { wraps: false },
  x5: { cursorVisible: false },
  y5: { cursorVisible: true },
};

/** DEC's VT52, with the codes that Heath's H19 added. */
export const vt52: Dialect = {
  print: (grid, code) => grid.print(code),
  controls: { 12: (grid) => grid.clear() },
  isWhole: (sequence) => sequence.length > (ARGUMENTS[sequence[0]] ?? 0),
  escape(grid: Grid, sequence: string): string | undefined {
    if (sequence[0] === 'Y') {
      // A row past the last one means the row that the cursor is on.
      const row = coordinate(sequence, 1);
      grid.address(row < TERMINAL_ROWS ? row : grid.cursor.row, coordinate(sequence, 2));
    }
    SEQUENCES[sequence]?.(grid);
    Object.assign(grid.modes, MODES[sequence]);
    return sequence === 'Z' ? IDENTITY : undefined;
  },
  arrows: { up: '\x1bA', down: '\x1bB', left: '\x1bD', right: '\x1bC' },
};
