import { adm3a } from './terminal-adm3a.ts';
import { ansi } from './terminal-ansi.ts';
import type { Dialect } from './terminal-dialect.ts';
import { type Cell, Grid, type GridState, STATUS_ROW, TERMINAL_COLUMNS, TERMINAL_ROWS } from './terminal-grid.ts';
import { vt52 } from './terminal-vt52.ts';

const DIALECTS = { adm3a, vt52, ansi };
export type TerminalScreenType = keyof typeof DIALECTS;

export interface TerminalScreenState {
  grid: GridState;
  sequence: string | null;
}

const BELL = 0x07;
const BACKSPACE = 0x08;
const TAB = 0x09;
const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const ESCAPE = 0x1b;
const RUBOUT = 0x7f;
/** Of a longer sequence only the start and the latest character are kept, and it has no effect. */
const LONGEST_SEQUENCE = 256;

/**
 * An 80x24 terminal on CP/M's console. It is our own, and not a package's, because a snapshot must hold all of its
 * state, and because it must be up to date as soon as `write` returns.
 */
export class TerminalScreen {
  onBell: () => void = () => {};
  /** Gets the terminal's answers to questions such as where its cursor is. They belong on the keyboard. */
  onAnswer: (text: string) => void = () => {};
  /** Grows whenever the screen may have changed. */
  revision = 0;
  private readonly grid = new Grid();
  private readonly dialect: Dialect;
  /** What has followed ESC so far, or null outside a sequence. */
  private sequence: string | null = null;

  constructor(readonly type: TerminalScreenType) {
    this.dialect = DIALECTS[type];
  }

  get cursor(): { row: number; column: number; visible: boolean } {
    const { cursor, modes } = this.grid;
    return { row: cursor.row, column: cursor.column, visible: modes.cursorVisible };
  }

  /** What the real terminal's arrow keys send. */
  get arrows(): Dialect['arrows'] {
    return this.dialect.arrows;
  }

  /** The program at work has sent the cursor somewhere, as editors do and line-by-line programs do not. */
  get fullScreen(): boolean {
    return this.grid.addressed;
  }

  /** 25 while the status row is in use. */
  get rowCount(): number {
    return this.grid.cursor.row === STATUS_ROW || this.row(STATUS_ROW) !== '' ? STATUS_ROW + 1 : TERMINAL_ROWS;
  }

  cell(row: number, column: number): Cell {
    return this.grid.cell(row, column);
  }

  /** Without trailing blanks. */
  rows(): string[] {
    return Array.from({ length: this.rowCount }, (_, row) => this.row(row));
  }

  /** Bit 7 is ignored, as on a seven-bit line: WordStar and others leave it set. */
  write(bytes: Uint8Array): void {
    this.revision++;
    for (let index = 0; index < bytes.length; index++) {
      const code = bytes[index] & 0x7f;
      if (this.sequence !== null) this.continueSequence(this.sequence, code);
      else if (code < 0x20) this.control(code);
      else if (code !== RUBOUT) this.dialect.print(this.grid, code);
    }
  }

  /** Writes what the session's console has put out. A warm boot's asterisks belong to the C64's screen alone. */
  writeConsole(bytes: Uint8Array, source: 'loader' | 'system' | 'program'): void {
    if (source !== 'program') {
      // A program that has ended must not take the prompt with it.
      if (this.isInString) this.sequence = null;
      if (this.grid.cursor.row === STATUS_ROW) this.grid.address(TERMINAL_ROWS - 1, 0);
    }
    if (source !== 'loader') this.write(bytes);
    if (source !== 'program') this.grid.addressed = false;
  }

  reset(): void {
    this.revision++;
    this.sequence = null;
    this.grid.reset();
  }

  saveState(): TerminalScreenState {
    return { grid: this.grid.saveState(), sequence: this.sequence };
  }

  loadState(state: TerminalScreenState): void {
    this.revision++;
    this.grid.loadState(state.grid);
    this.sequence = state.sequence;
  }

  private get isInString(): boolean {
    return this.sequence?.length === 1 && this.dialect.stringStarts?.includes(this.sequence) === true;
  }

  private row(row: number): string {
    return Array.from({ length: TERMINAL_COLUMNS }, (_, column) => this.cell(row, column).character)
      .join('')
      .trimEnd();
  }

  private control(code: number): void {
    const { grid } = this;
    if (code === RETURN) grid.moveToColumn(0);
    else if (code === LINE_FEED) grid.lineFeed();
    else if (code === ESCAPE) this.sequence = '';
    else if (code === BACKSPACE) grid.move(0, -1);
    else if (code === TAB) grid.tab();
    else if (code === BELL) this.onBell();
    else this.dialect.controls[code]?.(grid);
  }

  /** Control characters act even inside a sequence, where programs put NULs to give the terminal time. */
  private continueSequence(start: string, code: number): void {
    const { dialect, isInString } = this;
    if (dialect.cancellers?.includes(code) || (isInString && code === BELL)) this.sequence = null;
    else if (isInString ? code === ESCAPE : code < 0x20 && !(code === ESCAPE && dialect.takesEscape?.(start))) {
      this.control(code);
    } else if (!isInString) this.extendSequence(start.slice(0, LONGEST_SEQUENCE) + String.fromCharCode(code));
  }

  private extendSequence(sequence: string): void {
    this.sequence = sequence;
    if (this.isInString || !this.dialect.isWhole(sequence)) return;
    this.sequence = null;
    const answer = sequence.length > LONGEST_SEQUENCE ? undefined : this.dialect.escape(this.grid, sequence);
    if (answer !== undefined) this.onAnswer(answer);
  }
}
