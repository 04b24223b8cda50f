import { type ChipWiring, saveCycle } from './chip-wiring.ts';
import { CiaCounters, type CiaCountersState, TIMER_A_FLAG, TIMER_B_FLAG } from './cia-counters.ts';
import { TimeOfDay, type TimeOfDayState } from './time-of-day.ts';
import type { VideoStandard } from './video-standard.ts';

/** What is plugged into a CIA's ports. `a` and `b` are the levels that the CIA drives, with inputs pulled high. */
export interface CiaPins {
  senseA(a: number, b: number): number;
  senseB(a: number, b: number): number;
  /** Follows a write to port A or its direction register. Absent if nothing listens. */
  driveA?(a: number): void;
  /** The first fall of the FLAG pin later than `cycle`. Absent if it never falls. */
  nextFlagAfter?(cycle: number): number;
}

export interface CiaState extends CiaCountersState {
  /** Port A, port B and their direction registers. */
  ports: Uint8Array;
  timeOfDay: TimeOfDayState;
  serialData: number;
  interruptFlags: number;
  interruptMask: number;
  interruptCycle: number | null;
  /** When the flags were last read. */
  acknowledgedCycle?: number | null | undefined;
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

const ALARM_FLAG = 0x04;
const PIN_FLAG = 0x10;
const ALL_FLAGS = 0x1f;
const INTERRUPTING = 0x80;
const SETS_MASK_BITS = 0x80;

const A_FIFTY_HERTZ = 0x80;
const B_SETS_ALARM = 0x80;

/** The line falls in the cycle after a flag is set. */
const INTERRUPT_DELAY_CYCLES = 1;

/** The 6526. It catches up when touched, and knows in advance when it will interrupt. */
export class Cia {
  /** When the interrupt line went low, or will if the chip is left alone; Infinity for never. */
  interruptCycle = Infinity;

  private counters = new CiaCounters();
  private timeOfDay = new TimeOfDay();
  private serialData = 0;
  private interruptFlags = 0;
  private interruptMask = 0;
  private caughtUpCycle = 0;
  private acknowledgedCycle = Infinity;
  private acknowledgedInterrupt = false;
  private flagPinCycle = Infinity;

  constructor(
    private readonly standard: VideoStandard,
    private readonly wiring: ChipWiring,
    private readonly pins: CiaPins,
    /** The first four registers. Whoever lends the array may write a port there, unless the pins have `driveA`. */
    private readonly ports: Uint8Array = new Uint8Array(4),
  ) {}

  get timerDrivesPort(): boolean {
    return this.counters.timerA.drivesPort || this.counters.timerB.drivesPort;
  }

  get outputA(): number {
    return (this.ports[PORT_A] | ~this.ports[DIRECTION_A]) & 0xff;
  }

  get outputB(): number {
    let levels = (this.ports[CIA_PORT_B] | ~this.ports[DIRECTION_B]) & 0xff;
    const { timerA, timerB } = this.counters;
    if (this.timerDrivesPort) {
      this.catchUp();
      if (timerA.drivesPort) levels = (levels & ~0x40) | (timerA.output ? 0x40 : 0);
      if (timerB.drivesPort) levels = (levels & ~0x80) | (timerB.output ? 0x80 : 0);
    }
    return levels;
  }

  get awaitsFlag(): boolean {
    return (this.interruptMask & PIN_FLAG) !== 0;
  }

  /** A register's value, with none of a read's side effects. */
  peek(register: number): number {
    if (register === CIA_PORT_B) return this.pins.senseB(this.outputA, this.outputB);
    if (register === PORT_A) return this.pins.senseA(this.outputA, this.outputB);
    if (register <= DIRECTION_B) return this.ports[register];
    this.catchUp();
    const { timerA, timerB } = this.counters;
    if (register < TIME_OF_DAY) {
      const { value } = register < TIMER_B_LOW ? timerA : timerB;
      return register & 1 ? value >> 8 : value & 0xff;
    }
    if (register < SERIAL_DATA) return this.timeOfDay.peek(register - TIME_OF_DAY);
    if (register === SERIAL_DATA) return this.serialData;
    if (register === INTERRUPT_CONTROL) return this.interruptFlags | (this.showsInterrupt() ? INTERRUPTING : 0);
    return (register === CONTROL_A ? timerA : timerB).control;
  }

  read(register: number): number {
    const value = this.peek(register);
    if (register === INTERRUPT_CONTROL) this.acknowledge(value);
    else if (register >= TIME_OF_DAY && register < SERIAL_DATA) this.timeOfDay.read(register - TIME_OF_DAY);
    return value;
  }

  write(register: number, value: number): void {
    if (register < TIMER_A_LOW) {
      this.ports[register] = value;
      if (register === PORT_A || register === DIRECTION_A) this.pins.driveA?.(this.outputA);
      return;
    }
    this.catchUp();
    this.counters.isPlain = false;
    this.writeTimedRegister(register, value);
    this.replanInterrupt();
  }

  /** If only timer A sets a flag, and interrupts for ever: when it next pulls the line low, and how often. */
  steadyBeat(): { nextCycle: number; cycles: number } | undefined {
    this.catchUp();
    const { counters } = this;
    const isAlone = counters.isPlain && !this.timeOfDay.running && this.flagPinCycle === Infinity;
    if (!isAlone || this.timerDrivesPort || this.interruptFlags & ~TIMER_A_FLAG) return undefined;
    if ((this.interruptMask & TIMER_A_FLAG) === 0) return undefined;
    const nextCycle = this.caughtUpCycle + counters.cyclesUntil(TIMER_A_FLAG) + INTERRUPT_DELAY_CYCLES;
    return { nextCycle, cycles: counters.timerA.latch + 1 };
  }

  /** A read of the flags in the past, since when nothing has touched the chip. */
  acknowledgeAt(cycle: number): void {
    this.catchUp(cycle);
    this.acknowledge(this.interruptFlags);
  }

  /** What the pins foretell of FLAG has changed. */
  flagMoved(): void {
    this.catchUp();
    this.askForFlag();
    this.replanInterrupt();
  }

  reset(): void {
    this.ports.fill(0);
    this.counters = new CiaCounters();
    this.timeOfDay = new TimeOfDay();
    this.serialData = this.interruptFlags = this.interruptMask = 0;
    this.caughtUpCycle = this.wiring.now();
    this.pins.driveA?.(this.outputA);
    this.askForFlag();
    this.planInterrupt();
  }

  saveState(): CiaState {
    this.catchUp();
    return {
      ports: this.ports.slice(),
      ...this.counters.saveState(),
      timeOfDay: this.timeOfDay.saveState(),
      serialData: this.serialData,
      interruptFlags: this.interruptFlags,
      interruptMask: this.interruptMask,
      interruptCycle: saveCycle(this.interruptCycle),
      acknowledgedCycle: saveCycle(this.acknowledgedCycle),
    };
  }

  /** The wiring must already give the time at which the state was saved. */
  loadState(state: CiaState): void {
    this.ports.set(state.ports);
    this.counters.loadState(state);
    this.timeOfDay.loadState(state.timeOfDay);
    this.serialData = state.serialData;
    this.interruptFlags = state.interruptFlags;
    this.interruptMask = state.interruptMask;
    this.interruptCycle = state.interruptCycle ?? Infinity;
    this.acknowledgedCycle = state.acknowledgedCycle ?? Infinity;
    this.acknowledgedInterrupt = false;
    this.caughtUpCycle = this.wiring.now();
    this.askForFlag();
  }

  private writeTimedRegister(register: number, value: number): void {
    const { timerA, timerB } = this.counters;
    if (register < TIME_OF_DAY) {
      const timer = register < TIMER_B_LOW ? timerA : timerB;
      if (register & 1) timer.writeLatchHigh(value);
      else timer.writeLatchLow(value);
    } else if (register < SERIAL_DATA) {
      const setsAlarm = (timerB.control & B_SETS_ALARM) !== 0;
      if (this.timeOfDay.write(register - TIME_OF_DAY, value, setsAlarm)) this.interruptFlags |= ALARM_FLAG;
    } else if (register === SERIAL_DATA) {
      this.serialData = value;
      this.counters.writeSerialData();
    } else if (register === INTERRUPT_CONTROL) {
      if (value & SETS_MASK_BITS) this.interruptMask |= value & ALL_FLAGS;
      else this.disableInterrupts(value);
    } else if (register === CONTROL_A) {
      this.counters.writeControlA(value);
    } else {
      timerB.writeControl(value);
    }
  }

  /** Bit 7 outlasts a read by a cycle, which the two reads of `INC $DD0D,X` show. */
  private showsInterrupt(): boolean {
    const now = this.caughtUpCycle;
    return this.interruptCycle <= now || (this.acknowledgedInterrupt && now === this.acknowledgedCycle + 1);
  }

  private acknowledge(flags: number): void {
    this.acknowledgedCycle = this.caughtUpCycle;
    this.acknowledgedInterrupt = this.interruptCycle <= this.caughtUpCycle + INTERRUPT_DELAY_CYCLES;
    if (flags === 0) return;
    this.interruptFlags = 0;
    if (flags & PIN_FLAG) this.askForFlag();
    this.planInterrupt();
  }

  /** The last write of a read-modify-write, unlike any other, is in time to hold back the next cycle's interrupt. */
  private disableInterrupts(flags: number): void {
    const now = this.caughtUpCycle;
    this.interruptMask &= ~flags;
    const isInTime = now === this.acknowledgedCycle + 2 && this.interruptCycle > now;
    if (isInTime && (this.interruptFlags & this.interruptMask) === 0) this.planInterrupt();
  }

  private askForFlag(): void {
    this.flagPinCycle = this.pins.nextFlagAfter?.(this.caughtUpCycle) ?? Infinity;
  }

  private catchUp(now: number = this.wiring.now()): void {
    let cycles = now - this.caughtUpCycle;
    if (cycles <= 0) return;
    if (this.caughtUpCycle === this.acknowledgedCycle && !this.counters.isPlain) {
      // A fault of the first 6526s: timer B's flag is lost in the cycle after a read, though it still interrupts.
      this.interruptFlags |= this.counters.advance(1) & ~TIMER_B_FLAG;
      cycles--;
    }
    if (cycles > 0) this.interruptFlags |= this.counters.advance(cycles);
    if (this.flagPinCycle <= now) this.interruptFlags |= PIN_FLAG;
    if (this.timeOfDay.running) {
      const pulses = this.mainsPulsesAt(now) - this.mainsPulsesAt(this.caughtUpCycle);
      if (this.timeOfDay.advance(pulses, this.pulsesPerTenth())) this.interruptFlags |= ALARM_FLAG;
    }
    this.caughtUpCycle = now;
  }

  /** Only a read of the flags releases the line, or keeps it from falling in the next cycle. */
  private replanInterrupt(): void {
    if (this.interruptCycle > this.caughtUpCycle + INTERRUPT_DELAY_CYCLES) this.planInterrupt();
  }

  private planInterrupt(): void {
    const cycle = this.caughtUpCycle + this.cyclesUntilEnabledFlag() + INTERRUPT_DELAY_CYCLES;
    if (cycle === this.interruptCycle) return;
    this.interruptCycle = cycle;
    this.wiring.interruptMoved();
  }

  private cyclesUntilEnabledFlag(): number {
    const mask = this.interruptMask;
    // A write to the mask takes a cycle to let a flag through.
    if (this.interruptFlags & mask) return 1;
    return Math.min(
      this.counters.cyclesUntil(mask),
      mask & ALARM_FLAG ? this.cyclesUntilAlarm() : Infinity,
      mask & PIN_FLAG ? this.flagPinCycle - this.caughtUpCycle : Infinity,
    );
  }

  private cyclesUntilAlarm(): number {
    const { cyclesPerSecond, mainsHertz } = this.standard;
    const pulse = this.mainsPulsesAt(this.caughtUpCycle) + this.timeOfDay.pulsesUntilAlarm(this.pulsesPerTenth());
    return Math.ceil((pulse * cyclesPerSecond) / mainsHertz) - this.caughtUpCycle;
  }

  private mainsPulsesAt(cycle: number): number {
    return Math.floor((cycle * this.standard.mainsHertz) / this.standard.cyclesPerSecond);
  }

  private pulsesPerTenth(): number {
    return this.counters.timerA.control & A_FIFTY_HERTZ ? 5 : 6;
  }
}
