import { linkSync, readdirSync } from 'node:fs';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { D64 } from '../../src/disk/d64.ts';
import { identify } from '../../src/disk/identify.ts';
import { FORMAT_NAMES } from '../../src/disk/image-formats.ts';
import { library } from '../archive/packers.ts';
import { someBytes } from '../roms/utilities/samples.ts';
import { filesIn } from '../support/cli.ts';
import { cpm3Disk, diskIn, entryOf, filesOn, withBadData } from '../support/images.ts';
import { hasMaterial, material } from '../support/material.ts';
import { bytesOf, namesOn, run, workIn } from './workshop.ts';

const refusal = (cause: string | RegExp) => ({ status: 2, stderr: expect.stringMatching(cause) });
const SOME = { 'A.DAT': someBytes(5000) };

it.each([
  ['w.d64', 'c64', 174848, 134],
  ['w.d64 --format c128', 'c128', 174848, 168],
  ['w.d71', '1571', 349696, 336],
  ['w.img --format 1581', '1581', 819200, 790],
])('"new %s" makes a disk that every command works on', async (words, format, imageBytes, freeK) => {
  workIn({ 'a.txt': 'one\n' });
  const [image] = words.split(' ');
  await run(`disk new ${words}`);
  const info = JSON.parse((await run(`disk info ${image} --json`)).stdout);
  expect(info).toMatchObject({ format, imageBytes, freeBytes: freeK * 1024, bootable: false });
  for (const line of [
    'put % a.txt',
    'put % a.txt --as b.txt',
    'mv % a.txt c.txt',
    'attrib % c.txt +ro',
    'rm % b.txt',
  ]) {
    expect(await run(`disk ${line.replace('%', image)}`)).toEqual({ status: 0, stdout: '', stderr: '' });
  }
  const outputs = [];
  for (const line of [`ls ${image}`, `cat ${image} c.txt`, `check ${image}`])
    outputs.push((await run(`disk ${line}`)).stdout);
  expect(outputs).toEqual([expect.stringMatching(/^C.TXT +128 +R\/O\n1 file/), 'one\n', 'no faults\n']);
});

it.each([35, 36, 37, 38, 39, 40, 41, 42])('opens a D64 of %i tracks, and keeps its size', async (tracks) => {
  const sectors = 683 + 17 * (tracks - 35);
  const sized = (size: number) => Buffer.concat([diskIn('c128'), Buffer.alloc(size - 174848, 1)]);
  workIn({ plain: sized(sectors * 256), marked: sized(sectors * 257), a: 'a' });
  for (const [image, size] of Object.entries({ plain: sectors * 256, marked: sectors * 257 })) {
    await run(`disk put ${image} a`);
    const info = JSON.parse((await run(`disk info ${image} --json`)).stdout);
    expect(info).toMatchObject({ tracks, files: 1, imageBytes: size, errorBytes: image === 'marked' });
  }
});

it.each(FORMAT_NAMES)('takes error byte 0Fh for drive error 74, and writes around it, on %s', async (format) => {
  const firstData = format === '1571' || format === '1581' ? 16 : 8;
  workIn({ bad: withBadData(diskIn(format, SOME), format, [firstData], 15), b: 'b'.repeat(128) });
  expect(await run('disk cat bad A.DAT')).toMatchObject(refusal('drive error 74'));
  await run('disk put bad b --as A.DAT --force');
  expect([(await run('disk cat bad A.DAT')).stdout, (await run('disk check bad')).status]).toEqual([
    'b'.repeat(128),
    0,
  ]);
});

describe('a format is told by its structure', () => {
  const marked = (image: Uint8Array, boot: string, name?: string) => {
    image.set(Buffer.from(boot.padEnd(256, '\0'), 'latin1'));
    if (name) new D64(image).readSector(18, 0).set(Buffer.from(name.padEnd(9)), 0x90);
    return image;
  };
  const onD71 = (image: Uint8Array) => new Uint8Array(Buffer.concat([image, Buffer.alloc(174848)]));
  const twoDirectories = () => {
    const image = diskIn('c128', SOME);
    filesOn(image, 'c64').write('B.DAT', someBytes(128));
    return image;
  };
  const TWO_SIDES = `${'CBM'.padEnd(255, '\0')}\xff`;
  const doubt = expect.any(String);

  it.each([
    ['a C64 disk by ctools', () => marked(diskIn('c64'), 'KBM', 'CP/M PLUS'), { format: 'c64' }],
    ["a C64 disk with the C128's boot mark", () => marked(diskIn('c64', SOME), 'CBM'), { format: 'c64' }],
    ['a C128 disk without its marks', () => marked(diskIn('c128', SOME), '', 'GAMES'), { format: 'c128' }],
    ['a double-sided disk without them', () => marked(diskIn('1571', SOME), '', 'GAMES'), { format: '1571' }],
    ['one side on a D71', () => onD71(diskIn('c128', SOME)), { format: 'c128' }],
    ['a D64 of nothing but E5h', () => new Uint8Array(174848).fill(0xe5), { format: 'c64' }],
    ['two directories', twoDirectories, { format: 'c128', doubt }],
    ['two sides that are marked as one', () => marked(diskIn('1571', SOME), 'CBM'), { format: '1571', doubt }],
    ['half of a D71', () => marked(diskIn('c128'), TWO_SIDES), { format: 'c128', doubt }],
    ['a bootable DOS disk', () => marked(diskIn('c128').fill(0, 256, 357 * 256), 'CBM', 'GAMES'), 'dos'],
    ['text', () => new Uint8Array(819200).fill(0x20).fill(0x61, 0, 9), 'unknown'],
  ])('%s', (_, image, identity) => expect(identify(new D64(image()))).toEqual(identity));

  it('in doubt, nothing is written until --format decides', async () => {
    workIn({ 'w.d64': twoDirectories(), c: 'c' });
    for (const line of ['put w.d64 c', 'rm w.d64 A.DAT', 'sys w.d64']) {
      expect(await run(`disk ${line}`)).toMatchObject(refusal(/in doubt.*--format/));
    }
    expect(Buffer.compare(bytesOf('w.d64'), twoDirectories())).toBe(0);
    expect(await run('disk ls w.d64')).toMatchObject({ status: 0, stderr: expect.stringContaining('in doubt') });
    await run('disk put w.d64 c --format c64');
    expect([await namesOn('w.d64 --format c64'), await namesOn('w.d64 --format c128')]).toEqual([
      ['B.DAT', 'C'],
      ['A.DAT'],
    ]);
  });

  it.skipIf(!hasMaterial).each([
    ['disks/c128.d64', 'c128', 10],
    ['c128/gorilla.d64', 'c128', 8],
    ['c128/gorilla.d71', '1571', 25],
    ['c128/cpm3.d81', '1581', 72],
    ['disks/system-b.d64', 'c64', 19],
  ])('%s is %s', async (name, format, files) => {
    expect(JSON.parse((await run(`disk info ${material(name)} --json`)).stdout)).toMatchObject({ format, files });
    expect(await run(`disk check ${material(name)}`)).toEqual({ status: 0, stdout: 'no faults\n', stderr: '' });
  });
});

it.each(FORMAT_NAMES)("keeps CP/M 3's label, time stamps and passwords on %s", async (format) => {
  const before = cpm3Disk(format);
  workIn({ w: before, b: 'b', c: 'c' });
  const entry = (slot: number, image = bytesOf('w')) => [...entryOf(image, format, slot)];
  const info = async () => JSON.parse((await run('disk info w --json')).stdout);
  const freeBytes =
    filesOn(diskIn(format, { A: 'a' }), format).room().blocks.length * filesOn(before, format).format.blockBytes;
  expect(await info()).toMatchObject({ files: 1, freeBytes, label: 'WORK', timeStamps: true, passwords: 1 });
  expect([(await run('disk check w')).stdout, await namesOn('w --user all')]).toEqual(['no faults\n', ['A.DAT']]);
  await run('disk put w b');
  expect([1, 2, 3].map((slot) => entry(slot))).toEqual([1, 2, 3].map((slot) => entry(slot, before)));
  expect(entry(7)).toEqual(entry(7, before).fill(0, 1, 11));
  await run('disk mv w a.dat z.dat');
  expect(entry(2)).toEqual(entry(2, before).with(1, 0x5a));
  await run('disk rm w z.dat');
  expect(await info()).toMatchObject({ files: 1, label: 'WORK', passwords: 0 });
});

describe('a ZIP', () => {
  const image = diskIn('1571', SOME);
  const zipped = (more = {}) => zipSync({ 'read.me': someBytes(9), 'disks/w.D71': image, ...more });

  it('opens as its one image, read-only', async () => {
    workIn({ 'w.zip': zipped({ '__MACOSX/disks/._w.D71': someBytes(9) }), b: 'b' });
    const before = filesIn('.');
    expect([await namesOn('w.zip'), await run('disk put w.zip b')]).toMatchObject([['A.DAT'], refusal('read-only')]);
    expect(filesIn('.')).toEqual(before);
  });

  it.each([
    [/2 images \(disks\/w.D71, x.d64\)/, () => zipped({ 'x.d64': diskIn('c64') })],
    [/no disk image/, () => zipSync({ a: someBytes(9) })],
    [/5000000 bytes are no image's size/, () => zipSync({ 'w.d64': new Uint8Array(5e6) }, { level: 1 })],
    [/cut off/, () => zipped().subarray(0, 300)],
    [/CRC is wrong/, () => zipSync({ 'w.d71': image }, { level: 0 }).fill(7, 9000, 9001)],
  ])('is refused with %s', async (cause, zip) => {
    workIn({ 'w.zip': zip() });
    expect(await run('disk ls w.zip')).toMatchObject(refusal(cause));
  });
});

it.each([
  ['sys w.d81', /cannot boot.*drive B/],
  ['new n.d64 --system --format c128', /cannot boot/],
  ['ls w.d81 --format c128', /D81 image, whose format is 1581/],
  ['put w.d81 x.com --user 16', /no user area 16/],
  ['ls cut.d81', /cut off.*819200/],
  ['ls x.com', /a program.*"c64cpm run x.com"/],
  ['ls x.sub', /a script.*--script x.sub/],
  ['ls src/x.asm', /a text file.*--drive B=src"/],
  ['ls x.lbr', /a library.*"c64cpm unpack x.lbr"/],
])('"%s" says what to do instead', async (line, cause) => {
  const lbr = library({ A: new Uint8Array(174848 - 128) });
  workIn({
    'w.d81': diskIn('1581'),
    'cut.d81': someBytes(400_000),
    'x.com': '\xc9',
    'x.sub': 'DIR',
    'src/x.asm': ' RET',
    'x.lbr': lbr,
  });
  expect(await run(`disk ${line}`)).toMatchObject(refusal(cause));
});

it('get never replaces the image', async () => {
  workIn({ 'w.d64': diskIn('c64', { A: 'a', 'W.D64': 'w', 'TWIN.D64': 't' }) });
  linkSync('w.d64', 'twin.d64');
  for (const pattern of ['*.*', 'TWIN.D64'])
    expect(await run(`disk get w.d64 ${pattern} --force`)).toMatchObject(refusal('being read'));
  expect([readdirSync('.'), bytesOf('twin.d64').length]).toEqual([['twin.d64', 'w.d64'], 174848]);
});

it('writes a full first extent of a 1571 entry as ctools does', () => {
  const entry = entryOf(diskIn('1571', { A: someBytes(16384) }), '1571', 0);
  expect([...entry.subarray(12, 25)]).toEqual([1, 0, 0, 0, 2, 3, 4, 5, 6, 7, 8, 9, 0]);
});

it('new adds RECEIVE only with --extras', async () => {
  workIn();
  for (const words of ['plain --system', 'more --system --extras']) await run(`disk new ${words}`);
  expect(await namesOn('more')).toEqual([...(await namesOn('plain')), 'RECEIVE.COM']);
});
