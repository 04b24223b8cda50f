import { MEMORY_POINTERS } from '../chips/vic-registers.ts';
import { SCREEN_COLUMNS, SCREEN_ROWS } from '../console/screen-codes.ts';
import { bitmapOffset, type Display, readDisplay, screenOffset, videoBytes } from '../machine/display.ts';
import type { Machine } from '../machine/machine.ts';
import { renderPicture } from '../machine/picture.ts';
import type { Session } from '../session/session.ts';
import { bitmapFrame } from './bitmap-frame.ts';
import type { ColourDepth } from './colours.ts';
import { borderStyle, type Frame, terminalFrame, textFrame } from './frame.ts';

/** The guest's screen at one moment. */
export interface Scene {
  /** Equal for two scenes that look the same, and much cheaper than a frame. */
  signature: Buffer;
  frame(room: { columns: number; rows: number }, depth: ColourDepth): Frame;
}

/** The screen editor's variables. */
const CURSOR_COLUMN = 0xd3;
const CURSOR_ROW = 0xd6;
const HALF_BITMAP_BYTES = 0x1000;
const SPRITE_POINTERS = 0x3f8;
const SPRITE_BYTES = 64;

function editorCursor({ memory: { ram } }: Machine): { row: number; column: number } {
  return { row: Math.min(ram[CURSOR_ROW], SCREEN_ROWS - 1), column: ram[CURSOR_COLUMN] % SCREEN_COLUMNS };
}

function textScene(display: Display, machine: Machine): Scene {
  const { screenCodes, colours, ...settings } = display;
  const cursor = editorCursor(machine);
  return {
    signature: Buffer.concat([screenCodes, colours, Buffer.from(JSON.stringify([settings, cursor]))]),
    frame: (_, depth) => textFrame(display, depth, cursor),
  };
}

function bitmapScene(display: Display, machine: Machine): Scene {
  const { registers } = machine.io.vic;
  const bitmap = bitmapOffset(registers[MEMORY_POINTERS]);
  const halves = [0, 1].map((half) => videoBytes(machine, bitmap + half * HALF_BITMAP_BYTES, HALF_BITMAP_BYTES));
  const spritePointers = videoBytes(machine, screenOffset(registers[MEMORY_POINTERS]) + SPRITE_POINTERS, 8);
  const sprites = Array.from(display.hasSprites ? spritePointers : [], (block) =>
    videoBytes(machine, block * SPRITE_BYTES, SPRITE_BYTES),
  );
  return {
    signature: Buffer.concat([registers, display.screenCodes, display.colours, ...halves, ...sprites]),
    frame: (room, depth) => bitmapFrame(renderPicture(machine), room, depth, borderStyle(display, depth)),
  };
}

/** An 80-column terminal shows nothing until CP/M runs, so the READY prompt is always the C64's. */
export function showsTerminal(session: Session, wantsC64: boolean): boolean {
  return session.terminal !== undefined && !wantsC64 && !(session.options.native && session.native.active);
}

export function currentScene(session: Session, wantsC64: boolean): Scene {
  const { terminal, machine } = session;
  if (terminal && showsTerminal(session, wantsC64)) {
    return { signature: Buffer.from(String(terminal.revision)), frame: (_, depth) => terminalFrame(terminal, depth) };
  }
  const display = readDisplay(machine);
  return display.mode === 'bitmap' ? bitmapScene(display, machine) : textScene(display, machine);
}
