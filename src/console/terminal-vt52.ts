import { CANCEL, coordinate, type Dialect } from './terminal-dialect.ts';
import { Attribute, type Grid, STATUS_ROW, TERMINAL_ROWS } from './terminal-grid.ts';

const ARGUMENTS: Readonly<Record<string, number>> = { Y: 2, r: 1, x: 1, y: 1 };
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
  E: (grid) => (grid.cursor.row === STATUS_ROW ? grid.erase('row', 'all') : grid.clear()),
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
  y1: (grid) => {
    grid.clearStatusRow();
    if (grid.cursor.row === STATUS_ROW) grid.address(TERMINAL_ROWS - 1, grid.cursor.column);
  },
  z: (grid) => grid.reset(),
};

const MODES: Readonly<Record<string, Partial<Grid['modes']>>> = {
  '@': { inserts: true },
  O: { inserts: false },
  v: { wraps: true },
  w: { wraps: false },
  x1: { statusRow: true },
  y1: { statusRow: false },
  x5: { cursorVisible: false },
  y5: { cursorVisible: true },
};

/** DEC's VT52, with the codes that Heath's H19 added. */
export const vt52: Dialect = {
  print: (grid, code) => grid.print(code),
  controls: { 12: (grid) => grid.clear() },
  cancellers: [CANCEL],
  isWhole: (sequence) => sequence.length > (ARGUMENTS[sequence[0]] ?? 0),
  escape(grid: Grid, sequence: string): string | undefined {
    if (sequence[0] === 'Y') {
      // A row past the last one means the row that the cursor is on.
      const [written, column] = [coordinate(sequence, 1), coordinate(sequence, 2)];
      const row = written < TERMINAL_ROWS + Number(grid.modes.statusRow) ? written : grid.cursor.row;
      if (row === STATUS_ROW) grid.addressStatusRow(column);
      else grid.address(row, column);
    }
    SEQUENCES[sequence]?.(grid);
    Object.assign(grid.modes, MODES[sequence]);
    const { row, column } = grid.cursor;
    if (sequence === 'n') return `\x1bY${String.fromCharCode(row + 0x20, column + 0x20)}`;
    return sequence === 'Z' ? IDENTITY : undefined;
  },
  arrows: { up: '\x1bA', down: '\x1bB', left: '\x1bD', right: '\x1bC' },
};
