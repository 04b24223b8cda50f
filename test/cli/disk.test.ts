import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { D64 } from '../../src/disk/d64.ts';
import { someBytes } from '../roms/utilities/samples.ts';
import { cli, filesIn } from '../support/cli.ts';
import { dataDisk, systemDisk } from '../support/guest.ts';
import { changedEntry, withBadSector } from '../support/images.ts';
import { scratchFolder } from '../support/scratch.ts';

function workshop(files = {}) {
  const cwd = scratchFolder({ 'w.d64': dataDisk({ 'OLD.TXT': 'old\n' }), 'a.txt': 'one\ntwo\n', ...files });
  const disk = (line: string) => cli(['disk', ...line.split(' ')], { cwd });
  const names = (options = '') => JSON.parse(disk(`ls w.d64 --json${options}`).stdout).map(({ name }) => name);
  return { cwd, disk, names, bytes: (name: string) => readFileSync(join(cwd, name)) };
}

it('puts, lists, renames, prints, gets and erases files', () => {
  const { disk, names, bytes } = workshop({ 'b.com': someBytes(256) });
  expect(disk('put w.d64 a.txt b.com')).toEqual({ status: 0, stdout: '', stderr: '' });
  disk('mv w.d64 a.txt c.txt');
  disk('attrib w.d64 *.COM +ro +sys');
  expect(JSON.parse(disk('ls w.d64 B.* --json').stdout)).toEqual([
    { name: 'B.COM', user: 0, bytes: 256, readOnly: true, system: true },
  ]);
  expect(disk('cat w.d64 C.TXT').stdout).toBe('one\ntwo\n');
  expect(disk('cat w.d64 C.TXT --binary').stdout).toBe('one\r\ntwo\r\n'.padEnd(128, '\x1a'));
  disk('get w.d64 *.* --to out');
  expect([bytes('out/c.txt'), bytes('out/b.com')]).toEqual([bytes('a.txt'), bytes('b.com')]);
  disk('rm w.d64 *.TXT');
  expect(names()).toEqual(['B.COM']);
});

it('keeps user areas apart', () => {
  const { disk, names } = workshop();
  disk('put w.d64 a.txt --user 7 --as OLD.TXT');
  disk('rm w.d64 OLD.TXT');
  expect([names(), names(' --user 7'), disk('ls w.d64').stdout]).toEqual([
    [],
    ['OLD.TXT'],
    expect.stringContaining('--user 7'),
  ]);
});

it.each([
  ['new w.d64', '--force'],
  ['new n.d64 --system --memory 49', '20 to 48'],
  ['put w.d64 a.txt --as old.txt', '--force'],
  ['put w.d64 a.txt huge.dat', 'HUGE.DAT'],
  ['put w.d64 a.txt missing.txt', 'missing.txt'],
  ['put w.d64 a.txt much-too-long.txt', 'much-too-long.txt'],
  ['put w.d64 a.txt sub/A.TXT', 'same name'],
  ['get w.d64 OLD.TXT', '--force'],
  ['rm w.d64 OLD.TXT NONE', 'no file NONE'],
  ['attrib w.d64 OLD.TXT +x', '+ro'],
  ['ls none.d64', 'none.d64'],
])('refuses "%s" and changes nothing', (line, cause) => {
  const { cwd, disk } = workshop({
    'huge.dat': someBytes(140_000),
    'old.txt': 'mine',
    'much-too-long.txt': '',
    'sub/A.TXT': '',
  });
  const before = filesIn(cwd);
  expect(disk(line)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(cause) });
  expect(filesIn(cwd)).toEqual(before);
});

it.each([
  ['new n.d64 --system --memory 20', 'n.d64', /20K.*PIP/s],
  ['sys w.d64 --memory 33', 'w.d64', /33K.*OLD/s],
])('"%s" makes an image that boots', (line, image, transcript) => {
  const { cwd, disk } = workshop();
  disk(line);
  expect(cli(['boot', image, '-c', 'DIR'], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(transcript),
  });
});

it('describes the bundled disk, which leaves 70K free', () => {
  const { disk } = workshop({ 's.d64': systemDisk('bundled') });
  const info = JSON.parse(disk('info s.d64 --json').stdout);
  expect(info).toMatchObject({ bootable: true, memoryK: 48, files: 14 });
  expect(info.freeBytes).toBeGreaterThanOrEqual(70 * 1024);
  expect(disk('info w.d64').stdout).toMatch(/^ {2}# # a( \.){14}$/m);
});

it.each([174848, 175531, 196608, 197376, 205312, 206114])(
  'an image of %i bytes keeps its size and its tail',
  (size) => {
    const image = new Uint8Array(size).fill(1);
    image.set(dataDisk());
    const { cwd, disk, bytes } = workshop({ 'w.d64': image, 'z.d64.gz': gzipSync(image) });
    disk('put w.d64 a.txt');
    cli(['boot', '--drive', 'B=z.d64.gz', '-c', 'SAVE 1 B:X'], { cwd });
    for (const saved of [bytes('w.d64'), gunzipSync(bytes('z.d64.gz'))]) {
      expect([saved.equals(image), saved.subarray(174848).equals(image.subarray(174848))]).toEqual([false, true]);
    }
  },
);

it("gives a bad sector's error, to disk and to CP/M", () => {
  const { cwd, disk } = workshop({ 'w.d64': withBadSector(dataDisk({ 'OLD.TXT': 'old\n' }), 3, 8) });
  expect(disk('cat w.d64 OLD.TXT')).toMatchObject({ status: 2, stderr: expect.stringMatching(/track 3.* sector 8/) });
  expect(cli(['boot', '--drive', 'B=w.d64', '-c', 'TYPE B:OLD.TXT'], { cwd })).toMatchObject({
    status: 3,
    stdout: expect.stringContaining('Bad Sector'),
  });
});

it.each([
  [{ 16: 2 }, 'block 2 is shared with A.TXT'],
  [{ 16: 200 }, 'block 200 is out of range'],
  [{ 1: 0x1b }, '\\x1B.TXT: bad name'],
  [{ 15: 0x81 }, 'bad record count'],
  [{ 1: 0x41 }, 'duplicate extent'],
])('check finds the fault %j', (changes, fault) => {
  const { disk } = workshop({ 'x.d64': changedEntry(dataDisk({ 'A.TXT': 'a', 'B.TXT': 'b' }), 1, changes) });
  expect([disk('check w.d64').status, disk('check x.d64')]).toMatchObject([
    0,
    { status: 1, stdout: expect.stringContaining(fault) },
  ]);
});

it('reaches a lower-case name, and keeps a name with a slash in the folder', () => {
  const lower = changedEntry(dataDisk({ 'A.BAS': 'a\n', 'XXXX.TXT': 'b\n' }), 0, { 1: 0x61 });
  const { cwd, disk, names } = workshop({ 'w.d64': changedEntry(lower, 1, { 1: 0x2e, 2: 0x2e, 3: 0x2f }) });
  disk('get w.d64 *.* --to out');
  expect(filesIn(join(cwd, 'out'))).toEqual({ '%2E%2E%2Fx.txt': 'b\n', 'a.bas': 'a\n' });
  disk('rm w.d64 a.BAS');
  expect(names()).toEqual(['../X.TXT']);
});

it("follows a link to an image, and keeps the image's permissions", () => {
  const { cwd, disk, names } = workshop();
  chmodSync(join(cwd, 'w.d64'), 0o640);
  symlinkSync('w.d64', join(cwd, 'link.d64'));
  disk('put link.d64 a.txt');
  expect([
    names(),
    statSync(join(cwd, 'w.d64')).mode & 0o777,
    lstatSync(join(cwd, 'link.d64')).isSymbolicLink(),
  ]).toEqual([['OLD.TXT', 'A.TXT'], 0o640, true]);
  chmodSync(join(cwd, 'w.d64'), 0o444);
  expect(disk('rm w.d64 A.TXT')).toMatchObject({ status: 2, stderr: expect.stringContaining('read-only') });
});

describe('refuses by name', () => {
  const dosDisk = D64.blank();
  dosDisk.writeSector(
    18,
    0,
    Uint8Array.from({ length: 256 }, (_, index) => [18, 1, 0x41][index] ?? 0),
  );
  const cases: [string, () => Uint8Array][] = [
    ['cut off', () => dataDisk().subarray(0, 100_000)],
    ['G64', () => Buffer.from('GCR-1541\0')],
    ['Commodore DOS disk', () => dosDisk.bytes],
    ['more than 1 MB', () => gzipSync(new Uint8Array(50 << 20))],
  ];
  for (const [kind, content] of cases) {
    it(kind, () => {
      const { cwd, disk, bytes } = workshop({ 'w.d64': content() });
      const refusal = { status: 2, stderr: expect.stringContaining(kind) };
      expect([disk('put w.d64 a.txt'), cli(['boot', 'w.d64'], { cwd })]).toMatchObject([refusal, refusal]);
      expect(bytes('w.d64').equals(content())).toBe(true);
    });
  }
});
