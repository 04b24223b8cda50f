import { D64 } from '../../src/disk/d64.ts';
import { FileSystem } from '../../src/disk/file-system.ts';
import { directoryPlaces, placesOfBlock } from '../../src/disk/format.ts';
import { blockFormatOf, type FormatName } from '../../src/disk/image-formats.ts';
import { newC128Disk } from '../../src/disk/new-c128-disk.ts';
import { dataDisk } from './guest.ts';

const CHECKSUM_ERROR = 5;
const SECTORS = 683;

/** Sets bytes, by their offsets, in one of the first eight directory entries. */
export function changedEntry(image: Uint8Array, slot: number, changes: Record<number, number>) {
  const disk = new D64(image);
  const sector = disk.readSector(3, 0).slice();
  for (const [offset, value] of Object.entries(changes)) sector[32 * slot + Number(offset)] = value;
  disk.writeSector(3, 0, sector);
  return disk.bytes;
}

/** For tracks up to 17, which have 21 sectors. */
export function withBadSector(image: Uint8Array, track: number, sector: number) {
  const errors = new Uint8Array(SECTORS).fill(1);
  errors[21 * (track - 1) + sector] = CHECKSUM_ERROR;
  return new Uint8Array([...image, ...errors]);
}

/** A data disk in any format. `3:NAME` is in user area 3. */
export function diskIn(format: FormatName, files: Record<string, Uint8Array | string> = {}) {
  const disk = format === 'c64' ? new D64(dataDisk()) : newC128Disk(format);
  for (const [path, content] of Object.entries(files)) {
    const [, user = '0', name] = /^(?:(\d+):)?(.*)$/.exec(path) ?? [];
    filesOn(disk.bytes, format).write(name, Buffer.from(content), +user);
  }
  return disk.bytes;
}

export const filesOn = (image: Uint8Array, format: FormatName) =>
  new FileSystem(new D64(image), { format: blockFormatOf(format) });

/** One entry of the directory, in place. */
export function entryOf(image: Uint8Array, format: FormatName, slot: number) {
  const { track, sector } = directoryPlaces(blockFormatOf(format))[slot >> 3];
  return new D64(image).readSector(track, sector).subarray(32 * (slot & 7), 32 * (slot & 7) + 32);
}

/** With error bytes, which mark the n-th sectors of the data area as bad. */
export function withBadData(image: Uint8Array, format: FormatName, indexes: number[], code = CHECKSUM_ERROR) {
  const bytes = new Uint8Array((image.length / 256) * 257).fill(1);
  bytes.set(image);
  const perBlock = blockFormatOf(format).blockBytes / 256;
  for (const index of indexes) {
    const { track, sector } = placesOfBlock(blockFormatOf(format), Math.floor(index / perBlock))[index % perBlock];
    bytes[image.length + new D64(bytes).readSector(track, sector).byteOffset / 256] = code;
  }
  return bytes;
}

/** As CP/M 3 leaves it: A.DAT in slot 0, a label in 1, the file's password in 2, and time stamps in every fourth. */
export function cpm3Disk(format: FormatName) {
  const image = diskIn(format, { 'A.DAT': 'a'.repeat(128) });
  const put = (slot: number, text: string) =>
    entryOf(image, format, slot).set(Buffer.from(text.padEnd(32, '\0'), 'latin1'));
  put(1, '\x20WORK       \x31\0\0\0\0\0\0\0\0\0\0\0\x11\x0c\x10\x30');
  put(2, '\x10A       DAT\x80\x07\0\0\x03\x04\x05\x06\x07\x08\x09\x0a');
  for (let slot = 3; slot < blockFormatOf(format).entries; slot += 4)
    put(slot, `\x21${'\x11\x0c\x10\x30\x12\x0c\x09\x15\0\0'.repeat(3)}`);
  return image;
}
