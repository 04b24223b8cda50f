import { expect, test } from 'vitest';
import { Sid } from '../../src/chips/sid.ts';

function oscillator3(waveform: number, cycles: number[]) {
  let now = 0;
  const sid = new Sid(() => now);
  sid.write(0x0f, 0x80);
  sid.write(0x12, waveform);
  return cycles.map((cycle) => {
    now = cycle;
    return sid.read(0x1b);
  });
}

test('oscillator 3 gives its waveform', () => {
  expect(oscillator3(0x20, [0, 128, 256, 384, 512])).toEqual([0, 64, 128, 192, 0]);
  expect(oscillator3(0x10, [0, 128, 256, 384])).toEqual([0, 128, 255, 127]);
});

test('noise varies, and does not depend on how often it is read', () => {
  const cycles = Array.from({ length: 100 }, (_, index) => 77 * index);
  const values = oscillator3(0x80, cycles);
  expect(new Set(values).size).toBeGreaterThan(60);
  expect(oscillator3(0x80, cycles.slice(-1))).toEqual(values.slice(-1));
});
