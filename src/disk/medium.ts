export const SECTOR_BYTES = 256;

/** A disk as a Commodore drive sees it. Tracks count from 1, sectors from 0. */
export interface Medium {
  writeProtected: boolean;
  /** 0 for a track that the disk lacks. */
  sectorsOnTrack(track: number): number;
  /** The DOS error number (20 to 29, or 74) that the sector gives, or 0 for a good one. */
  sectorError(track: number, sector: number): number;
  /** The sector's bytes. The caller must not change or keep them. */
  readSector(track: number, sector: number): Uint8Array;
  writeSector(track: number, sector: number, data: Uint8Array): void;
  /** Clears every sector and its error, as formatting does. False if this disk cannot be formatted. */
  erase(): boolean;
}
