import { CANCEL, type Dialect, SUBSTITUTE } from './terminal-dialect.ts';
import { Attribute, DEFAULT_COLOUR, type Grid, PLAIN_PEN, TERMINAL_ROWS } from './terminal-grid.ts';

/** The VT100's line-drawing set, from `_` on. */
const LINE_DRAWING = ' ◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·';
const FIRST_LINE_DRAWING_CODE = 0x5f;
const IDENTITY = '\x1b[?1;2c';
const ERASED_PARTS = ['after', 'before', 'all'] as const;
const BRIGHT = 8;

const ATTRIBUTES_ON: Readonly<Record<number, number>> = {
  1: Attribute.bold,
  2: Attribute.dim,
  4: Attribute.underline,
  5: Attribute.blink,
  7: Attribute.reverse,
};
const ATTRIBUTES_OFF: Readonly<Record<number, number>> = {
  22: Attribute.bold | Attribute.dim,
  24: Attribute.underline,
  25: Attribute.blink,
  27: Attribute.reverse,
};

function selectRendition(grid: Grid, parameters: number[]): void {
  for (let index = 0; index < parameters.length; index++) {
    const code = parameters[index];
    const [tens, units] = [Math.floor(code / 10), code % 10];
    const side = tens === 3 || tens === 9 ? 'foreground' : 'background';
    if (code === 0) grid.pen = { ...PLAIN_PEN };
    else if (code in ATTRIBUTES_ON) grid.setAttribute(ATTRIBUTES_ON[code], true);
    else if (code in ATTRIBUTES_OFF) grid.setAttribute(ATTRIBUTES_OFF[code], false);
    else if (code === 38 || code === 48) index += parameters[index + 1] === 5 ? 2 : 4;
    else if (tens === 3 || tens === 4) grid.pen[side] = units === 9 ? DEFAULT_COLOUR : units;
    else if ((tens === 9 || tens === 10) && units < 8) grid.pen[side] = units + BRIGHT;
  }
}

function setRegion(grid: Grid, [first, last]: number[]): void {
  const top = (first || 1) - 1;
  const bottom = Math.min(last || TERMINAL_ROWS, TERMINAL_ROWS) - 1;
  if (top >= bottom) return;
  Object.assign(grid.modes, { top, bottom });
  grid.address(0, 0);
}

function setMode(grid: Grid, mode: string, on: boolean): void {
  if (mode === '4') grid.modes.inserts = on;
  else if (mode === '?7') grid.modes.wraps = on;
  else if (mode === '?25') grid.modes.cursorVisible = on;
  else if (mode === '?6') {
    grid.modes.origin = on;
    grid.address(0, 0);
  }
}

function erase(grid: Grid, area: 'row' | 'screen', part: number): void {
  if (part < ERASED_PARTS.length) grid.erase(area, ERASED_PARTS[part]);
}

function clearTabStops(grid: Grid, which: number): void {
  if (which === 0) grid.setTabStop(false);
  else if (which === 3) grid.modes.tabStops = [];
}

function moveToRowStart(grid: Grid, rows: number): void {
  grid.move(rows, 0);
  grid.moveToColumn(0);
}

/** By final character. `count` is the first parameter, or 1 if that is 0 or missing. */
const CONTROL_SEQUENCES: Readonly<Record<string, (grid: Grid, count: number, parameters: number[]) => void>> = {
  '@': (grid, count) => grid.insertCharacters(count),
  A: (grid, count) => grid.move(-count, 0),
  B: (grid, count) => grid.move(count, 0),
  C: (grid, count) => grid.move(0, count),
  D: (grid, count) => grid.move(0, -count),
  E: (grid, count) => moveToRowStart(grid, count),
  F: (grid, count) => moveToRowStart(grid, -count),
  G: (grid, count) => grid.moveToColumn(count - 1),
  H: (grid, count, [, column]) => grid.address(count - 1, (column || 1) - 1),
  I: (grid, count) => grid.tab(count),
  J: (grid, _, [part]) => erase(grid, 'screen', part),
  K: (grid, _, [part]) => erase(grid, 'row', part),
  L: (grid, count) => grid.insertRows(count),
  M: (grid, count) => grid.deleteRows(count),
  P: (grid, count) => grid.deleteCharacters(count),
  S: (grid, count) => grid.scroll(count),
  T: (grid, count) => grid.scroll(-count),
  X: (grid, count) => grid.eraseCharacters(count),
  Z: (grid, count) => grid.tab(-count),
  '`': (grid, count) => grid.moveToColumn(count - 1),
  d: (grid, count) => grid.address(count - 1, grid.cursor.column),
  g: (grid, _, [which]) => clearTabStops(grid, which),
  m: (grid, _, parameters) => selectRendition(grid, parameters),
  r: (grid, _, parameters) => setRegion(grid, parameters),
  s: (grid) => grid.saveCursor(),
  u: (grid) => grid.restoreCursor(true),
};

const SHORT_SEQUENCES: Readonly<Record<string, (grid: Grid) => void>> = {
  7: (grid) => grid.saveCursor(),
  8: (grid) => grid.restoreCursor(true),
  D: (grid) => grid.lineFeed(),
  E: (grid) => {
    grid.moveToColumn(0);
    grid.lineFeed();
  },
  H: (grid) => grid.setTabStop(true),
  M: (grid) => grid.reverseLineFeed(),
  c: (grid) => grid.reset(),
};

function controlSequence(grid: Grid, sequence: string): string | undefined {
  const [, prefix, list, final] = /^\[(\??)([\d;]*)([@-~])$/.exec(sequence) ?? [];
  if (final === undefined) return undefined;
  const parameters = list.split(';').map(Number);
  if (final === 'h' || final === 'l') for (const mode of parameters) setMode(grid, prefix + mode, final === 'h');
  if (prefix !== '') return undefined;
  CONTROL_SEQUENCES[final === 'f' ? 'H' : final]?.(grid, parameters[0] || 1, parameters);
  const { cursor, modes } = grid;
  const row = cursor.row - (modes.origin ? modes.top : 0);
  const answers: Record<string, string> = {
    '0c': IDENTITY,
    '5n': '\x1b[0n',
    '6n': `\x1b[${row + 1};${cursor.column + 1}R`,
  };
  return answers[parameters[0] + final];
}

/** DEC's VT102, with ANSI's colours. */
export const ansi: Dialect = {
  print(grid: Grid, code: number): void {
    const draws = code >= FIRST_LINE_DRAWING_CODE && grid.modes.lineDrawing[grid.modes.characterSet];
    grid.print(draws ? LINE_DRAWING.charCodeAt(code - FIRST_LINE_DRAWING_CODE) : code);
  },
  controls: {
    11: (grid) => grid.lineFeed(),
    12: (grid) => grid.clear(),
    14: (grid) => Object.assign(grid.modes, { characterSet: 1 }),
    15: (grid) => Object.assign(grid.modes, { characterSet: 0 }),
  },
  cancellers: [CANCEL, SUBSTITUTE],
  stringStarts: ']P^_X',
  // DEL is padding, wherever it comes.
  isWhole: (sequence) => !/^(\[[ -?]*|[ -/]*)$/.test(sequence.replaceAll('\x7f', '')),
  escape(grid: Grid, padded: string): string | undefined {
    const sequence = padded.replaceAll('\x7f', '');
    if (sequence[0] === '[') return controlSequence(grid, sequence);
    if ('()'.includes(sequence[0])) grid.modes.lineDrawing['()'.indexOf(sequence[0])] = sequence[1] === '0';
    SHORT_SEQUENCES[sequence]?.(grid);
    return sequence === 'Z' ? IDENTITY : undefined;
  },
  arrows: { up: '\x1b[A', down: '\x1b[B', left: '\x1b[D', right: '\x1b[C' },
};
