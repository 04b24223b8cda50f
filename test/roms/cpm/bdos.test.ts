import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hasMaterial } from '../../support/material.ts';
import { someBytes } from '../utilities/samples.ts';
import {
  BUFFER,
  call,
  DMA,
  extent,
  FCB,
  file,
  keys,
  named,
  newName,
  record,
  runProbe,
  show,
  showResult,
  store,
  storeText,
} from './probe.ts';

const [OPEN, CLOSE, FIRST, NEXT, ERASE, READ, WRITE, MAKE, RENAME] = [15, 16, 17, 18, 19, 20, 21, 22, 23];
const [ATTRIBUTES, READ_AT, WRITE_AT, SIZE, POSITION, WRITE_ZEROED] = [30, 33, 34, 35, 36, 40];

const FILES = {
  'SMALL.DAT': someBytes(300),
  'EXACT.DAT': someBytes(16384),
  'LONG.DAT': someBytes(40000),
  EMPTY: new Uint8Array(),
  '5:OTHER.DAT': someBytes(128),
};
const MANY_FILES = Object.fromEntries(Array.from({ length: 63 }, (_, index) => [`F${index}`, new Uint8Array()]));
const at = (number: number, operation: number) => [record(number), file(operation)];
const line = (typed: string, capacity = 20) => [
  store(BUFFER, capacity, ...new Array(21).fill(0)),
  keys(typed),
  call(10, BUFFER),
  show(BUFFER, 8),
];
/** The addresses that a call returns differ with the system's size, so only what they lead to is compared. */
const withoutAddresses = (result: string) => result.replace(/^(27|31): \w+/gm, '$1:');

const PROBES: Record<string, [number[][], object?]> = {
  'console output': [
    [call(2, 0x41), call(2, 9), call(6, 0x42), call(6, 9), storeText(BUFFER, 'a\tb\r\nc$'), call(9, BUFFER)],
  ],
  'console input': [
    [
      keys('a\x01\t'),
      call(11),
      call(1),
      call(1),
      call(1),
      call(11),
      keys('b'),
      call(6, 0xff),
      call(6, 0xff),
      call(6, 0xfe),
    ],
  ],
  'a key held back by output': [
    [keys('xy'), call(2, 0x41), call(6, 0xff), call(11), call(1), keys('\x13q'), call(2, 0x42), call(11)],
  ],
  'line input': [
    [...line('abc\r'), ...line('abc\n'), ...line('abc', 3), ...line('\r'), ...line('a\x01\x03b\r'), ...line('\xc1\r')],
  ],
  'line editing': [
    [
      'ab\bc\r',
      'ab\x7fc\r',
      'ab\x15c\r',
      'ab\x18c\r',
      'ab\x12c\r',
      'ab\x05c\r',
      '\b\x7fa\r',
      'a\t\bb\r',
      'a\x01\b\r',
    ].flatMap((each) => line(each)),
  ],
  'other devices': [[call(3), call(4, 0x41), call(5, 0x41), call(5, 13), call(8, 0x95), call(7), call(8, 0), call(12)]],
  'unknown functions': [[38, 39, 41, 107, 255].map((number) => call(number, 0x1234))],
  drives: [
    [
      call(24),
      call(25),
      call(29),
      call(28),
      call(29),
      call(37, 2),
      call(24),
      call(29),
      call(14, 0),
      call(14, 1),
      call(13),
      call(24),
      call(25),
    ],
  ],
  parameters: [[call(31), showResult(15), call(27), showResult(17)], FILES],
  users: [
    [
      call(32, 0xff),
      call(32, 5),
      named('OTHER.DAT'),
      file(OPEN),
      named('SMALL.DAT'),
      file(OPEN),
      call(32, 0x3f),
      call(32, 0xff),
      call(32, 0),
    ],
    FILES,
  ],
  opening: [
    [
      ...['SMALL.DAT', 'NONE', 'EMPTY', 'L???.DAT', 'small.dat'].flatMap((name) => [
        named(name),
        file(OPEN),
        file(CLOSE),
      ]),
      ...[1, 2, 3].flatMap((number) => [named('LONG.DAT', 2), extent(number), file(OPEN)]),
    ],
    FILES,
  ],
  searching: [
    [
      named('????????.???'),
      file(FIRST),
      ...new Array(5).fill(call(NEXT)),
      named('LONG.DAT'),
      extent(0x3f),
      file(FIRST),
      call(NEXT),
      call(NEXT),
      call(NEXT),
      store(FCB, 0x3f),
      file(FIRST),
      call(NEXT, 0, 6),
      show(DMA, 128),
      call(NEXT, 0, 60),
    ],
    FILES,
  ],
  'reading across extents': [
    [
      named('LONG.DAT'),
      file(OPEN),
      file(READ, 127),
      file(READ),
      file(POSITION),
      file(READ),
      file(READ, 184),
      file(READ),
      file(READ),
      file(CLOSE),
    ],
    FILES,
  ],
  'reading to an exact end': [
    [
      named('EXACT.DAT'),
      file(OPEN),
      file(READ, 128),
      file(READ),
      file(READ),
      file(SIZE),
      named('EMPTY'),
      file(OPEN),
      file(READ),
    ],
    FILES,
  ],
  'writing across extents': [
    [named('NEW'), file(MAKE), file(WRITE, 127), file(WRITE), file(WRITE), file(WRITE, 127), file(CLOSE), file(SIZE)],
    FILES,
  ],
  'reading at random': [
    [
      named('LONG.DAT'),
      file(OPEN),
      ...[0, 127, 128, 312, 313, 400, 65535, 65536, 5].flatMap((number) => at(number, READ_AT)),
      file(READ),
      file(READ),
    ],
    FILES,
  ],
  'sparse files': [
    [
      named('NEW'),
      file(MAKE),
      ...[300, 0, 5000, 9, 65535].flatMap((number) => at(number, WRITE_AT)),
      file(CLOSE),
      file(SIZE),
      ...[130, 20, 299, 4999].flatMap((number) => at(number, READ_AT)),
      ...at(70, WRITE_ZEROED),
      ...at(69, READ_AT),
      file(WRITE),
      file(CLOSE),
    ],
  ],
  'updating and shortening': [
    [
      named('SMALL.DAT'),
      file(OPEN),
      file(WRITE),
      file(CLOSE),
      named('LONG.DAT'),
      file(OPEN),
      store(FCB + 14, 0, 5),
      file(CLOSE),
      file(SIZE),
    ],
    FILES,
  ],
  'erasing and renaming': [
    [
      named('LONG.DAT'),
      newName('NEW.X'),
      file(RENAME),
      named('NONE'),
      newName('X'),
      file(RENAME),
      named('EMPTY'),
      newName('SMALL.DAT'),
      file(RENAME),
      named('S???????.???'),
      file(ERASE),
      file(ERASE),
      named('NEW.X'),
      file(MAKE),
      call(27),
      showResult(17),
    ],
    FILES,
  ],
  attributes: [
    [
      named('SMALL.\xc4\xc1T'),
      file(ATTRIBUTES),
      named('SMALL.DAT'),
      file(OPEN),
      call(WRITE, FCB),
      call(14, 1),
      named('SMALL.DAT'),
      call(ERASE, FCB),
      call(14, 1),
      named('NONE'),
      file(ATTRIBUTES),
    ],
    FILES,
  ],
  'a protected drive': [[call(28), named('NEW'), call(MAKE, FCB)]],
  'a full disk': [
    [named('NEW'), file(MAKE), file(WRITE, 16), file(WRITE), ...at(500, WRITE_AT), file(CLOSE)],
    { BIG: someBytes(132 * 1024) },
  ],
  'a full directory': [
    [named('NEW'), file(MAKE), file(WRITE, 128), file(WRITE), ...at(500, WRITE_AT), named('MORE'), file(MAKE)],
    MANY_FILES,
  ],
  'the DMA address': [
    [named('SMALL.DAT'), file(OPEN), call(26, BUFFER), file(READ), show(BUFFER, 4), call(13), call(14, 1), file(READ)],
    FILES,
  ],
};

describe.each(Object.entries(PROBES))('%s', (_, [steps, files]) => {
  it('gives the recorded result', async () => {
    expect(withoutAddresses(await runProbe('bundled', steps, files))).toMatchSnapshot();
  });

  it.skipIf(!hasMaterial)("is the same under Commodore's BDOS", async () => {
    const [ours, theirs] = await Promise.all([runProbe('bundled', steps, files), runProbe('commodore', steps, files)]);
    expect(withoutAddresses(ours)).toBe(withoutAddresses(theirs));
  });
});

it.skipIf(!hasMaterial)("agrees with Commodore's BDOS on random file calls", async () => {
  const start = fc
    .tuple(fc.constantFrom('SMALL.DAT', 'EXACT.DAT', 'LONG.DAT', 'EMPTY'))
    .map(([name]) => [named(name), file(OPEN)]);
  const operation = fc.oneof(
    fc
      .tuple(fc.constantFrom(READ, WRITE), fc.constantFrom(1, 2, 9, 127, 128))
      .map(([number, times]) => [file(number, times)]),
    fc
      .tuple(
        fc.constantFrom(0, 2, 127, 128, 129, 255, 256, 313, 600, 4096),
        fc.constantFrom(READ_AT, WRITE_AT, WRITE_ZEROED),
      )
      .map(([number, each]) => at(number, each)),
    fc.constantFrom(CLOSE, SIZE, POSITION).map((number) => [file(number)]),
  );
  const visit = fc
    .tuple(start, fc.array(operation, { maxLength: 8 }))
    .map(([first, rest]) => [...first, ...rest.flat(), file(CLOSE)]);
  const property = fc.asyncProperty(fc.array(visit, { minLength: 1, maxLength: 4 }), async (visits) => {
    expect(await runProbe('bundled', visits.flat(), FILES)).toBe(await runProbe('commodore', visits.flat(), FILES));
  });
  await fc.assert(property, { seed: 22, numRuns: 40, endOnFailure: true });
});
