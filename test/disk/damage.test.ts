import { readdirSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { FORMAT_NAMES } from '../../src/disk/image-formats.ts';
import { someBytes } from '../roms/utilities/samples.ts';
import { cpm3Disk, diskIn, entryOf, filesOn, withBadData } from '../support/images.ts';
import { run, workIn } from './workshop.ts';

const COMMANDS = [
  'ls w --user all',
  'ls w --erased --salvage',
  'info w',
  'check w',
  'get w *.* --force --to out --user all --salvage',
  'get w *.* --force --to out --erased --wordstar',
  'put w new.txt',
  'mv w A.DAT B.DAT',
  'attrib w *.* +sys',
  'sys w',
  'rm w *.* --force',
];
const BAM_START = 357 * 256;
const changes = (most: number, maxLength: number) =>
  fc.array(fc.tuple(fc.nat(most), fc.nat(255)), { maxLength, size: 'max' });

/** `run` passes on any error that is not a clear one. */
async function expectPlainText(line: string) {
  const { stdout, stderr } = await run(line);
  expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
}

it.each(FORMAT_NAMES)('every disk command meets a damaged %s image with a result or a clear error', async (format) => {
  const sound = cpm3Disk(format);
  filesOn(sound, format).write('LONG.DAT', someBytes(40_000));
  workIn({ 'new.txt': 'new\n' });
  const badSectors = fc.array(fc.nat(60), { maxLength: 2 });
  const property = fc.asyncProperty(changes(255, 20), changes(511, 8), badSectors, async (entries, marks, bad) => {
    const bytes = withBadData(sound, format, bad);
    for (const [at, value] of entries) entryOf(bytes, format, at >> 5)[at & 31] = value;
    for (const [at, value] of marks) bytes[at < 256 ? at : BAM_START + at - 256] = value;
    writeFileSync('w', bytes);
    for (const line of COMMANDS) await expectPlainText(`disk ${line}`);
  });
  await fc.assert(property, { seed: 1, numRuns: 8 });
  expect(readdirSync('.').sort()).toEqual(['new.txt', 'out', 'w']);
});

it('a damaged ZIP gives the right file or a clear error', async () => {
  const zip = zipSync({ 'w.d64': diskIn('c128', { 'A.TXT': 'right' }) });
  workIn();
  const property = fc.asyncProperty(changes(zip.length - 1, 3), async (damage) => {
    const bytes = zip.slice();
    for (const [at, value] of damage) bytes[at] = value;
    writeFileSync('w.zip', bytes);
    const { status, stdout } = await run('disk cat w.zip A.TXT');
    expect(stdout).toBe(status === 0 ? 'right' : '');
  });
  await fc.assert(property, { seed: 1, numRuns: 80 });
});
