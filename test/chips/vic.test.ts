import { describe, expect, test } from 'vitest';
import { Vic } from '../../src/chips/vic.ts';
import { VIDEO_STANDARDS } from '../../src/chips/video-standard.ts';

const [CONTROL, RASTER, FLAGS, MASK] = [0x11, 0x12, 0x19, 0x1a];

function rig(video: 'ntsc' | 'pal' = 'ntsc') {
  const time = { now: 3 };
  const bank = new Uint8Array(0x4000);
  const memory = { byte: (offset: number) => bank[offset], colourRam: new Uint8Array(1024) };
  const wiring = { now: () => time.now, interruptMoved() {}, controlWritten() {} };
  const vic = new Vic(VIDEO_STANDARDS[video], wiring, memory);
  vic.write(FLAGS, 1);
  return { vic, time, bank };
}

test.each([
  ['ntsc', 65, 263],
  ['pal', 63, 312],
] as const)('the %s raster has %i cycles a line and %i lines', (video, cycles, lines) => {
  const { vic, time } = rig(video);
  const lineAt = (cycle: number) => {
    time.now = cycle;
    return vic.read(RASTER) | ((vic.read(CONTROL) & 0x80) << 1);
  };
  expect([cycles, cycles + 1, cycles * lines + 1, cycles * lines + 2].map(lineAt)).toEqual([0, 1, lines - 1, 0]);
});

test('the raster interrupt holds until it is acknowledged, and comes again a frame later', () => {
  const { vic, time } = rig();
  vic.write(RASTER, 2);
  vic.write(CONTROL, 0x80);
  vic.write(MASK, 1);
  expect([vic.interruptCycle, vic.read(FLAGS)]).toEqual([258 * 65 + 1, 0x70]);
  time.now = 300 * 65;
  expect([vic.interruptCycle, vic.read(FLAGS)]).toEqual([258 * 65 + 1, 0xf1]);
  vic.write(FLAGS, 1);
  expect([vic.interruptCycle, vic.read(FLAGS)]).toEqual([(263 + 258) * 65 + 1, 0x70]);
});

test('a masked match sets only its flag, and interrupts once it is unmasked', () => {
  const { vic, time } = rig();
  time.now = 10 * 65 + 5;
  vic.write(RASTER, 10);
  expect([vic.interruptCycle, vic.read(FLAGS)]).toEqual([Infinity, 0x71]);
  vic.write(MASK, 1);
  expect(vic.interruptCycle).toBe(time.now);
});

test('a line that the frame lacks never matches', () => {
  const { vic } = rig();
  vic.write(CONTROL, 0x80);
  vic.write(RASTER, 7);
  vic.write(MASK, 1);
  expect(vic.interruptCycle).toBe(Infinity);
});

test('bits with nothing behind them read as 1', () => {
  const { vic } = rig();
  expect([0x00, 0x16, 0x18, 0x1a, 0x20, 0x2e, 0x2f].map((register) => vic.read(register))).toEqual([
    0, 0xc0, 0x01, 0xf0, 0xf0, 0xf0, 0xff,
  ]);
});

describe('collisions', () => {
  const [ENABLE, EXPAND_X, WITH_SPRITES, WITH_GRAPHICS] = [0x15, 0x1d, 0x1e, 0x1f];
  const FRAME = 65 * 263;

  /** Solid sprites at these places, over a screen that is blank but for a solid character in its top left corner. */
  function scene(...places: [x: number, y: number][]) {
    const { vic, time, bank } = rig();
    bank.fill(0xff, 0x0800 + 8, 0x0800 + 16).fill(0xff, 0x2000, 0x2040);
    bank.fill(0x2000 / 64, 0x07f8, 0x0800)[0x0400] = 1;
    for (const [register, value] of [
      [CONTROL, 0x1b],
      [0x16, 0x08],
      [0x18, 0x12],
    ])
      vic.write(register, value);
    for (const [register, value] of places.flat().entries()) vic.write(register, value);
    vic.write(ENABLE, (1 << places.length) - 1);
    const hitsAt = (cycle: number) => {
      time.now = cycle;
      return [vic.read(WITH_SPRITES), vic.read(WITH_GRAPHICS)];
    };
    return { vic, time, bank, hitsAt };
  }

  test.each([
    [123, 120, 0b101],
    [124, 120, 0],
    [123, 121, 0],
  ])('sprites collide when a pixel overlaps: %i, %i', (x, y, hits) => {
    expect(scene([100, 100], [200, 200], [x, y]).hitsAt(FRAME)).toEqual([hits, 0]);
  });

  test.each([
    [31, 57, 1],
    [32, 57, 0],
    [31, 58, 0],
    [1, 30, 1],
    [0, 30, 0],
    [1, 29, 0],
  ])('a sprite at %i, %i meets the character or misses it', (x, y, hits) => {
    expect(scene([x, y]).hitsAt(FRAME)).toEqual([0, hits]);
  });

  test('a sprite meets the last column', () => {
    const { vic, bank, hitsAt } = scene([343 - 256, 50]);
    vic.write(0x10, 1);
    bank[0x0400 + 39] = 1;
    expect(hitsAt(FRAME)).toEqual([0, 1]);
  });

  test('a hit shows once the beam has passed it, a read clears it, and a peek does not', () => {
    const { vic, time, hitsAt } = scene([100, 100], [100, 120]);
    expect(hitsAt(121 * 65)).toEqual([0, 0]);
    time.now = 122 * 65;
    expect(vic.peek(WITH_SPRITES)).toBe(3);
    expect([hitsAt(122 * 65), hitsAt(FRAME), hitsAt(1e12)]).toEqual([
      [3, 0],
      [0, 0],
      [3, 0],
    ]);
  });

  test('a hit is kept when the sprites then part', () => {
    const { vic, time, hitsAt } = scene([100, 100], [140, 100]);
    vic.write(EXPAND_X, 1);
    time.now = FRAME;
    vic.write(EXPAND_X, 0);
    expect([hitsAt(5 * FRAME), hitsAt(9 * FRAME)]).toEqual([
      [3, 0],
      [0, 0],
    ]);
  });

  test('the first hit since a read interrupts', () => {
    const { vic, time } = scene([100, 100], [100, 120]);
    vic.write(MASK, 4);
    const followTo = (cycle: number) => {
      while (time.now < cycle && vic.interruptCycle === Infinity) time.now = vic.followBeam(time.now);
      return vic.interruptCycle;
    };
    const interruptCycle = followTo(FRAME);
    expect(Math.floor(interruptCycle / 65)).toBe(121);
    time.now = interruptCycle - 1;
    expect(vic.read(FLAGS)).toBe(0x70);
    time.now = 130 * 65;
    expect(vic.read(FLAGS)).toBe(0xf4);
    vic.write(FLAGS, 4);
    expect(followTo(2 * FRAME)).toBe(Infinity);
    vic.read(WITH_SPRITES);
    expect(followTo(3 * FRAME)).toBe(interruptCycle + 2 * FRAME);
  });
});
