import { blocksOf, type CpmFile } from '../../disk/directory.ts';
import { DIRECTORY_BLOCKS, dataOffset, placesOfBlock } from '../../disk/format.ts';
import { SECTOR_BYTES } from '../../disk/medium.ts';
import { SparseDisk } from '../../disk/sparse-disk.ts';

/** The disk that stands for a folder. It serves the host's files without copying them, and notes what the guest writes. */
export class FolderDisk extends SparseDisk {
  /** Called before the directory's first sector is read. */
  onDirectoryRead: () => void = () => {};
  /** The guest may hold a copy of this sector of the directory, and write it back later. */
  lastDirectorySector = 0;
  private readonly writtenBlocks = new Set<number>();
  private readonly hostBlocks = new Map<number, Uint8Array>();

  override readSector(track: number, sector: number): Uint8Array {
    const offset = dataOffset(this.format, track, sector);
    if (offset === 0) this.onDirectoryRead();
    if (offset >= 0 && offset < DIRECTORY_BLOCKS * this.format.blockBytes) {
      this.lastDirectorySector = offset / SECTOR_BYTES;
    }
    return super.readSector(track, sector);
  }

  override writeSector(track: number, sector: number, data: Uint8Array): void {
    this.writtenBlocks.add(Math.floor(dataOffset(this.format, track, sector) / this.format.blockBytes));
    super.writeSector(track, sector, data);
  }

  /** Does the host's own work on the disk, which the guest's reads and writes are not to be confused with. */
  unobserved<Result>(work: () => Result): Result {
    const { onDirectoryRead, lastDirectorySector } = this;
    this.onDirectoryRead = () => {};
    try {
      return work();
    } finally {
      Object.assign(this, { onDirectoryRead, lastDirectorySector });
    }
  }

  /** Gives a newly entered file its content. */
  fill(file: CpmFile, bytes: Uint8Array): void {
    const { blockBytes } = this.format;
    for (const [index, block] of blocksOf(this.format, file).entries()) {
      for (const { track, sector } of placesOfBlock(this.format, block)) this.forgetSector(track, sector);
      this.hostBlocks.set(block, bytes.subarray(index * blockBytes, (index + 1) * blockBytes));
    }
    this.markSaved(file);
  }

  wasWritten(file: CpmFile): boolean {
    return blocksOf(this.format, file).some((block) => block !== 0 && this.writtenBlocks.has(block));
  }

  markSaved(file: CpmFile): void {
    for (const block of blocksOf(this.format, file)) this.writtenBlocks.delete(block);
  }

  /** Differs once a file has another length or other blocks. */
  layoutOf(file: CpmFile): string {
    return `${file.bytes} ${blocksOf(this.format, file)}`;
  }

  protected override unwrittenSector(track: number, sector: number): Uint8Array | undefined {
    const { blockBytes } = this.format;
    const offset = dataOffset(this.format, track, sector);
    const start = offset % blockBytes;
    const data = this.hostBlocks.get(Math.floor(offset / blockBytes))?.subarray(start, start + SECTOR_BYTES);
    if (!data?.length) return undefined;
    if (data.length === SECTOR_BYTES) return data;
    const padded = new Uint8Array(SECTOR_BYTES);
    padded.set(data);
    return padded;
  }
}
