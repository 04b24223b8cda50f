import { describe, expect, test } from 'vitest';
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

describe('envelope 3', () => {
  function gated(attackDecay: number, sustainRelease: number) {
    let now = 0;
    const sid = new Sid(() => now);
    sid.write(0x13, attackDecay);
    sid.write(0x14, sustainRelease);
    sid.write(0x12, 0x01);
    const levelsAt = (...milliseconds: number[]) =>
      milliseconds.map((time) => {
        now = 1000 * time;
        return sid.read(0x1c);
      });
    return { sid, levelsAt };
  }

  test('rises in a straight line, in the time that the data sheet gives, and decays to the sustain level', () => {
    expect(gated(0x89, 0x80).levelsAt(25, 50, 100, 1000, 1e9)).toEqual([63, 127, 255, 0x88, 0x88]);
  });

  test('is released in three times as long, ever more slowly', () => {
    const { sid, levelsAt } = gated(0x00, 0xf8);
    levelsAt(1000);
    sid.write(0x12, 0);
    const [early, late, last, over] = levelsAt(1050, 1150, 1295, 1305);
    expect([early, last, over]).toEqual([128, 1, 0]);
    expect(late).toBeLessThan(32);
  });
});

test('a state with only the third oscillator keeps its random numbers', () => {
  const sid = new Sid(() => 0);
  const registers = new Uint8Array(0x19).with(0x12, 0x80);
  sid.loadState({ registers, phase: 0, noiseSteps: 1234 });
  expect(sid.read(0x1b)).toBe(98);
});
