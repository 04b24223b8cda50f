import { type Medium, SECTOR_BYTES } from './medium.ts';

export const RECORD_BYTES = 128;
export const ENTRY_BYTES = 32;
export const DIRECTORY_BLOCKS = 2;
/** What a newly formatted CP/M disk holds, and the mark of a free directory entry. */
export const EMPTY = 0xe5;
/** Commodore's DOS keeps this track for its own directory, so CP/M steps over it. */
export const DOS_TRACK = 18;
export const FIRST_DATA_TRACK = 3;

export interface Place {
  track: number;
  sector: number;
}

/** What a BIOS's parameter block says of a disk. */
export interface Dimensions {
  blockBytes: number;
  blocks: number;
  entries: number;
  /** Sixteen block numbers of one byte, or eight of two. */
  blocksPerEntry: 8 | 16;
}

/** A format whose blocks fill the tracks in order, as the C64's BIOS lays them out. */
export interface DiskFormat extends Dimensions {
  name: 'floppy' | 'large';
  tracks: number;
  /** Those that CP/M uses. */
  sectorsPerTrack: number;
}

/** A format of CP/M 3, whose blocks lie in any order. */
export interface ListedFormat extends Dimensions {
  /** The sectors of all blocks. */
  places: readonly Place[];
}

export type BlockFormat = DiskFormat | ListedFormat;

/** A disk that may know its format, where its shape does not tell. */
export interface CpmMedium extends Medium {
  readonly format?: BlockFormat;
}

export const FLOPPY: DiskFormat = {
  name: 'floppy',
  tracks: 35,
  sectorsPerTrack: 17,
  blockBytes: 1024,
  blocks: 136,
  entries: 64,
  blocksPerEntry: 16,
};

/** For folder drives under the bundled system. */
export const LARGE: DiskFormat = {
  name: 'large',
  tracks: 253,
  sectorsPerTrack: 128,
  blockBytes: 8192,
  blocks: 1000,
  entries: 512,
  blocksPerEntry: 8,
};

export function formatOf(medium: CpmMedium): BlockFormat {
  return medium.format ?? (medium.sectorsOnTrack(LARGE.tracks) > 0 ? LARGE : FLOPPY);
}

/** Where a block's sectors lie, in order. */
export function placesOfBlock(format: BlockFormat, block: number): Place[] {
  const count = format.blockBytes / SECTOR_BYTES;
  if ('places' in format) return format.places.slice(block * count, (block + 1) * count);
  const { sectorsPerTrack } = format;
  const places: Place[] = [];
  for (let index = block * count; places.length < count; index++) {
    const track = FIRST_DATA_TRACK + Math.floor(index / sectorsPerTrack);
    places.push({ track: track < DOS_TRACK ? track : track + 1, sector: index % sectorsPerTrack });
  }
  return places;
}

/** The distance in bytes from the start of block 0, or -1 for a sector outside the blocks. */
export function dataOffset(format: DiskFormat, track: number, sector: number): number {
  if (track < FIRST_DATA_TRACK || track === DOS_TRACK || track > format.tracks) return -1;
  if (sector >= format.sectorsPerTrack) return -1;
  const dataTrack = track - FIRST_DATA_TRACK - (track > DOS_TRACK ? 1 : 0);
  return (dataTrack * format.sectorsPerTrack + sector) * SECTOR_BYTES;
}

const knownDirectoryPlaces = new WeakMap<BlockFormat, readonly Place[]>();

export function directoryPlaces(format: BlockFormat): readonly Place[] {
  const known = knownDirectoryPlaces.get(format);
  if (known) return known;
  const places = placesOfBlock(format, 0).concat(placesOfBlock(format, 1));
  knownDirectoryPlaces.set(format, places);
  return places;
}

export function recordsFor(bytes: number): number {
  return Math.ceil(bytes / RECORD_BYTES);
}

export function blocksFor(format: Dimensions, bytes: number): number {
  return Math.ceil(bytes / format.blockBytes);
}

export function entriesFor(format: Dimensions, bytes: number): number {
  return Math.max(1, Math.ceil(blocksFor(format, bytes) / format.blocksPerEntry));
}

/** The first of the sectors that the drive cannot read. */
export function firstBadPlace(medium: Medium, places: Place[]): Place | undefined {
  return places.find(({ track, sector }) => medium.sectorError(track, sector) !== 0);
}

export function describeBadPlace(medium: Medium, { track, sector }: Place): string {
  return `track ${track} sector ${sector} is marked bad (drive error ${medium.sectorError(track, sector)})`;
}
