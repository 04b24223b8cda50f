import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, it, vi } from 'vitest';
import { findFaults } from '../../src/disk/check.ts';
import { D64 } from '../../src/disk/d64.ts';
import { FileSystem } from '../../src/disk/file-system.ts';
import { cli, filesIn, LAUNCHER, PATIENCE, startCli } from '../support/cli.ts';
import { dataDisk } from '../support/guest.ts';
import { maker } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';

const imageIn = (folder: string, name = 'w.d64') => new D64(new Uint8Array(readFileSync(join(folder, name))));
const namesOn = (disk: D64) => new FileSystem(disk).list().map(({ name }) => name);
const CLOSE_AND_SPIN = " ld de,fcb\n ld c,16\n call 5\n ld e,'#'\n ld c,2\n call 5\n jr $";

async function waitingAfter(line: string, cwd: string) {
  const running = startCli(['boot', '--drive', 'B=w.d64'], cwd);
  running.child.stdin.write(`${line}\nUSER 0\n`);
  await vi.waitFor(() => expect(running.seen.stdout).toContain('USER 0'), PATIENCE);
  return running;
}

it.each([0, 30, 70, 150])('a kill after %i ms leaves image and files whole', async (delayMs) => {
  const [one, two] = ['1', '2'].map((digit) => Buffer.alloc(20_480, digit));
  const cwd = scratchFolder({ 'w.d64': dataDisk(), 'c/one.dat': one, 'c/two.dat': two, 'c/x.dat': one });
  const round = ['TWO', 'ONE'].map((name) => `PIP C:X.DAT=C:${name}.DAT\nPIP B:X.DAT=C:${name}.DAT\n`).join('');
  const { child, seen, ended } = startCli(['boot', '--drive', 'B=w.d64', '--drive', 'C=c'], cwd);
  child.stdin.end(`SAVE 3 B:FIRST\n${round.repeat(2000)}`);
  await vi.waitFor(() => expect(seen.stdout).toContain('B:X.DAT=C:ONE'), PATIENCE);
  await setTimeout(delayMs);
  child.kill('SIGKILL');
  await ended;
  const disk = imageIn(cwd);
  expect([findFaults(disk), namesOn(disk)]).toEqual([[], expect.arrayContaining(['FIRST'])]);
  expect([one, two]).toContainEqual(readFileSync(join(cwd, 'c/x.dat')));
  expect(cli(['disk', 'rm', 'w.d64', 'FIRST'], { cwd }).status, "a dead process's lock is no obstacle").toBe(0);
});

it.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
  ['the timeout', 124],
])('%s saves finished work first', async (cause, status) => {
  const cwd = scratchFolder({ 'w.d64': dataDisk({ 'MAKE.COM': maker('NEW     DAT', CLOSE_AND_SPIN) }) });
  const limit = status === 124 ? ['--timeout', '2'] : [];
  const { child, seen, ended } = startCli(['boot', '--drive', 'B=w.d64', '-c', 'B:', '-c', 'MAKE', ...limit], cwd);
  await vi.waitFor(() => expect(seen.stdout).toContain('#'), PATIENCE);
  if (status !== 124) child.kill(cause as NodeJS.Signals);
  expect([(await ended).status, namesOn(imageIn(cwd)), readdirSync(cwd)]).toEqual([
    status,
    ['MAKE.COM', 'NEW.DAT'],
    ['w.d64'],
  ]);
});

it('refuses a second writer, but no reader', async () => {
  const cwd = scratchFolder({ 'w.d64': dataDisk() });
  await waitingAfter('SAVE 1 B:X', cwd);
  expect(cli(['disk', 'rm', 'w.d64', 'X'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('in use'),
  });
  expect(cli(['boot', '--drive', 'B=w.d64', '--no-save', '-c', 'DIR B:', '-c', ';@expect B: X'], { cwd }).status).toBe(
    0,
  );
});

it('keeps both when the image has changed on the host', async () => {
  const cwd = scratchFolder({ 'w.d64': dataDisk() });
  const { child, ended } = await waitingAfter('DIR B:', cwd);
  writeFileSync(join(cwd, 'w.d64'), dataDisk({ HOST: '' }));
  child.stdin.end('SAVE 1 B:GUEST\n');
  expect((await ended).stderr).toContain('both are kept');
  expect([namesOn(imageIn(cwd)), namesOn(imageIn(cwd, 'w.conflict-1.d64'))]).toEqual([['HOST'], ['GUEST']]);
});

it.each(['w.d64', 'work'])('names the cause when the host has no room for %s', (drive) => {
  const cwd = scratchFolder({ 'w.d64': dataDisk(), 'work/x': 'old' });
  const before = filesIn(cwd);
  const words = [process.execPath, LAUNCHER, 'boot', '--drive', `B=${drive}`, '-c', 'SAVE 100 B:X'];
  const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -f 8; exec "$@"', 'sh', ...words], {
    cwd,
    encoding: 'utf8',
  });
  expect([status, stderr, filesIn(cwd)]).toEqual([
    2,
    expect.stringMatching(/cannot write .*limit on file size/),
    before,
  ]);
});
