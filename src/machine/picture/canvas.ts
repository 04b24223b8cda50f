import type { VicMemory } from '../../chips/vic-memory.ts';

export const WIDTH = 384;
export const HEIGHT = 272;

/** Where the 25 rows of 40 characters lie in the picture. */
export const SCREEN_LEFT = 32;
export const SCREEN_TOP = 36;
export const SCREEN_WIDTH = 320;
export const SCREEN_HEIGHT = 200;

export interface Canvas {
  readonly pixels: Uint8Array;
  /** 1 where the graphics cover a sprite that is set to go behind them. */
  readonly foreground: Uint8Array;
}

/** All that the VIC-II can see. */
export interface VideoSource {
  readonly registers: Uint8Array;
  readonly memory: VicMemory;
}
