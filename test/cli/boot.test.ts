import { execFileSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, vi } from 'vitest';
import { D64 } from '../../src/disk/d64.ts';
import { cli, LAUNCHER, PATIENCE, startCli } from '../support/cli.ts';
import { dataDisk, systemDisk, withFiles } from '../support/guest.ts';
import { projectPath } from '../support/material.ts';
import { PROGRAMS } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';

const SCRIPT = 'DIR *.ASM\nLINE\nHello\nWORK\n';
const system = () => withFiles(systemDisk('bundled'), PROGRAMS);
const workFolder = (more = {}) => scratchFolder({ 'a.d64': system(), 'job.sub': SCRIPT, ...more });

it('gives one transcript and one count for a file, -c, a pipe and a pipe fed byte by byte', async () => {
  const cwd = workFolder();
  const boot = (name: string) => ['boot', 'a.d64', '--report', name];
  const slow = startCli(boot('slow'), cwd);
  for (const character of SCRIPT) {
    slow.child.stdin.write(character);
    await sleep(character === '\n' ? 300 : 2);
  }
  slow.child.stdin.end();
  const transcripts = [
    (await slow.ended).stdout,
    cli([...boot('file'), '--script', 'job.sub'], { cwd }).stdout,
    cli(
      [
        ...boot('c'),
        ...SCRIPT.trim()
          .split('\n')
          .flatMap((line) => ['-c', line]),
      ],
      { cwd },
    ).stdout,
    execFileSync('sh', ['-c', 'cat job.sub | "$@"', 'sh', process.execPath, LAUNCHER, ...boot('pipe')], {
      cwd,
      encoding: 'utf8',
    }),
  ];
  const expected = 'c64cpm 48K CP/M 2.2\n\nA>DIR *.ASM\nA: HELLO    ASM\nA>LINE\nHello[Hello]\nA>WORK\n.\nA>';
  expect(transcripts).toEqual(new Array(4).fill(expected));
  const reports = ['slow', 'file', 'c', 'pipe'].map((name) => JSON.parse(readFileSync(join(cwd, name), 'utf8')));
  expect(reports).toEqual(new Array(4).fill(reports[0]));
  expect(Object.keys(reports[0])).toEqual([
    'status',
    'reason',
    'z80TStates',
    'cpu6510Cycles',
    'emulatedSeconds',
    'commands',
  ]);
  expect(reports[0].commands[2]).toEqual({ line: 3, text: 'Hello', z80TStates: expect.any(Number) });
});

it('gives the same without WebAssembly', () => {
  const options = { cwd: workFolder(), input: 'WORK\nWORK\nWORK\n' };
  const words = ['boot', 'a.d64', '--report', '/dev/stdout'];
  expect(cli(words, { ...options, node: ['--no-expose-wasm'] }).stdout).toBe(cli(words, options).stdout);
});

it('leaves an unchanged image alone, and with --no-save a changed one too', () => {
  const cwd = workFolder();
  const stamp = () => statSync(join(cwd, 'a.d64'), { bigint: true }).ctimeNs;
  const before = stamp();
  cli(['boot', 'a.d64', '-c', 'DIR'], { cwd });
  cli(['boot', 'a.d64', '--no-save', '-c', 'SAVE 1 NEW'], { cwd });
  expect(stamp()).toBe(before);
  cli(['boot', 'a.d64', '-c', 'SAVE 1 NEW'], { cwd });
  expect(cli(['disk', 'ls', 'a.d64', 'NEW'], { cwd }).stdout).toMatch(/^NEW +256\n/);
});

it('takes its arguments from ;@boot, with paths from the script', () => {
  const cwd = workFolder({ 'sub/x.sub': ';@boot ../a.d64 --param WORK\n$1\n;@expect .\n' });
  expect(cli(['boot', '--script', 'sub/x.sub'], { cwd })).toMatchObject({ status: 0, stderr: '' });
});

const garbled = () => {
  const disk = new D64(system());
  disk.readSector(1, 5).fill(0x76, 1, 99);
  return disk.bytes;
};

it.each([
  [['none.d64'], 'no such file'],
  [['short.d64'], 'cut off'],
  [['data.d64'], 'no system to boot'],
  [['garbled.d64'], 'does not boot'],
  [['--spede', '1'], 'unknown option'],
  [['--speed', 'fast'], 'above 0'],
  [['--drive', 'E=x'], 'A to D'],
  [['a.d64', '--drive', 'A=a.d64'], 'twice'],
  [['a.d64', 'a.d64'], 'in drive A already'],
  [['--script', 'none'], 'no such file'],
  [['--script', 'huge.sub'], '16 MB'],
  [['--report', 'none/r.json'], 'cannot write'],
])('refuses %j in one line', (words, cause) => {
  const huge = words.includes('huge.sub') ? { 'huge.sub': ';\n'.repeat(9 << 20) } : {};
  const cwd = workFolder({
    'short.d64': system().subarray(0, 9000),
    'data.d64': dataDisk(),
    'garbled.d64': garbled(),
    ...huge,
  });
  const { status, stderr } = cli(['boot', ...words], { cwd, input: 'DIR\n' });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^c64cpm: .*\n$/)]);
  expect(stderr).toContain(cause);
});

it('shows the place, the expectation, the output and the screen of a failure', () => {
  const { status, stderr } = cli(['boot', '--script', 'x.sub'], {
    cwd: workFolder({ 'x.sub': 'DIR *.ASM\n;@expect NONE\n' }),
  });
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/x\.sub:2: .*expected:\n.*NONE.*got:\n.*HELLO.*screen:\n.*A>DIR/s),
  ]);
});

it('ends a guest that prints for ever at the timeout, and says where it was', () => {
  const { status, stderr } = cli(['boot', 'a.d64', '--timeout', '0.5', '-c', 'BABBLE'], { cwd: workFolder() });
  expect([status, stderr]).toEqual([124, expect.stringMatching(/-c:1: .*the Z80 was at .*BABBLE/)]);
});

it('ends quietly when its output is closed', async () => {
  const { child, seen, ended } = startCli(['boot', 'a.d64', '-c', 'BABBLE'], workFolder());
  await vi.waitUntil(() => seen.stdout.includes('xxx'), PATIENCE);
  child.stdout.destroy();
  expect(await ended).toMatchObject({ status: 0, stderr: '' });
});

it('has a version, and help with examples', () => {
  expect(cli(['--version']).stdout.trim()).toBe(JSON.parse(readFileSync(projectPath('package.json'), 'utf8')).version);
  for (const words of [[], ['boot'], ['run'], ['test'], ['disk']]) {
    expect(cli([...words, '--help'])).toMatchObject({ status: 0, stdout: expect.stringContaining('Examples:') });
  }
  expect(cli([]).status).toBe(2);
});
