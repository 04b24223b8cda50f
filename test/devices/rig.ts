import {
  CLOSE,
  CommodoreBus,
  LISTEN,
  NOTHING_TO_READ,
  OPEN,
  SECONDARY,
  TALK,
  UNLISTEN,
  UNTALK,
} from '../../src/devices/commodore-bus.ts';
import { Drive } from '../../src/devices/drive.ts';
import { D64 } from '../../src/disk/d64.ts';

/** A drive as device 8 with a formatted disk in unit 0, and the KERNAL's ways of using it. Data is Latin-1 text. */
export function driveRig(units: 1 | 2 = 1) {
  const bus = new CommodoreBus();
  const drive = new Drive(units);
  const disk = D64.blank();
  bus.attach(8, drive);
  drive.insert(0, disk);

  const send = (secondary, text) => {
    bus.command(LISTEN + 8);
    bus.command(secondary);
    for (const character of text) bus.send(character.charCodeAt(0));
    bus.command(UNLISTEN);
  };
  const read = (channel, limit = Infinity) => {
    bus.command(TALK + 8);
    bus.command(SECONDARY + channel);
    let text = '';
    while (text.length < limit && bus.status === 0) {
      const byte = bus.receive();
      if (bus.status !== NOTHING_TO_READ) text += String.fromCharCode(byte);
    }
    bus.command(UNTALK);
    return text;
  };
  const open = (channel, name) => send(OPEN + channel, name);
  const close = (channel) => send(CLOSE + channel, '');
  const write = (channel, text) => send(SECONDARY + channel, text);
  const status = () => read(15).replace(/\r$/, '');
  const command = (text) => {
    write(15, `${text}\r`);
    return status();
  };
  const save = (name, text, channel = 1) => {
    open(channel, name);
    write(channel, text);
    close(channel);
    return status();
  };
  const load = (name, channel = 0) => {
    open(channel, name);
    const text = read(channel);
    close(channel);
    return text;
  };
  /** The lines of `LOAD "$"`, as LIST shows them. */
  const list = (name = '$') =>
    [
      ...load(name)
        .slice(2)
        .matchAll(/..(.)(.)([^\0]*)\0/gs),
    ].map(([, low, high, text]) => `${low.charCodeAt(0) + 256 * high.charCodeAt(0)} ${text.trimEnd()}`);
  const poke = (track, sector, offset, ...bytes) => {
    const data = new Uint8Array(disk.readSector(track, sector));
    data.set(bytes, offset);
    disk.writeSector(track, sector, data);
  };

  command('N0:TEST,ID');
  return { bus, drive, disk, open, close, read, write, status, command, save, load, list, poke };
}

export const OK = '00, OK,00,00';
export const EVERY_BYTE = String.fromCharCode(...Array(256).keys());
