import { adm3a } from './terminal-adm3a.ts';
import { ansi } from './terminal-ansi.ts';
import type { Dialect } from './terminal-dialect.ts';
import { type Cell, Grid, type GridState, TERMINAL_COLUMNS, TERMINAL_ROWS } from './terminal-grid.ts';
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

  cell(row: number, column: number): Cell {
    return this.grid.cell(row, column);
  }

  /** The 24 rows, without trailing blanks. */
  rows(): string[] {
    return Array.from({ length: TERMINAL_ROWS }, (_, row) =>
      Array.from({ length: TERMINAL_COLUMNS }, (_, column) => this.cell(row, column).character)
        .join('')
        .trimEnd(),
    );
  }

  /** Bit 7 is ignored, as on a seven-bit line: WordStar and others leave it set. */
  write(bytes: Uint8Array): void {
    this.revision++;
    for (let index = 0; index < bytes.length; index++) {
      const code = bytes[index] & 0x7f;
      if (code < 0x20) this.control(code);
      else if (this.sequence !== null) this.continueSequence(this.sequence + String.fromCharCode(code));
      else if (code !== RUBOUT) this.dialect.print(this.grid, code);
    }
  }

  /** Writes what the session's console has put out. A warm boot's asterisks belong to the C64's screen alone. */
  writeConsole(bytes: Uint8Array, source: 'loader' | 'system' | 'program'): void {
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

  /** Control characters act even inside a sequence, where programs put NULs to give the terminal time. */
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

  private continueSequence(sequence: string): void {
    this.sequence = this.dialect.isWhole(sequence) ? null : sequence;
    const answer = this.sequence === null ? this.dialect.escape(this.grid, sequence) : undefined;
    if (answer !== undefined) this.onAnswer(answer);
  }
}
