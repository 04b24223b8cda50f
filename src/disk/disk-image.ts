import { InputError } from '../common/errors.ts';
import { type Medium, SECTOR_BYTES } from './medium.ts';

/** Error bytes 2 to 11 stand for the DOS's errors 20 to 29. */
const FIRST_ERROR_BYTE = 2;
const LAST_ERROR_BYTE = 11;
const FIRST_DOS_ERROR = 20;
const NOT_READY_BYTE = 15;
const NOT_READY_ERROR = 74;
const GOOD_SECTOR_BYTE = 1;
export const TRACKS_PER_SIDE = 35;

/** A 1541 packs more sectors on the longer, outer tracks. */
export function sectorsOn1541Track(track: number): number {
  if (track <= 17) return 21;
  if (track <= 24) return 19;
  return track <= 30 ? 18 : 17;
}

export type ImageKind = 'D64' | 'D71' | 'D81';

interface Geometry {
  usualTracks: number;
  mostTracks: number;
  sectorsOn: (track: number) => number;
}

export const GEOMETRIES: Record<ImageKind, Geometry> = {
  D64: { usualTracks: 35, mostTracks: 42, sectorsOn: sectorsOn1541Track },
  D71: {
    usualTracks: 70,
    mostTracks: 70,
    sectorsOn: (track) => sectorsOn1541Track(((track - 1) % TRACKS_PER_SIDE) + 1),
  },
  D81: { usualTracks: 80, mostTracks: 80, sectorsOn: () => 40 },
};

export interface Shape {
  kind: ImageKind;
  tracks: number;
}

/** The number of each track's first sector, counted through the disk, and after them the number of sectors. */
function trackStartsOf({ kind, tracks }: Shape): number[] {
  const starts = [0, 0];
  for (let track = 1; track <= tracks; track++) starts.push(starts[track] + GEOMETRIES[kind].sectorsOn(track));
  return starts;
}

/** Undefined if no image has this size. */
export function shapeOf(byteCount: number): Shape | undefined {
  for (const kind of Object.keys(GEOMETRIES) as ImageKind[]) {
    const { usualTracks, mostTracks } = GEOMETRIES[kind];
    const starts = trackStartsOf({ kind, tracks: mostTracks });
    for (let tracks = usualTracks; tracks <= mostTracks; tracks++) {
      if ([SECTOR_BYTES, SECTOR_BYTES + 1].includes(byteCount / starts[tracks + 1])) return { kind, tracks };
    }
  }
  return undefined;
}

export function usualBytes(kind: ImageKind): number {
  const tracks = GEOMETRIES[kind].usualTracks;
  return trackStartsOf({ kind, tracks })[tracks + 1] * SECTOR_BYTES;
}

/** A D64, D71 or D81: all sectors in order, then perhaps one error byte for each. It works in place on `bytes`. */
export class DiskImage implements Medium {
  writeProtected = false;
  readonly kind: ImageKind;
  readonly tracks: number;
  private readonly trackStarts: number[];
  private readonly errorBytes: Uint8Array;

  constructor(readonly bytes: Uint8Array) {
    const shape = shapeOf(bytes.length);
    if (!shape) throw new InputError(`no disk image has ${bytes.length} bytes`);
    this.kind = shape.kind;
    this.tracks = shape.tracks;
    this.trackStarts = trackStartsOf(shape);
    this.errorBytes = bytes.subarray(this.trackStarts[this.tracks + 1] * SECTOR_BYTES);
  }

  /** An unformatted disk. */
  static blank(kind: ImageKind = 'D64'): DiskImage {
    return new DiskImage(new Uint8Array(usualBytes(kind)));
  }

  get hasErrorBytes(): boolean {
    return this.errorBytes.length > 0;
  }

  sectorsOnTrack(track: number): number {
    return track >= 1 && track <= this.tracks ? this.trackStarts[track + 1] - this.trackStarts[track] : 0;
  }

  sectorError(track: number, sector: number): number {
    if (!this.hasErrorBytes) return 0;
    const code = this.errorBytes[this.trackStarts[track] + sector];
    if (code === NOT_READY_BYTE) return NOT_READY_ERROR;
    return code >= FIRST_ERROR_BYTE && code <= LAST_ERROR_BYTE ? FIRST_DOS_ERROR + code - FIRST_ERROR_BYTE : 0;
  }

  readSector(track: number, sector: number): Uint8Array {
    const start = (this.trackStarts[track] + sector) * SECTOR_BYTES;
    return this.bytes.subarray(start, start + SECTOR_BYTES);
  }

  writeSector(track: number, sector: number, data: Uint8Array): void {
    this.readSector(track, sector).set(data);
  }

  erase(): boolean {
    this.bytes.fill(0);
    this.errorBytes.fill(GOOD_SECTOR_BYTE);
    return true;
  }
}
