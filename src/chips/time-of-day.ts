/** Times are four BCD registers: tenths, seconds, minutes, and hours with PM in bit 7. */
export interface TimeOfDayState {
  time: number[];
  alarm: number[];
  /** What reads return between a read of the hours and a read of the tenths. */
  frozen: number[] | null;
  running: boolean;
  /** Mains pulses counted towards the next tenth. */
  pulses: number;
}

const TENTHS = 0;
const HOURS = 3;
const PM = 0x80;
const REGISTER_BITS = [0x0f, 0x7f, 0x7f, 0x9f];
const LAST_VALUES = [0x09, 0x59, 0x59];
const TENTHS_PER_UNIT = [1, 10, 600, 36_000];
/** No register takes more steps than this to pass all the values it will ever have. */
const LONGEST_ROUND = 100;
const DIVIDER_STATES = 6;

/** A digit above 9 counts on to 15 and wraps with no carry. */
function nextBcd(value: number): number {
  return (value & 0x0f) === 9 ? value + 7 : (value & 0xf0) | ((value + 1) & 0x0f);
}

function nextHour(hours: number): number {
  const hour = hours & ~PM;
  if (hour === 0x11) return (hours + 1) ^ PM;
  if (hour === 0x19) return hours + 1;
  return (hours & PM) | (hour === 0x12 ? 1 : nextBcd(hour));
}

function increment(time: number[], register: number): void {
  if (register === HOURS) {
    time[HOURS] = nextHour(time[HOURS]);
  } else if (time[register] === LAST_VALUES[register]) {
    time[register] = 0;
    increment(time, register + 1);
  } else {
    time[register] = nextBcd(time[register]) & REGISTER_BITS[register];
  }
}

const comesRound = (value: number, register: number): boolean => (value & 0x0f) <= 9 && value <= LAST_VALUES[register];

/** A CIA's clock, which counts pulses of the mains. After a reset it stands at one o'clock until it is set. */
export class TimeOfDay {
  private time = [0, 0, 0, 1];
  private alarm = [0, 0, 0, 0];
  private frozen: number[] | null = null;
  running = false;
  private pulses = 0;

  /** Counts mains pulses, and returns whether the alarm's time was reached. */
  advance(pulses: number, pulsesPerTenth: number): boolean {
    let rang = false;
    let left = this.pulsesCounted(pulsesPerTenth) + pulses;
    if (pulses === 0) return rang;
    for (; left >= pulsesPerTenth; left -= pulsesPerTenth) {
      increment(this.time, TENTHS);
      rang ||= this.isAlarmTime();
    }
    this.pulses = left;
    return rang;
  }

  /** Infinity if the alarm never rings. Brings each register to the alarm's value in turn, from the tenths up. */
  pulsesUntilAlarm(pulsesPerTenth: number): number {
    if (!this.running) return Infinity;
    const time = [...this.time];
    increment(time, TENTHS);
    let tenths = 1;
    let lowerRegistersComeRound = true;
    for (let register = TENTHS; register <= HOURS; register++) {
      for (let steps = 0; time[register] !== this.alarm[register]; steps++) {
        if (steps === LONGEST_ROUND || !lowerRegistersComeRound) return Infinity;
        increment(time, register);
        tenths += TENTHS_PER_UNIT[register];
      }
      lowerRegistersComeRound &&= comesRound(time[register], register);
    }
    return tenths * pulsesPerTenth - this.pulsesCounted(pulsesPerTenth);
  }

  peek(register: number): number {
    return (this.frozen ?? this.time)[register];
  }

  read(register: number): number {
    const value = this.peek(register);
    if (register === HOURS) this.frozen ??= [...this.time];
    if (register === TENTHS) this.frozen = null;
    return value;
  }

  /** Sets the time or the alarm, and returns whether that made them equal. */
  write(register: number, value: number, setsAlarm: boolean): boolean {
    const wasAlarmTime = this.isAlarmTime();
    (setsAlarm ? this.alarm : this.time)[register] = value & REGISTER_BITS[register];
    if (!setsAlarm && register === HOURS) {
      this.running = false;
      // The chip flips PM whenever the hour becomes 12, by a write too.
      if ((value & 0x1f) === 0x12) this.time[HOURS] ^= PM;
    } else if (!setsAlarm && register === TENTHS && !this.running) {
      this.running = true;
      this.pulses = 0;
    }
    return !wasAlarmTime && this.isAlarmTime();
  }

  saveState(): TimeOfDayState {
    const { time, alarm, frozen, running, pulses } = this;
    return { time: [...time], alarm: [...alarm], frozen: frozen && [...frozen], running, pulses };
  }

  loadState(state: TimeOfDayState): void {
    this.time = [...state.time];
    this.alarm = [...state.alarm];
    this.frozen = state.frozen && [...state.frozen];
    this.running = state.running;
    this.pulses = state.pulses;
  }

  /** The divider looks for equality, so one that is switched to 50 Hz at five pulses has to come round again. */
  private pulsesCounted(pulsesPerTenth: number): number {
    return this.pulses < pulsesPerTenth ? this.pulses : this.pulses - DIVIDER_STATES;
  }

  private isAlarmTime(): boolean {
    return this.time.every((value, register) => value === this.alarm[register]);
  }
}
