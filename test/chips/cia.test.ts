import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Cia } from '../../src/chips/cia.ts';
import { KeyboardMatrix } from '../../src/chips/keyboard-matrix.ts';
import { VIDEO_STANDARDS } from '../../src/chips/video-standard.ts';

const [PORT_A, PORT_B, DIRECTION_A, DIRECTION_B, A_LOW, A_HIGH, B_LOW, B_HIGH] = [0, 1, 2, 3, 4, 5, 6, 7];
const [TENTHS, SECONDS, MINUTES, HOURS, SERIAL, INTERRUPTS, CONTROL_A, CONTROL_B] = [8, 9, 10, 11, 12, 13, 14, 15];
const SECOND = VIDEO_STANDARDS.ntsc.cyclesPerSecond;

function rig(...writes: [register: number, value: number][]) {
  const time = { now: 0 };
  const keys = new KeyboardMatrix();
  const cia = new Cia(VIDEO_STANDARDS.ntsc, { now: () => time.now, interruptMoved() {} }, keys);
  for (const [register, value] of writes) cia.write(register, value);
  const readAt = (cycle: number, ...registers: number[]) => {
    time.now = cycle;
    return registers.map((register) => cia.read(register));
  };
  return { cia, keys, time, readAt };
}

describe('timers', () => {
  test('a continuous timer has a period of its latch plus one', () => {
    const { readAt } = rig([A_LOW, 99], [A_HIGH, 0], [CONTROL_A, 0x01]);
    expect(readAt(99, A_LOW, INTERRUPTS)).toEqual([0, 0]);
    expect(readAt(100, A_LOW, INTERRUPTS, INTERRUPTS)).toEqual([99, 1, 0]);
    expect(readAt(1_000_030, A_LOW, INTERRUPTS)).toEqual([69, 1]);
  });

  test('a one-shot timer reloads and stops', () => {
    const { readAt } = rig([B_LOW, 10], [B_HIGH, 0], [CONTROL_B, 0x09]);
    expect(readAt(500, B_LOW, CONTROL_B, INTERRUPTS)).toEqual([10, 0x08, 2]);
  });

  test('timer B counts the underflows of timer A', () => {
    const { cia, readAt } = rig([A_LOW, 9], [A_HIGH, 0], [B_LOW, 4], [B_HIGH, 0], [INTERRUPTS, 0x82]);
    cia.write(CONTROL_B, 0x41);
    cia.write(CONTROL_A, 0x01);
    expect([cia.interruptCycle, ...readAt(35, B_LOW)]).toEqual([50, 1]);
  });

  test('the line stays low until the flags are read', () => {
    const { cia, time, readAt } = rig([A_LOW, 99], [A_HIGH, 0], [INTERRUPTS, 0x81], [CONTROL_A, 0x01]);
    time.now = 250;
    cia.write(INTERRUPTS, 0x7f);
    expect(cia.interruptCycle).toBe(100);
    expect([...readAt(250, INTERRUPTS), cia.interruptCycle]).toEqual([0x81, Infinity]);
  });

  test('a timer toggles its pin of port B', () => {
    const { readAt } = rig([A_LOW, 9], [A_HIGH, 0], [CONTROL_A, 0x07]);
    expect([5, 15, 25].flatMap((cycle) => readAt(cycle, PORT_B))).toEqual([0xff, 0xbf, 0xff]);
  });

  test('a byte leaves the serial register after sixteen underflows', () => {
    const { cia } = rig([A_LOW, 9], [A_HIGH, 0], [INTERRUPTS, 0x88], [CONTROL_A, 0x41], [SERIAL, 0x55]);
    expect(cia.interruptCycle).toBe(160);
  });
});

describe('the clock', () => {
  const lastSecondOfMorning: [number, number][] = [
    [HOURS, 0x11],
    [MINUTES, 0x59],
    [SECONDS, 0x59],
    [TENTHS, 0],
  ];

  test('carries into the afternoon', () => {
    expect(rig(...lastSecondOfMorning).readAt(2 * SECOND, HOURS, MINUTES, SECONDS, TENTHS)).toEqual([0x92, 0, 1, 0]);
  });

  test('holds its reading from the hours to the tenths', () => {
    const { readAt } = rig(...lastSecondOfMorning);
    readAt(0, HOURS);
    expect(readAt(5 * SECOND, SECONDS, TENTHS, SECONDS)).toEqual([0x59, 0, 4]);
  });

  test('foretells its alarm', () => {
    const { cia, readAt } = rig(...lastSecondOfMorning, [CONTROL_B, 0x80], [HOURS, 0x81], [INTERRUPTS, 0x84]);
    expect(cia.interruptCycle).toBe(3601 * SECOND);
    expect([...readAt(3601 * SECOND - 1, INTERRUPTS), ...readAt(3601 * SECOND, INTERRUPTS)]).toEqual([0, 0x84]);
  });
});

describe('the keyboard', () => {
  test('each key joins one line of port A to one of port B, both ways', () => {
    for (let key = 0; key < 64; key++) {
      const [lineA, lineB] = [0xff ^ (1 << (key >> 3)), 0xff ^ (1 << (key & 7))];
      const forwards = rig([DIRECTION_A, 0xff], [PORT_A, lineA]);
      const backwards = rig([DIRECTION_B, 0xff], [PORT_B, lineB]);
      forwards.keys.press(key);
      backwards.keys.press(key);
      expect([forwards.cia.read(PORT_B), backwards.cia.read(PORT_A)]).toEqual([lineB, lineA]);
      forwards.cia.write(PORT_A, lineA ^ 0xff);
      expect(forwards.cia.read(PORT_B)).toBe(0xff);
    }
  });

  test('three corners of a rectangle show the fourth', () => {
    const { cia, keys } = rig([DIRECTION_A, 0xff], [PORT_A, 0xfe]);
    for (const key of [0, 8, 9]) keys.press(key);
    expect(cia.read(PORT_B)).toBe(0xfc);
    keys.release(8);
    expect(cia.read(PORT_B)).toBe(0xfe);
  });
});

test('catching up at once equals ticking each cycle, and the line falls when foretold', () => {
  const access = fc.record({
    wait: fc.nat(60),
    register: fc.constantFrom(A_LOW, A_HIGH, B_LOW, B_HIGH, SERIAL, INTERRUPTS, CONTROL_A, CONTROL_B, PORT_B),
    value: fc.option(fc.integer({ min: 0, max: 255, noBias: true }), { freq: 3 }),
  });
  const property = fc.property(fc.array(access, { minLength: 30, maxLength: 60 }), (accesses) => {
    const [lazy, ticked] = [rig(), rig()];
    for (const { wait, register, value } of accesses) {
      for (let cycle = 0; cycle < wait; cycle++) {
        ticked.time.now++;
        const flags = ticked.cia.peek(INTERRUPTS);
        const enabled = (flags & ticked.cia.saveState().interruptMask) !== 0;
        if (enabled) expect(flags & 0x80).toBe(0x80);
        else if (ticked.cia.interruptCycle === ticked.time.now) throw new Error('the line fell with no flag');
      }
      lazy.time.now += wait;
      if (value === null) expect(lazy.cia.read(register)).toBe(ticked.cia.read(register));
      // Short periods make many underflows.
      const mask = { [A_LOW]: 7, [B_LOW]: 7, [A_HIGH]: 0, [B_HIGH]: 0 }[register] ?? 0xff;
      if (value !== null) for (const { cia } of [lazy, ticked]) cia.write(register, value & mask);
    }
    expect(lazy.cia.saveState()).toEqual(ticked.cia.saveState());
  });
  fc.assert(property, { seed: 6526, numRuns: 60 });
});
