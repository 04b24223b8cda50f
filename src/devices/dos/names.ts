/** In this folder, text is a string of PETSCII codes. */

export const NAME_LENGTH = 16;
export const PADDING = '\xa0';

const [CURSOR_RIGHT, BLANK, COMMA, ZERO, NINE] = [0x1d, 0x20, 0x2c, 0x30, 0x39];

export function toText(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes);
}

export function toBytes(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

/** A name as the directory stores it. */
export function paddedName(name: string): Uint8Array {
  return toBytes(name.slice(0, NAME_LENGTH).padEnd(NAME_LENGTH, PADDING));
}

export function hasWildcard(name: string): boolean {
  return /[*?]/.test(name);
}

/** `?` stands for one character and `*` for all the rest. */
export function matches(pattern: string, name: string): boolean {
  for (let index = 0; index < NAME_LENGTH; index++) {
    if (pattern[index] === '*') return true;
    if (index >= pattern.length || index >= name.length) return pattern.length === name.length;
    if (pattern[index] !== '?' && pattern[index] !== name[index]) return false;
  }
  return true;
}

/** Splits `S1:NAME` into the unit, which is the digit before the colon or else 0, and what follows the colon. */
export function splitUnit(text: string): { unitNumber: number; rest: string } {
  const colon = text.indexOf(':');
  return { unitNumber: text[colon - 1] === '1' ? 1 : 0, rest: text.slice(colon + 1) };
}

/** The numbers of a block command. As in the DOS, any stray character counts as the number 0. */
export function blockParameters(command: string): number[] {
  const colon = command.indexOf(':', 2);
  const numbers: number[] = [];
  let index = colon >= 0 ? colon + 1 : 3;
  while (index < command.length) {
    let code = command.charCodeAt(index);
    if (code !== BLANK && code !== COMMA && code !== CURSOR_RIGHT) {
      let value = 0;
      for (let digits = 0; digits < 3 && code >= ZERO && code <= NINE; digits++) {
        value = value * 10 + code - ZERO;
        index++;
        code = index < command.length ? command.charCodeAt(index) : 0;
      }
      numbers.push(value);
    }
    index++;
  }
  return numbers;
}
