import { spriteRow } from '../../chips/vic-memory.ts';
import {
  FIRST_SCREEN_LINE,
  FIRST_SCREEN_X,
  SPRITE_BEHIND,
  SPRITE_COLOURS,
  SPRITE_COUNT,
  SPRITE_ENABLE,
  SPRITE_EXPAND_X,
  SPRITE_EXPAND_Y,
  SPRITE_HEIGHT,
  SPRITE_MULTICOLOUR,
  SPRITE_POSITIONS,
  SPRITE_SHARED_COLOURS,
  SPRITE_WIDTH,
  SPRITE_X_HIGH,
} from '../../chips/vic-registers.ts';
import { type Canvas, HEIGHT, SCREEN_LEFT, SCREEN_TOP, type VideoSource, WIDTH } from './canvas.ts';

/** A sprite starts below the line that its Y names. */
const CORNER_Y = FIRST_SCREEN_LINE - 1;
const X_RANGE = 0x200;
/** In pairs of bits: transparent, the first shared colour, the sprite's own, the second shared colour. */
const OWN_COLOUR = 2;

function drawSprite(canvas: Canvas, { registers, memory }: VideoSource, sprite: number, taken: Uint8Array): void {
  const bitOf = (register: number): number => (registers[register] >> sprite) & 1;
  const left = registers[SPRITE_POSITIONS + 2 * sprite] + (bitOf(SPRITE_X_HIGH) << 8) - FIRST_SCREEN_X + SCREEN_LEFT;
  const top = registers[SPRITE_POSITIONS + 2 * sprite + 1] - CORNER_Y + SCREEN_TOP;
  const colourRegisters = [0, SPRITE_SHARED_COLOURS, SPRITE_COLOURS + sprite, SPRITE_SHARED_COLOURS + 1];

  for (let y = Math.max(top, 0); y < Math.min(top + (SPRITE_HEIGHT << bitOf(SPRITE_EXPAND_Y)), HEIGHT); y++) {
    const row = spriteRow(registers, memory, sprite, (y - top) >> bitOf(SPRITE_EXPAND_Y));
    for (let across = 0; across < SPRITE_WIDTH << bitOf(SPRITE_EXPAND_X); across++) {
      const bit = SPRITE_WIDTH - 1 - (across >> bitOf(SPRITE_EXPAND_X));
      const index = bitOf(SPRITE_MULTICOLOUR) ? (row >> (bit & ~1)) & 3 : OWN_COLOUR * ((row >> bit) & 1);
      const x = (left + across) % X_RANGE;
      const place = y * WIDTH + x;
      if (index === 0 || x >= WIDTH || taken[place]) continue;
      taken[place] = 1;
      if (bitOf(SPRITE_BEHIND) && canvas.foreground[place]) continue;
      canvas.pixels[place] = registers[colourRegisters[index]] & 0x0f;
    }
  }
}

/** The lowest-numbered sprite takes a pixel from the others even where the graphics then cover it. */
export function drawSprites(canvas: Canvas, source: VideoSource): void {
  const taken = new Uint8Array(WIDTH * HEIGHT);
  for (let sprite = 0; sprite < SPRITE_COUNT; sprite++) {
    if ((source.registers[SPRITE_ENABLE] >> sprite) & 1) drawSprite(canvas, source, sprite, taken);
  }
}
