export interface CiaTimerState {
  counter: number;
  latch: number;
  control: number;
  /** The flip-flop that port B shows in toggle mode. */
  toggle: boolean;
  /** Whether the last cycle brought an underflow, which port B shows in pulse mode. */
  pulse: boolean;
}

const RUNNING = 0x01;
const DRIVES_PORT = 0x02;
const TOGGLES = 0x04;
const ONE_SHOT = 0x08;
const FORCE_LOAD = 0x10;

/** One of a CIA's two down-counters. The tick after zero is an underflow, and reloads the latch. */
export class CiaTimer implements CiaTimerState {
  counter = 0xffff;
  latch = 0xffff;
  control = 0;
  toggle = false;
  pulse = false;

  get drivesPort(): boolean {
    return (this.control & DRIVES_PORT) !== 0;
  }

  get output(): boolean {
    return this.control & TOGGLES ? this.toggle : this.pulse;
  }

  /** Counts `ticks` at once and returns the number of underflows. */
  advance(ticks: number): number {
    this.pulse = false;
    if ((this.control & RUNNING) === 0) return 0;
    if (ticks <= this.counter) {
      this.counter = (this.counter - ticks) | 0;
      return 0;
    }
    let underflows = 1;
    let ticksSinceReload = ticks - this.counter - 1;
    if (this.control & ONE_SHOT) {
      this.control &= ~RUNNING;
      this.counter = this.latch;
    } else {
      underflows += Math.floor(ticksSinceReload / (this.latch + 1));
      ticksSinceReload %= this.latch + 1;
      this.counter = (this.latch - ticksSinceReload) | 0;
    }
    this.pulse = ticksSinceReload === 0;
    if (underflows % 2 === 1) this.toggle = !this.toggle;
    return underflows;
  }

  /** Ticks until the `count`th underflow from now; Infinity if it never comes. */
  ticksUntilUnderflow(count: number): number {
    if ((this.control & RUNNING) === 0 || (count > 1 && this.control & ONE_SHOT)) return Infinity;
    return this.counter + 1 + (count - 1) * (this.latch + 1);
  }

  writeLatchLow(value: number): void {
    this.latch = (this.latch & 0xff00) | value;
  }

  writeLatchHigh(value: number): void {
    this.latch = (value << 8) | (this.latch & 0xff);
    if ((this.control & RUNNING) === 0) this.counter = this.latch;
  }

  writeControl(value: number): void {
    if (value & ~this.control & RUNNING) this.toggle = true;
    if (value & FORCE_LOAD) this.counter = this.latch;
    this.control = value & ~FORCE_LOAD;
  }

  saveState(): CiaTimerState {
    const { counter, latch, control, toggle, pulse } = this;
    return { counter, latch, control, toggle, pulse };
  }

  loadState({ counter, latch, control, toggle, pulse }: CiaTimerState): void {
    Object.assign(this, { counter, latch, control, toggle, pulse });
  }
}
