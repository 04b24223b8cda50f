import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { unpack } from '../../src/archive/unpack.ts';
import { InputError } from '../../src/common/errors.ts';
import { hasMaterial, material, projectPath } from '../support/material.ts';
import { crunch, library, squeeze, words } from './packers.ts';

const hexOf = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');
const filesOf = (archive: Uint8Array) =>
  Object.fromEntries(unpack(archive, 'X').members.map(({ name, bytes }) => [name, hexOf(bytes)]));
const fixture = (name: string) => new Uint8Array(readFileSync(projectPath(`fixtures/archives/${name}`)));

/** Runs of all lengths, and the byte that marks them. */
const content = fc
  .array(fc.tuple(fc.oneof(fc.nat(255), fc.constantFrom(0, 0x1a, 0x90)), fc.oneof(fc.nat(3), fc.nat(600))), {
    maxLength: 30,
  })
  .map((runs) => Uint8Array.from([0x41, ...runs.flatMap(([byte, count]) => Array(count).fill(byte))]));

it('gives back what was packed, however nested', () => {
  const property = fc.property(content, content, content, (a, b, c) => {
    const inner = library({ 'B.DZT': crunch('B.DAT', b, 280), 'C.DAT': c, EMPTY: '' });
    const outer = library({ 'A.DQT': squeeze('A.DAT', a), 'IN.LQR': squeeze('IN.LBR', inner) });
    expect(filesOf(outer)).toEqual({ 'A.DAT': hexOf(a), 'B.DAT': hexOf(b), 'C.DAT': hexOf(c), EMPTY: '' });
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

it.each([
  ['codes of every width, and resets', () => crunch('W', words(30_000)), 30_000],
  // CRUNCH 2.4 made the first, and UNCR opens the second.
  ['a full table, whose codes are given out anew', () => fixture('words.tzt'), 16_384],
  ['version 1', () => fixture('version1.tzt'), 1024],
])('uncrunches %s', (_, packed, length) => expect(Object.values(filesOf(packed()))).toEqual([hexOf(words(length))]));

it.each(['A.B  [a remark]', 'A.B[remark]', 'A.B\x01\x87\x10'])('finds the name in the header %j', (header) =>
  expect(Object.keys(filesOf(crunch(header, words(9)))).map((name) => name.trim())).toEqual(['A.B']),
);

it("ignores a library's pad count where the bytes are no padding", () =>
  expect(filesOf(library({ A: words(128) }).fill(5, 32 + 26, 32 + 27))).toEqual({ A: hexOf(words(128)) }));

it.skipIf(!hasMaterial).each([
  ['CPMPRMR1.TQT', 'CPMPRMR1.TXT'],
  ['MEXHELP.DZC', 'MEXHELP.DOC'],
])('unpacks the published %s', (packed, plain) =>
  expect(filesOf(readFileSync(material(`archives/${packed}`)))).toEqual({
    [plain]: hexOf(readFileSync(material(`archives/${plain}`))),
  }),
);

describe('damage', () => {
  const changed = (bytes: Uint8Array, at: number) => bytes.with(at, bytes[at] ^ 1);
  const sound = () => library({ A: words(128), B: words(256) });

  it.each([
    ['X is damaged: its checksum is wrong', () => changed(squeeze('A', words(99)), 2), []],
    ['X is damaged: its checksum is wrong', () => changed(crunch('A', Uint8Array.of(65)), 11), []],
    ['X is damaged: it is cut off', () => crunch('A', words(999)).subarray(0, 200), []],
    ['X: B is damaged: its CRC is wrong', () => changed(sound(), 300), ['A']],
    ['X: B is damaged: the library is cut off before its end', () => sound().subarray(0, 400), ['A']],
  ])('is reported as "%s"', (fault, archive, names) =>
    expect(unpack(archive(), 'X')).toMatchObject({ faults: [fault], members: names.map((name) => ({ name })) }),
  );

  it('is found in a file that would search the whole table for every string', () => {
    const widths = Array.from({ length: 3000 }, (_, index) => (260 + index).toString(2).length);
    const bits = widths.map((width) => '1'.padStart(width, '0')).join('');
    const codes = bits.match(/.{8}/g).map((byte) => Number.parseInt(byte, 2));
    const file = Uint8Array.from([0x76, 0xfe, 65, 0, 0x24, 0x20, 0, 5, ...codes]);
    expect(unpack(file, 'X').faults).toEqual(['X is damaged: it holds strings that no cruncher would make']);
  });

  it('of any kind gives files or a clear error, and never wrong bytes in silence', () => {
    const samples = [
      squeeze('A', words(1024)),
      crunch('A', words(1024)),
      fixture('version1.tzt'),
      library({ A: words(1024) }),
    ];
    const changes = fc.array(fc.tuple(fc.oneof(fc.nat(60), fc.nat(2000)), fc.nat(255)), { minLength: 1, maxLength: 4 });
    const property = fc.property(fc.constantFrom(...samples), changes, fc.nat(9000), (sample, damage, length) => {
      const bytes = sample.slice(0, length);
      for (const [at, value] of damage) bytes[at] = value;
      let members = [];
      try {
        ({ members } = unpack(bytes, 'X'));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
      // A header can say that there is no checksum, or that a member is empty.
      const headerIsSound = damage.every(([at]) => at >= 128);
      if (headerIsSound) for (const member of members) expect(hexOf(member.bytes)).toBe(hexOf(words(1024)));
    });
    fc.assert(property, { seed: 1, numRuns: 1500 });
  });
});

describe('past a limit, the whole archive is refused:', () => {
  const zeros = (runs: number) => squeeze('A', new Uint8Array(), [0, ...Array(runs).fill([0x90, 255]).flat()]);
  const nested = (depth: number) => (depth === 0 ? words(9) : library({ A: nested(depth - 1) }));
  /** Every entry names the same records. */
  const repeating = (count: number, bytes: Uint8Array) => {
    const archive = library(
      Object.fromEntries(Array.from({ length: count }, (_, index) => [`F${index}`, index ? '' : bytes])),
    );
    for (let slot = 2; slot <= count; slot++) archive.copyWithin(32 * slot + 12, 32 + 12, 32 + 18);
    return archive;
  };

  it.each([
    ['a file of more than 8 MB', () => zeros(34_000)],
    ['more than 32 MB', () => repeating(40, new Uint8Array(1 << 20))],
    ['more than 4096 files', () => repeating(4097, words(9))],
    ['more than 8 deep', () => nested(9)],
  ])('%s', (cause, archive) => expect(() => unpack(archive(), 'X')).toThrow(cause));

  it('but not at it', () => expect(filesOf(nested(8))).toEqual({ A: hexOf(words(9)) }));
});
