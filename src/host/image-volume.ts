import { InputError } from '../common/errors.ts';
import { DiskImage } from '../disk/disk-image.ts';
import { type BlockFormat, type CpmMedium, FIRST_DATA_TRACK } from '../disk/format.ts';
import { formatsFor } from '../disk/identify.ts';
import type { Medium } from '../disk/medium.ts';
import type { Unfinished, Volume, VolumeContent } from '../session/drives/volume.ts';
import { sameBytes } from './files.ts';
import { imageExtras } from './image-extras.ts';
import type { ImageFile } from './image-file.ts';
import type { VolumeOptions } from './volume-types.ts';

export type Content = Extract<VolumeContent, { format: 'd64' }>;

interface Host {
  file: ImageFile;
  options: VolumeOptions;
  interpret: (fileBytes: Uint8Array) => Content;
}

/** What the drive reads and writes. It works in place on the content. */
function surfaceOf({ bytes, c128Format, system }: Content): CpmMedium {
  const disk = new DiskImage(bytes);
  if (!c128Format) return disk;
  if (!imageExtras) throw new Error('a C128 disk is opened only after prepareImages');
  if (!formatsFor(disk).includes(c128Format)) throw new InputError(`no ${disk.kind} has the format ${c128Format}`);
  return new imageExtras.C128View(disk, c128Format, system && new DiskImage(system));
}

/** An image in a drive, with or without a file behind it. */
export class ImageVolume implements Volume, CpmMedium {
  readonly medium: Medium = this;
  readonly kind: 'image' | 'memory';
  readonly readOnly: boolean;
  writeProtected = false;
  hasUnsavedChanges = false;
  private surface: CpmMedium;
  private refreshIsDue = false;

  constructor(
    private held: Content,
    readonly path: string | undefined,
    private readonly host?: Host,
  ) {
    this.kind = host ? 'image' : 'memory';
    this.readOnly = held.readOnly === true;
    this.surface = surfaceOf(held);
  }

  get format(): BlockFormat | undefined {
    return this.surface.format;
  }

  sectorsOnTrack(track: number): number {
    return this.surface.sectorsOnTrack(track);
  }

  sectorError(track: number, sector: number): number {
    return this.surface.sectorError(track, sector);
  }

  readSector(track: number, sector: number): Uint8Array {
    if (this.refreshIsDue && track === FIRST_DATA_TRACK && sector === 0) this.reload();
    return this.surface.readSector(track, sector);
  }

  writeSector(track: number, sector: number, data: Uint8Array): void {
    if (sameBytes(this.surface.readSector(track, sector), data)) return;
    this.surface.writeSector(track, sector, data);
    this.hasUnsavedChanges = true;
  }

  erase(): boolean {
    const isErased = this.surface.erase();
    this.hasUnsavedChanges ||= isErased;
    return isErased;
  }

  flush(unfinished?: Unfinished): void {
    if (!this.hasUnsavedChanges || !this.host?.options.save || unfinished?.changingDirectory) return;
    this.host.file.save(this.held.bytes, this.host.options.warn);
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

  content(): Content {
    const { bytes, system } = this.held;
    return { ...this.held, bytes: bytes.slice(), ...(system && { system: system.slice() }) };
  }

  private reload(): void {
    this.refreshIsDue = false;
    if (!this.host || this.hasUnsavedChanges || !this.host.file.seemsChanged) return;
    const { file, options, interpret } = this.host;
    try {
      const bytes = file.read((content) => {
        const { bytes, c128Format, readOnly } = interpret(content);
        // The BIOS has just taken the disk's parameters.
        if (c128Format === this.held.c128Format && (this.readOnly || !readOnly)) return bytes;
        throw new InputError(`${file.title} has another format now`);
      });
      this.held = { ...this.held, bytes };
      this.surface = surfaceOf(this.held);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      options.warn(`${error.message}; the drive keeps the disk that it had`);
    }
  }
}
