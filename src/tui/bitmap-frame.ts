import { type Picture, SCREEN_HEIGHT, SCREEN_LEFT, SCREEN_TOP, SCREEN_WIDTH } from '../machine/picture.ts';
import { brightness, type ColourDepth, c64Style, PLAIN } from './colours.ts';
import type { Frame, FrameCell } from './frame.ts';

/** A cell is taken to be twice as high as it is wide. */
const COLUMNS_FOR_A_ROW = (2 * SCREEN_WIDTH) / SCREEN_HEIGHT;
/** By lit quarters: 1 is top left, 2 top right, 4 bottom left, 8 bottom right. */
const QUARTERS = ' ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█';
const COLOURS = 16;

/** How many pixels of each colour lie in each quarter of a cell. */
function countQuarters(picture: Picture, columns: number, rows: number, row: number, column: number): number[][] {
  const origin = SCREEN_TOP * picture.width + SCREEN_LEFT;
  const span = (half: number, halves: number, size: number): [number, number] => {
    const start = Math.floor((half * size) / halves);
    return [start, Math.max(start + 1, Math.floor(((half + 1) * size) / halves))];
  };
  return [0, 1, 2, 3].map((quarter) => {
    const counts = new Array<number>(COLOURS).fill(0);
    const [left, right] = span(2 * column + (quarter & 1), 2 * columns, SCREEN_WIDTH);
    const [top, bottom] = span(2 * row + (quarter >> 1), 2 * rows, SCREEN_HEIGHT);
    for (let y = top; y < bottom; y++) {
      for (let x = left; x < right; x++) counts[picture.pixels[origin + y * picture.width + x]]++;
    }
    return counts;
  });
}

function commonest(counts: number[]): number {
  return counts.indexOf(Math.max(...counts));
}

/** The cell's two commonest colours. The rarer one gets the quarters where it is densest, so thin lines survive. */
function blockOf(quarters: number[][]): { paper: number; ink: number; lit: number } {
  const totals = quarters.reduce((sums, counts) => sums.map((sum, colour) => sum + counts[colour]));
  const paper = commonest(totals);
  const ink = commonest(totals.with(paper, 0));
  if (ink === paper || totals[ink] === 0) return { paper, ink: paper, lit: 0 };
  const shares = quarters.map((counts) => counts[ink] / counts.reduce((sum, count) => sum + count));
  const threshold = Math.min(1 / 2, (Math.max(...shares) * 2) / 3);
  return { paper, ink, lit: shares.reduce((lit, share, quarter) => lit | (Number(share >= threshold) << quarter), 0) };
}

/** The picture in block characters, as large as fits. With no colours, whatever is not the ground is lit. */
export function bitmapFrame(
  picture: Picture,
  room: { columns: number; rows: number },
  depth: ColourDepth,
  border: number,
): Frame {
  const columns = Math.max(1, Math.min(room.columns, SCREEN_WIDTH, Math.round(room.rows * COLUMNS_FOR_A_ROW)));
  const rows = Math.max(1, Math.round(columns / COLUMNS_FOR_A_ROW));
  const ground = depth === 'none' ? brightness(blockOf(countQuarters(picture, 1, 1, 0, 0)).paper) : 0;
  const contrast = (colour: number): number => Math.abs(brightness(colour) - ground);
  const cell = (row: number, column: number): FrameCell => {
    const { paper, ink, lit } = blockOf(countQuarters(picture, columns, rows, row, column));
    if (depth !== 'none') return [c64Style(depth, ink, paper), QUARTERS[lit]];
    const paperIsLit = ink === paper ? contrast(paper) > 0 : contrast(paper) > contrast(ink);
    return [PLAIN, QUARTERS[paperIsLit ? lit ^ 0x0f : lit]];
  };
  return { columns, rows, cell, border, cursor: { row: 0, column: 0, drawn: false } };
}
