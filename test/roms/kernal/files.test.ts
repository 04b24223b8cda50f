import { expect, test } from 'vitest';
import { EVERY_BYTE } from '../../devices/rig.ts';
import { c64, codesOf, describeBothKernals, K } from './rig.ts';

const failure = (a) => ({ a, carry: true });

function readAll({ call }, file) {
  call(K.CHKIN, { x: file });
  let text = '';
  do text += String.fromCharCode(call(K.CHRIN).a);
  while (call(K.READST).a === 0);
  call(K.CLRCHN);
  return text;
}

// Ours uses the byte-wide port, and Commodore's the three serial lines.
describeBothKernals('files on the bus', (kernal) => {
  test('writes and reads every byte value', () => {
    const computer = c64(kernal);
    const { open, call, print, drive } = computer;
    open(2, 8, 2, 'DATA,S,W');
    call(K.CHKOUT, { x: 2 });
    print(EVERY_BYTE);
    call(K.CLRCHN);
    call(K.CLOSE, { a: 2 });
    expect(drive.load('DATA,S', 3)).toBe(EVERY_BYTE);

    open(2, 8, 2, 'DATA,S,R');
    expect(readAll(computer, 2)).toBe(EVERY_BYTE);
    expect(call(K.READST).a).toBe(0x40);
  });

  test('reads the status channel', () => {
    const computer = c64(kernal);
    computer.open(15, 8, 15, 'NOTHING');
    expect(readAll(computer, 15)).toMatch(/^3\d,.*,00,00\r$/);
    expect(readAll(computer, 15)).toBe('00, OK,00,00\r');
  });

  test('saves, loads, relocates and verifies', () => {
    const { name, call, poke, ram, drive } = c64(kernal);
    poke(0x20fe, ...codesOf('HELLO'));
    poke(0xfb, 0xfe, 0x20);
    name(1, 8, 1, 'P');
    expect(call(K.SAVE, { a: 0xfb, x: 0x03, y: 0x21 }).carry).toBe(false);
    expect(drive.load('P')).toBe('\xfe\x20HELLO');

    name(1, 8, 0, 'P');
    expect(call(K.LOAD, { a: 0, x: 0, y: 0x30 })).toMatchObject({ x: 5, y: 0x30, carry: false });
    expect([...ram.subarray(0x3000, 0x3005)]).toEqual(codesOf('HELLO'));

    const verify = () => {
      name(1, 8, 1, 'P');
      call(K.LOAD, { a: 1 });
      return call(K.READST).a & 0x10;
    };
    expect(verify()).toBe(0);
    poke(0x2100, 0);
    expect(verify()).toBe(0x10);
  });

  test('prints', () => {
    const { open, call, print, paper } = c64(kernal);
    open(4, 4, 0);
    call(K.CHKOUT, { x: 4 });
    print('HELLO\r');
    call(K.CLRCHN);
    expect(paper.join('')).toBe('HELLO\n');
  });

  test('returns the documented error numbers', () => {
    const { open, name, call } = c64(kernal);
    expect(call(K.CHKOUT, { x: 9 })).toMatchObject(failure(3));
    expect(call(K.CHKIN, { x: 9 })).toMatchObject(failure(3));
    expect(open(1, 11, 2, 'X')).toMatchObject(failure(5));
    call(K.CLALL);
    name(1, 8, 0, 'MISSING');
    expect(call(K.LOAD)).toMatchObject(failure(4));
    name(1, 8, 0);
    expect(call(K.LOAD)).toMatchObject(failure(8));
    name(1, 3, 0, 'X');
    expect(call(K.LOAD)).toMatchObject(failure(9));
    for (let file = 1; file <= 10; file++) expect(open(file, 0, 0).carry).toBe(false);
    expect(open(1, 0, 0)).toMatchObject(failure(2));
    expect(open(11, 0, 0)).toMatchObject(failure(1));
    expect(call(K.CHKOUT, { x: 1 })).toMatchObject(failure(7));
  });

  test('CLOSE keeps Y, in which BIOS65 holds a secondary address', () => {
    const { open, call } = c64(kernal);
    expect(call(K.CLOSE, { a: 4, y: 7 }).y).toBe(7);
    open(4, 4, 7);
    expect(call(K.CLOSE, { a: 4, y: 7 }).y).toBe(7);
  });
});
