// A map tells the 6510 where each page of 256 bytes lies: in which block of 64K of the RAM's buffer, or on the bus.
// The first two pages are always RAM.

/** The processor's own port, at the bottom of memory, is reached through the bus too. */
export const PORT_BYTES = 2;
const LONGEST_INSTRUCTION = 3;

export const RAM_BLOCK = 0;
export const ON_BUS = -1;

// Where a map's tables begin. These have a byte for each page.
export const MAP_READS = 0;
export const MAP_WRITES = 0x100;
export const MAP_MASKS = 0x200;
/** A word for each page: up to which place in its block code can run on from there, or 0 for the bus. */
export const MAP_CODE_LIMITS = 0x400;
export const MAP_BYTES = 0x800;

export interface PageMapping {
  readonly readBlock: number;
  /** A page is on the bus for both reads and writes, or for neither. */
  readonly writeBlock: number;
  /** The bits that a write stores. */
  readonly mask: number;
}

export interface PageRange {
  readonly firstPage: number;
  readonly pageCount: number;
  readonly mapping: PageMapping;
}

export const RAM_PAGE: PageMapping = { readBlock: RAM_BLOCK, writeBlock: RAM_BLOCK, mask: 0xff };
export const BUS_PAGE: PageMapping = { readBlock: ON_BUS, writeBlock: ON_BUS, mask: 0xff };

/** Fills in one of the workspace's maps. A range lies over those before it, and what none covers is RAM. */
export function writeMap(maps: Int8Array, index: number, ranges: readonly PageRange[]): void {
  const tables = maps.subarray(index * MAP_BYTES);
  for (const { firstPage, pageCount, mapping } of [{ firstPage: 0, pageCount: 0x100, mapping: RAM_PAGE }, ...ranges]) {
    const endPage = firstPage + pageCount;
    tables.fill(mapping.readBlock, MAP_READS + firstPage, MAP_READS + endPage);
    tables.fill(mapping.writeBlock, MAP_WRITES + firstPage, MAP_WRITES + endPage);
    tables.fill(mapping.mask, MAP_MASKS + firstPage, MAP_MASKS + endPage);
  }
  const limits = new Int32Array(tables.buffer, tables.byteOffset + MAP_CODE_LIMITS, 0x100);
  const starts = [0, ...ranges.flatMap(({ firstPage, pageCount }) => [firstPage, firstPage + pageCount])];
  let endPage = 0x100;
  for (const page of starts.sort((a, b) => b - a)) {
    const block = tables[MAP_READS + page];
    if (page === endPage || (page > 0 && block === tables[MAP_READS + page - 1])) continue;
    limits.fill(block === ON_BUS ? 0 : (block << 16) + (endPage << 8) - LONGEST_INSTRUCTION, page, endPage);
    endPage = page;
  }
}
