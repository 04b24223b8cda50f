import { sectorsOn1541Track } from './d64.ts';
import { type DiskFormat, EMPTY, FLOPPY, LARGE } from './format.ts';
import { type Medium, SECTOR_BYTES } from './medium.ts';

const EMPTY_SECTOR = new Uint8Array(SECTOR_BYTES).fill(EMPTY);

export interface SparseContent {
  format: DiskFormat['name'];
  /** Track times 256 plus sector, for each sector in `bytes`. */
  places: number[];
  bytes: Uint8Array;
}

const SECTORS_IN_A_BUFFER = 64;

function placeNumber(track: number, sector: number): number {
  return (track << 8) | sector;
}

/** A disk of either format that takes memory only for the sectors that were written. */
export class SparseDisk implements Medium {
  writeProtected = false;
  /** How many sectors have been written so far. */
  writes = 0;
  private readonly sectors = new Map<number, Uint8Array>();
  private spareBytes = new ArrayBuffer(0);
  private spareOffset = 0;

  constructor(readonly format: DiskFormat) {}

  static fromContent(content: SparseContent): SparseDisk {
    const disk = new SparseDisk(content.format === 'large' ? LARGE : FLOPPY);
    disk.load(content);
    return disk;
  }

  load({ places, bytes }: SparseContent): void {
    for (const [index, place] of places.entries()) {
      this.writeSector(place >> 8, place & 0xff, bytes.subarray(index * SECTOR_BYTES, (index + 1) * SECTOR_BYTES));
    }
  }

  sectorsOnTrack(track: number): number {
    if (track < 1 || track > this.format.tracks) return 0;
    return this.format === LARGE ? LARGE.sectorsPerTrack : sectorsOn1541Track(track);
  }

  sectorError(_track: number, _sector: number): number {
    return 0;
  }

  readSector(track: number, sector: number): Uint8Array {
    return this.sectors.get(placeNumber(track, sector)) ?? this.unwrittenSector(track, sector) ?? EMPTY_SECTOR;
  }

  writeSector(track: number, sector: number, data: Uint8Array): void {
    const place = placeNumber(track, sector);
    const copy = this.sectors.get(place) ?? this.newSector();
    copy.set(data);
    this.writes++;
    this.sectors.set(place, copy);
  }

  /** The DOS knows nothing of the large format, and formatting a folder would erase the user's files. */
  erase(): boolean {
    return false;
  }

  content(): SparseContent {
    const places: number[] = [];
    const sectors: Uint8Array[] = [];
    for (let track = 1; track <= this.format.tracks; track++) {
      for (let sector = 0; sector < this.sectorsOnTrack(track); sector++) {
        const data = this.sectors.get(placeNumber(track, sector)) ?? this.unwrittenSector(track, sector);
        if (!data || data.every((byte) => byte === EMPTY)) continue;
        places.push(placeNumber(track, sector));
        sectors.push(data);
      }
    }
    const bytes = new Uint8Array(sectors.length * SECTOR_BYTES);
    for (const [index, data] of sectors.entries()) bytes.set(data, index * SECTOR_BYTES);
    return { format: this.format.name, places, bytes };
  }

  /** For a disk whose first content comes from elsewhere. */
  protected unwrittenSector(_track: number, _sector: number): Uint8Array | undefined {
    return undefined;
  }

  /** Sectors are cut from larger buffers, as each buffer costs the garbage collector time. */
  private newSector(): Uint8Array {
    if (this.spareOffset === this.spareBytes.byteLength) {
      this.spareBytes = new ArrayBuffer(SECTORS_IN_A_BUFFER * SECTOR_BYTES);
      this.spareOffset = 0;
    }
    this.spareOffset += SECTOR_BYTES;
    return new Uint8Array(this.spareBytes, this.spareOffset - SECTOR_BYTES, SECTOR_BYTES);
  }

  protected forgetSector(track: number, sector: number): void {
    this.sectors.delete(placeNumber(track, sector));
  }
}
