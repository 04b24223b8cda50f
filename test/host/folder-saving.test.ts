import { spawnSync } from 'node:child_process';
import { chmodSync, linkSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { boot } from '../../src/index.ts';
import { cli, filesIn, LAUNCHER, PATIENCE, startCli } from '../support/cli.ts';
import { dataDisk, runGuest } from '../support/guest.ts';
import { scratchFolder } from '../support/scratch.ts';
import { calls } from './calls.ts';

const record = (text: string) => text.padEnd(128, '\0');
const writing = (name: string, text: string, count = 1) => [
  `make ${name}`,
  `write ${name} ${text} ${count}`,
  `close ${name}`,
];
const modeOf = (folder: string, name: string) => statSync(join(folder, name)).mode & 0o777;

function runLimited(cwd: string) {
  const words = [process.execPath, LAUNCHER, 'run', 'go.com'];
  return spawnSync('sh', ['-c', 'ulimit -f 4; exec "$@"', 'sh', ...words], { cwd, encoding: 'utf8' });
}

it("a guest's rename is the host's, and needs no room", () => {
  const old = 'old\n'.repeat(3500);
  const cwd = scratchFolder({
    'data.txt': old,
    'go.com': calls('rename DATA.TXT DATA.BAK', ...writing('DATA.TXT', 'new\r\n\x1a')),
  });
  const { ino } = statSync(join(cwd, 'data.txt'));
  expect([runLimited(cwd).status, statSync(join(cwd, 'data.bak')).ino]).toEqual([0, ino]);
  expect(filesIn(cwd)).toMatchObject({ 'data.bak': old, 'data.txt': 'new\n' });
});

it('replaces nothing after a failed save, and keeps the new content beside it', () => {
  const cwd = scratchFolder({
    a: 'old',
    'go.com': calls(...writing('COPY', 'old', 100), 'erase A', ...writing('A', 'new')),
  });
  expect(runLimited(cwd)).toMatchObject({ status: 2, stderr: expect.stringContaining('limit on file size') });
  expect(filesIn(cwd)).toMatchObject({ a: 'old', 'a.conflict-1': record('new') });
});

it('swaps two files', async () => {
  const B = scratchFolder({ a: '1', b: '2', 'go.com': calls('rename A T', 'rename B A', 'rename T B') });
  await runGuest(['B:', 'GO'], { drives: { B } });
  expect(filesIn(B)).toEqual({ a: '2', b: '1', 'go.com': expect.any(String) });
});

it('keeps the old content of a file that is never closed, and makes no empty one', () => {
  const go = calls('erase OLD.TXT', 'make OLD.TXT', 'write OLD.TXT x', 'make NEW.TXT', 'write NEW.TXT x');
  const cwd = scratchFolder({ 'old.txt': 'old\n', 'go.com': go });
  const before = filesIn(cwd);
  expect(cli(['run', 'go'], { cwd }).stderr).toMatch(
    /OLD.TXT was never closed.*old content\n.*NEW.TXT was never closed/,
  );
  expect(filesIn(cwd)).toEqual(before);
});

it('brings back data that looks like text, and every name', () => {
  const files = {
    'SCORE.LOG': '\x1a\x00BOB',
    'ZERO.LOG': '\x1a',
    'A.LOG': 'A',
    'Q.BAS': '\xfe\xff\x41\x9c\x33\x87',
    'I/O.COM': 'i',
    CON: 'c',
    'AUX.C': '\x01',
    'low.dat': 'l',
  };
  const steps = Object.entries(files).flatMap(([name, text]) => [`open ${name}`, ...writing(name, text)]);
  const check = calls(...['I/O.COM', 'CON', 'low.dat'].flatMap((name) => [`open ${name}`, `read ${name}`]));
  const cwd = scratchFolder({ 'go.com': calls(...steps), 'check.com': check, 'out/keep': '' });
  expect(cli(['run', 'go'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect(filesIn(cwd)).toMatchObject({ 'i%2Fo.com': record('i'), '%43on': record('c'), '%41ux.c': record('\x01') });
  const copies = ['SCORE.LOG', 'ZERO.LOG', 'A.LOG', 'Q.BAS'].flatMap((name) => [
    '-c',
    `PIP B:${name[0]}.DAT=B:${name}[O]`,
  ]);
  expect(
    cli(['boot', '--drive', 'B=.', ...copies, '-c', 'B:', '-c', 'CHECK', '-c', ';@expect icl'], { cwd }),
  ).toMatchObject({ status: 0, stderr: '' });
  const { 's.dat': score, 'z.dat': zero, 'a.dat': letter, 'q.dat': basic } = filesIn(cwd);
  expect([score, zero, letter, basic]).toEqual(Object.values(files).slice(0, 4).map(record));
});

it('keeps two names that differ only in case apart', async () => {
  const B = scratchFolder({
    'go.com': calls(...writing('ab', '1'), ...writing('AB', '2'), ...writing('CD', '3'), ...writing('cd', '4')),
  });
  await runGuest(['B:', 'GO'], { drives: { B } });
  expect(filesIn(B)).toMatchObject({ '%61%62': record('1'), ab: record('2'), cd: record('3'), '%63%64': record('4') });
});

it.each([false, true])(
  "gives a new file its name's old permissions and line ends (saved between: %s)",
  async (pauses) => {
    const cwd = scratchFolder({
      'A.txt': 'one\r\n',
      'go.com': calls('rename A.TXT A.BAK', 'key', ...writing('A.TXT', 'two\r\n\x1a')),
    });
    chmodSync(join(cwd, 'A.txt'), 0o600);
    const { child, ended } = startCli(['run', 'go'], cwd);
    if (pauses) await vi.waitFor(() => statSync(join(cwd, 'a.bak')), PATIENCE);
    child.stdin.end('k');
    await ended;
    expect(filesIn(cwd)).toMatchObject({ 'A.txt': 'two\r\n', 'a.bak': 'one\r\n' });
    expect([modeOf(cwd, 'A.txt'), modeOf(cwd, 'a.bak')]).toEqual([0o600, 0o600]);
  },
);

it('sees no conflict in links, new permissions or a new time', async () => {
  const folder = scratchFolder({ 'a.txt': 'a\n', 'b.dat': 'b', 'c.txt': 'c\n', 'keep.asm': '' });
  const path = (name: string) => join(folder, name);
  linkSync(path('a.txt'), path('hard.txt'));
  symlinkSync('a.txt', path('soft.txt'));
  const warnings = [];
  const cpm = await boot({ drives: { B: folder }, onWarning: (text) => warnings.push(text) });
  onTestFinished(() => cpm.close());
  await cpm.command('DIR B:');
  chmodSync(path('b.dat'), 0o640);
  utimesSync(path('c.txt'), 1000, 1000);
  for (const line of ['ERA B:*.TXT', 'SAVE 0 B:B.DAT']) await cpm.command(line);
  expect([filesIn(folder), warnings, modeOf(folder, 'b.dat')]).toEqual([{ 'b.dat': '', 'keep.asm': '' }, [], 0o640]);
});

it('opens the new version of a file that the host changes before it is read', async () => {
  const folder = scratchFolder({ 'a.dat': 'old' });
  const cpm = await boot({ drives: { B: folder } });
  onTestFinished(() => cpm.close());
  await cpm.command('DIR B:');
  writeFileSync(join(folder, 'a.dat'), 'new'.repeat(100));
  expect((await cpm.command('TYPE B:A.DAT')).output).toBe(`${'new'.repeat(100)}\n`);
});

it('goes on from a snapshot that was taken inside ED', () => {
  const cwd = scratchFolder({ 'b/a.txt': 'one\n', 'b/a.bak': 'older\n' });
  const run = (option: string, ...lines: string[]) =>
    cli(['boot', '--drive', 'B=b', option, 'state', ...lines.flatMap((line) => ['-c', line])], { cwd });
  expect(run('--save-state', 'ED B:A.TXT', 'itwo', ';@quit')).toMatchObject({ status: 0, stderr: '' });
  expect(run('--load-state', 'e')).toMatchObject({ status: 0, stderr: '' });
  expect(filesIn(join(cwd, 'b'))).toEqual({ 'a.bak': 'one\n', 'a.txt': 'two\none\n' });
});

it('lets parallel disk commands wait their turn', async () => {
  const names = [...'abcd'];
  const cwd = scratchFolder({ 'w.d64': dataDisk(), ...Object.fromEntries(names.map((name) => [name, name])) });
  const results = await Promise.all(names.map((name) => startCli(['disk', 'put', 'w.d64', name], cwd).ended));
  expect(results.map(({ status }) => status)).toEqual(names.map(() => 0));
  expect(JSON.parse(cli(['disk', 'ls', 'w.d64', '--json'], { cwd }).stdout)).toHaveLength(names.length);
});

// In a user namespace of its own, the superuser too is held to permissions.
const asUser = process.getuid?.() === 0 ? ['unshare', '-U'] : ['env'];

it.skipIf(spawnSync(asUser[0], [...asUser.slice(1), 'true']).status !== 0)('says that a file is unreadable', () => {
  const cwd = scratchFolder({ 'a.txt': 'a', 'b.txt': 'b' });
  chmodSync(join(cwd, 'a.txt'), 0);
  const stderrOf = (...words: string[]) =>
    spawnSync(asUser[0], [...asUser.slice(1), process.execPath, LAUNCHER, 'run', 'pip', ...words], {
      cwd,
      encoding: 'utf8',
    }).stderr;
  expect(stderrOf('con:=a.txt')).toMatch(/^c64cpm: cannot read \S+a.txt: permission denied\n/);
  expect(stderrOf('con:=b.txt')).toBe('');
  expect(stderrOf('d:=*.txt')).toMatch(/permission denied\n.*fits 2 files, and CP\/M gets only 1 of them\n/);
});
