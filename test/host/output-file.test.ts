import { spawnSync } from 'node:child_process';
import { linkSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { checkOutputs } from '../../src/host/output-file.ts';
import { filesIn, LAUNCHER } from '../support/cli.ts';
import { dataDisk } from '../support/guest.ts';
import { scratchFolder } from '../support/scratch.ts';

function check(name: string, holds = undefined) {
  const folder = scratchFolder({
    input: 'x',
    'cut.D64': 'x',
    disk: dataDisk(),
    packed: gzipSync(dataDisk()),
    'job.SUB': 'DIR\n',
    'job.txt': Buffer.from('\ufeffDIR\r\n;@expect X\r\n', 'utf16le'),
    state: 'c64cpm snapshot\n',
    'report.json': '{}',
    'long.txt': 'x'.repeat(174_848),
  });
  symlinkSync('input', join(folder, 'link'));
  symlinkSync('job.SUB', join(folder, 'job-link'));
  linkSync(join(folder, 'input'), join(folder, 'hard'));
  return () => checkOutputs([{ option: '--out', path: join(folder, name), holds }], [join(folder, 'input'), folder]);
}

it.each([
  ...['input', 'link', 'hard'].map((name) => [name, 'an input of this run']),
  ...['cut.D64', 'disk', 'packed'].map((name) => [name, 'a disk image']),
  ...['job.SUB', 'job.txt', 'job-link'].map((name) => [name, 'a script']),
  ['state', 'a snapshot'],
  ['none/x', 'no such file or folder'],
])('an output may not be %s', (name, cause) => {
  expect(check(name)).toThrow(cause);
});

it.each([['new'], ['report.json'], ['long.txt'], ['state', 'snapshot'], ['disk', 'image'], ['job.txt', 'transcript']])(
  'an output may be %s',
  (name, holds = undefined) => {
    expect(check(name, holds)).not.toThrow();
  },
);

it('two outputs may share a stream, but no file', () => {
  const both = (path) => () => checkOutputs(['--a', '--b'].map((option) => ({ option, path })));
  expect(both(join(scratchFolder(), 'new'))).toThrow('written by --a too');
  expect(both('/dev/null')).not.toThrow();
});

const shell = (line: string, cwd: string, prefix: string[] = []) => {
  const [command, ...words] = [...prefix, 'sh', '-c', `c() { "$0" "${LAUNCHER}" "$@"; }; ${line}`, process.execPath];
  return spawnSync(command, words, { cwd, encoding: 'utf8' });
};

it.each(['/dev/stdout >> log', '/dev/fd/3 3>> log', 'log >> log', '/dev/stdout | cat >> log'])(
  'a log grows with --printer %s',
  (output) => {
    const cwd = scratchFolder({ log: 'before\n', 'b/a.txt': 'printed\n' });
    expect(shell(`c boot --drive B=b -c 'PIP LST:=B:A.TXT' --printer ${output}`, cwd).status).toBe(0);
    expect(filesIn(cwd).log).toMatch(/^before\n.*printed\n/s);
  },
);

const canMount = spawnSync('unshare', ['-rm', 'mount', '--bind', LAUNCHER, LAUNCHER]).status === 0;

it.skipIf(!canMount).each([
  ['', 'true'],
  [' in a read-only folder', 'mount --bind in in && mount -o remount,ro,bind in'],
])('saves an image that is a bind mount%s', (_, prepare) => {
  const cwd = scratchFolder({ 'w.d64': dataDisk(), 'in/w.d64': '' });
  const line = `${prepare} && mount --bind w.d64 in/w.d64 && c boot --drive B=in/w.d64 -c 'SAVE 1 B:KEPT'`;
  expect(shell(line, cwd, ['unshare', '-rm'])).toMatchObject({ status: 0, stderr: '' });
  expect([readFileSync(join(cwd, 'w.d64')).includes('KEPT'), Object.keys(filesIn(cwd))]).toEqual([
    true,
    ['in/w.d64', 'w.d64'],
  ]);
});
