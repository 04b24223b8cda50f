import { printable } from '../common/text.ts';
import { Directory } from './directory.ts';
import { bytesIn, type Entry, EXTENT_RECORDS, fileKey, LAST_USER, positionOf } from './entry.ts';
import {
  type BlockFormat,
  blocksFor,
  DIRECTORY_BLOCKS,
  type Dimensions,
  describeBadPlace,
  firstBadPlace,
  placesOfBlock,
} from './format.ts';
import type { Medium } from './medium.ts';
import { nameOf, splitField } from './names.ts';

/** What no command line can reach. Lower case, which MBASIC writes, is no fault of the disk. */
const BAD_NAME_CHARACTER = /[^!-~]|[*?.,:;<=>]/;

function titleOf({ user, field }: Entry): string {
  return printable(nameOf(field)) + (user === 0 ? '' : ` (user ${user})`);
}

function faultsOfEntry(format: Dimensions, entry: Entry): string[] {
  const { user, field, extent, records, blocks } = entry;
  const faults: string[] = [];
  const [stem, type] = splitField(field);
  if (user > LAST_USER) faults.push('bad user number');
  if (stem === '' || BAD_NAME_CHARACTER.test(stem + type)) faults.push('bad name');
  if (extent === undefined) faults.push('bad extent number');
  if (records > EXTENT_RECORDS) faults.push(`bad record count ${records}`);
  else if (extent !== undefined) {
    // A file written at random has holes, but the block of its last record exists.
    if (records > 0 && blocks[blocksFor(format, bytesIn(format, entry)) - 1] === 0) {
      faults.push(`bad record count ${records}: the last record has no block`);
    }
  }
  for (const block of blocks) {
    if (block !== 0 && (block < DIRECTORY_BLOCKS || block >= format.blocks))
      faults.push(`block ${block} is out of range`);
  }
  return faults;
}

/** One line for each fault in a disk's directory. */
export function findFaults(medium: Medium, knownFormat?: BlockFormat): string[] {
  const directory = new Directory(medium, { format: knownFormat, salvage: true });
  const { format } = directory;
  const owners = new Map<number, Entry>();
  const extents = new Set<string>();
  const ofEntries = directory.entries().flatMap((entry) => {
    const faults = faultsOfEntry(format, entry);
    const extentKey = `${fileKey(entry)} ${positionOf(format, entry)}`;
    if (entry.extent !== undefined && extents.has(extentKey)) faults.push(`duplicate extent ${entry.extent}`);
    extents.add(extentKey);
    for (const block of entry.blocks.filter((each) => each >= DIRECTORY_BLOCKS && each < format.blocks)) {
      const owner = owners.get(block);
      const bad = firstBadPlace(medium, placesOfBlock(format, block));
      if (owner) faults.push(`block ${block} is shared with ${titleOf(owner)}`);
      if (bad) faults.push(`in block ${block}, ${describeBadPlace(medium, bad)}`);
      owners.set(block, entry);
    }
    return faults.map((fault) => `entry ${entry.slot}, ${titleOf(entry)}: ${fault}`);
  });
  return [...directory.badPlaces.map((place) => `in the directory, ${describeBadPlace(medium, place)}`), ...ofEntries];
}
