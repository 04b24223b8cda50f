import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { filesIn } from '../support/cli.ts';
import { hasProgram } from '../support/material.ts';
import { scratchFolder } from '../support/scratch.ts';
import { gather } from './gather.ts';

const sha256 = (text) => createHash('sha256').update(text).digest('hex');

it.skipIf(!hasProgram('git')).each(['clones', 'local directories'])('gets files by checksum from %s', (from) => {
  const host = scratchFolder({ 'owner/name/a.txt': 'first', 'owner/name/kit/b.txt': 'b', 'owner/name/kit/b.pdf': 'c' });
  const cwd = join(host, 'owner/name');
  const git = (...words) =>
    execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@localhost', ...words], { cwd })
      .toString()
      .trim();
  git('init', '-q');
  git('config', 'uploadpack.allowFilter', 'true');
  git('add', '.');
  git('commit', '-qm', 'one');
  writeFileSync(join(cwd, 'a.txt'), 'second');
  git('commit', '-qam', 'two');
  const sources = {
    files: {
      'owner/name': {
        'x/old.txt': { path: 'a.txt', sha256: sha256('first') },
        'x/never.txt': { path: 'a.txt', sha256: sha256('third') },
      },
    },
    folders: { whole: { repository: 'owner/name', commit: git('rev-parse', 'HEAD'), only: ['kit'] } },
  };
  const target = scratchFolder();
  const missing = gather(sources, target, {
    local: from === 'clones' ? [] : [cwd],
    host: pathToFileURL(host),
    say() {},
  });
  expect([missing, filesIn(target)]).toEqual([
    ['x/never.txt (owner/name)'],
    { 'whole/kit/b.txt': 'b', 'x/old.txt': 'first' },
  ]);
  expect(git('status', '--short')).toBe('');
});
