import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readSymbolFile } from '../../src/monitor/symbol-file.ts';
import { hasProgram } from '../support/material.ts';
import { scratchFolder } from '../support/scratch.ts';
import { SOURCE } from './guest.ts';

const valuesIn = (path: string) =>
  Object.fromEntries(readSymbolFile(path).map(({ name, value }) => [name.toLowerCase(), value]));

it.each([
  ['mac.sym', '0100 START\t0103 LOOP\r\n\x1a0200 JUNK'],
  ['asm.prn', '                START:\r\n 0100 210000    \tLXI\tH,0\r\n 0103 C30301    LOOP:\tJMP\tLOOP\r\n'],
  ['m80.prn', "  0100'   21 0000               start:\tld hl,0\n  0103'   C3 0103'              loop:\tjp loop\n"],
  ['z88dk.map', '\ufeffstart = $0100 ; addr, local, , p, , p.asm:2\nloop = $0103 ; addr, public, , p, , p.asm:3'],
])('reads %s', (name, text) => {
  expect(valuesIn(join(scratchFolder({ [name]: text }), name))).toEqual({ start: 0x100, loop: 0x103 });
});

it.skipIf(!hasProgram('pasmo'))('reads what pasmo writes', () => {
  const cwd = scratchFolder({ 'p.asm': ` org 100h${SOURCE}\n` });
  execFileSync('pasmo', ['p.asm', 'p.com', 'p.sym'], { cwd });
  expect(valuesIn(join(cwd, 'p.sym'))).toEqual({ outer: 0x10e, again: 0x110, inner: 0x116, total: 0x11b });
});

it('refuses a file that has none', () => {
  expect(() => valuesIn(join(scratchFolder({ 'a.txt': 'some words' }), 'a.txt'))).toThrow('has no symbols');
});
