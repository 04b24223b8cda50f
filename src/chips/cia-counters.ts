import { CiaShifter, type CiaShifterState } from './cia-shifter.ts';
import { CiaTimer, type CiaTimerState } from './cia-timer.ts';

export interface CiaCountersState extends CiaShifterState {
  timerA: CiaTimerState;
  timerB: CiaTimerState;
}

export const TIMER_A_FLAG = 0x01;
export const TIMER_B_FLAG = 0x02;
export const SERIAL_FLAG = 0x08;

// Nothing drives the CNT pin: it stays high and has no edges to count.
const COUNTS_CNT = 0x20;
const A_SERIAL_OUTPUT = 0x40;
const B_COUNTS_TIMER_A = 0x40;

const countsCyclesA = (control: number): boolean => (control & COUNTS_CNT) === 0;
const countsCyclesB = (control: number): boolean => (control & (COUNTS_CNT | B_COUNTS_TIMER_A)) === 0;

/**
 * The parts of a CIA that the system clock drives: timer A, and timer B and the shifter, which it can drive in turn.
 * They go cycle by cycle while a write takes effect, and otherwise cross any span in one step.
 */
export class CiaCounters {
  readonly timerA = new CiaTimer();
  readonly timerB = new CiaTimer();
  /** Only timer A moves, and steadily, as under the KERNAL. Clear this before a write to a timer or the shifter. */
  isPlain = false;
  private readonly shifter = new CiaShifter();

  /** Returns the flags that these cycles, at least one, set. */
  advance(cycles: number): number {
    if (this.isPlain) return this.timerA.advance(cycles, true) > 0 ? TIMER_A_FLAG : 0;
    let flags = 0;
    for (let left = cycles; left > 0; left--) {
      // The last cycle goes alone, for a step does not tell whether it ends with a tick from timer A.
      const span = Math.min(left - 1, this.steadyCycles());
      if (span > 0) flags |= this.advanceTimers(span);
      left -= span;
      flags |= this.tick();
    }
    const { timerA, timerB, shifter } = this;
    const onlyTimerA = timerA.runsForEver && timerA.hasTickComing && timerB.isAtRest && !shifter.heeds(false);
    this.isPlain = onlyTimerA && this.steadyCycles() === Infinity;
    return flags;
  }

  /** Cycles until one of `flags` is set if nothing is written; Infinity for never. */
  cyclesUntil(flags: number): number {
    if (this.isPlain) return flags & TIMER_A_FLAG ? this.timerA.ticksUntilUnderflow(1) : Infinity;
    if ((flags & (TIMER_A_FLAG | TIMER_B_FLAG | SERIAL_FLAG)) === 0) return Infinity;
    if (this.steadyCycles() === Infinity) return this.steadyCyclesUntil(flags);
    const future = new CiaCounters();
    future.loadState(this.saveState());
    for (let cycles = 0; ; ) {
      const span = future.steadyCycles();
      const untilFlag = span === 0 ? Infinity : future.steadyCyclesUntil(flags);
      if (untilFlag <= span) return cycles + untilFlag;
      cycles += span + 1;
      if (future.advance(span + 1) & flags) return cycles;
    }
  }

  writeSerialData(): void {
    if (this.timerA.control & A_SERIAL_OUTPUT) this.shifter.send();
  }

  writeControlA(value: number): void {
    if (value & ~this.timerA.control & A_SERIAL_OUTPUT) this.shifter.turnOn();
    if (~value & this.timerA.control & A_SERIAL_OUTPUT) this.shifter.turnOff();
    this.timerA.writeControl(value);
  }

  saveState(): CiaCountersState {
    const { serialUnderflowsLeft, serialUnderWay } = this.shifter.saveState();
    return { timerA: this.timerA.saveState(), timerB: this.timerB.saveState(), serialUnderflowsLeft, serialUnderWay };
  }

  loadState(state: CiaCountersState): void {
    this.timerA.loadState(state.timerA, countsCyclesA(state.timerA.control));
    this.timerB.loadState(state.timerB, countsCyclesB(state.timerB.control));
    this.shifter.loadState(state);
    this.isPlain = false;
  }

  /** How many cycles from now can be crossed in one step. */
  private steadyCycles(): number {
    const { timerA, timerB, shifter } = this;
    if (timerA.isChanging || timerB.isChanging || shifter.isChanging) return 0;
    if (timerA.hasTickComing !== (timerA.isRunning && countsCyclesA(timerA.control))) return 0;
    const isCascaded = timerB.isRunning && timerB.control & B_COUNTS_TIMER_A;
    if (!isCascaded && timerB.hasTickComing !== (timerB.isRunning && countsCyclesB(timerB.control))) return 0;
    return shifter.heeds(timerA.pulse && timerA.latch === 0) ? this.cyclesUntilUnderflowA(1) - 1 : Infinity;
  }

  private steadyCyclesUntil(flags: number): number {
    return Math.min(
      flags & TIMER_A_FLAG ? this.cyclesUntilUnderflowA(1) : Infinity,
      flags & TIMER_B_FLAG ? this.cyclesUntilUnderflowB() : Infinity,
    );
  }

  private cyclesUntilUnderflowA(count: number): number {
    return countsCyclesA(this.timerA.control) ? this.timerA.ticksUntilUnderflow(count) : Infinity;
  }

  private cyclesUntilUnderflowB(): number {
    const { timerB } = this;
    const ticks = timerB.ticksUntilUnderflow(1);
    if (countsCyclesB(timerB.control) || ticks === Infinity) return ticks;
    if ((timerB.control & B_COUNTS_TIMER_A) === 0) return Infinity;
    const underflowsA = timerB.hasTickComing ? ticks - 1 : ticks;
    return underflowsA === 0 ? 1 : this.cyclesUntilUnderflowA(underflowsA) + 1;
  }

  private tick(): number {
    const followsUnderflow = this.timerA.pulse;
    const flags = this.advanceTimers(1);
    return this.shifter.tick(this.timerA.pulse, followsUnderflow) ? flags | SERIAL_FLAG : flags;
  }

  private advanceTimers(cycles: number): number {
    const { timerA, timerB } = this;
    const clocksA = countsCyclesA(timerA.control);
    const clocksB = countsCyclesB(timerB.control);
    const underflowsA = timerA.advance(clocksA ? cycles : 0, clocksA);
    const underflowsB =
      timerB.control & B_COUNTS_TIMER_A
        ? timerB.advance(underflowsA, timerA.pulse)
        : timerB.advance(clocksB ? cycles : 0, clocksB);
    return (underflowsA > 0 ? TIMER_A_FLAG : 0) | (underflowsB > 0 ? TIMER_B_FLAG : 0);
  }
}
