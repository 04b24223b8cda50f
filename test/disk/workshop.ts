import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { onTestFinished, vi } from 'vitest';
import { defineDiskCommand } from '../../src/cli/disk.ts';
import { defineUnpackCommand } from '../../src/cli/unpack.ts';
import { InputError } from '../../src/common/errors.ts';
import { RunError } from '../../src/common/run-error.ts';
import { scratchFolder } from '../support/scratch.ts';

const seen = vi.hoisted(() => ({ stdout: '', stderr: '' }));
vi.mock('../../src/cli/stdio.ts', async (original) => ({
  ...(await original<object>()),
  print: (content) => {
    seen.stdout += typeof content === 'string' ? content : Buffer.from(content).toString('latin1');
  },
  say: (message) => {
    seen.stderr += `${message}\n`;
  },
  isTerminal: () => false,
}));

/** A `disk` or `unpack` command, without the time that a process of its own would take. */
export async function run(line: string) {
  Object.assign(seen, { stdout: '', stderr: '' });
  const program = new Command().exitOverride();
  defineDiskCommand(program);
  defineUnpackCommand(program);
  try {
    await program.parseAsync(line.split(' '), { from: 'user' });
    return { status: 0, ...seen };
  } catch (error) {
    if (!(error instanceof InputError || error instanceof RunError)) throw error;
    const status = error instanceof RunError ? error.status : 2;
    return { status, stdout: seen.stdout, stderr: `${seen.stderr}${error.message}\n` };
  }
}

/** Makes a fresh folder with these files the current one, until the test ends. */
export function workIn(files: Record<string, string | Uint8Array> = {}) {
  const before = process.cwd();
  process.chdir(scratchFolder(files));
  onTestFinished(() => process.chdir(before));
}

export const bytesOf = (path: string) => new Uint8Array(readFileSync(path));

export const namesOn = async (line: string) =>
  JSON.parse((await run(`disk ls ${line} --json`)).stdout).map(({ name }) => name);
