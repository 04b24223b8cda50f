import { plainRun, type RamView } from './plain-ram.ts';

export const ROUND_T_STATES = 21;

export interface MarkedRam extends RamView {
  readonly bytes: Uint8Array;
  /** How many places from `first` on, upwards or downwards, hold no translated code; at most `count`. */
  unmarkedRun(first: number, step: number, count: number): number;
}

/** The most rounds that the count, the time and the RAM from `places` on allow. */
function possibleRounds(view: RamView, step: number, places: number[], count: number, tStates: number): number {
  const runs = places.map((place) => plainRun(view, place, step));
  return Math.min(count || 0x10000, Math.ceil(tStates / ROUND_T_STATES), ...runs);
}

/** Does rounds of LDIR (`step` 1) or LDDR (-1) and says how many. After any, one more is sure to run without a retreat. */
export function moveBlock(
  ram: MarkedRam,
  step: number,
  from: number,
  to: number,
  count: number,
  tStates: number,
): number {
  const { bytes, ramOffset } = ram;
  const source = (from + ramOffset) & 0xffff;
  const target = (to + ramOffset) & 0xffff;
  const possible = possibleRounds(ram, step, [source, target], count, tStates);
  const rounds = ram.unmarkedRun(target, step, possible) - 1;
  if (rounds <= 0) return 0;

  const lead = (target - source) * step;
  const lowest = (place: number): number => (step > 0 ? place : place - rounds + 1);
  if (lead <= 0 || lead >= rounds) bytes.copyWithin(lowest(target), lowest(source), lowest(source) + rounds);
  else if (lead === 1) bytes.fill(bytes[source], lowest(target), lowest(target) + rounds);
  else for (let offset = 0; offset !== rounds * step; offset += step) bytes[target + offset] = bytes[source + offset];
  return rounds;
}

/** The same for CPIR and CPDR: the rounds before the one that finds the byte. */
export function searchBlock(
  ram: MarkedRam,
  step: number,
  from: number,
  byte: number,
  count: number,
  tStates: number,
): number {
  const source = (from + ram.ramOffset) & 0xffff;
  const rounds = possibleRounds(ram, step, [source], count, tStates) - 1;
  if (rounds <= 0) return 0;
  if (step < 0) return rounds - 1 - ram.bytes.subarray(source - rounds + 1, source + 1).lastIndexOf(byte);
  const index = ram.bytes.subarray(source, source + rounds).indexOf(byte);
  return index < 0 ? rounds : index;
}
