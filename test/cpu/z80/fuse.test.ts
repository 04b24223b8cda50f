import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { SharedRam } from '../../../src/cpu/shared-ram.ts';
import { Z80 } from '../../../src/cpu/z80/z80.ts';
import { projectPath } from '../../support/material.ts';

const REGISTERS = 'af bc de hl afAlt bcAlt deAlt hlAlt ix iy sp pc memptr i r iff1 iff2 interruptMode halted'.split(
  ' ',
);

/** Where these cases and the newer single-instruction set disagree. docs/machine.md gives the reasons. */
const EXCEPTIONS = {
  '37_1': 'af',
  '3f': 'af',
  76: 'pc',
  edb2_1: 'af memptr',
  edb3_1: 'af memptr',
  edb9_2: 'af',
  edba_1: 'memptr',
  edbb_1: 'af memptr',
};

const numbers = (line: string) => line.match(/\S+/g).map((word) => Number.parseInt(word, 16));

/** Only the package's data is used, as its code does not load under Node. Indented lines are bus events. */
function readStates(name: string) {
  const text = readFileSync(projectPath(`node_modules/z80-test/z80-tests/${name}`), 'utf8');
  const blocks = text.trim().split(/\n\n+/);
  return blocks.map((block) => {
    const [title, words, bytes, ...memory] = block.split('\n').filter((line) => !/^\s|^-1/.test(line));
    const values = numbers(`${words} ${bytes}`);
    const registers = Object.fromEntries(REGISTERS.map((register, index) => [register, values[index]]));
    const ram = memory
      .map(numbers)
      .flatMap(([start, ...data]) => data.slice(0, -1).map((byte, offset) => [start + offset, byte]));
    return { title, registers, ram, tStates: Number(bytes.split(' ').at(-1)) };
  });
}

it("passes Fuse's cases", () => {
  const ram = new SharedRam();
  const z80 = new Z80(ram, { read: () => 0, write() {}, input: (port) => port >> 8, output() {}, reachedWatch() {} });
  const finals = readStates('tests.expected');
  const faults = readStates('tests.in').flatMap((initial, index) => {
    const final = finals[index];
    ram.bytes.fill(0);
    Object.assign(z80, { ...initial.registers, halted: false, q: 0, tStates: 0 });
    for (const [address, byte] of initial.ram) ram.write(address, byte);
    z80.run(initial.tStates);
    const wrong = REGISTERS.filter((name) => Number(z80[name]) !== final.registers[name]);
    if (z80.tStates !== final.tStates) wrong.push('tStates');
    if (final.ram.some(([address, byte]) => ram.bytes[address] !== byte)) wrong.push('ram');
    return wrong.length > 0 ? [[initial.title, wrong.join(' ')]] : [];
  });
  expect(finals).toHaveLength(1356);
  expect(Object.fromEntries(faults)).toEqual(EXCEPTIONS);
});
