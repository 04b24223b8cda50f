import { readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { cli } from '../support/cli.ts';
import { systemDisk } from '../support/guest.ts';
import { material, projectPath } from '../support/material.ts';
import { scratchFolder } from '../support/scratch.ts';
import { TOOLCHAINS } from './toolchains.ts';

const RECORD_BYTES = 128;

function filesOf(folder: string) {
  const entries = readdirSync(folder, { withFileTypes: true });
  const names = entries.filter((entry) => entry.isFile() && !/\.pdf$/i.test(entry.name)).map(({ name }) => name);
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name))]));
}

function padSources(files: Record<string, Buffer>) {
  for (const [name, bytes] of Object.entries(files)) {
    if (name.endsWith('.cow'))
      files[name] = Buffer.concat([bytes, Buffer.alloc(RECORD_BYTES - (bytes.length % RECORD_BYTES))]);
  }
}

/** Builds and runs a toolchain's program with the built command, in a copy of its folder. PIP is on drive C. */
export function buildAndRun(name: string, memory: number) {
  const { source, as, before = '', replace = ['', ''], script, drives = ['.'], onB } = TOOLCHAINS[name];
  const folders = drives.map((subfolder) => filesOf(material(join('compilers', name, subfolder))));
  const [A] = folders;
  if (source) {
    const text = readFileSync(projectPath(`fixtures/software/${source}`), 'utf8');
    A[as ?? `SUM${extname(source).toUpperCase()}`] = Buffer.from(before + text.replace(...replace));
  }
  if (onB) folders.push(Object.fromEntries(onB.map((file) => [file, A[file]])));
  if (TOOLCHAINS[name].padsWithZeros) folders.forEach(padSources);
  const utilities = join(scratchFolder({ 'system.d64': systemDisk('bundled') }), 'system.d64');
  return cli([
    ...['boot', '--memory', String(memory), '--max-tstates', '5000000000', '--drive', `C=${utilities}`],
    ...folders.flatMap((files, index) => ['--drive', `${'AB'[index]}=${scratchFolder(files)}`]),
    ...script.flatMap((line) => ['-c', line]),
  ]);
}
