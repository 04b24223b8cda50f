import { expect, test } from 'vitest';
import { buildCharacterRom } from '../../../roms/kernal/characters.ts';

const rom = buildCharacterRom();
const glyph = (set, code) => [...rom.subarray(set * 2048 + code * 8, set * 2048 + code * 8 + 8)];
const codes = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);

test('only the two spaces of each set are blank, and the upper half is reversed', () => {
  expect(rom.length).toBe(4096);
  for (const set of [0, 1]) {
    expect(codes(0, 128).filter((code) => glyph(set, code).every((row) => row === 0))).toEqual([0x20, 0x60]);
    for (const code of codes(0, 128)) expect(glyph(set, code + 128)).toEqual(glyph(set, code).map((row) => row ^ 255));
  }
});

test('no two characters of text look alike', () => {
  const text = [...codes(0, 64), ...codes(65, 91)];
  expect(new Set(text.map((code) => glyph(1, code).join())).size).toBe(text.length);
});

test('the capitals are the same in both sets', () => {
  for (const code of codes(1, 27)) expect(glyph(1, code + 64)).toEqual(glyph(0, code));
});

test('a crossing is made of the lines that join it', () => {
  expect(glyph(0, 0x5b)).toEqual(glyph(0, 0x40).map((row, y) => row | glyph(0, 0x5d)[y]));
});
