import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { Parser } from 'tap-parser';
import { expect, it, vi } from 'vitest';
import { cli, filesIn, PATIENCE, startCli } from '../support/cli.ts';
import { hasProgram, projectPath } from '../support/material.ts';
import { PROGRAMS } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';

const BOOT = ';@boot --drive B=work\n';
const RUDE_NAME = '::warning <a> "b" # SKIP\x1b[1m,.sub';
const suite = (files: object) =>
  scratchFolder({
    ...Object.fromEntries(Object.entries(PROGRAMS).map(([name, bytes]) => [`work/${name}`, bytes])),
    ...files,
  });
const mixed = () => suite({ 'good.sub': 'DIR\n', [RUDE_NAME]: `${BOOT}B:RUDE\n;@expect manners\n` });

it("passes the project's own scripts", () => {
  expect(cli(['test', 'fixtures', 'docs'], { cwd: projectPath('') })).toMatchObject({ status: 0 });
});

it('writes golden files, matches them in any form, and shows a difference', () => {
  const cwd = suite({ 'a.sub': `${BOOT}B:WORK\nERA B:WORK.COM\n` });
  expect(cli(['test', '--update'], { cwd }).stdout).toContain('1 golden file written');
  const golden = readFileSync(join(cwd, 'a.out'), 'utf8');
  expect(golden).toBe(cli(['boot', '--no-save', '--script', 'a.sub'], { cwd }).stdout);
  writeFileSync(join(cwd, 'a.out'), `\ufeff${golden.replaceAll('\n', '\r\n')}\r\n`);
  expect(cli(['test'], { cwd }).status).toBe(0);
  writeFileSync(join(cwd, 'a.out'), golden.replace('\n.\n', '\n!\n'));
  expect(cli(['test', 'a.sub'], { cwd })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('  | -!\n  | +.\n'),
  });
  expect(cli(['test'], { cwd, env: { FORCE_COLOR: '1' } }).stdout).toContain('\x1b[31m-!');
  expect(cli(['test'], { cwd, env: { FORCE_COLOR: '1', NO_COLOR: '1' } }).stdout).not.toContain('\x1b');
});

it('does not accept the transcript of a failing script', () => {
  const cwd = scratchFolder({ 'a.sub': 'NONSUCH\n' });
  expect([cli(['test', '--update'], { cwd }).status, Object.keys(filesIn(cwd))]).toEqual([1, ['a.sub']]);
});

it('ends with status 2 if there is no script', () => {
  expect(cli(['test'], { cwd: scratchFolder() })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no script'),
  });
});

it('gives the same results for any jobs and shards, whatever hangs or crashes', () => {
  const scripts = {
    '1.sub': `${BOOT}B:SPIN\n`,
    '2.sub': 'DIR\n',
    '3.sub': `${BOOT}B:HALT\n`,
    '4.sub': ';@what\n',
    'deep/5.SUB': 'STAT\n',
  };
  const cwd = suite(scripts);
  const verdicts = (...words: string[]) =>
    cli(['test', '--timeout', '1.5', ...words], { cwd }).stdout.match(/^(pass|FAIL) .*/gm) ?? [];
  const expected = ['FAIL 1.sub', 'pass 2.sub', 'FAIL 3.sub', 'FAIL 4.sub', 'pass deep/5.SUB'];
  expect([verdicts('--jobs', '1'), verdicts('--jobs', '3')]).toEqual([expected, expected]);
  expect(['1/2', '2/2'].flatMap((shard) => verdicts('--shard', shard)).sort()).toEqual(expected.toSorted());
  expect(cli(['test', '--shard', '9/9'], { cwd }).status).toBe(0);
});

it('writes TAP that a parser accepts', () => {
  const { stdout } = cli(['test', '--reporter', 'tap'], { cwd: mixed() });
  const events = Parser.parse(stdout, { strict: true });
  expect(events.find(([kind]) => kind === 'complete')[1]).toMatchObject({
    count: 2,
    pass: 1,
    fail: 1,
    skip: 0,
    failures: [{ diag: { line: 3, status: 1 } }],
  });
  expect(events.filter(([kind]) => kind === 'extra')).toEqual([]);
});

function junitOfMixed() {
  const cwd = mixed();
  cli(['test', '--junit', 'junit.xml'], { cwd });
  return readFileSync(join(cwd, 'junit.xml'), 'utf8');
}

it('writes JUnit that a parser accepts', () => {
  const xml = junitOfMixed();
  expect(XMLValidator.validate(xml)).toBe(true);
  const { testsuite } = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: '' }).parse(xml).testsuites;
  expect(testsuite).toMatchObject({
    tests: '2',
    failures: '1',
    testcase: [{ failure: { '#text': expect.stringContaining('<&> ]]>') } }, { name: 'good.sub' }],
  });
});

it.skipIf(!hasProgram('xmllint'))('writes JUnit that xmllint accepts', () => {
  expect(spawnSync('xmllint', ['--noout', '-'], { input: junitOfMixed() }).status).toBe(0);
});

it('annotates for GitHub, and lets neither guest nor file name give a command', () => {
  const { stdout } = cli(['test', '--reporter', 'github'], { cwd: mixed() });
  const commands = stdout.split('\n').filter((line) => /^\s*::|##\[/.test(line));
  expect(commands).toEqual([expect.stringMatching(/^::error file=%3A%3Awarning [^,]*,line=3::the output lacks/)]);
  expect(stdout).not.toContain('\x1b');
});

it('runs again when a file changes', async () => {
  const cwd = scratchFolder({
    'tests/a.sub': ';@boot --drive B=../work\nTYPE B:A.TXT\n;@expect new\n',
    'work/a.txt': 'old\n',
  });
  const { seen } = startCli(['test', '--watch', 'tests'], cwd);
  await vi.waitUntil(() => seen.stderr.includes('waiting'), PATIENCE);
  writeFileSync(join(cwd, 'work/a.txt'), 'new\n');
  await vi.waitUntil(() => seen.stdout.includes('1 passed'), PATIENCE);
  expect(seen.stdout).toMatch(/^FAIL .*\npass /s);
});
