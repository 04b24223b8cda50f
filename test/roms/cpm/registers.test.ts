import { expect, it } from 'vitest';
import { assembleFile } from '../../../roms/assembler/assemble.ts';
import { dataDisk, runGuest, type System, systemDisk } from '../../support/guest.ts';
import { hasMaterial, projectPath } from '../../support/material.ts';

/** Builds the list for fixtures/probes/registers.asm. */

const FCB = 0x5c;
const BUFFER = 0x7000;
const MARK = 0xa55a;
const word = (value: number) => [value & 0xff, value >> 8];
const store = (address: number, ...bytes: number[]) => ({
  bytes: [...word(1), ...word(bytes.length), ...word(address), ...bytes],
});
const named = (name: string, drive: number) => store(FCB, drive, ...Buffer.from(name.padEnd(11)), ...Array(24).fill(0));
/** `keeps` lists the registers that ours must keep. */
const entry = (name: string, target: number, bc: number, de: number, keeps: string) => ({
  name,
  keeps,
  before: [MARK, bc, de, MARK],
  bytes: [target, bc, de].flatMap(word),
});
const bios = (name: string, number: number, keeps: string, bc = 0xc341, de = 0x3c42) =>
  entry(name, 0x100 + 3 * number, bc, de, keeps);
const bdos = (number: number, de = 0x3c41, keeps = 'DE') => entry(`BDOS ${number}`, 5, 0xc300 | number, de, keeps);
const onFcb = (...numbers: number[]) => numbers.map((number) => bdos(number, FCB));

const STEPS = [
  bios('CONST', 2, 'BCDEHL'),
  ...[1, 2, 3].map(() => bios('CONIN', 3, 'BCDEHL')),
  bios('CONST', 2, 'BCDEHL'),
  ...[0x41, 13, 10, 8, 7].map((code) => bios('CONOUT', 4, 'BCDEHL', 0xc300 | code)),
  bios('LIST', 5, 'BCDEHL'),
  bios('PUNCH', 6, 'BCDEHL'),
  bios('READER', 7, 'BCDEHL'),
  bios('LISTST', 15, 'BCDEHL'),
  bios('SELDSK', 9, 'BCDE', 0xc309),
  bios('SELDSK', 9, 'BC', 0xc301, 0x3c40),
  bios('HOME', 8, 'BCDEHL'),
  bios('SETTRK', 10, 'AFBCDEHL', 20),
  bios('SETSEC', 11, 'FBCDEHL', 3),
  bios('SETDMA', 12, 'AFBCDEHL', BUFFER),
  bios('READ', 13, 'B'),
  bios('WRITE', 14, 'B', 0xc301),
  bios('SETSEC', 11, 'FBCDEHL', 2),
  bios('WRITE', 14, 'B', 0xc302),
  bios('CONIN', 3, 'BCDEHL'),
  bios('SECTRAN', 16, 'AFBCDE', 5, 0),
  ...[1, 2, 3, 4, 5, 6, 7, 11, 12].map((number) => bdos(number)),
  bdos(6, 0x3cff),
  bdos(8, 0x3c00),
  store(BUFFER, 20, 0x24),
  bdos(9, BUFFER + 1, ''),
  bdos(10, BUFFER),
  bdos(13, 0, ''),
  bdos(14, 0x3c01),
  bdos(14, 0x3c01),
  ...[0, 1].flatMap((drive) => [
    named('NONE', drive),
    ...onFcb(15, 16, 17, 18, 19, 23, 30, 35),
    named('NEW', drive),
    ...onFcb(22, 21, 21, 16),
    named('NEW', drive),
    ...onFcb(15, 20, 36, 33, 34, 40, 35, 16, 17, 18, 30),
    store(FCB + 16, 0, ...Buffer.from('NEW        ')),
    ...onFcb(23, 19),
  ]),
  ...[24, 25, 26, 27, 29, 31, 37, 38, 41].map((number) => bdos(number, 0x0080)),
  bdos(28, 0, ''),
  bdos(32, 0x3cff),
  bdos(32, 0x3c00),
];
const CALLS = STEPS.filter((step) => 'name' in step);

/** For each call, the registers that it kept and whether it left Z set. */
async function probe(system: System, memory?: number) {
  const code = assembleFile(projectPath('fixtures/probes/registers.asm')).bytes;
  const files = { 'P.COM': Uint8Array.from([...code, ...STEPS.flatMap((step) => step.bytes), 0, 0]) };
  const drives = { A: memory ? undefined : systemDisk(system), B: dataDisk(files) };
  const { transcript } = await runGuest(['B:P', ';@keys abcde', 'line'], { drives, memory, output: 'raw' });
  const lines = [...transcript.matchAll(/<(\w{16})>/g)].map(([, digits]) => Buffer.from(digits, 'hex'));
  expect(lines).toHaveLength(CALLS.length);
  return lines.map((after, index) => {
    const before = CALLS[index].before.flatMap((value) => word(value).reverse());
    return { kept: [...'AFBCDEHL'].filter((_, at) => after[at] === before[at]), zero: (after[1] & 0x41) === 0x40 };
  });
}

const lost = (wanted: Iterable<string>, kept: string[], index: number) =>
  [...wanted].filter((name) => !kept.includes(name)).map((name) => `${CALLS[index].name} (${index}) loses ${name}`);

it.each([48, 52, 60])('keeps registers in the %iK system, and leaves Z set after the BDOS', async (memory) => {
  const results = await probe('bundled', memory);
  expect(results.flatMap(({ kept }, index) => lost(CALLS[index].keeps, kept, index))).toEqual([]);
  expect(CALLS.filter(({ name }, index) => name.startsWith('BDOS') && !results[index].zero)).toEqual([]);
});

it.skipIf(!hasMaterial)("keeps all of BC, DE and HL that Commodore's system keeps", async () => {
  const [ours, theirs] = [await probe('bundled'), await probe('commodore')];
  // The BDOS returns its result in B and HL, and a byte of a pair that stays may do so by chance.
  const pairs = (kept: string[]) => ['BC', 'DE', 'HL'].filter((pair) => [...pair].every((name) => kept.includes(name)));
  expect(theirs.flatMap(({ kept }, index) => lost(pairs(kept).join(''), ours[index].kept, index))).toEqual([]);
});
