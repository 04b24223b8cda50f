export const TERMINAL_COLUMNS = 80;
export const TERMINAL_ROWS = 24;
/** The Kaypro and the H19 have a 25th row, which does not scroll. Only its address leads there. */
export const STATUS_ROW = TERMINAL_ROWS;

export const Attribute = { bold: 1, dim: 2, underline: 4, blink: 8, reverse: 16 } as const;
/** Colours 0 to 15 are ANSI's. */
export const DEFAULT_COLOUR = 16;

export interface Pen {
  attributes: number;
  foreground: number;
  background: number;
}

export interface Cell extends Pen {
  character: string;
}

export interface Cursor {
  row: number;
  column: number;
  /** The last column has been written, and the next character goes on a new row. */
  wrapsNext: boolean;
}

export interface Modes {
  cursorVisible: boolean;
  wraps: boolean;
  inserts: boolean;
  /** Rows count from the top of the scrolling region. */
  origin: boolean;
  /** The rows that scroll. */
  top: number;
  bottom: number;
  /** Which of the VT100's two character sets are line drawing, and which is in use. */
  lineDrawing: [boolean, boolean];
  characterSet: 0 | 1;
  /** The H19's 25th row is switched on; the Kaypro's outlasts a clearing of the screen. */
  statusRow: boolean;
  /** The columns at which a tab stops, in rising order. */
  tabStops: number[];
}

/** What is saved with the cursor. */
export interface Saved {
  cursor: Cursor;
  pen: Pen;
  modes: Pick<Modes, 'lineDrawing' | 'characterSet' | 'origin'>;
}

export interface GridState {
  cells: number[];
  cursor: Cursor;
  pen: Pen;
  modes: Modes;
  saved: Saved;
  addressed: boolean;
}

export const PLAIN_PEN: Readonly<Pen> = { attributes: 0, foreground: DEFAULT_COLOUR, background: DEFAULT_COLOUR };
const HOME: Readonly<Cursor> = { row: 0, column: 0, wrapsNext: false };
const LAST_COLUMN = TERMINAL_COLUMNS - 1;
const LAST_ROW = TERMINAL_ROWS - 1;
const TAB_COLUMNS = 8;
const BLANK = 0x20;

/** A cell is 16 bits of character, then five bits each of attributes, foreground and background. */
function packed(code: number, attributes: number, foreground: number, background: number): number {
  return code | (attributes << 16) | (foreground << 21) | (background << 26);
}

function copyOf<Plain>(value: Plain): Plain {
  return JSON.parse(JSON.stringify(value));
}

function clamp(value: number, lowest: number, highest: number): number {
  return Math.max(lowest, Math.min(highest, value));
}

export function firstModes(): Modes {
  return {
    cursorVisible: true,
    wraps: true,
    inserts: false,
    origin: false,
    top: 0,
    bottom: LAST_ROW,
    lineDrawing: [false, false],
    characterSet: 0,
    statusRow: false,
    tabStops: Array.from({ length: TERMINAL_COLUMNS / TAB_COLUMNS - 1 }, (_, index) => (index + 1) * TAB_COLUMNS),
  };
}

/** 80x24 cells and a cursor, with the operations that all three terminals have codes for. */
export class Grid {
  cursor: Cursor = { ...HOME };
  pen: Pen = { ...PLAIN_PEN };
  modes: Modes = firstModes();
  /** Set whenever the cursor is sent to a row and column. */
  addressed = false;
  private saved: Saved = this.toBeSaved();
  private readonly cells = new Int32Array(TERMINAL_COLUMNS * (STATUS_ROW + 1)).fill(this.blank);

  cell(row: number, column: number): Cell {
    const value = this.cells[row * TERMINAL_COLUMNS + column];
    return {
      character: String.fromCharCode(value & 0xffff),
      attributes: (value >> 16) & 0x1f,
      foreground: (value >> 21) & 0x1f,
      background: (value >> 26) & 0x1f,
    };
  }

  reset(): void {
    this.pen = { ...PLAIN_PEN };
    this.modes = firstModes();
    this.addressed = false;
    this.cursor = { ...HOME };
    this.cells.fill(this.blank);
    this.saveCursor();
  }

  print(code: number): void {
    const { cursor, pen, modes } = this;
    if (modes.wraps) this.finishWrap();
    if (modes.inserts) this.insertCharacters(1);
    this.cells[this.offset] = packed(code, pen.attributes, pen.foreground, pen.background);
    if (cursor.column < LAST_COLUMN) cursor.column++;
    else cursor.wrapsNext = modes.wraps;
  }

  finishWrap(): void {
    if (!this.cursor.wrapsNext) return;
    this.moveToColumn(0);
    this.lineFeed();
  }

  setAttribute(attribute: number, on: boolean): void {
    this.pen.attributes = (this.pen.attributes & ~attribute) | (on ? attribute : 0);
  }

  address(row: number, column: number): void {
    const { origin, top, bottom } = this.modes;
    this.cursor.row = origin ? clamp(top + row, top, bottom) : clamp(row, 0, LAST_ROW);
    this.moveToColumn(column);
    this.addressed = true;
  }

  addressStatusRow(column: number): void {
    this.address(0, column);
    this.cursor.row = STATUS_ROW;
  }

  clearStatusRow(): void {
    this.cells.fill(this.blank, STATUS_ROW * TERMINAL_COLUMNS);
  }

  moveToColumn(column: number): void {
    this.cursor.column = clamp(column, 0, LAST_COLUMN);
    this.cursor.wrapsNext = false;
  }

  /** Stops at the screen's edges, and does not leave the scrolling region. */
  move(rows: number, columns: number): void {
    const { row, column } = this.cursor;
    const { top, bottom } = this.modes;
    if (row !== STATUS_ROW)
      this.cursor.row = clamp(row + rows, row >= top ? top : 0, row <= bottom ? bottom : LAST_ROW);
    this.moveToColumn(column + columns);
  }

  /** Moves by that many tab stops, backwards if negative. */
  tab(count: number = 1): void {
    const { column } = this.cursor;
    const { tabStops } = this.modes;
    if (count < 0) this.moveToColumn(tabStops.filter((stop) => stop < column).at(count) ?? 0);
    else this.cursor.column = tabStops.filter((stop) => stop > column)[count - 1] ?? LAST_COLUMN;
  }

  setTabStop(on: boolean): void {
    const { column } = this.cursor;
    const others = this.modes.tabStops.filter((stop) => stop !== column);
    this.modes.tabStops = on ? [...others, column].sort((one, other) => one - other) : others;
  }

  lineFeed(): void {
    const scrolls = this.cursor.row === this.modes.bottom;
    this.move(1, 0);
    if (scrolls) this.scroll(1);
  }

  reverseLineFeed(): void {
    const scrolls = this.cursor.row === this.modes.top;
    this.move(-1, 0);
    if (scrolls) this.scroll(-1);
  }

  saveCursor(): void {
    this.saved = this.toBeSaved();
  }

  restoreCursor(alsoPenAndModes: boolean): void {
    const { cursor, pen, modes } = copyOf(this.saved);
    this.cursor = cursor;
    if (!alsoPenAndModes) return;
    this.pen = pen;
    Object.assign(this.modes, modes);
  }

  clear(): void {
    this.cursor = { ...HOME };
    this.erase('screen', 'all');
  }

  /** Either part includes the cell under the cursor. */
  erase(area: 'row' | 'screen', part: 'after' | 'before' | 'all'): void {
    const isOneRow = area === 'row' || this.cursor.row === STATUS_ROW;
    const start = isOneRow ? this.rowEnd - TERMINAL_COLUMNS : 0;
    const end = isOneRow ? this.rowEnd : STATUS_ROW * TERMINAL_COLUMNS;
    this.cells.fill(this.blank, part === 'after' ? this.offset : start, part === 'before' ? this.offset + 1 : end);
  }

  eraseCharacters(count: number): void {
    this.move(0, 0);
    this.cells.fill(this.blank, this.offset, Math.min(this.offset + count, this.rowEnd));
  }

  insertCharacters(count: number): void {
    this.deleteCharacters(-count);
  }

  deleteCharacters(count: number): void {
    this.move(0, 0);
    this.shift(this.offset, this.rowEnd, count);
  }

  insertRows(count: number): void {
    this.deleteRows(-count);
  }

  deleteRows(count: number): void {
    const { row } = this.cursor;
    if (row < this.modes.top || row > this.modes.bottom) return;
    this.scroll(count, row);
    this.moveToColumn(0);
  }

  /** Moves the scrolling region's text up, or down if `rows` is negative. */
  scroll(rows: number, top: number = this.modes.top): void {
    this.shift(top * TERMINAL_COLUMNS, (this.modes.bottom + 1) * TERMINAL_COLUMNS, rows * TERMINAL_COLUMNS);
  }

  saveState(): GridState {
    const { cursor, pen, modes, saved, addressed } = this;
    return { cells: Array.from(this.cells), ...copyOf({ cursor, pen, modes, saved, addressed }) };
  }

  loadState({ cells, cursor, pen, modes, saved, addressed }: GridState): void {
    this.cells.fill(packed(BLANK, 0, DEFAULT_COLOUR, DEFAULT_COLOUR)).set(cells);
    Object.assign(this, copyOf({ cursor, pen, modes, saved, addressed }));
  }

  private toBeSaved(): Saved {
    const { lineDrawing, characterSet, origin } = this.modes;
    const cursor = { ...this.cursor, wrapsNext: false };
    return copyOf({ cursor, pen: this.pen, modes: { lineDrawing, characterSet, origin } });
  }

  private get offset(): number {
    return this.cursor.row * TERMINAL_COLUMNS + this.cursor.column;
  }

  private get rowEnd(): number {
    return (this.cursor.row + 1) * TERMINAL_COLUMNS;
  }

  private get blank(): number {
    return packed(BLANK, 0, DEFAULT_COLOUR, this.pen.background);
  }

  /** Moves a stretch of cells towards its start, or its end if `count` is negative, and blanks what is left. */
  private shift(start: number, end: number, count: number): void {
    const distance = Math.min(Math.abs(count), end - start);
    if (count > 0) this.cells.copyWithin(start, start + distance, end).fill(this.blank, end - distance, end);
    else this.cells.copyWithin(start + distance, start, end - distance).fill(this.blank, start, start + distance);
  }
}
