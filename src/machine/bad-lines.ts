import { FIRST_FETCH_LINE, ROWS } from '../chips/vic-registers.ts';
import type { VideoStandard } from '../chips/video-standard.ts';

/** The VIC-II asks for the bus three cycles before its 40 fetches. */
export const STALL_CYCLES = 43;
const CYCLES_BEFORE_STALL = 11;
const LINES_PER_ROW = 8;

/** In each frame, each row of characters takes the bus for `stallCycles`. */
export interface Stalls {
  readonly frameCycles: number;
  readonly rowCycles: number;
  readonly firstStallCycle: number;
  readonly stallCycles: number;
}

/**
 * The stalls of a screen that is always on with one vertical scroll, counted from power-on. `free` cycles are those
 * that the VIC-II leaves to the processors.
 */
export class BadLines implements Stalls {
  readonly frameCycles: number;
  readonly rowCycles: number;
  readonly firstStallCycle: number;
  readonly stallCycles: number = STALL_CYCLES;

  constructor({ cyclesPerLine, linesPerFrame }: VideoStandard, scroll: number) {
    this.frameCycles = cyclesPerLine * linesPerFrame;
    this.rowCycles = cyclesPerLine * LINES_PER_ROW;
    this.firstStallCycle = (FIRST_FETCH_LINE + scroll) * cyclesPerLine + CYCLES_BEFORE_STALL;
  }

  /** How many of the first `elapsed` cycles are free. */
  freeBy(elapsed: number): number {
    const frames = Math.floor(elapsed / this.frameCycles);
    const sinceFirstStall = Math.max(0, elapsed - frames * this.frameCycles - this.firstStallCycle);
    const rows = Math.min(Math.floor(sinceFirstStall / this.rowCycles), ROWS - 1);
    const ofLastStall = Math.min(sinceFirstStall - rows * this.rowCycles, STALL_CYCLES);
    return elapsed - (frames * ROWS + rows) * STALL_CYCLES - ofLastStall;
  }

  /** When free cycle number `free` ends. */
  elapsedBy(free: number): number {
    const freePerFrame = this.frameCycles - ROWS * STALL_CYCLES;
    const frames = Math.floor(free / freePerFrame);
    const sinceFirstStall = Math.max(0, free - frames * freePerFrame - this.firstStallCycle);
    const stalls = Math.min(Math.ceil(sinceFirstStall / (this.rowCycles - STALL_CYCLES)), ROWS);
    return free + (frames * ROWS + stalls) * STALL_CYCLES;
  }
}
