import { SECTOR_BYTES } from '../../disk/medium.ts';
import { DosStatus, ILLEGAL_TRACK_OR_SECTOR } from './status.ts';
import type { Block, Unit } from './unit.ts';

const LINK_BYTES = 2;
export const DATA_BYTES_A_BLOCK = SECTOR_BYTES - LINK_BYTES;

export interface Link {
  block: Block;
  bytes: Uint8Array;
}

export interface Chain {
  links: Link[];
  /** What cut the chain short: a bad sector, or a link that leads off the disk or back into the chain. */
  fault: DosStatus | undefined;
}

/** Reads linked sectors, each once, as far as they are sound. */
export function readChain(unit: Unit, first: Block): Chain {
  const links: Link[] = [];
  const visited = new Set<number>();
  try {
    let block = first;
    do {
      const key = block.track * 256 + block.sector;
      if (visited.has(key)) throw new DosStatus(ILLEGAL_TRACK_OR_SECTOR, block.track, block.sector);
      visited.add(key);
      const bytes = unit.readCopy(block);
      links.push({ block, bytes });
      block = { track: bytes[0], sector: bytes[1] };
    } while (block.track !== 0);
    return { links, fault: undefined };
  } catch (error) {
    if (!(error instanceof DosStatus)) throw error;
    return { links, fault: error };
  }
}

/** The data of a file. In its last sector, the link holds the index of the last byte. */
export function chainData({ links }: Chain): Uint8Array {
  const data = new Uint8Array(links.length * DATA_BYTES_A_BLOCK);
  let length = 0;
  for (const { bytes } of links) {
    const part = bytes.subarray(LINK_BYTES, bytes[0] === 0 ? bytes[1] + 1 : SECTOR_BYTES);
    data.set(part, length);
    length += part.length;
  }
  return data.slice(0, length);
}

export function writeChain(unit: Unit, blocks: Block[], data: Uint8Array): void {
  blocks.forEach((block, index) => {
    const part = data.subarray(index * DATA_BYTES_A_BLOCK, (index + 1) * DATA_BYTES_A_BLOCK);
    const next = blocks[index + 1] ?? { track: 0, sector: part.length + 1 };
    const bytes = new Uint8Array(SECTOR_BYTES);
    bytes.set([next.track, next.sector]);
    bytes.set(part, LINK_BYTES);
    unit.write(block, bytes);
  });
}
