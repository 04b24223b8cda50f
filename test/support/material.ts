import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Where `npm run material` puts the outside disks, programs and ROMs. */
export const materialFolder = resolve(
  process.env.C64CPM_MATERIAL || fileURLToPath(new URL('../../.material', import.meta.url)),
);

/** Whether the outside disks, programs and ROMs are present. Use with `describe.skipIf`. */
export const hasMaterial = existsSync(join(materialFolder, 'disks'));

export const material = (name: string) => join(materialFolder, name);

export const projectPath = (name: string) => fileURLToPath(new URL(`../../${name}`, import.meta.url));

/** Whether a program is on the PATH. */
export const hasProgram = (name: string) => spawnSync('sh', ['-c', 'command -v "$0"', name]).status === 0;

/** The single-instruction cases of `z80` or `6502`, in the folder that C64CPM_VECTORS names. */
export const vectors = (name: string) => join(process.env.C64CPM_VECTORS || material('vectors'), `${name}.jsonl.gz`);
