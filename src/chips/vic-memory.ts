import { BITMAP_MODE, CONTROL_1, EXTENDED_COLOUR_MODE, MEMORY_POINTERS } from './vic-registers.ts';

/** All that the VIC-II can see besides its registers. */
export interface VicMemory {
  /** `offset` is in its bank of 16K. */
  byte(offset: number): number;
  readonly colourRam: Uint8Array;
}

/** The extended-colour mode holds address lines 9 and 10 low, which leaves 64 characters. */
const EXTENDED_COLOUR_ADDRESS_MASK = 0x39ff;
const SPRITE_POINTERS = 0x3f8;
const SPRITE_BYTES = 64;

/** Offsets in the VIC-II's bank, from $D018. */
export const screenOffset = (pointers: number): number => (pointers & 0xf0) << 6;
export const charactersOffset = (pointers: number): number => (pointers & 0x0e) << 10;
export const bitmapOffset = (pointers: number): number => (pointers & 0x08) << 10;

export function screenCode(registers: Uint8Array, memory: VicMemory, cell: number): number {
  return memory.byte(screenOffset(registers[MEMORY_POINTERS]) + cell);
}

/** One of the eight lines of a cell's character, or of its part of the bitmap. */
export function cellLine(registers: Uint8Array, memory: VicMemory, cell: number, line: number): number {
  const pointers = registers[MEMORY_POINTERS];
  const control = registers[CONTROL_1];
  const shape =
    control & BITMAP_MODE
      ? bitmapOffset(pointers) + 8 * cell
      : charactersOffset(pointers) + 8 * screenCode(registers, memory, cell);
  return memory.byte((control & EXTENDED_COLOUR_MODE ? shape & EXTENDED_COLOUR_ADDRESS_MASK : shape) + line);
}

/** The 24 bits of one of a sprite's rows. */
export function spriteRow(registers: Uint8Array, memory: VicMemory, sprite: number, row: number): number {
  const start = SPRITE_BYTES * screenCode(registers, memory, SPRITE_POINTERS + sprite) + 3 * row;
  return (memory.byte(start) << 16) | (memory.byte(start + 1) << 8) | memory.byte(start + 2);
}
