import { InputError } from '../common/errors.ts';
import { hex, printable } from '../common/text.ts';

/** The key number that stands for no key. */
export const NO_KEY = 0x40;
export const SHIFT_KEY = 0x0f;
export const CONTROL_KEY = 0x3a;
export const COMMODORE_KEY = 0x3d;

/** One key of the matrix with the modifiers that are held with it. */
export interface Chord {
  key: number;
  shift?: boolean;
  control?: boolean;
  commodore?: boolean;
}

/** A chord, or an ASCII code, whose chord is looked up when its turn comes. */
export type Keystroke = Chord | number;

export const RETURN = 0x0d;
export const CONTROL_C = 0x03;
export const COMMODORE_TAP: Chord = { key: NO_KEY, commodore: true };

export const NAMED_KEYS: Readonly<Record<string, Keystroke>> = {
  F1: { key: 4 },
  F2: { key: 4, shift: true },
  F3: { key: 5 },
  F4: { key: 5, shift: true },
  F5: { key: 6 },
  F6: { key: 6, shift: true },
  F7: { key: 3 },
  F8: { key: 3, shift: true },
  RETURN,
  STOP: { key: 0x3f },
  CBM: COMMODORE_TAP,
  ESC: 0x1b,
  DEL: { key: 0 },
  UP: { key: 7, shift: true },
  DOWN: { key: 7 },
  LEFT: { key: 2, shift: true },
  RIGHT: { key: 2 },
};

/** Each character as it is. */
export function textKeys(text: string): number[] {
  return Array.from(text, (character) => {
    const code = character.codePointAt(0) ?? 0;
    if (code < 0x80) return code;
    throw new InputError(
      `"${printable(character)}" (U+${hex(code, 4)}) cannot be typed: CP/M's keyboard has only ASCII`,
    );
  });
}

export function namedKey(name: string): Keystroke | undefined {
  return Object.hasOwn(NAMED_KEYS, name.toUpperCase()) ? NAMED_KEYS[name.toUpperCase()] : undefined;
}

/** Text in which `<F1>`, `<RETURN>` and the like name keys. Any other `<` is itself. */
export function namedKeys(text: string): Keystroke[] {
  return text
    .split(/(<\w+>)/)
    .flatMap((piece, index) => (index % 2 === 1 ? namedKey(piece.slice(1, -1)) : undefined) ?? textKeys(piece));
}
