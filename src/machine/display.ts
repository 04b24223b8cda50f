import { bitmapOffset, charactersOffset, screenOffset } from '../chips/vic-memory.ts';
import {
  BACKGROUND_COLOURS,
  BITMAP_MODE,
  BORDER_COLOUR,
  COLUMNS,
  CONTROL_1,
  CONTROL_2,
  DISPLAY_ENABLE,
  EXTENDED_COLOUR_MODE,
  MEMORY_POINTERS,
  MULTICOLOUR_MODE,
  ROWS,
  SPRITE_ENABLE,
} from '../chips/vic-registers.ts';
import type { Machine } from './machine.ts';

/** The screen as characters. Colours are indices into the palette. */
export interface Display {
  mode: 'text' | 'bitmap' | 'blank';
  /** 25 rows of 40. */
  screenCodes: Uint8Array;
  colours: Uint8Array;
  /** The character set is the ROM's second, or lies where a copy of both sets would have it. */
  lowerCase: boolean;
  /** The characters' shapes are a program's own. */
  customCharacters: boolean;
  multicolour: boolean;
  /** A screen code's top two bits choose one of `backgrounds`. */
  extendedColour: boolean;
  hasSprites: boolean;
  border: number;
  background: number;
  backgrounds: number[];
}

const CELLS = ROWS * COLUMNS;
const SECOND_SET = 0x800;

export { bitmapOffset, screenOffset };

export function videoBytes({ io }: Machine, offset: number, length: number): Uint8Array {
  return io.videoMemory.bytes(offset, length);
}

function modeOf(control: number): Display['mode'] {
  if ((control & DISPLAY_ENABLE) === 0) return 'blank';
  return control & BITMAP_MODE ? 'bitmap' : 'text';
}

export function readDisplay(machine: Machine): Display {
  const { registers } = machine.io.vic;
  const { videoMemory } = machine.io;
  const characters = charactersOffset(registers[MEMORY_POINTERS]);
  const backgrounds = [0, 1, 2, 3].map((index) => registers[BACKGROUND_COLOURS + index] & 0x0f);
  return {
    mode: modeOf(registers[CONTROL_1]),
    screenCodes: videoMemory.bytes(screenOffset(registers[MEMORY_POINTERS]), CELLS),
    colours: videoMemory.colourRam.slice(0, CELLS),
    lowerCase: (characters & SECOND_SET) !== 0,
    customCharacters: !videoMemory.isCharacterRom(characters),
    multicolour: (registers[CONTROL_2] & MULTICOLOUR_MODE) !== 0,
    extendedColour: (registers[CONTROL_1] & EXTENDED_COLOUR_MODE) !== 0,
    hasSprites: registers[SPRITE_ENABLE] !== 0,
    border: registers[BORDER_COLOUR] & 0x0f,
    background: backgrounds[0],
    backgrounds,
  };
}
