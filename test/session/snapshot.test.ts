import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { textKeys } from '../../src/console/keys.ts';
import { transcriptText } from '../../src/console/transcript.ts';
import { packSnapshot, unpackSnapshot } from '../../src/host/snapshot-file.ts';
import { newSession } from '../../src/library/equipment.ts';
import { resumeSnapshot, takeSnapshot } from '../../src/library/snapshot.ts';
import { cli, filesIn } from '../support/cli.ts';
import { dataDisk, runGuest } from '../support/guest.ts';
import { hasMaterial, material, projectPath } from '../support/material.ts';
import { PROGRAMS } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';

const KEYS = textKeys('ASM HELLO\rB:WORK\rB:POLL\rkPIP B:=HELLO.*\rDIR B:\r');

/** Runs the job to its end, going through a snapshot after each of these spans of time. */
function runInPieces(spans: number[], engine: 'auto' | 'interpreter') {
  let session = newSession({ engine, terminal: 'vt52', drives: { B: dataDisk(PROGRAMS) } });
  let transcript = '';
  const advance = (cycles: number) => {
    const stop = session.output.listen((bytes) => {
      transcript += transcriptText(bytes);
    });
    session.advance(cycles);
    stop();
  };
  session.type(KEYS);
  for (const cycles of spans) {
    advance(cycles);
    session = resumeSnapshot(takeSnapshot(session), { engine });
  }
  advance(1e9);
  return { transcript, counts: session.counts, state: session.saveState() };
}

it.each(['auto', 'interpreter'] as const)(
  'a run that is saved and resumed at random points ends alike (%s)',
  (engine) => {
    const unbroken = runInPieces([], 'interpreter');
    expect(unbroken.transcript).toMatch(/END OF ASSEMBLY.*\n\.\n.*\nk\n.*HELLO {4}HEX/s);
    const spans = fc.array(fc.integer({ min: 1, max: 1_500_000 }), { minLength: 4, maxLength: 12 });
    fc.assert(
      fc.property(spans, (each) => void expect(runInPieces(each, engine)).toEqual(unbroken)),
      { seed: 64, numRuns: 5, endOnFailure: true },
    );
  },
);

it.each([1, 2])('loads the snapshot of format %i, which waits in a program with a folder in drive B', (format) => {
  const path = projectPath(`fixtures/snapshots/format-${format}.snapshot`);
  const { status, stdout } = cli(['boot', '--load-state', path], { input: 'again\nTYPE B:NOTE.TXT\n' });
  expect([readFileSync(path)[16], status, stdout]).toEqual([format, 0, 'again[again]\nA>TYPE B:NOTE.TXT\nkept\n\nA>']);
});

const good = () => takeSnapshot(newSession({}));
const changed = (change) => {
  const content = unpackSnapshot(good(), '');
  change(content);
  return packSnapshot(content);
};

it.each([
  ['is not a c64cpm snapshot', () => Buffer.from('hello')],
  ['is cut off', () => good().subarray(0, 2000)],
  ['is damaged', () => good().map((byte, index) => (index === 999 ? ~byte : byte))],
  ['needs a newer c64cpm', () => good().map((byte, index) => (index === 16 ? 3 : byte))],
  ['too large', () => new Uint8Array(65 << 20)],
  [
    'is damaged: state.machine.memory.ram',
    () => changed(({ state }) => Object.assign(state.machine.memory, { ram: new Uint8Array(5) })),
  ],
  ['is damaged', () => packSnapshot(null)],
  ['state.machine.io.nmiCycle', () => changed(({ state }) => Object.assign(state.machine.io, { nmiCycle: 'x' }))],
  ['state.machine.cpu6510.pc', () => changed(({ state }) => Object.assign(state.machine.cpu6510, { pc: 1e9 }))],
  ['more values than any machine has', () => packSnapshot(Array(100_000).fill({}))],
])('refuses a snapshot that %s', async (reason, make) => {
  const loadState = join(scratchFolder({ state: make() }), 'state');
  expect(await runGuest([], { loadState })).toMatchObject({ status: 2, reason: expect.stringContaining(reason) });
});

it('writes no file that a snapshot names', async () => {
  const folder = scratchFolder();
  const wishes = {
    drives: { A: folder, B: folder },
    printer: join(folder, 'p'),
    report: join(folder, 'r'),
    saveState: join(folder, 's'),
  };
  const loadState = join(scratchFolder({ state: changed(({ options }) => Object.assign(options, wishes)) }), 'state');
  expect((await runGuest(['SAVE 1 X', '^PDIR'], { loadState })).status).toBe(0);
  expect(filesIn(folder)).toEqual({});
});

it.each(['work', 'work.d64'])('saves to %s only if it is named again, and has not changed', (drive) => {
  const cwd = scratchFolder({ 'work/a.txt': 'one\n', 'work.d64': dataDisk({ 'A.TXT': 'one\n' }) });
  const named = ['--drive', `B=${drive}`];
  expect(cli(['boot', ...named, '--save-state', 'state', '-c', 'PIP B:B.TXT=B:A.TXT'], { cwd }).status).toBe(0);
  const before = filesIn(cwd);
  const resume = (...words: string[]) =>
    cli(['boot', '--load-state', 'state', '-c', 'ERA B:A.TXT', '-c', 'DIR B:', ...words], { cwd });
  expect([resume().stdout, filesIn(cwd)]).toEqual([expect.stringContaining('B: B        TXT\nA>'), before]);
  expect(resume(...named).status).toBe(0);
  const after = filesIn(cwd);
  expect(after).not.toEqual(before);
  expect([resume(...named), filesIn(cwd)]).toMatchObject([
    { status: 2, stderr: expect.stringContaining('has changed since the snapshot') },
    after,
  ]);
});

it.skipIf(!hasMaterial)('refuses other ROMs', async () => {
  const names = ['kernal-901227-03.bin', 'basic-901226-01.bin', 'chargen-901225-01.bin'];
  const roms = scratchFolder(Object.fromEntries(names.map((name) => [name, readFileSync(material(`roms/${name}`))])));
  const [own, theirs] = [good(), takeSnapshot(newSession({ roms }))];
  expect(() => resumeSnapshot(own, { roms })).toThrow('other ROMs');
  expect(resumeSnapshot(theirs, {}).roms.basic).toHaveLength(8192);
  writeFileSync(join(roms, names[2]), new Uint8Array(4096));
  expect(() => resumeSnapshot(theirs, {})).toThrow('other ROMs');
});
