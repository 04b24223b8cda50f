import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hasMaterial } from '../../support/material.ts';
import { c64, describeBothKernals, K } from './rig.ts';

const [CLEAR, HOME, UP, DOWN, LEFT, RIGHT, DELETE, INSERT] = '\x93\x13\x91\x11\x9d\x1d\x14\x94';
const [REVERSE, NORMAL, RED] = '\x12\x92\x1c';

function cleared(kernal) {
  const computer = c64(kernal);
  computer.poke(K.BLINK_PHASE, 0);
  computer.print(CLEAR);
  return computer;
}

describeBothKernals('the screen editor', (kernal) => {
  test.each([
    ['moves the cursor', `AB${DOWN}C${LEFT}${LEFT}D${UP}${RIGHT}E${HOME}F`, ['FB E', ' DC']],
    ['deletes to the left', `ABCD${LEFT}${LEFT}${DELETE}`, ['ACD']],
    ['inserts', `AD${LEFT}${INSERT}${INSERT}BC`, ['ABCD']],
    ['pulls a linked row up', `${'A'.repeat(40)}BC${HOME}${RIGHT}${DELETE}`, [`${'A'.repeat(39)}B`, 'C']],
    ['returns past a linked row', `${'A'.repeat(41)}${HOME}\rB`, ['A'.repeat(40), 'A', 'B']],
    ['stays at the top left', `${UP}${LEFT}${DELETE}A`, ['A']],
  ])('%s', (_, text, expected) => {
    const { print, rows } = cleared(kernal);
    print(text);
    expect(rows()).toEqual(expected);
  });

  test('stores reverse video, colours and quoted controls', () => {
    const { print, ram, machine } = cleared(kernal);
    print(`A${REVERSE}${RED}B${NORMAL}"${CLEAR}${DOWN}"`);
    expect([...ram.subarray(0x400, 0x406)]).toEqual([0x01, 0x82, 0x22, 0xd3, 0x91, 0x22]);
    expect([0xd800, 0xd801].map((address) => machine.memory.peek(address) & 15)).toEqual([14, 2]);
  });

  test.each([0x04, 0x20])('scrolls a screen at page %i by whole lines', (page) => {
    const { print, poke, ram, call } = c64(kernal);
    poke(K.SCREEN_PAGE, page);
    print(`${CLEAR}${'A'.repeat(45)}\rB${'\r'.repeat(22)}C\r`);
    expect([ram[page * 256], ram[page * 256 + 22 * 40]]).toEqual([2, 3]);
    expect(call(K.PLOT, { carry: true })).toMatchObject({ x: 23, y: 0 });
  });

  test('keeps the registers in CHROUT', () => {
    const { call } = cleared(kernal);
    for (let a = 0; a < 256; a++) expect(call(K.CHROUT, { a, x: 7, y: 9 })).toEqual({ a, x: 7, y: 9, carry: false });
  });

  test('points $D1 to $D3 at the cursor, as BIOS80 needs', () => {
    const { print, ram } = cleared(kernal);
    print(`\r\r${'A'.repeat(43)}`);
    expect(ram[0xd1] + 256 * ram[0xd2] + ram[0xd3]).toBe(0x400 + 3 * 40 + 3);
  });

  test('hands over the typed line without its prompt', () => {
    const { print, poke, call } = cleared(kernal);
    print('NAME? ');
    poke(K.KEY_BUFFER, 0x41, 0x58, 0x14, 0x42, 0x0d);
    poke(K.KEY_COUNT, 5);
    expect([1, 2, 3].map(() => call(K.CHRIN).a)).toEqual([0x41, 0x42, 0x0d]);
  });
});

test.skipIf(!hasMaterial)(
  "random output leaves the same screen as with Commodore's KERNAL",
  () => {
    const piece = fc.oneof(
      fc.constantFrom(
        HOME,
        UP,
        DOWN,
        LEFT,
        RIGHT,
        DELETE,
        REVERSE,
        NORMAL,
        RED,
        '\x05',
        '\r',
        `\r${UP}`,
        '\xc1',
        '\xff',
      ),
      fc.nat(100).map((length) => 'THE QUICK BROWN FOX 0123456789 '.repeat(4).slice(0, length)),
      fc.nat(26).map((count) => DOWN.repeat(count)),
    );
    const outcome = (kernal, text) => {
      const { print, ram, machine } = cleared(kernal);
      print(text);
      const cells = [...ram.subarray(0x400, 0x400 + 1000)];
      const colours = cells.map((code, cell) => (code === 0x20 ? 0 : machine.memory.peek(0xd800 + cell) & 15));
      return { cells: cells.join(), colours: colours.join(), cursor: [...ram.subarray(0xd1, 0xd4)] };
    };
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 40, size: 'max' }), (pieces) => {
        expect(outcome('bundled', pieces.join(''))).toEqual(outcome('commodore', pieces.join('')));
      }),
      { seed: 64, numRuns: Number(process.env.RUNS ?? 30) },
    );
  },
  600_000,
);
