import { InputError } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import {
  ATTRIBUTE_BIT,
  type Attributes,
  bytesPerEntry,
  CPM3_USERS,
  type CpmFile,
  type Entry,
  type EntryKind,
  EXTENT_RECORDS,
  EXTENTS_PER_MODULE,
  fileKey,
  fileOf,
  kindOfEntry,
  LAST_USER,
  OFFSET,
  parseEntry,
  positionOf,
  spellAsCtools,
  writeBlocks,
  writeField,
} from './entry.ts';
import {
  type BlockFormat,
  blocksFor,
  type CpmMedium,
  DIRECTORY_BLOCKS,
  type Dimensions,
  describeBadPlace,
  directoryPlaces,
  EMPTY,
  ENTRY_BYTES,
  entriesFor,
  formatOf,
  type Place,
  RECORD_BYTES,
  recordsFor,
} from './format.ts';
import { SECTOR_BYTES } from './medium.ts';
import { fieldAt, nameOf } from './names.ts';

export { type Attributes, blocksOf, type CpmFile, type Entry, EXTENT_BYTES, EXTENT_RECORDS } from './entry.ts';
export { fileKey, LAST_USER };

/** Where a disk has time stamps, each fourth entry holds those of the three before it. */
const STAMP_GROUP = 4;
const STAMP_BYTES = 10;

export interface Reading {
  /** In place of the one that the disk's shape suggests. */
  format?: BlockFormat;
  /** A bad sector of the directory counts as empty, and is no error. */
  salvage?: boolean;
}

export interface Room {
  slots: number[];
  blocks: number[];
}

/** A working copy of a disk's CP/M directory. The disk changes only with `save`. */
export class Directory {
  readonly format: BlockFormat;
  /** The sectors that were read around. */
  readonly badPlaces: Place[] = [];
  private readonly bytes: Uint8Array;
  private readonly changedSectors = new Set<number>();

  constructor(
    private readonly medium: CpmMedium,
    { format = formatOf(medium), salvage = false }: Reading = {},
  ) {
    this.format = format;
    this.bytes = new Uint8Array(format.entries * ENTRY_BYTES).fill(EMPTY);
    const places = directoryPlaces(format);
    for (let index = 0; index < places.length; index++) {
      const place = places[index];
      const { track, sector } = place;
      if (medium.sectorError(track, sector) === 0)
        this.bytes.set(medium.readSector(track, sector), index * SECTOR_BYTES);
      else if (salvage) this.badPlaces.push(place);
      else throw new InputError(`the directory cannot be read: ${describeBadPlace(medium, place)}`);
    }
  }

  kindAt(slot: number): EntryKind {
    return this.bytes[slot * ENTRY_BYTES] === EMPTY ? 'free' : kindOfEntry(this.format, this.bytesAt(slot));
  }

  slots(kind: EntryKind): number[] {
    const slots: number[] = [];
    for (let slot = 0; slot < this.format.entries; slot++) if (this.kindAt(slot) === kind) slots.push(slot);
    return slots;
  }

  entry(slot: number): Entry {
    return parseEntry(this.format, this.bytesAt(slot), slot);
  }

  /** The files' entries, even one whose user is impossible: the BDOS reserves its blocks too. */
  entries(): Entry[] {
    return this.slots('file').map((slot) => this.entry(slot));
  }

  /** In the directory's order. */
  files(): CpmFile[] {
    const groups = new Map<string, Entry[]>();
    for (const entry of this.entries()) {
      if (entry.user > LAST_USER) continue;
      const key = fileKey(entry);
      const group = groups.get(key);
      if (group) group.push(entry);
      else groups.set(key, [entry]);
    }
    return [...groups.values()].map(fileOf);
  }

  /** What new files can take, in ascending order. */
  room(): Room {
    const used = new Set(this.entries().flatMap((entry) => entry.blocks));
    const blocks: number[] = [];
    for (let block = DIRECTORY_BLOCKS; block < this.format.blocks; block++) if (!used.has(block)) blocks.push(block);
    return { slots: this.slots('free'), blocks };
  }

  /** Enters a file, taking what it needs out of `room`. The blocks' content is the caller's business. */
  add(user: number, field: string, byteCount: number, room: Room): CpmFile {
    const { format } = this;
    if ('places' in format && user >= CPM3_USERS) throw new InputError(`a C128 disk has no user area ${user}`);
    requireRoom(format, nameOf(field), byteCount, room);
    const recordsPerEntry = bytesPerEntry(format) / RECORD_BYTES;
    const blocks = room.blocks.splice(0, blocksFor(format, byteCount));
    const slots = room.slots.splice(0, entriesFor(format, byteCount));
    for (let position = 0; position < slots.length; position++) {
      const recordsSoFar = Math.min(recordsFor(byteCount), (position + 1) * recordsPerEntry);
      const extent = Math.max(0, Math.ceil(recordsSoFar / EXTENT_RECORDS) - 1);
      const entry = new Uint8Array(ENTRY_BYTES);
      entry[0] = user;
      writeField(entry, field);
      entry[OFFSET.extent] = extent % EXTENTS_PER_MODULE;
      entry[OFFSET.module] = Math.floor(extent / EXTENTS_PER_MODULE);
      entry[OFFSET.records] = recordsSoFar - extent * EXTENT_RECORDS;
      writeBlocks(format, entry, blocks.splice(0, format.blocksPerEntry));
      this.replace(slots[position], entry);
    }
    return fileOf(slots.map((slot) => this.entry(slot)));
  }

  remove(file: CpmFile): void {
    this.changeEntries(file, (entry) => entry.fill(EMPTY, 0, 1));
  }

  rename(file: CpmFile, field: string): void {
    this.changeEntries(file, (entry) => writeField(entry, field));
  }

  setAttributes(file: CpmFile, attributes: Partial<Attributes>): void {
    this.changeEntries(file, (entry) => {
      for (const name of ['readOnly', 'system'] as const) {
        if (attributes[name] === true) entry[OFFSET[name]] |= ATTRIBUTE_BIT;
        if (attributes[name] === false) entry[OFFSET[name]] &= ~ATTRIBUTE_BIT;
      }
    });
  }

  /** As in CP/M 3, a password goes with its file, and a new file does not get the dates of the last one in its slot. */
  replace(slot: number, bytes: Uint8Array): void {
    const old = this.kindAt(slot) === 'file' ? this.entry(slot) : undefined;
    if (bytes.every((byte, index) => byte === this.bytes[slot * ENTRY_BYTES + index])) return;
    this.edit(slot).set(bytes);
    const isFile = this.kindAt(slot) === 'file';
    if (isFile && 'places' in this.format) spellAsCtools(this.format, this.bytesAt(slot));
    if (!old && isFile) this.clearStamps(slot);
    if (!old || old.user >= CPM3_USERS || positionOf(this.format, old) > 0) return;
    const now = this.entry(slot);
    if (isFile && (fileKey(now) === fileKey(old) || now.blocks[0] !== old.blocks[0])) return;
    for (const passwordSlot of this.slots('password')) {
      const password = this.bytesAt(passwordSlot);
      if (password[0] !== old.user + CPM3_USERS || fieldAt(password, 0) !== old.field) continue;
      this.edit(passwordSlot)[0] = isFile && now.user < CPM3_USERS ? now.user + CPM3_USERS : EMPTY;
      writeField(password, now.field);
    }
  }

  save(): void {
    const places = directoryPlaces(this.format);
    for (let index = 0; index < places.length && this.changedSectors.size > 0; index++) {
      if (!this.changedSectors.delete(index)) continue;
      const { track, sector } = places[index];
      this.medium.writeSector(track, sector, this.bytes.subarray(index * SECTOR_BYTES, (index + 1) * SECTOR_BYTES));
    }
  }

  private changeEntries(file: CpmFile, change: (entry: Uint8Array) => void): void {
    for (const { slot } of file.entries) {
      const entry = this.bytesAt(slot).slice();
      change(entry);
      this.replace(slot, entry);
    }
  }

  private clearStamps(slot: number): void {
    const stampsSlot = slot | (STAMP_GROUP - 1);
    const start = 1 + (slot % STAMP_GROUP) * STAMP_BYTES;
    if (this.kindAt(stampsSlot) === 'stamps') this.edit(stampsSlot).fill(0, start, start + STAMP_BYTES);
  }

  private bytesAt(slot: number): Uint8Array {
    return this.bytes.subarray(slot * ENTRY_BYTES, (slot + 1) * ENTRY_BYTES);
  }

  private edit(slot: number): Uint8Array {
    this.changedSectors.add(Math.floor((slot * ENTRY_BYTES) / SECTOR_BYTES));
    return this.bytesAt(slot);
  }
}

function requireRoom(format: Dimensions, name: string, byteCount: number, room: Room): void {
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
