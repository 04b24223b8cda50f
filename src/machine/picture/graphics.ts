import { cellLine, screenCode } from '../../chips/vic-memory.ts';
import {
  BACKGROUND_COLOURS,
  BITMAP_MODE,
  COLUMNS,
  CONTROL_1,
  CONTROL_2,
  EXTENDED_COLOUR_MODE,
  MULTICOLOUR_CHARACTER,
  MULTICOLOUR_MODE,
  ROWS,
  SCROLL,
} from '../../chips/vic-registers.ts';
import { type Canvas, SCREEN_LEFT, SCREEN_TOP, type VideoSource, WIDTH } from './canvas.ts';

const BLACK = 0;
/** The vertical scroll at which 25 rows just fill the border's opening. */
const NEUTRAL_SCROLL = 3;

/** Two colours for single pixels, or four for pairs. */
function coloursOfCell(registers: Uint8Array, code: number, colour: number): number[] {
  const background = (index: number): number => registers[BACKGROUND_COLOURS + index] & 0x0f;
  const multicolour = (registers[CONTROL_2] & MULTICOLOUR_MODE) !== 0;
  if (registers[CONTROL_1] & BITMAP_MODE) {
    return multicolour ? [background(0), code >> 4, code & 0x0f, colour] : [code & 0x0f, code >> 4];
  }
  if (!multicolour) return [background(registers[CONTROL_1] & EXTENDED_COLOUR_MODE ? code >> 6 : 0), colour];
  if ((colour & MULTICOLOUR_CHARACTER) === 0) return [background(0), colour];
  return [background(0), background(1), background(2), colour & ~MULTICOLOUR_CHARACTER];
}

function drawByte({ pixels, foreground }: Canvas, start: number, byte: number, colours: number[]): void {
  for (let x = 0; x < 8; x++) {
    const index = colours.length === 2 ? (byte >> (7 - x)) & 1 : (byte >> (6 - (x & 6))) & 3;
    pixels[start + x] = colours[index];
    foreground[start + x] = index >= colours.length / 2 ? 1 : 0;
  }
}

/** The characters or the bitmap. The three modes that Commodore left undefined are black, but still hide sprites. */
export function drawGraphics(canvas: Canvas, { registers, memory }: VideoSource): void {
  const isBitmap = (registers[CONTROL_1] & BITMAP_MODE) !== 0;
  const isExtended = (registers[CONTROL_1] & EXTENDED_COLOUR_MODE) !== 0;
  const top = SCREEN_TOP + (registers[CONTROL_1] & SCROLL) - NEUTRAL_SCROLL;
  const left = SCREEN_LEFT + (registers[CONTROL_2] & SCROLL);

  canvas.pixels.fill(registers[BACKGROUND_COLOURS] & 0x0f);
  for (let cell = 0; cell < ROWS * COLUMNS; cell++) {
    const colours = coloursOfCell(registers, screenCode(registers, memory, cell), memory.colourRam[cell]);
    const corner = (top + 8 * Math.floor(cell / COLUMNS)) * WIDTH + left + 8 * (cell % COLUMNS);
    for (let line = 0; line < 8; line++) {
      drawByte(canvas, corner + line * WIDTH, cellLine(registers, memory, cell, line), colours);
    }
  }
  if (isExtended && (isBitmap || registers[CONTROL_2] & MULTICOLOUR_MODE)) canvas.pixels.fill(BLACK);
}
