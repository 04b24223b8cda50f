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

  /** The low bits of the Z80's count at the beginning, rounded down to a whole cycle. */
  originTStates: 16,
  /** No turn goes on past these, in the 6510's cycles and in those worked by both. */
  endCycles: 17,
  endWorked: 18,
  irqWorked: 19,

  // See jiffies.ts.
  /** 0 if the timer's flags must be read by the chip. */
  jiffyCycles: 20,
  nextJiffyWorked: 21,
  /** Where in its frame that jiffy ends. */
  frameCycle: 22,
  frameCycles: 23,
  firstStallCycle: 24,
  rowCycles: 25,
  stallCycles: 26,
  /** What the next instruction may read as CIA 1's flags, or 0. */
  flags: 27,
  /** 0 until the flags have been read. */
  acknowledgedWorked: 28,

  inTurn: 29,
  turnCommand: 30,
  turnStartCycles: 31,
  turnStartMap: 32,
  /** The address whose read the 6510's loop has given up. */
  wantedAddress: 33,
  lastTurnKind: 34,
  turnCount: 35,
  logLength: 36,
  /** 0, or DE and C of the last call, under a set bit. */
  lastCall: 37,
} as const;

/** Later than any time of an express run. */
export const FAR_OFF = 1 << 29;
export const LOG_BYTES = 0x800;
export const MOST_TURNS = 0x80;

export const EXPRESS_SLOTS_OFFSET = MACHINE_WORKSPACE_OFFSET + 0x800;
export const BLOCK_OFFSET = EXPRESS_SLOTS_OFFSET + 0xf0;
export const TURN_KINDS_OFFSET = EXPRESS_SLOTS_OFFSET + 0x100;
export const CALL_KINDS_OFFSET = TURN_KINDS_OFFSET + 0x100;
/** Two words for each turn: the log's length then, above the command's byte; and the Z80's time. */
export const TURNS_OFFSET = CALL_KINDS_OFFSET + 0x100;
export const LOG_OFFSET = TURNS_OFFSET + 8 * MOST_TURNS;
