import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const materialFolder = process.env.C64CPM_MATERIAL ?? '';

/** Whether the outside disks, programs and ROMs are present. Use with `describe.skipIf`. */
export const hasMaterial = materialFolder !== '' && existsSync(materialFolder);

export const material = (name: string) => join(materialFolder, name);

export const projectPath = (name: string) => fileURLToPath(new URL(`../../${name}`, import.meta.url));

/** Whether a program is on the PATH. */
export const hasProgram = (name: string) => spawnSync('sh', ['-c', 'command -v "$0"', name]).status === 0;
