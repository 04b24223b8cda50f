import fc from 'fast-check';
import { expect, test } from 'vitest';
import { VIDEO_STANDARDS } from '../../src/chips/video-standard.ts';
import { Clock } from '../../src/machine/clock.ts';

/** The same rules, one cycle at a time. */
class TickedClock {
  elapsed = 0;
  control = 0;
  private screenOn = false;

  constructor(private readonly standard: (typeof VIDEO_STANDARDS)['pal']) {}

  workOneCycle() {
    const { cyclesPerLine, linesPerFrame } = this.standard;
    for (let stalled = true; stalled; this.elapsed++) {
      const line = Math.floor(this.elapsed / cyclesPerLine) % linesPerFrame;
      const cycle = this.elapsed % cyclesPerLine;
      if (line === 0) this.screenOn = false;
      if (line === 0x30 && this.control & 0x10) this.screenOn = true;
      const isBadLine = this.screenOn && line <= 0xf7 && (line & 7) === (this.control & 7);
      stalled = isBadLine && cycle >= 11 && cycle < 54;
    }
  }
}

test('the arithmetic agrees with ticking, whenever $D011 is written', () => {
  const write = fc.record({
    after: fc.oneof(fc.integer({ min: 1, max: 70 }), fc.integer({ min: 1, max: 25_000, noBias: true })),
    control: fc.integer({ min: 0, max: 0x1f, noBias: true }),
  });
  const writes = fc.array(write, { minLength: 8, maxLength: 16 });
  const property = fc.property(fc.constantFrom(...Object.values(VIDEO_STANDARDS)), writes, (standard, writes) => {
    const [clock, ticked] = [new Clock(standard), new TickedClock(standard)];
    let worked = 0;
    for (const { after, control } of writes) {
      for (let cycle = 0; cycle < after; cycle++) {
        const before = ticked.elapsed;
        ticked.workOneCycle();
        worked++;
        const found = [clock.elapsedAt(worked), clock.workedToReach(before + 1), clock.workedToReach(ticked.elapsed)];
        if (found[0] !== ticked.elapsed || found[1] !== worked || found[2] !== worked) {
          expect(found).toEqual([ticked.elapsed, worked, worked]);
        }
      }
      ticked.control = control;
      clock.controlWritten(control, worked);
    }
  });
  fc.assert(property, { seed: 6567, numRuns: 150 });
});
