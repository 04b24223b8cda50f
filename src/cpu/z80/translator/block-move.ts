import type { CodeCache } from './code-cache.ts';

export const ROUND_T_STATES = 21;
/** Below this, calling the host costs more than the rounds. */
export const SHORTEST_BULK_MOVE = 24;

/** Does rounds of LDIR (`step` 1) or LDDR (-1) and says how many. After any, one more is sure to run without a retreat. */
export function moveBlock(cache: CodeCache, step: number, from: number, to: number, count: number, tStates: number): number {
  const { bytes, ramOffset, directPlaces } = cache;
  const source = (from + ramOffset) & 0xffff;
  const target = (to + ramOffset) & 0xffff;
  const highest = Math.max(source, target);
  if (highest >= directPlaces) return 0;
  const inRange = step > 0 ? directPlaces - highest : Math.min(source, target) + 1;
  const possible = Math.min(count || 0x10000, Math.ceil(tStates / ROUND_T_STATES), inRange);
  const rounds = cache.unmarkedRun(target, step, possible) - 1;
  if (rounds <= 0) return 0;

  const lead = (target - source) * step;
  const lowest = (place: number): number => (step > 0 ? place : place - rounds + 1);
  if (lead <= 0 || lead >= rounds) bytes.copyWithin(lowest(target), lowest(source), lowest(source) + rounds);
  else if (lead === 1) bytes.fill(bytes[source], lowest(target), lowest(target) + rounds);
  else for (let offset = 0; offset !== rounds * step; offset += step) bytes[target + offset] = bytes[source + offset];
  return rounds;
}
