import type { Register } from './datapath.ts';

/** Indices into the array of 32-bit words in which both engines keep the processor. */
export const Slot = {
  a: 0,
  f: 1,
  bc: 2,
  de: 3,
  hl: 4,
  sp: 5,
  ix: 6,
  iy: 7,
  afAlt: 8,
  bcAlt: 9,
  deAlt: 10,
  hlAlt: 11,
  memptr: 12,
  q: 13,
  i: 14,
  /** Only bit 7, which refresh leaves alone. */
  r: 15,
  iff1: 16,
  iff2: 17,
  interruptMode: 18,
  pc: 19,
  /** Its low seven bits are those of R. */
  refreshes: 20,
  /** The engines run while this is above zero. */
  tStatesLeft: 21,
  /** What is added to an address to give its place in RAM. */
  ramOffset: 22,
  // The loop's own.
  /** The place of the next instruction. */
  code: 23,
  counter: 24,
  hotCount: 25,
  /** What has been taken from `tStatesLeft` without the Z80 having spent it. */
  tStatesLent: 26,
  /** The low bits of the time at which no T-states are left. */
  sliceEnd: 27,
  /** The watch that has been reported although its instruction is still to finish, or NO_ADDRESS. */
  servedWatch: 28,
  /** Not zero if the loop has left for `Z80Bus.serve`, and must be called again at once. */
  awaitsBus: 29,
} as const satisfies Record<Register, number> & Record<string, number>;

export const SLOT_COUNT = 30;

// Two values of `hotCount`. With any other, instructions are counted until one reaches it.
export const NO_COUNTING = -1;
export const COUNT_ALL = 1 << 30;
