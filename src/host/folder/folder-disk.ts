import { blocksOf, type CpmFile } from '../../disk/directory.ts';
import { DIRECTORY_BLOCKS, dataOffset, directoryPlaces, EMPTY, ENTRY_BYTES, placesOfBlock } from '../../disk/format.ts';
import { SECTOR_BYTES } from '../../disk/medium.ts';
import { SparseDisk } from '../../disk/sparse-disk.ts';
import type { DriveTables } from '../volume-types.ts';

const ENTRIES_PER_SECTOR = SECTOR_BYTES / ENTRY_BYTES;

/** The disk that stands for a folder. It serves the host's files without copying them, and notes what the guest writes. */
export class FolderDisk extends SparseDisk {
  /** Called before the guest reads the directory's first sector. */
  onDirectoryRead: () => void = () => {};
  /** How many sectors the guest has written. */
  guestWrites = 0;
  private readonly directoryPlaces = directoryPlaces(this.format);
  private hostWork: { tables: DriveTables | undefined } | undefined;
  private readonly writtenBlocks = new Set<number>();
  private readonly copiedBlocks = new Set<number>();
  private readonly hostBlocks = new Map<number, { content: () => Uint8Array; start: number }>();
  /** How often each entry of the directory has been erased. */
  private readonly erasures: number[] = [];

  /** Does the host's own work, which is not the guest's to save. A BDOS that has the disk logged in needs `tables`. */
  asHost<Result>(work: () => Result, tables?: DriveTables): Result {
    const outer = this.hostWork;
    this.hostWork = { tables: tables ?? outer?.tables };
    try {
      return work();
    } finally {
      this.hostWork = outer;
    }
  }

  override readSector(track: number, sector: number): Uint8Array {
    if (!this.hostWork && dataOffset(this.format, track, sector) === 0) this.onDirectoryRead();
    return super.readSector(track, sector);
  }

  override writeSector(track: number, sector: number, data: Uint8Array): void {
    const offset = dataOffset(this.format, track, sector);
    const block = Math.floor(offset / this.format.blockBytes);
    if (block >= 0 && block < DIRECTORY_BLOCKS) {
      const [index, before] = [offset / SECTOR_BYTES, super.readSector(track, sector)];
      this.noteErasures(index, before, data);
      this.hostWork?.tables?.directorySectorChanged(index, before, data);
    }
    if (!this.hostWork) this.guestWrites++;
    this.writtenBlocks.add(block);
    this.copiedBlocks.add(block);
    super.writeSector(track, sector, data);
  }

  /** Gives a newly entered file its content, which is asked for only when a sector of it is read. */
  fill(file: CpmFile, content: () => Uint8Array): void {
    const blocks = blocksOf(this.format, file);
    for (let index = 0; index < blocks.length; index++) {
      const block = blocks[index];
      if (this.copiedBlocks.delete(block)) {
        for (const { track, sector } of placesOfBlock(this.format, block)) this.forgetSector(track, sector);
      }
      this.hostBlocks.set(block, { content, start: index * this.format.blockBytes });
      this.writtenBlocks.delete(block);
    }
  }

  /** Lets go of the content of a file that has been taken off the disk. */
  release(file: CpmFile): void {
    for (const block of blocksOf(this.format, file)) this.hostBlocks.delete(block);
  }

  wasWritten(file: CpmFile): boolean {
    return blocksOf(this.format, file).some((block) => block !== 0 && this.writtenBlocks.has(block));
  }

  markSaved(file: CpmFile): void {
    for (const block of blocksOf(this.format, file)) this.writtenBlocks.delete(block);
  }

  /** Differs once a file has another length or other blocks. An empty file has only its identity to go by. */
  layoutOf(file: CpmFile): string {
    return file.bytes === 0 ? this.identityOf(file) : `${file.bytes} ${blocksOf(this.format, file)}`;
  }

  /** Stays while a file is written and renamed, and never comes back once it is erased. */
  identityOf({ entries }: CpmFile): string {
    const { slot } = entries.reduce((a, b) => ((b.extent ?? 0) < (a.extent ?? 0) ? b : a));
    return `${slot}/${this.erasures[slot] ?? 0}`;
  }

  /** The bytes of a directory entry. The caller must not change or keep them. */
  entryAt(slot: number): Uint8Array {
    const { track, sector } = this.directoryPlaces[Math.floor(slot / ENTRIES_PER_SECTOR)];
    const start = (slot % ENTRIES_PER_SECTOR) * ENTRY_BYTES;
    return super.readSector(track, sector).subarray(start, start + ENTRY_BYTES);
  }

  setEntryByte(slot: number, offset: number, value: number): void {
    const { track, sector } = this.directoryPlaces[Math.floor(slot / ENTRIES_PER_SECTOR)];
    const data = super.readSector(track, sector).slice();
    data[(slot % ENTRIES_PER_SECTOR) * ENTRY_BYTES + offset] = value;
    this.writeSector(track, sector, data);
  }

  hasFreeEntry(): boolean {
    for (let slot = this.format.entries - 1; slot >= 0; slot--) if (this.entryAt(slot)[0] === EMPTY) return true;
    return false;
  }

  protected override unwrittenSector(track: number, sector: number): Uint8Array | undefined {
    const { blockBytes } = this.format;
    const offset = dataOffset(this.format, track, sector);
    const block = this.hostBlocks.get(Math.floor(offset / blockBytes));
    if (!block) return undefined;
    const start = block.start + (offset % blockBytes);
    const data = block.content().subarray(start, start + SECTOR_BYTES);
    if (data.length === 0) return undefined;
    if (data.length === SECTOR_BYTES) return data;
    const padded = new Uint8Array(SECTOR_BYTES);
    padded.set(data);
    return padded;
  }

  private noteErasures(sectorIndex: number, before: Uint8Array, after: Uint8Array): void {
    for (let entry = 0; entry < ENTRIES_PER_SECTOR; entry++) {
      if (before[entry * ENTRY_BYTES] === EMPTY || after[entry * ENTRY_BYTES] !== EMPTY) continue;
      const slot = sectorIndex * ENTRIES_PER_SECTOR + entry;
      this.erasures[slot] = (this.erasures[slot] ?? 0) + 1;
    }
  }
}
