import type { Scope } from './planner.ts';
import type { Region } from './region.ts';

/** A merge costs about as much, for each instruction, as this many crossings between regions. */
const CROSSINGS_PER_INSTRUCTION = 20_000;
/** A region that is entered less often than this share of the busiest is left out. */
const BUSY_SHARE = 1 / 100;

export interface Merge {
  regions: Region[];
  scope: Scope;
}

/** The regions that keep leading into each other, if that has cost as much as making one of them will. */
export function planMerge(active: Region[], crossings: Uint32Array, mostInstructions: number): Merge | undefined {
  const crossingsInto = ({ translation }: Region): number => crossings[translation.number];
  const sorted = active.toSorted((a, b) => crossingsInto(b) - crossingsInto(a));
  const regions: Region[] = [];
  let [size, total] = [0, 0];
  for (const region of sorted) {
    const { length } = region.translation.instructions;
    if (crossingsInto(region) <= crossingsInto(sorted[0]) * BUSY_SHARE || size + length > mostInstructions) continue;
    regions.push(region);
    size += length;
    total += crossingsInto(region);
  }
  // Crossings into the busiest alone may come from regions that do not fit.
  if (regions.length < 2 || 2 * (total - crossingsInto(regions[0])) < size * CROSSINGS_PER_INSTRUCTION)
    return undefined;
  const instructions = new Set(regions.flatMap(({ translation }) => translation.instructions));
  const isMember = (address: number): boolean => instructions.has(address);
  const seeds = [...instructions].sort((a, b) => a - b);
  return { regions, scope: { seeds, mostInstructions, allows: isMember, isWarm: isMember } };
}
