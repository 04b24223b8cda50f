// Where translated code finds things in its locals and in memory.
import type { Register } from '../datapath.ts';
import { CROSSINGS_OFFSET, MOST_REGIONS } from '../workspace.ts';

/** The other registers stay in their slots, as the host has too few of its own. */
export const LOCAL_REGISTERS = ['a', 'f', 'bc', 'de', 'hl', 'sp'] as const satisfies Register[];

export const Local = { entryIndex: 0, pc: 1, clock: 2, firstRegister: 3 } as const;
export const FIRST_TEMPORARY = Local.firstRegister + LOCAL_REGISTERS.length;

export function localOf(register: Register): number | undefined {
  const index = (LOCAL_REGISTERS as readonly Register[]).indexOf(register);
  return index < 0 ? undefined : Local.firstRegister + index;
}

/**
 * One addition keeps two counts in the clock. R's count is in the top seven bits. Those below hold this bit, less one,
 * plus the T-states left, so the bit is set for as long as any are.
 */
export const TIME_LEFT_BIT = 1 << 24;
export const REFRESH_SHIFT = 25;

export function clockStep(tStates: number, refreshes: number): number {
  return ((refreshes << REFRESH_SHIFT) - tStates) | 0;
}

export const WORDS_OFFSET = CROSSINGS_OFFSET + 4 * MOST_REGIONS;
/** The translator's own words in memory. */
export const Word = {
  clock: 0,
  /** How far translated code may run past the end of the slice. */
  spareTStates: 1,
  translatedTStates: 2,
} as const;

export function wordOffset(name: keyof typeof Word): number {
  return WORDS_OFFSET + 4 * Word[name];
}
