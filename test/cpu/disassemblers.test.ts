import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { assembleText } from '../../roms/assembler/assemble.ts';
import { disassemble6510 } from '../../src/cpu/mos6510/disassembler.ts';
import { disassembleZ80 } from '../../src/cpu/z80/disassembler.ts';
import { hasProgram } from '../support/material.ts';
import { scratchFolder } from '../support/scratch.ts';

const OPCODES = Array.from({ length: 256 }, (_, opcode) => opcode);
const PREFIXES = [[], [0xcb], [0xed], [0xdd], [0xfd], [0xdd, 0xcb, 0x12], [0xfd, 0xcb, 0x12]];
const SLOT = 8;
const ORIGIN = 0x1000;
const Z80_CODES = PREFIXES.flatMap((prefix) => OPCODES.map((opcode) => [...prefix, opcode, 0x12, 0x04]));

/** Each instruction gets a slot of its own, filled up with one-byte no-operations. */
const layOut = (codes: number[][], filler: number) =>
  Uint8Array.from(codes.flatMap((code) => [...code, ...new Array(SLOT - code.length).fill(filler)]));

it('gives Z80 text that assembles to an instruction with the same text', () => {
  const textOf = (bytes) => disassembleZ80((address) => bytes[address - ORIGIN] ?? 0, ORIGIN).text;
  const texts = Z80_CODES.map(textOf).filter((text) => !/^(DB|JR|DJNZ) /.test(text));
  expect(texts.map((text) => textOf(assembleText(` org ${ORIGIN}\n ${text}`).bytes))).toEqual(texts);
});

it.skipIf(!hasProgram('z80dasm'))('agrees with z80dasm on every opcode that it knows', () => {
  const bytes = layOut(Z80_CODES, 0);
  const file = join(scratchFolder({ code: bytes }), 'code');
  const listing = execFileSync('z80dasm', ['-u', '-a', '-g', `${ORIGIN}`, file], { encoding: 'utf8', stdio: 'pipe' });
  const theirs = new Map(
    [...listing.matchAll(/^\t([^;\n]+?)\s*;([\da-f]{4})/gm)].map(([, text, at]) => [Number.parseInt(at, 16), text]),
  );
  const plain = (text: string, address: number) =>
    text
      .toUpperCase()
      .replace(/\$([+-]\d+)/, (_, offset) => `${address + Number(offset)}`)
      .replace(/\b[\dA-F]+H\b/g, (number) => `${Number.parseInt(number, 16)}`)
      .replace(/^(\w+ .*) & LD (.),.*/, '$1,$2')
      .replace(/^(BIT .*\)),.$/, '$1')
      .replace('SLI', 'SLL');
  const known = Z80_CODES.map((_, index) => ORIGIN + index * SLOT).filter(
    (address) => !/^defb/.test(theirs.get(address) ?? 'defb'),
  );
  const ours = (address: number) => disassembleZ80((each) => bytes[each - ORIGIN], address).text;
  expect(known.map((address) => plain(ours(address), address))).toEqual(
    known.map((address) => plain(theirs.get(address) ?? '', address)),
  );
  expect(known.length).toBeGreaterThan(1000);
});

it.skipIf(!hasProgram('da65'))('agrees with da65 on all 256 opcodes', () => {
  const bytes = layOut(
    OPCODES.map((opcode) => [opcode, 0x18, 0xea]),
    0xea,
  );
  const file = join(scratchFolder({ code: bytes }), 'code');
  const listing = execFileSync('da65', ['--cpu', '6502x', '--comments', '4', '-S', `${ORIGIN}`, file], {
    encoding: 'utf8',
  });
  const theirs = new Map(
    [...listing.matchAll(/^(?:L\w{4}:)?\s+(\w.*?)\s*; ([\dA-F]{4}) /gm)].map(([, text, at]) => [
      Number.parseInt(at, 16),
      text,
    ]),
  );
  const synonyms = { ANE: 'XAA', SBX: 'AXS', SHA: 'AHX', LXA: 'LAX' };
  const plain = (text: string) =>
    text
      .toUpperCase()
      .replace(/\s+/g, ' ')
      .replace(/\bL([\dA-F]{4})/, '$$$1')
      .replace(/^\w+/, (name) => synonyms[name] ?? name);
  const addresses = OPCODES.map((opcode) => ORIGIN + opcode * SLOT);
  const ours = addresses.map((address) => plain(disassemble6510((each) => bytes[each - ORIGIN], address).text));
  expect(ours).toEqual(addresses.map((address) => plain(theirs.get(address) ?? '')));
});
