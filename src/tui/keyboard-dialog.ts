import { type Chord, COMMODORE_TAP, NO_KEY } from '../console/keys.ts';
import { type Dialogs, emphasis } from './dialogs.ts';
import { place } from './layout.ts';
import type { DialogSource } from './view.ts';

const RESTORE = -1;

/** The keys as they lie on the C64, with their numbers in the matrix. */
// biome-ignore format: a picture of the keyboard
export const KEY_ROWS: readonly (readonly [cap: string, key: number][])[] = [
  [['←', 57], ['1', 56], ['2', 59], ['3', 8], ['4', 11], ['5', 16], ['6', 19], ['7', 24], ['8', 27], ['9', 32],
    ['0', 35], ['+', 40], ['-', 43], ['£', 48], ['HOME', 51], ['DEL', 0], ['F1', 4]],
  [['CTRL', 58], ['Q', 62], ['W', 9], ['E', 14], ['R', 17], ['T', 22], ['Y', 25], ['U', 30], ['I', 33], ['O', 38],
    ['P', 41], ['@', 46], ['*', 49], ['↑', 54], ['RESTORE', RESTORE], ['F3', 5]],
  [['STOP', 63], ['A', 10], ['S', 13], ['D', 18], ['F', 21], ['G', 26], ['H', 29], ['J', 34], ['K', 37], ['L', 42],
    [':', 45], [';', 50], ['=', 53], ['RETURN ', 1], ['F5', 6]],
  [['C=', 61], ['SHIFT', 15], ['Z', 12], ['X', 23], ['C', 20], ['V', 31], ['B', 28], ['N', 39], ['M', 36], [',', 47],
    ['.', 44], ['/', 55], ['SHIFT', 52], ['↕', 7], ['↔', 2], ['F7', 3]],
  [['         SPACE         ', 60]],
];
const COLUMNS = 62;
const COMMODORE_CAP = 'C=';
const MODIFIERS = [
  { key: 's', name: 'shift', cap: 'SHIFT' },
  { key: 't', name: 'control', cap: 'CTRL' },
  { key: 'c', name: 'commodore', cap: COMMODORE_CAP },
] as const;

/** Lets the user press any key of the C64 with any modifiers. */
export async function pickKey(dialogs: Dialogs): Promise<Chord | 'restore' | undefined> {
  const chord: Chord = { key: NO_KEY };
  let row = 0;
  let index = 0;
  const source: DialogSource = (room) => {
    const keys = KEY_ROWS.map((caps, rowNumber) => {
      const cells = caps.map(([cap]) => ` ${cap} `);
      const gap = COLUMNS - cells.join('').length;
      const marked = cells.map((cell, at) => (rowNumber === row && at === index ? emphasis.inverse(cell) : cell));
      // The function keys stand apart at the right, and the space bar in the middle.
      const line = marked.toSpliced(-1, 0, ' '.repeat(caps.length > 1 ? gap : gap >> 1));
      if (room.columns >= COLUMNS) return line.join('');
      const span = place(caps.length, Math.floor(room.columns / 5), 0, rowNumber === row ? index : 0);
      return marked.slice(span.skipped).join('');
    });
    const held = MODIFIERS.map(({ key, name, cap }) => `${key} [${chord[name] ? 'x' : ' '}] ${cap}`).join('   ');
    const lines = [...keys, '', `Hold:  ${held}`, 'Arrows pick a key, Enter presses it, Esc cancels.'];
    return { title: 'C64 keyboard', columns: Math.min(COLUMNS, room.columns), lines };
  };

  for (;;) {
    const { name, text } = await dialogs.nextKey(source);
    const [cap, key] = KEY_ROWS[row][index];
    if (name === 'escape') return undefined;
    if (name === 'enter')
      return key === RESTORE ? 'restore' : cap === COMMODORE_CAP ? COMMODORE_TAP : { ...chord, key };
    const modifier = MODIFIERS.find((each) => each.key === text.toLowerCase());
    if (modifier) chord[modifier.name] = !chord[modifier.name];
    row = (row + Number(name === 'down') - Number(name === 'up') + KEY_ROWS.length) % KEY_ROWS.length;
    const { length } = KEY_ROWS[row];
    index = (Math.min(index, length - 1) + Number(name === 'right') - Number(name === 'left') + length) % length;
  }
}
