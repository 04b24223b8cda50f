import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { LAUNCHER } from '../support/cli.ts';
import { projectPath } from '../support/material.ts';
import { scratchFolder } from '../support/scratch.ts';

const blocks = (language: string, page = 'debugging') =>
  [
    ...readFileSync(projectPath(`docs/${page}.md`), 'utf8').matchAll(
      new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'),
    ),
  ].map(([, text]) => text);
const examplesIn = (page: string) => blocks('console', page).flatMap((block) => block.split(/^\$ /m).slice(1));
const examples = examplesIn('debugging');

function perform(example: string, cwd: string) {
  const [command, ...shown] = example.split('\n');
  const input = shown.flatMap((line) => /^\(\S+\) (.*)/.exec(line)?.[1] ?? []).join('\n');
  const script = `c64cpm() { "$NODE" "$LAUNCHER" "$@"; }; ${command}`;
  const { stdout } = spawnSync('sh', ['-c', script], {
    cwd,
    input,
    encoding: 'utf8',
    env: { ...process.env, NODE: process.execPath, LAUNCHER },
  });
  return { printed: stdout.trimEnd(), shown: shown.join('\n').trimEnd() };
}

it('the commands of docs/debugging.md print what it shows', () => {
  const cwd = scratchFolder({ 'stars.asm': blocks('asm')[0] });
  expect(examples).toHaveLength(4);
  for (const { printed, shown } of examples.map((example) => perform(example, cwd))) expect(printed).toBe(shown);
});

it('and its cure works', () => {
  const cwd = scratchFolder({ 'stars.asm': blocks('asm')[0].replace('jp ', 'jnz') });
  expect(examples.slice(0, 2).map((example) => perform(example, cwd).printed)).toEqual(['', '*****']);
});

it('the commands of docs/coverage.md print what it shows', () => {
  const cwd = scratchFolder();
  cpSync(projectPath('docs/example'), cwd, { recursive: true });
  const outcomes = examplesIn('coverage').map((example) => perform(example, cwd));
  expect(outcomes.map(({ printed }) => printed)).toEqual([outcomes[0].shown, outcomes[1].shown]);
});
