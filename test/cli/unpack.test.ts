import { symlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { crunch, library, squeeze, words } from '../archive/packers.ts';
import { bytesOf, run, workIn } from '../disk/workshop.ts';
import { cli, filesIn } from '../support/cli.ts';
import { diskIn } from '../support/images.ts';

const TEXT = 'one\r\ntwo\r\n\x1a';
const packed = (name: string, text = TEXT) => squeeze(name, Buffer.from(text));
const sample = () =>
  library({ 'A.TQT': packed('A.TXT'), 'B.CZM': crunch('B.C\xcfM', Buffer.from('b')), '-READ.ME': 'r' });

it('the built command restores names in lower case, and leaves the bytes as they were', () => {
  workIn({ 'x.lbr': sample() });
  expect(cli(['unpack', 'x.lbr', '--to', 'new/folder'])).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(filesIn('new/folder')).toEqual({ 'a.txt': TEXT, 'b.com': 'b', '-read.me': 'r' });
});

it('lists without writing, and overwrites only with --force', async () => {
  workIn({ 'x.lbr': sample(), 'b.com': 'mine' });
  const before = filesIn('.');
  expect((await run('unpack x.lbr --list')).stdout).toMatch(/^a.txt +11\nb.com +1\n-read.me +1\n3 files\n$/);
  expect(await run('unpack x.lbr')).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });
  expect(filesIn('.')).toEqual(before);
  await run('unpack x.lbr --force');
  expect(filesIn('.')['b.com']).toBe('b');
});

it.each([
  ['../../etc/evil.txt', 'evil.txt'],
  ['C:\\DOS\\EVIL.TXT', 'evil.txt'],
  ['../X', '%2E.%2Fx'],
  ['..', '%2E'],
  ['/X', '%2Fx'],
  ['', '%20'],
  ['CON', '%43on'],
  ['A\x1b[2J', 'a%1B%5B2j'],
])('keeps the name %j in the folder', async (name, hostName) => {
  workIn({ x: packed(name) });
  const { status, stderr } = await run('unpack x --to a/b/c');
  expect([status, stderr, Object.keys(filesIn('.'))]).toEqual([
    0,
    expect.not.stringContaining('\x1b'),
    [`a/b/c/${hostName}`, 'x'],
  ]);
});

it('follows no link, and replaces no input', async () => {
  workIn({ x: packed('A'), y: packed('Y'), precious: 'mine' });
  symlinkSync('precious', 'a');
  expect(await run('unpack x y --force')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('y is being read'),
  });
  expect([filesIn('.').a, filesIn('.').precious, bytesOf('y')]).toEqual([TEXT, 'mine', packed('Y')]);
});

it('keeps both of two files with one name, and one of two copies', async () => {
  workIn({ x: library({ 'A.TXT': 'first', 'A.TQT': packed('A.TXT', 'second') }), y: packed('A.TXT', 'first') });
  expect(await run('unpack x y --to out')).toMatchObject({ status: 0, stderr: expect.stringContaining('A~2.TXT') });
  expect(filesIn('out')).toEqual({ 'a.txt': 'first', 'a~2.txt': 'second' });
});

it('writes the sound files, names the rest, and salvages them if asked', async () => {
  workIn({ x: library({ A: 'a', 'B.DZT': crunch('B.DAT', words(2000)).subarray(0, 512) }), y: packed('C') });
  expect(await run('unpack x none y --to out')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^x: B.DZT is damaged: it is cut off\ncannot read none/),
  });
  expect(Object.keys(filesIn('out'))).toEqual(['a', 'c']);
  expect((await run('unpack x --salvage')).status).toBe(2);
  expect(bytesOf('b.dat').subarray(0, 500)).toEqual(words(500));
});

it.each([
  ['\x1a\x08A.TXT\0', /an ARC archive.*"unar x"/],
  ['\x20\x20-lh5-', /an LZH archive.*"unar x"/],
  ['\x76\xfdA.TXT\0', /CRLZH.*"unar x"/],
  ['plain text', /not a library/],
])('names what opens %j', async (start, cause) => {
  workIn({ x: Buffer.from(start, 'latin1') });
  expect(await run('unpack x')).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
});

it('writes a member that it cannot open as it is, and sends an image to disk get', async () => {
  workIn({ x: library({ 'A.ARK': '\x1a\x08A.TXT\0' }), w: diskIn('c64') });
  expect(await run('unpack x')).toMatchObject({ status: 0, stderr: expect.stringContaining('"unar a.ark"') });
  expect([filesIn('.')['a.ark'], (await run('unpack w')).stderr]).toEqual([
    '\x1a\x08A.TXT\0',
    expect.stringContaining('disk get w'),
  ]);
});
