import { InputError } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import {
  blocksFor,
  DIRECTORY_BLOCKS,
  type DiskFormat,
  describeBadPlace,
  directoryPlaces,
  EMPTY,
  ENTRY_BYTES,
  entriesFor,
  firstBadPlace,
  formatOf,
  RECORD_BYTES,
  recordsFor,
} from './format.ts';
import { type Medium, SECTOR_BYTES } from './medium.ts';
import { FIELD_LENGTH, fieldAt, nameOf } from './names.ts';

export const LAST_USER = 31;
export const EXTENT_RECORDS = 128;
export const EXTENT_BYTES = EXTENT_RECORDS * RECORD_BYTES;
/** CP/M 2.2 counts extents in five bits of EX and four of S2, so a file ends at 8 MB. */
const EXTENTS_PER_MODULE = 32;
const MODULES = 16;
const ATTRIBUTE_BIT = 0x80;
const OFFSET = { readOnly: 9, system: 10, extent: 12, module: 14, records: 15, blocks: 16 };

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

export function fileKey({ user, field }: { user: number; field: string }): string {
  return `${user}:${field}`;
}

/** Which of its file's entries this one is. */
export function positionOf(format: DiskFormat, { extent = 0 }: Entry): number {
  return Math.floor((extent * EXTENT_BYTES) / (format.blocksPerEntry * format.blockBytes));
}

/** A file's blocks in order, with 0 for a hole. Of two entries for one extent the first counts, as in the BDOS. */
export function blocksOf(format: DiskFormat, file: CpmFile): number[] {
  const blocks = new Array<number>(blocksFor(format, file.bytes)).fill(0);
  for (const entry of file.entries.toReversed()) {
    const first = positionOf(format, entry) * format.blocksPerEntry;
    for (const [index, block] of entry.blocks.entries())
      if (first + index < blocks.length) blocks[first + index] = block;
  }
  return blocks;
}

/** A working copy of a disk's CP/M directory. The disk changes only with `save`. */
export class Directory {
  readonly format: DiskFormat;
  private readonly bytes: Uint8Array;
  private readonly changedSectors = new Set<number>();

  constructor(private readonly medium: Medium) {
    this.format = formatOf(medium);
    const places = directoryPlaces(this.format);
    const bad = firstBadPlace(medium, places);
    if (bad) throw new InputError(`the directory cannot be read: ${describeBadPlace(medium, bad)}`);
    this.bytes = new Uint8Array(this.format.entries * ENTRY_BYTES);
    for (const [index, { track, sector }] of places.entries()) {
      this.bytes.set(medium.readSector(track, sector), index * SECTOR_BYTES);
    }
  }

  /** Every entry that is not erased, even one whose user is impossible: the BDOS reserves its blocks too. */
  entries(): Entry[] {
    const entries: Entry[] = [];
    for (let slot = 0; slot < this.format.entries; slot++) if (!this.isFree(slot)) entries.push(this.entry(slot));
    return entries;
  }

  /** In the directory's order. */
  files(): CpmFile[] {
    const groups = new Map<string, Entry[]>();
    for (const entry of this.entries()) {
      if (entry.user > LAST_USER) continue;
      const group = groups.get(fileKey(entry));
      if (group) group.push(entry);
      else groups.set(fileKey(entry), [entry]);
    }
    return [...groups.values()].map(fileOf);
  }

  /** What new files can take, in ascending order. */
  room(): Room {
    const used = new Set(this.entries().flatMap((entry) => entry.blocks));
    const room: Room = { slots: [], blocks: [] };
    for (let slot = 0; slot < this.format.entries; slot++) if (this.isFree(slot)) room.slots.push(slot);
    for (let block = DIRECTORY_BLOCKS; block < this.format.blocks; block++)
      if (!used.has(block)) room.blocks.push(block);
    return room;
  }

  /** Enters a file, taking what it needs out of `room`. The blocks' content is the caller's business. */
  add(user: number, field: string, byteCount: number, room: Room): CpmFile {
    const { format } = this;
    requireRoom(format, nameOf(field), byteCount, room);
    const recordsPerEntry = (format.blocksPerEntry * format.blockBytes) / RECORD_BYTES;
    const blocks = room.blocks.splice(0, blocksFor(format, byteCount));
    const slots = room.slots.splice(0, entriesFor(format, byteCount));
    for (const [position, slot] of slots.entries()) {
      const recordsSoFar = Math.min(recordsFor(byteCount), (position + 1) * recordsPerEntry);
      const extent = Math.max(0, Math.ceil(recordsSoFar / EXTENT_RECORDS) - 1);
      const entry = this.edit(slot).fill(0);
      entry[0] = user;
      writeField(entry, field);
      entry[OFFSET.extent] = extent % EXTENTS_PER_MODULE;
      entry[OFFSET.module] = Math.floor(extent / EXTENTS_PER_MODULE);
      entry[OFFSET.records] = recordsSoFar - extent * EXTENT_RECORDS;
      const own = blocks.splice(0, format.blocksPerEntry);
      entry.set(format.blocksPerEntry === 16 ? own : own.flatMap((block) => [block & 0xff, block >> 8]), OFFSET.blocks);
    }
    return fileOf(slots.map((slot) => this.entry(slot)));
  }

  remove(file: CpmFile): void {
    for (const { slot } of file.entries) this.edit(slot)[0] = EMPTY;
  }

  rename(file: CpmFile, field: string): void {
    for (const { slot } of file.entries) writeField(this.edit(slot), field);
  }

  setAttributes(file: CpmFile, attributes: Partial<Attributes>): void {
    for (const { slot } of file.entries) {
      const entry = this.edit(slot);
      for (const name of ['readOnly', 'system'] as const) {
        if (attributes[name] === true) entry[OFFSET[name]] |= ATTRIBUTE_BIT;
        if (attributes[name] === false) entry[OFFSET[name]] &= ~ATTRIBUTE_BIT;
      }
    }
  }

  save(): void {
    for (const [index, { track, sector }] of directoryPlaces(this.format).entries()) {
      if (!this.changedSectors.delete(index)) continue;
      this.medium.writeSector(track, sector, this.bytes.subarray(index * SECTOR_BYTES, (index + 1) * SECTOR_BYTES));
    }
  }

  private isFree(slot: number): boolean {
    return this.bytes[slot * ENTRY_BYTES] === EMPTY;
  }

  private edit(slot: number): Uint8Array {
    const start = slot * ENTRY_BYTES;
    this.changedSectors.add(Math.floor(start / SECTOR_BYTES));
    return this.bytes.subarray(start, start + ENTRY_BYTES);
  }

  private entry(slot: number): Entry {
    const bytes = this.bytes.subarray(slot * ENTRY_BYTES, (slot + 1) * ENTRY_BYTES);
    const blocks: number[] = [];
    const width = this.format.blocksPerEntry === 16 ? 1 : 2;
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
}

export interface Room {
  slots: number[];
  blocks: number[];
}

function requireRoom(format: DiskFormat, name: string, byteCount: number, room: Room): void {
  const kilobytes = (blocks: number): string => `${(blocks * format.blockBytes) / 1024}K`;
  const blocks = blocksFor(format, byteCount);
  if (blocks > room.blocks.length) {
    const sizes = `needs ${kilobytes(blocks)}, and ${kilobytes(room.blocks.length)} is free`;
    throw new InputError(`the disk is too full: ${printable(name)} ${sizes}`);
  }
  if (entriesFor(format, byteCount) > room.slots.length) {
    throw new InputError(`the directory is full: its ${format.entries} entries leave no room for ${printable(name)}`);
  }
}

/** Keeps the attribute bits. */
function writeField(entry: Uint8Array, field: string): void {
  for (let index = 0; index < FIELD_LENGTH; index++) {
    entry[1 + index] = (entry[1 + index] & ATTRIBUTE_BIT) | field.charCodeAt(index);
  }
}

function fileOf(entries: Entry[]): CpmFile {
  const { user, field, readOnly, system } = entries.reduce((a, b) => ((b.extent ?? 0) < (a.extent ?? 0) ? b : a));
  const ends = entries.map(({ extent = 0, records }) => extent * EXTENT_RECORDS + Math.min(records, EXTENT_RECORDS));
  return { user, field, name: nameOf(field), bytes: Math.max(...ends) * RECORD_BYTES, readOnly, system, entries };
}
