import { expect, it } from 'vitest';
import { Pacer } from '../../src/session/pacer.ts';

const LIVE = { idle: true, sliceCycles: 1 << 17 };
const CYCLES_PER_SECOND = 1_022_727;

/** A pacer on a made-up clock, with a machine that runs at 100 times the C64's speed. */
function paced(speed, waiting) {
  const clock = { ms: 0 };
  const machine = { elapsedCycles: 0, cyclesPerSecond: CYCLES_PER_SECOND };
  const advance = (cycles) => {
    machine.elapsedCycles += cycles;
    clock.ms += (10 * cycles) / CYCLES_PER_SECOND;
    return 'running';
  };
  const pacer = new Pacer({ options: { speed }, machine, waiting, advance }, { nowMs: () => clock.ms });
  const runFor = (ms) => {
    const startCycles = machine.elapsedCycles;
    for (const endMs = clock.ms + ms; clock.ms < endMs; ) if (pacer.turn(LIVE) === 'ahead') clock.ms += 17;
    return (machine.elapsedCycles - startCycles) / CYCLES_PER_SECOND / (ms / 1000);
  };
  return { pacer, clock, runFor };
}

it.each([
  ['real', false, 1],
  ['real', true, 1],
  [4, false, 4],
  [0.5, true, 0.5],
  ['max', false, 100],
  ['max', true, 1],
])('at speed %s, waiting %s, runs at %d', (speed, waiting, expected) => {
  expect(paced(speed, waiting).runFor(10_000) / expected).toBeCloseTo(1, 2);
});

it('hands back after a short turn at full speed', () => {
  const { pacer, clock } = paced('max', false);
  expect(pacer.turn(LIVE)).toBe('behind');
  expect(clock.ms).toBeLessThan(15);
});

it('makes up a short delay, but not the time in a menu', () => {
  const { pacer, clock, runFor } = paced('real', false);
  clock.ms += 500;
  expect(runFor(1000)).toBeCloseTo(1.5, 1);
  clock.ms += 500;
  pacer.resume();
  expect(runFor(1000)).toBeCloseTo(1, 1);
});
