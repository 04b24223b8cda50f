import { InputError } from '../common/errors.ts';
import type { D64 } from '../disk/d64.ts';
import { FIRST_DATA_TRACK } from '../disk/format.ts';
import { identify, refusalOf } from '../disk/identify.ts';
import type { Medium } from '../disk/medium.ts';
import { hasSystem } from '../disk/system-disk.ts';
import { sameBytes } from './files.ts';
import { decodeImage, type ImageFile } from './image-file.ts';
import type { Unfinished, Volume, VolumeContent, VolumeOptions } from './volume-types.ts';

/** A D64 in a drive, with or without a file behind it. */
export class ImageVolume implements Volume, Medium {
  readonly medium: Medium = this;
  readonly kind: 'image' | 'memory';
  writeProtected = false;
  hasUnsavedChanges = false;
  private refreshIsDue = false;

  constructor(
    private disk: D64,
    readonly path: string | undefined,
    private readonly host?: { file: ImageFile; options: VolumeOptions },
  ) {
    this.kind = host ? 'image' : 'memory';
  }

  /** Reads an image, and refuses one that is of no use in the drive. */
  static readDisk(file: ImageFile, { native, boots }: VolumeOptions): D64 {
    const disk = file.read((bytes) => decodeImage(bytes, file.title));
    if (native) return disk;
    // COPY can format a blank disk.
    const identity = identify(disk);
    if (typeof identity === 'string' && (boots || identity !== 'unformatted')) throw refusalOf(identity, file.title);
    if (typeof identity !== 'string' && identity.format !== 'c64') throw new InputError(`${file.title} is a C128 disk`);
    if (boots && !hasSystem(disk)) {
      throw new InputError(
        `${file.title} has no system to boot: use it as drive B, or add one with "c64cpm disk sys ${file.title}"`,
      );
    }
    return disk;
  }

  sectorsOnTrack(track: number): number {
    return this.disk.sectorsOnTrack(track);
  }

  sectorError(track: number, sector: number): number {
    return this.disk.sectorError(track, sector);
  }

  readSector(track: number, sector: number): Uint8Array {
    if (this.refreshIsDue && track === FIRST_DATA_TRACK && sector === 0) this.reload();
    return this.disk.readSector(track, sector);
  }

  writeSector(track: number, sector: number, data: Uint8Array): void {
    if (sameBytes(this.disk.readSector(track, sector), data)) return;
    this.disk.writeSector(track, sector, data);
    this.hasUnsavedChanges = true;
  }

  erase(): boolean {
    this.hasUnsavedChanges = true;
    return this.disk.erase();
  }

  flush(unfinished?: Unfinished): void {
    if (!this.hasUnsavedChanges || !this.host?.options.save || unfinished?.changingDirectory) return;
    this.host.file.save(this.disk.bytes, this.host.options.warn);
    this.hasUnsavedChanges = false;
  }

  refresh(): void {
    this.flush();
    this.refreshIsDue = true;
  }

  close(): void {
    try {
      this.flush();
    } finally {
      this.host?.file.close();
    }
  }

  content(): VolumeContent {
    return { format: 'd64', bytes: this.disk.bytes.slice() };
  }

  private reload(): void {
    this.refreshIsDue = false;
    if (!this.host || this.hasUnsavedChanges || !this.host.file.seemsChanged) return;
    try {
      this.disk = ImageVolume.readDisk(this.host.file, this.host.options);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.host.options.warn(`${error.message}; the drive keeps the disk that it had`);
    }
  }
}
