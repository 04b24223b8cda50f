import { expect, test } from 'vitest';
import { Vic } from '../../src/chips/vic.ts';
import { VIDEO_STANDARDS } from '../../src/chips/video-standard.ts';

const [CONTROL, RASTER, FLAGS, MASK] = [0x11, 0x12, 0x19, 0x1a];

function rig(video: 'ntsc' | 'pal' = 'ntsc') {
  const time = { now: 1 };
  const vic = new Vic(VIDEO_STANDARDS[video], { now: () => time.now, interruptMoved() {}, controlWritten() {} });
  return { vic, time };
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
  expect([cycles - 1, cycles, cycles * lines - 1, cycles * lines].map(lineAt)).toEqual([0, 1, lines - 1, 0]);
});

test('the raster interrupt holds until it is acknowledged, and comes again a frame later', () => {
  const { vic, time } = rig();
  vic.write(RASTER, 2);
  vic.write(CONTROL, 0x80);
  vic.write(MASK, 1);
  expect([vic.interruptCycle, vic.read(FLAGS)]).toEqual([258 * 65, 0x70]);
  time.now = 300 * 65;
  expect([vic.interruptCycle, vic.read(FLAGS)]).toEqual([258 * 65, 0xf1]);
  vic.write(FLAGS, 1);
  expect([vic.interruptCycle, vic.read(FLAGS)]).toEqual([(263 + 258) * 65, 0x70]);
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
