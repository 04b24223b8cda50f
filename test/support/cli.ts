import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { projectPath } from './material.ts';

export const LAUNCHER = projectPath('bin/c64cpm.cjs');
const PLAIN = { ...process.env, FORCE_COLOR: undefined, NO_COLOR: undefined };

/** The built command, to its end. */
export function cli(words: string[], { cwd = undefined, input = '' as string | Uint8Array, env = {}, node = [] } = {}) {
  const options = {
    cwd,
    input,
    env: { ...PLAIN, ...env },
    encoding: 'utf8',
    timeout: 100_000,
    maxBuffer: 1 << 26,
  } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [...node, LAUNCHER, ...words], options);
  return { status, stdout, stderr };
}

/** The same, left running with its stdin open. */
export function startCli(words: string[], cwd?: string) {
  const child = spawn(process.execPath, [LAUNCHER, ...words], { cwd, env: PLAIN });
  const seen = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].on('data', (chunk) => {
      seen[name] += chunk;
    });
  }
  child.stdin.on('error', () => {});
  onTestFinished(() => void child.kill('SIGKILL'));
  const ended = once(child, 'close').then(([status]) => ({ status, ...seen }));
  return { child, seen, ended };
}

export const PATIENCE = { timeout: 30_000, interval: 20 };

/** A folder's files and their text, subfolders included. */
export function filesIn(folder: string) {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  return Object.fromEntries(names.sort().map((name) => [name, readFileSync(join(folder, name), 'latin1')]));
}
