import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { program, runGuest, systemDisk, withFiles } from '../support/guest.ts';
import { hasMaterial, material } from '../support/material.ts';
import { scratchFolder } from '../support/scratch.ts';

/** Seconds in VICE, with a true 1541. */
const VICE = { boot: 41.4, read20K: 69.5, format: 74.2 };

const READ = program(` ld c,15\n ld de,$5c\n call 5\nnext: ld c,20\n ld de,$5c\n call 5\n or a\n jr z,next\n ret`);
const FORMAT = program(` ld a,6\n ld ($f900),a\n ld a,1\n ld ($ce00),a\n nop\n ret`);
const FILES = { 'READ.COM': READ, 'FORMAT.COM': FORMAT, DATA: new Uint8Array(20 * 1024), TINY: new Uint8Array(1) };

const run = (script, settings = {}) =>
  runGuest(script, {
    timeout: 100,
    driveSpeed: 'real',
    drives: { A: withFiles(systemDisk('bundled'), FILES) },
    ...settings,
  });

function expectWithin15Percent(seconds, reference) {
  expect(Math.abs(seconds / reference - 1), `${seconds} s against ${reference} s`).toBeLessThan(0.15);
}

describe("a 1541's pace", () => {
  it.for(['our KERNAL', "Commodore's"])('gives the times of VICE with %s', async (kernal, { skip }) => {
    skip(kernal !== 'our KERNAL' && !hasMaterial);
    const settings = kernal === 'our KERNAL' ? {} : { roms: material('roms') };
    const seconds = async (...script) => (await run(script, settings)).emulatedSeconds;
    const [boot, tiny] = [await seconds(), await seconds('READ TINY')];
    expectWithin15Percent(boot, VICE.boot);
    expectWithin15Percent((await seconds('READ DATA')) - tiny, VICE.read20K);
  });

  it('formats a disk without the session giving up', async () => {
    const [format, tiny] = [await run(['FORMAT']), await run(['READ TINY'])];
    expect(format.status).toBe(0);
    expectWithin15Percent(format.emulatedSeconds - tiny.emulatedSeconds, VICE.format);
  });

  it('changes only the time', async () => {
    const script = ['ASM HELLO', 'LOAD HELLO', 'HELLO'];
    const [real, max] = [await run(script), await run(script, { driveSpeed: 'max' })];
    expect(real.transcript).toBe(max.transcript);
    expect(real.emulatedSeconds).toBeGreaterThan(10 * max.emulatedSeconds);
  });

  it('goes on from a snapshot as it would have', async () => {
    const state = join(scratchFolder(), 'state');
    await run(['READ TINY'], { saveState: state });
    const resumed = await runGuest(['READ TINY'], { driveSpeed: 'real', loadState: state });
    expect(resumed.emulatedSeconds).toBe((await run(['READ TINY', 'READ TINY'])).emulatedSeconds);
  });
});
