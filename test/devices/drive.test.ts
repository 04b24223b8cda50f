import { describe, expect, test } from 'vitest';
import { BusPort } from '../../src/devices/bus-port.ts';
import { D64 } from '../../src/disk/d64.ts';
import { driveRig, EVERY_BYTE, OK } from './rig.ts';

function withBuffer(units: 1 | 2 = 1) {
  const rig = driveRig(units);
  rig.open(2, '#');
  return rig;
}

describe('the status channel', () => {
  test('greets after a reset, and says OK once a message has been read', () => {
    const { bus, status, command } = driveRig();
    bus.reset();
    expect([status(), status()]).toEqual(['73,CBM DOS V2.6 1541,00,00', OK]);
    expect(driveRig(2).command('UJ')).toBe('73,CBM DOS V2,00,00');
    expect(command('UI-')).toBe(OK);
  });

  test('starts again with each command', () => {
    const { write, read } = driveRig();
    write(15, 'X\r');
    expect(read(15, 1)).toBe('3');
    write(15, 'I\r');
    expect(read(15)).toBe(`${OK}\r`);
  });

  test.each([
    ['X', '31,SYNTAX ERROR,00,00'],
    ['M-E\0\x03', '31,SYNTAX ERROR,00,00'],
    ['U1:2 0 1', '30,SYNTAX ERROR,00,00'],
    [`S:${'A'.repeat(99)}`, '32,SYNTAX ERROR,00,00'],
    ['N', '34,SYNTAX ERROR,00,00'],
    ['U1:3 0 1 0', '70,NO CHANNEL,00,00'],
    ['U1:2 0 36 0', '66,ILLEGAL TRACK OR SECTOR,36,00'],
    ['U1:2 0 0 0', '66,ILLEGAL TRACK OR SECTOR,00,00'],
    ['U2:2 0 1 121', '66,ILLEGAL TRACK OR SECTOR,01,121'],
    ['U1:2 1 1 0', '74,DRIVE NOT READY,00,00'],
    ['B-A:0 18 1', '65,NO BLOCK,18,02'],
    ['B-F:0 40 1', '66,ILLEGAL TRACK OR SECTOR,40,01'],
  ])('%j gives %s', (text, expected) => {
    expect(withBuffer().command(text)).toBe(expected);
  });
});

describe('direct access', () => {
  test.each(['U1:2 0 03 07', 'UA 2,0,3,7', 'U1: 2 \x1d0 003  7 ', 'U1:2 \0 03 07'])(
    '%j reads what U2 wrote',
    (text) => {
      const { command, write, read, disk } = withBuffer();
      expect(command('B-P 2 0')).toBe(OK);
      write(2, EVERY_BYTE);
      expect(command('U2:2 0 03 07')).toBe(OK);
      expect(String.fromCharCode(...disk.readSector(3, 7))).toBe(EVERY_BYTE);
      command('U1:2 0 18 0');
      expect(command(text)).toBe(OK);
      expect(read(2)).toBe(EVERY_BYTE);
    },
  );

  test('B-W and B-R keep a length in the first byte', () => {
    const { command, write, read, disk } = withBuffer();
    write(2, 'HELLO');
    command('BLOCK-WRITE:2 0 1 0');
    expect(disk.readSector(1, 0)[0]).toBe(5);
    command('B-R:2 0 1 0');
    expect(read(2)).toBe('HELLO');
  });

  test('B-A and B-F change the free count', () => {
    const { command, list } = driveRig();
    command('B-A:0 1 0');
    expect(list().at(-1)).toBe('663 BLOCKS FREE.');
    command('B-F:0 1 0');
    expect(list().at(-1)).toBe('664 BLOCKS FREE.');
  });

  test('there are four buffers, which name themselves', () => {
    const { open, read, status } = driveRig();
    open(2, '#1');
    for (const channel of [3, 4, 5]) open(channel, '#');
    expect([2, 3, 4, 5].map((channel) => read(channel).charCodeAt(0))).toEqual([1, 3, 2, 0]);
    open(6, '#');
    expect(status()).toBe('70,NO CHANNEL,00,00');
  });

  test('I closes the buffer, whose bytes are still there for a second try', () => {
    const { command, write, open, disk } = withBuffer();
    write(2, 'KEPT');
    command('I');
    expect(command('B-P 2 0')).toBe('70,NO CHANNEL,00,00');
    open(2, '#');
    command('U2:2 0 1 0');
    expect(String.fromCharCode(...disk.readSector(1, 0).subarray(1, 5))).toBe('KEPT');
  });

  test('a 4040 reaches its second unit, and tells its observers', () => {
    const { drive, command } = withBuffer(2);
    const seen = [];
    drive.insert(1, D64.blank());
    drive.onAccess = (access) => seen.push(access);
    drive.onCommand = (...both) => seen.push(both);
    command('U2:2 1 5 6');
    expect(seen).toEqual([{ unit: 1, kind: 'write', track: 5, sector: 6 }, ['U2:2 1 5 6', OK]]);
  });

  test('write protection, a bad sector and an empty drive each give their error and change nothing', () => {
    const { drive, disk, command, save } = withBuffer();
    const before = Buffer.from(disk.bytes);
    disk.writeProtected = true;
    expect(command('U2:2 0 1 2')).toBe('26,WRITE PROTECT ON,01,02');
    expect([save('A', 'B'), command('N:X'), command('N:X,YZ')].map((line) => line.slice(0, 2))).toEqual([
      '26',
      '26',
      '26',
    ]);
    expect(before.equals(disk.bytes)).toBe(true);

    const errors = new Uint8Array(683).fill(1).fill(5, 2, 3);
    drive.insert(0, new D64(new Uint8Array([...before, ...errors])));
    drive.open(2, '#');
    expect(command('U1:2 0 1 2')).toBe('23,READ ERROR,01,02');
    drive.insert(0, undefined);
    expect([command('B-P 2 0'), command('U1:2 0 1 0')]).toEqual([OK, '74,DRIVE NOT READY,00,00']);
  });

  test('N clears the sectors only when it is given an ID', () => {
    const { command, poke, disk, list } = driveRig();
    poke(1, 0, 9, 42);
    command('N0:QUICK');
    expect([list()[0], disk.readSector(1, 0)[9]]).toEqual(['0 \x12"QUICK           " ID 2A', 42]);
    command('N0:CP/M DISK,65');
    expect([list()[0], disk.readSector(1, 0)[9]]).toEqual(['0 \x12"CP/M DISK       " 65 2A', 0]);
  });

  test('a disk of another format takes sectors, but no files and no new directory', () => {
    const { command, poke, save } = withBuffer();
    poke(18, 0, 2, 0x48);
    expect(command('U2:2 0 1 0')).toBe(OK);
    expect([save('A', 'B'), command('N:X'), command('B-A 0 1 0')].map((line) => line.slice(0, 2))).toEqual([
      '73',
      '73',
      '73',
    ]);
  });
});

describe('the byte-wide port', () => {
  test('carries commands, data and status, through any mirror', () => {
    const port = new BusPort(driveRig().bus, false);
    port.write(0x41, 0x29);
    expect(port.read(2)).toBe(0x80);
    for (const byte of [0x48, 0x6f]) port.write(1, byte);
    expect(port.peek(0)).toBe(0x30);
    let text = '';
    while (port.read(0xfe) === 0) text += String.fromCharCode(port.read(4));
    expect([text, port.read(2)]).toEqual([`${OK}\r`, 0x40]);
    port.write(1, 0x5f);
    expect([port.read(0), port.read(2)]).toEqual([0x0d, 0x42]);
  });

  test('asks for an autostart once after each reset', () => {
    const port = new BusPort(driveRig().bus, true);
    expect([port.peek(3), port.read(3), port.read(3)]).toEqual([1, 1, 0]);
    port.reset();
    expect(port.read(3)).toBe(1);
  });
});

test('a saved state carries on in another drive', () => {
  const first = withBuffer();
  first.save('OLD', 'ABCDEF');
  first.open(0, 'OLD');
  first.read(0, 2);
  first.open(1, 'NEW');
  first.write(1, 'GH');
  for (const byte of [0x28, 0xf3]) first.bus.command(byte);
  first.bus.send(0x2a);
  const second = driveRig();
  second.drive.insert(0, first.disk);
  second.drive.loadState(first.drive.saveState());
  second.bus.loadState(first.bus.saveState());
  second.write(1, 'IJ');
  second.close(1);
  expect([second.read(0), second.read(3), second.load('NEW')]).toEqual(['CDEF', 'ABCDEF', 'GHIJ']);
});
