// Most of what a guest does needs no attention at once. A desk says what WebAssembly may do without reporting it, and
// is told afterwards: before the observer hears of anything later, and before the run ends.

/** The kinds of the 6510's turns, as bits. */
export const Turn = {
  /** Of several in a row, the desk hears only of the first. */
  plain: 1,
  timed: 2,
  /** Only a few may follow each other. */
  rationed: 4,
} as const;

/** Addresses of the Z80's. */
export interface Range {
  readonly start: number;
  readonly length: number;
}

/** Offsets into the machine's `RamCopy`, in whole words. */
export interface ProbedStretch {
  readonly start: number;
  readonly end: number;
  readonly mostChanges: number;
}

/** Finds that the RAM is still much as its copy. Addresses are the 6510's. */
export interface Probe {
  readonly address: number;
  /** This byte must be there too. */
  readonly markAddress: number;
  readonly mark: number;
  /** After so many calls in a row, a call is probed only once `gapTStates` have passed since the last. */
  readonly eagerCalls: number;
  readonly gapTStates: number;
}

/** Which arrivals at a system's entry may go unreported. The Z80's C is the function, and the entry must be a JP. */
export interface CallPermit {
  readonly entry: number;
  /** A second watched jump, which leads to the entry. */
  readonly gate: number;
  /** Bits of `callKinds`. */
  readonly kinds: number;
  /** Further kinds, for as long as DE points at the bytes of `block`. */
  readonly repeatedKinds: number;
  readonly block: Uint8Array;
  /** From this time on a call must pass the probe, or is reported if there is none. */
  readonly untilTStates: number;
  readonly probe: Probe | undefined;
  readonly reportedCallers: Range;
  /** Every call is reported once this word has another value. */
  readonly vectorAddress: number;
  readonly vector: number;
}

/** The length of a permit's `block`. */
export const BLOCK_BYTES = 12;

/** It holds until the next report, or the end of the run. */
export interface ExpressOrder {
  /** Bits of Turn. */
  readonly turns: number;
  /** Where the Z80 may hand over from, for as long as that code begins with a JP. */
  readonly turnCode: Range;
  /** That code's reads of the keyboard need no report either. */
  readonly passesGlances: boolean;
  /** How many rationed turns may come before one of another kind. */
  readonly rationLeft: number;
  /** A watched address at which register C is logged. */
  readonly loggedWatch: number | undefined;
  readonly calls: CallPermit | undefined;
}

export interface ExpressDesk {
  /** The byte of RAM that says what the Z80 wants of a turn. */
  readonly commandAddress: number;
  /** A Turn for each command, and 0 for one that is always reported. */
  readonly turnKinds: Uint8Array;
  /** How many rationed turns may follow one of another kind. */
  readonly ration: number;
  /** A bit for each function, and 0 for one that is always reported. */
  readonly callKinds: Uint8Array;
  /** As many as workspace.ts has room for. */
  readonly probedStretches: readonly ProbedStretch[];

  order(): ExpressOrder | undefined;
  /** Register C at each arrival. The bytes are valid only during the call. */
  watchPassed(log: Uint8Array, start: number, end: number): void;
  turnBegan(command: number, tStates: number): void;
  /** The last turn is not over, and its end will be reported. It began at this elapsed cycle. */
  turnLeftOpen(command: number, startCycles: number): void;
  /** Once, however many there were. */
  glanced(): void;
  /** So many calls have passed the probe, the last at this time. */
  probed(count: number, tStates: number): void;
  /** Only the last of the calls. */
  called(c: number, de: number): void;
}
