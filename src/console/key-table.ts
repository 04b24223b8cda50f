import { type Chord, COMMODORE_KEY, COMMODORE_TAP, CONTROL_KEY, SHIFT_KEY } from './keys.ts';

const KEY_COUNT = 64;
const COLUMNS = 4;
const SHIFT_COLUMN = 2;
const CONTROL_COLUMN = 3;
const RIGHT_SHIFT_KEY = 0x34;
const MODIFIERS = [SHIFT_KEY, RIGHT_SHIFT_KEY, CONTROL_KEY, COMMODORE_KEY];

function keyInColumn(table: Uint8Array, column: number, code: number): number | undefined {
  for (let key = 0; key < KEY_COUNT; key++) {
    if (table[key * COLUMNS + column] === code && !MODIFIERS.includes(key)) return key;
  }
  return undefined;
}

/**
 * The chord that gives `code` under CP/M's key table (plain, caps, shift and control for each key).
 * If only the other caps mode has the code, it is the tap that changes the mode.
 */
export function cpmChord(code: number, table: Uint8Array, caps: boolean): Chord | undefined {
  for (const column of [Number(caps), SHIFT_COLUMN, CONTROL_COLUMN]) {
    const key = keyInColumn(table, column, code);
    if (key !== undefined) return { key, shift: column === SHIFT_COLUMN, control: column === CONTROL_COLUMN };
  }
  return keyInColumn(table, Number(!caps), code) === undefined ? undefined : COMMODORE_TAP;
}

/** What is printed on the keys, by key number, without and with SHIFT. `§` marks a place with no ASCII character. */
const KEY_CAPS = [
  '\b\r§§§§§§3WA4ZSE§5RD6CFTX7YG8BHUV9IJ0MKON+PL-.:@,\\*;§§=^/1_§2 §Q\x03',
  '§§§§§§§§#§§$§§§§%§§&§§§§\'§§(§§§§)§§§§§§§§§§§>[§<§§]§§§§?!§§"§§§§',
];
const CONTROL_OFFSET = 0x40;

/** The chord for `code` under the KERNAL. Letters are unshifted, as the READY prompt wants them. */
export function nativeChord(code: number): Chord | undefined {
  const character = code === 0x7f ? '\b' : String.fromCharCode(code).toUpperCase();
  for (const [row, caps] of KEY_CAPS.entries()) {
    if (caps.includes(character)) return { key: caps.indexOf(character), shift: row === 1 };
  }
  const held = code < 0x20 ? nativeChord(code + CONTROL_OFFSET) : undefined;
  return held && { key: held.key, control: true };
}
