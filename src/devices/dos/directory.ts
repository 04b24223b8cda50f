import { SECTOR_BYTES } from '../../disk/medium.ts';
import { Bam, DIRECTORY_TRACK, FIRST_DIRECTORY_BLOCK } from './bam.ts';
import { DATA_BYTES_A_BLOCK, type Link, readChain, writeChain } from './chain.ts';
import { matches, NAME_LENGTH, PADDING, paddedName, toText } from './names.ts';
import { DosStatus, FILE_EXISTS, FILE_NOT_FOUND } from './status.ts';
import type { Block, Unit } from './unit.ts';

const ENTRY_BYTES = 32;
const TYPE_OFFSET = 2;
const FIRST_BLOCK_OFFSET = 3;
const NAME_OFFSET = 5;
const SIZE_OFFSET = 30;
const CLOSED = 0x80;
const LOCKED = 0x40;
const TYPE_MASK = 0x07;

const FILE_TYPES = ['DEL', 'SEQ', 'PRG', 'USR', 'REL'];

export interface Entry {
  name: string;
  type: string;
  closed: boolean;
  locked: boolean;
  firstBlock: Block;
  blockCount: number;
  slot: Slot;
}

interface Slot {
  link: Link;
  offset: number;
}

/** The Commodore files of a disk. Make a new one for each operation. */
export class Directory {
  /** As far as the directory can be read. */
  readonly entries: Entry[];
  readonly fault: DosStatus | undefined;
  private readonly slots: Slot[];

  constructor(private readonly unit: Unit) {
    const { links, fault } = readChain(unit, FIRST_DIRECTORY_BLOCK);
    this.fault = fault;
    this.slots = links.flatMap((link) =>
      Array.from({ length: SECTOR_BYTES / ENTRY_BYTES }, (_, index) => ({ link, offset: index * ENTRY_BYTES })),
    );
    this.entries = this.slots.filter(isUsed).map(decodeEntry);
  }

  /** Without an ID the sectors stay, and only the directory and the map are made new. */
  static format(unit: Unit, name: string, id: string | undefined): void {
    const diskId = id ?? Bam.readForChange(unit).label;
    if (id !== undefined) unit.erase();
    unit.write(FIRST_DIRECTORY_BLOCK, emptyDirectorySector());
    Bam.blank(unit, name, diskId).save();
  }

  /** A damaged directory cannot say that a file is absent, so its fault is thrown instead. */
  find(pattern: string, wantedType?: string): Entry | undefined {
    const entry = this.entries.find(({ name, type }) => matches(pattern, name) && type === (wantedType ?? type));
    if (!entry && this.fault) throw this.fault;
    return entry;
  }

  /** Writes a file, or replaces the one of that name. Nothing changes unless the new one fits beside the old. */
  store(name: string, type: string, data: Uint8Array): void {
    const bam = Bam.readForChange(this.unit);
    const old = this.find(name);
    const blocks = bam.allocateFile(Math.ceil(data.length / DATA_BYTES_A_BLOCK));
    const slot = old?.slot ?? this.slots.find((candidate) => !isUsed(candidate)) ?? this.grow(bam);
    writeChain(this.unit, blocks, data);
    if (old) this.release(old, bam);
    const bytes = bytesOf(slot).fill(0, TYPE_OFFSET);
    bytes.set([CLOSED | FILE_TYPES.indexOf(type), blocks[0].track, blocks[0].sector], TYPE_OFFSET);
    bytes.set(paddedName(name), NAME_OFFSET);
    bytes.set([blocks.length & 0xff, blocks.length >> 8], SIZE_OFFSET);
    this.save(slot);
    // A new directory sector is linked in only once it has been written.
    if (!this.slots.includes(slot)) this.save(this.slots[this.slots.length - 1]);
    bam.save();
  }

  /** Returns how many files went. Locked ones stay. */
  scratch(patterns: string[]): number {
    if (this.fault) throw this.fault;
    const doomed = this.entries.filter(({ name, locked }) => !locked && patterns.some((one) => matches(one, name)));
    if (doomed.length === 0) return 0;
    const bam = Bam.readForChange(this.unit);
    for (const entry of doomed) {
      bytesOf(entry.slot)[TYPE_OFFSET] = 0;
      this.save(entry.slot);
      this.release(entry, bam);
    }
    bam.save();
    return doomed.length;
  }

  rename(oldName: string, newName: string): void {
    const entry = this.find(oldName);
    if (!entry) throw new DosStatus(FILE_NOT_FOUND);
    if (this.find(newName)) throw new DosStatus(FILE_EXISTS);
    Bam.readForChange(this.unit);
    bytesOf(entry.slot).set(paddedName(newName), NAME_OFFSET);
    this.save(entry.slot);
  }

  /** An unclosed file's chain may run on into other files, so no more blocks are freed than the entry claims. */
  private release(entry: Entry, bam: Bam): void {
    for (const { block } of readChain(this.unit, entry.firstBlock).links.slice(0, entry.blockCount)) {
      if (block.track !== DIRECTORY_TRACK && bam.covers(block)) bam.mark(block, true);
    }
  }

  private grow(bam: Bam): Slot {
    const last = this.slots[this.slots.length - 1].link;
    const block = bam.allocateDirectoryBlock(last.block);
    last.bytes.set([block.track, block.sector]);
    return { link: { block, bytes: emptyDirectorySector() }, offset: 0 };
  }

  private save({ link }: Slot): void {
    this.unit.write(link.block, link.bytes);
  }
}

function emptyDirectorySector(): Uint8Array {
  return new Uint8Array(SECTOR_BYTES).fill(0xff, 1, 2);
}

function bytesOf({ link, offset }: Slot): Uint8Array {
  return link.bytes.subarray(offset, offset + ENTRY_BYTES);
}

function isUsed(slot: Slot): boolean {
  return bytesOf(slot)[TYPE_OFFSET] !== 0;
}

function decodeEntry(slot: Slot): Entry {
  const bytes = bytesOf(slot);
  return {
    name: toText(bytes.subarray(NAME_OFFSET, NAME_OFFSET + NAME_LENGTH)).split(PADDING)[0],
    type: FILE_TYPES[bytes[TYPE_OFFSET] & TYPE_MASK] ?? '???',
    closed: (bytes[TYPE_OFFSET] & CLOSED) !== 0,
    locked: (bytes[TYPE_OFFSET] & LOCKED) !== 0,
    firstBlock: { track: bytes[FIRST_BLOCK_OFFSET], sector: bytes[FIRST_BLOCK_OFFSET + 1] },
    blockCount: bytes[SIZE_OFFSET] | (bytes[SIZE_OFFSET + 1] << 8),
    slot,
  };
}
