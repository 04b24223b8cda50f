import { type ChipWiring, saveCycle } from './chip-wiring.ts';
import { CiaTimer, type CiaTimerState } from './cia-timer.ts';
import { TimeOfDay, type TimeOfDayState } from './time-of-day.ts';
import type { VideoStandard } from './video-standard.ts';

/** What is plugged into a CIA's ports. `a` and `b` are the levels that the CIA drives, with inputs pulled high. */
export interface CiaPins {
  senseA(a: number, b: number): number;
  senseB(a: number, b: number): number;
  driveA(a: number): void;
}

export interface CiaState {
  /** Port A, port B and their direction registers. */
  ports: Uint8Array;
  timerA: CiaTimerState;
  timerB: CiaTimerState;
  timeOfDay: TimeOfDayState;
  serialData: number;
  /** Underflows of timer A until the byte being sent, and one waiting behind it, are out. */
  serialUnderflowsLeft: number;
  interruptFlags: number;
  interruptMask: number;
  interruptCycle: number | null;
}

const PORT_A = 0x0;
export const CIA_PORT_B = 0x1;
const DIRECTION_A = 0x2;
const DIRECTION_B = 0x3;
const TIMER_A_LOW = 0x4;
const TIMER_B_LOW = 0x6;
const TIME_OF_DAY = 0x8;
const SERIAL_DATA = 0xc;
const INTERRUPT_CONTROL = 0xd;
const CONTROL_A = 0xe;

const TIMER_A_FLAG = 0x01;
const TIMER_B_FLAG = 0x02;
const ALARM_FLAG = 0x04;
const SERIAL_FLAG = 0x08;
const ALL_FLAGS = 0x1f;
const INTERRUPTING = 0x80;
const SETS_MASK_BITS = 0x80;

// Nothing drives the CNT pin: it stays high and has no edges to count.
const COUNTS_CNT = 0x20;
const A_SERIAL_OUTPUT = 0x40;
const A_FIFTY_HERTZ = 0x80;
const B_COUNTS_TIMER_A = 0x40;
const B_SETS_ALARM = 0x80;

const UNDERFLOWS_PER_BYTE = 16;

/** The 6526. It catches up when touched, and knows in advance when it will interrupt. */
export class Cia {
  /** When the interrupt line went low, or will if the chip is left alone; Infinity for never. */
  interruptCycle = Infinity;

  private readonly ports = new Uint8Array(4);
  private timerA = new CiaTimer();
  private timerB = new CiaTimer();
  private timeOfDay = new TimeOfDay();
  private serialData = 0;
  private serialUnderflowsLeft = 0;
  private interruptFlags = 0;
  private interruptMask = 0;
  private caughtUpCycle = 0;

  constructor(
    private readonly standard: VideoStandard,
    private readonly wiring: ChipWiring,
    private readonly pins: CiaPins,
  ) {}

  get outputA(): number {
    return (this.ports[PORT_A] | ~this.ports[DIRECTION_A]) & 0xff;
  }

  get outputB(): number {
    let levels = (this.ports[CIA_PORT_B] | ~this.ports[DIRECTION_B]) & 0xff;
    if (this.timerA.drivesPort || this.timerB.drivesPort) {
      this.catchUp();
      if (this.timerA.drivesPort) levels = (levels & ~0x40) | (this.timerA.output ? 0x40 : 0);
      if (this.timerB.drivesPort) levels = (levels & ~0x80) | (this.timerB.output ? 0x80 : 0);
    }
    return levels;
  }

  /** A register's value, with none of a read's side effects. */
  peek(register: number): number {
    if (register === CIA_PORT_B) return this.pins.senseB(this.outputA, this.outputB);
    if (register === PORT_A) return this.pins.senseA(this.outputA, this.outputB);
    if (register <= DIRECTION_B) return this.ports[register];
    this.catchUp();
    if (register < TIME_OF_DAY) {
      const { counter } = register < TIMER_B_LOW ? this.timerA : this.timerB;
      return register & 1 ? counter >> 8 : counter & 0xff;
    }
    if (register < SERIAL_DATA) return this.timeOfDay.peek(register - TIME_OF_DAY);
    if (register === SERIAL_DATA) return this.serialData;
    if (register === INTERRUPT_CONTROL) return this.interruptFlags | (this.isInterrupting() ? INTERRUPTING : 0);
    return (register === CONTROL_A ? this.timerA : this.timerB).control;
  }

  read(register: number): number {
    const value = this.peek(register);
    if (register === INTERRUPT_CONTROL && value !== 0) {
      this.interruptFlags = 0;
      this.planInterrupt();
    } else if (register >= TIME_OF_DAY && register < SERIAL_DATA) {
      this.timeOfDay.read(register - TIME_OF_DAY);
    }
    return value;
  }

  write(register: number, value: number): void {
    if (register < TIMER_A_LOW) {
      this.ports[register] = value;
      if (register === PORT_A || register === DIRECTION_A) this.pins.driveA(this.outputA);
      return;
    }
    this.catchUp();
    this.writeTimedRegister(register, value);
    // Only a read of the flags releases the line.
    if (!this.isInterrupting()) this.planInterrupt();
  }

  reset(): void {
    this.ports.fill(0);
    this.timerA = new CiaTimer();
    this.timerB = new CiaTimer();
    this.timeOfDay = new TimeOfDay();
    this.serialData = this.serialUnderflowsLeft = this.interruptFlags = this.interruptMask = 0;
    this.caughtUpCycle = this.wiring.now();
    this.pins.driveA(this.outputA);
    this.planInterrupt();
  }

  saveState(): CiaState {
    this.catchUp();
    return {
      ports: this.ports.slice(),
      timerA: this.timerA.saveState(),
      timerB: this.timerB.saveState(),
      timeOfDay: this.timeOfDay.saveState(),
      serialData: this.serialData,
      serialUnderflowsLeft: this.serialUnderflowsLeft,
      interruptFlags: this.interruptFlags,
      interruptMask: this.interruptMask,
      interruptCycle: saveCycle(this.interruptCycle),
    };
  }

  /** The wiring must already give the time at which the state was saved. */
  loadState(state: CiaState): void {
    this.ports.set(state.ports);
    this.timerA.loadState(state.timerA);
    this.timerB.loadState(state.timerB);
    this.timeOfDay.loadState(state.timeOfDay);
    this.serialData = state.serialData;
    this.serialUnderflowsLeft = state.serialUnderflowsLeft;
    this.interruptFlags = state.interruptFlags;
    this.interruptMask = state.interruptMask;
    this.interruptCycle = state.interruptCycle ?? Infinity;
    this.caughtUpCycle = this.wiring.now();
  }

  private writeTimedRegister(register: number, value: number): void {
    if (register < TIME_OF_DAY) {
      const timer = register < TIMER_B_LOW ? this.timerA : this.timerB;
      if (register & 1) timer.writeLatchHigh(value);
      else timer.writeLatchLow(value);
    } else if (register < SERIAL_DATA) {
      const setsAlarm = (this.timerB.control & B_SETS_ALARM) !== 0;
      if (this.timeOfDay.write(register - TIME_OF_DAY, value, setsAlarm)) this.interruptFlags |= ALARM_FLAG;
    } else if (register === SERIAL_DATA) {
      this.serialData = value;
      const hasRoom = this.serialUnderflowsLeft <= UNDERFLOWS_PER_BYTE;
      if (this.timerA.control & A_SERIAL_OUTPUT && hasRoom) this.serialUnderflowsLeft += UNDERFLOWS_PER_BYTE;
    } else if (register === INTERRUPT_CONTROL) {
      if (value & SETS_MASK_BITS) this.interruptMask |= value & ALL_FLAGS;
      else this.interruptMask &= ~value;
    } else if (register === CONTROL_A) {
      if ((value & A_SERIAL_OUTPUT) === 0) this.serialUnderflowsLeft = 0;
      this.timerA.writeControl(value);
    } else {
      this.timerB.writeControl(value);
    }
  }

  private isInterrupting(): boolean {
    return this.interruptCycle <= this.caughtUpCycle;
  }

  private catchUp(): void {
    const now = this.wiring.now();
    const cycles = now - this.caughtUpCycle;
    if (cycles <= 0) return;
    const { timerA, timerB, timeOfDay } = this;

    const underflowsA = timerA.advance(timerA.control & COUNTS_CNT ? 0 : cycles);
    if (underflowsA > 0) {
      this.interruptFlags |= TIMER_A_FLAG;
      if (underflowsA >= this.underflowsUntilByteSent()) this.interruptFlags |= SERIAL_FLAG;
      this.serialUnderflowsLeft = Math.max(0, this.serialUnderflowsLeft - underflowsA);
    }

    const cascaded = (timerB.control & B_COUNTS_TIMER_A) !== 0;
    const ownTicksB = timerB.control & COUNTS_CNT ? 0 : cycles;
    if (timerB.advance(cascaded ? underflowsA : ownTicksB) > 0) this.interruptFlags |= TIMER_B_FLAG;
    if (cascaded && !timerA.pulse) timerB.pulse = false;

    if (timeOfDay.running) {
      const pulses = this.mainsPulsesAt(now) - this.mainsPulsesAt(this.caughtUpCycle);
      if (timeOfDay.advance(pulses, this.pulsesPerTenth())) this.interruptFlags |= ALARM_FLAG;
    }
    this.caughtUpCycle = now;
  }

  private planInterrupt(): void {
    const cycle = this.caughtUpCycle + this.cyclesUntilInterrupt();
    if (cycle === this.interruptCycle) return;
    this.interruptCycle = cycle;
    this.wiring.interruptMoved();
  }

  private cyclesUntilInterrupt(): number {
    const mask = this.interruptMask;
    if (this.interruptFlags & mask) return 0;
    return Math.min(
      mask & TIMER_A_FLAG ? this.cyclesUntilUnderflowA(1) : Infinity,
      mask & TIMER_B_FLAG ? this.cyclesUntilUnderflowB() : Infinity,
      mask & ALARM_FLAG ? this.cyclesUntilAlarm() : Infinity,
      mask & SERIAL_FLAG ? this.cyclesUntilUnderflowA(this.underflowsUntilByteSent()) : Infinity,
    );
  }

  private cyclesUntilUnderflowA(count: number): number {
    return this.timerA.control & COUNTS_CNT ? Infinity : this.timerA.ticksUntilUnderflow(count);
  }

  private cyclesUntilUnderflowB(): number {
    const ticks = this.timerB.ticksUntilUnderflow(1);
    if (this.timerB.control & B_COUNTS_TIMER_A) return this.cyclesUntilUnderflowA(ticks);
    return this.timerB.control & COUNTS_CNT ? Infinity : ticks;
  }

  private cyclesUntilAlarm(): number {
    const { cyclesPerSecond, mainsHertz } = this.standard;
    const pulse = this.mainsPulsesAt(this.caughtUpCycle) + this.timeOfDay.pulsesUntilAlarm(this.pulsesPerTenth());
    return Math.ceil((pulse * cyclesPerSecond) / mainsHertz) - this.caughtUpCycle;
  }

  private underflowsUntilByteSent(): number {
    return this.serialUnderflowsLeft === 0 ? Infinity : ((this.serialUnderflowsLeft - 1) % UNDERFLOWS_PER_BYTE) + 1;
  }

  private mainsPulsesAt(cycle: number): number {
    return Math.floor((cycle * this.standard.mainsHertz) / this.standard.cyclesPerSecond);
  }

  private pulsesPerTenth(): number {
    return this.timerA.control & A_FIFTY_HERTZ ? 5 : 6;
  }
}
