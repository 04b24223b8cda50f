import { expect, test } from 'vitest';
import { hasMaterial } from '../../support/material.ts';
import { c64, describeBothKernals, K } from './rig.ts';

const [SPACE, A, SHIFT, RIGHT_SHIFT, CONTROL, COMMODORE, STOP] = [0x3c, 0x0a, 0x0f, 0x34, 0x3a, 0x3d, 0x3f];

/** What GETIN gives after keys were held for some frames. */
function typed({ machine, call, frames }, keys, heldFrames = 2) {
  call(K.CLRCHN);
  for (const key of keys) machine.keyboard.press(key);
  frames(heldFrames);
  machine.keyboard.releaseAll();
  frames(2);
  const codes = [];
  while (machine.memory.ram[K.KEY_COUNT] > 0) codes.push(call(K.GETIN).a);
  return codes;
}

describeBothKernals('the keyboard and the clock', (kernal) => {
  test('SCNKEY leaves the key in $C5 and the modifiers in $028D', () => {
    const { machine, call, ram } = c64(kernal);
    const scan = (...keys) => {
      machine.keyboard.releaseAll();
      for (const key of keys) machine.keyboard.press(key);
      call(K.SCNKEY);
      return [ram[0xc5], ram[0x28d]];
    };
    expect(scan(A)).toEqual([A, 0]);
    expect(scan(A, RIGHT_SHIFT)).toEqual([A, 1]);
    expect(scan(STOP, CONTROL)).toEqual([STOP, 4]);
    expect(scan(COMMODORE)).toEqual([0x40, 2]);
    expect(scan()).toEqual([0x40, 0]);
  });

  test('gives PETSCII, and repeats no letter', () => {
    const computer = c64(kernal);
    const chords = [[A], [A, SHIFT], [A, COMMODORE], [A, CONTROL]];
    expect(chords.flatMap((keys) => typed(computer, keys))).toEqual([0x41, 0xc1, 0xb0, 0x01]);
    expect(typed(computer, [A], 40)).toEqual([0x41]);
  });

  test('repeats a held space', () => {
    const computer = c64(kernal);
    computer.machine.keyboard.press(SPACE);
    computer.frames(60);
    expect(computer.ram[K.COLUMN]).toBeGreaterThan(8);
  });

  test('SHIFT with C= changes the character set, unless that is locked', () => {
    const computer = c64(kernal);
    const lowerCase = () => computer.machine.memory.peek(0xd018) & 2;
    typed(computer, [SHIFT, COMMODORE]);
    expect(lowerCase()).toBe(2);
    computer.print('\x08');
    typed(computer, [SHIFT, COMMODORE]);
    expect(lowerCase()).toBe(2);
  });

  test.each(['ntsc', 'pal'])('counts sixty jiffies a second under %s', (video) => {
    const { call, machine, frames, ram } = c64(kernal, { video });
    call(K.SETTIM);
    frames((2 * machine.cyclesPerSecond) / 17045);
    expect(Math.abs(call(K.RDTIM).a - 120)).toBeLessThanOrEqual(1);
    expect(ram[K.IS_PAL]).toBe(video === 'pal' ? 1 : 0);
  });
});

test.skipIf(!hasMaterial)("every key gives the code that it gives with Commodore's KERNAL", () => {
  const codes = (kernal) => {
    const computer = c64(kernal);
    const keys = [...Array(64).keys()].filter((key) => ![SHIFT, RIGHT_SHIFT, CONTROL, COMMODORE].includes(key));
    return [[], [SHIFT], [COMMODORE], [CONTROL]].map((held) => keys.map((key) => typed(computer, [key, ...held])));
  };
  expect(codes('bundled')).toEqual(codes('commodore'));
});
