import { readFileSync } from 'node:fs';
import { GRAPHICS, LOWER_CASE_GRAPHICS, type Shape } from './glyphs/shapes.ts';

const SIZE = 8;
const CAPITALS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
const SIGNS = '[£]↑← !"#$%&\'()*+,-./0123456789:;<=>?';
const FIRST_SHIFTED_LETTER = 0x41;

/** The sheet is strips of glyphs: a line of names, then eight lines of pixels, with a blank column after each glyph. */
function readDrawings(): Map<string, Shape> {
  const sheet = readFileSync(new URL('glyphs/drawings.txt', import.meta.url), 'utf8');
  const drawings = new Map<string, Shape>([[' ', () => false]]);
  for (const strip of sheet.trim().split(/\r?\n\r?\n/)) {
    const [names = '', ...lines] = strip.split(/\r?\n/);
    names.split(/ +/).forEach((name, place) => {
      drawings.set(name, (x, y) => lines[y]?.[place * (SIZE + 1) + x] === '#');
    });
  }
  return drawings;
}

function toBytes(shape: Shape): number[] {
  return Array.from({ length: SIZE }, (_, y) => {
    let byte = 0;
    for (let x = 0; x < SIZE; x++) byte = (byte << 1) | Number(shape(x, y));
    return byte;
  });
}

/** The 4K character ROM: the upper-case set and the lower-case set, each followed by its reverse. */
export function buildCharacterRom(): Uint8Array {
  const drawings = readDrawings();
  const drawSet = (glyphs: (Shape | string)[]): number[] => {
    const bytes = glyphs.flatMap((glyph) => {
      const shape = typeof glyph === 'string' ? drawings.get(glyph) : glyph;
      if (!shape) throw new Error(`drawings.txt has no glyph for ${glyph}`);
      return toBytes(shape);
    });
    return [...bytes, ...bytes.map((byte) => byte ^ 0xff)];
  };

  const upperCase = ['@', ...CAPITALS, ...SIGNS, ...GRAPHICS];
  const lowerCase = ['@', ...CAPITALS.toLowerCase(), ...SIGNS, ...GRAPHICS].map(
    (glyph, code) => LOWER_CASE_GRAPHICS[code] ?? CAPITALS[code - FIRST_SHIFTED_LETTER] ?? glyph,
  );
  return Uint8Array.from([...drawSet(upperCase), ...drawSet(lowerCase)]);
}
