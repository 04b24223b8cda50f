// A map tells the 6510 where each page of 256 bytes lies: in which block of 64K of the RAM's buffer, or on the bus.
// The first two pages are always RAM.

/** The processor's own port, at the bottom of memory, is reached through the bus too. */
export const PORT_BYTES = 2;

export const RAM_BLOCK = 0;
export const ON_BUS = -1;

// Where a map's tables begin. That of reads has one more entry at either end, which is ON_BUS.
export const MAP_READS = 1;
export const MAP_WRITES = 0x110;
export const MAP_MASKS = 0x210;
export const MAP_BYTES = 0x400;

export interface PageMapping {
  readonly readBlock: number;
  /** A page is on the bus for both reads and writes, or for neither. */
  readonly writeBlock: number;
  /** The bits that a write stores. */
  readonly mask: number;
}

export const RAM_PAGE: PageMapping = { readBlock: RAM_BLOCK, writeBlock: RAM_BLOCK, mask: 0xff };
export const BUS_PAGE: PageMapping = { readBlock: ON_BUS, writeBlock: ON_BUS, mask: 0xff };

/** One of the maps in the workspace. At first it is all RAM. */
export class AddressMap {
  private readonly tables: Int8Array;

  constructor(maps: Int8Array, index: number) {
    this.tables = maps.subarray(index * MAP_BYTES);
    this.tables[MAP_READS - 1] = this.tables[MAP_READS + 0x100] = ON_BUS;
    this.set(0, 0x100, RAM_PAGE);
  }

  set(firstPage: number, pageCount: number, { readBlock, writeBlock, mask }: PageMapping): void {
    const endPage = firstPage + pageCount;
    this.tables.fill(readBlock, MAP_READS + firstPage, MAP_READS + endPage);
    this.tables.fill(writeBlock, MAP_WRITES + firstPage, MAP_WRITES + endPage);
    this.tables.fill(mask, MAP_MASKS + firstPage, MAP_MASKS + endPage);
  }
}
