export interface CiaShifterState {
  /** Underflows of timer A until the byte being sent, and one waiting behind it, are out. */
  serialUnderflowsLeft: number;
  /** What is under way inside the shifter, as the bits below. Absent if nothing is. */
  serialUnderWay?: number | undefined;
}

const UNDERFLOWS_PER_BYTE = 16;

// Three delay lines, which move one bit to the left in each cycle.
/** CNT is low, and was so 1 to 4 cycles ago. */
const CLOCK_LOW = 0x001;
const CLOCK_HISTORY = 0x01f;
/** The last bit went out; four cycles later the flag is set. */
const LAST_BIT = 0x020;
const BYTE_SENT = 0x100;
/** The register was written; the shifter takes the byte two cycles later. */
const WRITTEN = 0x200;
const BYTE_ARRIVES = 0x400;
const MOVING = (CLOCK_HISTORY >> 1) | (BYTE_SENT - LAST_BIT) | WRITTEN;
/** Output was turned off in the middle of a bit, which sets the flag when it is turned on again. */
const CUT_SHORT = 0x800;

/**
 * The sending half of a CIA's serial register. Each underflow of timer A turns the CNT line over, and a bit goes out
 * when it falls. Nothing is plugged in, so only the timing of the flag matters.
 */
export class CiaShifter {
  private underflowsLeft = 0;
  private underWay = 0;

  /** Whether it must go one cycle at a time even with no underflow. */
  get isChanging(): boolean {
    const moving = this.underWay & ~CUT_SHORT;
    return moving !== 0 && moving !== CLOCK_HISTORY;
  }

  /** Underflows in successive cycles are one long pulse, which lowers CNT and never raises it. */
  heeds(underflowsRunTogether: boolean): boolean {
    return this.underflowsLeft > 0 && !(underflowsRunTogether && this.underWay & CLOCK_LOW);
  }

  /** One cycle. Returns whether it sets the flag. */
  tick(underflow: boolean, followsUnderflow: boolean): boolean {
    const { underWay } = this;
    // A byte's last underflow only raises CNT, so the shifter is free before it.
    const hasRoom = this.underflowsLeft <= UNDERFLOWS_PER_BYTE + 1;
    if (underWay & BYTE_ARRIVES && hasRoom) this.underflowsLeft += UNDERFLOWS_PER_BYTE;
    this.underWay = ((underWay & MOVING) << 1) | (underWay & (CLOCK_LOW | CUT_SHORT));
    if (underflow && this.heeds(followsUnderflow)) {
      this.underflowsLeft--;
      this.underWay = (this.underWay & ~CLOCK_LOW) | (this.underflowsLeft & CLOCK_LOW);
      if (this.underflowsLeft % UNDERFLOWS_PER_BYTE === 1) this.underWay |= LAST_BIT;
    }
    return (underWay & BYTE_SENT) !== 0;
  }

  send(): void {
    this.underWay |= WRITTEN;
  }

  /** Drops what was being sent. The cycles that count as the middle of a bit are those measured on real chips. */
  turnOff(): void {
    const { underWay } = this;
    const lowAgo = (cycles: number): boolean => (underWay & (CLOCK_LOW << cycles)) !== 0;
    const hasJustFallen = lowAgo(1) && !lowAgo(2) && (underWay & (LAST_BIT << 1)) === 0;
    this.underWay = lowAgo(3) || lowAgo(4) || hasJustFallen ? CUT_SHORT : 0;
    this.underflowsLeft = 0;
  }

  turnOn(): void {
    this.underWay = this.underWay & CUT_SHORT ? BYTE_SENT : 0;
  }

  saveState(): CiaShifterState {
    return { serialUnderflowsLeft: this.underflowsLeft, serialUnderWay: this.underWay };
  }

  loadState({ serialUnderflowsLeft, serialUnderWay }: CiaShifterState): void {
    this.underflowsLeft = serialUnderflowsLeft;
    // A state without the delay lines sets the flag with a byte's last underflow, so it is still owed.
    this.underWay = serialUnderWay ?? (serialUnderflowsLeft % UNDERFLOWS_PER_BYTE === 1 ? LAST_BIT : 0);
  }
}
