import {
  type BlockFormat,
  blocksFor,
  DIRECTORY_BLOCKS,
  type Dimensions,
  EMPTY,
  ENTRY_BYTES,
  RECORD_BYTES,
} from './format.ts';
import { FIELD_LENGTH, fieldAt, nameOf } from './names.ts';

export const LAST_USER = 31;
/** CP/M 3 has fewer user areas. It keeps a file's password in an entry whose user is higher by this many. */
export const CPM3_USERS = 16;
export const LABEL_MARK = 0x20;
export const STAMPS_MARK = 0x21;
export const EXTENT_RECORDS = 128;
export const EXTENT_BYTES = EXTENT_RECORDS * RECORD_BYTES;
/** CP/M 2.2 counts extents in five bits of EX and four of S2, so a file ends at 8 MB. */
export const EXTENTS_PER_MODULE = 32;
const MODULES = 16;
export const ATTRIBUTE_BIT = 0x80;
export const OFFSET = { readOnly: 9, system: 10, extent: 12, module: 14, records: 15, blocks: 16 };
const PASSWORD_BYTES = 8;

export interface Attributes {
  readOnly: boolean;
  system: boolean;
}

export interface Entry extends Attributes {
  /** The entry's position in the directory. */
  slot: number;
  user: number;
  field: string;
  /** The last 16K extent that the entry covers; undefined if the number is impossible. */
  extent: number | undefined;
  /** In that extent. */
  records: number;
  /** 0 where none is allocated. */
  blocks: number[];
}

export interface CpmFile extends Attributes {
  user: number;
  field: string;
  name: string;
  /** Always whole records. A file written at random may have holes, which count. */
  bytes: number;
  entries: Entry[];
}

/** The last three are CP/M 3's, and hold no blocks. */
export type EntryKind = 'free' | 'file' | 'label' | 'stamps' | 'password';

/** The C128 also writes to the C64's disks, where user areas 16 to 31 may hold files. There the content must tell. */
function holdsPassword(format: BlockFormat, bytes: Uint8Array): boolean {
  if (bytes[0] < CPM3_USERS || bytes[0] > LAST_USER) return false;
  if ('places' in format) return true;
  const mode = bytes[OFFSET.extent];
  if (mode !== 0) return mode % EXTENTS_PER_MODULE === 0;
  const password = bytes.subarray(OFFSET.blocks, OFFSET.blocks + PASSWORD_BYTES);
  return bytes[OFFSET.records] === 0 && password.every((byte) => byte !== 0);
}

export function kindOfEntry(format: BlockFormat, bytes: Uint8Array): EntryKind {
  if (bytes[0] === EMPTY) return 'free';
  if (bytes[0] === LABEL_MARK) return 'label';
  if (bytes[0] === STAMPS_MARK) return 'stamps';
  return holdsPassword(format, bytes) ? 'password' : 'file';
}

export function parseEntry(format: Dimensions, bytes: Uint8Array, slot: number): Entry {
  const blocks: number[] = [];
  const width = format.blocksPerEntry === 16 ? 1 : 2;
  for (let at = OFFSET.blocks; at < ENTRY_BYTES; at += width) {
    blocks.push(width === 1 ? bytes[at] : bytes[at] | (bytes[at + 1] << 8));
  }
  // The BDOS can leave its "not written" flag in the top bit of S2.
  const module = bytes[OFFSET.module] & ~ATTRIBUTE_BIT;
  const isPossible = bytes[OFFSET.extent] < EXTENTS_PER_MODULE && module < MODULES;
  return {
    slot,
    user: bytes[0],
    field: fieldAt(bytes, 0),
    readOnly: bytes[OFFSET.readOnly] >= ATTRIBUTE_BIT,
    system: bytes[OFFSET.system] >= ATTRIBUTE_BIT,
    extent: isPossible ? module * EXTENTS_PER_MODULE + bytes[OFFSET.extent] : undefined,
    records: bytes[OFFSET.records],
    blocks,
  };
}

export function writeBlocks(format: Dimensions, entry: Uint8Array, blocks: readonly number[]): void {
  let at = OFFSET.blocks;
  for (let index = 0; index < blocks.length; index++) {
    entry[at++] = blocks[index];
    if (format.blocksPerEntry !== 16) entry[at++] = blocks[index] >> 8;
  }
}

/** Keeps the attribute bits. */
export function writeField(entry: Uint8Array, field: string): void {
  for (let index = 0; index < FIELD_LENGTH; index++) {
    entry[1 + index] = (entry[1 + index] & ATTRIBUTE_BIT) | field.charCodeAt(index);
  }
}

/**
 * In an entry of two extents, a full first one can also be written as an empty second one. CP/M takes either, and the
 * common tool for these images only that.
 */
export function spellAsCtools(format: Dimensions, entry: Uint8Array): void {
  const hasTwoExtents = bytesPerEntry(format) === 2 * EXTENT_BYTES;
  if (!hasTwoExtents || entry[OFFSET.extent] % 2 !== 0 || entry[OFFSET.records] !== EXTENT_RECORDS) return;
  entry[OFFSET.extent]++;
  entry[OFFSET.records] = 0;
}

export function fileKey({ user, field }: { user: number; field: string }): string {
  return `${user}:${field}`;
}

export function bytesPerEntry(format: Dimensions): number {
  return format.blocksPerEntry * format.blockBytes;
}

/** Which of its file's entries this one is. */
export function positionOf(format: Dimensions, { extent = 0 }: Entry): number {
  return Math.floor((extent * EXTENT_BYTES) / bytesPerEntry(format));
}

/** How much of its file an entry covers. */
export function bytesIn(format: Dimensions, entry: Entry): number {
  const { extent = 0, records } = entry;
  return extent * EXTENT_BYTES + records * RECORD_BYTES - positionOf(format, entry) * bytesPerEntry(format);
}

export function looksLikeFile({ field, extent }: Entry): boolean {
  return extent !== undefined && /^[!-~][ -~]+$/.test(field);
}

/** Whether an entry has records, and just the blocks that they call for. */
export function fitsFormat(format: Dimensions, entry: Entry): boolean {
  const count = blocksFor(format, bytesIn(format, entry));
  const isRight = (block: number, index: number): boolean =>
    index < count ? block >= DIRECTORY_BLOCKS && block < format.blocks : block === 0;
  return count > 0 && entry.records <= EXTENT_RECORDS && entry.blocks.every(isRight);
}

/** A file's blocks in order, with 0 for a hole. Of two entries for one extent the first counts, as in the BDOS. */
export function blocksOf(format: Dimensions, file: CpmFile): number[] {
  const blocks = new Array<number>(blocksFor(format, file.bytes)).fill(0);
  for (let number = file.entries.length - 1; number >= 0; number--) {
    const entry = file.entries[number];
    const first = positionOf(format, entry) * format.blocksPerEntry;
    const count = Math.min(entry.blocks.length, blocks.length - first);
    for (let index = 0; index < count; index++) blocks[first + index] = entry.blocks[index];
  }
  return blocks;
}

export function fileOf(entries: Entry[]): CpmFile {
  const { user, field, readOnly, system } = entries.reduce((a, b) => ((b.extent ?? 0) < (a.extent ?? 0) ? b : a));
  const ends = entries.map(({ extent = 0, records }) => extent * EXTENT_RECORDS + Math.min(records, EXTENT_RECORDS));
  return { user, field, name: nameOf(field), bytes: Math.max(...ends) * RECORD_BYTES, readOnly, system, entries };
}
