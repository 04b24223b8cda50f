import { chmodSync, readFileSync, rmSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { boot } from '../../src/index.ts';
import { filesIn } from '../support/cli.ts';
import { dataDisk, lacks, runGuest, SYSTEMS, systemDisk } from '../support/guest.ts';
import { maker } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';
import { manyFiles } from './calls.ts';

async function onFolder(folder: string) {
  const warnings = [];
  const cpm = await boot({ drives: { B: folder }, onWarning: (text) => warnings.push(text) });
  onTestFinished(() => cpm.close());
  const run = async (line: string) => (await cpm.command(line)).output;
  return { cpm, warnings, run };
}

it('shows edits of the host after a warm boot', async () => {
  const folder = scratchFolder({ 'a.txt': 'one\n', 'gone.txt': '' });
  const { run, cpm } = await onFolder(folder);
  await run('DIR B:');
  writeFileSync(join(folder, 'a.txt'), 'edited\n');
  rmSync(join(folder, 'gone.txt'));
  await cpm.type('\x03');
  expect([await run('TYPE B:A.TXT'), await run('DIR B:')]).toEqual(['edited\n', 'B: A        TXT\n']);
});

describe.each(SYSTEMS)('under the %s system', (system) => {
  it.skipIf(lacks(system))('takes edits into the current drive, which the warm boot has logged in', async () => {
    const folder = scratchFolder({ 'a.txt': 'one\n', 'b.dat': 'b'.repeat(9000) });
    const cpm = await boot({ drives: { A: systemDisk(system), B: folder } });
    onTestFinished(() => cpm.close());
    await cpm.command('B:');
    await cpm.type('\x03');
    const added = { ...manyFiles(12), 'a.txt': 'edited\n'.repeat(2000) };
    for (const [name, text] of Object.entries(added)) writeFileSync(join(folder, name), text);
    await cpm.command('SAVE 40 NEW');
    await cpm.command('A:PIP COPY.TXT=F011.TXT,A.TXT');
    expect(filesIn(folder)).toMatchObject({ ...added, 'copy.txt': `f011.txt\n${added['a.txt']}` });
  });
});

it('keeps the bytes and the time of a file that the guest reads or renames', async () => {
  const folder = scratchFolder({ 'Read.txt': '\ufeffcafé\r', 'old.txt': 'é\n' });
  const before = filesIn(folder);
  for (const name of Object.keys(before)) utimesSync(join(folder, name), 1000, 1000);
  await runGuest(['PIP A:=B:*.*', 'REN B:NEW.TXT=OLD.TXT'], { drives: { B: folder } });
  expect(filesIn(folder)).toEqual({ 'Read.txt': before['Read.txt'], 'new.txt': before['old.txt'] });
  expect(['Read.txt', 'new.txt'].map((name) => statSync(join(folder, name)).mtimeMs)).toEqual([1e6, 1e6]);
});

it('keeps both when host and guest have changed a file', async () => {
  const folder = scratchFolder({ 'a.txt': 'one\n', 'b.txt': 'two\n', 'c.txt': 'three\n' });
  const { run, warnings } = await onFolder(folder);
  for (const line of ['ED B:A.TXT', 'iguest']) await run(line);
  writeFileSync(join(folder, 'a.txt'), 'host\n');
  for (const line of ['e', 'DIR B:']) await run(line);
  writeFileSync(join(folder, 'c.txt'), 'edited\n');
  await run('ERA B:C.TXT');
  expect(filesIn(folder)).toMatchObject({ 'a.txt': 'host\n', 'a.conflict-1.txt': 'guest\none\n', 'c.txt': 'edited\n' });
  expect(warnings.join()).toMatch(/both are kept.*not erased/);
});

it('reports files that it cannot show, and never touches them', async () => {
  const outside = scratchFolder({ secret: 'mine' });
  const folder = scratchFolder({ 'much-too-long.txt': '1', 'twin.dat': '2', 'TWIN.DAT': '3', 'fine.txt': '' });
  symlinkSync(join(outside, 'secret'), join(folder, 'link.dat'));
  const { 'fine.txt': _, ...unseen } = filesIn(folder);
  const { output, warnings } = await runGuest(['DIR B:', 'SAVE 1 B:TWIN.DAT', 'SAVE 1 B:LINK.DAT', 'ERA B:*.*', 'Y'], {
    drives: { B: folder },
  });
  expect(output).toContain('DIR B:\nB: FINE     TXT\nA>');
  expect(warnings.join('\n')).toMatch(
    /8\.3: much-too-long.txt\n.*folded: TWIN.DAT, twin.dat\n.*out of the folder: link.dat/,
  );
  expect([filesIn(folder), filesIn(outside)]).toEqual([unseen, { secret: 'mine' }]);
});

it.each(['../X       ', 'A/B        ', '..         ', 'A\\B     TXT'])(
  'keeps the name "%s" inside the folder',
  async (field) => {
    const parent = scratchFolder({ 'work/make.com': maker(field) });
    await runGuest(['B:', 'MAKE'], { drives: { B: join(parent, 'work') } });
    expect(Object.keys(filesIn(parent)).sort()).toEqual([
      expect.stringMatching(/^work\/[%\w]+(\.txt)?$/),
      'work/make.com',
    ]);
  },
);

it('does not save a file that was never closed', async () => {
  const folder = scratchFolder({ 'make.com': maker('A       DAT', ' halt') });
  expect((await runGuest(['B:', 'MAKE'], { drives: { B: folder } })).status).toBe(4);
  expect(Object.keys(filesIn(folder))).toEqual(['make.com']);
});

it('has user areas as subfolders, and R/O as the write permission', async () => {
  const folder = scratchFolder({ 'user3/a.txt': 'three\n', 'b.txt': '', 'locked.txt': 'x' });
  chmodSync(join(folder, 'locked.txt'), 0o444);
  const script = [
    'STAT B:B.TXT $R/O',
    'USER 3',
    'TYPE B:A.TXT',
    ';@expect three',
    'SAVE 0 B:NEW',
    'USER 0',
    'ERA B:LOCKED.TXT',
  ];
  expect(await runGuest(script, { drives: { B: folder } })).toMatchObject({
    status: 3,
    output: expect.stringContaining('File R/O'),
  });
  expect([Object.keys(filesIn(folder)), statSync(join(folder, 'b.txt')).mode & 0o222]).toEqual([
    ['b.txt', 'locked.txt', 'user3/a.txt', 'user3/new'],
    0,
  ]);
});

it('holds 2 MB and 256 files in drive D', async () => {
  const many = Object.fromEntries(Array.from({ length: 256 }, (_, index) => [`f${index}`, 'x']));
  const folder = scratchFolder({ ...many, 'big.dat': Buffer.alloc(2 << 20, 'abcdefg') });
  expect(await runGuest(['PIP D:COPY.DAT=D:BIG.DAT[O]'], { timeout: 100, drives: { D: folder } })).toMatchObject({
    status: 0,
    warnings: [],
  });
  expect(readFileSync(join(folder, 'copy.dat')).equals(readFileSync(join(folder, 'big.dat')))).toBe(true);
});

it.skipIf(lacks('commodore'))("gives a program its file in the 136K of Commodore's drive", async () => {
  const folder = scratchFolder({ 'a.dat': Buffer.alloc(90_000), 'z.dat': Buffer.alloc(90_000) });
  const { output, warnings } = await runGuest(['STAT B:Z.DAT'], { drives: { A: systemDisk('commodore'), B: folder } });
  expect([output, warnings]).toEqual([expect.stringContaining('B:Z.DAT'), []]);
});

it('changes nothing with save off or behind write protection', async () => {
  const folder = scratchFolder({ 'a.txt': 'one\n', 'w.d64': dataDisk({ 'A.TXT': '' }) });
  const before = filesIn(folder);
  for (const B of [folder, join(folder, 'w.d64')]) {
    expect((await runGuest(['ERA B:A.TXT'], { drives: { B }, save: false })).status).toBe(0);
    expect((await runGuest(['ERA B:A.TXT'], { drives: { B }, writeProtect: ['B'] })).status).toBe(3);
  }
  expect(filesIn(folder)).toEqual(before);
});
