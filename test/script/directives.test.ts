import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, it } from 'vitest';
import { dataDisk, runGuest, systemDisk, withFiles } from '../support/guest.ts';
import { PROGRAMS } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';

const FILES = { 'T.TXT': 'one\ntwo\n', 'B.BIN': Uint8Array.of(1, 2, 3) };

function run(script: string[], settings = {}) {
  const folder = scratchFolder({
    'same.txt': 'one\ntwo\n',
    'other.txt': 'one\n2\n',
    'same.bin': FILES['B.BIN'],
    'other.bin': Uint8Array.of(1, 2),
    'b.d64': dataDisk({ NEW: 'x' }),
  });
  const lines = script.map((line) => line.replace('./', `${folder}/`));
  return runGuest(lines, {
    drives: { A: withFiles(systemDisk('bundled'), { ...PROGRAMS, ...FILES }) },
    ...settings,
  }).then((result) => ({ ...result, folder }));
}

it.each([
  ['TYPE T.TXT', ';@expect two', ';@expect three'],
  ['TYPE T.TXT', ';@expect /^TWO$/i', ';@expect /^wo/'],
  ['TYPE T.TXT', ';@reject T.TXT', ';@reject one'],
  ['TYPE T.TXT', ';@expect-screen A>TYPE T.TXT', ';@expect-screen /three/'],
  ['DIR', ';@expect-file A:T.TXT ./same.txt', ';@expect-file A:T.TXT ./other.txt'],
  ['DIR', ';@expect-file B.BIN ./same.bin', ';@expect-file B.BIN ./other.bin'],
  ['DIR', ';@expect-file t.txt ./same.txt', ';@expect-file A:NONE ./same.txt'],
  ['WORK', ';@budget 20_000_000', ';@budget 1000000'],
])('after %s, %s passes and %s fails', async (line, passing, failing) => {
  const { status, failures } = await run([line, passing, failing]);
  expect([status, failures]).toMatchObject([1, [{ scriptLine: { line: 3 }, screen: expect.stringContaining('A>') }]]);
});

it("leaves waits for keys out of a line's T-states", async () => {
  const [short, long] = await Promise.all(
    [';', ';'.repeat(60)].map(async (line) => (await run([line])).commands[0].z80TStates),
  );
  expect((long - short) / 59).toBeLessThan(3000);
});

it('changes a disk', async () => {
  expect((await run([';@insert B=./b.d64', 'DIR B:', 'SAVE 1 B:X'])).output).toBe(
    'A>DIR B:\nB: NEW         \nA>SAVE 1 B:X\nA>',
  );
});

it('saves the screen as text and as a picture', async () => {
  const { folder } = await run(['TYPE T.TXT', ';@screenshot ./s.txt', ';@screenshot ./s.png']);
  expect(readFileSync(join(folder, 's.txt'), 'utf8')).toMatch(/A>TYPE T.TXT\none\ntwo\n\nA>\n$/);
  expect(PNG.sync.read(readFileSync(join(folder, 's.png')))).toMatchObject({ width: 384, height: 272 });
});

it.each([
  [';@expcet x', 'unknown directive'],
  [';@expect /(/', 'bad regular expression'],
  [';@expect', 'needs a text'],
  [';@expect-file A:X ./none', 'does not exist'],
  [';@insert B=./none', 'does not exist'],
  [';@insert Q=./b.d64', 'no drive "Q"'],
  [';@budget much', 'T-states'],
  [';@screenshot ./s.gif', '.png'],
  [';@boot', 'first line'],
  ['DIR $1', '$1 has no value'],
  ['DIR é', 'é'],
])('reports %s before anything runs', async (line, reason) => {
  expect(await run(['DIR', line])).toMatchObject({
    status: 2,
    transcript: '',
    reason: expect.stringMatching(/^line 2: /),
    failures: [{ message: expect.stringContaining(reason) }],
  });
});

it('ends a regular expression at the timeout', async () => {
  const { status, reason } = await run(['LINE', 'a'.repeat(60), ';@expect /(a+)+b/'], { timeout: 2 });
  expect([status, reason]).toEqual([124, expect.stringContaining('regular expression')]);
});
