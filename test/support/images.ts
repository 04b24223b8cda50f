import { D64 } from '../../src/disk/d64.ts';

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
