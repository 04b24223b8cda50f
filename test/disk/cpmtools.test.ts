import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findFaults } from '../../src/disk/check.ts';
import { D64 } from '../../src/disk/d64.ts';
import { FileSystem } from '../../src/disk/file-system.ts';
import { someBytes } from '../roms/utilities/samples.ts';
import { dataDisk } from '../support/guest.ts';
import { hasProgram } from '../support/material.ts';
import { scratchFolder } from '../support/scratch.ts';

const DEFINITION =
  'diskdef c64\n seclen 256\n tracks 34\n sectrk 17\n blocksize 1024\n maxdir 64\n skew 0\n boottrk 2\n os 2.2\nend\n';
const FILES = { 'one.dat': someBytes(128), 'extent.dat': someBytes(16384), 'long.dat': someBytes(100_096) };
/** CP/M uses 17 sectors of each track but the 18th. */
const PLACES = Array.from({ length: 34 * 17 }, (_, index) => [
  Math.floor(index / 17) + (index < 17 * 17 ? 1 : 2),
  index % 17,
]);

function toolsOn(image: Uint8Array, files = {}) {
  const disk = new D64(image);
  const flat = Buffer.concat(PLACES.map(([track, sector]) => disk.readSector(track, sector)));
  const cwd = scratchFolder({ diskdefs: DEFINITION, flat, ...files });
  const run = (tool: string, ...words: string[]) =>
    execFileSync(tool, ['-f', 'c64', '-T', 'raw,pcw180', 'flat', ...words], { cwd, stdio: 'pipe' });
  return { disk, run, read: (name: string) => new Uint8Array(readFileSync(join(cwd, name))) };
}

describe.skipIf(!hasProgram('cpmcp'))('cpmtools', () => {
  it('reads what we write', () => {
    const { run, read } = toolsOn(dataDisk(FILES));
    run('cpmcp', '0:*.*', '.');
    expect(Object.keys(FILES).map(read)).toEqual(Object.values(FILES));
  });

  it('writes what we read', () => {
    const { disk, run, read } = toolsOn(dataDisk(), FILES);
    run('cpmcp', ...Object.keys(FILES), '3:');
    const flat = read('flat');
    for (const [index, [track, sector]] of PLACES.entries())
      disk.writeSector(track, sector, flat.subarray(256 * index, 256 * (index + 1)));
    expect(Object.keys(FILES).map((name) => new FileSystem(disk).read(name, 3))).toEqual(Object.values(FILES));
    expect(findFaults(disk)).toEqual([]);
  });
});
