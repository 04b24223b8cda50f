import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { encodePng } from '../../src/host/png.ts';
import { readDisplay } from '../../src/machine/display.ts';
import type { Machine } from '../../src/machine/machine.ts';
import { PALETTES } from '../../src/machine/palette.ts';
import { renderPicture, SCREEN_LEFT, SCREEN_TOP } from '../../src/machine/picture.ts';
import { bareMachine } from './rig.ts';

type Pokes = [address: number, ...values: number[]][];

const [SCREEN, CHARACTERS, COLOURS] = [0x400, 0x2000, 0xd800];
const TEXT: Pokes = [
  [0xd011, 0x1b],
  [0xd016, 0x08],
  [0xd018, 0x18],
  [0xd020, 0xe, 1, 2, 3, 4],
];

function machineWith(...pokes: Pokes) {
  const machine = bareMachine();
  for (const [address, ...values] of [...TEXT, ...pokes]) {
    for (const [offset, value] of values.entries()) machine.memory.poke(address + offset, value);
  }
  return machine;
}

/** A hexadecimal digit for each pixel, counted from the corner of the screen. */
function pixelsAt(machine: Machine, x: number, y: number, count = 8) {
  const { pixels, width } = renderPicture(machine);
  const start = (SCREEN_TOP + y) * width + SCREEN_LEFT + x;
  return [...pixels.subarray(start, start + count)].map((colour) => colour.toString(16)).join('');
}

describe('modes', () => {
  const SHAPE = 0b00_01_10_11;
  const cell = 41;
  const content: Pokes = [
    [SCREEN + cell, 0x85],
    [COLOURS + cell, 0xf],
  ];

  test.each([
    ['text', 0x1b, 0x08, 0x85, '111ff1ff'],
    ['multicolour text', 0x1b, 0x18, 0x85, '11223377'],
    ['extended-colour text', 0x5b, 0x08, 0x05, '333ff3ff'],
    ['bitmap', 0x3b, 0x08, cell, '55588588'],
    ['multicolour bitmap', 0x3b, 0x18, cell, '118855ff'],
    ['undefined', 0x7b, 0x08, cell, '00000000'],
    ['blank', 0x0b, 0x08, 0x85, 'eeeeeeee'],
  ])('%s', (_, control1, control2, shapeNumber, pixels) => {
    const shape: Pokes = [[CHARACTERS + 8 * shapeNumber + 2, SHAPE]];
    expect(pixelsAt(machineWith(...content, ...shape, [0xd011, control1], [0xd016, control2]), 8, 10)).toBe(pixels);
  });

  test('in multicolour text, the first eight colours keep single pixels', () => {
    expect(pixelsAt(machineWith([CHARACTERS, SHAPE], [COLOURS, 7], [0xd016, 0x18]), 0, 0)).toBe('11177177');
  });

  test('scrolling moves the picture, and the border can close in', () => {
    const dot: Pokes = [
      [CHARACTERS, 0x80],
      [COLOURS, 7],
    ];
    expect(pixelsAt(machineWith(...dot, [0xd011, 0x1d], [0xd016, 0x0b]), -1, 2)).toBe('e1117111');
    const narrow = machineWith([0xd011, 0x13], [0xd016, 0]);
    const edges = [pixelsAt(narrow, 6, 3, 2), pixelsAt(narrow, 6, 4, 2), pixelsAt(narrow, 310, 195, 2)];
    expect([...edges, pixelsAt(narrow, 310, 196, 2)]).toEqual(['ee', 'e1', '1e', 'ee']);
  });

  test.each([
    [0, '77111711'],
    [1, '11111117'],
    [2, '77111711'],
    [3, '11111117'],
  ])('the character ROM shows only in the even banks: %i', (bank, pixels) => {
    const machine = machineWith([COLOURS, 7], [0xd018, 0x14], [0xdd00, 3 - bank, 0, 3]);
    machine.memory.writeRam(0x4000 * bank + 0x1000, 1);
    expect(pixelsAt(machine, 0, 0)).toBe(pixels);
  });
});

describe('sprites', () => {
  const sprites = (...pokes: Pokes) =>
    machineWith(
      [SCREEN + 0x3f8, 13, 14],
      [13 * 64, 0b00_01_10_11],
      [14 * 64, 0xff],
      [0xd000, 24, 50, 24, 50],
      [0xd025, 0xa, 0xb, 7, 8],
      [0xd015, 1],
      ...pokes,
    );

  test('have one colour or three', () => {
    expect([pixelsAt(sprites(), 0, 0), pixelsAt(sprites([0xd01c, 1]), 0, 0)]).toEqual(['11177177', '11aa77bb']);
  });

  test('expand both ways', () => {
    const machine = sprites([0xd017, 1], [0xd01d, 1]);
    expect([pixelsAt(machine, 0, 1, 16), pixelsAt(machine, 8, 2)]).toEqual(['1111117777117777', '11111111']);
  });

  test('reach the right edge, and go under the border', () => {
    expect(pixelsAt(sprites([0xd000, 338 - 256], [0xd010, 1]), 314, 0)).toBe('111771ee');
  });

  test('lie in the order of their numbers', () => {
    expect(pixelsAt(sprites([0xd015, 3]), 0, 0)).toBe('88877877');
  });

  test('one that is behind the text lets the text through those below it too', () => {
    expect(pixelsAt(sprites([0xd015, 3], [0xd01b, 1], [CHARACTERS, 0xf0], [COLOURS, 5]), 0, 0)).toBe('88857877');
  });
});

test('the display gives the screen from the bank and the place that the VIC-II reads', () => {
  const machine = machineWith([0xdd00, 1, 0, 3], [0xd018, 0x26], [0x8800 + 999, 42], [COLOURS + 999, 5]);
  const { screenCodes, colours, ...rest } = readDisplay(machine);
  expect([screenCodes.length, screenCodes[999], colours[999]]).toEqual([1000, 42, 5]);
  expect(rest).toMatchObject({ mode: 'text', lowerCase: true, customCharacters: false, border: 14, background: 1 });
});

test('a PNG holds the picture in the colours of the palette', async () => {
  const picture = renderPicture(machineWith([CHARACTERS, 0xa5], [COLOURS, 7]));
  const png = PNG.sync.read(Buffer.from(await encodePng(picture)));
  const colours = Buffer.from([...picture.pixels].flatMap((index) => [...PALETTES.colodore[index], 0xff]));
  expect([png.width, png.height, png.data.equals(colours)]).toEqual([384, 272, true]);
});
