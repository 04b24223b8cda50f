import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, it } from 'vitest';
import { projectPath } from '../support/material.ts';
import { scratchFolder } from '../support/scratch.ts';

const PROGRAM = `import { boot } from 'c64cpm';
async function main() {
  const first = await boot({ drives: { B: '.' } });
  const state = await first.saveState();
  await first.close();
  const cpm = await boot({ state, drives: { B: '.' } });
  console.log(await cpm.command('DIR'), await cpm.command('TYPE B:NOTE.TXT'));
  console.log(String.fromCharCode(...(await cpm.screenshot()).subarray(1, 4)));
  await cpm.close();
}
main();`;

it.each([
  ['esm', 'moved.mjs'],
  ['cjs', 'moved.cjs'],
] as const)('works when bundled as %s into one file, away from the package', (format, name) => {
  const cwd = scratchFolder();
  const stdin = { contents: PROGRAM, resolveDir: projectPath('') };
  const outfile = join(cwd, name);
  const { warnings } = buildSync({ stdin, outfile, format, bundle: true, platform: 'node' });
  writeFileSync(join(cwd, 'note.txt'), 'déjà vu\n');
  const output = execFileSync(process.execPath, [outfile], { cwd, encoding: 'utf8' });
  expect(warnings).toEqual([]);
  expect(output).toMatch(/HELLO +ASM[\s\S]*deja vu[\s\S]*PNG/);
});
