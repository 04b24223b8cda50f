// What express.ts and its WebAssembly share. Times count from the beginning of the express run, unless they say otherwise.
import { MACHINE_WORKSPACE_OFFSET } from '../../cpu/shared-ram.ts';

/** Indices into the slots. */
export const ExpressSlot = {
  // From the desk and its order.
  commandAddress: 0,
  ration: 1,
  turns: 2,
  turnCodeStart: 3,
  turnCodeLength: 4,
  rationLeft: 5,
  loggedWatch: 6,
  entry: 7,
  gate: 8,
  callKinds: 9,
  repeatedKinds: 10,
  callsUntilTStates: 11,
  callersStart: 12,
  callersLength: 13,
  vectorAddress: 14,
  vector: 15,
  /** 0 if there is no probe. */
  probeAddress: 16,
  markAddress: 17,
  mark: 18,
  eagerCalls: 19,
  gapTStates: 20,
  passesGlances: 21,

  /** The low bits of the Z80's count at the beginning, rounded down to a whole cycle. */
  originTStates: 22,
  /** No turn goes on past these, in the 6510's cycles and in those worked by both. */
  endCycles: 23,
  endWorked: 24,
  irqWorked: 25,

  // See jiffies.ts.
  /** 0 if the timer's flags must be read by the chip. */
  jiffyCycles: 26,
  nextJiffyWorked: 27,
  /** Where in its frame that jiffy ends. */
  frameCycle: 28,
  frameCycles: 29,
  firstStallCycle: 30,
  rowCycles: 31,
  stallCycles: 32,
  /** What the next instruction may read as CIA 1's flags, or 0. */
  flags: 33,
  /** 0 until the flags have been read. */
  acknowledgedWorked: 34,

  inTurn: 35,
  turnCommand: 36,
  turnStartCycles: 37,
  turnStartMap: 38,
  /** The address whose read the 6510's loop has given up. */
  wantedAddress: 39,
  lastTurnKind: 40,
  turnCount: 41,
  logLength: 42,
  hasGlanced: 43,
  probeCount: 44,
  probedTStates: 45,
  /** 0, or DE and C of the last call, under a set bit. */
  lastCall: 46,
} as const;

/** Later than any time of an express run. */
export const FAR_OFF = 1 << 29;
export const LOG_BYTES = 0x800;
export const MOST_TURNS = 0x80;
export const MOST_STRETCHES = 3;

export const EXPRESS_SLOTS_OFFSET = MACHINE_WORKSPACE_OFFSET + 0x800;
/** Three words for each: its start, its end and the most changes. */
export const STRETCHES_OFFSET = EXPRESS_SLOTS_OFFSET + 0xc8;
export const BLOCK_OFFSET = EXPRESS_SLOTS_OFFSET + 0xf0;
export const TURN_KINDS_OFFSET = EXPRESS_SLOTS_OFFSET + 0x100;
export const CALL_KINDS_OFFSET = TURN_KINDS_OFFSET + 0x100;
/** Two words for each turn: the log's length then, above the command's byte; and the Z80's time. */
export const TURNS_OFFSET = CALL_KINDS_OFFSET + 0x100;
export const LOG_OFFSET = TURNS_OFFSET + 8 * MOST_TURNS;
