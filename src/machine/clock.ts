import { DISPLAY_ENABLE, FIRST_FETCH_LINE, SCROLL } from '../chips/vic-registers.ts';
import type { VideoStandard } from '../chips/video-standard.ts';
import { BadLines, type Stalls } from './bad-lines.ts';

/** From its start on, a stretch of time has one pattern of bad lines. */
interface StretchState {
  startElapsed: number;
  startWorked: number;
  /** The vertical scroll, or null with the screen off. */
  scroll: number | null;
}

export interface ClockState {
  current: StretchState;
  /** Turning the screen on or off takes effect only with the next frame. */
  next: StretchState | null;
}

/** The 6510 samples its interrupt lines before an instruction's last cycle. */
const POLL_DELAY_CYCLES = 1;
const NO_STALLS: Stalls = { frameCycles: 0x10000, rowCycles: 0, firstStallCycle: 0x10000, stallCycles: 0 };

class Stretch {
  readonly badLines: BadLines | undefined;
  /** What the pattern would have left free since power-on, less what was really worked. */
  private readonly surplus: number;

  constructor(
    standard: VideoStandard,
    readonly state: StretchState,
  ) {
    this.badLines = state.scroll === null ? undefined : new BadLines(standard, state.scroll);
    this.surplus = this.freeBy(state.startElapsed) - state.startWorked;
  }

  elapsedAt(worked: number): number {
    const free = worked + this.surplus;
    return this.badLines ? Math.max(this.badLines.elapsedBy(free), this.state.startElapsed) : free;
  }

  workedAt(elapsed: number): number {
    return this.freeBy(elapsed) - this.surplus;
  }

  private freeBy(elapsed: number): number {
    return this.badLines ? this.badLines.freeBy(elapsed) : elapsed;
  }
}

/** Converts between the cycles that the two processors have worked and the cycles that have elapsed. */
export class Clock {
  private current: Stretch;
  private next: Stretch | undefined;

  constructor(private readonly standard: VideoStandard) {
    this.current = new Stretch(standard, { startElapsed: 0, startWorked: 0, scroll: null });
  }

  elapsedAt(worked: number): number {
    return this.stretchAt(worked).elapsedAt(worked);
  }

  /** The least work after which `elapsed` cycles have passed. Before the last change it is only sure to be past. */
  workedToReach(elapsed: number): number {
    if (elapsed === Infinity) return Infinity;
    const { state } = this.current;
    if (elapsed <= state.startElapsed) return state.startWorked - (state.startElapsed - elapsed);
    const stretch = this.next && elapsed > this.next.state.startElapsed ? this.next : this.current;
    return stretch.workedAt(Math.ceil(elapsed) - 1) + 1;
  }

  /** The least work after which an instruction that ends has seen a line that falls at `elapsed`. */
  workedToPoll(elapsed: number): number {
    return this.workedToReach(elapsed) + POLL_DELAY_CYCLES;
  }

  /** The pattern that holds from the cycle that ends at `elapsed` on, if only one does. */
  stallsFrom(elapsed: number): Stalls | undefined {
    const last = this.next ?? this.current;
    return elapsed > last.state.startElapsed ? (last.badLines ?? NO_STALLS) : undefined;
  }

  /** Whether the cycle that ends at `elapsed`, which must not be past, is taken by a bad line. */
  isStalled(elapsed: number): boolean {
    const stretch = this.next && elapsed > this.next.state.startElapsed ? this.next : this.current;
    return stretch.workedAt(elapsed) === stretch.workedAt(elapsed - 1);
  }

  /** Takes the time from one who has counted the stolen cycles more closely. True if it differs. */
  set(worked: number, elapsed: number): boolean {
    if (this.elapsedAt(worked) === elapsed) return false;
    const { standard, next } = this;
    const hasPassed = next !== undefined && elapsed >= next.state.startElapsed;
    const { scroll } = (hasPassed ? next : this.current).state;
    this.current = new Stretch(standard, { startElapsed: elapsed, startWorked: worked, scroll });
    this.next =
      next && !hasPassed
        ? new Stretch(standard, { ...next.state, startWorked: this.current.workedAt(next.state.startElapsed) })
        : undefined;
    return true;
  }

  /** Follows a write to $D011. The VIC-II looks at the screen's enable bit only on the first line of fetches. */
  controlWritten(control: number, worked: number): void {
    const { standard } = this;
    const elapsed = this.elapsedAt(worked);
    const frameCycles = standard.cyclesPerLine * standard.linesPerFrame;
    const frameStart = elapsed - (elapsed % frameCycles);
    const line = Math.floor((elapsed - frameStart) / standard.cyclesPerLine);
    const enabled = (control & DISPLAY_ENABLE) !== 0;
    const wasOn = this.stretchAt(worked).state.scroll !== null;
    const isOn = (line <= FIRST_FETCH_LINE && enabled) || (line >= FIRST_FETCH_LINE && wasOn);
    const scroll = control & SCROLL;

    this.current = new Stretch(standard, { startElapsed: elapsed, startWorked: worked, scroll: isOn ? scroll : null });
    this.next = undefined;
    if (enabled === isOn) return;
    const startElapsed = frameStart + frameCycles;
    const startWorked = this.current.workedAt(startElapsed);
    this.next = new Stretch(standard, { startElapsed, startWorked, scroll: enabled ? scroll : null });
  }

  saveState(): ClockState {
    return { current: { ...this.current.state }, next: this.next ? { ...this.next.state } : null };
  }

  loadState({ current, next }: ClockState): void {
    this.current = new Stretch(this.standard, { ...current });
    this.next = next ? new Stretch(this.standard, { ...next }) : undefined;
  }

  private stretchAt(worked: number): Stretch {
    return this.next && worked >= this.next.state.startWorked ? this.next : this.current;
  }
}
