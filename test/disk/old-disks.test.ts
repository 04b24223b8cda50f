import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { erasedFiles } from '../../src/disk/erased.ts';
import { wordStarText } from '../../src/disk/wordstar.ts';
import { someBytes } from '../roms/utilities/samples.ts';
import { filesIn } from '../support/cli.ts';
import { diskIn, filesOn, withBadData } from '../support/images.ts';
import { bytesOf, namesOn, run, workIn } from './workshop.ts';

const latin1 = (text: string) => new Uint8Array(Buffer.from(text, 'latin1'));

describe('with bad sectors, get', () => {
  const FILES = { A: someBytes(1024), B: someBytes(1024), C: someBytes(1024), D: someBytes(1024) };

  it('writes the good files, names the bad ones, and salvages those if asked', async () => {
    workIn({ w: withBadData(diskIn('c128', FILES), 'c128', [9, 16]) });
    expect(await run('disk get w * --to good')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^A cannot be read: track 1 sector 13 .*\nC cannot be read.*--salvage.*\n$/),
    });
    expect(await run('disk get w * --to all --salvage')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^A is damaged: bytes 256 to 511 are zeros.*\nC is damaged: bytes 0 to 255/),
    });
    expect([readdirSync('good'), bytesOf('good/d'), bytesOf('all/a')]).toEqual([
      ['b', 'd'],
      FILES.D,
      someBytes(1024).fill(0, 256, 512),
    ]);
  });

  it('reads around one in the directory, and says which files lack an entry', async () => {
    const first = Object.fromEntries(Array.from('1234567', (name) => [name, 'x']));
    workIn({ w: withBadData(diskIn('c64', { ...first, LONG: someBytes(20_480), ...FILES }), 'c64', [0]) });
    expect(await run('disk get w *')).toMatchObject({ status: 2, stderr: expect.stringContaining('--salvage') });
    expect(await run('disk get w * --salvage --to out')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/files may be missing.*track 3 sector 0.*\nLONG is damaged: bytes 0 to 16383/),
    });
    expect(readdirSync('out')).toEqual(['a', 'b', 'c', 'd', 'long']);
    expect(Buffer.compare(bytesOf('out/long'), someBytes(20_480).fill(0, 0, 16384))).toBe(0);
  });
});

describe('--erased', () => {
  it('gives the files whose blocks are intact', async () => {
    workIn({ w: diskIn('c64', { A: 'a', B: 'b', 'C.TXT': 'c', '3:C.TXT': 'c3', KEPT: 'k' }), new: someBytes(2048) });
    for (const line of ['rm w A B C.TXT', 'rm w C.TXT --user 3', 'put w new']) await run(`disk ${line}`);
    expect(await namesOn('w --erased')).toEqual(['C.TXT', 'C.TXT']);
    await run('disk get w * --erased --to out');
    expect(filesIn('out')).toEqual({ 'c.txt': 'c', 'c.txt.2': 'c3' });
    expect(await run('disk get w B --erased')).toMatchObject({ status: 2, stderr: expect.stringContaining('intact') });
  });

  it('finds a file straight after it is erased, whatever happened before', () => {
    const steps = fc.array(fc.tuple(fc.integer({ min: 1, max: 200 }), fc.nat(3)), { maxLength: 20, size: 'max' });
    const property = fc.property(steps, (list) => {
      const files = filesOn(diskIn('c128'), 'c128');
      for (const [index, [records, victim]] of list.entries()) {
        const old = files.list()[victim];
        if (old) {
          const bytes = files.read(old);
          files.remove(old);
          const found = erasedFiles(files.directory()).find(({ name }) => name === old.name);
          expect(found && Buffer.compare(files.read(found), bytes)).toBe(0);
        }
        files.write(`F${index}`, new Uint8Array(records * 128).fill(index));
      }
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });
});

it('--user all lays out the areas as a folder drive does, and without it they are mentioned', async () => {
  workIn({ w: diskIn('1581', { '3:A.TXT': 'three', 'A.TXT': 'zero', '12:B.TXT': 'twelve' }) });
  expect((await run('disk ls w --user all')).stdout).toMatch(
    /^ 0:A.TXT.*\n 3:A.TXT.*\n12:B.TXT.*\n3 files, 784K free\n$/,
  );
  await run('disk get w *.* --user all --to out');
  expect(filesIn('out')).toEqual({ 'a.txt': 'zero', 'user3/a.txt': 'three', 'user12/b.txt': 'twelve' });
  expect(await run('disk get w *.*')).toMatchObject({ status: 0, stderr: expect.stringContaining('--user 3, 12') });
  expect(await run('disk get w B.TXT')).toMatchObject({ status: 2, stderr: expect.stringContaining('--user 12') });
});

it('ls takes several images, and tells the last from a pattern', async () => {
  const inner = diskIn('c64');
  workIn({
    'a.d64': diskIn('c64', { A: 'a', 'IN.D64': 'i' }),
    'b.d71': diskIn('1571', { B: 'b' }),
    'in.d64': inner,
    a: '',
  });
  expect((await run('disk ls a.d64 b.d71')).stdout).toMatch(
    /^a.d64:\nA .*2 files.*\n\nb.d71:\nB .*1 file, 334K free\n$/s,
  );
  expect(JSON.parse((await run('disk ls a.d64 b.d71 B* --json')).stdout)).toMatchObject([
    { name: 'B', image: 'b.d71' },
  ]);
  expect([await namesOn('a.d64 a'), await namesOn('a.d64 in.d64')]).toEqual([['A'], ['IN.D64']]);
  expect(await run('disk ls none.d64 b.d71 typo.d64')).toEqual({
    status: 2,
    stdout: expect.stringContaining('1 file'),
    stderr: expect.stringMatching(/none.d64.*\n.*typo.d64/),
  });
});

describe('--wordstar', () => {
  it.each([
    ['the marks on words and soft returns', 'On\xe5 tw\xef \x8d\nthree.\r\n\x1a\x1a', 'One two\nthree.\n'],
    ['justification, but not the margin', '\xa0\xa0a\xa0 b.  C\xa0\xa0d\r\n', '  a b.  C d\n'],
    ['print controls', '\x02bold\x02 \x13under\x93 a\x0fb\r\n', 'bold under a b\n'],
    ['hyphens that are not printed', 'hy\x1ephen\x1f\x8d\nation\r\x8a', 'hyphen-\nation\n'],
    ['dot commands', '.PA\r\n..remark\r\n.5 inch\r\n', '.5 inch\n'],
  ])('removes %s', (_, document, text) => expect(wordStarText(latin1(document))).toEqual(latin1(text)));

  it('serves get and cat, and leaves programs alone', async () => {
    workIn({ w: diskIn('c64', { LETTER: latin1('Dea\xf2 Sir\r\n'), 'P.COM': someBytes(1024).reverse() }) });
    expect((await run('disk cat w letter --wordstar')).stdout).toBe('Dear Sir\n');
    expect((await run('disk get w * --wordstar')).stderr).toContain('P.COM is not a WordStar document');
    expect([bytesOf('letter'), bytesOf('p.com')]).toEqual([latin1('Dear Sir\n'), someBytes(1024).reverse()]);
  });
});

describe('names', () => {
  it('put takes what the CCP takes, and warns of what it would misread', async () => {
    workIn({ w: diskIn('c64'), 'notes_1.txt': 'n' });
    expect(await run('disk put w notes_1.txt --as 10/25/82.DRY')).toMatchObject({ status: 0, stderr: '' });
    expect(await run('disk put w notes_1.txt')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('NOTES_1.TXT as NOTES'),
    });
    expect(await namesOn('w')).toEqual(['10/25/82.DRY', 'NOTES_1.TXT']);
  });

  it('any name comes back through get and put', async () => {
    workIn();
    const character = fc.nat(127).map((code) => String.fromCharCode(code));
    const any = fc.string({ unit: character, minLength: 11, maxLength: 11 });
    const field = fc.oneof(
      any,
      fc.constantFrom('CON        ', 'AUX     C  ', '..         ', 'a       BAS', 'A       BAS'),
    );
    const property = fc.asyncProperty(fc.uniqueArray(field, { minLength: 1 }), async (fields) => {
      const image = diskIn('c128');
      for (const each of fields) filesOn(image, 'c128').writeField(each, someBytes(128));
      writeFileSync('from', image);
      writeFileSync('to', diskIn('c128'));
      rmSync('out', { recursive: true, force: true });
      await run('disk get from * --to out');
      await run(
        `disk put to ${readdirSync('out')
          .map((name) => `out/${name}`)
          .join(' ')}`,
      );
      const back = filesOn(bytesOf('to'), 'c128').list();
      // Lower case is folded, unless two names would then be one.
      const folded = (list: string[]) => list.map((each) => each.toUpperCase()).sort();
      expect(folded(back.map((file) => file.field))).toEqual(folded(fields));
    });
    await fc.assert(property, { seed: 1, numRuns: 20 });
  });
});
