import { join } from 'node:path';
import { expect, it } from 'vitest';
import { headline } from '../../src/script/failure.ts';
import { compareWithGolden } from '../../src/script/golden.ts';
import { dataDisk, runGuest } from '../support/guest.ts';
import { scratchFolder } from '../support/scratch.ts';

it.each([
  [';@reject /HEL+O/g', 1],
  [';@reject /hel+o/gi', 1],
  [';@reject /COM.*HELLO/s', 1],
  ['  ;@expect NEVER', 1],
  ['\t;@reject HELLO', 1],
  ['\u00a0;@budget 1', 1],
  [';@reject /HEL+O/x', 2],
  [';@reject /HEL+O/I', 2],
  [';@reject /HEL+O/ ; no greeting', 2],
  [';@reject “HELLO”', 2],
  ['; @expect NEVER', 2],
  ['@expect NEVER', 3],
  ['  ;@ reject HELLO', 2],
  ['  ;@rejct HELLO', 2],
  ['DIR ;@expect NEVER', 2],
  ['  ;@expect: NEVER', 2],
  [';@quit\n;@expect NEVER', 2],
  [`;@expect /${'a'.repeat(33_000)}/`, 2],
  [`;@expect /${'(a|b)'.repeat(6000)}{9}${'('.repeat(500)}/`, 2],
  [`;@expect /${'(a|'.repeat(7000)}${')'.repeat(7000)}/`, 2],
  [';@reject /PART/TWO', 0],
  [';@reject /usr/bin', 0],
  [';;@expect NEVER', 0],
  ['  ;@param HL the address', 0],
])('after DIR, case %# gives its status', async (line, status) => {
  const run = await runGuest(['DIR', line]);
  expect([run.status, run.reason.length < 300]).toEqual([status, true]);
});

it.each([
  ['old text after the closing ^Z', ['DIR', '\x1aOLD é TEXT', ';@expect NEVER', 'MORE'], ['DIR']],
  ['the same on the last line', ['DIR\x1aOLD', 'MORE'], ['DIR']],
  ['the same after a check', ['DIR', ';@expect COM\x1aOLD', 'MORE'], ['DIR']],
  ['typographic signs in a comment', ['; “first” – it’s'], ['; "first" - it\'s']],
  [
    '^Z as a key',
    ['PIP X=HELLO.ASM[Qorg\x1a]', 'ED Y', 'I', 'a', '\x1a', 'E'],
    ['PIP X=HELLO.ASM[Qorg^Z]', 'ED Y', 'I', 'a', '^Z', 'E'],
  ],
])('a script with %s runs as the clean one', async (_, saved, clean) => {
  const [one, other] = [await runGuest(saved), await runGuest(clean)];
  expect([one.status, one.transcript]).toEqual([other.status, other.transcript]);
});

it.each([
  ['A>DIR\r\nA>\x1a\x1a\x1a', 0],
  ['A>DIR\r\nA>\r\n\x1aold text\0\0', 0],
  ['A>DIR\r\n\x1aA>', 1],
])('the golden file %j gives %i failures', async (golden, failures) => {
  const path = join(scratchFolder({ 'a.out': golden }), 'a.out');
  expect(await compareWithGolden(path, Buffer.from('A>DIR\nA>'))).toHaveLength(failures);
});

it("gives a failure's line once", async () => {
  const { failures } = await runGuest(['DIR', 'DIR', 'NOPE']);
  expect(headline(failures[0]).match(/\b3\b/g)).toHaveLength(1);
});

it.each([
  ['ab\x1ajunk', 'ab', 0],
  ['\x1ajunk', '', 0],
  ['ab\x1ajunk', 'ac', 1],
  ['\x1a\0data', '\x1a\0more', 1],
])(';@expect-file of the record %j against %j gives status %i', async (record, expected, status) => {
  const path = join(scratchFolder({ 'a.txt': expected }), 'a.txt');
  const B = dataDisk({ 'A.TXT': Buffer.from(record.padEnd(128, '#')) });
  expect((await runGuest([`;@expect-file B:A.TXT ${path}`], { drives: { B } })).status).toBe(status);
});
