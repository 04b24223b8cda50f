import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cli } from '../support/cli.ts';
import { projectPath } from '../support/material.ts';
import { scratchFolder } from '../support/scratch.ts';

/** A copy of a folder of fixtures/debug. */
export function fixture(name: string) {
  const folder = scratchFolder();
  cpSync(projectPath(`fixtures/debug/${name}`), folder, { recursive: true });
  return folder;
}

export function assemble(cwd: string, name: string) {
  for (const tool of ['asm', 'load']) cli(['run', tool, name], { cwd });
  return cwd;
}

/** Builds sum.com, which prints 6. */
export function compiled() {
  const cwd = fixture('sdcc');
  const steps = [
    'sdasz80 -o -y crt0.rel crt0.s',
    'sdcc -mz80 --debug -c sum.c',
    'sdcc -mz80 --debug --no-std-crt0 --code-loc 0x100 --data-loc 0 -o sum.ihx crt0.rel sum.rel',
    'makebin -p -o 256 sum.ihx sum.com',
  ];
  for (const [tool, ...words] of steps.map((step) => step.split(' '))) execFileSync(tool, words, { cwd });
  return cwd;
}

let counterFiles: Record<string, Uint8Array> | undefined;

/** A folder with count.com, which reads a digit and prints it again. */
export function counter() {
  if (!counterFiles) {
    const cwd = assemble(fixture('asm'), 'count');
    counterFiles = Object.fromEntries(
      ['count.asm', 'count.prn', 'count.com'].map((name) => [name, readFileSync(join(cwd, name))]),
    );
  }
  return scratchFolder(counterFiles);
}
