import { expect, it } from 'vitest';
import { assembleFile } from '../../roms/assembler/assemble.ts';
import { renderPicture, SCREEN_LEFT, SCREEN_TOP } from '../../src/machine/picture.ts';
import { dataDisk, runGuest } from '../support/guest.ts';
import { projectPath } from '../support/material.ts';
import { scratchFolder } from '../support/scratch.ts';

it('stops at READY, where a script can look around and boot CP/M', async () => {
  const script = [
    'POKE 49152,7',
    'PRINT PEEK(49152)',
    ';@expect 7',
    'LOAD"$",8',
    'LIST',
    ';@expect "CPM"',
    'LOAD "*",8',
    'RUN',
    'DIR *.ASM',
  ];
  const { status, output } = await runGuest(script, { native: true });
  expect([status, output]).toEqual([0, 'A>DIR *.ASM\nA: HELLO    ASM\nA>']);
});

it('names --roms for anything more', async () => {
  expect((await runGuest(['FOR I=1 TO 9'], { native: true })).transcript).toMatch(/BASIC ROM.*--roms/is);
});

it.each([
  [{}, 'has no KERNAL ROM'],
  [
    { kernal: new Uint8Array(8192), basic: new Uint8Array(8192), chargen: new Uint8Array(100) },
    'chargen has 100 bytes',
  ],
])('names a missing or wrong-sized ROM', async (files, reason) => {
  expect(await runGuest([], { roms: scratchFolder(files) })).toMatchObject({
    status: 2,
    reason: expect.stringContaining(reason),
  });
});

it('shows the bitmap and the sprite that a Z80 program draws', async () => {
  const B = dataDisk({ 'PICTURE.COM': assembleFile(projectPath('fixtures/machine/picture.asm')).bytes });
  const { session } = await runGuest(['B:PICTURE', ';@quit'], { drives: { B } });
  const { width, pixels } = renderPicture(session.machine);
  const at = (x: number, y: number) => pixels[(SCREEN_TOP + y) * width + SCREEN_LEFT + x];
  const [white, red, yellow] = [1, 2, 7];
  expect([at(0, 0), at(57, 57), at(199, 199), at(1, 0), at(57, 58)]).toEqual([white, white, white, red, red]);
  expect(at(100, 100), 'the line is in front of the sprite').toBe(white);
  expect([at(101, 100), at(123, 120), at(99, 100), at(124, 120), at(123, 121)]).toEqual([
    yellow,
    yellow,
    red,
    red,
    red,
  ]);
});
