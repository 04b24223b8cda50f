import type { HostClock } from './host-clock.ts';
import type { Session } from './session.ts';

/** What one turn of the machine is for. */
export interface Goal {
  /** The machine runs on while the guest waits for a key, as it does for a person. */
  idle?: boolean;
  /** The machine runs no further than this elapsed cycle. */
  endCycles?: number;
  /** Asked at each multiple of `sliceCycles`, which no host timing can move. */
  isDone?: () => boolean;
  sliceCycles?: number;
}

/** The machine is `ahead` of the host's clock, or is still `behind` after a whole turn. */
export type Progress = 'done' | 'waiting' | 'paused' | 'ahead' | 'behind';

/** A few milliseconds of the host's. */
const SLICE_CYCLES = 1 << 20;
/** How long signals, keys, the screen and other machines may be kept waiting. */
const TURN_MS = 10;
/** A machine that has fallen further behind than this does not race to catch up. */
const MOST_LAG_MS = 1000;
const MEASURING_MS = 1000;

/** Gives the machine its share of host time. */
export class Pacer {
  /** Emulated seconds for each host second. */
  speed: number;
  /** The speed that was reached in the last second, if the guest did not wait in it. */
  measuredSpeed: number | undefined;
  /** True while the guest depends on something that lives in real time, such as a serial peer. */
  awaitsPeer: () => boolean = () => false;
  /** The most that the machine runs before `awaitsPeer` is asked again. */
  strideCycles = Infinity;
  /** The host time that the machine has been run up to. */
  private reachedMs: number;
  private measuring: { sinceMs: number; sinceCycles: number } | undefined;

  constructor(
    private readonly session: Session,
    private readonly clock: Pick<HostClock, 'nowMs'>,
  ) {
    const { speed = 'max' } = session.options;
    this.speed = speed === 'max' ? Infinity : speed === 'real' ? 1 : speed;
    this.reachedMs = clock.nowMs();
  }

  /** The machine has stood still on purpose, and has no time to make up. */
  resume(): void {
    this.reachedMs = this.clock.nowMs();
    this.measuring = undefined;
  }

  /** Runs the machine up to the present, or for one turn. */
  turn({ idle = false, endCycles = Infinity, isDone, sliceCycles = SLICE_CYCLES }: Goal): Progress {
    const { session, clock } = this;
    const { machine } = session;
    const startMs = clock.nowMs();
    this.reachedMs = Math.max(this.reachedMs, startMs - MOST_LAG_MS);
    this.measure(startMs);
    do {
      const startCycles = machine.elapsedCycles;
      if (startCycles >= endCycles) return 'done';
      // A guest that waits for a person has only its cursor and its clocks to see to, which want the C64's own time.
      const awaitsPeer = this.awaitsPeer();
      const speed = awaitsPeer || (idle && session.waiting) ? Math.min(this.speed, 1) : this.speed;
      const cyclesPerMs = (speed * machine.cyclesPerSecond) / 1000;
      const dueCycles = speed === Infinity ? Infinity : Math.floor((startMs - this.reachedMs) * cyclesPerMs);
      const toSliceEnd = sliceCycles - (startCycles % sliceCycles);
      const runsOn = awaitsPeer || endCycles < Infinity || (idle && (speed <= 1 || session.waiting));
      const cycles = Math.min(dueCycles, toSliceEnd, endCycles - startCycles, this.strideCycles);
      const outcome = session.advance(Math.max(0, cycles), runsOn);
      const ranCycles = machine.elapsedCycles - startCycles;
      this.reachedMs = speed === Infinity ? startMs : this.reachedMs + ranCycles / cyclesPerMs;
      if (outcome === 'paused' || (outcome === 'waiting' && !idle && !this.awaitsPeer())) return outcome;
      if (ranCycles >= toSliceEnd && isDone?.()) return 'done';
      if (ranCycles >= dueCycles) return 'ahead';
    } while (clock.nowMs() - startMs < TURN_MS);
    return 'behind';
  }

  private measure(nowMs: number): void {
    const { elapsedCycles, cyclesPerSecond } = this.session.machine;
    if (this.session.waiting) {
      this.measuring = undefined;
      this.measuredSpeed = undefined;
      return;
    }
    if (this.measuring) {
      const { sinceMs, sinceCycles } = this.measuring;
      if (nowMs - sinceMs < MEASURING_MS) return;
      this.measuredSpeed = (elapsedCycles - sinceCycles) / cyclesPerSecond / ((nowMs - sinceMs) / 1000);
    }
    this.measuring = { sinceMs: nowMs, sinceCycles: elapsedCycles };
  }
}
