import type { Directory } from './directory.ts';
import {
  bytesIn,
  bytesPerEntry,
  type CpmFile,
  type Entry,
  fileOf,
  fitsFormat,
  looksLikeFile,
  positionOf,
} from './entry.ts';

/**
 * The erased files that still have all their entries and blocks. Erasing overwrites the user number, so they count as
 * user 0's, and several may have one name.
 */
export function erasedFiles(directory: Directory): CpmFile[] {
  const { format } = directory;
  const taken = new Set(directory.entries().flatMap(({ blocks }) => blocks));
  const chains: Entry[][] = [];
  const overwritten = new Set<Entry>();
  const erased = directory.slots('free').map((slot): Entry => ({ ...directory.entry(slot), user: 0 }));
  const entries = erased.filter((entry) => looksLikeFile(entry) && fitsFormat(format, entry));
  // A new entry takes the first free slot. So of two erased ones with the same block, the first is the later.
  for (const entry of entries) {
    if (entry.blocks.some((block) => block !== 0 && taken.has(block))) overwritten.add(entry);
    for (const block of entry.blocks) taken.add(block);
  }
  for (const entry of entries.toSorted((a, b) => positionOf(format, a) - positionOf(format, b))) {
    const position = positionOf(format, entry);
    const continues = (chain: Entry[]): boolean =>
      chain.length === position &&
      chain[0].field === entry.field &&
      bytesIn(format, chain[position - 1]) === bytesPerEntry(format);
    if (position === 0) chains.push([entry]);
    else chains.find(continues)?.push(entry);
  }
  return chains.filter((chain) => !chain.some((entry) => overwritten.has(entry))).map(fileOf);
}
