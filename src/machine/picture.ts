import { BORDER_COLOUR, CONTROL_1, CONTROL_2, DISPLAY_ENABLE, FULL_SIZE } from '../chips/vic-registers.ts';
import type { Machine } from './machine.ts';
import { HEIGHT, SCREEN_HEIGHT, SCREEN_LEFT, SCREEN_TOP, SCREEN_WIDTH, WIDTH } from './picture/canvas.ts';
import { drawGraphics } from './picture/graphics.ts';
import { drawSprites } from './picture/sprites.ts';

export { SCREEN_HEIGHT, SCREEN_LEFT, SCREEN_TOP, SCREEN_WIDTH };

/** Indices into the palette, row by row. */
export interface Picture {
  width: number;
  height: number;
  pixels: Uint8Array;
}

/** The border lies over everything, and moves inwards for 38 columns or 24 rows. */
function drawBorder(pixels: Uint8Array, registers: Uint8Array): void {
  const colour = registers[BORDER_COLOUR] & 0x0f;
  const [left, right] = registers[CONTROL_2] & FULL_SIZE ? [0, 0] : [7, 9];
  const inset = registers[CONTROL_1] & FULL_SIZE ? 0 : 4;
  const isOn = (registers[CONTROL_1] & DISPLAY_ENABLE) !== 0;
  for (let y = 0; y < HEIGHT; y++) {
    const isOpen = isOn && y >= SCREEN_TOP + inset && y < SCREEN_TOP + SCREEN_HEIGHT - inset;
    const row = pixels.subarray(y * WIDTH, (y + 1) * WIDTH);
    row.fill(colour, 0, isOpen ? SCREEN_LEFT + left : WIDTH).fill(colour, SCREEN_LEFT + SCREEN_WIDTH - right);
  }
}

/** The frame that the VIC-II would draw if its registers and memory stayed as they are, with its border. */
export function renderPicture(machine: Machine): Picture {
  const { registers } = machine.io.vic;
  const canvas = { pixels: new Uint8Array(WIDTH * HEIGHT), foreground: new Uint8Array(WIDTH * HEIGHT) };
  const source = { registers, memory: machine.io.videoMemory };
  drawGraphics(canvas, source);
  drawSprites(canvas, source);
  drawBorder(canvas.pixels, registers);
  return { width: WIDTH, height: HEIGHT, pixels: canvas.pixels };
}
