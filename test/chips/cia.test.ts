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

/** A register's value in each of the next cycles. */
function watch({ cia, time }: ReturnType<typeof rig>, register: number, cycles: number) {
  return Array.from({ length: cycles }, () => {
    time.now++;
    return cia.peek(register);
  });
}

describe('timers', () => {
  test('a continuous timer has a period of its latch plus one, and never shows zero', () => {
    const { readAt } = rig([A_LOW, 99], [A_HIGH, 0], [CONTROL_A, 0x01]);
    expect(readAt(101, A_LOW, INTERRUPTS)).toEqual([1, 0]);
    expect(readAt(102, A_LOW, INTERRUPTS, INTERRUPTS)).toEqual([99, 1, 0]);
    expect(readAt(103, A_LOW)).toEqual([99]);
    expect(readAt(1e12 + 33, A_LOW, INTERRUPTS)).toEqual([69, 1]);
  });

  test.each([
    ['a start', 0x00, 0x01, [50, 50, 49, 48]],
    ['a load', 0x00, 0x10, [50, 9, 9, 9]],
    ['a start with a load', 0x00, 0x11, [50, 9, 9, 8]],
    ['a load while running', 0x01, 0x11, [42, 9, 9, 8]],
    ['a stop', 0x01, 0x00, [42, 41, 41, 41]],
  ])('%s takes its cycles', (_, before, after, values) => {
    const chip = rig([B_LOW, 50], [B_HIGH, 0], [CONTROL_B, before]);
    chip.time.now = 10;
    chip.cia.write(B_LOW, 9);
    chip.cia.write(CONTROL_B, after);
    expect(watch(chip, B_LOW, 4)).toEqual(values);
  });

  test('a one-shot timer reloads and stops', () => {
    const { readAt } = rig([B_LOW, 10], [B_HIGH, 0], [CONTROL_B, 0x09]);
    expect(readAt(500, B_LOW, CONTROL_B, INTERRUPTS)).toEqual([10, 0x08, 2]);
  });

  test('timer B counts the underflows of timer A', () => {
    const { cia, readAt } = rig([A_LOW, 9], [A_HIGH, 0], [B_LOW, 4], [B_HIGH, 0], [INTERRUPTS, 0x82]);
    cia.write(CONTROL_B, 0x41);
    cia.write(CONTROL_A, 0x01);
    expect([cia.interruptCycle, ...readAt(35, B_LOW)]).toEqual([54, 1]);
  });

  test('a timer pulses or toggles its pin of port B', () => {
    const pin = (control: number) =>
      watch(rig([A_LOW, 2], [A_HIGH, 0], [CONTROL_A, control]), PORT_B, 9).map((levels) => (levels >> 6) & 1);
    expect(pin(0x03)).toEqual([0, 0, 0, 0, 1, 0, 0, 1, 0]);
    expect(pin(0x07)).toEqual([1, 1, 1, 1, 0, 0, 0, 1, 1]);
  });

  test('the serial flag comes four cycles after the fifteenth underflow, and a second byte waits its turn', () => {
    const { cia, readAt } = rig([A_LOW, 9], [A_HIGH, 0], [INTERRUPTS, 0x88], [CONTROL_A, 0x41], [SERIAL, 0x55]);
    readAt(20);
    cia.write(SERIAL, 0xaa);
    expect(cia.interruptCycle).toBe(157);
    readAt(200, INTERRUPTS);
    expect(cia.interruptCycle).toBe(317);
  });

  test('a state from before the delay lines counts on', () => {
    const { cia, time } = rig([A_LOW, 99], [A_HIGH, 0], [INTERRUPTS, 0x81], [CONTROL_A, 0x01]);
    time.now = 50;
    const { serialUnderWay, acknowledgedCycle, timerA, timerB, ...rest } = cia.saveState();
    const bare = ({ underWay, ...timer }: typeof timerA) => timer;
    const later = rig();
    later.time.now = 50;
    later.cia.loadState({ ...rest, timerA: bare(timerA), timerB: bare(timerB) });
    expect(later.readAt(150, A_LOW, INTERRUPTS)).toEqual([52, 0x81]);
    expect(later.cia.interruptCycle).toBe(203);
  });
});

describe('interrupts', () => {
  const underflowAt102 = (low: number, mask: number) =>
    rig([low, 99], [low + 1, 0], [INTERRUPTS, mask], [low === A_LOW ? CONTROL_A : CONTROL_B, 0x09]);

  test('the line stays low until the flags are read', () => {
    const { cia, time, readAt } = underflowAt102(A_LOW, 0x81);
    time.now = 250;
    cia.write(INTERRUPTS, 0x7f);
    expect(cia.interruptCycle).toBe(103);
    expect([...readAt(250, INTERRUPTS), cia.interruptCycle]).toEqual([0x81, Infinity]);
  });

  test('a read in the cycle of the flag keeps the line high', () => {
    const { cia, readAt } = underflowAt102(A_LOW, 0x81);
    expect([...readAt(102, INTERRUPTS), cia.interruptCycle]).toEqual([0x01, Infinity]);
    expect([...readAt(103, INTERRUPTS), ...readAt(104, INTERRUPTS)]).toEqual([0x80, 0]);
  });

  test("a read just before timer B's underflow loses its flag, but not its interrupt", () => {
    const { readAt } = underflowAt102(B_LOW, 0x82);
    expect([...readAt(101, INTERRUPTS), ...readAt(110, INTERRUPTS)]).toEqual([0, 0x80]);
  });

  test('enabling a flag that is set interrupts two cycles later', () => {
    const { cia, time } = underflowAt102(A_LOW, 0);
    time.now = 200;
    cia.write(INTERRUPTS, 0x81);
    expect(cia.interruptCycle).toBe(202);
  });

  test('falls of the FLAG pin are foretold', () => {
    const falls = [70, 90, 300];
    const time = { now: 0 };
    const nextFlagAfter = (cycle: number) => falls.find((fall) => fall > cycle) ?? Infinity;
    const pins = { senseA: () => 0, senseB: () => 0, nextFlagAfter };
    const cia = new Cia(VIDEO_STANDARDS.ntsc, { now: () => time.now, interruptMoved() {} }, pins);
    cia.flagMoved();
    cia.write(INTERRUPTS, 0x90);
    expect(cia.interruptCycle).toBe(71);
    time.now = 100;
    expect([cia.read(INTERRUPTS), cia.interruptCycle]).toEqual([0x90, 301]);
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
    expect(cia.interruptCycle).toBe(3601 * SECOND + 1);
    expect([...readAt(3601 * SECOND - 1, INTERRUPTS), ...readAt(3601 * SECOND + 1, INTERRUPTS)]).toEqual([0, 0x84]);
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
    wait: fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 60 })),
    register: fc.constantFrom(A_LOW, A_HIGH, B_LOW, B_HIGH, SERIAL, INTERRUPTS, CONTROL_A, CONTROL_B, PORT_B),
    value: fc.option(fc.integer({ min: 0, max: 255, noBias: true }), { freq: 3 }),
  });
  const property = fc.property(fc.array(access, { minLength: 30, maxLength: 60 }), (accesses) => {
    const [lazy, ticked] = [rig(), rig()];
    for (const { wait, register, value } of accesses) {
      for (let cycle = 0; cycle < wait; cycle++) {
        const before = ticked.cia.peek(INTERRUPTS) & ticked.cia.saveState().interruptMask;
        // A loaded state takes no short cut in its first cycle.
        if (cycle > 0) ticked.cia.loadState(ticked.cia.saveState());
        ticked.time.now++;
        const { interruptCycle } = ticked.cia;
        // The first two cycles after an access still feel it.
        if (cycle > 0 && before !== 0 && interruptCycle > ticked.time.now) throw new Error('the line stayed high');
        if (cycle > 1 && before === 0 && interruptCycle === ticked.time.now) throw new Error('the line fell early');
      }
      lazy.time.now += wait;
      if (value === null) expect(lazy.cia.read(register)).toBe(ticked.cia.read(register));
      // Short periods make many underflows.
      const mask = { [A_LOW]: 7, [B_LOW]: 7, [A_HIGH]: 0, [B_HIGH]: 0 }[register] ?? 0xff;
      if (value !== null) for (const { cia } of [lazy, ticked]) cia.write(register, value & mask);
      expect(lazy.cia.saveState()).toEqual(ticked.cia.saveState());
    }
  });
  fc.assert(property, { seed: 6526, numRuns: 100 });
});
