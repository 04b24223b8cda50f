import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { assembleFile } from '../../roms/assembler/assemble.ts';
import { hasMaterial, material, projectPath } from '../support/material.ts';
import { c64cpm, type Job, newFolder, timed } from './measure.ts';

export interface Workload {
  name: string;
  /** It holds P.COM. */
  folder: string;
  keys: string;
  /** The part of the output that both emulators must agree on. */
  result: RegExp;
}

const fixture = (name: string) => projectPath(`fixtures/bench/${name}`);

function workload(name: string, program: Uint8Array, result: RegExp, keys = ''): Workload {
  const folder = newFolder(name);
  writeFileSync(join(folder, 'P.COM'), program);
  return { name, folder, keys, result };
}

const OWN_ROUNDS = { sieve: 8000, recursion: 3000, indexed: 40000, blocks: 65000 };

export function ownWorkload(name: keyof typeof OWN_ROUNDS, rounds = OWN_ROUNDS[name]) {
  return workload(name, assembleFile(fixture(`${name}.asm`), { ROUNDS: rounds }).bytes, /^\d+\s*$/m);
}

function compilePascal() {
  const cwd = newFolder();
  copyFileSync(fixture('queens.pas'), join(cwd, 'queens.pas'));
  timed({ words: c64cpm('run', material('turbo/TURBO.COM')), cwd, input: 'NOCQCQUEENS\nQ' });
  return readFileSync(join(cwd, 'queens.com'));
}

export function allWorkloads() {
  const own = Object.keys(OWN_ROUNDS).map((name) => ownWorkload(name as keyof typeof OWN_ROUNDS));
  if (!hasMaterial) return own;
  const basic = `${readFileSync(fixture('mandel.bas'), 'latin1')}RUN\n`;
  return [
    ...own,
    workload('MBASIC', readFileSync(material('mbasic/MBASIC.COM')), /^RESULT.*\d/m, basic),
    workload('Turbo Pascal', compilePascal(), /RESULT.*\d/),
    workload('ZEXDOC', readFileSync(material('cpu/ZEXDOC.COM')), /(?:.*OK\s+){67}Tests complete/),
  ];
}

export function onC64cpm({ folder, keys }: Workload, ...options: string[]): Job {
  return { words: c64cpm('run', ...options, 'P.COM'), cwd: folder, input: keys };
}

/** With no MMU, which is SIMH's fastest Z80. */
export function onSimh({ folder, keys }: Workload): Job {
  const { bytes, origin } = assembleFile(fixture('stand-in.asm'));
  const address = origin.toString(16);
  const commands = [
    'set cpu z80',
    'set cpu noaltairrom',
    'set cpu nommu',
    'load P.COM 100',
    `load .stand-in ${address}`,
  ];
  writeFileSync(join(folder, '.stand-in'), Buffer.concat([bytes, Buffer.from(keys.replaceAll('\n', '\r'))]));
  writeFileSync(join(folder, '.simh'), [...commands, `go ${address}`, 'quit', ''].join('\n'));
  return { words: ['altairz80', '-q', '.simh'], cwd: folder };
}
