import type { Session } from '../session/session.ts';

/** A few milliseconds of the host's at worst. */
const SLICE_CYCLES = 1 << 17;
/** How long the keyboard and the screen may be kept waiting. */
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
  /** The host time that the machine has been run up to. */
  private reachedMs: number;
  private measuring: { sinceMs: number; sinceCycles: number } | undefined;

  constructor(
    private readonly session: Session,
    private readonly now: () => number = () => performance.now(),
  ) {
    const { speed = 'max' } = session.options;
    this.speed = speed === 'max' ? Infinity : speed === 'real' ? 1 : speed;
    this.reachedMs = now();
  }

  /** The machine has stood still on purpose, and has no time to make up. */
  resume(): void {
    this.reachedMs = this.now();
    this.measuring = undefined;
  }

  /** Runs the machine up to the present, or for one turn if it is `behind`. */
  turn(): 'caughtUp' | 'behind' | 'paused' {
    const { session } = this;
    const { machine } = session;
    const startMs = this.now();
    this.reachedMs = Math.max(this.reachedMs, startMs - MOST_LAG_MS);
    this.measure(startMs);
    do {
      // A waiting guest has only its cursor and its clocks to see to, and those want the C64's own time.
      const speed = session.waiting ? Math.min(this.speed, 1) : this.speed;
      const cyclesPerMs = (speed * machine.cyclesPerSecond) / 1000;
      const dueCycles = speed === Infinity ? Infinity : Math.floor((startMs - this.reachedMs) * cyclesPerMs);
      if (dueCycles <= 0) return 'caughtUp';
      const startCycles = machine.elapsedCycles;
      const outcome = session.advance(Math.min(dueCycles, SLICE_CYCLES), speed <= 1 || session.waiting);
      if (speed === Infinity) this.reachedMs = startMs;
      else this.reachedMs += (machine.elapsedCycles - startCycles) / cyclesPerMs;
      if (outcome === 'paused') return outcome;
    } while (this.now() - startMs < TURN_MS);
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
