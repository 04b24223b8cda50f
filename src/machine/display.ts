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
import { IO_PAGE } from './banking.ts';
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

export const BANK_BYTES = 0x4000;
const CELLS = ROWS * COLUMNS;
const CHARACTER_ROM_START = 0x1000;
const CHARACTER_ROM_BYTES = 0x1000;
const SECOND_SET = 0x800;

/** Offsets in the VIC-II's bank, from $D018. */
export const screenOffset = (pointers: number): number => (pointers & 0xf0) << 6;
export const charactersOffset = (pointers: number): number => (pointers & 0x0e) << 10;
export const bitmapOffset = (pointers: number): number => (pointers & 0x08) << 10;

const bankOf = ({ io }: Machine): number => ~io.cia2.outputA & 3;

function isCharacterRom(machine: Machine, offset: number): boolean {
  return (
    bankOf(machine) % 2 === 0 && offset >= CHARACTER_ROM_START && offset < CHARACTER_ROM_START + CHARACTER_ROM_BYTES
  );
}

/** A copy of bytes as the VIC-II sees them, from within one 4K part of its bank. */
export function videoBytes(machine: Machine, offset: number, length: number): Uint8Array {
  const inRom = isCharacterRom(machine, offset);
  const start = offset + (inRom ? (IO_PAGE << 8) - CHARACTER_ROM_START : bankOf(machine) * BANK_BYTES);
  return (inRom ? machine.memory.rom : machine.memory.ram).slice(start, start + length);
}

function modeOf(control: number): Display['mode'] {
  if ((control & DISPLAY_ENABLE) === 0) return 'blank';
  return control & BITMAP_MODE ? 'bitmap' : 'text';
}

export function readDisplay(machine: Machine): Display {
  const { registers } = machine.io.vic;
  const characters = charactersOffset(registers[MEMORY_POINTERS]);
  const backgrounds = [0, 1, 2, 3].map((index) => registers[BACKGROUND_COLOURS + index] & 0x0f);
  return {
    mode: modeOf(registers[CONTROL_1]),
    screenCodes: videoBytes(machine, screenOffset(registers[MEMORY_POINTERS]), CELLS),
    colours: machine.io.colourRam.slice(0, CELLS),
    lowerCase: (characters & SECOND_SET) !== 0,
    customCharacters: !isCharacterRom(machine, characters),
    multicolour: (registers[CONTROL_2] & MULTICOLOUR_MODE) !== 0,
    extendedColour: (registers[CONTROL_1] & EXTENDED_COLOUR_MODE) !== 0,
    hasSprites: registers[SPRITE_ENABLE] !== 0,
    border: registers[BORDER_COLOUR] & 0x0f,
    background: backgrounds[0],
    backgrounds,
  };
}
