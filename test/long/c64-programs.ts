// The self-checking programs of libsidplayfp/VICE-testprogs, from a checkout at $C64CPM_MATERIAL/c64-tests.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Status } from '../../src/common/run-error.ts';
import { runGuest } from '../support/guest.ts';
import { hasMaterial, material } from '../support/material.ts';

const LIST = material('c64-tests/testbench/c64-testlist.in');
const SUITES = ['general/Lorenz-2.15/', 'CIA/', 'interrupts/', 'VICII/spritecollisions/'];
/** Those for the later CIA, and for one odd batch of the first. */
const OTHER_CHIPS = /cia-new|-4485-/;
/** docs/machine.md gives the reasons. */
const KNOWN_FAILURES = /hzsync6/;
/** The list's limits, in cycles, leave the ROMs too little time to start. */
const START_CYCLES = 3_000_000;

function programsOf(suite: string) {
  const lines = hasMaterial && existsSync(LIST) ? readFileSync(LIST, 'latin1').split(/\r?\n/) : [];
  return lines
    .filter((line) => line.startsWith(`../${suite}`) && line.includes(',exitcode,') && !OTHER_CHIPS.test(line))
    .map((line) => {
      const [folder, file, , cycles, ...notes] = line.slice('../'.length).split(',');
      return {
        name: folder + file,
        cycles: Number(cycles),
        video: notes.includes('vicii-ntsc') ? ('ntsc' as const) : ('pal' as const),
        passStatus: notes.includes('expect:timeout') ? Status.limitReached : Status.success,
      };
    });
}

describe.each(SUITES)('%s', (suite) => {
  const programs = programsOf(suite);
  if (programs.length === 0) test.skip('needs the checkout');

  for (const { name, cycles, video, passStatus } of programs) {
    const fails = KNOWN_FAILURES.test(name);
    test(`${name} ${fails ? 'still fails' : 'passes'}`, async () => {
      // Some return to the prompt, and work on in an interrupt.
      const { status, warnings } = await runGuest([';@wait 1000'], {
        native: true,
        prg: join(material('c64-tests'), name),
        debugCart: true,
        roms: material('roms'),
        video,
        maxTStates: 2 * (cycles + START_CYCLES),
        timeout: 600,
      });
      expect(status).toBe(fails ? Status.checkFailed : passStatus);
      if (status === Status.success) expect(warnings).toEqual([]);
    });
  }
});
