import { join } from 'node:path';
import { expect, it } from 'vitest';
import { assembleFile, assembleText } from '../../../roms/assembler/assemble.ts';
import { scratchFolder } from '../../support/scratch.ts';

const bytesOf = (source: string) => [...assembleText(` org $100\n${source}`).bytes];

it.each([
  [
    'forward references and local labels',
    'a1: jr .end\n.end: jp b1\nb1: jr .end\n.end:',
    [0x18, 0, 0xc3, 5, 1, 0x18, 0],
  ],
  [
    'numbers and precedence',
    " db 10,$10,10h,%10,'a',1+2*3,1<<2|1,lo($1234),hi($1234)",
    [10, 16, 16, 2, 97, 7, 5, 0x34, 0x12],
  ],
  ['data', ' db "a;b"\n dw $1234\n ds 2,7\n reserve 9', [97, 59, 98, 0x34, 0x12, 7, 7]],
  ['macros', ' macro twice x\n..l: db x,lo(..l)\n endm\n twice 1\n twice 2', [1, 0, 2, 2]],
  ['conditions', ' if 0\n db 1\n else\n db 2\n endif', [2]],
  ['phases', ' phase $2000\nhere: dw here\n dephase', [0, 0x20]],
  ['the zero page', ' cpu 6510\n lda $12\n lda $1234,x', [0xa5, 0x12, 0xbd, 0x34, 0x12]],
])('assembles %s', (_, source, expected) => expect(bytesOf(source)).toEqual(expected));

it.each([' ld a,256', ' jr $300', ' jp nowhere', ' ld (bc),hl', 'x: nop\nx: nop', ' assert 0, "no"'])(
  'refuses %j',
  (source) => {
    expect(() => bytesOf(source)).toThrow(/:\d+: /);
  },
);

it('marks the bytes that hold a page number', () => {
  const folder = scratchFolder({ 'main.asm': ' org 0\n relocatable "part.asm"', 'part.asm': ' org ORIGIN\n jp $' });
  expect([...assembleFile(join(folder, 'main.asm')).bytes]).toEqual([3, 0, 0xc3, 0, 0, 0b0010_0000]);
});
