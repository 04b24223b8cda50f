import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { rescueDisks } from '../../src/host/rescue.ts';
import { filesIn } from '../support/cli.ts';
import { dataDisk, runGuest } from '../support/guest.ts';
import { scratchFolder } from '../support/scratch.ts';

it('writes the changed disks where it can, and says where', async () => {
  const [folder, shelter] = [scratchFolder({ 'a.dat': 'a' }), scratchFolder({ 'c64cpm-rescued-a-1.d64': 'earlier' })];
  const { session } = await runGuest(['SAVE 1 KEPT', 'SAVE 0 B:NEW'], {
    drives: { B: folder, C: dataDisk() },
    save: false,
  });
  expect(rescueDisks(session.drives, [join(shelter, 'missing'), shelter])).toEqual([
    expect.stringMatching(/drive A .* \S+c64cpm-rescued-a-2\.d64$/),
    expect.stringMatching(/drive B .* \S+c64cpm-rescued-b-1$/),
  ]);
  expect(readFileSync(join(shelter, 'c64cpm-rescued-a-2.d64')).includes('KEPT')).toBe(true);
  expect(Object.keys(filesIn(join(shelter, 'c64cpm-rescued-b-1')))).toEqual(['a.dat', 'new']);
});
