import { expect, it } from 'vitest';
import { cli, filesIn } from '../support/cli.ts';
import { dataDisk, program, systemDisk } from '../support/guest.ts';
import { hasMaterial } from '../support/material.ts';
import { PROGRAMS, peeker } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';

/** Prints the page of the BDOS entry as a character, less 80h. */
const TOP = program(' ld a,(7)\n sub $80\n ld e,a\n ld c,2\n jp 5');
const FILES = {
  ...PROGRAMS,
  'top.com': TOP,
  'big.com': Buffer.concat([TOP, Buffer.alloc(45_000)]),
  'hi.hex': ':070100001E480E02C30500BA\r\n:0000000000\r\n\x1a',
  'bad.hex': ':070100001E480E02C30500BB\n',
  'prog.c': 'main() {}\n',
  'work.d64': dataDisk(PROGRAMS),
  'own.d64': systemDisk('bundled'),
  'tools/peek.com': peeker('OVERLAY OVR'),
  'tools/overlay.ovr': 'T',
  'lib/peek2.com': peeker('OVERLAY OVR'),
};
const runIn = (words, options = {}) => {
  const cwd = scratchFolder(FILES);
  return { ...cli(['run', ...words], { cwd, ...options }), files: () => filesIn(cwd) };
};

it.each([
  [['hi.hex'], 'H'],
  [['--drive', 'B=work.d64', 'b:work'], '.'],
  [['tools/peek'], 'T'],
  [['--path', 'lib', '--path', 'tools', 'peek2'], 'T'],
  [['--fail-on', 'x', '--fail-on', '/^!/', 'work'], '.'],
  [['top'], ','],
  [['--memory', '60', 'top'], '\\'],
  [['big'], '\\'],
  [['--terminal', 'vt52', '--output', 'screen', 'work', 'x'], expect.stringMatching(/\nA>WORK X\n\.\nA>\n$/)],
  [['--output', 'screen', 'work', 'x'], expect.stringMatching(/\nA>WORK X\n\.\nA>\n$/)],
])('run %j', (words, stdout) => {
  expect(runIn(words)).toMatchObject({ status: 0, stdout, stderr: '' });
});

it.each([
  [['bad.hex'], 2, "line 1: the record's checksum is wrong"],
  [['prog.c'], 2, 'compile it first'],
  [['work.d64'], 2, 'c64cpm boot work.d64'],
  [['--drive', 'B=work.d64', 'B:NONE'], 2, 'no NONE.COM in drive B'],
  [['--memory', '60', '--drive', 'A=own.d64', 'work'], 2, 'a system disk of its own'],
  [['--memory', '48', 'big'], 3, 'BAD LOAD'],
  [['--fail-on', '/^\\.$/', 'work'], 3, 'the program printed /^\\.$/'],
  [['--printer', 'prog.c', 'pip', 'all=*.c'], 2, 'would replace prog.c, which CP/M reads'],
  [['--report', 'prog.c', 'pip', 'all=*.c'], 2, 'would replace prog.c, which CP/M reads'],
  [['--path', 'nowhere', 'work'], 2, 'is no folder'],
  [['--report', 'top.com', 'top'], 2, 'would replace'],
  [['--printer', 'prog.c', 'work', 'prog'], 2, 'would replace'],
])('run %j ends with status %i', (words, status, message) => {
  const { files, ...result } = runIn(words);
  expect(result).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect([result.stderr.includes('D:P'), files()['prog.c']]).toEqual([false, FILES['prog.c']]);
});

it('takes its memory from C64CPM_MEMORY, which boot ignores', () => {
  const env = { C64CPM_MEMORY: '60' };
  expect([runIn(['top'], { env }).stdout, cli(['boot'], { env }).stdout]).toEqual([
    '\\',
    expect.stringContaining('48K'),
  ]);
});

it.each([
  [['pip', 'x.txt=con:'], '', 'one\ntwo\n'],
  [['pip', 'x.txt=rdr:'], '', 'one\ntwo\n'],
  [['line'], '[one]', undefined],
])('run --filter %j reads stdin without an echo', (words, stdout, file) => {
  const { files, ...result } = runIn(['--filter', ...words], { input: 'one\ntwo\n' });
  expect([result.status, result.stdout.trim(), files()['x.txt']]).toEqual([0, stdout, file]);
});

it.skipIf(!hasMaterial)("says what to do with Commodore's disk as drive A", () => {
  const cwd = scratchFolder({ 'system.d64': systemDisk('commodore') });
  expect(cli(['run', '--drive', 'A=system.d64', 'STAT'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("c64cpm boot system.d64 -c 'STAT'"),
  });
});

it.each([
  [['--printer', 'work.d64', '-c', 'DIR']],
  [['own.d64', '--report', 'own.d64']],
  [['--script', 'job.txt', '--report', 'job.txt']],
  [['--script', 'wrong.txt', '--report', 'wrong.txt']],
  [['--drive', 'B=.', '--printer', 'prog.c', '--report', 'r.json', '-c', 'PIP LST:=B:PROG.C']],
  [['-c', ';@expect-file HELLO.ASM job.txt', '-c', ';@screenshot job.txt']],
  [['--report', 'game.zip', '-c', 'DIR']],
  [['--audio', 'work.d64', '-c', 'DIR']],
  [['--serial-in', 'job.txt', '--serial-out', 'job.txt', '-c', 'DIR']],
])('boot %j writes nothing', (words) => {
  const cwd = scratchFolder({ ...FILES, 'game.zip': 'PK\x03\x04', 'job.txt': 'DIR\n', 'wrong.txt': '$1\n' });
  const before = filesIn(cwd);
  expect([cli(['boot', ...words], { cwd }), filesIn(cwd)]).toMatchObject([
    { status: 2, stderr: expect.stringContaining('would replace') },
    before,
  ]);
  expect(Object.keys(filesIn(cwd))).toEqual(Object.keys(before));
});
