import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasMaterial, material, projectPath } from '../support/material.ts';
import { assemblySource } from './assembly-source.ts';
import { c64cpm, newFolder, timed } from './measure.ts';

export interface Toolchain {
  name: string;
  /** In davidly/cpm_compilers. Without one, the tools are those of our system disk. */
  folder?: string;
  file: string;
  source: string;
  commands: string[];
  /** What the program that is built prints. */
  result?: RegExp;
}

const puzzles = (type: string) => ({
  file: `PUZZLES.${type.toUpperCase()}`,
  source: readFileSync(projectPath(`fixtures/bench/builds/puzzles.${type}`), 'latin1'),
  result: /RESULT +168 +92 +255 +6 +280 +5/,
});

export const PRODUCT = 'PUZZLES.COM';

export const BDS_C: Toolchain = {
  name: 'BDS C',
  folder: 'BDS C v160',
  ...puzzles('c'),
  commands: ['CC PUZZLES.C', 'CLINK PUZZLES'],
};

const TOOLCHAINS: Toolchain[] = [
  BDS_C,
  {
    name: 'M80 and L80',
    folder: 'm80',
    file: 'PUZZLES.MAC',
    source: assemblySource(1000, '\tCSEG'),
    commands: ['M80 =PUZZLES', 'L80 PUZZLES,PUZZLES/N/E'],
  },
  { name: 'CB80', folder: 'Compiler Systems CB80 v1', ...puzzles('bas'), commands: ['CB80 PUZZLES', 'LK80 PUZZLES'] },
  {
    name: 'F80 and L80',
    folder: 'Microsoft fortran v344',
    ...puzzles('for'),
    commands: ['F80 PUZZLES,PUZZLES=PUZZLES', 'L80 PUZZLES,PUZZLES/N/E'],
  },
  {
    name: 'Pascal/MT+',
    folder: 'DR MT+ Pascal v55',
    ...puzzles('pas'),
    commands: ['MTPLUS PUZZLES', 'LINKMT PUZZLES,PASLIB/S'],
  },
  {
    name: 'Our ASM and LOAD',
    file: 'PUZZLES.ASM',
    source: assemblySource(3000, '\tORG\t100H'),
    commands: ['ASM PUZZLES', 'LOAD PUZZLES'],
  },
];

export const hasCompilers = hasMaterial && existsSync(material('compilers'));

export const toolchains = () => TOOLCHAINS.filter(({ folder }) => hasCompilers || !folder);

/** A new folder with the tools and the source, which is in CP/M's form so that any emulator can read it. */
export function workFolder({ name, folder, file, source }: Toolchain) {
  const cwd = newFolder(name);
  if (folder) cpSync(material(`compilers/${folder}`), cwd, { recursive: true });
  else timed({ words: c64cpm('boot', '--drive', 'B=.', '-c', 'PIP B:=ASM.COM', '-c', 'PIP B:=LOAD.COM'), cwd });
  writeFileSync(join(cwd, file), `${source.replaceAll('\n', '\r\n')}\x1a`);
  return cwd;
}
