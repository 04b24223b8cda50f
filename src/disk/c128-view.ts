import { Directory } from './directory.ts';
import type { DiskImage } from './disk-image.ts';
import { bytesPerEntry, EXTENT_BYTES, kindOfEntry, STAMPS_MARK } from './entry.ts';
import {
  type BlockFormat,
  type CpmMedium,
  DIRECTORY_BLOCKS,
  DOS_TRACK,
  dataOffset,
  EMPTY,
  ENTRY_BYTES,
  FIRST_DATA_TRACK,
  FLOPPY,
  LARGE,
  type ListedFormat,
  type Place,
  placesOfBlock,
  RECORD_BYTES,
} from './format.ts';
import { blockFormatOf, type C128FormatName } from './image-formats.ts';
import { SECTOR_BYTES } from './medium.ts';

/** In the DOS's header, it tells the bundled BIOS that the disk's parameter block follows. */
const DESCRIBED = { offset: 2, mark: 0xd0 };
const SYSTEM_TRACKS = FIRST_DATA_TRACK - 1;
const ENTRIES_PER_SECTOR = SECTOR_BYTES / ENTRY_BYTES;

function parameterBlock(format: BlockFormat): number[] {
  const word = (value: number): number[] => [value & 0xff, value >> 8];
  const recordsPerBlock = format.blockBytes / RECORD_BYTES;
  return [
    ...word((LARGE.sectorsPerTrack * SECTOR_BYTES) / RECORD_BYTES),
    Math.log2(recordsPerBlock),
    recordsPerBlock - 1,
    bytesPerEntry(format) / EXTENT_BYTES - 1,
    ...word(format.blocks - 1),
    ...word(format.entries - 1),
    ...word((0xff00 >> DIRECTORY_BLOCKS) & 0xff),
    ...word(0),
    ...word(SYSTEM_TRACKS),
  ];
}

/**
 * A C128 disk as the bundled system can use it. The blocks and the directory are the image's own, so the guest sees its
 * true size. Only their sectors are put in order, on the long tracks of the large format.
 */
export class C128View implements CpmMedium {
  writeProtected = false;
  readonly format: ListedFormat;
  private readonly own: ListedFormat;
  private readonly header = new Uint8Array(SECTOR_BYTES);

  /** `system` holds the system's tracks, for drive A. They are no part of the image. */
  constructor(
    private readonly disk: DiskImage,
    name: C128FormatName,
    private readonly system?: DiskImage,
  ) {
    this.own = blockFormatOf(name) as ListedFormat;
    const inOrder = { ...LARGE, blockBytes: this.own.blockBytes };
    const places = Array.from({ length: this.own.blocks }, (_, block) => placesOfBlock(inOrder, block)).flat();
    this.format = { ...this.own, places };
    if (system) this.header.set(system.readSector(DOS_TRACK, 0));
    this.header.set([DESCRIBED.mark, ...parameterBlock(this.own)], DESCRIBED.offset);
  }

  sectorsOnTrack(track: number): number {
    const start = dataOffset(LARGE, track, 0) / SECTOR_BYTES;
    if (start >= 0) return Math.max(0, Math.min(LARGE.sectorsPerTrack, this.format.places.length - start));
    if (this.system && track <= DOS_TRACK) return Math.min(FLOPPY.sectorsPerTrack, this.system.sectorsOnTrack(track));
    return track === DOS_TRACK ? 1 : 0;
  }

  sectorError(track: number, sector: number): number {
    const place = this.placeOf(track, sector);
    return place ? this.disk.sectorError(place.track, place.sector) : 0;
  }

  readSector(track: number, sector: number): Uint8Array {
    const place = this.placeOf(track, sector);
    if (!place)
      return (this.isHeader(track, sector) ? undefined : this.system?.readSector(track, sector)) ?? this.header;
    const data = this.disk.readSector(place.track, place.sector);
    return this.isDirectory(track, sector) ? this.disguised(data) : data;
  }

  writeSector(track: number, sector: number, data: Uint8Array): void {
    const place = this.placeOf(track, sector);
    if (!place) this.system?.writeSector(track, sector, data);
    else if (this.isDirectory(track, sector)) this.writeEntries(sector * ENTRIES_PER_SECTOR, data);
    else this.disk.writeSector(place.track, place.sector, data);
  }

  /** The C64's drive cannot make this format. */
  erase(): boolean {
    return false;
  }

  private placeOf(track: number, sector: number): Place | undefined {
    return this.own.places[dataOffset(LARGE, track, sector) / SECTOR_BYTES];
  }

  private isHeader(track: number, sector: number): boolean {
    return track === DOS_TRACK && sector === 0;
  }

  private isDirectory(track: number, sector: number): boolean {
    return track === FIRST_DATA_TRACK && sector < this.own.entries / ENTRIES_PER_SECTOR;
  }

  private disguised(sector: Uint8Array): Uint8Array {
    const data = sector.slice();
    for (let start = 0; start < SECTOR_BYTES; start += ENTRY_BYTES) {
      const entry = data.subarray(start, start + ENTRY_BYTES);
      const kind = kindOfEntry(this.own, entry);
      // Our BDOS stops at an entry that was never used, but other systems may have used one after it.
      if (kind === 'free' && entry[1] === EMPTY) entry[1] = 0;
      // CP/M 2.2 would take the dates and passwords in CP/M 3's entries for block numbers.
      else if (kind !== 'free' && kind !== 'file') entry.fill(0)[0] = STAMPS_MARK;
    }
    return data;
  }

  /** Only files' entries are taken from the guest, which has seen the rest in disguise. */
  private writeEntries(firstSlot: number, data: Uint8Array): void {
    const directory = new Directory(this.disk, { format: this.own, salvage: true });
    for (let index = 0; index < ENTRIES_PER_SECTOR; index++) {
      const entry = data.slice(index * ENTRY_BYTES, (index + 1) * ENTRY_BYTES);
      const isFile = kindOfEntry(this.own, entry) === 'file';
      if (!isFile) entry[0] = EMPTY;
      if (isFile || directory.kindAt(firstSlot + index) === 'file') directory.replace(firstSlot + index, entry);
    }
    directory.save();
  }
}
