import { statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cli, filesIn, startCli } from '../support/cli.ts';
import { maker, PROGRAMS, peeker } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';

const SOURCE = "\torg 100h\n\tlxi d,text\n\tmvi c,9\n\tjmp 5\ntext:\tdb 'hi$'\n";

it.each([
  [['WORK.COM'], '', 0, '.'],
  [['line'], 'a $1 ^C ;@quit\r\n', 0, 'a $1 ^C ;@quit[a $1 ^C ;@quit]'],
  [['poll'], 'k', 0, 'k'],
  [['poll'], '', 5, ''],
  [['fail'], '', 3, ''],
  [['halt'], '', 4, ''],
  [['--max-tstates', '1e7', 'spin'], '', 124, ''],
  [['none.com'], '', 2, ''],
  [['work', 'x'.repeat(124)], '', 2, ''],
])('run %j with %j ends with status %i', (words, input, status, stdout) => {
  expect(cli(['run', ...words], { cwd: scratchFolder(PROGRAMS), input })).toMatchObject({ status, stdout });
});

it('builds and runs a program, and an assembly error fails', () => {
  const cwd = scratchFolder({ 'p.asm': SOURCE, 'bad.asm': '\tjmp nowhere\n' });
  const statuses = [
    ['asm', 'p'],
    ['load', 'p'],
    ['asm', 'bad'],
  ].map((words) => cli(['run', ...words], { cwd }).status);
  expect([statuses, cli(['run', './p.com'], { cwd })]).toEqual([[0, 0, 3], { status: 0, stdout: 'hi', stderr: '' }]);
  utimesSync(join(cwd, 'p.hex'), 1000, 1000);
  cli(['run', 'asm', 'p'], { cwd });
  expect(statSync(join(cwd, 'p.hex')).mtimeMs, 'make must see that it was built').toBeGreaterThan(1e9);
});

it('works many times at once in one folder', async () => {
  const names = ['a', 'b', 'c', 'd', 'e', 'f'];
  const cwd = scratchFolder(Object.fromEntries(names.map((name) => [`${name}.asm`, SOURCE])));
  const results = await Promise.all(names.map((name) => startCli(['run', 'asm', name], cwd).ended));
  expect(results).toMatchObject(names.map(() => ({ status: 0, stderr: '' })));
  expect(Object.keys(filesIn(cwd))).toEqual(
    names.flatMap((name) => ['asm', 'hex', 'prn'].map((type) => `${name}.${type}`)),
  );
});

it('finds any file of a huge folder, though only the program knows its name', () => {
  const many = Object.fromEntries(Array.from({ length: 3000 }, (_, index) => [`f${index}.dat`, `${index}`]));
  const programs = { 'peek.com': peeker('ZZZ     DAT'), 'make.com': maker('ZZY     DAT') };
  const cwd = scratchFolder({ ...many, ...programs, 'zzz.dat': 'found', 'zzy.dat': 'old', 'a very long name': '' });
  const before = filesIn(cwd);
  expect(cli(['run', 'peek'], { cwd })).toEqual({ status: 0, stdout: 'f', stderr: '' });
  expect(cli(['run', 'make'], { cwd })).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(filesIn(cwd)).toEqual({ ...before, 'zzy.dat': 'A'.repeat(128) });
});
