import fc from 'fast-check';
import { expect, it } from 'vitest';
import { toCpmFile, toHostFile } from '../../src/host/text.ts';

const cpmForm = (text: string) => `${text}\x1a`.padEnd(128 * Math.ceil((text.length + 1) / 128), '\x1a');
const toCpm = (bytes: Uint8Array, name = 'A.TXT', warn = undefined) =>
  Buffer.from(toCpmFile(name, bytes, 'auto', warn)).toString('latin1');
const thereAndBack = (name: string, bytes: Uint8Array) =>
  Buffer.from(toHostFile(name, toCpmFile(name, bytes, 'auto'), 'auto'));

it.each([
  ['LF', Buffer.from('one\ntwo\n')],
  ['CR LF', Buffer.from('one\r\ntwo\r\n')],
  ['CR', Buffer.from('one\rtwo\r')],
  ['mixed line ends', Buffer.from('one\r\ntwo\n')],
  ['a byte-order mark', Buffer.from('\ufeffone\ntwo\n')],
  ['UTF-16 LE', Buffer.from('\ufeffone\r\ntwo\r\n', 'utf16le')],
  ['UTF-16 BE', Buffer.from('\ufeffone\r\ntwo\r\n', 'utf16le').swap16()],
  ['a ^Z', Buffer.from('one\r\ntwo\r\n\x1a')],
])('text with %s becomes CP/M text', (_, bytes) => {
  expect(toCpm(bytes)).toBe(cpmForm('one\r\ntwo\r\n'));
});

it.each(['utf8', 'latin1'] as const)('transliterates %s with a warning', (encoding) => {
  const warnings = [];
  expect(toCpm(Buffer.from('\nStraße café', encoding), 'A.TXT', (text) => warnings.push(text))).toBe(
    cpmForm('\r\nStrasse cafe'),
  );
  expect(warnings).toEqual([expect.stringContaining('line 2')]);
});

it.each([0, 127, 128, 129])('text of %i bytes comes back equal', (length) => {
  expect(thereAndBack('A.TXT', Buffer.alloc(length, 'x'))).toEqual(Buffer.alloc(length, 'x'));
});

it.each([
  ['a binary with ^Z', 'A.COM', 'a\x1ab\n'],
  ['tokenised BASIC', 'A.BAS', '\xff\x01\x02\x0a\x00\x91\x1a\x00'],
  ['a WordStar document', 'A.DOC', 'Dea\xf2 reader\xac her\xe5 \x8d\nit is\r\n'],
])('leaves %s as it is', (_, name, content) => {
  const bytes = Buffer.from(content.padEnd(128, '\x1a'), 'latin1');
  expect(thereAndBack(name, bytes)).toEqual(bytes);
});

it('returns any ASCII text, and any binary, unchanged', () => {
  const texts = fc
    .array(fc.string({ unit: 'grapheme-ascii', maxLength: 90 }))
    .map((lines) => Buffer.from(lines.join('\n')));
  fc.assert(
    fc.property(texts, (text) => thereAndBack('A.PAS', text).equals(text)),
    { seed: 1 },
  );
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 256, maxLength: 256 }), (bytes) =>
      thereAndBack('A.DAT', bytes).equals(bytes),
    ),
    { seed: 1 },
  );
});

const record = (text: string) => Buffer.from(text.padEnd(128, '\0'), 'latin1');

it.each([
  ['junk after the last line', 'a\r\n\x1ajunk', 'records', 'a\n', 0],
  ['junk after an unfinished last line', 'a\r\nb\x1ajunk', 'stream', 'a\nb', 0],
  ['junk after its only line', 'a\x1ajunk', 'stream', 'a', 1],
  ['zeros after its only line', 'a\x1a', 'stream', 'a', 0],
  ['a 26 in a record', 'a\r\nb\x1ajunk', 'records', undefined, 0],
  ['a 26 in a file of unknown making', 'BOB\x1a', undefined, undefined, 0],
  ['a 26 first', '\x1a\0BOB', 'stream', undefined, 0],
  ['zeros and no ^Z', 'A', 'stream', undefined, 0],
] as const)('saves a file with %s', (_, content, writtenAs, text, warningCount) => {
  const warnings = [];
  const saved = toHostFile('A.LOG', record(content), 'auto', { writtenAs, warn: (each) => warnings.push(each) });
  expect([Buffer.from(saved), warnings.length]).toEqual([
    text === undefined ? record(content) : Buffer.from(text),
    warningCount,
  ]);
});

it('takes in unchanged what it has kept whole, unless that reads as foreign text, which gets a warning', () => {
  const piece = fc.oneof(
    fc.constantFrom('\x1a', '\0', '\r\n', 'text', ' ', '\xfe\xff', '\xff\xfe', 'A\0'),
    fc.uint8Array({ maxLength: 6 }).map((bytes) => Buffer.from(bytes).toString('latin1')),
  );
  const records = fc
    .tuple(fc.array(piece, { maxLength: 12 }), fc.constantFrom('\0', '\x1a', ' ', '\xe5'))
    .map(([pieces, padding]) => Buffer.from(pieces.join('').padEnd(128, padding), 'latin1'));
  const property = fc.property(records, (bytes) => {
    fc.pre(toHostFile('A.LOG', bytes, 'auto', { writtenAs: 'records' }) === bytes);
    const warnings = [];
    const cpm = toCpm(bytes, 'A.LOG', (each) => warnings.push(each));
    if (warnings.length === 0 || bytes.includes(0)) expect(cpm).toBe(bytes.toString('latin1'));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
