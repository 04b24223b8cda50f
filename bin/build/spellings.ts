import { spellInFull } from '../../src/host/full-spelling.ts';

/** Latin letters, punctuation, and the rest of Windows-1252. None of them combines with its neighbour. */
const COMMON_CODES: [first: number, last: number][] = [
  [0x80, 0x192],
  [0x2c6, 0x2c6],
  [0x2dc, 0x2dc],
  [0x2010, 0x203a],
  [0x20ac, 0x20ac],
  [0x2122, 0x2122],
  [0xfffd, 0xfffd],
];

/** The source of a table in which each character stands before its spelling and a line feed. */
export function generateSpellings(): string {
  const characters = COMMON_CODES.flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, index) => String.fromCharCode(first + index)),
  );
  const lines = characters
    .map((character) => character + spellInFull(character))
    .filter((line) => !line.includes('\n'));
  return `export const COMMON_SPELLINGS: string = ${JSON.stringify(`${lines.join('\n')}\n`)};\n`;
}
