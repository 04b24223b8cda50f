import { describe, expect, it } from 'vitest';
import { dataDisk, lacks, runGuest, SYSTEMS, systemDisk } from '../support/guest.ts';

const TEXT = 'Mixed Case, 123 [ok]\nsecond line\n';
/** CONFIG's printer entry, and its way out. */
const CHOOSE_4022 = ['CONFIG', ';@keys 27'];

describe.for(SYSTEMS)('under the %s system', (system) => {
  it.skipIf(lacks(system)).each([
    ['1525', []],
    ['4022', CHOOSE_4022],
  ])('the %s prints LST: and ^P as text', async (name, setUp) => {
    const script = [...setUp, 'PIP LST:=B:T.TXT', '^PTYPE B:T.TXT', '^P'];
    const { printed, status, output } = await runGuest(script, {
      drives: { A: systemDisk(system), B: dataDisk({ 'T.TXT': TEXT }) },
    });
    expect([status, printed.split(TEXT).length - 1, output.includes('4022')]).toEqual([0, 2, name === '4022']);
  });
});
