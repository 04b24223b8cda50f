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
  /** A watched address at which the loop may log C and go on, or NO_ADDRESS. */
  loggedWatch: 27,
  logLength: 28,
} as const satisfies Record<Register, number> & Record<string, number>;

export const SLOT_COUNT = 29;

// Two values of `hotCount`. With any other, instructions are counted until one reaches it.
export const NO_COUNTING = -1;
export const COUNT_ALL = 1 << 30;
