import type { Medium } from '../../disk/medium.ts';
import { DosStatus, DRIVE_NOT_READY, ILLEGAL_TRACK_OR_SECTOR, WRITE_PROTECT_ON } from './status.ts';

export interface Block {
  track: number;
  sector: number;
}

export interface DiskAccess extends Block {
  unit: number;
  kind: 'read' | 'write' | 'format';
}

/** One mechanism of a drive. Whatever keeps it from a sector is thrown as a DosStatus. */
export class Unit {
  medium: Medium | undefined;

  constructor(
    readonly number: number,
    private readonly report: (access: DiskAccess) => void,
  ) {}

  requireDisk(): Medium {
    if (!this.medium) throw new DosStatus(DRIVE_NOT_READY);
    return this.medium;
  }

  requireBlock({ track, sector }: Block): Medium {
    const medium = this.requireDisk();
    if (sector >= medium.sectorsOnTrack(track)) throw new DosStatus(ILLEGAL_TRACK_OR_SECTOR, track, sector);
    return medium;
  }

  requireWritable({ track, sector }: Block): void {
    if (this.requireDisk().writeProtected) throw new DosStatus(WRITE_PROTECT_ON, track, sector);
  }

  /** The sector's bytes, which the caller must not change or keep. */
  read(block: Block): Uint8Array {
    return this.seek(block, 'read').readSector(block.track, block.sector);
  }

  readCopy(block: Block): Uint8Array {
    return new Uint8Array(this.read(block));
  }

  write(block: Block, data: Uint8Array): void {
    const medium = this.seek(block, 'write');
    this.requireWritable(block);
    medium.writeSector(block.track, block.sector, data);
  }

  erase(): void {
    const first = { track: 1, sector: 0 };
    this.requireWritable(first);
    this.report({ unit: this.number, kind: 'format', ...first });
    if (!this.requireDisk().erase()) throw new DosStatus(WRITE_PROTECT_ON, first.track, first.sector);
  }

  private seek(block: Block, kind: 'read' | 'write'): Medium {
    const { track, sector } = block;
    const medium = this.requireBlock(block);
    this.report({ unit: this.number, kind, track, sector });
    const error = medium.sectorError(track, sector);
    if (error !== 0) throw new DosStatus(error, track, sector);
    return medium;
  }
}
