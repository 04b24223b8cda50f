import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { htmlFiles } from '../../src/debug/coverage/html.ts';
import { cli, filesIn } from '../support/cli.ts';
import { hasProgram } from '../support/material.ts';
import { scratchFolder } from '../support/scratch.ts';
import { assemble, compiled, counter, fixture } from './programs.ts';

const read = (cwd: string, name: string) => readFileSync(join(cwd, name), 'utf8');
const records = (lcov: string, kind: string) => lcov.match(new RegExp(`(?<=^${kind}:).*`, 'gm'))?.join(' ');

function withScripts(cwd: string, scripts: Record<string, string>) {
  mkdirSync(join(cwd, 'tests'));
  for (const [name, lines] of Object.entries(scripts))
    writeFileSync(join(cwd, 'tests', name), `;@boot --drive B=..${lines}\n`);
  return cwd;
}

it.each([
  ['48', []],
  ['60', ['--no-expose-wasm']],
])('counts lines, functions and both ways of branches in %sK %s, and changes no count', (memory, node) => {
  const cwd = counter();
  const run = (...options: string[]) => [
    cli(['run', '--memory', memory, '--report', '.report', ...options, 'count'], { cwd, input: '3', node }).stdout,
    read(cwd, '.report'),
  ];
  expect(run('--coverage', '.lcov')).toEqual(run());
  expect(['SF', 'FNDA', 'BRDA', 'DA'].map((kind) => records(read(cwd, '.lcov'), kind))).toEqual([
    'count.asm',
    '1,start 3,bump',
    '8,0,0,0 8,0,1,1 12,0,0,2 12,0,1,1 17,0,0,- 17,0,1,-',
    '5,1 6,1 7,1 8,1 9,1 10,3 11,3 12,3 13,1 14,1 15,1 16,1 17,0 18,0 21,3 22,3 23,3',
  ]);
});

it('counts only the program that the symbols describe, whatever its name', () => {
  const cwd = counter();
  writeFileSync(join(cwd, 'twin.asm'), read(cwd, 'count.asm').replace("db\t'0'", "db\t'1'"));
  cpSync(join(assemble(cwd, 'twin'), 'count.com'), join(cwd, 'copy.com'));
  const input = 'STAT\nB:TWIN\n;@keys 5\nB:COPY\n;@keys 2\nB:TWIN\n;@keys 5\nDUMP B:COPY.COM\n';
  cli(['boot', '--drive', 'B=.', '--symbols', 'count.prn', '--coverage', 'new/lcov'], { cwd, input });
  expect(records(read(cwd, 'new/lcov'), 'FNDA')).toBe('1,start 2,bump');
});

it('counts a program that DDT has loaded, and agrees with a trace', () => {
  const cwd = counter();
  const options = ['--symbols', 'count.prn', '--coverage', 'lcov'];
  cli(['boot', '--drive', 'B=.', ...options], { cwd, input: 'DDT B:COUNT.COM\nG100\n;@quit\n' });
  expect(records(read(cwd, 'lcov'), 'FNDA')).toBe('1,start 0,bump');
  const { stderr } = cli(['run', '--trace', 'cpu', ...options, 'count'], { cwd, input: '7' });
  const counts = records(read(cwd, 'lcov'), 'DA')
    ?.split(' ')
    .map((each) => Number(each.split(',')[1]));
  expect(counts?.reduce((a, b) => a + b)).toBe(stderr.match(/ 01\w\wh /g)?.length);
});

it('warns if that program never ran, and refuses symbols without lines', () => {
  const cwd = fixture('mac');
  const boot = (symbols: string) => cli(['boot', '-c', 'STAT', '--symbols', symbols, '--coverage', 'lcov'], { cwd });
  expect(boot('j.sym')).toMatchObject({ status: 2, stderr: expect.stringContaining('needs source lines') });
  expect(boot('j.prn')).toMatchObject({ status: 0, stderr: expect.stringContaining('that j.prn describes') });
  expect(records(read(cwd, 'lcov'), 'LH')).toBe('0');
});

describe('test', () => {
  const scripts = { 'one.sub': '\nB:COUNT\n;@keys 1', 'zero.sub': '\nB:COUNT\n;@keys 0', 'other.sub': '\nSTAT' };

  it('merges scripts and workers, and holds them to a minimum', () => {
    const cwd = withScripts(counter(), scripts);
    const test = (...options: string[]) => cli(['test', '--symbols', 'count.prn', ...options], { cwd });
    const passed = test('--jobs', '3', '--coverage', 'a', '--coverage', 'html/', '--coverage-min', '94');
    expect([passed.status, passed.stderr]).toEqual([0, '']);
    expect(passed.stdout).toMatch(
      /count.asm +16\/17 +94.1% +2\/2 100.0% +4\/6 +66.6%\n {2}not run: 18\n {2}never taken: 12\n {2}always taken: 17\n/,
    );
    expect(existsSync(join(cwd, 'html/count.asm.html'))).toBe(true);
    const failed = test('--jobs', '1', '--coverage', 'b', '--coverage-min', '95', '--reporter', 'github');
    expect(failed).toMatchObject({ status: 1, stderr: expect.stringContaining('94.1% of the lines ran') });
    expect(failed.stdout).toContain('\n::warning file=count.asm,line=18,endLine=18::not run');
    expect(read(cwd, 'b')).toBe(read(cwd, 'a'));
  });

  it('replaces no script and nothing that one reads', () => {
    const cwd = withScripts(counter(), { 'a.sub': ' --symbols ../count.prn\n;@expect-file A:X ../../x', 'b.sub': '' });
    writeFileSync(join(cwd, 'tests/a.out'), 'golden');
    const before = filesIn(cwd);
    const refused = [
      '--junit tests/a.sub',
      '--junit tests/a.out',
      '--junit count.com',
      '--coverage count.asm',
      '--coverage x --junit x',
    ];
    for (const words of refused) {
      const outcome = cli(['test', ...words.split(' '), 'tests/b.sub', 'tests'], { cwd });
      expect(outcome).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('would replace') });
    }
    expect(filesIn(cwd)).toEqual(before);
  });
});

it.skipIf(!hasProgram('sdcc') || !hasProgram('lcov'))('lcov reads the coverage of a C program', () => {
  const cwd = compiled();
  cli(['run', '--coverage', 'lcov.info', 'sum'], { cwd });
  expect(records(read(cwd, 'lcov.info'), 'FNDA')).toBe('1,sum 1,put 3,add 0,unused 1,main');
  const summary = execFileSync('sh', ['-c', 'lcov --summary lcov.info --rc lcov_branch_coverage=1 2>&1'], {
    cwd,
    encoding: 'utf8',
  });
  const sum = (kind: string) =>
    records(read(cwd, 'lcov.info'), kind)
      ?.split(' ')
      .reduce((all, each) => all + Number(each), 0);
  for (const [hit, found, noun] of [
    ['LH', 'LF', 'lines'],
    ['FNH', 'FNF', 'functions'],
    ['BRH', 'BRF', 'branches'],
  ])
    expect(summary).toContain(`(${sum(hit)} of ${sum(found)} ${noun})`);
});

it('keeps sources and their names as text in HTML', () => {
  const name = '<img src=x onerror=alert(1)>#.asm';
  const path = join(scratchFolder({ [name]: ' jz x ; <script>&amp; \x01img\x02\n' }), name);
  const file = {
    lines: new Map([[1, 1]]),
    functions: new Map(),
    branches: new Map([[1, [[0, 1] as [number, number]]]]),
  };
  const files = htmlFiles(new Map([[path, file]]));
  const [index, page] = [files.get('index.html'), files.get(`${name}.html`)];
  expect(`${index}${page}`).not.toMatch(/<img/);
  expect(index).toContain(`href="${encodeURIComponent(name)}.html"`);
  expect(page).toMatch(/&lt;script&gt;&amp;amp; \\x01img\\x02.*never taken/);
});
