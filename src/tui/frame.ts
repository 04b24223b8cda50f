import { REVERSE_VIDEO, SCREEN_COLUMNS, SCREEN_ROWS, screenCharacter } from '../console/screen-codes.ts';
import { Attribute, type Cell, DEFAULT_COLOUR, TERMINAL_COLUMNS } from '../console/terminal-grid.ts';
import type { TerminalScreen } from '../console/terminal-screen.ts';
import type { Display } from '../machine/display.ts';
import { type ColourDepth, c64Style, Flag, style, TERMINAL_DEFAULT } from './colours.ts';

export type FrameCell = [style: number, character: string];

/** The guest's screen as cells of the user's terminal. */
export interface Frame {
  columns: number;
  rows: number;
  cell(row: number, column: number): FrameCell;
  /** The look of the border, if there is one. */
  border: number | undefined;
  /** The place to keep in view. `drawn` asks for the user's own cursor there. */
  cursor: { row: number; column: number; drawn: boolean };
}

const GREY_AMONG_16 = 8;
const GREY_AMONG_256 = 246;
const EXTENDED_COLOUR_CODES = 0x3f;
const MULTICOLOUR_INKS = 7;

export function borderStyle({ border }: Display, depth: ColourDepth): number {
  return c64Style(depth, border, border);
}

export function textFrame(display: Display, depth: ColourDepth, cursor: { row: number; column: number }): Frame {
  const { screenCodes, colours, lowerCase, extendedColour, multicolour, backgrounds } = display;
  const border = borderStyle(display, depth);
  const cell = (row: number, column: number): FrameCell => {
    if (display.mode === 'blank') return [border, ' '];
    const index = row * SCREEN_COLUMNS + column;
    const code = extendedColour ? screenCodes[index] & EXTENDED_COLOUR_CODES : screenCodes[index];
    const paper = backgrounds[extendedColour ? screenCodes[index] >> 6 : 0];
    const ink = colours[index] & (multicolour ? MULTICOLOUR_INKS : 0x0f);
    return [c64Style(depth, ink, paper, code >= REVERSE_VIDEO), screenCharacter(code, lowerCase)];
  };
  return { columns: SCREEN_COLUMNS, rows: SCREEN_ROWS, cell, border, cursor: { ...cursor, drawn: false } };
}

/** blessed has no half intensity. Grey stands in for it, or, with no colours, nothing does. */
function terminalStyle({ attributes, foreground, background }: Cell, depth: ColourDepth): number {
  const has = (attribute: number, flag: number): number => (attributes & attribute ? flag : 0);
  const flags =
    has(Attribute.bold, Flag.bold) |
    has(Attribute.underline, Flag.underline) |
    has(Attribute.blink, Flag.blink) |
    has(Attribute.reverse, Flag.inverse);
  if (depth === 'none') return style(TERMINAL_DEFAULT, TERMINAL_DEFAULT, flags);
  const grey = depth === '16' ? GREY_AMONG_16 : GREY_AMONG_256;
  const ink = foreground !== DEFAULT_COLOUR ? foreground : attributes & Attribute.dim ? grey : TERMINAL_DEFAULT;
  return style(ink, background === DEFAULT_COLOUR ? TERMINAL_DEFAULT : background, flags);
}

export function terminalFrame(terminal: TerminalScreen, depth: ColourDepth): Frame {
  const { row, column, visible } = terminal.cursor;
  return {
    columns: TERMINAL_COLUMNS,
    rows: terminal.rowCount,
    cell(row: number, column: number): FrameCell {
      const cell = terminal.cell(row, column);
      return [terminalStyle(cell, depth), cell.character];
    },
    border: undefined,
    cursor: { row, column, drawn: visible },
  };
}
