import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { findFaults } from '../../src/disk/check.ts';
import { D64 } from '../../src/disk/d64.ts';
import { C128_FORMAT_NAMES, type FormatName } from '../../src/disk/image-formats.ts';
import { boot } from '../../src/index.ts';
import { crunch, library } from '../archive/packers.ts';
import { someBytes } from '../roms/utilities/samples.ts';
import { cli, filesIn, startCli } from '../support/cli.ts';
import { runGuest, systemDisk } from '../support/guest.ts';
import { cpm3Disk, diskIn, entryOf, filesOn, withBadData } from '../support/images.ts';
import { hasMaterial, material } from '../support/material.ts';
import { scratchFolder } from '../support/scratch.ts';

const HELLO = { 'HELLO.TXT': 'hello\r\n' };
const sampleLibrary = () => library({ 'HELLO.TZT': crunch('HELLO.TXT', Buffer.from('hello\r\n')) });

function imageFile(bytes: Uint8Array) {
  const path = join(scratchFolder({ w: bytes }), 'w');
  const saved = () => new Uint8Array(readFileSync(path));
  return { path, saved, isUnchanged: () => Buffer.compare(saved(), bytes) === 0 };
}

const namesOn = (image: Uint8Array, format: FormatName) =>
  filesOn(image, format)
    .list()
    .map(({ name }) => name);

describe.each(C128_FORMAT_NAMES)('a %s disk', (format) => {
  it("takes the guest's files in its own format, until it is truly full", async () => {
    const { blockBytes, blocks } = filesOn(diskIn(format), format).format;
    const files = { FILLER: someBytes((blocks - 2) * blockBytes - 68 * 1024), A: someBytes(34 * 1024) };
    const { path, saved } = imageFile(diskIn(format, files));
    const { output, status } = await runGuest(['STAT D:', 'PIP D:B=D:A[O]', 'SAVE 1 D:C'], { drives: { D: path } });
    expect([status, output]).toEqual([3, expect.stringMatching(/34k.*SAVE 1 D:C\nNO SPACE/s)]);
    const after = filesOn(saved(), format);
    expect([Buffer.compare(after.read('B'), files.A), findFaults(new D64(saved()), after.format)]).toEqual([0, []]);
  });

  it("hides CP/M 3's entries from the guest, and keeps them", async () => {
    const before = cpm3Disk(format);
    const { path, saved } = imageFile(before);
    const script = ['STAT B:', 'SAVE 1 B:B', 'REN B:Z.DAT=B:A.DAT', 'SAVE 63 B:C', 'DIR B:'];
    const { output } = await runGuest(script, { drives: { B: path } });
    const { blockBytes, blocks } = filesOn(before, format).format;
    expect(output).toMatch(new RegExp(`${((blocks - 3) * blockBytes) / 1024}k.*B: Z +DAT : B +\nB: C +\nA>$`, 's'));
    const entries = (image: Uint8Array) => [1, 2, 3, 7].map((slot) => [...entryOf(image, format, slot)]);
    const [label, password, stamps, laterStamps] = entries(before);
    expect(entries(saved())).toEqual([label, password.with(1, 0x5a), stamps, laterStamps.fill(0, 1, 21)]);
    expect(filesOn(saved(), format).require('C').bytes).toBe(63 * 256);
  });
});

it('finds a file behind an entry that was never used, and gives the error of a bad sector', async () => {
  const image = diskIn('c128', { GONE: 'x', ...HELLO, BAD: 'x' });
  entryOf(image, 'c128', 0).fill(0xe5);
  const { output } = await runGuest(['TYPE B:HELLO.TXT', 'TYPE B:BAD'], {
    drives: { B: withBadData(image, 'c128', [16]) },
  });
  expect(output).toMatch(/hello.*Bad Sector/s);
});

it('changes between formats, in bytes and in files', async () => {
  const { path, saved } = imageFile(diskIn('1581', { LARGE: someBytes(600_000) }));
  const cpm = await boot({ drives: { B: diskIn('c64') } });
  const free = [];
  for (const disk of [path, diskIn('1571'), diskIn('c64'), diskIn('c128')]) {
    await cpm.insert('B', disk);
    await cpm.command('SAVE 1 B:X');
    free.push(/\d+k/.exec((await cpm.command('STAT B:')).output)[0]);
  }
  await cpm.writeFile('B:HOST.TXT', 'host\n');
  expect((await cpm.command('TYPE B:HOST.TXT')).output).toContain('host');
  await cpm.close();
  expect([free, namesOn(saved(), '1581')]).toEqual([
    ['202k', '334k', '133k', '167k'],
    ['LARGE', 'X'],
  ]);
});

it('never saves over an image that has taken another format on the host', async () => {
  const { path, saved } = imageFile(diskIn('c128', HELLO));
  const warnings = [];
  const cpm = await boot({ drives: { B: path }, onWarning: (message) => warnings.push(message) });
  writeFileSync(path, diskIn('c64', { THEIRS: 't' }));
  await cpm.type('<STOP>');
  await cpm.command('SAVE 1 B:X');
  await cpm.close();
  expect([namesOn(saved(), 'c64'), warnings.join()]).toEqual([
    ['THEIRS'],
    expect.stringMatching(/another format.*both are kept/),
  ]);
});

it.each([
  [{ save: false }, 0],
  [{ writeProtect: ['B'] }, 3],
])('leaves the image alone with %j', async (options, status) => {
  const { path, isUnchanged } = imageFile(diskIn('1571'));
  expect([(await runGuest(['SAVE 1 B:X'], { drives: { B: path }, ...options })).status, isUnchanged()]).toEqual([
    status,
    true,
  ]);
});

const inDoubt = () => diskIn('1571', { ...HELLO, A: someBytes(5000) }).fill(0, 255, 256);

describe.each([
  ['a library', sampleLibrary],
  ['a ZIP', () => zipSync({ 'w.d64': diskIn('c128', HELLO) })],
  ['a disk whose format is in doubt', inDoubt],
])('%s', (_, bytes) => {
  it('is a read-only drive, also after a snapshot', async () => {
    const { path, isUnchanged } = imageFile(bytes());
    const state = `${path}.snapshot`;
    await runGuest(['DIR B:'], { drives: { B: path }, saveState: state });
    const sources = [{ drives: { B: bytes() } }, { loadState: state }, { loadState: state, drives: { B: path } }];
    for (const source of sources) {
      const { status, transcript } = await runGuest(['TYPE B:HELLO.TXT', 'SAVE 1 B:X'], source);
      expect([status, transcript]).toEqual([3, expect.stringMatching(/hello.*Bdos Err/s)]);
    }
    expect(isUnchanged()).toBe(true);
  });
});

it('goes on from a snapshot, with the image or without', async () => {
  const { path, saved } = imageFile(diskIn('1571', HELLO));
  const state = `${path}.snapshot`;
  await runGuest(['SAVE 1 B:X'], { drives: { B: path }, saveState: state });
  const alone = await runGuest(['SAVE 1 B:Y', 'DIR B:'], { loadState: state });
  await runGuest(['SAVE 1 B:Z'], { loadState: state, drives: { B: path } });
  expect([alone.output, namesOn(saved(), '1571')]).toEqual([
    expect.stringMatching(/X +\nB: Y/),
    ['HELLO.TXT', 'X', 'Z'],
  ]);
  expect((await runGuest([], { loadState: state, drives: { B: path } })).reason).toContain('has changed since');
});

it('is drive A under run, through the built command, and is refused for booting', () => {
  const cwd = scratchFolder({
    'w.d81': diskIn('1581', HELLO),
    'x.lbr': sampleLibrary(),
    'job.sub': ';@insert B=x.lbr\nDIR B:',
  });
  const c64cpm = (line: string) => cli(line.split(' '), { cwd });
  expect(c64cpm('run --memory 60 --drive A=w.d81 pip copy.txt=hello.txt').status).toBe(0);
  expect(namesOn(readFileSync(join(cwd, 'w.d81')), '1581')).toEqual(['HELLO.TXT', 'COPY.TXT']);
  expect(c64cpm('run --drive A=x.lbr pip con:=hello.txt').stdout).toContain('hello');
  expect(c64cpm('boot --script job.sub').stdout).toContain('HELLO    TXT');
  expect(c64cpm('boot w.d81')).toMatchObject({ status: 2, stderr: expect.stringContaining('--drive B=w.d81') });
});

it('says what to do under a system that cannot read the disk', async () => {
  const older = Buffer.from(systemDisk('bundled'));
  older.write('    ', older.indexOf('+DPB'));
  await expect(boot({ drives: { A: older, B: diskIn('c128') } })).rejects.toThrow('c64cpm disk sys');
});

it.skipIf(!hasMaterial)("gives Commodore's system a library, but no C128 disk", async () => {
  const A = systemDisk('commodore');
  expect((await runGuest(['DIR B:'], { drives: { A, B: material('archives/C128MUST.LBR') } })).output).toContain(
    'RAMXFER',
  );
  await expect(boot({ drives: { A, B: diskIn('c128') } })).rejects.toThrow('boot the bundled one');
});

it('parallel puts wait their turn', async () => {
  const names = ['A', 'B', 'C', 'D', 'E', 'F'];
  const cwd = scratchFolder({ w: diskIn('c128'), ...Object.fromEntries(names.map((name) => [name, name])) });
  const results = await Promise.all(names.map((name) => startCli(['disk', 'put', 'w', name], cwd).ended));
  expect(results.map(({ stderr }) => stderr).join('')).toBe('');
  expect([namesOn(readFileSync(join(cwd, 'w')), 'c128').sort(), Object.keys(filesIn(cwd))]).toEqual([
    names,
    [...names, 'w'],
  ]);
});
