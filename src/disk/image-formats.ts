import { GEOMETRIES, type ImageKind, TRACKS_PER_SIDE } from './disk-image.ts';
import { type BlockFormat, type Dimensions, FLOPPY, type Place } from './format.ts';

export const C128_FORMAT_NAMES = ['c128', '1571', '1581'] as const;
export const FORMAT_NAMES = ['c64', ...C128_FORMAT_NAMES] as const;
export type C128FormatName = (typeof C128_FORMAT_NAMES)[number];
export type FormatName = (typeof FORMAT_NAMES)[number];

/** The data area starts with the directory, and no track is reserved. */
interface C128Format extends Dimensions {
  tracks: number;
  /** The i-th sector of a track of n is number i times this, modulo n. */
  skew: number;
  /** What the boot loader and the DOS keep for themselves. */
  leftOut: { track: number; sectors: number[] }[];
}

const leftOutOfSide = (side: number): C128Format['leftOut'] => [
  { track: side * TRACKS_PER_SIDE + 1, sectors: [0, 5] },
  { track: side * TRACKS_PER_SIDE + 18, sectors: [0] },
];

const C128_FORMATS: Record<C128FormatName, C128Format> = {
  c128: {
    blockBytes: 1024,
    blocks: 170,
    entries: 64,
    blocksPerEntry: 16,
    tracks: 35,
    skew: 5,
    leftOut: leftOutOfSide(0),
  },
  1571: {
    blockBytes: 2048,
    blocks: 170,
    entries: 128,
    blocksPerEntry: 16,
    tracks: 70,
    skew: 5,
    leftOut: [0, 1].flatMap(leftOutOfSide),
  },
  1581: {
    blockBytes: 2048,
    blocks: 397,
    entries: 128,
    blocksPerEntry: 8,
    tracks: 80,
    skew: 1,
    leftOut: [{ track: 40, sectors: Array.from({ length: 20 }, (_, sector) => sector) }],
  },
};

/** A new image is of the first kind. A single-sided disk may also be the first side of a D71. */
export const IMAGE_FORMATS: Record<FormatName, { title: string; kinds: ImageKind[] }> = {
  c64: { title: 'C64 CP/M', kinds: ['D64', 'D71'] },
  c128: { title: 'single-sided C128 CP/M', kinds: ['D64', 'D71'] },
  1571: { title: 'double-sided C128 CP/M', kinds: ['D71'] },
  1581: { title: '3.5-inch C128 CP/M', kinds: ['D81'] },
};

const blockFormats: Partial<Record<FormatName, BlockFormat>> = { c64: FLOPPY };

function listPlaces(name: C128FormatName): BlockFormat {
  const { tracks, skew, leftOut, ...dimensions } = C128_FORMATS[name];
  const places: Place[] = [];
  for (let track = 1; track <= tracks; track++) {
    const count = GEOMETRIES[IMAGE_FORMATS[name].kinds[0]].sectorsOn(track);
    const skipped = leftOut.find((each) => each.track === track)?.sectors ?? [];
    for (let index = 0; index < count; index++) {
      const sector = (index * skew) % count;
      if (!skipped.includes(sector)) places.push({ track, sector });
    }
  }
  return { ...dimensions, places };
}

export function blockFormatOf(name: FormatName): BlockFormat {
  blockFormats[name] ??= listPlaces(name as C128FormatName);
  return blockFormats[name];
}
