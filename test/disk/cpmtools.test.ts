import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findFaults } from '../../src/disk/check.ts';
import { D64 } from '../../src/disk/d64.ts';
import { FORMAT_NAMES, type FormatName } from '../../src/disk/image-formats.ts';
import { someBytes } from '../roms/utilities/samples.ts';
import { diskIn, filesOn } from '../support/images.ts';
import { hasProgram } from '../support/material.ts';
import { scratchFolder } from '../support/scratch.ts';

const range = (count: number) => Array.from({ length: count }, (_, index) => index);
const sectorsOn = (track: number) => (track < 18 ? 21 : track < 25 ? 19 : track < 31 ? 18 : 17);
const side = range(35)
  .flatMap((index) => range(sectorsOn(index + 1)).map((each) => [index + 1, (5 * each) % sectorsOn(index + 1)]))
  .filter((place) => !['1,0', '1,5', '18,0'].includes(String(place)));

/** cpmtools knows only tracks of one length, so it gets the data area's sectors in a row. */
const LAYOUTS = {
  c64: {
    block: 1024,
    entries: 64,
    places: range(32 * 17).map((index) => [Math.floor(index / 17) + (index < 15 * 17 ? 3 : 4), index % 17]),
  },
  c128: { block: 1024, entries: 64, places: side },
  1571: { block: 2048, entries: 128, places: [...side, ...side.map(([track, sector]) => [track + 35, sector])] },
  1581: {
    block: 2048,
    entries: 128,
    places: range(3200)
      .map((index) => [Math.floor(index / 40) + 1, index % 40])
      .filter(([track, sector]) => track !== 40 || sector >= 20),
  },
};

/** They fill the disk to its last block. */
function filesFor(format: FormatName) {
  const { block, places } = LAYOUTS[format];
  const rest = (Math.floor((places.length * 256) / block) - 3) * block - 16384;
  return { 'one.dat': someBytes(128), 'extent.dat': someBytes(16384), 'long.dat': someBytes(rest) };
}

function toolsOn(format: FormatName, image: Uint8Array, files = {}) {
  const { block, entries, places } = LAYOUTS[format];
  const disk = new D64(image);
  const flat = Buffer.concat(places.map(([track, sector]) => disk.readSector(track, sector)));
  const sizes = `seclen 256\n tracks ${places.length / 4}\n sectrk 4\n blocksize ${block}\n maxdir ${entries}`;
  const diskdefs = `diskdef flat\n ${sizes}\n skew 0\n boottrk 0\n os 2.2\nend\n`;
  const cwd = scratchFolder({ diskdefs, flat, ...files });
  const run = (tool: string, ...words: string[]) =>
    execFileSync(tool, ['-f', 'flat', '-T', 'raw,pcw180', 'flat', ...words], { cwd, stdio: 'pipe' });
  return { disk, run, read: (name: string) => readFileSync(join(cwd, name)) };
}

describe.skipIf(!hasProgram('cpmcp')).each(FORMAT_NAMES)('cpmtools, on a full %s disk,', (format) => {
  const files = filesFor(format);
  const differing = (read: (name: string) => Uint8Array) =>
    Object.keys(files).filter((name) => Buffer.compare(read(name), files[name]) !== 0);

  it('reads what we write', () => {
    const image = diskIn(format, files);
    const { run, read } = toolsOn(format, image);
    run('cpmcp', '0:*.*', '.');
    expect([differing(read), filesOn(image, format).room().blocks]).toEqual([[], []]);
  });

  it('writes what we read', () => {
    const { disk, run, read } = toolsOn(format, diskIn(format), files);
    run('cpmcp', ...Object.keys(files), '3:');
    const flat = read('flat');
    for (const [index, [track, sector]] of LAYOUTS[format].places.entries())
      disk.writeSector(track, sector, flat.subarray(256 * index, 256 * (index + 1)));
    const ours = filesOn(disk.bytes, format);
    expect([differing((name) => ours.read(name, 3)), findFaults(disk, ours.format)]).toEqual([[], []]);
  });
});
