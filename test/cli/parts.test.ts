import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import { cli } from '../support/cli.ts';
import { projectPath } from '../support/material.ts';
import { PROGRAMS } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';

const PROBE = `const fs = require('node:fs');
const { readFileSync } = fs;
fs.readFileSync = (path, options) => (fs.appendFileSync(__filename + '.log', path + '\\n'), readFileSync(path, options));`;

/** What needs a terminal or never ends. Other tests run these through the built command. */
const RUN_ELSEWHERE = {
  'src/tui/terminal.ts': 'test/tui/programs.test.ts',
  'src/cli/run/keyboard.ts': 'test/tui/programs.test.ts',
  'src/cli/test/watch.ts': 'test/cli/test.test.ts',
  'src/host/rescue.ts': 'test/tui/endings.test.ts',
  'src/debug/adapter/adapter.ts': 'test/debug/adapter.test.ts',
};

const RUNS = [
  [0, 'disk new c128.d71'],
  [0, 'boot --drive B=c128.d71 --drive C=. --save-state state --audio a.wav --script shots.sub'],
  [0, 'boot --load-state state --trace bdos --debug-cart --serial exec:true -c ;@quit'],
  [0, 'boot --native return.prg -c ;@quit'],
  [0, 'run asm source'],
  [0, 'run --symbols source.prn --coverage html/ source.hex'],
  [124, 'run --max-tstates 4e8 spin'],
  [1, 'test failing.sub --symbols source.prn --coverage lcov.info --junit junit.xml'],
  [2, 'unpack source.asm'],
] as const;

it('runs every part that the built command loads late', () => {
  const cwd = scratchFolder({
    ...PROGRAMS,
    'source.asm': '\torg 100h\n\tret\t; é\n',
    'return.prg': Uint8Array.of(0x00, 0xc0, 0x60),
    'shots.sub': 'TYPE C:SOURCE.ASM\n;@screenshot shot.png\n',
    'failing.sub': 'DIR\n',
    'failing.out': 'other\n',
  });
  const probe = join(scratchFolder(), 'probe.cjs');
  writeFileSync(probe, PROBE);
  for (const [status, line] of RUNS) {
    const result = cli(line.split(' '), { cwd, node: ['--require', probe] });
    expect([line, result.status, /^\s+at /m.test(result.stderr) && result.stderr]).toEqual([line, status, false]);
  }
  const loaded = readFileSync(`${probe}.log`, 'utf8')
    .split('\n')
    .map((path) => basename(path));
  const parts: [string, string[]][] = Object.entries(
    JSON.parse(readFileSync(projectPath('dist/cli/sources.json'), 'utf8')),
  );
  const untried = parts.filter(
    ([name, sources]) => !loaded.includes(name) && !sources.some((path) => path in RUN_ELSEWHERE),
  );
  expect(untried).toEqual([]);
});
