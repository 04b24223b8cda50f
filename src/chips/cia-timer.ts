export interface CiaTimerState {
  /** Ticks left before the one that underflows. */
  counter: number;
  latch: number;
  control: number;
  /** The flip-flop that port B shows in toggle mode. */
  toggle: boolean;
  /** Whether the last cycle brought an underflow, which port B shows in pulse mode. */
  pulse: boolean;
  /** What is under way inside the timer, as the bits below. Absent if nothing has changed of late. */
  underWay?: number | undefined;
}

const RUNNING = 0x01;
const DRIVES_PORT = 0x02;
const TOGGLES = 0x04;
const ONE_SHOT = 0x08;
const FORCE_LOAD = 0x10;

/** A tick reaches the counter in the next cycle. */
const TICK_COMING = 0x01;
/** A tick reached the counter in the last cycle, and reads do not show it yet. */
const TICK_UNSEEN = 0x02;
/** The counter has just taken the latch's value, and still follows it. */
const LOADING = 0x04;
const WAS_ONE_SHOT = ONE_SHOT;
/** A load happens two cycles after the write that asks for it. */
const LOAD_ASKED = 0x20;
const LOAD_COMING = 0x10;

/**
 * One of a CIA's two down-counters. A tick at its input reaches the counter a cycle later, and shows in reads a cycle
 * after that. The tick that finds it at zero is an underflow, and reloads the latch.
 */
export class CiaTimer {
  latch = 0xffff;
  control = 0;
  pulse = false;
  private counter = 0xffff;
  private toggle = false;
  private underWay = 0;

  get value(): number {
    return this.underWay & TICK_UNSEEN ? this.counter + 1 : this.counter;
  }

  get drivesPort(): boolean {
    return (this.control & DRIVES_PORT) !== 0;
  }

  get output(): boolean {
    return this.control & TOGGLES ? this.toggle : this.pulse;
  }

  get isRunning(): boolean {
    return (this.control & RUNNING) !== 0;
  }

  get isAtRest(): boolean {
    return !this.isRunning && this.underWay === (this.control & ONE_SHOT);
  }

  get runsForEver(): boolean {
    return (this.control & (RUNNING | ONE_SHOT)) === RUNNING;
  }

  get hasTickComing(): boolean {
    return (this.underWay & TICK_COMING) !== 0;
  }

  /** Whether a write has yet to take its full effect. Until it has, the timer must go one cycle at a time. */
  get isChanging(): boolean {
    return (this.underWay & (LOAD_ASKED | LOAD_COMING | WAS_ONE_SHOT)) !== (this.control & ONE_SHOT);
  }

  /** Runs for some cycles that bring `inputs` ticks, one of them in the last if `endsWithInput`. Counts underflows. */
  advance(inputs: number, endsWithInput: boolean): number {
    const { underWay, control, isRunning } = this;
    const tickComing = isRunning && endsWithInput ? TICK_COMING : 0;
    const ticks = (underWay & TICK_COMING) + (isRunning ? inputs - tickComing : 0);
    const endsWithTick = (underWay & TICK_COMING) !== 0;
    this.underWay = tickComing | (control & ONE_SHOT) | ((underWay & LOAD_ASKED) >> 1);
    this.pulse = false;

    let underflows = 0;
    let sinceReload = ticks - this.counter - 1;
    if (sinceReload < 0) {
      this.counter = (this.counter - ticks) | 0;
    } else if ((control | underWay) & ONE_SHOT) {
      underflows = 1;
      this.counter = this.latch;
      this.control &= ~RUNNING;
      this.underWay &= ~TICK_COMING;
    } else {
      underflows = 1 + Math.floor(sinceReload / (this.latch + 1));
      sinceReload %= this.latch + 1;
      this.counter = (this.latch - sinceReload) | 0;
    }
    if (underflows % 2 === 1) this.toggle = !this.toggle;
    this.pulse = endsWithTick && sinceReload === 0;

    if (this.pulse || underWay & LOAD_COMING) {
      this.counter = this.latch;
      this.underWay |= LOADING;
    } else if (endsWithTick && (underflows === 0 || this.isRunning)) {
      this.underWay |= TICK_UNSEEN;
    }
    return underflows;
  }

  /** Ticks until the `count`th underflow from now, with the one that is coming; Infinity if it never comes. */
  ticksUntilUnderflow(count: number): number {
    if (!this.isRunning || (count > 1 && this.control & ONE_SHOT)) return Infinity;
    return this.counter + 1 + (count - 1) * (this.latch + 1);
  }

  writeLatchLow(value: number): void {
    this.setLatch((this.latch & 0xff00) | value);
  }

  writeLatchHigh(value: number): void {
    this.setLatch((value << 8) | (this.latch & 0xff));
    if (!this.isRunning) this.underWay |= LOAD_ASKED;
  }

  writeControl(value: number): void {
    if (value & ~this.control & RUNNING) this.toggle = true;
    if (value & FORCE_LOAD) this.underWay |= LOAD_ASKED;
    this.control = value & ~FORCE_LOAD;
  }

  saveState(): CiaTimerState {
    const { counter, latch, control, toggle, pulse, underWay } = this;
    return { counter, latch, control, toggle, pulse, underWay };
  }

  loadState(state: CiaTimerState, countsCycles: boolean): void {
    this.counter = state.counter;
    this.latch = state.latch;
    this.control = state.control;
    this.toggle = state.toggle;
    this.pulse = state.pulse;
    this.underWay = state.underWay ?? (this.control & ONE_SHOT) | (countsCycles && this.isRunning ? TICK_COMING : 0);
  }

  private setLatch(latch: number): void {
    this.latch = latch;
    if (this.underWay & LOADING) this.counter = latch;
  }
}
