import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { InputError } from '../../src/common/errors.ts';
import { RunError } from '../../src/common/run-error.ts';
import { someBytes } from '../roms/utilities/samples.ts';
import { systemDisk, withFiles } from '../support/guest.ts';
import { diskCommand } from '../support/in-process.ts';
import { scratchFolder } from '../support/scratch.ts';

const printed = vi.hoisted(() => []);
vi.mock('../../src/cli/stdio.ts', () => ({
  print: (text) => printed.push(text),
  say: () => {},
  isTerminal: () => true,
  STDOUT: 1,
}));

const DIRECTORY_START = 42 * 256;
const BAM_START = 357 * 256;

it('every disk command meets a damaged image with a result or a clear error', async () => {
  const sound = withFiles(systemDisk('bundled'), { 'LONG.DAT': someBytes(40_000) });
  const folder = scratchFolder({ 'new.txt': 'new\n' });
  const [image, source, out] = ['w.d64', 'new.txt', 'out'].map((name) => join(folder, name));
  const commands = [
    'ls',
    'info',
    'check',
    'cat LONG.DAT',
    `get *.* --force --to ${out}`,
    `put ${source}`,
    'mv PIP.COM P.COM',
    'attrib *.* +sys',
    'sys',
    'rm *.* --force',
  ];
  const offset = fc.oneof(
    { arbitrary: fc.nat(600).map((each) => DIRECTORY_START + each), weight: 8 },
    { arbitrary: fc.nat(511).map((each) => BAM_START + each), weight: 1 },
    { arbitrary: fc.nat(2000), weight: 1 },
  );
  const property = fc.asyncProperty(
    fc.array(fc.tuple(offset, fc.nat(255)), { minLength: 1, maxLength: 60, size: 'max' }),
    async (damage) => {
      const bytes = sound.slice();
      for (const [at, value] of damage) bytes[at] = value;
      writeFileSync(image, bytes);
      for (const [name, ...words] of commands.map((line) => line.split(' '))) {
        await diskCommand(name, image, ...words).catch((error) =>
          expect([InputError, RunError]).toContain(error.constructor),
        );
      }
      expect(
        printed
          .splice(0)
          .join('')
          .replace(/[\n\t]/g, ''),
      ).not.toMatch(/\p{Cc}/u);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 40 });
  expect(readdirSync(folder).sort()).toEqual(['new.txt', 'out', 'w.d64']);
});
