import { InputError } from '../common/errors.ts';
import { type Medium, SECTOR_BYTES } from './medium.ts';

const TRACK_COUNTS = [35, 40, 42];
/** Error bytes 2 to 11 stand for the DOS's errors 20 to 29. */
const FIRST_ERROR_BYTE = 2;
const LAST_ERROR_BYTE = 11;
const FIRST_DOS_ERROR = 20;
const NOT_READY_BYTE = 15;
const NO_SYNC_ERROR = 21;
const GOOD_SECTOR_BYTE = 1;

/** A 1541 packs more sectors on the longer, outer tracks. */
export function sectorsOn1541Track(track: number): number {
  if (track <= 17) return 21;
  if (track <= 24) return 19;
  return track <= 30 ? 18 : 17;
}

function sectorsBefore(track: number): number {
  let sectors = 0;
  for (let each = 1; each < track; each++) sectors += sectorsOn1541Track(each);
  return sectors;
}

/** How many tracks an image of this size has; undefined if no D64 has the size. */
export function d64Tracks(byteCount: number): number | undefined {
  return TRACK_COUNTS.find((tracks) =>
    [SECTOR_BYTES, SECTOR_BYTES + 1].includes(byteCount / sectorsBefore(tracks + 1)),
  );
}

/** A 1541 disk image: all sectors in order, then perhaps one error byte for each. It works in place on `bytes`. */
export class D64 implements Medium {
  writeProtected = false;
  readonly tracks: number;
  /** The number of each track's first sector, counted through the disk. */
  private readonly trackStarts: number[];
  private readonly errorBytes: Uint8Array;

  constructor(readonly bytes: Uint8Array) {
    const tracks = d64Tracks(bytes.length);
    if (tracks === undefined) throw new InputError(`no D64 image has ${bytes.length} bytes`);
    this.tracks = tracks;
    this.trackStarts = Array.from({ length: tracks + 1 }, (_, track) => sectorsBefore(track));
    this.errorBytes = bytes.subarray(sectorsBefore(tracks + 1) * SECTOR_BYTES);
  }

  /** An unformatted disk of 35 tracks. */
  static blank(): D64 {
    return new D64(new Uint8Array(sectorsBefore(TRACK_COUNTS[0] + 1) * SECTOR_BYTES));
  }

  get hasErrorBytes(): boolean {
    return this.errorBytes.length > 0;
  }

  sectorsOnTrack(track: number): number {
    return track >= 1 && track <= this.tracks ? sectorsOn1541Track(track) : 0;
  }

  sectorError(track: number, sector: number): number {
    if (!this.hasErrorBytes) return 0;
    const code = this.errorBytes[this.trackStarts[track] + sector];
    if (code === NOT_READY_BYTE) return NO_SYNC_ERROR;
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
