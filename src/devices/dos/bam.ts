import { SECTOR_BYTES } from '../../disk/medium.ts';
import { NAME_LENGTH, PADDING, paddedName, toBytes, toText } from './names.ts';
import { DISK_FULL, DOS_VERSION, DosStatus, ILLEGAL_TRACK_OR_SECTOR } from './status.ts';
import type { Block, Unit } from './unit.ts';

export const DIRECTORY_TRACK = 18;
export const BAM_BLOCK: Block = { track: DIRECTORY_TRACK, sector: 0 };
export const FIRST_DIRECTORY_BLOCK: Block = { track: DIRECTORY_TRACK, sector: 1 };

const LAST_TRACK = 35;
const MAX_SECTORS_A_TRACK = 21;
const BYTES_A_TRACK = 4;
const FORMAT_OFFSET = 2;
const FORMAT_1541 = 0x41;
const NAME_OFFSET = 0x90;
const ID_OFFSET = 0xa2;
const FILE_INTERLEAVE = 10;
const DIRECTORY_INTERLEAVE = 3;

/** A working copy of a disk's block availability map. The disk changes only with `save`. */
export class Bam {
  private constructor(
    private readonly unit: Unit,
    private readonly bytes: Uint8Array,
  ) {}

  static read(unit: Unit): Bam {
    return new Bam(unit, unit.readCopy(BAM_BLOCK));
  }

  /** Refuses a disk of another format, such as a folder's large one, whose map means nothing. */
  static readForChange(unit: Unit): Bam {
    const bam = Bam.read(unit);
    const format = bam.bytes[FORMAT_OFFSET];
    if (format !== FORMAT_1541 && format !== 0) throw new DosStatus(DOS_VERSION);
    unit.requireWritable(BAM_BLOCK);
    return bam;
  }

  static blank(unit: Unit, name: string, id: string): Bam {
    const bam = new Bam(unit, new Uint8Array(SECTOR_BYTES));
    bam.bytes.set([FIRST_DIRECTORY_BLOCK.track, FIRST_DIRECTORY_BLOCK.sector, FORMAT_1541]);
    bam.bytes.set(paddedName(name), NAME_OFFSET);
    const label = `${PADDING.repeat(2)}${id.slice(0, 2).padEnd(2)}${PADDING}2A${PADDING.repeat(4)}`;
    bam.bytes.set(toBytes(label), NAME_OFFSET + NAME_LENGTH);
    for (let track = 1; track <= LAST_TRACK; track++) {
      for (let sector = 0; sector < bam.sectorsOn(track); sector++) bam.mark({ track, sector }, true);
    }
    bam.mark(BAM_BLOCK, false);
    bam.mark(FIRST_DIRECTORY_BLOCK, false);
    return bam;
  }

  get diskName(): string {
    return toText(this.bytes.subarray(NAME_OFFSET, NAME_OFFSET + NAME_LENGTH));
  }

  /** The ID, a space and the format, as in `65 2A`. */
  get label(): string {
    return toText(this.bytes.subarray(ID_OFFSET, ID_OFFSET + 5));
  }

  get blocksFree(): number {
    return fileTracks().reduce((total, track) => total + this.bytes[track * BYTES_A_TRACK], 0);
  }

  isFree({ track, sector }: Block): boolean {
    return (this.bytes[track * BYTES_A_TRACK + 1 + (sector >> 3)] & (1 << (sector & 7))) !== 0;
  }

  covers({ track, sector }: Block): boolean {
    return sector < this.sectorsOn(track);
  }

  mark(block: Block, free: boolean): void {
    const { track, sector } = block;
    if (!this.covers(block)) throw new DosStatus(ILLEGAL_TRACK_OR_SECTOR, track, sector);
    if (this.isFree(block) === free) return;
    const entry = track * BYTES_A_TRACK;
    this.bytes[entry + 1 + (sector >> 3)] ^= 1 << (sector & 7);
    this.bytes[entry] = Math.max(0, this.bytes[entry] + (free ? 1 : -1));
  }

  /** The first free block from `start` upwards. */
  nextFree(start: Block): Block | undefined {
    for (let { track, sector } = start; track <= LAST_TRACK; track++, sector = 0) {
      for (; sector < this.sectorsOn(track); sector++) if (this.isFree({ track, sector })) return { track, sector };
    }
    return undefined;
  }

  /** Takes blocks near the directory first, spaced as a real drive likes them. */
  allocateFile(blockCount: number): Block[] {
    const blocks: Block[] = [];
    for (const track of fileTracks()) {
      for (let wanted = 0; blocks.length < blockCount; ) {
        const block = this.allocateOn(track, wanted);
        if (!block) break;
        blocks.push(block);
        wanted = block.sector + FILE_INTERLEAVE;
      }
    }
    if (blocks.length < blockCount) throw new DosStatus(DISK_FULL);
    return blocks;
  }

  allocateDirectoryBlock(previous: Block): Block {
    const block = this.allocateOn(DIRECTORY_TRACK, previous.sector + DIRECTORY_INTERLEAVE);
    if (!block) throw new DosStatus(DISK_FULL);
    return block;
  }

  save(): void {
    this.unit.write(BAM_BLOCK, this.bytes);
  }

  private allocateOn(track: number, wantedSector: number): Block | undefined {
    const sectors = this.sectorsOn(track);
    for (let step = 0; step < sectors; step++) {
      const block = { track, sector: (wantedSector + step) % sectors };
      if (!this.isFree(block)) continue;
      this.mark(block, false);
      return block;
    }
    return undefined;
  }

  private sectorsOn(track: number): number {
    return track > LAST_TRACK ? 0 : Math.min(MAX_SECTORS_A_TRACK, this.unit.requireDisk().sectorsOnTrack(track));
  }
}

/** Downwards from the directory, then upwards. */
function fileTracks(): number[] {
  return Array.from({ length: LAST_TRACK - 1 }, (_, index) =>
    index < DIRECTORY_TRACK - 1 ? DIRECTORY_TRACK - 1 - index : index + 2,
  );
}
