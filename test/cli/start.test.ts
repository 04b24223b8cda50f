import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import { giveHeadStart } from '../../src/cli/start/head-start.ts';
import { D64 } from '../../src/disk/d64.ts';
import { systemDiskBytes } from '../../src/host/firmware.ts';
import { newSession } from '../../src/library/equipment.ts';
import { cli } from '../support/cli.ts';
import { projectPath } from '../support/material.ts';
import { scratchFolder } from '../support/scratch.ts';

const PROBE = `const fs = require('node:fs');
const [files, { readFileSync }] = [[], fs];
fs.readFileSync = (path, options) => (files.push(String(path)), readFileSync(path, options));
const before = process.moduleLoadList.length;
process.on('exit', () => fs.writeFileSync(__filename + '.json', JSON.stringify([files, process.moduleLoadList.slice(before)])));`;

/** Only an option, another command or a long run may load these. */
const FEATURES = [
  /^src\/(archive|tui)\//,
  /^src\/debug\/(?!trace-kinds)/,
  /^src\/cli\/(dap|debug|disk|test|unpack)/,
  /^src\/library\/(attachments\/|cpm|snapshot)/,
  /^src\/host\/(archive|audio|png|serial|snapshot)/,
  /^src\/session\/state\//,
  /^src\/cpu\/.*generator\//,
  /^src\/cpu\/(wasm|value|z80\/translator\/(?!tuning))/,
  /node_modules\/(?!commander\/)/,
];

/** Under other flags V8 refuses what the build has cached, as another version of Node does. */
const OTHER_NODE = '--max-old-space-size=999';

it.each([
  [['run', 'stat'], ''],
  [['boot', '-c', 'DIR'], ''],
])('loads no feature and no large part of Node for %j', (words, input) => {
  const cwd = scratchFolder();
  const probe = join(scratchFolder(), 'probe.cjs');
  writeFileSync(probe, PROBE);
  expect(cli(words, { cwd, input, node: ['--require', probe] }).status).toBe(0);
  const [files, builtIns]: string[][] = JSON.parse(readFileSync(`${probe}.json`, 'utf8'));
  const sourcesOfParts = JSON.parse(readFileSync(projectPath('dist/cli/sources.json'), 'utf8'));
  const sources: string[] = files.flatMap((path) => sourcesOfParts[basename(path)] ?? path);
  expect(sources).toContain('src/session/session.ts');
  expect(sources.filter((path) => FEATURES.some((feature) => feature.test(path)))).toEqual([]);
  expect(builtIns.filter((name) => /^NativeModule (child_process|crypto|net|stream|v8|zlib)$/.test(name))).toEqual([]);
});

it("fills the user's cache under another Node, then only reads it, and mends it after damage", () => {
  const folder = scratchFolder();
  const run = (cache = folder) => cli(['boot', '-c', 'DIR'], { node: [OTHER_NODE], env: { C64CPM_CACHE: cache } });
  const entries = () => readdirSync(folder).map((name) => readFileSync(join(folder, name), 'base64'));
  const expected = run('off');
  expect(expected.stdout).toContain('HELLO');

  expect(run()).toEqual(expected);
  const filled = entries();
  expect(filled.length).toBeGreaterThan(0);
  expect(run()).toEqual(expected);
  expect(entries()).toEqual(filled);

  for (const name of readdirSync(folder)) {
    const bytes = readFileSync(join(folder, name));
    writeFileSync(join(folder, name), bytes.fill(0xcc, 100, bytes.length >> 2));
  }
  const damaged = entries();
  expect(run()).toEqual(expected);
  expect(entries().filter((entry) => damaged.includes(entry))).toEqual([]);
});

it.each([
  ['system.d64', 'c64cpm boot system.d64'],
  ['PROG.COM', 'c64cpm run PROG.COM'],
  ['build.sub', 'c64cpm boot --script build.sub'],
  ['games.lbr', 'c64cpm unpack games.lbr'],
])('says which command %s needs', (word, advice) => {
  expect(cli([word])).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(advice) });
});

it.each([
  [48, {}],
  [48, { A: '.' }],
  [52, { B: '.' }],
  [60, { A: '.' }],
])('begins a system of %iK on %j from a state that ends as the cold boot does', (memory, named) => {
  const folder = scratchFolder({ 'note.txt': 'x' });
  const drives = Object.fromEntries(Object.keys(named).map((letter) => [letter, folder]));
  const [cold, warm] = [false, true].map((isWarm) => {
    const session = newSession({ memory, drives });
    const output: number[] = [];
    session.output.listen((bytes, source) => source === 'loader' || output.push(...bytes));
    if (isWarm) expect(giveHeadStart(session, { memory, drives }, projectPath('dist/cli'))).toBe(true);
    session.advance(10_000_000);
    const state = session.saveState();
    session.close();
    return JSON.stringify([output, state]);
  });
  expect(warm).toBe(cold);
});

it('boots from cold if an option could show it, or if one byte of the system differs', () => {
  const patched = new D64(systemDiskBytes());
  patched.writeSector(2, 0, patched.readSector(2, 0).with(9, ~patched.readSector(2, 0)[9]));
  const cases = [{ trace: ['disk'] }, { output: 'raw' }, { video: 'pal' }, { drives: { A: patched.bytes } }];
  const given = cases.map((each) => giveHeadStart(newSession(each), each, projectPath('dist/cli')));
  expect(given).toEqual([false, false, false, false]);
});
